"""Runs the standards' rules on a case, and sums up what they find."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..cases import Case, InputError
from ..cases.inputs.values import unit_system
from .assumptions import assumptions, not_as_loaded
from .bending import distributed
from .factors import ASD, PartialFactors
from .formula import Notation
from .geometry.connection import Connection, connection_of
from .geometry.cuts import free_length
from .judging import Applied, resistance_of, summed_up
from .limit_states.spacing import SpacingLimit
from .load_cases import envelope
from .results import Check, NoRuleError, flagged, forbidden
from .splice.assessment import assess_splice, standards_for
from .splice.parts import Options
from .standards import BY_NAME, fitting, named
from .standards.standard import Rule
from .stiffness import rotational_stiffness
from .verdicts import Assessment, Omission

_RECOMMENDED = PartialFactors()


def assess(
    case: Case,
    factors: PartialFactors = _RECOMMENDED,
    *,
    standards: Sequence[str] | None = None,
    threads: bool | None = None,
    hole_allowance: float | None = None,
    asd: bool = False,
    units: str = "mm",
) -> Assessment:
    """Check a joint under each standard, and say what governs and whether it passes.

    Parameters
    ----------
    case : Case
        A lap, a strip or a member splice, and its load. Its model type does not count. Of several
        load cases, each standard answers for the one that is worst under it.
    factors : PartialFactors
        The recommended ones by default.
    standards : sequence of str, optional
        Names from ``STANDARDS``, or their beginnings. By default the standards for such a joint,
        and the research models within whose range it lies.
    threads : bool, optional
        Whether the shear planes pass through the threads; the case's ``bolts.threads`` by default.
    hole_allowance : float, optional
        Millimetres added to the holes in AISC's net areas. By default 1/16 in for a bolt of an inch
        size, and 2 mm for any other.
    asd : bool
        The case's force is a load for AISC's allowable strength design, so only AISC is checked.
    units : {"mm", "in"}
        Of the formulas, notes and flags. Numbers are always in kN and mm.

    Returns
    -------
    Assessment
    """
    if hole_allowance is not None and not 0 <= hole_allowance < math.inf:
        raise InputError(f"hole allowance = {hole_allowance}: give 0 or more mm, such as 2")
    try:
        units = unit_system(units)
    except ValueError as error:
        raise InputError(f"units = {units!r} {error}") from None

    def under_one_load(case: Case) -> Assessment:
        if case.member:
            options = Options(factors, Notation(units == "in"), threads, hole_allowance)
            return assess_splice(case, _chosen(standards_for(case), standards, asd), options, asd)
        joint = replace(connection_of(case, factors, units), hole_allowance=hole_allowance)
        joint = joint if threads is None else replace(joint, threads=threads)
        names = _chosen(fitting(joint, case.units == "in"), standards, asd)
        return _assessment(case, joint, names, asd)

    if case.load_cases:
        return envelope([under_one_load(each) for each in case.load_cases])
    return under_one_load(case)


def check(
    case: Case,
    factors: PartialFactors = _RECOMMENDED,
    *,
    standards: Sequence[str] | None = None,
    threads: bool | None = None,
    hole_allowance: float | None = None,
) -> list[Check]:
    """The joint's resistances to its load: one entry for each standard and kind of failure.

    Parameters
    ----------
    case, factors, standards, threads, hole_allowance
        As for ``assess``, which also says whether the joint passes, and what has no rule.

    Returns
    -------
    list of Check
        Forces in kN.
    """
    found = assess(
        case, factors, standards=standards, threads=threads, hole_allowance=hole_allowance
    )
    return list(found.checks)


def spacing_limits(case: Case, *, standards: Sequence[str] | None = None) -> list[SpacingLimit]:
    """Every limit on the end and edge distances and the spacings, met or not, in mm."""
    return list(assess(case, standards=standards).spacing)


def _chosen(usual: list[str], standards: Sequence[str] | None, asd: bool) -> list[str]:
    names = usual if standards is None else named(standards)
    if not asd:
        return names
    if standards is not None and not all(BY_NAME[name].allowable for name in names):
        raise InputError("asd is a method of AISC 360 alone. Leave the other standards out.")
    return [name for name in names if BY_NAME[name].allowable] or ["AISC360-22"]


def _assessment(case: Case, joint: Connection, names: list[str], asd: bool) -> Assessment:
    applied = (_apply(name, case, joint, asd) for name in names)
    return replace(
        summed_up(case, applied, assumptions(case, joint), joint.factors, joint.notation, asd),
        lever_mm=_lever(joint),
        rotational_stiffness_kNm_per_rad=rotational_stiffness(joint),
    )


def _lever(joint: Connection) -> float | None:
    return abs(joint.eccentricity) if joint.bent else None


def _apply(name: str, case: Case, joint: Connection, asd: bool) -> Applied:
    standard = BY_NAME[name]
    if refusals := [Omission(name, "the joint", reason) for reason in standard.refuses(joint)]:
        return Applied(missing=refusals)
    lever, demands = _lever(joint), tuple(standard.demands(joint)) if joint.bolted else ()
    joint, distributions = distributed(standard.adapted(joint), standard)
    checks, missing = [], []
    for rule in (rule for rule in standard.rules if joint.bolted or not rule.of_bolts):
        try:
            found = rule.function(joint)
        except NoRuleError as error:
            reasons = [] if _condition(rule, joint) and rule.length != "needs" else [str(error)]
        else:
            reasons = list(_unstated(rule, found, case, joint)) if found else []
            checks += [_named(found, rule, joint)] if found else []
        missing += [Omission(name, rule.name, reason) for reason in reasons]
    limits = [replace(e, standard=name) for e in standard.limits(joint)] if joint.bolted else []
    broken = {e.text(joint.notation): e.tolerated for e in limits if not (e.met or e.advisory)}
    violations = [text for text, tolerated in broken.items() if not tolerated]
    flags = [*standard.outside(joint), *broken, *not_as_loaded(case, joint), *map(str, missing)]
    own = (replace(c, standard=name, research=standard.research) for c in (*checks, *distributions))
    marked = (forbidden(flagged(each, flags), violations) for each in own)
    rated = [_rated(replace(each, lever_mm=lever), case, asd) for each in marked]
    return Applied(rated, limits, missing, demands)


def _condition(rule: Rule, joint: Connection) -> str:
    if rule.length and not joint.length_given:
        length = joint.notation.length(free_length(joint.plate.pattern))
        return f"Only for a free length of {length}, which is a default and not the case's own."
    return rule.condition


def _named(check: Check, rule: Rule, joint: Connection) -> Check:
    check = replace(check, check=rule.name, clause=check.clause or rule.clause)
    if condition := _condition(rule, joint):
        return replace(check, informative=True, note=f"{condition} {check.note}".strip())
    return check


def _unstated(rule: Rule, check: Check, case: Case, joint: Connection) -> Iterator[str]:
    """What the case would have to give for this check to decide."""
    if rule.length == "needs" and not joint.length_given:
        key = "plate.length" if joint.bolted else "strip.length"
        yield f"the case does not say how long the compressed part is; give {key}"
    unrated = case.joint.force is not None and case.joint.service_force is None
    if check.service and not check.informative and unrated:
        key = "load.service_moment" if joint.bent else "load.service_force"
        yield f"category B needs the load in service; give {key}"


def _rated(check: Check, case: Case, asd: bool) -> Check:
    if BY_NAME[check.standard].allowable:
        check = replace(check, allowable_kN=check.design_kN / ASD)
    force = case.joint.service_force if check.service else case.joint.force
    if force is None:
        return check
    resistance = resistance_of(check, asd)
    return replace(check, utilisation=force / resistance if resistance else force and math.inf)
