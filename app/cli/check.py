"""``boltsplice check``, and the design options that ``report`` shares."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import boltsplice
from boltsplice.cli import check_tables
from boltsplice.cli.options import CaseArgument
from boltsplice.cli.terminal import NOT_PASSED, note

if TYPE_CHECKING:
    from boltsplice.design import Assessment, PartialFactors

StandardsOption = Annotated[
    list[str] | None,
    typer.Option("--standard", metavar="NAME", help="Only this one, such as AISC; may repeat."),
]
ShankOption = Annotated[
    bool, typer.Option("--shank", help="The shear planes miss the bolts' threads.")
]
AllowanceOption = Annotated[
    float | None,
    typer.Option(metavar="MM", help="Added to the holes in AISC's net areas: 1/16 in, or 2 mm."),
]
GammaM0 = Annotated[
    float | None, typer.Option(metavar="X", help="Eurocode factor on yield: 1, stainless 1.1.")
]
GammaM2 = Annotated[
    float | None, typer.Option(metavar="X", help="Eurocode factor on bolts and rupture: 1.25.")
]
GammaM2Net = Annotated[
    float | None, typer.Option(metavar="X", help="Eurocode factor on net sections, if it differs.")
]
AnnexOption = Annotated[
    str | None, typer.Option(metavar="DE|UK", help="The partial factors of a national annex.")
]
GammaM1 = Annotated[float | None, typer.Option(metavar="X", help="Eurocode factor on buckling: 1.")]
GammaM3 = Annotated[
    float | None, typer.Option(metavar="X", help="Eurocode factor on slip in category C: 1.25.")
]
GammaM3Service = Annotated[
    float | None, typer.Option(metavar="X", help="Eurocode factor on slip in category B: 1.1.")
]
AsdOption = Annotated[
    bool, typer.Option("--asd", help="The case's force is for AISC's allowable strength design.")
]
PhiRupture = Annotated[float | None, typer.Option(metavar="X", help="AISC phi on rupture: 0.75.")]
PhiYield = Annotated[float | None, typer.Option(metavar="X", help="AISC phi on yield: 0.9.")]

_CSV_COLUMNS = ("standard", "check", "part", "characteristic_kN", "design_kN", "governs")
_LATER_COLUMNS = ("clause", "utilisation", "allowable_kN", "research", "note")
_MOMENT_COLUMNS = ("characteristic_kNm", "design_kNm")


def partial_factors(annex: str | None = None, **given: float | None) -> "PartialFactors":
    """The annex's or the recommended ones, but for those given. One gamma_M0 serves every steel."""
    given["gamma_m0_stainless"] = given["gamma_m0"]
    changes = {name: value for name, value in given.items() if value is not None}
    if annex is None:
        return boltsplice.PartialFactors(**changes, annex=None)
    return boltsplice.PartialFactors.of_annex(annex, **changes)


def command(
    case: CaseArgument,
    as_json: Annotated[bool, typer.Option("--json", help="Print everything as JSON.")] = False,
    formulas: Annotated[
        bool, typer.Option("--formulas", help="Print every bolt and path with its formula.")
    ] = False,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Also write the checks as a table.")
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 4 unless the first standard passes it.")
    ] = False,
    standards: StandardsOption = None,
    shank: ShankOption = False,
    hole_allowance: AllowanceOption = None,
    asd: AsdOption = False,
    annex: AnnexOption = None,
    gamma_m0: GammaM0 = None,
    gamma_m1: GammaM1 = None,
    gamma_m2: GammaM2 = None,
    gamma_m2_net: GammaM2Net = None,
    gamma_m3: GammaM3 = None,
    gamma_m3_service: GammaM3Service = None,
    phi_rupture: PhiRupture = None,
    phi_yield: PhiYield = None,
) -> None:
    """Check a joint under each standard: what governs, and whether it carries its load."""
    joint = boltsplice.load_case(case)
    factors = partial_factors(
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

    def assessed(units: str) -> "Assessment":
        return boltsplice.assess(
            joint,
            factors,
            standards=standards,
            threads=False if shank else None,
            hole_allowance=hole_allowance,
            asd=asd,
            units=units,
        )

    found = assessed("mm" if as_json else joint.units)
    if not found.checks:
        raise boltsplice.InputError(found.no_check)
    if csv is not None:
        _write_csv(csv.expanduser(), assessed("mm"))
    if as_json:
        print(json.dumps(found.as_dict(), indent=2))
    else:
        check_tables.print_opening(found)
        if joint.published and joint.published.test_peak_kN:
            print(f"The test reached {found.notation.force(joint.published.test_peak_kN)}.")
        check_tables.print_standards(found, formulas)
    if strict and not (found.verdicts and found.verdicts[0].outcome == "pass"):
        if all(each.outcome is None for each in found.verdicts[:1]):
            note("--strict: nothing passes without a load and a standard to set it against.")
        raise typer.Exit(NOT_PASSED)


def _write_csv(path: Path, found: "Assessment") -> None:
    from boltsplice.post.files import write_csv

    if path.suffix.lower() != ".csv":
        raise boltsplice.InputError(f"--csv {path}: name a file that ends in .csv")
    loads = found.load_cases or (found,)
    columns = [*_CSV_COLUMNS, "informative", "formula", "flags", *_LATER_COLUMNS]
    columns += _MOMENT_COLUMNS if any(load.lever_mm or load.splice for load in loads) else ()
    columns += ["load_case"] if found.load_cases else []
    records = (
        each.as_dict() | {"flags": "; ".join(each.flags), "load_case": load.load_case}
        for load in loads
        for each in load.checks
    )
    rows = ([found.name, *map(record.get, columns)] for record in records)
    write_csv(path, ("name", *columns), rows)
    note(f"Wrote {path}")
