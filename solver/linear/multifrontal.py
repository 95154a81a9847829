"""The numeric half of the multifrontal LU factorisation, in single or double precision.

A front [[A, B], [C, D]] has p pivots and q border unknowns, stored by columns. The factor keeps
the panel [A^-1; C] and A^-1 B. The Schur complement D - C A^-1 B is added to the parent front.
Inverting A turns the triangular solves, which BLAS does slowly, into products.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels.jit import Floats, Ints, inline, kernel
from ...kernels.pointers import GEMM, GETRF, GETRI, add_multiple, call, keep_alive, pointer
from .fronts import Fronts
from .sparse import BlockMatrix, Couplings

Reals = NDArray[Any]

_BLOCK = 64  # columns of work space for LAPACK's inverse
_SMALL = 150  # pivots; below this, LAPACK's overhead is most of its time


class Factor(NamedTuple):
    values: Reals
    work_space: Reals
    routines: Ints
    free: Floats  # (nodes, 3): 1 for an unknown, 0 for a prescribed displacement
    first_coupling: Ints  # (fronts,)
    next_coupling: Ints


@inline
def _sizes(fronts: Fronts, f: int) -> tuple[int, int]:
    p = fronts.pivots[f + 1] - fronts.pivots[f]
    return 3 * p, 3 * (fronts.border_starts[f + 1] - fronts.border_starts[f])


@inline
def _column(fronts: Fronts, factor: Factor, f: int, j: int) -> tuple[Any, Any]:
    """Column j of a front as two pointers, for its pivot and border rows. Both take front rows."""
    p, q = _sizes(fronts, f)
    start = fronts.factor_starts[f]
    if j < p:
        panel = pointer(factor.values, start + j * (p + q))
        return panel, panel
    return (
        pointer(factor.values, start + p * (p + q) + (j - p) * p),
        pointer(factor.work_space, fronts.update_starts[f] + (j - p) * q - p),
    )


@inline
def _add_block(columns: Any, first: int, stride: int, blocks: Any, k: int) -> None:
    for j in range(3):
        for i in range(3):
            columns[first + j * stride + i] += blocks[9 * k + 3 * i + j]


@inline
def _add_blocks(fronts: Fronts, factor: Factor, f: int, local: Ints, matrix: BlockMatrix) -> None:
    """Add the matrix's blocks that lie in this front's pivot columns and rows."""
    p, q = _sizes(fronts, f)
    blocks = pointer(matrix.blocks, 0)
    for place in range(fronts.pivots[f], fronts.pivots[f + 1]):
        node = fronts.order[place]
        for k in range(matrix.starts[node], matrix.starts[node + 1]):
            other = matrix.columns[k]
            if fronts.place[other] < fronts.pivots[f]:
                continue
            here, there = local[node], local[other]
            upper, _ = _column(fronts, factor, f, there)
            _add_block(upper, here, p if there >= p else p + q, blocks, k)
            if there >= p:
                _add_block(
                    _column(fronts, factor, f, here)[1], there, p + q, blocks, matrix.mirror[k]
                )


@inline
def _add_coupling(
    fronts: Fronts, factor: Factor, f: int, local: Ints, couplings: Couplings, r: int
) -> None:
    p, _ = _sizes(fronts, f)
    s = couplings.stiffness[r]
    nodes, weights = pointer(couplings.nodes, 0), pointer(couplings.weights, 0)
    rows = pointer(local, 0)
    for b in range(couplings.starts[r], couplings.starts[r + 1]):
        for j in range(3):
            upper, lower = _column(fronts, factor, f, rows[nodes[b]] + j)
            x, y, z = weights[b] * s[0, j], weights[b] * s[1, j], weights[b] * s[2, j]
            for a in range(couplings.starts[r], couplings.starts[r + 1]):
                i = rows[nodes[a]]
                target = upper if i < p else lower
                target[i] += weights[a] * x
                target[i + 1] += weights[a] * y
                target[i + 2] += weights[a] * z


@inline
def _add_child(fronts: Fronts, factor: Factor, f: int, local: Ints, child: int, runs: Ints) -> None:
    """Add a child's Schur complement, in runs of rows that stay next to each other."""
    p, _ = _sizes(fronts, f)
    _, size = _sizes(fronts, child)
    border = pointer(fronts.borders, fronts.border_starts[child])
    count = 0
    for k in range(size // 3):
        i = local[fronts.order[border[k]]]
        if count and i != p and i == runs[count - 1, 0] + runs[count - 1, 1]:
            runs[count - 1, 1] += 3
        else:
            runs[count, 0], runs[count, 1] = i, 3
            count += 1
    run = pointer(runs, 0)
    source = pointer(factor.work_space, fronts.update_starts[child])
    n = 0
    for j in range(size):
        upper, lower = _column(fronts, factor, f, local[fronts.order[border[j // 3]]] + j % 3)
        for k in range(count):
            first, length = run[2 * k], run[2 * k + 1]
            add_multiple(upper if first < p else lower, first, source, n, length, 1.0)
            n += length


@inline
def _hold(fronts: Fronts, factor: Factor, f: int, j: int) -> None:
    """Replace a pivot's row and column by those of the identity."""
    p, q = _sizes(fronts, f)
    column, _ = _column(fronts, factor, f, j)
    for i in range(p + q):
        column[i] = 0.0
        _column(fronts, factor, f, i)[0][j] = 0.0
    column[j] = 1.0


@inline
def _invert(a: Any, size: int, stride: int, swaps: Any, column: Any) -> None:
    """Gauss-Jordan with partial pivoting, in place. Columns start ``stride`` apart."""
    for k in range(size):
        own, best = k * stride, k
        for i in range(k + 1, size):
            best = i if abs(a[own + i]) > abs(a[own + best]) else best
        swaps[k] = best
        if best != k:
            for j in range(0, size * stride, stride):
                a[j + k], a[j + best] = a[j + best], a[j + k]
        scale = 1.0 / a[own + k]
        for i in range(size):
            column[i], a[own + i] = -scale * a[own + i], 0.0
        column[k], a[own + k] = 0.0, 1.0
        for j in range(0, size * stride, stride):
            entry = a[j + k]
            add_multiple(a, j, column, 0, size, entry)
            a[j + k] = scale * entry
    for k in range(size - 1, -1, -1):
        if swaps[k] != k:
            own, other = k * stride, swaps[k] * stride
            for i in range(size):
                a[own + i], a[other + i] = a[other + i], a[own + i]


@kernel
def factorise(
    task: Ints, fronts: Fronts, factor: Factor, matrix: BlockMatrix, couplings: Couplings
) -> None:
    """Assemble and eliminate the fronts of one task. A zero pivot leaves a useless factor."""
    local = np.empty(len(fronts.order), np.int64)
    runs = np.empty((len(fronts.order), 2), np.int64)
    room = 0
    for f in task:
        p, q = _sizes(fronts, f)
        room = max(room, p * max(q, _BLOCK))
    # LAPACK takes everything by address: a few scalars, then its work space.
    integers = np.empty(6 + 3 * len(fronts.order), np.int32)
    reals = np.empty(3 + room, factor.values.dtype)
    integers[4], reals[0], reals[1], reals[2] = ord("N"), -1.0, 1.0, 0.0
    n_p, n_q, n_rows = pointer(integers, 0), pointer(integers, 1), pointer(integers, 2)
    n_spare, plain, info = pointer(integers, 3), pointer(integers, 4), pointer(integers, 5)
    minus_one, one, zero = pointer(reals, 0), pointer(reals, 1), pointer(reals, 2)
    swaps, spare = pointer(integers, 6), pointer(reals, 3)
    for f in task:
        p, q = _sizes(fronts, f)
        start, first = fronts.factor_starts[f], fronts.pivots[f]
        a, c = pointer(factor.values, start), pointer(factor.values, start + p)
        b = pointer(factor.values, start + p * (p + q))
        d = pointer(factor.work_space, fronts.update_starts[f])
        for i in range(p * (p + 2 * q)):
            a[i] = 0.0
        for i in range(q * q):
            d[i] = 0.0
        for k in range(p // 3):
            local[fronts.order[first + k]] = 3 * k
        for k in range(q // 3):
            local[fronts.order[fronts.borders[fronts.border_starts[f] + k]]] = p + 3 * k

        _add_blocks(fronts, factor, f, local, matrix)
        r = factor.first_coupling[f]
        while r >= 0:
            _add_coupling(fronts, factor, f, local, couplings, r)
            r = factor.next_coupling[r]
        child = fronts.first_child[f]
        while child >= 0:
            _add_child(fronts, factor, f, local, child, runs)
            child = fronts.next_sibling[child]
        for j in range(p):
            if not factor.free[fronts.order[first + j // 3], j % 3]:
                _hold(fronts, factor, f, j)

        integers[0], integers[1], integers[2], integers[3] = p, q, p + q, p * _BLOCK
        if p <= _SMALL:
            _invert(a, p, p + q, swaps, spare)
        else:
            call(factor.routines[GETRF], (n_p, n_p, a, n_rows, swaps, info))
            call(factor.routines[GETRI], (n_p, a, n_rows, swaps, spare, n_spare, info))
        if q:
            for i in range(p * q):
                spare[i] = b[i]
            solved = plain, plain, n_p, n_q, n_p, one, a, n_rows, spare, n_p, zero, b, n_p
            call(factor.routines[GEMM], solved)
            update = plain, plain, n_q, n_q, n_p, minus_one, c, n_rows, b, n_p, one, d, n_q
            call(factor.routines[GEMM], update)
    keep_alive(integers, reals)


@kernel
def substitute(fronts: Fronts, factor: Factor, right: Floats, out: Floats) -> None:
    """out = K^-1 right, both (nodes, 3), and zero where the displacement is prescribed."""
    count = len(fronts.order)
    whole = np.empty(3 * count, factor.values.dtype)
    local = np.empty(3 * count, factor.values.dtype)
    x, t, values = pointer(whole, 0), pointer(local, 0), pointer(factor.values, 0)
    for k in range(count):
        for i in range(3):
            x[3 * k + i] = right[fronts.order[k], i]
    for f in range(len(fronts.first_child)):
        p, q = _sizes(fronts, f)
        first, border = 3 * fronts.pivots[f], pointer(fronts.borders, fronts.border_starts[f])
        for i in range(p + q):
            t[i] = 0.0
        for j in range(p):
            load = x[first + j] * factor.free[fronts.order[(first + j) // 3], j % 3]
            add_multiple(t, 0, values, fronts.factor_starts[f] + j * (p + q), p, load)
        for j in range(p):
            add_multiple(t, p, values, fronts.factor_starts[f] + j * (p + q) + p, q, -t[j])
            x[first + j] = t[j]
        for i in range(q):
            x[3 * border[i // 3] + i % 3] += t[p + i]
    for f in range(len(fronts.first_child) - 1, -1, -1):
        p, q = _sizes(fronts, f)
        border = pointer(fronts.borders, fronts.border_starts[f])
        for j in range(q):
            start = fronts.factor_starts[f] + p * (p + q + j)
            known = x[3 * border[j // 3] + j % 3]
            add_multiple(x, 3 * fronts.pivots[f], values, start, p, -known)
    for k in range(count):
        for i in range(3):
            out[fronts.order[k], i] = x[3 * k + i]
    keep_alive(whole, local)
