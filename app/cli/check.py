"""``boltsplice check``, and the design options that ``report`` shares."""

import json
import textwrap
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import boltsplice
from boltsplice.cli.options import CaseArgument
from boltsplice.cli.terminal import note, print_table

if TYPE_CHECKING:
    from boltsplice.design import Check, PartialFactors, SpacingLimit

StandardsOption = Annotated[
    list[str] | None,
    typer.Option("--standard", metavar="NAME", help="Only this one, such as AISC; may repeat."),
]
ShankOption = Annotated[
    bool, typer.Option("--shank", help="The shear planes miss the bolts' threads.")
]
AllowanceOption = Annotated[
    float, typer.Option(metavar="MM", help="Added to the holes in AISC's net areas.")
]
GammaM0 = Annotated[
    float | None, typer.Option(metavar="X", help="Eurocode factor on yield: 1, stainless 1.1.")
]
GammaM2 = Annotated[
    float | None, typer.Option(metavar="X", help="Eurocode factor on rupture: 1.25.")
]
PhiRupture = Annotated[float | None, typer.Option(metavar="X", help="AISC phi on rupture: 0.75.")]
PhiYield = Annotated[float | None, typer.Option(metavar="X", help="AISC phi on yield: 0.9.")]

_CSV_COLUMNS = ("standard", "check", "part", "characteristic_kN", "design_kN", "governs")


def partial_factors(**given: float | None) -> "PartialFactors":
    """The recommended factors, but for those given. One gamma_M0 serves every steel."""
    given["gamma_m0_stainless"] = given["gamma_m0"]
    return boltsplice.PartialFactors(**{k: v for k, v in given.items() if v is not None})


def command(
    case: CaseArgument,
    as_json: Annotated[bool, typer.Option("--json", help="Print everything as JSON.")] = False,
    formulas: Annotated[
        bool, typer.Option("--formulas", help="Print every bolt and path with its formula.")
    ] = False,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Also write the checks as a table.")
    ] = None,
    standards: StandardsOption = None,
    shank: ShankOption = False,
    hole_allowance: AllowanceOption = 0.0,
    gamma_m0: GammaM0 = None,
    gamma_m2: GammaM2 = None,
    phi_rupture: PhiRupture = None,
    phi_yield: PhiYield = None,
) -> None:
    """Print the design resistances of a joint under each standard."""
    from boltsplice import design

    joint = boltsplice.load_case(case)
    factors = partial_factors(
        gamma_m0=gamma_m0, gamma_m2=gamma_m2, phi_rupture=phi_rupture, phi_yield=phi_yield
    )
    checks = design.check(
        joint, factors, standards=standards, threads=not shank, hole_allowance=hole_allowance
    )
    if not checks:
        raise boltsplice.InputError(f"--standard: {joint.name} has no bolts; choose another one")
    limits = design.spacing_limits(joint, standards=standards)
    if csv is not None:
        _write_csv(csv.expanduser(), joint.name, checks)
    if as_json:
        content = {
            "format_version": 1,
            "name": joint.name,
            "factors": vars(factors),
            "checks": [each.as_dict() for each in checks],
            "spacing": [each.as_dict() for each in limits],
        }
        print(json.dumps(content, indent=2))
        return
    print(f"{joint.name}: resistances of the whole joint in tension")
    if joint.published and joint.published.test_peak_kN:
        print(f"The test reached {joint.published.test_peak_kN:g} kN.")
    for standard, group in groupby(checks, lambda each: each.standard):
        own = list(group)
        print()
        _print_standard(own, in_kips=joint.units == "in")
        _print_spacing([limit for limit in limits if limit.standard == standard])
        if formulas:
            _print_formulas(own)
    print("\n(...) cannot govern: it holds only on a condition.")
    if joint.bolts is not None:
        print(f"Bolts shear through the {'shank' if shank else 'thread; see --shank'}.")
    if not formulas:
        print("--formulas shows every formula with its numbers.")


def _print_standard(checks: list["Check"], in_kips: bool) -> None:
    from boltsplice.cases.inputs.values import KIP

    flags = list(dict.fromkeys(flag for each in checks for flag in each.flags))
    units = {"kN": 1.0, "kip": KIP} if in_kips else {"kN": 1.0}

    def row(each: "Check") -> list[str]:
        forces = (each.characteristic_kN, each.design_kN)
        marks = "".join(f"[{n}]" for n, flag in enumerate(flags, 1) if flag in each.flags)
        return [
            (f"  ({each.check})" if each.informative else f"  {each.check}").ljust(30),
            each.part.ljust(6),
            *(f"{force / size:.1f}" for size in units.values() for force in forces),
            f"{'governs' if each.governs else '':7} {marks}",
        ]

    columns = [f"{kind} {unit}" for unit in units for kind in ("characteristic", "design")]
    header = [checks[0].standard, "part", *columns, ""]
    print_table(header, map(row, checks), right=range(2, 2 + len(columns)))
    for number, flag in enumerate(flags, 1):
        print(f"  [{number}] {flag}")


def _print_spacing(limits: list["SpacingLimit"]) -> None:
    if limits and all(limit.met or limit.advisory for limit in limits):
        remarks = "".join(f"; but {limit}" for limit in limits if not limit.met)
        print(f"  The spacing limits are met{remarks}.")


def _print_formulas(checks: list["Check"]) -> None:
    def steps(formula: str) -> str:
        return textwrap.indent(formula.replace("; ", "\n"), " " * 6)

    for each in checks:
        print(f"\n  {each.check} (in N, mm and MPa). {each.note}".rstrip())
        if each.formula not in (detail.formula for detail in each.details):
            print(steps(each.formula.partition("; ")[0] if each.details else each.formula))
        for detail in each.details:
            print(f"    {detail.part}, {detail.name}{' (decides)' * detail.governs}")
            print(steps(detail.formula))


def _write_csv(path: Path, name: str, checks: list["Check"]) -> None:
    from boltsplice.post.files import write_csv

    if path.suffix.lower() != ".csv":
        raise boltsplice.InputError(f"--csv {path}: name a file that ends in .csv")
    columns = (*_CSV_COLUMNS, "informative", "formula")
    rows = (
        [name, *(getattr(each, column) for column in columns), "; ".join(each.flags)]
        for each in checks
    )
    write_csv(path, ("name", *columns, "flags"), rows)
    note(f"Wrote {path}")
