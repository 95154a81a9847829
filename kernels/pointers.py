"""Raw pointers for kernels: indexing without checks, prefetching, and calls into C."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .lanes import llvm_call

_CACHE_LINE = 64  # bytes


def aligned_zeros(count: int, dtype: Any) -> Any:
    """A SIMD value that straddles two cache lines takes twice as long to load."""
    spare = np.zeros(count + _CACHE_LINE, dtype)
    start = -spare.ctypes.data % _CACHE_LINE // spare.itemsize
    return spare[start : start + count]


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


def _prefetch(typing_context: Any, source: Any, i: Any) -> Any:
    """prefetch(source, i): ask for a cache line early. Any address will do, even a wrong one."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        read, keep, data = (ir.Constant(ir.IntType(32), flag) for flag in (0, 2, 1))
        byte = builder.bitcast(builder.gep(args[0], [args[1]]), cgutils.voidptr_t)
        llvm_call(builder, "llvm.prefetch.p0", ir.VoidType(), [byte, read, keep, data])
        return context.get_dummy_value()

    return types.void(source, types.intp), generate


def _acquire(typing_context: Any, source: Any) -> Any:
    """acquire(pointer): a counter, and with it all that was written before its release."""
    return source.dtype(source), lambda _, builder, __, args: builder.load_atomic(
        *args, "acquire", 8
    )


def _release(typing_context: Any, target: Any, value: Any) -> Any:
    """release(pointer, value): set a counter for other threads."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store_atomic(args[1], args[0], "release", 8)
        return context.get_dummy_value()

    return types.void(target, target.dtype), generate


acquire: Any = intrinsic(_acquire)
release: Any = intrinsic(_release)
prefetch: Any = intrinsic(_prefetch)
pointer: Any = intrinsic(_pointer)
call: Any = intrinsic(_call)
