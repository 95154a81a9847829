"""The report of a case or a run, as offline HTML or as a PDF."""

from .page import write_report

__all__ = ["write_report"]
