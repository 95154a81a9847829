"""From each standard's checks to its verdict."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..cases import Case
from .factors import PartialFactors
from .formula import Notation
from .limit_states.spacing import SpacingLimit
from .results import Check
from .verdicts import Assessment, Omission, Outcome, Verdict


class Applied(NamedTuple):
    """What one standard finds under one load. ``demands`` are what it asks of the detailing."""

    checks: Sequence[Check] = ()
    limits: Sequence[SpacingLimit] = ()
    missing: Sequence[Omission] = ()
    demands: tuple[str, ...] = ()


def summed_up(
    case: Case,
    standards: Iterable[Applied],
    assumptions: Iterable[str],
    factors: PartialFactors,
    notation: Notation,
    asd: bool,
) -> Assessment:
    """What the assessments of a lap and of a member splice have in common."""
    applied, name = list(standards), case.load.name or None
    verdicts, checks = [], []
    for each in applied:
        verdict, marked = _judged(each.checks, each.missing, asd)
        verdicts += [replace(verdict, demands=each.demands, load_case=name)] if verdict else []
        checks += marked
    return Assessment(
        case.name,
        factors,
        case.joint.force,
        asd,
        tuple(verdicts),
        tuple(checks),
        tuple(limit for each in applied for limit in each.limits),
        tuple(omission for each in applied for omission in each.missing),
        tuple(assumptions),
        notation,
        service_force_kN=case.joint.service_force,
        load_case=name,
    )


def _judged(
    checks: Sequence[Check], missing: Sequence[Omission], asd: bool
) -> tuple[Verdict | None, list[Check]]:
    """The verdict, if any check binds, and the checks with the governing one marked."""
    binding = [each for each in checks if not (each.informative or each.research)]
    governing = _governing(binding, asd)
    marked = [replace(each, governs=each is governing, complete=not missing) for each in checks]
    return _verdict(governing, binding, missing, asd) if governing else None, marked


def resistance_of(check: Check, asd: bool) -> float:
    return check.allowable_kN if asd and check.allowable_kN is not None else check.design_kN


def _governing(binding: list[Check], asd: bool) -> Check | None:
    """The lowest at the ultimate load, unless the load in service uses more of its resistance."""
    ultimate = (each for each in binding if not each.service)
    # Rounded, so that the first of equal values governs.
    lowest = min(ultimate, key=lambda each: round(resistance_of(each, asd), 6), default=None)
    for each in binding:
        # Without the ultimate load, the one in service can fail the joint but not pass it.
        used = 1.0 if lowest is None or lowest.utilisation is None else lowest.utilisation
        if each.service and (each.utilisation or 0.0) > used:
            lowest = each
    return lowest


def _verdict(
    governing: Check, binding: list[Check], missing: Sequence[Omission], asd: bool
) -> Verdict:
    violations = tuple(dict.fromkeys(text for each in binding for text in each.violations))
    remarks = {flag for each in binding for flag in each.flags} - set(map(str, missing))
    outcome: Outcome | None = None
    if violations or (governing.utilisation or 0.0) > 1:
        outcome = "fail"
    elif governing.utilisation is not None:
        outcome = "incomplete" if missing else "pass"
    return Verdict(
        governing.standard,
        governing.check,
        governing.part,
        resistance_of(governing, asd),
        governing.utilisation,
        outcome,
        complete=not missing,
        flagged=bool(remarks),
        violations=violations,
        service=governing.service,
        lever_mm=governing.lever_mm,
    )
