"""A user's table of tests or simulations, and a resistance model's predictions for it."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass

from ..cases import InputError
from ..cases.inputs.errors import shown, suggestion
from ..cases.inputs.values import fold
from ..cases.records.cells import is_blank, is_number
from ..cases.records.headings import parse_heading
from ..cases.records.tables import Row, Table, TableOptions, read_table
from .formula import evaluate, symbols_in

_LONGEST_FORMULA = 500
_SUMMARY_ROW = re.compile(r"(grand )?(total|sum|mean|average|median|min|max)s?\W*", re.IGNORECASE)

# A row's value, or None where a cell that it needs is empty.
_Reader = Callable[[Row], float | None]


@dataclass(frozen=True)
class ModelTable:
    """The rows that have both values. ``notes`` says what was left out or converted."""

    names: tuple[str, ...]
    tests: tuple[float, ...]
    predictions: tuple[float, ...]
    notes: tuple[str, ...]


def read_model_table(
    path: str | os.PathLike[str], test: str, model: str, options: TableOptions | None = None
) -> ModelTable:
    """``test`` and ``model`` are each a heading, a column's number or a formula of headings.

    A column whose heading names a unit of force is converted to kN; a formula is left as it is.
    """
    table = read_table(
        path, options, names=[test, model, *re.findall(r"[^\W\d]\w*", model + " " + test)]
    )
    notes: list[str] = []
    readers = {
        option: _reader(table, option, text, notes)
        for option, text in (("--test", test), ("--model", model))
    }
    names, tests, predictions, left_out = [], [], [], []
    labels = _name_column(table)
    for row in table.rows:
        label = table.text(row, labels)
        summary = any(_SUMMARY_ROW.fullmatch(str(row.cell(column))) for column in (0, labels))
        values = {} if summary else {option: read(row) for option, read in readers.items()}
        for option, value in values.items():
            if value is not None and not 0 < value < float("inf"):
                raise InputError(
                    f"{table.path}, line {row.line}: {option} gives {value:g}, but a resistance is "
                    "positive. Mend or delete that line."
                )
        measured, predicted = values.get("--test"), values.get("--model")
        if measured is None or predicted is None:
            left_out.append(str(row.line))
            continue
        names.append(label if label and table.number(row, labels) is None else f"line {row.line}")
        tests.append(measured)
        predictions.append(predicted)
    if left_out:
        lines = ", ".join(left_out[:20]) + ", ..." * (len(left_out) > 20)
        notes.append(f"Left out, as totals or for an empty cell: {len(left_out)} (line {lines}).")
    return ModelTable(tuple(names), tuple(tests), tuple(predictions), tuple(notes))


def _name_column(table: Table) -> int:
    """The first column that is mostly words."""
    for column in range(len(table.header)):
        cells = [row.cell(column) for row in table.rows]
        if 2 * sum(not (is_blank(cell) or is_number(cell)) for cell in cells) > len(cells):
            return column
    return 0


def _reader(table: Table, option: str, text: str, notes: list[str]) -> _Reader:
    column = _column(table, option, text)
    if column is None:
        return _formula_reader(table, option, text)
    unit = parse_heading(table.header[column], table.units[column]).unit
    factor = unit.factor if unit and unit.kind == "force" else 1.0
    if factor != 1:
        notes.append(f"Column {shown(table.header[column])} was converted to kN.")
    return lambda row: None if (value := _cell(table, row, column)) is None else value * factor


def _formula_reader(table: Table, option: str, text: str) -> _Reader:
    formula = text.replace("^", "**")
    headings = [name for name in table.header if name]

    def unknown(name: str) -> InputError:
        hint = suggestion(name, headings) or "Give a column's number, counted from 1."
        return InputError(f"{option}: {table.path} has no column {shown(name)}. {hint}")

    try:
        symbols = symbols_in(formula) if len(formula) <= _LONGEST_FORMULA else set()
    except (SyntaxError, ValueError):
        symbols = set()
    if not symbols:
        raise unknown(text)
    columns = {}
    for symbol in sorted(symbols):
        if (column := _column(table, option, symbol)) is None:
            raise unknown(symbol)
        columns[symbol] = column

    def read(row: Row) -> float | None:
        cells = {symbol: _cell(table, row, column) for symbol, column in columns.items()}
        values = {symbol: value for symbol, value in cells.items() if value is not None}
        try:
            return evaluate(formula, values) if len(values) == len(cells) else None
        except SyntaxError as error:
            raise InputError(
                f"{option} {shown(text)}: {error}. Use headings, numbers, + - * / ^, brackets, "
                "min, max, sqrt and pi."
            ) from None
        except (ArithmeticError, ValueError) as error:
            raise InputError(
                f"{table.path}, line {row.line}: {option} {shown(text)} has no value ({error}). "
                "Mend the formula or the line."
            ) from None

    return read


def _column(table: Table, option: str, name: str) -> int | None:
    """By the exact heading, else in any letter case, else by its number."""
    for same in (str.strip, fold):
        found = [
            index for index, each in enumerate(table.header) if each and same(each) == same(name)
        ]
        if len(found) > 1:
            raise InputError(
                f"{option}: columns {found[0] + 1} and {found[1] + 1} of {table.path} are both "
                f"called {shown(name)}. Rename one, or give its number."
            )
        if found:
            return found[0]
    numbers = {str(index + 1): index for index in range(len(table.header))}
    return numbers.get(name.strip())


def _cell(table: Table, row: Row, column: int) -> float | None:
    value = table.number(row, column)
    if value is None and not is_blank(row.cell(column)):
        raise InputError(
            f"{table.place(row, column)}: {shown(row.cell(column))} is not a number. "
            "Mend that cell, or empty it to leave the row out."
        )
    return value
