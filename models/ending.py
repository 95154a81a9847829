"""Follows a run: where it ends for a physical reason, and what force can be trusted of it."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..cases import Case
from ..cases.standard_rules import StandardRules
from .assembly import MeshedJoint
from .readings.failure import Verdict, failure_mode
from .readings.frames import Fields, Frame, Outcome
from .readings.limits import (
    BOLT_SHEAR,
    TEARING,
    UNHELD,
    bolt_usage,
    is_slipping,
    slip_force,
    unheld_friction,
)
from .readings.quality import limit_warnings, quality_warnings

# Shares of the peak. Plies that can leave their plane dip as they curl, and may recover.
_PASSED, _FALLEN, _FALLEN_FOR_GOOD, _TORN = 0.99, 0.95, 0.8, 0.4
_BRIEF = 0.025  # of the model's length, in travel
_OVERSHOOT = 1.02  # the usage that the last increment aims at
_NOISE = 1e-4  # kN, over the model's length squared: a smaller force is no load
_SAME = 0.998  # a limit this near the peak is the peak
_NO_PEAK = "The peak was not passed, so the highest force is a lower bound."


class End(NamedTuple):
    reason: str
    sentence: str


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
    """``shown`` are the limits that the model can show, and that end a run."""

    def __init__(self, case: Case, meshed: MeshedJoint, rules: StandardRules) -> None:
        self.joint, self.meshed, self.rules = case.joint, meshed, rules
        joint, self._tears = case.joint, case.analysis.fracture
        curls = joint.imperfection or any(cover.role == "bears" for cover in joint.covers)
        self._fallen = _FALLEN_FOR_GOOD if curls and not joint.compressed else _FALLEN
        self._fallen = _TORN if self._tears else self._fallen
        self._own_end, self._may_outgrow = case.analysis.travel is None, case.model_is_open
        plastic = any(bolt.plastic for bolt in joint.fasteners)
        self.shown = [TEARING] * (not self._tears) + [BOLT_SHEAR] * plastic
        self.travels: list[float] = []
        self.forces: list[float] = []
        self.usages: list[dict[str, float]] = []
        self._after_slip = 0
        self._unheld = 0.0  # friction from overstrained bolts, as a share of the highest force
        self._recent: deque[Fields] = deque(maxlen=12 if self._tears else 4)

    def usage(self, frame: Frame) -> dict[str, float]:
        usage = {name: frame.force_kN / at.characteristic for name, at in self.rules.limits.items()}
        if not self._tears:
            usage[TEARING] = frame.max_initiation
        if self.joint.fasteners:
            usage[BOLT_SHEAR] = bolt_usage(self.joint, self.meshed, frame)
        return usage

    def add(self, frame: Frame) -> Frame:
        """Take in the next frame, and return it as it is to be kept."""
        if self.joint.fasteners and frame.force_kN > max(self.forces, default=math.inf) > 0:
            self._unheld = unheld_friction(self.joint, frame) / frame.force_kN
        if self.joint.preloaded and is_slipping(frame):
            self._after_slip = len(self.forces)
        self.travels.append(frame.displacement_mm)
        self.forces.append(frame.force_kN)
        self.usages.append(self.usage(frame))
        self._recent.append(frame.fields)
        return frame

    def outgrown(self) -> str | None:
        """Why a run that may go on to bolts that can yield should do so."""
        if self._may_outgrow and self.resistance().limited_by == BOLT_SHEAR:
            return "a bolt reached its shear strength"
        if self._may_outgrow and self._unheld > UNHELD:
            return "the bolts clamped harder than their strength allows"
        return None

    def end(self) -> End | None:
        """The physical reason for the run to end here, if it is to find its own end."""
        if not self._own_end:
            return None
        if (limit := self.failed()) == BOLT_SHEAR:
            return End(limit, f"A {self.joint.fasteners[0].kind} has failed.")
        if limit:
            part = self.meshed.scene.part[self._recent[-1].initiation.argmax()]
            return End(limit, f"The {self.meshed.plies[part].kind} begins to tear.")
        if self.share_of_peak() < self._fallen:
            return End("fall", f"The force fell below {self._fallen:.0%} of its peak.")
        return None

    def judge(self, outcome: Outcome, history: Sequence[Frame]) -> Outcome:
        """The outcome, with the resistance, the failure mode and their warnings."""
        joint, passed, (force, limited_by) = self.joint, self.peak_passed(), self.resistance()
        warnings = [_NO_PEAK] * (not passed and not limited_by)
        warnings += limit_warnings(joint, force, limited_by, self._unheld)
        mode: Verdict = None, "nothing is yielding"
        if self.failed() == BOLT_SHEAR:
            mode = "bolt-shear", f"a {joint.fasteners[0].kind} shears"
        elif self._recent:
            mode = failure_mode(joint, self.meshed, self._recent[0], self._recent[-1])
        preloaded = history and joint.preloaded
        return replace(
            outcome,
            peak_passed=passed,
            failure_mode=mode[0],
            failure_detail=mode[1],
            warnings=(*outcome.warnings, *warnings, *quality_warnings(history)),
            achieved_preloads_kN=history[0].bolt_tensions_kN if preloaded else (),
            resistance_kN=force,
            limited_by=limited_by,
            slip_force_kN=slip_force(history) if preloaded else None,
        )

    def share_of_peak(self) -> float:
        """The recent force over the highest. Neither a slip load nor a brief dip marks a peak."""
        forces = np.array(self.forces[self._after_slip :])
        if not forces.max(initial=0.0) > _NOISE * self.meshed.model.length**2:
            return 1.0
        since = self.travels[-1] - _BRIEF * self.meshed.model.length
        recent = np.array(self.travels[self._after_slip :]) > since
        return float(forces[recent].max() / forces.max())

    def failed(self) -> str | None:
        """The first of the limits that the model shows to have been reached."""
        return next((n for usage in self.usages for n in self.shown if usage[n] >= 1), None)

    def peak_passed(self) -> bool:
        at_limit = self.failed() is not None and self.resistance().limited_by is None
        return at_limit or self.share_of_peak() < _PASSED

    def longest_step(self) -> float:
        """The travel that would take a limit just past being reached."""
        if len(self.usages) < 2 or self.failed():
            return math.inf
        (before, now), step = self.usages[-2:], self.travels[-1] - self.travels[-2]
        rising = [name for name in self.shown if now[name] > before[name]]
        steps = [step * (_OVERSHOOT - now[n]) / (now[n] - before[n]) for n in rising]
        return max(min(steps, default=math.inf), 0.1 * step)

    def resistance(self) -> Resistance:
        """The highest force before any limit."""
        peak, last = max(self.forces, default=0.0), len(self.forces) - 1
        for i, usage in enumerate(self.usages[1:], 1):
            before = self.usages[i - 1]
            reached = {
                name: max(1 - before[name], 0.0) / max(now - before[name], 1e-12)
                for name, now in usage.items()
                if now >= 1 and not (i == last and name in self.shown)
            }
            if reached:
                name = min(reached, key=reached.__getitem__)
                at_limit = float(np.interp(reached[name], (0, 1), self.forces[i - 1 : i + 1]))
                force = max(at_limit, *self.forces[:i])
                return Resistance(force, name) if force < _SAME * peak else Resistance(peak, None)
        return Resistance(peak, None)
