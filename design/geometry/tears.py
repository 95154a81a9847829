"""The chains of holes along which a part can tear: right across it, or round a block.

A chain runs from hole to hole by rising y. A slanted link counts s^2 / 4p longer than its gauge.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ...cases.polygons import Edge, Point, edges
from .pattern import HolePattern

_CLOSE = 1e-6  # mm


@dataclass(frozen=True)
class Tear:
    """Gross lengths in tension and in shear, and how many holes each of them loses."""

    tension: float = 0.0
    tension_holes: float = 0.0
    stagger: float = 0.0
    shear: float = 0.0
    shear_holes: float = 0.0
    planes: int = 0  # of shear, that reach the free end
    lines: tuple[Edge, ...] = ()

    def __add__(self, other: "Tear") -> "Tear":
        return Tear(
            *(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True))
        )

    def net_tension(self, pattern: HolePattern) -> float:
        return self.tension - self.tension_holes * pattern.size(1) + self.stagger

    def net_shear(self, pattern: HolePattern) -> float:
        return self.shear - self.shear_holes * pattern.size(0)

    def behind(self, pattern: HolePattern) -> list[int]:
        """Of a tear right across the part: the bolts whose force has to pass through it."""
        points = sorted({point[::-1] for line in self.lines for point in line})
        x, y = np.transpose(pattern.centres)
        return np.flatnonzero(x <= np.interp(y, *np.transpose(points)) + _CLOSE).tolist()


def _link(a: Point, b: Point, holes: float = 1.0) -> Tear:
    gauge = abs(b[1] - a[1])
    return Tear(gauge, holes, (b[0] - a[0]) ** 2 / (4 * gauge), lines=((a, b),))


def _ahead(pattern: HolePattern, start: Point, ends: Iterable[Point]) -> NDArray[np.int64]:
    """For the link to each end: how many bolts between its lines lie on its loaded side."""
    x, y = np.subtract(pattern.centres, start).T
    dx, dy = np.subtract(list(ends), start).T[:, :, None]
    between = y * (dy - y) > 0
    return np.asarray(np.sum(between & (x > dx * y / np.where(dy, dy, 1) + _CLOSE), axis=1))


def _to_edge(pattern: HolePattern, hole: Point, sense: int) -> Iterator[tuple[Tear, int]]:
    """From a hole to one side, straight or to a corner, each with the count of bolts ahead."""
    straight = hole[0], hole[1] + sense * pattern.crossings(hole, 1, sense)[0][0]
    # Anticlockwise, the edges that face low y run towards high x.
    facing = (edge for edge in edges(pattern.outline) if sense * (edge[0][0] - edge[1][0]) > 0)
    corners = [
        corner
        for corner in dict.fromkeys(point for edge in facing for point in edge)
        if corner[0] >= min(pattern.centres)[0]
        and 0 < sense * (corner[1] - hole[1]) < abs(straight[1] - hole[1])
    ]
    ends = [straight, *corners]
    for end, ahead in zip(ends, _ahead(pattern, hole, ends), strict=True):
        beyond = sum(sense * (y - end[1]) >= 0 and x > end[0] for x, y in pattern.centres)
        yield _link(hole, end, 0.5), int(ahead) + beyond


@lru_cache(maxsize=16)
def net_chains(pattern: HolePattern) -> list[Tear]:
    """The shortest chain that the whole load passes, and the shortest for the load that passes it.

    The second is a least ratio, which repeated searches for a least sum find (Dinkelbach's method).
    """
    holes = sorted(pattern.centres, key=lambda point: point[::-1])
    x, y = np.transpose(holes)
    gauge = y - y[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        widths = gauge - pattern.size(1) + (x - x[:, None]) ** 2 / (4 * gauge)
    widths[gauge <= 0] = math.inf
    ahead = np.array([_ahead(pattern, hole, holes) for hole in holes])
    in_line = np.sum((gauge == 0) & (x > x[:, None]), axis=1)
    sides = [[list(_to_edge(pattern, hole, sense)) for hole in holes] for sense in (-1, 1)]

    def shortest(price: float) -> Tear:
        """Each bolt that a chain leaves ahead of it costs ``price`` millimetres."""

        def cost(way: tuple[Tear, int]) -> float:
            return way[0].net_tension(pattern) + price * way[1]

        starts, ends = ([min(ways, key=cost) for ways in side] for side in sides)
        costs, chains = np.full(len(holes), math.inf), list[Tear]()
        for j, hole in enumerate(holes):
            arrivals = costs + widths[:, j] + price * ahead[:, j]
            i = int(np.argmin(arrivals))
            linked = arrivals[i] < cost(starts[j])
            chains.append(chains[i] + _link(holes[i], hole) if linked else starts[j][0])
            costs[j] = min(arrivals[i], cost(starts[j])) + price * in_line[j]
        last = int(np.argmin(costs + list(map(cost, ends))))
        return chains[last] + ends[last][0]

    def ratio(chain: Tear) -> float:
        return max(chain.net_tension(pattern), 0.0) / len(chain.behind(pattern))

    whole = best = shortest(1e7)
    while ratio(better := shortest(ratio(best))) < ratio(best) - _CLOSE:
        best = better
    return list(dict.fromkeys([whole, best]))


def row_chains(pattern: HolePattern) -> Iterator[Tear]:
    """Straight across each row."""
    for _, row in groupby(sorted(pattern.centres), lambda point: point[0]):
        holes = list(row)
        start, end = (next(_to_edge(pattern, holes[i], s))[0] for i, s in ((0, -1), (-1, 1)))
        yield sum(map(_link, holes, holes[1:]), start) + end


def _shear(pattern: HolePattern, y: float, start: float, end: float) -> Tear:
    length, width = pattern.size(0), pattern.size(1)
    cut = sum(
        max(min(u + length / 2, end) - max(u - length / 2, start), 0.0)
        for u, v in pattern.centres
        if abs(v - y) < width / 2
    )
    holes = round(cut / length, 9)
    return Tear(shear=end - start, shear_holes=holes, lines=(((start, y), (end, y)),))


def _step(pattern: HolePattern, a: Point, b: Point) -> Tear:
    """In place of a slanted link: shear along the rear hole's line, then straight across."""
    rear, front = sorted([a, b])
    gauge = abs(b[1] - a[1])
    reach = gauge / pattern.size(1)
    across = Tear(gauge, min(reach, 0.5), lines=(((front[0], rear[1]), front),))
    return _shear(pattern, rear[1], rear[0], front[0]) + across


def _weakest(pattern: HolePattern, tears: list[Tear]) -> list[Tear]:
    """Those that some rule could find weakest.

    A rule is the least of sums of the tension area and a shear area, gross or net. So only the
    corners of the lower convex hull over those areas count.
    """
    kept: list[Tear] = []
    for gross in (True, False):
        areas: dict[Point, Tear] = {}
        for tear in tears:
            shear = tear.shear if gross else tear.net_shear(pattern)
            areas.setdefault((round(shear, 6), round(tear.net_tension(pattern), 6)), tear)
        hull: list[Point] = []
        for point in sorted(areas):
            if hull and point[1] >= hull[-1][1]:
                continue
            while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], point) - _CLOSE:
                hull.pop()
            hull.append(point)
        kept += [areas[point] for point in hull]
    return list(dict.fromkeys(kept))


def _slope(a: Point, b: Point) -> float:
    return (b[1] - a[1]) / (b[0] - a[0])


@lru_cache(maxsize=16)
def block_tears(pattern: HolePattern) -> dict[tuple[bool, bool], list[Tear]]:
    """The tears that free every bolt, by whether they reach the edge of low y, and that of high y.

    Blocks lie side by side. Each is torn across its leading holes, and along each side that is no
    edge it shears to the free end. A line that no block holds would plough through the steel,
    which is bearing.
    """
    leading = {y: (x, y) for x, y in sorted(pattern.centres)}
    holes = [leading[y] for y in sorted(leading)]
    # By whether a tear began at the edge, and whether it has a shear plane yet.
    torn: list[dict[tuple[bool, bool], list[Tear]]] = []
    found: dict[tuple[bool, bool], list[Tear]] = defaultdict(list)
    closed = {False: [Tear()]}

    def edge_strips(hole: Point, sense: int) -> list[Tear]:
        free = pattern.to_free_edge(hole, 1, sense) < math.inf
        return [tear for tear, ahead in _to_edge(pattern, hole, sense) if free and not ahead]

    for j, (x, y) in enumerate(holes):
        arrived = defaultdict(list, {(True, False): edge_strips((x, y), -1)})
        blocked, front = _ahead(pattern, (x, y), holes), -math.inf
        for i in reversed(range(j)):
            links = [_link(holes[i], (x, y))] * (not blocked[i])
            if holes[i][0] != x and front <= max(holes[i][0], x):
                links.append(_step(pattern, holes[i], (x, y)))
            for kind, tears in torn[i].items():
                arrived[kind] += [tear + link for tear in tears for link in links]
            front = max(front, holes[i][0])
        to_end = pattern.to_free_edge((x, y), 0, -1)
        planes = [_shear(pattern, y, x - to_end, x) + Tear(planes=1)] if to_end < math.inf else []
        begun, closed = closed, defaultdict(list)
        for (low, _), tears in arrived.items():
            closed[low] += [tear + plane for tear in _weakest(pattern, tears) for plane in planes]
        for low, tears in begun.items():
            arrived[low, True] += [tear + plane for tear in tears for plane in planes]
        torn.append({kind: _weakest(pattern, tears) for kind, tears in arrived.items()})
        for (low, sheared), tears in torn[j].items():
            if sheared:  # without a shear plane, it is the net section
                found[low, True] += [a + b for b in edge_strips((x, y), 1) for a in tears]
    found.update({(low, False): tears for low, tears in closed.items()})
    order = (False, False), (True, True), (True, False), (False, True)
    return {kind: _weakest(pattern, found[kind]) for kind in order}
