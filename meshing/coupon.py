"""Meshes of test coupons: cubes of one size where they break, graded elsewhere.

The load is along x. A tensile coupon is the eighth with x, y, z >= 0, and a shear coupon the half
with z >= 0.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..kernels.jit import Floats
from .plan import Plan, Point, Sketch, sketching
from .solid import Solid, sweep

_GROWTH = 1.3
_NECK = 0.3  # the half length of the even elements, in widths
_LONGEST = 0.3  # element, in widths
_SHOULDER_RADIUS = 1.0  # in widths
_SHOULDER_LENGTH = 0.7  # in widths; the head is then 1.57 times as wide as the parallel part
_SHOULDER_SLICES = 4


@dataclass(frozen=True)
class TensileShape:
    """A flat coupon, or with no thickness a round one of diameter ``width``."""

    width: float
    thickness: float | None
    parallel_length: float


@dataclass(frozen=True)
class ShearShape:
    """Two slots with round ends lie on the x axis, and leave a ligament between them."""

    ligament: float
    slot: float
    thickness: float


def _count(length: float, size: float) -> int:
    return max(2, round(length / size))


def _section(shape: TensileShape, size: float) -> Plan:
    """A quarter of the cross-section."""
    half = shape.width / 2
    with sketching(shape.width) as sketch:
        if shape.thickness is not None:
            depth = shape.thickness / 2
            corners = (0.0, 0.0), (half, 0.0), (half, depth), (0.0, depth)
            _block(sketch, corners, _count(half, size), _count(depth, size))
            return sketch.mesh()
        core = _count(0.6 * half, size)
        rim = max(1, round(half / size) - core)
        side = half * core / (core + rim)
        centre, corner, diagonal = (0.0, 0.0), (0.85 * side, 0.85 * side), half / math.sqrt(2)
        _block(sketch, (centre, (side, 0.0), corner, (0.0, side)), core, core)
        for inner, outer in (((side, 0.0), (half, 0.0)), ((0.0, side), (0.0, half))):
            sketch.edge(outer, (diagonal, diagonal), core, centre=centre)
            _block(sketch, (inner, outer, (diagonal, diagonal), corner), rim, core)
        return sketch.mesh()


def _block(
    sketch: Sketch,
    corners: tuple[Point, Point, Point, Point],
    along: int,
    up: int,
    growth: tuple[float, float] = (1.0, 1.0),
) -> None:
    """A patch whose sides are straight, unless they were drawn before."""
    a, b, c, d = corners
    sketch.patch(
        sketch.edge(a, b, along, growth[0]),
        sketch.edge(b, c, up, growth[1]),
        sketch.edge(d, c, along, growth[0]),
        sketch.edge(a, d, up, growth[1]),
    )


def _stations(shape: TensileShape, size: float) -> Floats:
    """The x of each slice of nodes, from the middle to the end of the shoulder."""
    half, width = shape.parallel_length / 2, shape.width
    even = size * np.arange(_count(min(_NECK * width, half / 2), size) + 1)
    rest, steps = half - even[-1], [size]
    while sum(steps[1:]) < rest:
        steps.append(min(steps[-1] * _GROWTH, max(_LONGEST * width, size)))
    graded = even[-1] + rest * np.cumsum(steps[1:]) / sum(steps[1:])
    shoulder = half + np.linspace(0, _SHOULDER_LENGTH * width, _SHOULDER_SLICES + 1)[1:]
    return np.concatenate([even, graded, shoulder])


def mesh_tensile(shape: TensileShape, size: float) -> Solid:
    """The parallel part is perfect: the shoulders alone make it neck in the middle."""
    swept = sweep(_section(shape, size), _stations(shape, size))
    points = swept.points[:, [2, 0, 1]]
    radius = _SHOULDER_RADIUS * shape.width
    beyond = np.maximum(points[:, 0] - shape.parallel_length / 2, 0.0)
    widening = 1 + (radius - np.sqrt(radius**2 - beyond**2)) / (shape.width / 2)
    points[:, 1] *= widening
    if shape.thickness is None:
        points[:, 2] *= widening
    return Solid(points, swept.elements)


def _growing(length: float, size: float) -> int:
    """How many growing elements fill a length, when the first has about this size."""
    return max(2, round(math.log1p(length * (_GROWTH - 1) / size) / math.log(_GROWTH)))


def mesh_shear(shape: ShearShape, size: float) -> Solid:
    """The ligament, and on each side of it a block that reaches one ligament's length further."""
    radius = shape.slot / 2
    centre, rise = shape.ligament / 2 + radius, radius / math.sqrt(2)
    near, far, top = centre - rise, centre + shape.ligament, radius + shape.ligament
    along, up = _count(shape.ligament, size), _growing(top - rise, size)
    across, flank = _count(2 * rise, size), max(1, round(rise / size))
    outward = _growing(shape.ligament, size)
    with sketching(2 * far) as sketch:
        for x in (-1, 1):
            sketch.edge((x * near, -rise), (x * near, rise), across, centre=(x * centre, 0.0))
        _block(sketch, ((-near, -rise), (near, -rise), (near, rise), (-near, rise)), along, across)
        for y in (-1, 1):
            middle = (-near, y * rise), (near, y * rise), (near, y * top), (-near, y * top)
            _block(sketch, middle, along, up, (1.0, _GROWTH))
            for x in (-1, 1):
                root, tangent = (x * near, y * rise), (x * centre, y * radius)
                above = x * centre, y * top
                sketch.edge(root, tangent, flank, centre=(x * centre, 0.0))
                _block(sketch, (root, tangent, above, (x * near, y * top)), flank, up, (1, _GROWTH))
                outer = tangent, (x * far, y * radius), (x * far, y * top), above
                _block(sketch, outer, outward, up, (_GROWTH, _GROWTH))
        plan = sketch.mesh()
    depth = shape.thickness / 2
    return sweep(plan, np.linspace(0, depth, _count(depth, size) + 1))
