"""Runs a case: builds its model, drives it, and decides where to stop."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..cases import Case, InputError
from ..cases.limits import check_solvable
from ..meshing.axis import MeshError
from ..solver.increment import NotConvergedError
from ..solver.newton.driver import Newton
from .assembly import MeshedJoint
from .bolted import build_joint
from .readings.failure import failure_mode
from .readings.frames import Fields, Frame, Outcome
from .readings.gauges import read_frame
from .readings.quality import quality_warnings
from .strip import build_strip

if TYPE_CHECKING:
    from ..solver.explicit.driver import Explicit

_PASSED = 0.99  # of the peak: the force has turned down
_CLEARLY_PASSED = 0.95
_TORN = 0.4
_BRIEF = 0.025  # of the model's length, in travel
_NONE = np.empty(0)
_NO_FIELDS = Fields(_NONE, _NONE, _NONE, _NONE, np.empty(0, bool), _NONE, _NONE)


def build(case: Case) -> MeshedJoint:
    """The meshed model of a case."""
    check_solvable(case)
    try:
        return build_joint(case) if case.joint.fasteners else build_strip(case)
    except MeshError as error:
        raise InputError(f"{case.name} cannot be meshed: {error}.") from error


def _travel_limit(case: Case) -> float:
    """Where a run gives up looking for its peak: by then the bolts have ploughed right through."""
    joint = case.joint
    if not joint.fasteners:
        return 0.6 * joint.plate.held_end
    # The bolts of a single lap tilt, and their heads are drawn into the holes much sooner.
    reach = 2.5 if len(joint.covers) == 2 or case.analysis.fracture else 1.0
    return reach * joint.plate.holes[0].diameter


class Simulation:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.meshed = build(case)
        self.scene = self.meshed.scene
        self.travel_limit_mm = case.analysis.travel or _travel_limit(case)
        self._driver: Newton | Explicit
        if case.analysis.fracture:
            from ..solver import explicit  # its kernels take time to load

            self._driver = explicit.Explicit(self.meshed.model)
        else:
            self._driver = Newton(self.meshed.model)
        self._history: list[Frame] = []
        self._recent: deque[Fields] = deque(maxlen=12 if case.analysis.fracture else 3)
        self._completed, self._end = False, "The run was interrupted."

    def _share_of_peak(self) -> float:
        """The recent force over the highest. Neither a slip load nor a brief dip marks a peak."""
        joint, slip = self.case.joint, 0.0
        if joint.preloaded:
            slip = 2.5 * (joint.plate.holes[0].diameter - joint.fasteners[0].diameter)
        frames = [frame for frame in self._history if frame.displacement_mm > slip]
        highest = max((frame.force_kN for frame in frames), default=0.0)
        if highest <= 0:
            return 1.0
        since = frames[-1].displacement_mm - _BRIEF * self.meshed.model.length
        return max(frame.force_kN for frame in frames if frame.displacement_mm > since) / highest

    def frames(self, on_tightening: Callable[[float], None] | None = None) -> Iterator[Frame]:
        """The frames from zero load on. Non-convergence ends them, and shows in the outcome.

        ``on_tightening`` hears of the share of the preload that is reached, before the first frame.
        """
        if on_tightening:
            self._driver.on_tightening = on_tightening
        analysis = self.case.analysis
        enough = _TORN if analysis.fracture else _CLEARLY_PASSED
        try:
            for increment in self._driver.increments(self.travel_limit_mm):
                frame = read_frame(self.meshed, increment)
                self._history.append(replace(frame, fields=_NO_FIELDS))
                self._recent.append(frame.fields)
                yield frame
                if analysis.travel is None and self._share_of_peak() < enough:
                    self._completed, self._end = (
                        True,
                        f"The force fell below {enough:.0%} of its peak.",
                    )
                    return
        except NotConvergedError as error:
            reached = self._history[-1].displacement_mm if self._history else 0.0
            self._end = f"The solver stopped at {reached:.2f} mm: {error}."
            return
        limit = "requested travel" if analysis.travel else "travel limit"
        self._completed, self._end = (
            True,
            f"The {limit} of {self.travel_limit_mm:g} mm was reached.",
        )

    def outcome(self) -> Outcome:
        passed = self._share_of_peak() < _PASSED
        warnings = quality_warnings(self.case, self._history) if self._history else []
        if not passed:
            warnings.insert(0, "The peak was not passed, so the highest force is a lower bound.")
        if not self._completed:
            warnings.insert(0, self._end)
        mode, detail = None, "nothing is yielding"
        if self._recent:
            mode, detail = failure_mode(
                self.case.joint, self.meshed, self._recent[0], self._recent[-1]
            )
        preloaded = self._history and self.meshed.model.clamps
        return Outcome(
            completed=self._completed,
            end=self._end,
            peak_passed=passed,
            failure_mode=mode,
            failure_detail=detail,
            warnings=tuple(warnings),
            assumptions=self.meshed.assumptions,
            achieved_preloads_kN=self._history[0].bolt_tensions_kN if preloaded else (),
            seconds=dict(self._driver.watch.seconds),
        )
