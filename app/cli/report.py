"""``boltsplice report``."""

import boltsplice
from boltsplice.cli import check
from boltsplice.cli.options import FolderArgument


def command(
    folder: FolderArgument,
    standards: check.StandardsOption = None,
    shank: check.ShankOption = False,
    hole_allowance: check.AllowanceOption = 0.0,
    gamma_m0: check.GammaM0 = None,
    gamma_m2: check.GammaM2 = None,
    phi_rupture: check.PhiRupture = None,
    phi_yield: check.PhiYield = None,
) -> None:
    """Write report.html into a result folder: simulation, test and standards on one page."""
    result = boltsplice.load_result(folder)
    factors = check.partial_factors(
        gamma_m0=gamma_m0, gamma_m2=gamma_m2, phi_rupture=phi_rupture, phi_yield=phi_yield
    )
    path = boltsplice.write_report(
        result, factors, standards=standards, threads=not shank, hole_allowance=hole_allowance
    )
    print(f"Wrote {path}, and its read-outs to readouts.json")
