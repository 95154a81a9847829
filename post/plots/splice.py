"""The plots of a member splice's run: its curve, its groups' shares and its bolts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from ...cases import Case
from ..results import curves, splice_text
from ..results.curves import Array
from ..results.ending import joint_limit
from ..results.formatting import LIMITS, resistance_text
from ..results.reading import StoredRun
from ..results.splice import ACTION_UNITS, parts
from ..results.splice_text import SYMBOLS
from ..results.verdict import design_text
from ..units import Units
from . import curves as plots

_COLOURS = {
    "top flange": plots.SIMULATION,
    "bottom flange": plots.TEST,
    "both flanges": "0.6",
    "web": plots.ABAQUS,
    "ends": plots.CRACK,
}
_DASHES = {"bottom flange": (0, (4, 3))}  # it often lies on the top flange's line
_ACTION_NAMES = "the axial force N", "the shear V", "the moment M"
_LOADED = 0.02  # of an action's largest value; below it a share is noise
_MOST_NUMBERED = 30


def load_scale(case: Case) -> tuple[float, str]:
    """The force for one unit of a load axis, and its label.

    It is the load factor, or without a load the last of N, V and M that rises.
    """
    units = Units(case.units)
    if case.joint.force:
        return case.joint.force, "Load factor"
    index = splice_text.applied(case)[-1]
    unit, per_kN = ACTION_UNITS[index], splice_text.actions_at(case, 1.0)[index]
    sign = "-" if per_kN < 0 else ""
    return units.size(unit) / abs(per_kN), f"{sign}{SYMBOLS[index]} ({units.name(unit)})"


def plot_curve(result: StoredRun, axes: Axes) -> Axes:
    """Moment against rotation, or else the load factor against the displacement."""
    case, units = result.case, result.units
    x, _, y, unit = curves.plotted(result.curve)
    per_kN = case.joint.lever / 1e3 if unit == "kNm" and case.joint.lever else 1.0
    peak, limit = curves.peak_index(result.curve), joint_limit(result.summary)
    reached = "Peak" if result.peak_passed and not limit else "Largest"
    label = f"{reached}: {resistance_text(result, result.peak_force_kN)}"
    label += ", no peak yet" if not (result.peak_passed or limit) else ""
    axes.plot(x, y, "-o", color=plots.SIMULATION, markevery=[peak], ms=5, zorder=3, label=label)
    plots.draw_loops(axes, result)

    def mark(force: float, marker: str, colour: str, label: str) -> None:
        at = curves.at_first_reach(result.curve["force_kN"], force, x)
        axes.axhline(force * per_kN, color=colour, linestyle=":", linewidth=1)
        plots.mark(axes, at, force * per_kN, marker, colour, label)

    if limit:
        label = f"Resistance: {resistance_text(result, brief=True)}, limited by {LIMITS[limit]}"
        mark(result.resistance_kN, "v", plots.LIMIT, label)
    if result.design_resistance_kN is not None:
        mark(result.design_resistance_kN, "D", plots.DESIGN, f"Design: {design_text(result)}")
    if (slip := result.slip_force_kN) is not None:
        mark(slip, "s", plots.FRICTION, f"Slip: {resistance_text(result, slip)}")
    if (crack := curves.first_crack(result.curve)) is not None:
        plots.mark(axes, *crack, "X", plots.CRACK, "First crack")
    if action := case.joint.force:
        label = f"Design actions: {splice_text.applied_text(case, action)}"
        axes.axhline(action * per_kN, color="black", linewidth=0.8, label=label)
        axes.update_datalim([(0, action * per_kN)])

    size, load = load_scale(result.case)
    if unit == "kNm":
        if action:
            ratio = size * per_kN
            factors = axes.secondary_yaxis("right", (lambda m: m / ratio, lambda f: f * ratio))  # type: ignore[operator]
            factors.set_ylabel(load)
        sense = "Hogging" if splice_text.actions_at(case, 1.0).moment < 0 else "Sagging"
        load = plots.scaled(axes.yaxis, f"{sense} moment", unit, units)
    else:
        plots.number_in(axes.yaxis, size)
    plots.style(axes, plots.run_title(result), plots.travel_label(axes, result), load)
    axes.set_xlim(left=min(x.min(), 0))
    axes.set_ylim(min(y.min(), 0), 1.08 * axes.dataLim.y1 or 1)
    # Below the plot, as a slip plateau runs through any free corner.
    axes.legend(fontsize=8, loc="upper left", bbox_to_anchor=(0, -0.17), frameon=False)
    return axes


def _against_load(result: StoredRun, axes: Axes) -> tuple[Array, str]:
    """The loads up to the largest and their label. It marks slip and the design resistance."""
    size, label = load_scale(result.case)
    marks = (
        (result.slip_force_kN, plots.FRICTION, "Slip"),
        (result.design_resistance_kN, plots.DESIGN, "Design resistance"),
    )
    for force, colour, name in marks:
        if force is not None:
            axes.axvline(force / size, color=colour, linestyle=":", label=name)
    return result.curve["force_kN"][: result.row("peak") + 1] / size, label


def plot_groups(result: StoredRun, panels: Sequence[Axes]) -> Sequence[Axes]:
    """Each group's share, with a panel for each of N, V and M that acts."""
    for axes, index in zip(panels, splice_text.applied(result.case), strict=True):
        load, label = _against_load(result, axes)
        total = result.curve[curves.action_columns(curves.TOTAL)[index]][: len(load)]
        loaded = np.abs(total) > _LOADED * np.abs(total).max()
        carried = {
            part: result.curve[curves.action_columns(part)[index]][: len(load)]
            for part in parts(result.case.joint)
        }
        if "top flange" in carried:
            carried["both flanges"] = carried["top flange"] + carried["bottom flange"]
        for part, own in carried.items():
            look: dict[str, Any] = {"color": _COLOURS[part], "ls": _DASHES.get(part, "-")}
            axes.plot(load[loaded], own[loaded] / total[loaded], label=part.capitalize(), **look)
        held = ", which is held" if result.case.load.held[index] else ""
        start = f"{result.name}: share" if axes is panels[0] else "Share"
        plots.style(axes, f"{start} of {_ACTION_NAMES[index]}{held}", label, "Share")
        axes.yaxis.set_major_formatter(PercentFormatter(1.0, decimals=0))
        low, high = axes.get_ylim()
        axes.set(xlim=(0, None), ylim=(min(low, -0.04), max(high, 1.04)))
    panels[0].legend(fontsize=9)
    return panels


def plot_bolts(result: StoredRun, panels: Sequence[Axes]) -> Sequence[Axes]:
    """Each bolt's force as the load rises, and at the largest load, in its group's colour."""
    history, bars = panels
    units, shears = result.units, splice_text.bolt_shears(result)
    load, label = _against_load(result, history)
    groups, middles = splice_text.bolts_by_group(result.case), []
    for order, (name, bolts) in enumerate(groups.items()):
        side, _, part = name.partition(" ")
        look: dict[str, Any] = {"color": _COLOURS[part], "ls": _DASHES.get(part, "-"), "lw": 1.2}
        lines = history.plot(load, shears[: len(load), bolts], **look)
        if side == "left":
            lines[0].set_label(part.capitalize())
        places = np.array(bolts) + order
        drawn = bars.bar(places, shears[len(load) - 1, bolts], 0.8, color=_COLOURS[part])
        if shears.shape[1] <= _MOST_NUMBERED:
            forces = (units.number(force, "kN", ".0f") for force in shears[len(load) - 1, bolts])
            bars.bar_label(drawn, list(forces), fontsize=8)
        middles.append(places.mean())
    names = (
        f"{name.removesuffix(' flange')}\n{bolts[0] + 1}–{bolts[-1] + 1}"
        for name, bolts in groups.items()
    )
    bars.set_xticks(middles, list(names), fontsize=9)
    force = plots.scaled(history.yaxis, "Shear force", "kN", units)
    plots.style(history, f"{result.name}: each bolt's force", label, force)
    history.set(xlim=(0, None), ylim=(0, None))
    history.legend(fontsize=9, loc="upper left")
    force = plots.scaled(bars.yaxis, "Shear force", "kN", units)
    plots.style(bars, "At the largest load", "Group, and its bolts' numbers", force)
    bars.grid(False, axis="x")
    return panels
