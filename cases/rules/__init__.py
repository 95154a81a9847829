"""The rules that make a case a joint which can be built: between keys, and between dimensions."""

from .dimensions import check_rules

__all__ = ["check_rules"]
