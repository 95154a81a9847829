"""A drawing sheet at one scale: shapes, dimension lines and labels. Coordinates are in mm."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from ...cases.inputs.values import INCH
from ...cases.parts import Hole
from ...cases.polygons import Point

INK, GUIDE = "#22262b", "0.6"
COLOURS = {"plate": "#dbe9f4", "leg": "#dbe9f4", "cover": "#eeeeee", "filler": "#f6e8c8"}
FASTENER, LOAD = "#9aa1aa", "#d55e00"
SEGMENTS = {"washer": "white", "thread": "#6b727c"}  # any other is a FASTENER's
MOST_LOADS = 8  # more would crowd the sheet
FONT = 8
_WIDTH_INCHES, _MOST_HEIGHT_INCHES = 7.2, 4.6
_STEP_INCHES = 0.27  # between a part and its dimension line, and between two such lines
_MARGIN_STEPS = (11.0, 6.0)  # the room that dimensions and arrows take, across and up


class Span(NamedTuple):
    start: float
    end: float
    label: str


class DraftingSheet:
    """Fits parts of ``size`` on a page. ``step`` is the distance between dimension lines, in mm.

    The page is at most ``height`` inches high.
    """

    def __init__(self, size: Point, units: str, height: float = _MOST_HEIGHT_INCHES) -> None:
        self.units = units
        self._inches_per_mm = min(
            (_WIDTH_INCHES - _MARGIN_STEPS[0] * _STEP_INCHES) / size[0],
            (height - _MARGIN_STEPS[1] * _STEP_INCHES) / size[1],
        )
        self.step = _STEP_INCHES / self._inches_per_mm
        self._figure = Figure()
        self.axes = self._figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()
        # What the sheet must take in. Matplotlib's own count of it would double a drawing's time.
        self._reach: list[Any] = []

    def number(self, length: float) -> str:
        return f"{round(length / (INCH if self.units == 'in' else 1), 6) + 0.0:.5g}"

    def hole_size(self, hole: Hole) -> str:
        if any(hole.slot):
            length = hole.diameter + math.hypot(*hole.slot)
            return f"slots {self.number(hole.diameter)} × {self.number(length)}"
        return f"d0 = {self.number(hole.diameter)}"

    def length_of(self, words: str) -> float:
        return max(map(len, words.split("\n"))) * 0.6 * FONT / 72 / self._inches_per_mm

    def shape(self, corners: Any, colour: str | None, **look: Any) -> None:
        """Without a colour it is a hidden outline, and dashed."""
        style: dict[str, Any] = {"fc": colour, "ec": INK, "lw": 0.8}
        if colour is None:
            style = {"fill": False, "ls": (0, (5, 3)), "ec": "0.45", "lw": 0.7}
        self.axes.add_artist(Polygon(corners, **(style | look)))
        self._reach.append(corners)

    def box(self, across: Point, up: Point, colour: str | None, **look: Any) -> None:
        (left, right), (low, high) = across, up
        self.shape([(left, low), (right, low), (right, high), (left, high)], colour, **look)

    def hole(self, hole: Hole, colour: str | None) -> None:
        turns = np.linspace(-np.pi / 2, np.pi / 2, 25) + np.arctan2(*hole.slot[::-1])
        arc = hole.diameter / 2 * np.c_[np.cos(turns), np.sin(turns)]
        self.shape(np.r_[hole.ends[0] - arc, hole.ends[1] + arc], colour, lw=0.6, zorder=2.5)

    def line(self, start: Point, end: Point, colour: str = GUIDE, **look: Any) -> None:
        style: dict[str, Any] = {"color": colour, "lw": 0.5} | look
        self.axes.add_artist(Line2D((start[0], end[0]), (start[1], end[1]), **style))
        self._reach.append([start, end])

    def arrow(self, tail: Point, tip: Point, colour: str, bend: float = 0.0) -> None:
        look = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.6}
        look["connectionstyle"] = f"arc3,rad={bend}"
        self.axes.annotate("", tip, tail, arrowprops=look, annotation_clip=False)
        self._reach.append([tail, tip])

    def text(self, at: Point, words: str, **look: Any) -> None:
        style: dict[str, Any] = {"ha": "center", "va": "center", "size": FONT, "color": INK} | look
        self.axes.text(*at, words, parse_math=False, **style)
        upright = bool(style.get("rotation"))
        start = {"left": 0.0, "bottom": 0.0, "center": -0.5}.get(
            style["va" if upright else "ha"], -1
        )
        reach = self.length_of(words) * np.array([[start], [start + 1]])
        self._reach.append(at + reach * [not upright, upright])

    def spans(self, stations: Sequence[float], first: str, inner: str) -> list[Span]:
        """From one edge over the holes to the other, with each run of equal spacings as one."""
        start, *holes, end = stations
        spans = [Span(start, holes[0], f"{first} = " * bool(first) + self.number(holes[0] - start))]
        for size, group in groupby(pairwise(holes), lambda gap: self.number(gap[1] - gap[0])):
            run = list(group)
            name, times = (
                f"{inner} = " * (bool(inner) and len(spans) == 1),
                f" ({len(run)}×)" * (len(run) > 1),
            )
            spans.append(Span(run[0][0], run[-1][1], name + size + times))
        return [*spans, Span(holes[-1], end, self.number(end - holes[-1]))]

    def fits(self, spans: Sequence[Span]) -> bool:
        """Whether a chain can show them: a lone inner label may move to the line's other side."""
        return len(spans) <= 3 or all(
            self.length_of(s.label) < s.end - s.start for s in spans[1:-1]
        )

    def chain(self, spans: Sequence[Span], part: float, at: float, upright: bool = False) -> None:
        """Dimension lines at ``at``, with extension lines from the ``part``'s edge."""
        order, tick = -1 if upright else 1, 0.1 * self.step

        def turned(along: float, across: float) -> Point:
            return (across, along) if upright else (along, across)

        for index, (start, end, label) in enumerate(spans):
            self.line(turned(start, at), turned(end, at), INK)
            for station in (start, end):
                self.line(turned(station, part), turned(station, at))
                self.line(turned(station - tick, at - tick), turned(station + tick, at + tick), INK)
            # A label that is longer than its span moves clear of its neighbours.
            place, side = (start + end) / 2, order
            excess = self.length_of(label) - (end - start)
            if excess > 0 and len(spans) > 1:
                if index in (0, len(spans) - 1):
                    place += (excess / 2 + tick) * (1 if index else -1)
                else:
                    side = -side
            self.text(turned(place, at + side * 0.3 * self.step), label, rotation=90 * upright)

    def ordinates(
        self,
        stations: Sequence[float],
        zero: float,
        part: float,
        upright: bool = False,
        below: bool = False,
    ) -> None:
        """Each station's distance from ``zero``, on a leader that bends to keep labels apart."""
        labels = {self.number(station - zero): station for station in sorted(stations)}
        true, out = np.array(list(labels.values())), self.step * (-1 if upright or below else 1)
        room = 0.45 * self.step * np.arange(len(true))
        pushed = (
            np.maximum.accumulate(true - room) + np.minimum.accumulate((true - room)[::-1])[::-1]
        )
        look = {"ha": "right"} if upright else {"va": "top" if below else "bottom", "rotation": 90}
        for label, station, place in zip(labels, true, pushed / 2 + room, strict=True):
            path = [(station, part), (station, part + 0.3 * out), (place, part + 0.7 * out)]
            *leader, at = [
                (b, a) if upright else (a, b) for a, b in [*path, (place, part + 0.8 * out)]
            ]
            for start, end in pairwise(leader):
                self.line(start, end)
            self.text(at, label, **look)

    def finished(self) -> Figure:
        """The figure at one scale for both axes, with the drawing in its middle."""
        self.axes.update_datalim(np.vstack(self._reach))
        box = self.axes.dataLim.padded(0.6 * self.step)
        half = max(_WIDTH_INCHES / self._inches_per_mm, box.width) / 2
        centre = (box.x0 + box.x1) / 2
        self.axes.set(xlim=(centre - half, centre + half), ylim=(box.y0, box.y1))
        self._figure.set_size_inches(
            2 * half * self._inches_per_mm, box.height * self._inches_per_mm
        )
        return self._figure
