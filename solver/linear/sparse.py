"""The tangent matrix: element blocks on a fixed pattern, and constraints kept beside them."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import Floats, Ints, kernel
from ...kernels.pointers import pointer, prefetch
from ...kernels.tensors import add_to_row, dot, plus_scaled, row, set_row


class BlockMatrix(NamedTuple):
    """Compressed rows of 3 x 3 blocks, one row a node."""

    starts: Ints  # (nodes + 1,)
    columns: Ints  # (blocks,)
    blocks: Floats  # (blocks, 3, 3)
    diagonal: Ints  # (nodes,): where each row's own block is
    mirror: Ints  # (blocks,): where the block (j, i) is


class Couplings(NamedTuple):
    """Terms w_a w_b S between all nodes a, b of each row. Contact changes them, not the pattern."""

    starts: Ints  # (rows + 1,)
    nodes: Ints
    weights: Floats
    stiffness: Floats  # (rows, 3, 3)
    active: Ints  # the rows that count


def element_pattern(elements: Ints, node_count: int) -> tuple[BlockMatrix, Ints]:
    """An empty matrix, and the place (elements, 8, 8) of each element block in it."""
    keys, slots = np.unique(
        elements[:, :, None] * node_count + elements[:, None, :], return_inverse=True
    )
    rows, columns = np.divmod(keys, node_count)
    matrix = BlockMatrix(
        np.searchsorted(rows, np.arange(node_count + 1)),
        columns,
        np.zeros((len(keys), 3, 3)),
        np.flatnonzero(rows == columns),
        np.searchsorted(keys, columns * node_count + rows),
    )
    return matrix, slots.reshape(-1, 8, 8)


@kernel
def multiply(matrix: BlockMatrix, couplings: Couplings, x: Floats, out: Floats) -> None:
    """out = K x, both (nodes, 3)."""
    m, values, columns = pointer(matrix.blocks, 0), pointer(x, 0), pointer(matrix.columns, 0)
    for i in range(len(x)):
        a = b = c = 0.0
        for k in range(matrix.starts[i], matrix.starts[i + 1]):
            n, j = 9 * k, 3 * columns[k]
            v = values[j], values[j + 1], values[j + 2]
            prefetch(m, n + 256)
            a += dot((m[n], m[n + 1], m[n + 2]), v)
            b += dot((m[n + 3], m[n + 4], m[n + 5]), v)
            c += dot((m[n + 6], m[n + 7], m[n + 8]), v)
        set_row(out, i, (a, b, c))
    for r in couplings.active:
        v = 0.0, 0.0, 0.0
        for k in range(couplings.starts[r], couplings.starts[r + 1]):
            v = plus_scaled(v, couplings.weights[k], row(x, couplings.nodes[k]))
        s = couplings.stiffness[r]
        force = dot(row(s, 0), v), dot(row(s, 1), v), dot(row(s, 2), v)
        for k in range(couplings.starts[r], couplings.starts[r + 1]):
            add_to_row(out, couplings.nodes[k], couplings.weights[k], force)
