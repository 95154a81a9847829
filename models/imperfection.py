"""The shape in which a plate that can buckle or curl starts: a flat one never would."""

import numpy as np

from ..cases.joint import Joint
from ..kernels.jit import Floats

_ELEMENTS_A_SPAN = 24


def _held_ends(joint: Joint) -> tuple[float, float]:
    return (joint.covers[0].held_end if joint.covers else 0.0), joint.plate.held_end


def longest_element(joint: Joint) -> float:
    """For plies that bend out of their plane all the way between the held ends, in mm."""
    start, end = _held_ends(joint)
    return (end - start) / _ELEMENTS_A_SPAN


def out_of_plane(joint: Joint, x: Floats, lap: tuple[float, float] = (0.0, 0.0)) -> Floats:
    """How far from flat the steel at each x lies, in mm.

    Under compression it has the shape of a buckled column between the held ends, with the ``lap``
    left flat so that its faces still fit. Otherwise the free end is bent up before the first bolt.
    """
    if not joint.compressed:
        return np.asarray(joint.imperfection * np.maximum(1 - x / joint.rows[0], 0.0) ** 2)
    start, end = _held_ends(joint)
    before, after = lap[0] - start, end - lap[1]
    power = 1 if joint.plate.supports[0].hinged else 2

    def bow(at: Floats | float) -> Floats:
        along = np.interp(at, (start, *lap, end), (0.0, before, before, before + after))
        return np.asarray(np.sin(np.pi * along / (before + after)) ** power)

    # Away from a single cover, as the lap's own eccentricity bends it.
    side = -np.sign(joint.covers[0].origin[2]) if joint.covers else 1.0
    return np.asarray(side * joint.imperfection * (bow(x) - bow(lap[0])))
