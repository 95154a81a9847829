"""Runs a case: builds its model, drives it, and decides where to stop."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..cases import Case, InputError
from ..meshing.axis import MeshError
from ..solver.increment import NotConvergedError
from ..solver.newton.driver import Newton
from ..solver.relay import Relay
from .assembly import MeshedJoint
from .bolted import build_joint
from .ending import Ending, travel_limit
from .readings.failure import failure_mode
from .readings.frames import FailureMode, Fields, Frame, Outcome
from .readings.gauges import read_frame
from .readings.limits import BOLT_SHEAR, UNHELD, slip_force
from .readings.quality import limit_warnings, quality_warnings
from .strip import build_strip

if TYPE_CHECKING:
    from ..solver.explicit.driver import Explicit

_NONE = np.empty(0)
_NO_FIELDS = Fields(_NONE, _NONE, _NONE, _NONE, np.empty(0, bool), _NONE, _NONE)


def build(case: Case) -> MeshedJoint:
    """The meshed model of a case."""
    try:
        return build_joint(case) if case.joint.fasteners else build_strip(case)
    except MeshError as error:
        raise InputError(f"{case.name} cannot be meshed: {error}.") from error


class Simulation:
    """``hidden`` are the forces, in kN, at which parts fail that the model leaves elastic."""

    def __init__(self, case: Case, hidden: Mapping[str, float] | None = None) -> None:
        self.case = case
        self.meshed = build(case)
        self.scene = self.meshed.scene
        self.travel_limit_mm = case.analysis.travel or travel_limit(case)
        self.outgrown: str | None = None  # why the run was left for a fuller model
        self._driver: Newton | Explicit
        if case.analysis.fracture:
            from ..solver import explicit  # its kernels take time to load

            self._driver = explicit.Explicit(self.meshed.model)
        else:
            self._driver = Newton(self.meshed.model)
        self._relay = Relay(self._driver) if isinstance(self._driver, Newton) else None
        self._ending = Ending(case, self.meshed, hidden or {})
        self._history: list[Frame] = []
        self._recent: deque[Fields] = deque(maxlen=12 if case.analysis.fracture else 4)
        self._ended_by: str | None = None
        self._end = "The run was interrupted."

    def frames(self, on_tightening: Callable[[float], None] | None = None) -> Iterator[Frame]:
        """The frames from zero load on. Non-convergence ends them, and shows in the outcome.

        ``on_tightening`` hears of the share of the preload that is reached, before the first frame.
        """
        if on_tightening:
            self._driver.on_tightening = on_tightening
        try:
            for increment in (self._relay or self._driver).increments(self.travel_limit_mm):
                frame = read_frame(self.meshed, increment)
                self._ending.add(frame)
                self._history.append(replace(frame, fields=_NO_FIELDS))
                self._recent.append(frame.fields)
                yield frame
                if self._is_outgrown() or (self.case.analysis.travel is None and self._is_over()):
                    return
                if isinstance(self._driver, Newton):
                    self._driver.longest_step = self._ending.longest_step()
        except NotConvergedError as error:
            reached = self._history[-1].displacement_mm if self._history else 0.0
            self._end = f"The solver stopped at {reached:.2f} mm: {error}."
            return
        self._ended_by = "requested travel" if self.case.analysis.travel else "travel limit"
        self._end = f"The {self._ended_by} of {self.travel_limit_mm:g} mm was reached."

    def _is_outgrown(self) -> bool:
        if self.case.model_is_open:
            if self._ending.resistance().limited_by == BOLT_SHEAR:
                self.outgrown = "a bolt reached its shear strength"
            elif self._ending.unheld_share > UNHELD:
                self.outgrown = "the bolts clamped harder than their strength allows"
        return self.outgrown is not None

    def _is_over(self) -> bool:
        ending = self._ending
        if (limit := ending.failed()) == BOLT_SHEAR:
            self._end = f"A {self.case.joint.fasteners[0].kind} has failed."
        elif limit:
            part = self.scene.part[self._recent[-1].initiation.argmax()]
            self._end = f"The {self.meshed.plies[part].kind} begins to tear."
        elif ending.share_of_peak() < ending.fallen:
            limit, self._end = "fall", f"The force fell below {ending.fallen:.0%} of its peak."
        self._ended_by = limit
        return limit is not None

    def _notes(self) -> Iterator[str]:
        if self._relay and (travel := self._relay.explicit_from) is not None:
            yield f"Newton's method stalled at {travel:.2f} mm, and explicit steps went on from there."

    def outcome(self) -> Outcome:
        ending, joint = self._ending, self.case.joint
        passed, (resistance, limited_by) = ending.peak_passed(), ending.resistance()
        warnings = quality_warnings(self._history) if self._history else []
        warnings[:0] = limit_warnings(joint, resistance, limited_by, ending.unheld_share)
        if not passed and not limited_by:
            warnings.insert(0, "The peak was not passed, so the highest force is a lower bound.")
        if not self._ended_by:
            warnings.insert(0, self._end)
        mode: FailureMode | None = None
        detail = "nothing is yielding"
        if ending.failed() == BOLT_SHEAR:
            mode, detail = "bolt-shear", f"a {joint.fasteners[0].kind} shears"
        elif self._recent:
            mode, detail = failure_mode(joint, self.meshed, self._recent[0], self._recent[-1])
        preloaded = self._history and joint.preloaded
        return Outcome(
            completed=self._ended_by is not None,
            end=self._end,
            peak_passed=passed,
            failure_mode=mode,
            failure_detail=detail,
            warnings=tuple(warnings),
            assumptions=(*self.meshed.assumptions, *self._notes()),
            achieved_preloads_kN=self._history[0].bolt_tensions_kN if preloaded else (),
            seconds=dict(self._driver.watch.seconds),
            resistance_kN=resistance,
            limited_by=limited_by,
            slip_force_kN=slip_force(self._history) if preloaded else None,
            ended_by=self._ended_by,
        )
