"""Places bolts and covers so that the first bolt bears at zero travel."""

from dataclasses import dataclass

import numpy as np

from ..cases import InputError
from ..cases.joint import FaceMotion, Joint, Ply
from ..kernels.jit import Floats


@dataclass(frozen=True)
class Seating:
    centres: Floats  # (bolts, 2)
    taken_up: float  # the travel that closing the clearance would have needed


def rigid_motion(motion: FaceMotion, points: Floats) -> Floats:
    """How points of the plate move in its plane, a unit of travel, while it does not deform."""
    x, y = (points[:, :2] - motion.centre).T
    return np.asarray(motion.shift + motion.turn * np.c_[-y, x])


def _free_travel(offset: Floats, motion: Floats, clearance: Floats) -> Floats:
    """How far a hole, ``offset`` from its bolt, can move before it touches."""
    speed = np.linalg.norm(motion, axis=1)
    moving = speed > 1e-9
    speed = np.where(moving, speed, 1.0)
    along = (offset * motion).sum(axis=1) / speed
    room = np.sqrt(np.maximum(clearance**2 - (offset**2).sum(axis=1) + along**2, 0.0))
    return np.where(moving, (room - along) / speed, np.inf)


def _holes(joint: Joint, ply: Ply) -> tuple[Floats, Floats]:
    """Each bolt's hole in a ply: its centre, and the radial clearance. Unless it bears, it fits."""
    if ply.role != "bears":
        return np.array([b.origin[:2] for b in joint.fasteners]), np.zeros(len(joint.fasteners))
    holes = np.array([ply.hole_of(n)[:3] for n in range(len(joint.fasteners))])
    return holes[:, :2], (holes[:, 2] - [bolt.diameter for bolt in joint.fasteners]) / 2


def seat(joint: Joint) -> Seating:
    """A preloaded joint keeps its clearance, to slip over."""
    in_plate, plate_room = _holes(joint, joint.plate)
    in_cover, cover_room = _holes(joint, joint.covers[0])
    room = plate_room + cover_room
    motion = rigid_motion(joint.motion, np.array([bolt.origin for bolt in joint.fasteners]))
    free = _free_travel(in_plate - in_cover, motion, room)
    taken_up = 0.0 if joint.preloaded else float(free.min())
    in_cover = in_cover - taken_up * motion
    share = np.divide(cover_room, room, out=np.zeros_like(room), where=room > 0)
    centres = in_cover + share[:, None] * (in_plate - in_cover)
    misfit = np.linalg.norm(centres - in_plate, axis=1) - plate_room
    if misfit.max() > 1e-6 * joint.fasteners[0].diameter:
        raise InputError(
            f"bolts.shifts: bolt {misfit.argmax() + 1} misses its hole by {misfit.max():.2f} mm. "
            "Make the shifts smaller or the holes larger."
        )
    return Seating(centres, taken_up)
