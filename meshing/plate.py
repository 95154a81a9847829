"""A plate with holes: rings round each hole, and blocks or paving between, swept into layers.

Blocks line up with the net sections and the shear planes, so they need fewer elements for the same
accuracy. They serve wherever the holes of a rectangle stand in rows and lines.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from ..kernels.jit import Ints
from . import blocks, paving
from .axis import MeshError, graded
from .density import Density
from .plan import Plan, Point
from .shape import PlateShape
from .solid import Solid, sweep
from .tail import with_tail

# Of its radius: the legs of the triangle that has a fillet's area and its centroid along the web.
_FILLET_HEIGHT = (10 - 3 * math.pi) / (4 - math.pi)
_FILLET_WIDTH = 2 * (1 - math.pi / 4) / _FILLET_HEIGHT


@dataclass(frozen=True)
class PlateMesh:
    solid: Solid
    top: Ints
    bottom: Ints
    walls: tuple[Ints, ...]  # of each hole; empty for one beyond the mirror plane


def _layers(shape: PlateShape, density: Density) -> int:
    thickness, fewest = shape.z[1] - shape.z[0], density.layers
    if shape.half_thickness:
        thickness *= 2
    hole = shape.holes[0].diameter if shape.holes else math.inf
    wanted = 2 * round(thickness / (2 * density.layer_height * hole))
    layers = max(fewest, min(2 * fewest, wanted))
    return (layers + 1) // 2 if shape.half_thickness else layers


def estimate_elements(shape: PlateShape, density: Density) -> int:
    """The size of the mesh, without making it."""
    width = np.ptp(shape.extent(1))
    quads = sum(
        (blocks if blocks.fits(each) else paving).count_quads(each, density)
        for each in _plans(shape, density)
    )
    return int(quads * (1 + abs(shape.leg) / width)) * _layers(shape, density)


def _rectangle(along: Point, across: Point) -> tuple[Point, ...]:
    a, d, b, c = product(along, across)
    return a, b, c, d


def _tail_start(shape: PlateShape, density: Density) -> float | None:
    """The x from which a plain rectangle's rows and layers merge, if there is room for that."""
    plain = not (shape.leg or shape.split or shape.stub or any(shape.fillets))
    if math.isinf(density.merge_from) or not (plain and shape.holes and blocks.fits(shape)):
        return None
    last = min(shape.holes, key=lambda hole: abs(hole.x - shape.far_end))
    reach, length = density.merge_from * last.diameter, shape.far_end - last.x
    return last.x + math.copysign(reach, length) if abs(length) > reach + last.diameter else None


def _plans(shape: PlateShape, density: Density) -> list[PlateShape]:
    """What is swept: without a tail, a stub and the roots, and as two strips if it is split."""
    if (start := _tail_start(shape, density)) is not None:
        low, high = shape.extent(0)
        along = (low, start) if shape.far_end == high else (start, high)
        return [replace(shape, outline=_rectangle(along, shape.extent(1)), far_end=start)]
    if not (shape.split or shape.stub or any(shape.fillets)):
        return [shape]
    root, (low, high) = _FILLET_HEIGHT * max(shape.fillets), shape.extent(1)
    along = shape.extent(0)[0], shape.extent(0)[1] - shape.stub
    if not shape.split:
        outline = _rectangle(along, (low + root, high - root))
        return [replace(shape, outline=outline, far_end=along[1])]
    strips = [(shape.split / 2, high), (low, -shape.split / 2)][: 1 if shape.half_width else 2]
    holes = [tuple(hole for hole in shape.holes if a < hole.y < b) for a, b in strips]
    return [
        replace(shape, outline=_rectangle(along, strip), holes=own, half_width=False)
        for strip, own in zip(strips, holes, strict=True)
        if own
    ]


def _with_roots(solid: Solid, shape: PlateShape) -> Solid:
    """A row of elements along each side widens towards the flange, as its fillets do."""
    height = _FILLET_HEIGHT * max(shape.fillets)
    under, over = (_FILLET_WIDTH * radius for radius in shape.fillets)
    faces = shape.z[0] - under * (not shape.half_thickness), shape.z[1] + over
    for edge in shape.extent(1)[shape.half_width :]:
        way, first = math.copysign(height, edge), len(solid.points)
        solid = solid.extruded(solid.faces_on(solid.at(1, edge - way)), np.array([[0, way, 0]]))
        solid.points[first:, 2] = np.interp(solid.points[first:, 2], shape.z, faces)
    return solid


def _with_stub(solid: Solid, shape: PlateShape) -> Solid:
    count = math.ceil(shape.stub / (1.5 * shape.longest))
    offsets = np.outer(np.linspace(0, shape.stub, count + 1)[1:], (1, 0, 0))
    return solid.extruded(solid.faces_on(solid.at(0, shape.far_end - shape.stub)), offsets)


def _grid(shape: PlateShape) -> Plan:
    """Of a rectangle without holes. A line of nodes runs along its middle."""
    (left, right), (low, high) = shape.extent(0), shape.extent(1)
    x = np.linspace(left, right, math.ceil((right - left) / shape.longest) + 1)
    y = np.linspace(low, high, 2 * max(math.ceil((high - low) / shape.longest / 2), 2) + 1)
    y = y[len(y) // 2 :] if shape.half_width else y
    first = (np.arange(len(x) - 1)[:, None] * len(y) + np.arange(len(y) - 1)).reshape(-1, 1)
    return Plan(np.array(list(product(x, y))), first + np.array([0, len(y), len(y) + 1, 1]))


def _with_leg(solid: Solid, shape: PlateShape, density: Density) -> Solid:
    """A square heel grows out of the plate's edge, and the other leg out of the heel."""
    edge, thickness, layers = shape.extent(1)[1], np.ptp(shape.z), _layers(shape, density)
    heel = np.linspace(0, thickness, layers + 1)[1:]
    solid = solid.extruded(solid.faces_on(solid.at(1, edge)), heel[:, None] * np.eye(3)[1])
    hole = shape.holes[0].diameter
    size = (0.5 + density.margin) * hole / density.divisions
    grading = density.sides or density.ligament
    stretches = graded(0.0, abs(shape.leg), size, replace(grading, plateau=grading.plateau * hole))
    sizes = [(s.end - s.start, s.ratio ** np.arange(s.count)) for s in stretches]
    levels = np.cumsum(np.concatenate([length * each / each.sum() for length, each in sizes]))
    root = solid.at(2, shape.z[shape.leg > 0]) & (solid.points[:, 1] > edge - 1e-6 * thickness)
    return solid.extruded(solid.faces_on(root), np.outer(levels, (0, 0, np.sign(shape.leg))))


def _plan(shape: PlateShape, density: Density) -> Plan:
    if not shape.holes:
        plan = _grid(shape)
    elif blocks.fits(shape):
        plan = blocks.draw(shape, density)
    else:  # paving has no rows, so every hole gets what a neck needs
        divisions = max(density.divisions, density.neck[1] - 2 if density.neck else 0)
        plan = paving.draw(shape, replace(density, divisions=divisions))
    if shape.half_width:
        plan.points[np.abs(plan.points[:, 1]) < 1e-7 * shape.extent(1)[1], 1] = 0.0
    return plan


def _swept(shape: PlateShape, density: Density) -> Solid:
    plan, *others = (_plan(each, density) for each in _plans(shape, density))
    for other in others:
        plan = Plan(
            np.r_[plan.points, other.points], np.r_[plan.quads, other.quads + len(plan.points)]
        )
    return sweep(plan, np.linspace(*shape.z, _layers(shape, density) + 1))


@lru_cache(8)
def mesh_plate(shape: PlateShape, density: Density) -> PlateMesh:
    """Like plies share one mesh, so nothing may change it."""
    try:
        solid = _swept(shape, density)
    except MeshError:  # large cells may fold in a narrow ligament
        density = replace(density, divisions=density.divisions + 1)
        solid = _swept(shape, density)
    if (start := _tail_start(shape, density)) is not None:
        sizes, halved = (
            (shape.holes[0].diameter, shape.longest),
            (shape.half_width, shape.half_thickness),
        )
        solid = with_tail(solid, (start, shape.far_end), *sizes, halved)
    if shape.leg:
        solid = _with_leg(solid, shape, density)
    if any(shape.fillets):
        solid = _with_roots(solid, shape)
    if shape.stub:
        solid = _with_stub(solid, shape)
    return PlateMesh(
        solid,
        solid.faces_on(solid.at(2, shape.z[1])),
        solid.faces_on(solid.at(2, shape.z[0])),
        tuple(
            solid.faces_on(hole.distance(solid.points) < hole.node_radius(density) * (1 + 1e-6))
            for hole in shape.holes
        ),
    )
