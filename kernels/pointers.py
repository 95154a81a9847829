"""Raw pointers for kernels: indexing without checks, and calls into SciPy's BLAS and LAPACK.

A routine is passed to a kernel as an address, so the kernel can be cached and serves both
precisions.
"""

from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import get_cython_function_address, intrinsic

from .jit import Ints
from .lanes import broadcast, llvm_call

GETRF, GETRI, GEMM = range(3)
_AHEAD = 64  # SIMD values: sources are long streams, read in short runs


@cache
def routines(prefix: str) -> Ints:
    """Addresses of getrf, getri and gemm; ``prefix`` is "s" or "d"."""
    homes = [("lapack", "getrf"), ("lapack", "getri"), ("blas", "gemm")]
    return np.array(
        [get_cython_function_address(f"scipy.linalg.cython_{h}", prefix + n) for h, n in homes]
    )


def _pointer(typing_context: Any, array: Any, offset: Any) -> Any:
    """pointer(array, offset): the address of a contiguous array's item."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        return builder.gep(data, [args[1]])

    return types.CPointer(array.dtype)(array, types.intp), generate


def _call(typing_context: Any, address: Any, pointers: Any) -> Any:
    """call(address, pointers): run a routine that takes only pointers, as Fortran's do."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values = [builder.extract_value(args[1], i) for i in range(len(pointers))]
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in values])
        builder.call(builder.inttoptr(args[0], kind.as_pointer()), values)
        return context.get_dummy_value()

    return types.void(types.int64, pointers), generate


def _fetch(builder: Any, address: Any) -> None:
    read, keep, data = (ir.Constant(ir.IntType(32), flag) for flag in (0, 2, 1))
    byte = builder.bitcast(address, cgutils.voidptr_t)
    llvm_call(builder, "llvm.prefetch.p0", ir.VoidType(), [byte, read, keep, data])


def _add_multiple(
    typing_context: Any, target: Any, i: Any, source: Any, j: Any, count: Any, factor: Any
) -> Any:
    """add_multiple(target, i, source, j, count, factor): target[i:][:count] += factor * source[j:].

    Most runs are short, so this is masked SIMD code with no scalar remainder loop.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        target, i, source, j, count, factor = args
        bits = signature.args[0].dtype.bitwidth
        width = 256 // bits
        reals, integers = ir.VectorType(factor.type, width), ir.VectorType(ir.IntType(32), width)
        factors = broadcast(builder, factor, width)
        zero, step = ir.Constant(count.type, 0), ir.Constant(count.type, width)
        with cgutils.for_range_slice(builder, zero, count, step) as (k, _):
            left = broadcast(builder, builder.trunc(builder.sub(count, k), ir.IntType(32)), width)
            mask = builder.icmp_signed("<", ir.Constant(integers, list(range(width))), left)
            to = builder.bitcast(builder.gep(target, [builder.add(i, k)]), reals.as_pointer())
            origin = builder.bitcast(builder.gep(source, [builder.add(j, k)]), reals.as_pointer())
            _fetch(builder, builder.gep(origin, [ir.Constant(count.type, _AHEAD)]))
            align, nothing = ir.Constant(ir.IntType(32), bits // 8), ir.Constant(reals, None)
            load, store = (f"llvm.masked.{name}.v{width}f{bits}.p0" for name in ("load", "store"))
            old = llvm_call(builder, load, reals, [to, align, mask, nothing])
            term = llvm_call(builder, load, reals, [origin, align, mask, nothing])
            fast = ("contract",)
            new = builder.fadd(old, builder.fmul(factors, term, flags=fast), flags=fast)
            llvm_call(builder, store, ir.VoidType(), [new, to, align, mask])
        return context.get_dummy_value()

    index = types.intp
    return types.void(target, index, source, index, index, target.dtype), generate


def _prefetch(typing_context: Any, source: Any, i: Any) -> Any:
    """prefetch(source, i): ask for a cache line early. Any address will do, even a wrong one."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        _fetch(builder, builder.gep(args[0], [args[1]]))
        return context.get_dummy_value()

    return types.void(source, types.intp), generate


def _keep_alive(typing_context: Any, first: Any, second: Any) -> Any:
    """keep_alive(a, b): Numba frees an array after its last mention, whatever points into it."""
    return types.void(first, second), lambda context, *_: context.get_dummy_value()


add_multiple: Any = intrinsic(_add_multiple)
keep_alive: Any = intrinsic(_keep_alive)
prefetch: Any = intrinsic(_prefetch)
pointer: Any = intrinsic(_pointer)
call: Any = intrinsic(_call)
