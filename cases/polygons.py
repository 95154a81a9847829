"""Plane geometry of outlines and holes. Lengths are in mm."""

import math
from collections.abc import Sequence
from itertools import combinations

Point = tuple[float, float]
Edge = tuple[Point, Point]


def edges(outline: Sequence[Point]) -> list[Edge]:
    return list(zip(outline, [*outline[1:], outline[0]], strict=True))


def area(outline: Sequence[Point]) -> float:
    """Positive when the corners run anticlockwise."""
    return math.fsum(a[0] * b[1] - b[0] * a[1] for a, b in edges(outline)) / 2


def centroid(points: Sequence[Point]) -> Point:
    x, y = (math.fsum(values) / len(points) for values in zip(*points, strict=True))
    return x, y


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _distance(point: Point, edge: Edge) -> float:
    (x, y), (dx, dy) = edge[0], (edge[1][0] - edge[0][0], edge[1][1] - edge[0][1])
    along = ((point[0] - x) * dx + (point[1] - y) * dy) / (dx * dx + dy * dy or 1.0)
    along = min(max(along, 0.0), 1.0)
    return math.dist(point, (x + along * dx, y + along * dy))


def gap(one: Edge, other: Edge) -> float:
    """The least distance between two edges, either of which may be a point."""
    pairs = (one, other), (other, one)
    if all(_turn(*edge, ends[0]) * _turn(*edge, ends[1]) < 0 for edge, ends in pairs):
        return 0.0
    return min(_distance(end, edge) for edge, ends in pairs for end in ends)


def contains(outline: Sequence[Point], point: Point) -> bool:
    crossed = [(a, b) for a, b in edges(outline) if (a[0] > point[0]) != (b[0] > point[0])]
    return sum((_turn(a, b, point) > 0) == (b[0] > a[0]) for a, b in crossed) % 2 == 1


def crossing(outline: Sequence[Point]) -> tuple[Edge, Edge] | None:
    """Two edges that cross, touch or fold back on each other, if there are any."""
    for one, other in combinations(edges(outline), 2):
        ends = [(p, e) for e, rest in ((one, other), (other, one)) for p in rest if p not in e]
        neighbours = one[1] == other[0] or other[1] == one[0]
        apart = min((_distance(*end) for end in ends), default=0.0)
        if (apart if neighbours else gap(one, other)) < 1e-6:
            return one, other
    return None


def simplified(outline: Sequence[Point]) -> tuple[Point, ...]:
    """The true corners of a simple polygon, anticlockwise from the lowest of the leftmost."""
    points = list(outline if area(outline) > 0 else outline[::-1])
    neighbours = zip([points[-1], *points[:-1]], edges(points), strict=True)
    corners = [here for last, (here, then) in neighbours if _distance(here, (last, then)) > 1e-7]
    start = corners.index(min(corners))
    return (*corners[start:], *corners[:start])


def span(outline: Sequence[Point], low: float, high: float) -> Point:
    """The least and greatest y of an outline between two values of x."""
    ys = [y for x, y in outline if low <= x <= high]
    for a, b in edges(outline):
        cuts = [x for x in (low, high) if min(a[0], b[0]) < x < max(a[0], b[0])]
        ys += [a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]) for x in cuts]
    return min(ys), max(ys)
