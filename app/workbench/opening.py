"""Opens a run's load cases, and keeps the last few open while the user scrubs or compares."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import boltsplice
from boltsplice.cases import Case, InputError
from boltsplice.design import Assessment
from boltsplice.post.report.answers import refactored
from boltsplice.post.results import load_cases, store
from boltsplice.post.results.formatting import edited_text
from boltsplice.post.results.reading import StoredRun
from boltsplice.workbench.checks import options_of
from boltsplice.workbench.runs import run_path
from boltsplice.workbench.selection import Selection


class OpenRun(NamedTuple):
    """``top`` is the folder's own run, and ``result`` that of the chosen load case."""

    top: StoredRun
    loads: list[load_cases.LoadCase[StoredRun]]
    result: StoredRun


def opened(selection: Selection, name: str | None = None) -> OpenRun:
    """The selected run, or another by its name."""
    path = run_path(selection.folder, name or selection.run or "")
    files = (*path.rglob(store.SUMMARY), *path.rglob(store.CASE))
    top, loads = _solved(path, selection.basis, tuple(f.stat().st_mtime_ns for f in files))
    results = [each.result for each in loads]
    chosen = (each for each in results if each.load_case == selection.load_case)
    return OpenRun(top, loads, next(chosen, results[0]))


@lru_cache(maxsize=16)
def _solved(
    path: Path, basis: str, _changed: tuple[int, ...]
) -> tuple[StoredRun, list[load_cases.LoadCase[StoredRun]]]:
    def restate(run: StoredRun, case: Case) -> tuple[StoredRun, Assessment]:
        if run.case_edited:
            raise InputError(edited_text(run))
        assessment = boltsplice.assess(case, units=case.units, **options_of(basis))
        return refactored(run, case, assessment), assessment

    top = StoredRun.load(path)
    return top, load_cases.solved(top, restate)
