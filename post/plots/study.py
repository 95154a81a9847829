"""Plots of many cases, from the rows of a study's table. A hollow mark is a lower bound."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..results import curves
from ..results.ending import is_lower_bound
from ..results.reading import StoredRun
from ..units import Units
from . import curves as plots
from .splice import load_scale

Row = Mapping[str, Any]

_STANDARDS = {"EN1993-1-8:2005": "s", "prEN1993-1-8:2021": "^", "AISC360-16": "D"}
_MOST_NAMED = 10  # as many as there are colours
_LONGEST_LABEL = 48
_BAND = 0.1
_PANEL_INCHES = 2.6, 2.1
_MOST_COLUMNS = 6


def plot_against(rows: Sequence[Row], column: str, varied: Sequence[str], path: Path) -> Figure:
    """The resistance, and its ratio to those of the standards, against one of the varied columns.

    Cases that agree in the other varied columns are joined by a line.
    """
    rows = [row for row in rows if row.get(column) is not None]
    numeric = all(
        type(row[column]) is not bool and not isinstance(row[column], str) for row in rows
    )
    x = {id(row): row[column] if numeric else _label(row[column]) for row in rows}
    lines: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: row[column]) if numeric else rows:
        others = (f"{key} = {_text(row.get(key))}" for key in varied if key != column)
        lines.setdefault(", ".join(others), []).append(row)
    joined = len(lines) <= _MOST_NAMED and len(lines) < len(rows)

    peaks, ratios = plots.new_axes(2)
    resistance, quantity = _resistance_column(rows)
    for index, (label, line) in enumerate(lines.items() if joined else [("", rows)]):
        own = (row for row in line if resistance != "resistance_kN" or "load_factor" not in row)
        points = [(x[id(row)], row[resistance], row) for row in own if row[resistance] is not None]
        _marks(peaks, points, f"C{index}", "o", _label(label))
        if joined and numeric:
            peaks.plot([p[0] for p in points], [p[1] for p in points], color=f"C{index}", lw=1)
    colours = (plots.TEST, plots.ABAQUS, plots.CRACK)
    for (standard, marker), colour in zip(_STANDARDS.items(), colours, strict=True):
        key = f"{standard} characteristic_kN"
        points = [
            (x[id(row)], row["resistance_kN"] / row[key], row) for row in rows if row.get(key)
        ]
        _marks(ratios, points, colour, marker, standard)
    ratios.axhline(1, color="0.4", lw=1)
    plots.style(peaks, "Simulated resistance", column, quantity)
    plots.style(ratios, "Against the standards", column, "Simulated over characteristic")
    for axes in (peaks, ratios):
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
        axes.margins(x=0.05 if numeric else 0.25)
        if not numeric and len(set(x.values())) > 4:
            axes.tick_params(axis="x", labelrotation=45)
        _legend(axes, rows)
    return _saved(peaks, path)


def _resistance_column(rows: Sequence[Row]) -> tuple[str, str]:
    """With its label. Splices have no one force, so they are left out among laps."""
    if not all("load_factor" in row for row in rows):
        return "resistance_kN", "Force (kN)"
    if any(row["load_factor"] is not None for row in rows):
        return "load_factor", "Load factor"
    return "resistance_kNm", "Moment (kNm)"


def plot_curves(results: Sequence[tuple[str, StoredRun]], path: Path) -> Figure:
    """Every case's curve, in a panel for each kind of load. A few are named."""
    kinds: dict[tuple[str, str], list[tuple[str, curves.Array, curves.Array]]] = {}
    for name, result in results:
        labels, travel, load = _curve(result)
        kinds.setdefault(labels, []).append((name, travel, load))
    for axes, (labels, own) in zip(plots.new_axes(len(kinds)), kinds.items(), strict=True):
        few = len(own) <= _MOST_NAMED
        shared: dict[str, Any] = {} if few else {"color": plots.SIMULATION, "alpha": 0.4, "lw": 0.8}
        lines = [axes.plot(travel, load, **shared)[0] for _, travel, load in own]
        plots.style(axes, f"{len(own)} case{'s' * (len(own) > 1)}", *labels)
        axes.set(xlim=(0, None), ylim=(0, None))
        if few:
            axes.legend(lines, [_label(name) for name, *_ in own], fontsize=8)
    return _saved(axes, path)


def _curve(result: StoredRun) -> tuple[tuple[str, str], curves.Array, curves.Array]:
    """The labels of its axes, its travel and its load."""
    curve = result.curve
    travel, force = curve["displacement_mm"], curve["force_kN"]
    if result.groups is None:
        return ("Displacement (mm)", "Force (kN)"), travel, force
    if "moment_kNm" in curve:
        return ("Rotation (rad)", "Moment (kNm)"), curve["rotation_rad"], curve["moment_kNm"]
    size, label = load_scale(result.case)
    return ("Displacement (mm)", label), travel, force / size


def plot_specimens(results: Sequence[StoredRun], path: Path) -> Figure:
    """A small panel for each specimen, with its curve and what was published of it."""
    columns = min(max(math.ceil(math.sqrt(len(results))), 3), _MOST_COLUMNS)
    rows = math.ceil(len(results) / columns)
    size = _PANEL_INCHES[0] * columns, _PANEL_INCHES[1] * rows + 0.7
    figure = Figure(figsize=size, layout="constrained")
    grid = figure.add_gridspec(rows, columns)
    for index, result in enumerate(results):
        _specimen(figure.add_subplot(grid[divmod(index, columns)]), result)
    marks = (
        Line2D([], [], color=plots.SIMULATION, label="Simulation"),
        Line2D([], [], color=plots.TEST, marker="D", ls="", label="Test"),
        Line2D([], [], color=plots.ABAQUS, marker="s", ls="", label="Published Abaqus"),
        Line2D([], [], color="0.4", marker="o", mfc="white", ls="", label="Not reached"),
        Line2D([], [], color="0.4", lw=2.5, alpha=0.55, label="One coordinate, or a range"),
    )
    figure.legend(handles=marks, loc="outside upper center", ncols=5, fontsize=8, frameon=False)
    figure.supxlabel("Displacement (mm), over the specimen's gauge where it has one", fontsize=10)
    figure.supylabel("Force (kN)", fontsize=10)
    plots.save(figure, path)
    return figure


def _specimen(axes: Axes, result: StoredRun) -> None:
    travel, _, load, unit = curves.plotted(result.curve)
    published, title = result.published or {}, f"{result.name}, {result.model}"
    axes.plot(travel, load, color=plots.SIMULATION, zorder=3)
    if unit == "kN":
        plots.mark_published(axes, published, Units("mm"))
    else:
        title += ": kNm, rad"
        if moment := published.get("abaqus_moment_kNm"):
            axes.axhline(moment, color=plots.ABAQUS, lw=2.5, alpha=0.55)
            axes.update_datalim([(0, moment)])
    plots.style(axes, title, "", "", title_size=9)
    axes.tick_params(labelsize=8)
    axes.set(xlim=(0, None), ylim=(0, 1.1 * axes.dataLim.y1 or 1))


def plot_parity(rows: Sequence[Row], path: Path, title: str = "") -> Figure:
    """Our peaks and Abaqus's against the tests; where nothing was tested, ours against Abaqus's."""
    tested = [row for row in rows if row.get("test_peak_kN")]
    if tested:
        rows, labels = tested, ("Test peak (kN)", "Simulated resistance (kN)")
        pairs = [(row["test_peak_kN"], row["resistance_kN"], row) for row in rows]
    else:
        rows = [row for row in rows if row.get("abaqus_force_kN")] or rows
        forces = any(row.get("abaqus_force_kN") for row in rows)
        kind, unit = ("force", "kN") if forces else ("moment", "kNm")
        labels = (f"Published Abaqus {kind} ({unit})", f"Our {kind} at the same point ({unit})")
        pairs = [
            (theirs := row[f"abaqus_{kind}_{unit}"], theirs * (1 + error / 100), row)
            for row in rows
            if (error := row.get(f"abaqus_{kind}_error_percent")) is not None
        ]
    pairs = [pair for pair in pairs if pair[1] is not None]
    axes = Figure(figsize=(4.6, 4.4), layout="constrained").subplots()
    for index, model in enumerate(dict.fromkeys(row["model"] for *_, row in pairs)):
        own = [pair for pair in pairs if pair[2]["model"] == model]
        colour = (plots.SIMULATION, plots.TEST, plots.CRACK, plots.FRICTION)[index]
        _marks(axes, own, colour, "os^D"[index], f"boltsplice, {model}")
    theirs = [(r["test_peak_kN"], r["abaqus_force_kN"]) for r in tested if r["abaqus_force_kN"]]
    if theirs:
        axes.plot(*zip(*theirs, strict=True), "+", color=plots.ABAQUS, label="Published Abaqus")
    end = 1.08 * max((value for pair in (*pairs, *theirs) for value in pair[:2]), default=1.0)
    axes.plot([0, end], [0, end], color="0.4", lw=1, zorder=1.5)
    low, high = [0, (1 - _BAND) * end], [0, (1 + _BAND) * end]
    axes.fill_between([0, end], low, high, color="0.93", zorder=0.4, label=f"±{_BAND:.0%}")
    plots.style(axes, title, *labels)
    axes.set(xlim=(0, end), ylim=(0, end), aspect="equal")
    _legend(axes, [row for *_, row in pairs])
    return _saved(axes, path)


def _marks(
    axes: Axes, points: Sequence[tuple[Any, float, Row]], colour: str, marker: str, label: str
) -> None:
    if points:
        x, y, rows = zip(*points, strict=True)
        faces = ["none" if is_lower_bound(row) else colour for row in rows]
        axes.scatter(x, y, 26, marker=marker, facecolors=faces, edgecolors=colour, zorder=3)
        axes.plot([], [], marker, color=colour, label=label)


def _legend(axes: Axes, rows: Sequence[Row]) -> None:
    if any(map(is_lower_bound, rows)):
        axes.plot([], [], "o", color="0.3", mfc="none", label="Peak not passed")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=8)


def _text(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _label(value: object) -> str:
    return plots.literal("\n".join(textwrap.wrap(_text(value), _LONGEST_LABEL, max_lines=2)))


def _saved(axes: Axes, path: Path) -> Figure:
    figure = plots.figure_of(axes)
    plots.save(figure, path)
    return figure
