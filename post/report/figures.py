"""The report's pictures, as data URIs. Within an image, a user's text can only be text."""

import base64
import io
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from ...design import Check, bearing_curve, has_bearing_curve
from ..plots import curves as plots
from ..plots.interaction import plot_interaction
from ..plots.run import plot_bolts, plot_curve, plot_groups
from ..results.formatting import mode_text, resistance_text
from ..results.reading import StoredRun
from ..results.readouts import ReadOuts
from ..results.splice_text import applied
from ..system import MissingLibraryError
from ..view.fields import MODE
from ..view.rendering import Renderer, View

# The standards that are drawn beside the curve, each with its colour and dashes.
_LEVELS = {
    "EN1993-1-8:2005": ("#000000", (0, (6, 2))),
    "prEN1993-1-8:2021": ("#e69f00", (0, (6, 2, 1, 2))),
    "EN1993-1-8:2024": ("#e69f00", (0, (6, 2, 1, 2))),
    "AISC360-22": ("#7b3294", (0, (3, 2))),
    "AISC360-16": ("#7b3294", (0, (3, 2))),
    "Moze2008": ("#56b4e9", (0, (6, 2, 1, 2, 1, 2))),
    "EN1993-1-3": ("#8c510a", (0, (1, 1))),
    "EN1993-1-4": ("#777777", (0, (10, 3))),
}
_BEFORE_SLIP = ("slip", "slip-service", "net-section-yield")
_JPEG_QUALITY = 85
_NEAR = 4.0  # a critical force over the largest load: a relative slenderness of 0.5


@dataclass(frozen=True)
class Picture:
    """``source`` is empty if the picture could not be made; the caption then says why."""

    source: str
    caption: str


def svg_uri(figure: Figure) -> str:
    content = io.BytesIO()
    # With a fixed salt, the same run gives the same file.
    settings: dict[Any, str] = {"svg.hashsalt": "boltsplice"}
    if _lacks_a_letter(figure):  # as text, it is left to the reader's fonts and not drawn as a box
        settings["svg.fonttype"] = "none"
    with matplotlib.rc_context(settings), plots.missing_glyphs_allowed():
        figure.savefig(content, format="svg", metadata={"Date": None})
    return _uri("image/svg+xml", content.getvalue())


def _lacks_a_letter(figure: Figure) -> bool:
    known = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    letters = {letter for text in figure.findobj(Text) for letter in text.get_text()}
    return not all(known.get_char_index(ord(letter)) for letter in letters - {"\n"})


def lowest_resistances(checks: Sequence[Check]) -> dict[str, Check]:
    """Each standard's binding check with the lowest characteristic value, to set beside a peak.

    A joint goes on past its slip, so what only guards against that is left out.
    """
    binding = [each for each in checks if not (each.informative or each.check in _BEFORE_SLIP)]
    return {
        standard: min(
            (each for each in binding if each.standard == standard),
            key=lambda each: round(each.characteristic_kN, 6),
        )
        for standard in dict.fromkeys(each.standard for each in binding)
    }


def curve_figure(result: StoredRun, checks: Sequence[Check], found: ReadOuts) -> Figure:
    """The run's curve, with the characteristic resistances, prEN's curve and the spring."""
    figure = Figure(figsize=(7.2, 5.8 if result.case.member else 4.9), layout="constrained")
    axes = plot_curve(result, figure.subplots())
    _add_design_values(axes, result, checks, found)
    handles, labels = axes.get_legend_handles_labels()
    if legend := axes.get_legend():
        legend.remove()
    figure.legend(
        handles,
        labels,
        loc="outside lower center",
        ncols=1 if result.case.member else 2,
        fontsize=8,
        frameon=False,
        handlelength=3,
    )
    return figure


def _add_design_values(
    axes: Axes, result: StoredRun, checks: Sequence[Check], found: ReadOuts
) -> None:
    left, right = axes.get_xlim()
    highest = axes.get_ylim()[1]
    dotted: dict[str, Any] = {"color": "0.35", "linewidth": 1.2, "label": "Fitted spring"}
    if (rotational := found.rotational_spring) is not None:
        turn = np.linspace(0, rotational.valid_to_rad, 200)
        axes.plot(turn, rotational.moment_kNm(turn), ":", **dotted)
    elif (spring := found.spring) is not None and not result.case.member:
        u = np.linspace(0, spring.valid_to_mm, 200)
        axes.plot(u, spring.force_kN(u), ":", **dotted)
    lowest = lowest_resistances(checks)
    if "prEN1993-1-8:2021" in lowest and has_bearing_curve(result.case):
        u, force = bearing_curve(result.case)
        colour, label = _LEVELS["prEN1993-1-8:2021"][0], "prEN1993-1-8:2021 bearing curve"
        axes.plot(u, force, color=colour, linewidth=1.4, label=label)
        highest = max(highest, 1.05 * min(float(np.interp(right, u, force)), 1.3 * highest))
    drawn = set()
    for standard, (colour, dashes) in _LEVELS.items():
        each = lowest.get(standard)
        if each is None or (colour, each.characteristic_kN) in drawn:  # by another edition
            continue
        drawn.add((colour, each.characteristic_kN))
        if each.complete and not (each.research and each.flags):
            name = standard + " (research)" * each.research
            level = each.characteristic_kNm or each.characteristic_kN
            load = result.units(level, "kNm" if each.lever_mm else "kN")
            if result.case.member:
                load = resistance_text(result, each.characteristic_kN, brief=True)
            label = f"{name}, {each.check}: {load}"
            axes.axhline(level, color=colour, ls=dashes, lw=1, label=label)
            highest = max(highest, 1.05 * level)
    axes.set_xlim(left, right)
    axes.set_ylim(top=highest)


def bolts_figure(result: StoredRun) -> Figure:
    figure = Figure(figsize=(10.5, 3.7), layout="constrained")
    plot_bolts(result, list(figure.subplots(1, 2)))
    return figure


def groups_figure(result: StoredRun) -> Figure:
    count = len(applied(result.case))
    figure = Figure(figsize=(max(4.2 * count, 8.4), 3.7), layout="constrained")
    plot_groups(result, list(figure.subplots(1, count, squeeze=False)[0]))
    return figure


def interaction_figure(result: StoredRun) -> Figure:
    return plots.figure_of(plot_interaction(result))


def field_pictures(result: StoredRun, increment: str, renderer: Renderer) -> list[Picture]:
    """Stress and strain, and the buckling mode if that is near."""
    row = result.row(increment)
    views = {
        "Mises stress on the deformed joint": View("mises", row),
        "plastic strain in the plate's mid-plane": View("peeq", row, True, False, "hidden", "top"),
    }
    if result.case.member:
        views = {
            "Mises stress on the deformed splice": View("mises", row, covers="solid"),
            "plastic strain in the members": View("peeq", row, covers="hidden"),
        }
    if result.has_buckling_mode and (result.critical_force_kN or 0) < _NEAR * result.peak_force_kN:
        views[f"{mode_text(result)}, drawn to no scale"] = View(MODE, covers="solid")
    with tempfile.TemporaryDirectory() as scratch:
        paths = {caption: Path(scratch, f"{view.field}.png") for caption, view in views.items()}
        try:
            renderer.draw(result.folder, {paths[c]: ("screenshot", v) for c, v in views.items()})
        except MissingLibraryError as error:
            return [Picture("", f"The picture of the {c} was left out: {error}") for c in views]
        return [Picture(_jpeg_uri(path), f"The {caption}.") for caption, path in paths.items()]


def _jpeg_uri(path: Path) -> str:
    content = io.BytesIO()
    with Image.open(path) as image:
        image.convert("RGB").save(content, "JPEG", quality=_JPEG_QUALITY, subsampling=0)
    return _uri("image/jpeg", content.getvalue())


def _uri(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
