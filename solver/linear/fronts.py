"""The symbolic half of the multifrontal factorisation: fronts, their tree, memory and tasks.

A front is a dense matrix over a group of pivot nodes and their border, the later nodes that
eliminating the group couples. All node numbers here are places in the elimination order.
"""

import heapq
from typing import NamedTuple

import numpy as np

from ...kernels.jit import Ints, kernel
from .sparse import Couplings


class Fronts(NamedTuple):
    order: Ints  # place -> node
    place: Ints  # node -> place
    pivots: Ints  # (fronts + 1,): each front's first place
    front_of: Ints  # place -> front
    border_starts: Ints  # (fronts + 1,)
    borders: Ints
    first_child: Ints  # (fronts,), -1 for none
    next_sibling: Ints
    factor_starts: Ints  # (fronts + 1,): offsets into the factor
    update_starts: Ints  # (fronts,): offsets of the Schur complements in the work space


class Plan(NamedTuple):
    fronts: Fronts
    stages: list[list[Ints]]  # a stage's tasks are independent; a task is fronts in their order
    work_space: int
    flops: float


@kernel
def _find_borders(starts: Ints, neighbours: Ints, fronts: Fronts, parent: Ints) -> bool:
    """Fill the borders and the tree. False if ``fronts.borders`` is too short."""
    count = len(fronts.order)
    seen = np.full(count, -1)
    borders, n = fronts.borders, 0
    for f in range(len(parent)):
        after, highest = fronts.pivots[f + 1], -1
        for i in range(fronts.pivots[f], after):
            for k in range(starts[fronts.order[i]], starts[fronts.order[i] + 1]):
                seen[fronts.place[neighbours[k]]] = f
                highest = max(highest, fronts.place[neighbours[k]])
        child = fronts.first_child[f]
        while child >= 0:
            for k in range(fronts.border_starts[child], fronts.border_starts[child + 1]):
                seen[borders[k]] = f
                highest = max(highest, borders[k])
            child = fronts.next_sibling[child]
        if n + count > len(borders):
            return False
        for i in range(after, highest + 1):
            borders[n] = i
            n += seen[i] == f
        fronts.border_starts[f + 1] = n
        if n > fronts.border_starts[f]:
            parent[f] = fronts.front_of[borders[fronts.border_starts[f]]]
            fronts.next_sibling[f] = fronts.first_child[parent[f]]
            fronts.first_child[parent[f]] = f
    return True


@kernel
def _lay_out_subtree(root: int, fronts: Fronts, start: int, sequence: Ints) -> tuple[int, int]:
    """List a subtree children first, and stack its Schur complements from ``start`` on.

    Even and odd depths use two stacks, so a front never overwrites the children that it reads.
    Returns the number of fronts and the end of the space used.
    """
    size = (3 * (fronts.border_starts[1:] - fronts.border_starts[:-1])) ** 2
    path, parity = np.empty(len(sequence), np.int64), np.empty(len(sequence), np.int64)
    pending = fronts.first_child.copy()
    top, peak = np.zeros(2, np.int64), np.zeros(2, np.int64)
    path[0], depth, n = root, 0, 0
    while depth >= 0:
        f = path[depth]
        if pending[f] >= 0:
            depth += 1
            path[depth] = pending[f]
            pending[f] = fronts.next_sibling[pending[f]]
            continue
        sequence[n], parity[n] = f, depth % 2
        fronts.update_starts[f] = top[depth % 2]
        top[depth % 2] += size[f]
        peak[depth % 2] = max(peak[depth % 2], top[depth % 2])
        if fronts.first_child[f] >= 0:
            top[1 - depth % 2] = fronts.update_starts[fronts.first_child[f]]
        n += 1
        depth -= 1
    for i in range(n):
        fronts.update_starts[sequence[i]] += start + parity[i] * peak[0]
    return n, start + peak[0] + peak[1]


@kernel
def _subtree_work(parent: Ints, work: Ints) -> None:
    for f in range(len(parent)):
        if parent[f] >= 0:
            work[parent[f]] += work[f]


def _split_tree(
    fronts: Fronts, parent: Ints, flops: Ints, threads: int
) -> tuple[list[int], list[int]]:
    """Subtrees small enough to share out, heaviest first, and the fronts above them."""
    work = flops.copy()
    _subtree_work(parent, work)
    heap = [(-int(work[f]), int(f)) for f in np.flatnonzero(parent < 0)]
    heapq.heapify(heap)
    above: list[int] = []
    while threads > 1 and -heap[0][0] > flops.sum() / (3 * threads):
        if fronts.first_child[heap[0][1]] < 0:
            break
        above.append(heapq.heappop(heap)[1])
        for child in np.flatnonzero(parent == above[-1]):
            heapq.heappush(heap, (-int(work[child]), int(child)))
    return [f for _, f in sorted(heap)], sorted(above)


def plan_fronts(graph: tuple[Ints, Ints], order: Ints, pivots: Ints, threads: int) -> Plan:
    count = len(pivots) - 1
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    front_of = np.repeat(np.arange(count), np.diff(pivots))
    room = 16 * len(order)
    while True:
        parent, first_child, next_sibling = np.full((3, count), -1)
        border_starts, factor_starts, update_starts = np.zeros((3, count + 1), np.int64)
        fronts = Fronts(
            order, place, pivots, front_of, border_starts, np.empty(room, np.int64),
            first_child, next_sibling, factor_starts, update_starts,
        )  # fmt: skip
        if _find_borders(*graph, fronts, parent):
            break
        room *= 2
    p, q = 3 * np.diff(pivots), 3 * np.diff(border_starts)
    factor_starts[1:] = np.cumsum(p * (p + 2 * q))
    flops = 2 * p * (p * p // 3 + p * q + q * q)

    subtrees, above = _split_tree(fronts, parent, flops, threads)
    stages: list[list[Ints]] = [[]]
    end = 0
    for root in subtrees:
        sequence = np.empty(count, np.int64)
        length, end = _lay_out_subtree(root, fronts, end, sequence)
        stages[0].append(sequence[:length])
    stage_of = np.zeros(count, np.int64)
    for f in above:
        stage_of[f] = stage_of[parent == f].max() + 1
        if stage_of[f] == len(stages):
            stages.append([])
        stages[stage_of[f]].append(np.array([f]))
        update_starts[f] = end
        end += int(q[f]) ** 2
    return Plan(fronts, stages, end, float(flops.sum()))


@kernel
def assign_couplings(fronts: Fronts, couplings: Couplings, head: Ints, following: Ints) -> bool:
    """Chain each active coupling to the front of its earliest node. False if one does not fit."""
    for r in couplings.active:
        earliest = len(fronts.order)
        for k in range(couplings.starts[r], couplings.starts[r + 1]):
            earliest = min(earliest, fronts.place[couplings.nodes[k]])
        f = fronts.front_of[earliest]
        following[r], head[f] = head[f], r
    seen = np.full(len(fronts.order), -1)
    for f in range(len(head)):
        for k in range(fronts.border_starts[f], fronts.border_starts[f + 1]):
            seen[fronts.borders[k]] = f
        r = head[f]
        while r >= 0:
            for k in range(couplings.starts[r], couplings.starts[r + 1]):
                i = fronts.place[couplings.nodes[k]]
                if i >= fronts.pivots[f + 1] and seen[i] != f:
                    return False
            r = following[r]
    return True
