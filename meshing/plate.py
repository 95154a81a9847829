"""A rectangular plate with a grid of holes: rings round each hole, graded blocks between."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..kernels.jit import Ints
from .axis import Grading, Stretch, divide
from .density import Density
from .plan import Point, Sketch, sketching
from .solid import Solid, sweep


@dataclass(frozen=True)
class PlateShape:
    """An outline with round holes, between two planes."""

    outline: tuple[Point, ...]
    holes: tuple[tuple[float, float, float], ...]  # x, y and diameter, row by row
    z: tuple[float, float]
    far_end: float  # x of the loaded or held end, towards which the mesh coarsens fastest
    half_width: bool = False  # mesh y >= 0 only
    half_thickness: bool = False  # z is the upper half of the plate
    drilled: bool = True  # otherwise the holes only grade the mesh

    def extent(self, axis: int) -> tuple[float, float]:
        return min(p[axis] for p in self.outline), max(p[axis] for p in self.outline)

    @property
    def hole(self) -> float:
        return self.holes[0][2]

    @property
    def lines(self) -> list[float]:
        return sorted({y for _, y, _ in self.holes})

    @property
    def rows(self) -> list[list[float]]:
        """rows[i][j] is the x of the hole in row i and line j."""
        xs, across = [x for x, _, _ in self.holes], len(self.lines)
        return [xs[i : i + across] for i in range(0, len(xs), across)]


@dataclass(frozen=True)
class PlateMesh:
    solid: Solid
    top: Ints
    bottom: Ints
    walls: dict[int, Ints]  # by index; only the holes that were meshed


def _hole_radius(shape: PlateShape, density: Density) -> float:
    """The nodes' radius that puts the facets, on average, on the true circle."""
    angle = math.pi / 4 / density.divisions
    return shape.hole / 2 * math.sqrt(angle / math.sin(angle))


def _stretches(shape: PlateShape, density: Density) -> tuple[list[Stretch], list[Stretch]]:
    def in_mm(grading: Grading) -> Grading:
        return replace(grading, plateau=grading.plateau * shape.hole)

    radius, margin = _hole_radius(shape, density), density.margin * shape.hole
    ligament, tail = in_mm(density.ligament), in_mm(density.tail)
    sides = in_mm(density.sides or density.ligament)
    forwards = shape.far_end == shape.extent(0)[1]
    along = divide(
        shape.extent(0),
        [(min(row) - radius, max(row) + radius) for row in shape.rows],
        margin,
        density.divisions,
        (ligament, ligament, tail) if forwards else (tail, ligament, ligament),
    )
    across = divide(
        shape.extent(1),
        [(y - radius, y + radius) for y in shape.lines],
        margin,
        density.divisions,
        (sides, sides, sides),
    )
    return along, [s for s in across if not shape.half_width or s.start + s.end > 0]


def _rings(shape: PlateShape, density: Density) -> tuple[int, float]:
    """The number of rings in a cell, and their growth."""
    angle = math.pi / 4 / density.divisions * density.ring_aspect
    mean_reach = 1.15 * (1 + 2 * density.margin)  # of a square's outline, in hole radii
    if density.even_rings:
        return max(2, round((mean_reach - 1) / angle)), 1.0
    return max(2, round(math.log(mean_reach) / math.log(1 + angle))), 1 + angle


def _layers(shape: PlateShape, density: Density) -> int:
    thickness, fewest = (shape.z[1] - shape.z[0]) * (1 + shape.half_thickness), density.layers
    wanted = 2 * round(0.55 * fewest * thickness / shape.hole)
    layers = max(fewest, min(density.thickening * fewest, wanted))
    return (layers + 1) // 2 if shape.half_thickness else layers


def estimate_elements(shape: PlateShape, density: Density) -> int:
    """The size of the mesh, without making it."""
    along, across = _stretches(shape, density)
    quads = sum(s.count for s in along) * sum(s.count for s in across)
    quadrants = sum(s.line is not None for s in along) * sum(s.line is not None for s in across)
    gain = density.divisions * (2 * _rings(shape, density)[0] - density.divisions)
    return (quads + shape.drilled * quadrants * gain) * _layers(shape, density)


def _draw_block(sketch: Sketch, x: Stretch, y: Stretch) -> None:
    bottom, top = (
        sketch.edge((x.start, v), (x.end, v), x.count, x.ratio) for v in (y.start, y.end)
    )
    left, right = (
        sketch.edge((u, y.start), (u, y.end), y.count, y.ratio) for u in (x.start, x.end)
    )
    sketch.patch(bottom, right, top, left)


def _draw_quadrant(
    sketch: Sketch, centre: Point, outline: list[Point], shape: PlateShape, density: Density
) -> None:
    """Two patches from a quarter of the hole to the cell's side, corner and top in ``outline``."""
    radius = _hole_radius(shape, density)
    dx, dy = (math.copysign(radius, outline[1][i] - centre[i]) for i in (0, 1))
    arc = [(centre[0] + a * dx, centre[1] + b * dy) for a, b in ((1, 0), (0.5**0.5,) * 2, (0, 1))]
    spokes = [sketch.edge(a, b, *_rings(shape, density)) for a, b in zip(arc, outline, strict=True)]
    for i in range(2):
        inner = sketch.edge(arc[i], arc[i + 1], density.divisions, centre=centre)
        outer = sketch.edge(outline[i], outline[i + 1], density.divisions)
        sketch.patch(spokes[i], outer, spokes[i + 1], inner)


def _inner_and_outer(stretch: Stretch, middle: float) -> tuple[float, float]:
    ends = stretch.start, stretch.end
    return ends if sum(ends) > 2 * middle else (stretch.end, stretch.start)


def mesh_plate(shape: PlateShape, density: Density) -> PlateMesh:
    along, across = _stretches(shape, density)
    centres, rows, lines, width = {}, shape.rows, shape.lines, float(np.ptp(shape.extent(1)))
    with sketching(width) as sketch:
        for x in along:
            for y in across:
                if x.line is None or y.line is None or not shape.drilled:
                    _draw_block(sketch, x, y)
                    continue
                row = rows[x.line]
                centre = centres[x.line * len(lines) + y.line] = row[y.line], lines[y.line]
                x_in, x_out = _inner_and_outer(x, (min(row) + max(row)) / 2)
                y_in, y_out = _inner_and_outer(y, centre[1])
                outline = [(x_out, y_in), (x_out, y_out), (x_in, y_out)]
                _draw_quadrant(sketch, centre, outline, shape, density)
        plan = sketch.mesh()
    if shape.half_width:
        plan.points[np.abs(plan.points[:, 1]) < 1e-7 * width, 1] = 0.0
    solid = sweep(plan, np.linspace(*shape.z, _layers(shape, density) + 1))
    radius = _hole_radius(shape, density) * (1 + 1e-6)
    return PlateMesh(
        solid,
        solid.faces_on(solid.at(2, shape.z[1])),
        solid.faces_on(solid.at(2, shape.z[0])),
        {key: solid.faces_on(solid.distance_from(*at) < radius) for key, at in centres.items()},
    )
