"""Loads a plate by a force on a given line, and leaves it free to shift and turn in its plane.

A tie joins displacements along one axis only, so an inclined line needs three stiff cubes, which
lie under the joint. The arm is centred on the line, and the grip follows it as one rigid body. The
slider moves as the arm's centre does, less the travel. It bears without friction on a fixed wall
across the line, so the only force on the arm runs along that line, however far the plate turns.
"""

import numpy as np

from ..cases.joint import FaceMotion
from ..kernels.jit import Floats, Ints
from ..materials import Material
from ..meshing.solid import Solid
from ..solver.model import ContactPair, Tie
from .assembly import Assembly
from .seating import rigid_motion

_CUBE = np.array([(x, y, z) for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]) / 2
# The arm's volume over the plate's. A larger arm gives less, but the solver's damping, which grows
# with the volume, then keeps it from turning.
_ARM = 10.0
_BACK, _FRONT = [0, 4, 7, 3], [1, 2, 6, 5]


def add_rig(
    assembly: Assembly, grip: Ints, load: FaceMotion, guess: FaceMotion, detail: float
) -> None:
    """``guess`` is about how the plate will move, and ``detail`` a bolt's diameter in mm."""
    offsets = assembly.points[grip, :2] - load.centre
    size = float(
        np.cbrt(_ARM * np.ptp(assembly.points[grip, 1:], axis=0).prod() * np.abs(offsets).max())
    )
    (cos, sin), level = load.shift, assembly.points[:, 2].min() - size
    axes = np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)])
    arm, slider = size * _CUBE, 2 * detail * _CUBE @ axes
    wall = (detail * _CUBE * (2, 40, 4) - (2 * detail, 0, 0)) @ axes
    points = np.r_[arm, slider, wall] + (*load.centre, level)
    cubes = np.arange(24).reshape(3, 8)
    nodes = cubes + assembly.add("rig", Solid(points, cubes), [Material()])

    assembly.fixed[np.r_[grip, nodes.ravel()], 2] = True
    assembly.fixed[nodes[2]] = True
    assembly.motion[nodes[0], :2] = rigid_motion(guess, points[:8])
    assembly.motion[nodes[1], :2] = assembly.motion[nodes[0], :2].mean(axis=0) - load.shift
    assembly.touch(ContactPair(nodes[1:2, _BACK], nodes[2:3, _FRONT]))

    def follow(followers: Ints, places: Floats, lag: tuple[float, float]) -> None:
        weights = 1 / 8 + places @ _CUBE[:, :2].T / (2 * size)
        assembly.ties += [
            Tie((int(node), *nodes[0].tolist()), (-1.0, *shares.tolist()), axis, lag[axis])
            for node, shares in zip(followers, weights, strict=True)
            for axis in (0, 1)
        ]

    follow(grip, offsets, (0.0, 0.0))
    follow(nodes[1], np.zeros((8, 2)), load.shift)
