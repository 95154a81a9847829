"""Numbers in a table's cells, with either decimal mark and with or without grouped thousands."""

import math
import re
from collections.abc import Iterable

Cell = str | float  # a workbook's numbers arrive as floats; all else is text

_GAPS = "[ \u00a0\u2009\u202f'’]"
_EXPONENT = r"(?:[eE][+-]?\d+)?"
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?:\d+|[1-9]\d{{0,2}}(?:(?:\{other}|{_GAPS})\d{{3}})+|(?=\{mark}\d))"
        rf"(?:\{mark}\d*)?{_EXPONENT}"
    )
    for mark, other in (".,", ",.")
}
_BLANKS = {"", "nan", "na", "n/a", "#n/a", "#nv", "-", "--", "---", "–", "null", "none"}


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or one of the usual marks for a missing reading."""
    return isinstance(cell, str) and cell.lower() in _BLANKS


def to_number(cell: Cell, mark: str) -> float | None:
    """A cell's finite value under a decimal mark, "." or ","; None if it is not such a number."""
    if isinstance(cell, float):
        return cell
    text = cell.replace("\u2212", "-")
    if not _NUMBER[mark].fullmatch(text):
        return None
    plain = mark == "." and text.lstrip("-").replace(".", "").isdigit()
    value = float(text if plain else re.sub(rf"[^\deE+\-{mark}]", "", text).replace(",", "."))
    return value if math.isfinite(value) else None


def without_percent(cell: Cell) -> Cell:
    return cell.rstrip("% ") if isinstance(cell, str) else cell


def is_number(cell: Cell) -> bool:
    return to_number(cell, ".") is not None or to_number(cell, ",") is not None


def proven_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that some cell must have: "1,5" proves the comma, and "1,500" nothing."""
    marks = set()
    for cell in map(without_percent, cells):
        if isinstance(cell, str) and ("." in cell or "," in cell):
            fitting = [mark for mark in ".," if to_number(cell, mark) is not None]
            if len(fitting) == 1:
                marks.add(fitting[0])
    return marks
