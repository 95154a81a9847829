"""A Numba type that holds one number for each of eight elements, in SIMD registers.

It has the arithmetic of a float, so the same tensor code serves one element or eight. Unlike a
loop left to the compiler, it is vectorised for certain, on any processor that LLVM knows.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_FLAGS = ("contract", "nsz", "arcp")


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def broadcast(builder: Any, value: Any, width: int) -> Any:
    """LLVM code for a vector that repeats a scalar."""
    empty = ir.Constant(ir.VectorType(value.type, width), ir.Undefined)
    first = builder.insert_element(empty, value, ir.Constant(ir.IntType(32), 0))
    zeros = ir.Constant(ir.VectorType(ir.IntType(32), width), None)
    return builder.shuffle_vector(first, empty, zeros)


def llvm_call(builder: Any, name: str, returns: Any, values: list[Any]) -> Any:
    kind = ir.FunctionType(returns, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _elementwise(kinds: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """Signature and code of an operation on lanes; floats among its arguments are broadcast."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vectors = [v if v.type == _VECTOR else broadcast(builder, v, WIDTH) for v in args]
        return emit(builder, *vectors)

    return _LANES(*(kind if kind == _LANES else types.float64 for kind in kinds)), generate


def _define(function: Callable[..., Any], instruction: str) -> None:
    def emit(builder: Any, a: Any, b: Any) -> Any:
        return getattr(builder, instruction)(a, b, flags=_FLAGS)

    operation: Any = intrinsic(lambda context, a, b: _elementwise((a, b), emit))
    overload(function)(lambda a, b: (lambda a, b: operation(a, b)) if _LANES in (a, b) else None)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


def _if_below(typing_context: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """if_below(a, b, then, otherwise): ``then if a < b else otherwise``, for lanes or floats."""

    def emit(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)

    if _LANES in (a, b, then, otherwise):
        return _elementwise((a, b, then, otherwise), emit)
    return types.float64(*[types.float64] * 4), lambda _, builder, __, args: emit(builder, *args)


def _root(typing_context: Any, a: Any) -> Any:
    """root(a): the square root of each lane."""
    name = f"llvm.sqrt.v{WIDTH}f64"
    return _elementwise((a,), lambda builder, v: llvm_call(builder, name, _VECTOR, [v]))


def _address(context: Any, builder: Any, kind: Any, array: Any, offset: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [offset])


def _load(typing_context: Any, array: Any, row: Any) -> Any:
    """load(array, row): one row of a contiguous (rows, WIDTH) array."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        offset = builder.mul(args[1], ir.Constant(args[1].type, WIDTH))
        address = _address(context, builder, array, args[0], offset)
        return builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=8)

    return _LANES(array, types.intp), generate


def _store(typing_context: Any, array: Any, row: Any, value: Any) -> Any:
    """store(array, row, value): the reverse of load."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        offset = builder.mul(args[1], ir.Constant(args[1].type, WIDTH))
        address = _address(context, builder, array, args[0], offset)
        builder.store(args[2], builder.bitcast(address, _VECTOR.as_pointer()), align=8)
        return context.get_dummy_value()

    return types.void(array, types.intp, _LANES), generate


if_below: Any = intrinsic(_if_below)
root: Any = intrinsic(_root)
load: Any = intrinsic(_load)
store: Any = intrinsic(_store)
