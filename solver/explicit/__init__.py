"""The quasi-static explicit driver, for tearing."""

from .driver import Explicit

__all__ = ["Explicit"]
