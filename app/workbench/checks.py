"""The design checks as the page shows them, one standard at a time."""

from typing import Any

import boltsplice
from boltsplice.cases import Case
from boltsplice.design import Assessment, Check, PartialFactors, Verdict
from boltsplice.design.columns import check_columns
from boltsplice.design.factors import ANNEXES
from boltsplice.design.geometry.connection import connection_of
from boltsplice.design.splice.assessment import standards_for
from boltsplice.design.standards import BY_NAME, fitting
from boltsplice.workbench.actions import Json

ASD = "ASD"
BASES = {
    "": "Recommended factors",
    **{name: f"{name} national annex" for name in ANNEXES},
    ASD: "AISC allowable strength",
}


def options_of(basis: str) -> dict[str, Any]:
    """The arguments of ``assess`` and of a report for one of ``BASES``."""
    factors = PartialFactors.of_annex(basis) if basis in ANNEXES else PartialFactors()
    return {"factors": factors, "asd": basis == ASD}


def standards_of(case: Case, basis: str) -> list[str]:
    """Those that ``check`` takes, in its order, without the research models."""
    if case.member:
        names = standards_for(case)
    else:
        first = case.load_cases[0] if case.load_cases else case
        names = fitting(connection_of(first, PartialFactors(), case.units), case.units == "in")
    if basis == ASD:
        return [name for name in names if BY_NAME[name].allowable] or ["AISC360-22"]
    return [name for name in names if not BY_NAME[name].research]


def checked(case: Case, standard: str, basis: str) -> Json:
    found = boltsplice.assess(case, standards=[standard], units=case.units, **options_of(basis))
    verdict, checks = next(iter(found.verdicts), None), found.of(standard)
    columns = check_columns(found, checks) if checks else {}
    # A splice's last two columns follow from its utilisation, and there is no room for them.
    columns = dict(list(columns.items())[: 3 if found.splice else None])
    flags = dict.fromkeys(f for each in checks for f in each.flags if f not in each.violations)
    findings = found.findings if verdict else [f"{each}." for each in found.omissions]
    findings += [f"{flag}." for flag in flags if not any(flag in each for each in findings)]
    return {
        "standard": standard,
        "outcome": verdict.outcome if verdict else "incomplete",
        "figure": _figure(found, verdict) if verdict else "no rule",
        "headline": found.headline,
        "findings": findings,
        "columns": list(columns),
        "checks": [_row(found, *row) for row in zip(checks, *columns.values(), strict=True)],
        "load_cases": [
            [each.load_case, one.check, found.notation.utilisation(one.utilisation), one.remark]
            for each in found.load_cases
            for one in each.verdicts
        ],
        "assumptions": " ".join([*found.assumptions, found.stiffness_sentence]),
    }


def _figure(found: Assessment, verdict: Verdict) -> str:
    """What fits beside the standard's name."""
    if verdict.violations:
        return "forbidden"
    if verdict.utilisation is not None:
        return "≥ " * (not verdict.complete) + found.notation.utilisation(verdict.utilisation)
    return "≤ " * (not verdict.complete) + found.notation.load(
        verdict.resistance_kN, verdict.lever_mm
    )


def _row(found: Assessment, check: Check, *figures: str) -> Json:
    steps = [found.moment_step(check), *check.formula.split("; ")]
    return {
        "check": check.check,
        "part": check.part,
        "figures": figures,
        "share": None if check.utilisation is None else min(check.utilisation, 2.0),
        "governs": check.governs,
        "informative": check.informative,
        "clause": f"{check.clause}, in {found.notation.formula_units}. {check.note}",
        "steps": [step for step in steps if step],
    }
