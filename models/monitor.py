"""Follows a run: its curve, and how near it has come to each of its limits."""

import math
from collections import deque

from ..cases import Case
from ..cases.standard_rules import StandardRules
from .buckling_onset import BucklingOnset
from .meshed import MeshedJoint
from .readings.design_limits import DesignLimits
from .readings.frames import Fields, Frame
from .readings.limits import (
    BOLT_SHEAR,
    BUCKLING,
    MEMBER,
    TEARING,
    bolt_usages,
    excess_friction,
    has_slid,
)
from .readings.load_drop import LoadDrop
from .readings.member_limit import MemberLimit
from .readings.resistance import Resistance, resistance
from .readings.tears import is_severed
from .settings import SETTINGS
from .stability import Stability


class Monitor:
    """A usage of 1 means that a limit is reached. Those in ``ending_limits`` end the run there."""

    def __init__(
        self, case: Case, meshed: MeshedJoint, rules: StandardRules, stability: Stability | None
    ) -> None:
        self.case, self.joint, self.meshed = case, case.joint, meshed
        self.rules, self.stability = rules, stability
        self.ending_limits = [BOLT_SHEAR] if any(b.plastic for b in self.joint.fasteners) else []
        self.members = MemberLimit(meshed) if self.joint.members else None
        self.ending_limits += [MEMBER] if self.members else []
        self.load_drop = LoadDrop(self.joint, meshed.model.stroke, case.analysis.fracture)
        self.design_limits = DesignLimits(meshed)
        # One entry a frame:
        self.travels: list[float] = []
        self.forces: list[float] = []
        self.initiations: list[float] = []
        self.usages: list[dict[str, float]] = []
        self.design_usages: list[dict[str, float]] = []
        self.static_frames = 0  # those before the first explicit one
        self.before_tearing: deque[Fields] = deque(maxlen=12 if case.analysis.fracture else 4)
        self.last: Frame | None = None
        self.excess_friction_share = (
            0.0  # friction from overstrained bolts, as a share of the highest force
        )
        self.slipped = False
        self.severed_at = math.inf  # the travel at which a tear reached a side edge
        self.near_buckling: str | None = None
        self._onset = None
        if stability and not meshed.model.can_buckle:
            self._onset = BucklingOnset(meshed, stability)

    def _buckling_limit_kN(self, frame: Frame) -> float:
        """The force above which the joint may have buckled, though this model cannot show it."""
        if self.stability and self._onset:
            return self.stability.mode.critical_force_kN
        if self.stability and frame.kinetic_energy_ratio and not self.joint.curls:
            # Inertia and damping hold a plate straight, so explicit steps cannot show it.
            return max(self.stability.resistance_kN, *self.forces[: self.static_frames], 0.0)
        return math.inf

    def usage(self, frame: Frame) -> dict[str, float]:
        usage = {name: frame.force_kN / at.characteristic for name, at in self.rules.limits.items()}
        usage[TEARING] = float(self.severed_at < math.inf)
        if self.joint.fasteners:
            usage[BOLT_SHEAR] = float(bolt_usages(self.joint, self.meshed, frame).max())
        if self.members and frame.splice:
            usage[MEMBER], _, _ = self.members.usage(frame.fields, frame.splice.actions)
        return usage | {BUCKLING: frame.force_kN / max(self._buckling_limit_kN(frame), 1e-9)}

    def add(self, frame: Frame) -> Frame:
        """Take in the next frame, and return it as it is to be kept."""
        if self.joint.fasteners and frame.force_kN > max(self.forces, default=math.inf) > 0:
            self.excess_friction_share = excess_friction(self.joint, frame) / frame.force_kN
        if self._onset:
            self.near_buckling = self.near_buckling or self._onset.finding(frame)
        if self.severed_at == math.inf and is_severed(self.meshed, frame.fields.alive):
            self.severed_at = frame.displacement_mm
        self.load_drop.add(frame)
        self.slipped |= has_slid(frame)
        self.usages.append(self.usage(frame))
        self.travels.append(frame.displacement_mm)
        self.forces.append(frame.force_kN)
        self.initiations.append(frame.max_initiation)
        self.design_usages.append(self.design_limits.usage(frame.fields))
        if not frame.kinetic_energy_ratio and self.static_frames == len(self.forces) - 1:
            self.static_frames += 1
        self.last = frame
        # Large elements tear raggedly, so the flow up to the first tear tells the mode better.
        tearing = self.case.analysis.fracture and self.load_drop.share_of_peak() > SETTINGS.parted
        if tearing or not self.load_drop.torn:
            self.before_tearing.append(frame.fields)
        return frame

    def failed(self) -> str | None:
        """The first of the ending limits to have been reached."""
        return next((n for usage in self.usages for n in self.ending_limits if usage[n] >= 1), None)

    def resistance(self) -> Resistance:
        """The highest force before any limit."""
        return resistance(self.forces, self.usages, self.static_frames)
