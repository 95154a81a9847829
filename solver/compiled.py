"""Tells whether the kernels have been compiled before."""

from ..kernels.jit import cache_folder
from .hexahedron import stiffness
from .linear import multifrontal


def is_compiled() -> bool:
    """False when the next run will spend time compiling."""
    return all(any(cache_folder(m.__name__).rglob("*.nbi")) for m in (stiffness, multifrontal))
