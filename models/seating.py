"""Places bolts and covers so that the first bolt bears at zero travel."""

from dataclasses import dataclass

import numpy as np

from ..cases import Case, InputError
from ..materials.jit import Floats


@dataclass(frozen=True)
class Seating:
    grid: Floats  # (bolts, 2): the nominal centres
    plate_shifts: Floats  # (bolts,), along x
    cover_shifts: Floats
    arm: float | None  # in bending: from the group's centre to the farthest bolt
    taken_up: float = 0.0  # the travel that closing the clearance would have needed

    def motion(self, points: Floats) -> Floats:
        """The plate's rigid motion in its plane, a unit of travel."""
        if self.arm is None:
            return np.tile([1.0, 0.0], (len(points), 1))
        x, y = (points[:, :2] - self.grid.mean(axis=0)).T
        return np.asarray(np.c_[-y, x] / self.arm)


def _free_travel(shift: Floats, motion: Floats, clearance: float) -> Floats:
    """How far a hole, ``shift`` along x from its bolt, can move before it touches."""
    speed = np.linalg.norm(motion, axis=1)
    moving = speed > 1e-9
    speed = np.where(moving, speed, 1.0)
    along, across = shift * motion.T / speed
    room = np.sqrt(np.maximum(clearance**2 - across**2, 0.0))
    return np.where(moving, (room - along) / speed, np.inf)


def seat(case: Case) -> tuple[Seating, Floats]:
    """The seating and the bolts' centres. A preloaded joint keeps its clearance, to slip over."""
    assert case.bolts
    grid, clearance = np.array(case.bolt_positions), (case.bolts.hole - case.bolts.diameter) / 2
    plate, cover = np.zeros((2, len(grid)))
    for shift in case.bolts.shifts:
        plate[shift.bolt - 1], cover[shift.bolt - 1] = shift.plate, shift.cover
    covers_bear = case.analysis.model == "M3"
    bending = case.analysis.loading == "bending"
    arm = float(np.linalg.norm(grid - grid.mean(axis=0), axis=1).max()) if bending else None
    motion = Seating(grid, plate, cover, arm).motion(grid)

    free = _free_travel(plate - cover * covers_bear, motion, clearance * (1 + covers_bear))
    taken_up = 0.0 if case.bolts.preload else float(free.min())
    in_plate = grid + np.outer(plate, [1, 0])
    in_cover = grid + np.outer(cover * covers_bear, [1, 0]) - taken_up * motion
    centres = (in_plate + in_cover) / 2 if covers_bear else in_cover
    misfit = np.linalg.norm(centres - in_plate, axis=1) - clearance
    if misfit.max() > 1e-6 * case.bolts.diameter:
        raise InputError(
            f"bolts.shifts: bolt {misfit.argmax() + 1} misses its hole by {misfit.max():.2f} mm. "
            "Make the shifts smaller or the holes larger."
        )
    return Seating(grid, plate, cover * covers_bear, arm, taken_up), centres
