"""``write_report``: from a case or a result folder to one file that needs no network."""

import os
from collections.abc import Sequence
from pathlib import Path

from ... import design
from ...cases import Case, InputError, load_case
from ...cases.catalogue.library import find_specimen
from ..files import safe_name, write_atomic, write_json
from ..results import store
from ..results.reading import StoredRun
from . import checks, tables
from .destination import destination
from .templating import render

READ_OUTS = "readouts.json"

_RECOMMENDED = design.PartialFactors()


def write_report(
    result: StoredRun | Case | str | os.PathLike[str],
    factors: design.PartialFactors = _RECOMMENDED,
    *,
    standards: Sequence[str] | None = None,
    threads: bool | None = None,
    hole_allowance: float | None = None,
    asd: bool = False,
    pdf: bool = False,
    out: str | os.PathLike[str] | None = None,
) -> Path:
    """Write the calculation note of a case or the report of a run, and return its path.

    Parameters
    ----------
    result
        A result or its folder; or, without a run, a case, its file or a catalogue name.
    factors, standards, threads, hole_allowance, asd
        As for ``assess``; the allowance is in mm. The factors are the simulation's too.
    pdf
        A PDF in place of the HTML page.
    out
        An .html or .pdf file. By default a run's report goes into its folder, with readouts.json,
        and a case's is NAME-report in the current folder.

    Raises
    ------
    InputError
        If the folder's case.toml was edited after its run, the file exists and is not a report,
        or no font for a PDF has one of its letters.
    """

    def assess(case: Case) -> design.Assessment:
        return design.assess(
            case,
            factors,
            standards=standards,
            threads=threads,
            hole_allowance=hole_allowance,
            asd=asd,
            units=case.units,
        )

    subject = _opened(result)
    if isinstance(subject, Case):
        path = destination(Path(f"{safe_name(subject.name)}-report"), out, pdf)
        _write(path, _note(subject, assess(subject)), subject)
        return path
    from .run_page import run_page  # it loads the 3D libraries

    path = destination(subject.folder / "report", out, pdf, own_page=True)
    page, found = run_page(subject, assess)
    _write(path, page, subject.case)
    if out is None:
        write_json(subject.folder / READ_OUTS, {"format_version": 1, **found.as_dict()})
    return path


def _opened(given: StoredRun | Case | str | os.PathLike[str]) -> StoredRun | Case:
    if isinstance(given, StoredRun | Case):
        return given
    path = Path(given).expanduser()
    if path.name == store.SUMMARY or os.path.isfile(path / store.SUMMARY):
        return StoredRun.load(path)
    if os.path.isdir(path) and not find_specimen(os.fspath(given)):
        return StoredRun.load(path)  # which says what the folder lacks
    return load_case(given)


def _note(case: Case, found: design.Assessment) -> str:
    if not found.checks:
        raise InputError(found.no_check)
    named = {each.load_case: each for each in found.load_cases}
    loads = [(each, named[each.load.name]) for each in case.load_cases] or [(case, found)]
    inputs = list(tables.inputs(case, solved=False))
    return render("note.html", case, inputs=inputs, **checks.content(loads))


def _write(path: Path, page: str, case: Case) -> None:
    content: str | bytes = page
    if path.suffix.lower() == ".pdf":
        from .pdf import pdf_of

        content = pdf_of(page, case)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomic(path, content)
