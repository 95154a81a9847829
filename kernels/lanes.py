"""A Numba type that holds eight numbers, of single or double precision, in SIMD registers.

It has the arithmetic of a float, so the same tensor code serves one element or eight. Unlike a
loop left to the compiler, it is vectorised for certain, on any processor that LLVM knows.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
_FLAGS = ("contract", "nsz", "arcp")
_INDEX = ir.IntType(32)


class Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.vector = ir.VectorType(
            ir.FloatType() if dtype.bitwidth == 32 else ir.DoubleType(), WIDTH
        )
        super().__init__(name=f"Lanes({dtype})")


register_model(Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.vector))


def _broadcast(builder: Any, value: Any) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, WIDTH), ir.Undefined)
    first = builder.insert_element(empty, value, ir.Constant(_INDEX, 0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(_INDEX, WIDTH), None))


def llvm_call(builder: Any, name: str, returns: Any, values: list[Any]) -> Any:
    kind = ir.FunctionType(returns, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _lanes_among(kinds: tuple[Any, ...]) -> Any:
    return next((kind for kind in kinds if isinstance(kind, Lanes)), None)


def _elementwise(kinds: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """Signature and code of an operation. If there are lanes, scalars are broadcast to them."""
    result = _lanes_among(kinds) or types.float64

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def converted(value: Any, kind: Any) -> Any:
            if kind == result or not isinstance(result, Lanes):
                return context.cast(builder, value, kind, result)
            return _broadcast(builder, context.cast(builder, value, kind, result.dtype))

        return emit(builder, *map(converted, args, signature.args))

    return result(*kinds), generate


def _define(function: Callable[..., Any], instruction: str) -> None:
    def emit(builder: Any, a: Any, b: Any) -> Any:
        return getattr(builder, instruction)(a, b, flags=_FLAGS)

    type_callable(function)(lambda context: lambda a, b: _lanes_among((a, b)))
    for kinds in (Lanes, Lanes), (Lanes, types.Number), (types.Number, Lanes):
        lower_builtin(function, *kinds)(
            lambda context, builder, signature, args: _elementwise(signature.args, emit)[1](
                context, builder, signature, args
            )
        )


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


def _if_below(typing_context: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """if_below(a, b, then, otherwise): ``then if a < b else otherwise``, for lanes or floats."""

    def emit(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)

    return _elementwise((a, b, then, otherwise), emit)


def _root(typing_context: Any, a: Any) -> Any:
    """root(a): the square root of each lane, or of a float."""
    name = f"llvm.sqrt.v{WIDTH}f{a.dtype.bitwidth}" if _lanes_among((a,)) else "llvm.sqrt.f64"
    return _elementwise((a,), lambda builder, v: llvm_call(builder, name, v.type, [v]))


def _total(typing_context: Any, a: Any) -> Any:
    """total(a): the sum of the lanes."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        value = args[0]
        for step in 4, 2, 1:
            order = ir.Constant(ir.VectorType(_INDEX, WIDTH), [i ^ step for i in range(WIDTH)])
            value = builder.fadd(value, builder.shuffle_vector(value, value, order))
        return builder.extract_element(value, ir.Constant(_INDEX, 0))

    return a.dtype(a), generate


def _leading(typing_context: Any, a: Any, count: Any) -> Any:
    """leading(a, count): the first ``count`` lanes, and zero in the others."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        places = ir.Constant(ir.VectorType(_INDEX, WIDTH), list(range(WIDTH)))
        kept = builder.icmp_signed("<", places, _broadcast(builder, builder.trunc(args[1], _INDEX)))
        return builder.select(kept, args[0], ir.Constant(a.vector, None))

    return a(a, types.intp), generate


def _address(builder: Any, kind: Any, start: Any, offset: Any) -> Any:
    return builder.bitcast(builder.gep(start, [offset]), kind.vector.as_pointer())


def _load(typing_context: Any, source: Any, offset: Any) -> Any:
    """load(pointer, offset): the eight items from ``offset`` on."""
    kind = Lanes(source.dtype)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(builder, kind, *args), align=4)

    return kind(source, types.intp), generate


def _store(typing_context: Any, target: Any, offset: Any, value: Any) -> Any:
    """store(pointer, offset, value): the reverse of load. A scalar fills all eight items."""
    kind = Lanes(target.dtype)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = args[2] if value == kind else _broadcast(builder, args[2])
        builder.store(lanes, _address(builder, kind, *args[:2]), align=4)
        return context.get_dummy_value()

    return types.void(target, types.intp, kind if value == kind else target.dtype), generate


if_below: Any = intrinsic(_if_below)
root: Any = intrinsic(_root)
total: Any = intrinsic(_total)
leading: Any = intrinsic(_leading)
load: Any = intrinsic(_load)
store: Any = intrinsic(_store)
