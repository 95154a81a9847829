"""An elimination order by nested dissection: cut the mesh at its thinnest, then each half again."""

import numpy as np

from ...kernels.jit import Floats, Ints, kernel
from .sparse import BlockMatrix, Couplings

_LEAF = 12  # nodes; a part this small is eliminated whole
_DIRECTIONS = np.array(
    [[1, 1e-4, 1e-8], [1e-4, 1, 1e-8], [1, 1.0001, 1e-8], [1, -1.0001, 1e-8], [1e-4, 1e-8, 1]]
)


@kernel
def node_graph(matrix: BlockMatrix, couplings: Couplings) -> tuple[Ints, Ints]:
    """Each node's neighbours, through elements and active couplings."""
    count = len(matrix.diagonal)
    head = np.full(count, -1)
    following = np.empty(len(couplings.nodes), np.int64)
    owner = np.empty(len(couplings.nodes), np.int64)
    room = len(matrix.columns)
    for r in couplings.active:
        room += (couplings.starts[r + 1] - couplings.starts[r]) ** 2
        for k in range(couplings.starts[r], couplings.starts[r + 1]):
            following[k], owner[k] = head[couplings.nodes[k]], r
            head[couplings.nodes[k]] = k
    starts = np.zeros(count + 1, np.int64)
    neighbours = np.empty(room, np.int64)
    seen = np.full(count, -1)
    n = 0
    for i in range(count):
        for k in range(matrix.starts[i], matrix.starts[i + 1]):
            seen[matrix.columns[k]] = i
            neighbours[n] = matrix.columns[k]
            n += 1
        entry = head[i]
        while entry >= 0:
            for k in range(couplings.starts[owner[entry]], couplings.starts[owner[entry] + 1]):
                if seen[couplings.nodes[k]] != i:
                    seen[couplings.nodes[k]] = i
                    neighbours[n] = couplings.nodes[k]
                    n += 1
            entry = following[entry]
        starts[i + 1] = n
    return starts, neighbours


@kernel
def _best_cut(starts: Ints, neighbours: Ints, nodes: Ints, rank: Ints, side: Ints) -> float:
    """Try every cut of the sorted ``nodes``; mark the best in ``side`` and return its cost.

    Sides 0 and 1 are the halves and 2 is the separator. ``rank`` is -1 outside this part.
    """
    n = len(nodes)
    for i in range(n):
        rank[nodes[i]] = i
    lowest, highest = np.empty(n, np.int64), np.empty(n, np.int64)
    change = np.zeros((n + 1, 2), np.int64)
    for i in range(n):
        low = high = i
        for k in range(starts[nodes[i]], starts[nodes[i] + 1]):
            r = rank[neighbours[k]]
            high = max(high, r)
            low = min(low, r if r >= 0 else n)
        lowest[i], highest[i] = low, high
        change[i + 1, 0] += 1
        change[high + 1, 0] -= 1
        change[low + 1, 1] += 1
        change[i + 1, 1] -= 1
    best, cut, from_left = np.inf, 0, True
    left = right = 0
    for k in range(1, n):
        left += change[k, 0]
        right += change[k, 1]
        if k > left and (left + 0.1) / ((k - left) * (n - k)) < best:
            best, cut, from_left = (left + 0.1) / ((k - left) * (n - k)), k, True
        if n - k > right and (right + 0.1) / (k * (n - k - right)) < best:
            best, cut, from_left = (right + 0.1) / (k * (n - k - right)), k, False
    for i in range(n):
        crosses = i < cut <= highest[i] if from_left else lowest[i] < cut <= i
        side[nodes[i]] = 2 if crosses else int(i >= cut)
        rank[nodes[i]] = -1
    return best


@kernel
def _dissect(starts: Ints, neighbours: Ints, orders: Ints, opens_group: Ints) -> None:
    """Rearrange every row of ``orders`` (nodes sorted along a direction) as half, half, cut."""
    count = orders.shape[1]
    rank = np.full(count, -1)
    sides = np.empty((len(orders), count), np.int64)
    spare = np.empty(count, np.int64)
    stack = np.empty((count + 1, 2), np.int64)
    stack[0, 0], stack[0, 1] = 0, count
    depth = 1
    while depth:
        depth -= 1
        first, last = stack[depth, 0], stack[depth, 1]
        opens_group[first] = 1
        if last - first <= _LEAF:
            continue
        best, chosen = np.inf, -1
        for d in range(len(orders)):
            cost = _best_cut(starts, neighbours, orders[d, first:last], rank, sides[d])
            if cost < best:
                best, chosen = cost, d
        if chosen < 0:
            continue
        middle = end = first
        for i in range(first, last):
            middle += sides[chosen, orders[0, i]] == 0
            end += sides[chosen, orders[0, i]] < 2
        for d in range(len(orders)):
            n = first
            for side in range(3):
                for i in range(first, last):
                    if sides[chosen, orders[d, i]] == side:
                        spare[n] = orders[d, i]
                        n += 1
            for i in range(first, last):
                orders[d, i] = spare[i]
        opens_group[end] = 1
        stack[depth, 0], stack[depth, 1] = first, middle
        stack[depth + 1, 0], stack[depth + 1, 1] = middle, end
        depth += 2


def dissect(graph: tuple[Ints, Ints], points: Floats) -> tuple[Ints, Ints]:
    """The nodes in their order of elimination, and the bounds of the groups eliminated together."""
    along = np.round(_DIRECTIONS @ (points / np.ptp(points)).T, 11)
    orders = np.argsort(along, axis=1, kind="stable")
    opens_group = np.zeros(len(points) + 1, np.int64)
    opens_group[-1] = 1
    _dissect(*graph, orders, opens_group)
    return orders[0].copy(), np.flatnonzero(opens_group)
