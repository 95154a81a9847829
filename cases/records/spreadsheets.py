"""A text file or a workbook as rows of cells, before anything is known of headers or numbers."""

import csv
import io
import math
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..inputs.errors import InputError, suggestion
from ..inputs.files import decode, read_bytes
from .cells import Cell, is_number, without_percent

MAX_TABLE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 5_000_000
MAX_ROWS = 1_100_000  # a little above what a worksheet can hold
SAMPLE_ROWS = 300

SPACE = " "
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";"}
_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class TableOptions:
    """Settles what a file leaves open; None means to find it out from the file.

    ``delimiter`` is one character, "tab" or "space". ``decimal`` is "point" or "comma".
    ``sheet`` is a worksheet's name, or its number from 1.
    """

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None

    @property
    def decimal_mark(self) -> str | None:
        if self.decimal is not None and self.decimal.lower() not in _MARKS:
            raise InputError(f"--decimal {self.decimal!r} is not known. Choose point or comma.")
        return None if self.decimal is None else _MARKS[self.decimal.lower()]


class Row(NamedTuple):
    """The cells of a line, which is counted from 1, without the empty ones at its end."""

    line: int
    cells: tuple[Cell, ...]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Grid(NamedTuple):
    """The rows that hold anything. A workbook has no ``delimiter`` and no ``lines`` of text."""

    rows: list[Row]
    delimiter: str | None = None
    lines: Sequence[str] = ()
    code_page_guessed: bool = False


def read_grid(path: Path, options: TableOptions) -> Grid:
    content = read_bytes(path, MAX_TABLE_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted workbook. Save it as xlsx or CSV.")
    if content.startswith(b"PK\x03\x04"):
        return Grid(_workbook_rows(content, path, options))
    text, guessed = decode(content, path, options.encoding)
    return _text_grid(text, path, options)._replace(code_page_guessed=guessed)


def sample(rows: Sequence[Any]) -> Sequence[Any]:
    """Rows spread evenly over a file, so that a long preamble does not outvote the data."""
    return rows[:: len(rows) // SAMPLE_ROWS + 1]


def _row(line: int, cells: Sequence[Cell]) -> Row:
    kept = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
    while kept and kept[-1] == "":
        kept.pop()
    return Row(line, tuple(kept))


def _collect(rows: Iterator[Row], path: Path) -> list[Row]:
    kept, cells = [], 0
    for row in rows:
        cells += len(row.cells)
        if cells > MAX_CELLS or row.line > MAX_ROWS:
            raise InputError(
                f"{path} is beyond the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. "
                "Keep fewer rows or columns."
            )
        if row.cells:
            kept.append(row)
    return kept


def _text_grid(text: str, path: Path, options: TableOptions) -> Grid:
    lines = text.split("\n", MAX_ROWS)
    given = options.delimiter
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].rstrip(" "), re.IGNORECASE):
        lines[0], given = "", given or declared[1]
    delimiter = _DELIMITERS.get(given.lower(), given) if given else _find_delimiter(lines)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"--delimiter {given!r} must be one character, or tab or space.")
    try:
        return Grid(_collect(_split(lines, delimiter), path), delimiter, lines)
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}. Look for an unclosed quote.") from None


def _split(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    if delimiter == SPACE:
        for number, line in enumerate(lines, 1):
            words = re.findall(r'"([^"]*)"|([^ \t]+)', line)
            yield _row(number, [quoted or bare for quoted, bare in words])
        return
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    start = 1
    for cells in reader:
        if reader.line_num - start > 20:
            raise csv.Error(f"the cell that starts in line {start} does not end")
        yield _row(start, cells)
        start = reader.line_num + 1


def _find_delimiter(lines: Sequence[str]) -> str:
    """The delimiter that yields most numbers and least else; ties go to the least ambiguous."""
    trial = sample([line[:10_000] for line in lines if line.strip()])

    def merit(delimiter: str) -> tuple[bool, float, int]:
        rows = [row.cells for line in trial for row in _split([line], delimiter) if row.cells]
        split = [cells for cells in rows if len(cells) > 1]
        numeric = sum(sum(map(is_number, cells)) / len(cells) for cells in split)
        # A tab or semicolon on most lines is no accident, as a comma or a space can be.
        telling = delimiter in "\t;|" and 2 * len(split) > len(rows)
        even = max(Counter(map(len, split)).values(), default=0)
        return telling, numeric, even if delimiter != SPACE else 0

    return max(["\t", ";", ",", "|", SPACE], key=merit)


def _workbook_rows(content: bytes, path: Path, options: TableOptions) -> list[Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{path} unpacks to {unpacked / 1e6:.0f} MB, beyond the limit of "
                f"{MAX_UNPACKED_BYTES / 1e6:.0f} MB. Save the one sheet as CSV."
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and charts, which are not read
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
                for data_only in (True, False)
            )
            title = _choose_sheet(values.worksheets, path, options.sheet)
            return _collect(_sheet_rows(values[title], formulas[title]), path)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(
            f"{path} cannot be read as an xlsx workbook ({error}). Save it again as xlsx or CSV."
        ) from None


def _choose_sheet(sheets: Sequence[Any], path: Path, wanted: str | int | None) -> str:
    titles = [str(sheet.title) for sheet in sheets]
    if wanted is not None:
        known = {str(number): title for number, title in enumerate(titles, 1)}
        known |= {title.casefold(): title for title in titles}
        if str(wanted).casefold() not in known:
            raise InputError(f"{path} has no sheet {wanted!r}. {suggestion(str(wanted), titles)}")
        return known[str(wanted).casefold()]
    widths = {str(sheet.title): _width(sheet) for sheet in sheets if sheet.sheet_state == "visible"}
    # A cover sheet or a page of notes does not compete with rows of numbers.
    tables = [title for title, width in widths.items() if width > 1]
    tables = tables or [title for title, width in widths.items() if width >= 0]
    if len(tables) > 1:
        raise InputError(
            f"{path} has tables on the sheets {', '.join(tables)}. Choose one with --sheet NAME."
        )
    return (tables or titles)[0]


def _width(sheet: Any) -> int:
    """The most numbers that any early row of a sheet holds, or -1 for an empty sheet."""
    sheet.reset_dimensions()
    rows = ([_cell(cell) for cell in row] for row in sheet.iter_rows(max_row=SAMPLE_ROWS))
    filled = (row for row in rows if any(cell != "" for cell in row))
    return max((sum(is_number(without_percent(c)) for c in row) for row in filled), default=-1)


def _sheet_rows(values: Any, formulas: Any) -> Iterator[Row]:
    values.reset_dimensions()  # some writers state a wrong size
    formulas.reset_dimensions()
    for number, pairs in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        # A formula that was never calculated stays as its text, and is not taken for a blank.
        cells = [
            formula if value.value is None and value.data_type == "n" else value
            for value, formula in zip(*pairs, strict=True)
        ]
        yield _row(number, [_cell(cell) for cell in cells])


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float) and math.isfinite(value):
        percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        return f"{100 * value:.12e}%" if percent else float(value)
    return "" if value is None else str(value)
