"""``boltsplice report``."""

from pathlib import Path
from typing import Annotated

import typer

import boltsplice
from boltsplice.cli import check


def command(
    subject: Annotated[
        str,
        typer.Argument(
            metavar="CASE|DIR", help="A case file, a catalogue name or a result folder."
        ),
    ],
    pdf: Annotated[bool, typer.Option("--pdf", help="Write a PDF in place of HTML.")] = False,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="An .html or .pdf; DIR/report or NAME-report by default."
        ),
    ] = None,
    standards: check.StandardsOption = None,
    shank: check.ShankOption = False,
    hole_allowance: check.AllowanceOption = None,
    asd: check.AsdOption = False,
    annex: check.AnnexOption = None,
    gamma_m0: check.GammaM0 = None,
    gamma_m1: check.GammaM1 = None,
    gamma_m2: check.GammaM2 = None,
    gamma_m2_net: check.GammaM2Net = None,
    gamma_m3: check.GammaM3 = None,
    gamma_m3_service: check.GammaM3Service = None,
    phi_rupture: check.PhiRupture = None,
    phi_yield: check.PhiYield = None,
) -> None:
    """Write a calculation note: the verdict, the joint and each check, and any run's results."""
    factors = check.partial_factors(
        annex,
        gamma_m0=gamma_m0,
        gamma_m1=gamma_m1,
        gamma_m2=gamma_m2,
        gamma_m2_net=gamma_m2_net,
        gamma_m3=gamma_m3,
        gamma_m3_service=gamma_m3_service,
        phi_rupture=phi_rupture,
        phi_yield=phi_yield,
    )
    path = boltsplice.write_report(
        subject,
        factors,
        standards=standards,
        threads=False if shank else None,
        hole_allowance=hole_allowance,
        asd=asd,
        pdf=pdf,
        out=out,
    )
    of_a_run = out is None and path.stem == "report"
    print(f"Wrote {path}{', and its read-outs to readouts.json' * of_a_run}")
