"""Follows a run: where it ends for a physical reason, and what force can be trusted of it."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..cases import Case
from .assembly import MeshedJoint
from .readings.frames import Frame
from .readings.limits import BOLT_SHEAR, TEARING, bolt_usage, is_slipping, unheld_friction

# Shares of the peak. Plies that can leave their plane dip as they curl, and may recover.
_PASSED, _FALLEN, _FALLEN_FOR_GOOD, _TORN = 0.99, 0.95, 0.8, 0.4
_BRIEF = 0.025  # of the model's length, in travel
_OVERSHOOT = 1.02  # the usage that the last increment aims at
_SAME = 0.998  # a limit this near the peak is the peak


class Resistance(NamedTuple):
    force_kN: float
    limited_by: str | None


def travel_limit(case: Case) -> float:
    """A safety net, beyond any end: the bolts have ploughed through, and the plies have necked."""
    joint = case.joint
    if not joint.fasteners:
        return 0.6 * joint.plate.held_end
    hole, length = joint.plate.holes[0], joint.plate.held_end - joint.covers[0].held_end
    return round(4 * hole.diameter + 2 * math.hypot(*hole.slot) + 0.3 * length, 1)


class Ending:
    """``hidden`` are the forces, in kN, at which parts fail that the model leaves elastic."""

    def __init__(self, case: Case, meshed: MeshedJoint, hidden: Mapping[str, float]) -> None:
        self._joint, self._meshed, self._hidden = case.joint, meshed, hidden
        self._tears = case.analysis.fracture
        joint = case.joint
        curls = joint.imperfection or any(cover.role == "bears" for cover in joint.covers)
        self.fallen = _FALLEN_FOR_GOOD if curls and not joint.compressed else _FALLEN
        self.fallen = _TORN if self._tears else self.fallen
        plastic = any(bolt.plastic for bolt in joint.fasteners)
        self._shown = [TEARING] * (not self._tears) + [BOLT_SHEAR] * plastic
        self._travels: list[float] = []
        self._forces: list[float] = []
        self._usages: list[dict[str, float]] = []
        self._after_slip = 0
        self.unheld_share = 0.0  # of the highest force

    def add(self, frame: Frame) -> None:
        usage = {name: frame.force_kN / force for name, force in self._hidden.items()}
        if not self._tears:
            usage[TEARING] = frame.max_initiation
        if self._joint.fasteners:
            usage[BOLT_SHEAR] = bolt_usage(self._joint, self._meshed, frame)
            if frame.force_kN > max(self._forces, default=math.inf) and frame.displacement_mm:
                self.unheld_share = unheld_friction(self._joint, frame) / frame.force_kN
        if self._joint.preloaded and is_slipping(frame):
            self._after_slip = len(self._forces)
        self._travels.append(frame.displacement_mm)
        self._forces.append(frame.force_kN)
        self._usages.append(usage)

    def share_of_peak(self) -> float:
        """The recent force over the highest. Neither a slip load nor a brief dip marks a peak."""
        forces = np.array(self._forces[self._after_slip :])
        if not forces.max(initial=0.0) > 0:
            return 1.0
        since = self._travels[-1] - _BRIEF * self._meshed.model.length
        recent = np.array(self._travels[self._after_slip :]) > since
        return float(forces[recent].max() / forces.max())

    def failed(self) -> str | None:
        """The first of the limits that the model shows to have been reached."""
        return next((n for usage in self._usages for n in self._shown if usage[n] >= 1), None)

    def peak_passed(self) -> bool:
        at_limit = self.failed() is not None and self.resistance().limited_by is None
        return at_limit or self.share_of_peak() < _PASSED

    def longest_step(self) -> float:
        """The travel that would take a limit just past being reached."""
        if len(self._usages) < 2 or self.failed():
            return math.inf
        (before, now), step = self._usages[-2:], self._travels[-1] - self._travels[-2]
        rising = [name for name in self._shown if now[name] > before[name]]
        steps = [step * (_OVERSHOOT - now[n]) / (now[n] - before[n]) for n in rising]
        return max(min(steps, default=math.inf), 0.1 * step)

    def resistance(self) -> Resistance:
        """The highest force before any limit."""
        peak, last = max(self._forces, default=0.0), len(self._forces) - 1
        for i, usage in enumerate(self._usages[1:], 1):
            before = self._usages[i - 1]
            reached = {
                name: max(1 - before[name], 0.0) / max(now - before[name], 1e-12)
                for name, now in usage.items()
                if now >= 1 and not (i == last and name in self._shown)
            }
            if reached:
                name = min(reached, key=reached.__getitem__)
                at_limit = float(np.interp(reached[name], (0, 1), self._forces[i - 1 : i + 1]))
                force = max(at_limit, *self._forces[:i])
                return Resistance(force, name) if force < _SAME * peak else Resistance(peak, None)
        return Resistance(peak, None)
