"""Test records as laboratories save them: a joint's measured curve, and a tensile coupon."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..inputs.errors import InputError, shown, suggestion
from .columns import (
    Column,
    best_columns,
    crosshead_column,
    listing,
    named_columns,
    numeric_columns,
    read_columns,
)
from .headings import UNITS, find_unit, parse_heading
from .tables import Table, TableOptions, read_table

Values = NDArray[np.float64]

MIN_READINGS = 3
_ABSURD = 1e15

# With no unit stated, a largest value in one of these ranges can only be in that unit.
_EVIDENT_UNITS = {
    "displacement": {"mm": (0.5, 300.0)},
    "force": {"kN": (1.0, 4000.0), "N": (20_000.0, 1e8)},
    "strain": {"plain": (0.01, 0.9), "%": (2.0, 100.0)},
    "stress": {"MPa": (200.0, 2500.0)},
}


@dataclass(frozen=True)
class RecordOptions(TableOptions):
    """Settles what a record leaves open. A unit given here overrides the file's.

    Parameters
    ----------
    decimal
        The decimal mark, "point" or "comma".
    delimiter
        What parts the columns: a character, "tab" or "space".
    encoding
        The code page of a text file, such as "cp1250".
    sheet
        The worksheet of a workbook.
    columns
        Those of the displacement or strain and of the force or stress, each by its heading or its
        number from 1, as in "3,2". A coupon's record may name its crosshead's travel third.
    displacement_unit, force_unit, strain_unit, stress_unit
        Such as "in", "N", "%" and "ksi".
    """

    columns: str | Sequence[str | int] | None = None
    displacement_unit: str | None = None
    force_unit: str | None = None
    strain_unit: str | None = None
    stress_unit: str | None = None

    def unit(self, kind: str) -> str | None:
        """The unit that is given for a kind of quantity, if any.

        Parameters
        ----------
        kind
            "displacement", "force", "strain" or "stress".
        """
        unit: str | None = getattr(self, f"{kind}_unit")
        return unit


class CouponRecord(NamedTuple):
    """Engineering strain, as a plain number, and engineering stress."""

    strain: Values
    stress_MPa: Values


class CouponChannels(NamedTuple):
    """A coupon's record with the crosshead's travel, if it has that. NaN is a missing reading."""

    strain: Values
    stress_MPa: Values
    crosshead_mm: Values | None


def read_measured_curve(
    path: str | os.PathLike[str],
    options: RecordOptions | None = None,
    *,
    case_units: str = "mm",
    notes: list[str] | None = None,
) -> tuple[Values, Values]:
    """Displacement in mm and force in kN, in the file's order and positive in the test's sense.

    What had to be assumed is appended to ``notes``. When ``case_units`` is "in", a missing unit
    is asked for, never taken to be metric.
    """
    options, notes = options or RecordOptions(), [] if notes is None else notes
    table = read_table(path, options)
    x, y = _choose_columns(table, options, notes, ("displacement",), ("force",))
    record = _Record(table, options, notes, metric=case_units == "mm")
    return record.read(x._replace(kind="displacement"), y._replace(kind="force"))


def read_coupon_record(
    path: str | os.PathLike[str],
    options: RecordOptions | None = None,
    *,
    area_mm2: float | None = None,
    gauge_length_mm: float | None = None,
    notes: list[str] | None = None,
) -> CouponRecord:
    """A tensile test from stress or force against strain or extension, with no reading removed.

    A force needs the coupon's area, and an extension its gauge length. What had to be assumed is
    appended to ``notes``.
    """
    notes = [] if notes is None else notes
    strain, stress, _ = read_coupon_channels(path, options, area_mm2, gauge_length_mm, notes)
    known = np.isfinite(strain)
    return CouponRecord(strain[known], stress[known])


def read_coupon_channels(
    path: str | os.PathLike[str],
    options: RecordOptions | None,
    area_mm2: float | None,
    gauge_length_mm: float | None,
    notes: list[str],
) -> CouponChannels:
    """As ``read_coupon_record``, but it keeps the rows that only the crosshead has."""
    options = options or RecordOptions()
    table = read_table(path, options)
    kinds = [("strain", "displacement"), ("stress", "force")]
    chosen = _choose_columns(table, options, notes, kinds[0], kinds[1], most=3)
    x, y = (_with_kind(table, c, k, options) for c, k in zip(chosen, kinds, strict=False))
    record, crosshead = _Record(table, options, notes, metric=True), None
    named = len(chosen) == 3
    if column := chosen[2] if named else crosshead_column(numeric_columns(table), x):
        column = column._replace(kind="displacement")
        strain, stress, crosshead = record.read_with_crosshead(x, y, column, named)
    else:
        strain, stress = record.read(x, y)
    if x.kind == "displacement":
        need = f"{table.path} holds an extension, so give the gauge length (--gauge-length)"
        strain = strain / _size(gauge_length_mm, need)
    if y.kind == "force":
        need = f"{table.path} holds a force, so give the coupon's --width and --thickness"
        stress = 1000 * stress / _size(area_mm2, need)
    return CouponChannels(strain, stress, crosshead)


def _size(value: float | None, need: str) -> float:
    if value is None or not 0 < value < np.inf:
        raise InputError(f"{need}." if value is None else f"{need}, above zero.")
    return value


def _choose_columns(
    table: Table,
    options: RecordOptions,
    notes: list[str],
    x_kinds: Sequence[str],
    y_kinds: Sequence[str],
    most: int = 2,
) -> list[Column]:
    columns = numeric_columns(table)
    if len(columns) < 2:
        _refuse_units_in_cells(table)
        raise InputError(
            f"{table.path} does not have two columns of numbers, for the {x_kinds[0]} and the "
            f"{y_kinds[0]}. If they are there, say what parts them with --delimiter."
        )
    if options.columns is not None:
        return named_columns(table, columns, options.columns, most)
    found = []
    for kinds in (x_kinds, y_kinds):
        kinds = [kind for kind in kinds if options.unit(kind)] or kinds
        ranked = (best_columns(columns, kind, on_gauge="strain" in x_kinds) for kind in kinds)
        found.append(next(filter(None, ranked), []))
    unknown = [column for column in columns if column.kind is None]
    if len(unknown) == 2 and not any(found):
        found = [unknown[:1], unknown[1:]]
    xs, ys = (candidates or unknown for candidates in found)
    if len(xs) != 1 or len(ys) != 1 or xs == ys:
        raise InputError(
            f"{table.path}: it is not clear which columns hold the {' or '.join(x_kinds)} and the "
            f"{' or '.join(y_kinds)}. Name them in that order with --columns X,Y, from "
            f"{listing(columns)}."
        )
    if len(columns) > 2:
        notes.append(
            f"{table.path.name}: read columns {listing([*xs, *ys])}; --columns chooses others."
        )
    return [*xs, *ys]


def _refuse_units_in_cells(table: Table) -> None:
    row = table.rows[len(table.rows) // 2]
    for column, cell in enumerate(row.cells):
        found = re.fullmatch(r"[-+\d.,]+\s*(\D+)", str(cell))
        if found and find_unit(found[1]):
            raise InputError(
                f"{table.place(row, column)}: {shown(cell)} has its unit in the cell. "
                f"Move the unit to the heading, as in [{found[1]}]."
            )


def _with_kind(
    table: Table, column: Column, kinds: Sequence[str], options: RecordOptions
) -> Column:
    label = shown(column.name) if column.name else column.position + 1
    if {"true", "wahre"} & set(column.heading.words):
        raise InputError(
            f"{table.path}: column {label} holds true values. Give engineering values, or the "
            "force and extension; choose the columns with --columns X,Y."
        )
    kind = next((kind for kind in kinds if options.unit(kind)), column.kind)
    if kind not in kinds:
        raise InputError(
            f"{table.path}: it is not clear whether column {label} is a {' or a '.join(kinds)}. "
            f"Give its unit with {' or '.join(f'--{kind}-unit' for kind in kinds)}."
        )
    return column._replace(kind=kind)


@dataclass(frozen=True)
class _Record:
    """Turns two columns into positive values in mm, kN, MPa or plain strain."""

    table: Table
    options: RecordOptions
    notes: list[str]
    metric: bool

    def _readings(self, y: Column, *xs: Column) -> Values:
        rows = np.array(read_columns(self.table, y, xs, self.notes), float).reshape(-1, 1 + len(xs))
        if (count := np.isfinite(rows[:, 1]).sum()) < MIN_READINGS:
            raise InputError(
                f"{self.table.path} has {count} readings, and a curve needs {MIN_READINGS}."
            )
        return rows.T

    def read_with_crosshead(
        self, x: Column, y: Column, machine: Column, named: bool
    ) -> tuple[Values, Values, Values | None]:
        """Late readings of ``x`` may be anything, so its sense is taken from the first loading."""
        load, gauge, travel = self._readings(y, x, machine)
        load = self._upright(y, load)
        gauge[np.abs(gauge) > _ABSURD] = np.nan  # a logger's mark for "out of range"
        known = np.isfinite(gauge)
        loaded = np.argmax(load[known] >= 0.6 * load[known].max()) if known.any() else 0
        gauge[known] = self._upright(x, gauge[known], judged=max(int(loaded), 2) + 1)
        scaled = gauge * self._factor(x, gauge[known]), load * self._factor(y, load)
        try:
            known = np.isfinite(travel)
            travel[known] = self._upright(machine, travel[known])
            return *scaled, travel * self._factor(machine, travel[known])
        except InputError as error:
            if named:
                raise
            self.notes.append(f"The crosshead's travel was not read. {error}")
            return *scaled, None

    def read(self, x: Column, y: Column) -> tuple[Values, Values]:
        second, first = self._readings(y, x)
        first, second = self._upright(x, first), self._upright(y, second)
        if not (x.certain or y.certain or self.options.columns):
            self._check_order(x, y, first, second)
        return first * self._factor(x, first), second * self._factor(y, second)

    def _upright(self, column: Column, values: Values, judged: int = 0) -> Values:
        """Turn a record that runs negative, as some machines save tension.

        With ``judged``, only that many of the first readings decide.
        """
        if not (len(values) and 0 < np.ptp(np.clip(values, -1e30, 1e30)) < _ABSURD):
            raise InputError(
                f"{self.table.path}: the {column.kind} in column {column.position + 1} never "
                "changes, or is absurdly large. Choose the columns with --columns X,Y."
            )
        # A position may start anywhere, so it is judged by how it moves. A median ignores spikes.
        moves = column.kind in ("displacement", "strain")
        origin = np.median(values[: len(values) // 50 + 1]) if moves else 0.0
        sense = np.median(values - origin) or np.mean(values - origin)
        if judged:
            few = judged // 10 + 1
            sense = np.median(values[:judged][-few:]) - np.median(values[:few]) or sense
        if sense < 0:
            self.notes.append(f"{self.table.path.name}: the {column.kind}'s sign was reversed.")
        return 0.0 - values if sense < 0 else values

    def _check_order(self, x: Column, y: Column, first: Values, second: Values) -> None:
        """Without headings the displacement comes first, unless the numbers say otherwise."""
        # A load rises early and may fall again, so scaled to one it lies above the displacement.
        x_scaled, y_scaled = ((v - v.min()) / np.ptp(v) for v in (first, second))
        if np.mean(x_scaled - y_scaled) > 0.05:
            raise InputError(
                f"{self.table.path} does not name its columns, and the first may be the {y.kind}. "
                f"If so, give --columns {y.position + 1},{x.position + 1}; if it is the {x.kind}, "
                f"--columns {x.position + 1},{y.position + 1}."
            )
        self.notes.append(
            f"{self.table.path.name}: column {x.position + 1} was taken as the {x.kind}, and "
            f"column {y.position + 1} as the {y.kind}."
        )

    def _preamble_allows(self, name: str) -> bool:
        """Whether no other unit of that kind stands just above the header, as in a tall one."""
        cells = (str(cell) for row in self.table.preamble[-3:] for cell in row.cells)
        stated = filter(None, (parse_heading("", c).unit or parse_heading(c).unit for c in cells))
        return all(unit == UNITS[name] for unit in stated if unit.kind == UNITS[name].kind)

    def _factor(self, column: Column, values: Values) -> float:
        kind, heading = str(column.kind), column.heading
        names = [name for name, unit in UNITS.items() if unit.kind == kind]
        if (given := self.options.unit(kind)) is not None:
            if (unit := find_unit(given)) is None or unit.kind != kind:
                raise InputError(
                    f"--{kind}-unit {given!r} is not known. {suggestion(given, names)}"
                )
            return unit.factor
        if heading.unit is not None and heading.unit.kind == kind:
            return heading.unit.factor
        largest = float(np.ptp(values) if kind == "displacement" else values.max())
        if self.metric and heading.unit is None and not heading.unclear:
            for name, (low, high) in _EVIDENT_UNITS[kind].items():
                if low <= largest <= high and self._preamble_allows(name):
                    self.notes.append(
                        f"{self.table.path.name}: the {kind} has no unit and reaches "
                        f"{largest:.6g}, so it was read as {name}; --{kind}-unit sets another."
                    )
                    return UNITS[name].factor
        label = shown(column.name) if column.name else column.position + 1
        raise InputError(
            f"{self.table.path}: column {label} reaches {largest:.6g} but has no known unit of "
            f"{kind}. Give it with --{kind}-unit, from {', '.join(names)}."
        )
