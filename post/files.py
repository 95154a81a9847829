"""Writing files so that a reader never sees half of one, and users' text stays text."""

import csv
import io
import json
import math
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

_FORMULA_STARTS = ("=", "+", "-", "@")
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_NAME = 60  # characters; four bytes each still fit a file system's 255
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.3, 0.5, 1.0)  # seconds; a virus scanner lets go by then


def rename(draft: Path, path: Path, patient: bool = True) -> None:
    """Put a file or folder in place. Windows refuses that while a program has either open."""
    for pause in _PAUSES * patient:
        with suppress(PermissionError):
            return os.replace(draft, path)
        time.sleep(pause)
    try:
        os.replace(draft, path)
    except PermissionError:
        if path.exists():
            raise
        (shutil.copytree if draft.is_dir() else shutil.copyfile)(draft, path)


@contextmanager
def atomic_path(path: Path, patient: bool = True) -> Iterator[Path]:
    """Yield a hidden path with the same suffix, which replaces ``path`` if the block succeeds."""
    draft = path.with_name(f".draft-{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        yield draft
        rename(draft, path, patient)
    except OSError as error:
        if error.errno is not None and error.filename in (None, draft, str(draft)):
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise
    finally:
        with suppress(OSError):
            draft.unlink()


def write_atomic(path: Path, content: str | bytes, patient: bool = True) -> None:
    """Write a whole file or leave the old one. Text is UTF-8."""
    with atomic_path(path, patient) as draft:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)


def write_or_beside(path: Path, content: str) -> None:
    """While a program such as Excel holds curve.csv open, write curve.newer-1.csv and so on."""
    spares = _spares(path)
    try:
        write_atomic(path, content, patient=not spares)
        for spare in spares.values():
            spare.unlink(missing_ok=True)
    except PermissionError:
        write_atomic(path.with_stem(f"{path.stem}.newer-{max(spares, default=0) + 1}"), content)
        for spare in spares.values():
            with suppress(OSError):
                spare.unlink()


def newest(path: Path) -> Path:
    """Where ``write_or_beside`` last put that file."""
    spares = _spares(path)
    return spares[max(spares)] if spares else path


def _spares(path: Path) -> dict[int, Path]:
    found = path.parent.glob(f"{path.stem}.newer-*{path.suffix}")
    numbered = ((spare.stem.rpartition("-")[2], spare) for spare in found)
    return {int(number): spare for number, spare in numbered if number.isdecimal()}


def json_text(data: object) -> str:
    """Strict JSON, in which a number that is not finite is null."""
    return json.dumps(_finite(data), indent=2) + "\n"


def write_json(path: Path, data: object) -> None:
    write_atomic(path, json_text(data))


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table that a spreadsheet opens without running any cell. None is an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(spreadsheet_safe, header))
    writer.writerows(map(spreadsheet_safe, row) for row in rows)
    return text.getvalue()


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    write_atomic(path, csv_text(header, rows))


def spreadsheet_safe(cell: object) -> object:
    """Put an apostrophe before text that would be taken for a formula. Numbers pass unchanged."""
    if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell


def safe_name(name: str) -> str:
    """Turn any text into one visible file or folder name that every system accepts."""
    plain = re.sub(r"[^\w.-]+", "_", name)[:_LONGEST_NAME].strip("._-")
    if _WINDOWS_DEVICES.fullmatch(plain):
        return f"case-{plain}"
    return plain or "case"


def _finite(data: object) -> object:
    if isinstance(data, Mapping):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_finite(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data
