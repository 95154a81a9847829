"""The published specimens, and finding a case by its name or path."""

from .library import SERIES, case_to_toml, catalogue, load_case, series

__all__ = ["SERIES", "case_to_toml", "catalogue", "load_case", "series"]
