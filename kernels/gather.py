"""Moves nodal vectors between an array (nodes, 3) and SIMD lanes, a whole vector at a time."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .lanes import WIDTH, Lanes

_INDEX = ir.IntType(32)
_SINGLES = Lanes(types.float32)


def _shuffle(builder: Any, a: Any, b: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(_INDEX, len(order)), order))


def _transposed(builder: Any, rows: list[Any]) -> list[Any]:
    """Of four values: each half of their lanes is transposed as a 4 x 4 matrix."""
    zipped = [
        [_shuffle(builder, a, b, [i + k for i in (0, 8, 1, 9, 4, 12, 5, 13)]) for k in (0, 2)]
        for a, b in (rows[:2], rows[2:])
    ]
    return [
        _shuffle(builder, a, b, [i + k for i in (0, 1, 8, 9, 4, 5, 12, 13)])
        for a, b in zip(*zipped, strict=True)
        for k in (0, 2)
    ]


def _place(builder: Any, array: Any, nodes: Any, lane: int) -> Any:
    node = builder.load(builder.gep(nodes, [ir.Constant(_INDEX, lane)]))
    return builder.gep(array, [builder.mul(node, ir.Constant(node.type, 3))])


def _gather_differences(typing_context: Any, source: Any, nodes: Any, offset: Any) -> Any:
    """gather_differences(source, nodes, offset): source[nodes[offset + i]] - source[nodes[i]].

    Subtracts in double precision, and returns single. Reads one item beyond the last node's.
    """
    result = types.UniTuple(_SINGLES, 3)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        four = ir.VectorType(ir.DoubleType(), 4).as_pointer()
        each, lists = [], (builder.gep(args[1], [args[2]]), args[1])
        for lane in range(WIDTH):
            places = (builder.bitcast(_place(builder, args[0], n, lane), four) for n in lists)
            difference = builder.fsub(*(builder.load(place, align=8) for place in places))
            each.append(builder.fptrunc(difference, ir.VectorType(ir.FloatType(), 4)))
        pairs = [_shuffle(builder, each[i], each[i + 4], list(range(WIDTH))) for i in range(4)]
        return context.make_tuple(builder, result, _transposed(builder, pairs)[:3])

    return result(source, nodes, types.intp), generate


def _scatter_add(typing_context: Any, target: Any, nodes: Any, offset: Any, vectors: Any) -> Any:
    """scatter_add(target, nodes, offset, vectors): target[nodes[offset + i]] += lane i."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pairs = _transposed(builder, [builder.extract_value(args[3], i) for i in (0, 1, 2, 2)])
        own = builder.gep(args[1], [args[2]])
        for lane in range(WIDTH):
            pair = pairs[lane % 4]
            vector = _shuffle(builder, pair, pair, [lane // 4 * 4 + i for i in range(3)])
            place = builder.bitcast(_place(builder, args[0], own, lane), vector.type.as_pointer())
            builder.store(builder.fadd(builder.load(place, align=4), vector), place, align=4)
        return context.get_dummy_value()

    return types.void(target, nodes, types.intp, vectors), generate


gather_differences: Any = intrinsic(_gather_differences)
scatter_add: Any = intrinsic(_scatter_add)
