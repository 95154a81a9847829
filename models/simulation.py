"""Runs a case: builds its model, and drives it to its end."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from ..cases import Case, InputError
from ..cases.joint import Joint
from ..cases.limits import check_simulable
from ..cases.standard_rules import StandardRules
from ..meshing.axis import MeshError
from ..solver.increment import CriticalPointError, Increment, NotConvergedError, OverloadError
from ..solver.newton.driver import Newton
from ..solver.switch import ImplicitExplicitSwitch
from .assumptions import restraint
from .buckling import stability_of, starting_shape
from .building import build_joint
from .component import build_components
from .design_monitor import DesignMonitor
from .escalation import Escalation, escalation
from .imperfection import Imperfection
from .meshed import MeshedJoint
from .monitor import Monitor
from .outcome import final_outcome
from .readings.frames import Fields, Frame, Outcome
from .readings.gauges import read_frame
from .readings.unloadings import Unloadings
from .stop_criteria import End, longest_step, physical_end, travel_limit

if TYPE_CHECKING:
    from ..solver.explicit.driver import Explicit

_NONE = np.empty(0)
_NO_FIELDS = Fields(_NONE, _NONE, _NONE, _NONE, np.empty(0, bool), _NONE, _NONE)
_LEAST_CRITICAL = 0.3  # of the design action
_NO_RULES = StandardRules()


def _mesh(case: Case, rules: StandardRules, mirrors: tuple[int, ...]) -> MeshedJoint:
    if case.joint.on_springs:
        return build_components(case, rules)
    return build_joint(case, mirrors=mirrors)


def _is_held_flat(joint: Joint) -> bool:
    """Whether it starts without its buckling mode, until a run finds that it needs it."""
    own = ({g.frame.axis_across(axis) for axis in joint.mirror_axes} for g in joint.groups)
    return not joint.imperfection and (bool(joint.members) or all(2 in axes for axes in own))


def build(
    case: Case, rules: StandardRules = _NO_RULES, flat: bool = False, mirrored: bool = True
) -> MeshedJoint:
    """The meshed model of a case. A ``flat`` one lacks its imperfection, and is quicker to make.

    Unless it is ``mirrored``, and its buckling mode is symmetric, the whole joint is meshed.
    """
    check_simulable(case)
    joint, mirrors = case.joint, case.joint.mirror_axes if mirrored else ()
    try:
        stability = None if flat else stability_of(case)
        if (
            stability is None
            or joint.on_springs
            or (_is_held_flat(joint) and (mirrored or joint.members))
        ):
            return _mesh(case, rules, mirrors)
        if joint.imperfection or mirrors:
            shape = Imperfection(starting_shape(case, stability), joint.imperfection)
            mirrors = mirrors if mirrors and shape.is_symmetric() else ()
            meshed = shape.seeded(_mesh(case, rules, mirrors))
        else:
            meshed = _mesh(case, rules, mirrors)
    except MeshError as error:
        raise InputError(f"{case.name} cannot be meshed: {error}.") from error
    # Held loads may buckle a web by themselves, and the increments need a scale all the same.
    least = _LEAST_CRITICAL * (joint.force or 0.0) * bool(stability.held_share)
    load = 1e3 * max(stability.mode.critical_force_kN, least) / meshed.force_per_load
    return replace(meshed, model=replace(meshed.model, critical_load=load))


class Simulation:
    """``rules`` are those of ``design.components.rules_for``; the design model needs them."""

    def __init__(self, case: Case, rules: StandardRules = _NO_RULES, mirrored: bool = True) -> None:
        self.case = case
        self.meshed = build(case, rules, mirrored=mirrored)
        self.scene = self.meshed.scene
        self.travel_limit_mm = case.analysis.travel or travel_limit(case.joint)
        self.escalation: Escalation | None = None  # set if the run was left for a fuller model
        stability = stability_of(case)
        self.buckling_mode = stability.mode if stability else None
        self._driver: Newton | Explicit
        self._switch: ImplicitExplicitSwitch | None = None
        if case.analysis.fracture:
            from ..solver import explicit  # its kernels take time to load

            self._driver = explicit.Explicit(self.meshed.model)
        else:
            self._driver = Newton(self.meshed.model)
            self._switch = None if case.joint.on_springs else ImplicitExplicitSwitch(self._driver)
        self._monitor: Monitor
        if case.joint.on_springs:
            self._monitor = design = DesignMonitor(case, self.meshed, rules, stability)
            self._find_end, self._final_outcome = design.end, design.final_outcome
        else:
            self._monitor = run = Monitor(case, self.meshed, rules, stability)
            self._find_end, self._final_outcome = (
                partial(physical_end, run),
                partial(final_outcome, run),
            )
        self._history: list[Frame] = []
        self._unloadings = Unloadings(case.joint.unload_at)
        self._end: End | None = None
        self._stop = "The run was interrupted."

    def _increments(self) -> Iterator[Increment]:
        for increment in (self._switch or self._driver).increments(self.travel_limit_mm):
            yield increment
            if isinstance(self._driver, Newton):
                self._driver.longest_step = longest_step(self._monitor)

    def frames(self, on_tightening: Callable[[float], None] | None = None) -> Iterator[Frame]:
        """The frames from zero load on. Non-convergence ends them, and shows in the outcome.

        ``on_tightening`` hears of the share of the preload that is reached, before the first frame.
        The frames of an unloading loop are marked, and no stop criterion or limit sees them.
        """
        if on_tightening:
            self._driver.on_tightening = on_tightening
        try:
            for increment in self._increments():
                frame = self._unloadings.marked(read_frame(self.meshed, increment))
                if frame.unloading:
                    yield frame
                    continue
                frame = self._monitor.add(frame)
                self._history.append(replace(frame, fields=_NO_FIELDS))
                yield frame
                self.escalation = escalation(self._monitor)
                self._end = None if self.escalation else self._find_end()
                if self.escalation or self._end:
                    return
        except CriticalPointError:
            self._end = End("buckling", "The joint buckles: beyond here it has no stable state.")
            return
        except OverloadError as error:
            self._stop = str(error)
            return
        except NotConvergedError as error:
            reached = self._history[-1].displacement_mm if self._history else 0.0
            self._stop = f"The solver stopped at {reached:.2f} mm: {error}."
            return
        limit = "requested travel" if self.case.analysis.travel else "travel limit"
        self._end = End(limit, f"The {limit} of {self.travel_limit_mm:g} mm was reached.")

    @property
    def explicit_from_mm(self) -> float | None:
        """Where explicit steps took over from Newton's method, if they have."""
        return self._switch.explicit_from if self._switch else None

    def outcome(self) -> Outcome:
        notes, mode = list(self.meshed.assumptions), self.buckling_mode
        if self._switch and (at := self.explicit_from_mm) is not None:
            cause = "The first crack came" if self._switch.cracked else "Newton's method stalled"
            notes.append(f"{cause} at {at:.2f} mm; explicit steps went on from there.")
            notes += [
                f"Newton's method came back at {at:.2f} mm." for at in self._switch.returned_at
            ]
        skipped = self._unloadings.warnings(self.explicit_from_mm)
        outcome = Outcome(
            completed=self._end is not None,
            end=self._end.sentence if self._end else self._stop,
            peak_passed=False,
            failure_mode=None,
            failure_detail="",
            warnings=tuple(skipped) if self._end else (self._stop, *skipped),
            assumptions=tuple(notes),
            achieved_preloads_kN=(),
            seconds=dict(self._driver.watch.seconds),
            ended_by=self._end and self._end.reason,
            critical_force_kN=mode.critical_force_kN if mode else None,
            restraint=restraint(self.case),
            explicit_from_mm=self.explicit_from_mm,
            unloadings=self._unloadings.found(),
        )
        outcome = self._final_outcome(outcome, self._history)
        if outcome.achieved_preloads_kN and self.meshed.model.has_dead_loads:
            outcome = replace(outcome, achieved_preloads_kN=self._preloads_kN)
        return outcome

    @cached_property
    def _preloads_kN(self) -> tuple[float, ...]:
        """The first frame has the held loads too, which take some of the preload."""
        state = self._driver.tightened
        return read_frame(self.meshed, state).bolt_tensions_kN if state else ()
