"""The far end of a finely meshed plate, in which three rows or layers of elements merge into one.

Graded blocks carry every line of the mesh to the end. Those needles would have most of the mass of
an explicit run, as a stable mass grows with one over the square of an element's shortest edge.
"""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..kernels.jit import Floats, Ints
from .axis import Grading, graded
from .solid import Solid

_GROWTH = 1.6
_WIDEST = 2.0  # times the length of a transition: a wider one would be distorted


def _kept_lines(places: Floats, middle: int, widest: float) -> list[int]:
    """The lines that go on. Triples are merged outwards from ``middle``, which keeps symmetry."""
    kept = [middle]
    for way in (1, -1):
        at = middle
        while 0 <= at + way < len(places):
            far = at + 3 * way
            merges = 0 <= far < len(places) and abs(places[far] - places[at]) <= widest
            at = far if merges else at + way
            kept.append(at)
    return sorted(kept)


class _Tail:
    """Grows a solid along x. ``grid`` is the nodes of its end face, by y and z."""

    def __init__(self, solid: Solid, x: float, way: float) -> None:
        self.points, self.elements, self.way = solid.points, solid.elements, way
        nodes = np.flatnonzero(solid.at(0, x))
        y, z = (solid.points[nodes, 1:] / np.ptp(solid.points)).round(7).T
        self.grid: Ints = nodes[np.lexsort((z, y))].reshape(-1, len(np.unique(z)))

    def _add_nodes(self, points: Floats, length: float) -> Ints:
        first = len(self.points)
        self.points = np.r_[self.points, (points + (self.way * length, 0, 0)).reshape(-1, 3)]
        return np.arange(first, len(self.points)).reshape(points.shape[:-1])

    def _add_elements(self, quads: Ints, reverse: bool) -> None:
        """``quads`` (n, 4, lines) has the line of nodes along which each corner is swept."""
        quads = (quads[:, ::-1] if reverse != (self.way < 0) else quads).transpose(0, 2, 1)
        added = np.concatenate([quads[:, :-1], quads[:, 1:]], axis=2)
        self.elements = np.r_[self.elements, added.reshape(-1, 8)]

    def extend(self, length: float) -> None:
        old, new = self.grid, self._add_nodes(self.points[self.grid], length)
        self._add_elements(np.stack([old[:-1], new[:-1], new[1:], old[1:]], axis=1), False)
        self.grid = new

    def merge(self, axis: int, length: float, halved: bool) -> bool:
        """Add a transition across y (1) or z (2). False if no three elements are narrow enough."""
        old = self.grid if axis == 1 else self.grid.T
        points = self.points[old]
        kept = _kept_lines(points[:, 0, axis], 0 if halved else len(old) // 2, _WIDEST * length)
        if len(kept) == len(old):
            return False
        ends = points[kept]
        if axis == 2:  # a layer that is left over would stay thin
            ends = np.linspace(points[0], points[-1], len(kept))
        new, quads = self._add_nodes(ends, length), []
        for i, (a, d) in enumerate(pairwise(kept)):
            if d - a == 1:
                quads.append((old[a], new[i], new[i + 1], old[d]))
                continue
            thirds = np.linspace(points[a] + ends[i], points[d] + ends[i + 1], 4)[1:3] / 2
            b, c = self._add_nodes(thirds, length / 2)
            quads += [
                (old[a], new[i], b, old[a + 1]),
                (old[a + 1], b, c, old[a + 2]),
                (old[a + 2], c, new[i + 1], old[d]),
                (b, new[i], new[i + 1], c),
            ]
        self._add_elements(np.array(quads), axis == 2)
        self.grid = new if axis == 1 else new.T
        return True


def with_tail(
    solid: Solid,
    span: tuple[float, float],
    widest: float,
    longest: float,
    halved: tuple[bool, bool],
) -> Solid:
    """Continue a solid of blocks from its end at the first x of ``span`` to the second.

    Elements grow to about ``widest`` across and ``longest`` along. ``halved`` is for y and z.
    """
    tail = _Tail(solid, span[0], math.copysign(1.0, span[1] - span[0]))
    face, left = solid.points[tail.grid], abs(span[1] - span[0])
    sizes = np.diff(face[:, 0, 1]).min(), face[0, 1, 2] - face[0, 0, 2]
    steps = [(size * 3**n, axis) for n in (1, 2, 3) for axis, size in enumerate(sizes, 1)]
    last = max(sizes)
    for length, axis in sorted(steps):
        if length <= min(widest, longest, left / 2) and tail.merge(axis, length, halved[axis - 1]):
            left, last = left - length, length
    for stretch in graded(
        0.0, left, min(last, longest / _GROWTH), Grading(_GROWTH, longest=longest)
    ):
        shares = stretch.ratio ** np.arange(stretch.count)
        for length in (stretch.end - stretch.start) * shares / shares.sum():
            tail.extend(length)
    tail.points[tail.grid, 0] = span[1]
    return replace(solid, points=tail.points, elements=tail.elements)
