"""Places the parts that a case describes in space. No other code works out a dimension."""

import math
from dataclasses import replace

from .description import Bolts, Covers, Description, Shift
from .fasteners import standard_head
from .joint import FaceMotion, Fastener, Hole, Joint, Ply, Point, Segment, Support, Tightening
from .model_types import MODEL_TYPES
from .steels import Steel

GRIP = "grip"
_BRIDGE = 0.25  # bolt diameters by which a head is wider than its hole, however oversized


def resolve_joint(case: Description) -> Joint:
    """The joint of a case, as its model type idealises it."""
    if case.bolts is None or case.covers is None:
        return _strip(case)
    return MODEL_TYPES[case.analysis.model].idealise(_splice(case, case.bolts, case.covers))


def _rectangle(
    name: str, ends: Point, width: float, thickness: float, steel: Steel, support: str
) -> Ply:
    """``ends`` are the x of its free end and of its support."""
    (low, high), half = sorted(ends), width / 2
    outline = (low, -half), (high, -half), (high, half), (low, half)
    held = Support(support, ((ends[1], -half), (ends[1], half)))
    return Ply(name, outline, thickness, steel, (), (held,))


def _strip(case: Description) -> Joint:
    assert case.strip
    strip, plate = case.strip, case.plate
    ply = _rectangle("plate", (0, strip.length), plate.width, plate.thickness, plate.material, GRIP)
    grip = ply.supports[0]._replace(hinged=strip.grips == "hinged")
    other = grip._replace(name="held end", edge=(ply.outline[0], ply.outline[3]))
    hole = Hole(strip.length / 2, round(strip.e2 - plate.width / 2, 8) + 0.0, strip.hole)
    ply = replace(ply, holes=(hole,) * (strip.hole > 0), supports=(other, grip))
    return Joint((ply,), (), (FaceMotion(GRIP),))


def _splice(case: Description, bolts: Bolts, covers: Covers) -> Joint:
    given, grid = case.plate, case.bolt_positions
    shifts = {shift.bolt - 1: shift for shift in bolts.shifts}

    def holes(part: str) -> tuple[Hole, ...]:
        return tuple(
            Hole(x + getattr(shifts.get(n, Shift(n, 0.0, 0.0)), part), y, bolts.hole, n)
            for n, (x, y) in enumerate(grid)
        )

    ends = 0.0, grid[-1][0] + given.length
    plate = _rectangle("plate", ends, given.width, given.thickness, given.material, GRIP)
    # The covers point the other way, and are held as far from the bolts as the plate is.
    ends = grid[-1][0] + covers.e1, bolts.e1 - max(given.length, bolts.e1 + bolts.hole)
    cover = _rectangle("cover", ends, given.width, covers.thickness, covers.material, "held end")
    cover, level = replace(cover, holes=holes("cover")), (given.thickness + covers.thickness) / 2
    plies = (
        replace(plate, holes=holes("plate")),
        replace(cover, origin=(0.0, 0.0, level)),
        replace(cover, name="cover 2", origin=(0.0, 0.0, -level)),
    )[: 1 + covers.count]

    stack = tuple(sorted(range(len(plies)), key=lambda i: plies[i].origin[2]))
    segments = _segments(bolts, plies[stack[0]].extent(2)[0], plies[stack[-1]].extent(2)[1])
    bolt = Fastener(
        (0, 0, 0), bolts.diameter, segments, case.bolt_steel, stack, bolts.preload, bolts.plastic
    )
    fasteners = tuple(replace(bolt, origin=(x, y, 0.0)) for x, y in grid)
    motion = _turning(grid) if case.analysis.loading == "bending" else FaceMotion(GRIP)
    return Joint(plies, fasteners, (Tightening(), motion) if bolts.preload else (motion,))


def _segments(bolts: Bolts, low: float, high: float) -> tuple[Segment, ...]:
    """Head and nut are alike: round, and as wide as the hexagon's flats."""
    size = standard_head(bolts.diameter)
    flats = max(size.across_flats, bolts.hole + _BRIDGE * bolts.diameter)
    washer = size.washer_thickness * bolts.washers
    segments = (
        Segment("nut", flats, low - washer - size.height, low - washer),
        Segment("washer", size.washer_diameter, low - washer, low),
        Segment("shank", bolts.diameter, low, high),
        Segment("washer", size.washer_diameter, high, high + washer),
        Segment("head", flats, high + washer, high + washer + size.height),
    )
    return tuple(segment for segment in segments if segment.end > segment.start)


def _turning(grid: tuple[Point, ...]) -> FaceMotion:
    """About the group's centre, so that the travel is that of the farthest bolt."""
    x, y = (math.fsum(values) / len(grid) for values in zip(*grid, strict=True))
    arm = max(math.dist(point, (x, y)) for point in grid)
    return FaceMotion(GRIP, (0.0, 0.0), 1 / arm if arm else math.inf, (x, y))
