"""What the plate meshers are given, and the rings that both put round a hole."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..kernels.jit import Floats
from .density import Density
from .plan import Point


class Bore(NamedTuple):
    """A hole. A slot's round ends have their centres ``slot`` apart, along x or along y."""

    x: float
    y: float
    diameter: float
    slot: Point = (0.0, 0.0)

    def distance(self, points: Floats) -> Floats:
        """From the hole's centre, or from the line between a slot's centres."""
        beyond = np.abs(points[..., :2] - (self.x, self.y)) - np.abs(self.slot) / 2
        return np.asarray(np.linalg.norm(np.maximum(beyond, 0.0), axis=-1))

    def node_radius(self, density: Density) -> float:
        """The radius that puts the facets, on average, on the true circle."""
        angle = math.pi / 4 / density.divisions
        return self.diameter / 2 * math.sqrt(angle / math.sin(angle))


@dataclass(frozen=True)
class PlateShape:
    """An outline with holes, between two planes."""

    outline: tuple[Point, ...]  # anticlockwise
    holes: tuple[Bore, ...]
    z: tuple[float, float]
    far_end: float  # x of the loaded or held end, towards which the mesh coarsens fastest
    half_width: bool = False  # mesh y >= 0 only
    half_thickness: bool = False  # z is the upper half of the plate
    drilled: bool = True  # otherwise the holes, of a grid, only grade the mesh
    longest: float = math.inf  # element along x, for a plate that must bend out of its plane
    leg: float = 0.0  # how far an angle's other leg stands out in z, beyond the edge of greatest y
    split: float = 0.0  # the width of a band along y = 0 that is left out of a rectangle
    fillets: Point = (0.0, 0.0)  # radii under and over a rectangle, along both its sides
    stub: float = 0.0  # the length before the far end that has only a few long elements

    def extent(self, axis: int) -> tuple[float, float]:
        return min(p[axis] for p in self.outline), max(p[axis] for p in self.outline)


def rings(density: Density, reach: float) -> tuple[int, float]:
    """The number of rings out to ``reach`` hole radii from the centre, and their growth."""
    if density.rings:
        return density.rings
    angle = math.pi / 4 / density.divisions * density.ring_aspect
    if density.even_rings:
        return max(2, round((reach - 1) / angle)), 1.0
    return max(2, round(math.log(reach) / math.log(1 + angle))), 1 + angle
