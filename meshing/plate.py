"""A plate with holes: rings round each hole, and blocks or paving between, swept into layers.

Blocks line up with the net sections and the shear planes, so they need fewer elements for the same
accuracy. They serve wherever the holes of a rectangle stand in rows and lines.
"""

from dataclasses import dataclass

import numpy as np

from ..kernels.jit import Ints
from . import blocks, paving
from .density import Density
from .shape import PlateShape
from .solid import Solid, sweep


@dataclass(frozen=True)
class PlateMesh:
    solid: Solid
    top: Ints
    bottom: Ints
    walls: tuple[Ints, ...]  # of each hole; empty for one beyond the mirror plane


def _layers(shape: PlateShape, density: Density) -> int:
    thickness, fewest = (shape.z[1] - shape.z[0]) * (1 + shape.half_thickness), density.layers
    wanted = 2 * round(thickness / (2 * density.layer_height * shape.holes[0].diameter))
    layers = max(fewest, min(2 * fewest, wanted))
    return (layers + 1) // 2 if shape.half_thickness else layers


def estimate_elements(shape: PlateShape, density: Density) -> int:
    """The size of the mesh, without making it."""
    method = blocks if blocks.fits(shape) else paving
    return int(method.count_quads(shape, density)) * _layers(shape, density)


def mesh_plate(shape: PlateShape, density: Density) -> PlateMesh:
    plan = (blocks if blocks.fits(shape) else paving).draw(shape, density)
    if shape.half_width:
        plan.points[np.abs(plan.points[:, 1]) < 1e-7 * shape.extent(1)[1], 1] = 0.0
    solid = sweep(plan, np.linspace(*shape.z, _layers(shape, density) + 1))
    return PlateMesh(
        solid,
        solid.faces_on(solid.at(2, shape.z[1])),
        solid.faces_on(solid.at(2, shape.z[0])),
        tuple(
            solid.faces_on(hole.distance(solid.points) < hole.node_radius(density) * (1 + 1e-6))
            for hole in shape.holes
        ),
    )
