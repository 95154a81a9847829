"""The static driver."""

from .driver import Newton

__all__ = ["Newton"]
