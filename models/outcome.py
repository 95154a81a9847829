"""What a run has found: its resistance, its limits, its failure mode and their warnings."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..cases.group import BoltGroup
from .friction import unproven_share
from .monitor import Monitor
from .readings.design_limits import NOTES
from .readings.failure import failure_mode, most_plastic_work, of_group
from .readings.frames import Frame, Outcome, Verdict
from .readings.limits import BOLT_SHEAR, BUCKLING, FRICTION, MEMBER, bolt_usages, slip_force
from .readings.quality import limit_warnings, quality_warnings, slip_factor_warning
from .readings.resistance import first_limit, resistance
from .readings.slip_bound import slip_bound_kN
from .refinement import is_refined_locally, may_tear_out
from .settings import SETTINGS

_NO_PEAK = "The peak was not passed, so the highest force is a lower bound."
_WITHOUT_SLIP_FACTOR = "The resistance, less the friction above that of plain faces."
_HELD_FLAT = (
    "{}, but this model is held flat and cannot buckle. Unless something braces the real joint, "
    "its resistance may be too high. Leave the model and the imperfection to their defaults."
)
_TEAR_OUTS = "end", "between-holes", "block-tearing", "bearing", "curling"
_COARSE_PLY = (
    "The bolts tear out of a ply that has a coarse mesh, as hand formulas had it stronger. "
    "The resistance may be several per cent too high. Check it with --mesh fine."
)


def _most_sheared(run: Monitor) -> BoltGroup:
    owners = [group for group in run.joint.groups for _ in group.fasteners]
    if not (owners and run.last):
        return run.joint.groups[0]
    return owners[int(bolt_usages(run.joint, run.meshed, run.last).argmax())]


def _verdict(run: Monitor, buckled: bool) -> Verdict:
    if run.failed() == BOLT_SHEAR:
        group = _most_sheared(run)
        return "bolt-shear", f"a {group.fastener.kind}{of_group(run.meshed, group.name)} shears"
    if run.failed() == MEMBER and run.members and run.last and run.last.splice:
        _, member, in_web = run.members.usage(run.last.fields, run.last.splice.actions)
        part = "web" if in_web else "flange"
        return "member", f"{member.name}: its {part} yields, up to the strain of local buckling"
    if buckled and not run.joint.curls:
        return "buckling", "the equilibrium becomes unstable"
    if run.last is None:
        return None, "nothing is yielding"
    return failure_mode(run.meshed, run.before_tearing[0], run.before_tearing[-1], run.last.fields)


def _fails_where_coarse(run: Monitor, mode: str | None) -> bool:
    case = run.case
    if mode not in _TEAR_OUTS or case.analysis.fracture or not is_refined_locally(case):
        return False
    owner, part = most_plastic_work(run.meshed, run.before_tearing[0], run.before_tearing[-1])
    return part is not None and not may_tear_out(case, owner.group, owner.plies[part])


def _design_limits(run: Monitor) -> tuple[dict[str, float], dict[str, str]]:
    """The force at each design limit that was reached, and a sentence on it."""
    forces, notes = {}, dict(NOTES)
    for name in NOTES:
        usages = [{name: usage[name]} for usage in run.design_usages]
        if found := first_limit(np.array(run.forces), usages):
            forces[name] = found[1]
    if run.stability and not run.joint.curls and run.stability.resistance_kN < math.inf:
        forces[BUCKLING], notes[BUCKLING] = run.stability.resistance_kN, run.stability.note
    return forces, {name: notes[name] for name in forces}


def final_outcome(run: Monitor, outcome: Outcome, history: Sequence[Frame]) -> Outcome:
    """The outcome, with the resistance, the failure mode and their warnings."""
    joint, (force, limited_by) = run.joint, run.resistance()
    fell = run.load_drop.share_of_peak() < SETTINGS.peak_passed
    buckled = outcome.ended_by == BUCKLING
    passed = fell or (run.failed() is not None and limited_by is None)
    goes_on = bool(limited_by) and (limited_by != outcome.ended_by)
    warnings = limit_warnings(
        joint, _most_sheared(run), force, limited_by if goes_on else None, run.excess_friction_share
    )
    if not (passed or limited_by):
        limited_by = BUCKLING if buckled else "travel" if outcome.completed else "stopped"
        warnings += [] if buckled else [_NO_PEAK]
    if run.near_buckling:
        warnings.append(_HELD_FLAT.format(run.near_buckling))
    mode = _verdict(run, buckled)
    if passed and run.case.analysis.mesh != "fine" and _fails_where_coarse(run, mode[0]):
        warnings.append(_COARSE_PLY)
    preloaded, (limits, notes) = history and joint.preloaded, _design_limits(run)
    slip = _slip(run, history) if preloaded else None
    if (proven := _without_slip_factor(run, history, slip)) < SETTINGS.peak_passed * force:
        warnings.append(slip_factor_warning(joint, force - proven))
        limits[FRICTION], notes[FRICTION] = proven, _WITHOUT_SLIP_FACTOR
    return replace(
        outcome,
        peak_passed=passed,
        failure_mode=mode[0],
        failure_detail=mode[1],
        warnings=(*outcome.warnings, *warnings, *quality_warnings(joint, history)),
        achieved_preloads_kN=history[0].bolt_tensions_kN if preloaded else (),
        resistance_kN=force,
        limited_by=limited_by,
        slip_force_kN=slip,
        limits_kN=limits,
        limit_notes=notes,
    )


def _slip(run: Monitor, history: Sequence[Frame]) -> float | None:
    if not run.joint.members:
        return slip_force(history)
    usages = [{"slip": frame.splice.slip} for frame in history if frame.splice]
    found = first_limit(np.array([frame.force_kN for frame in history]), usages)
    if found is None:
        return None
    return min(max(found[1], 0.0), slip_bound_kN(run.joint, run.case.analysis.friction))


def _without_slip_factor(run: Monitor, history: Sequence[Frame], slip: float | None) -> float:
    """A lower bound on the resistance, had the faces kept only a plain friction after slip."""
    share = unproven_share(run.case)
    if not share or slip is None or run.meshed.arm is not None:
        return math.inf
    forces = [frame.force_kN - share * frame.rubbing_kN for frame in history]
    return max(resistance(forces, run.usages, run.static_frames).force_kN, slip)
