"""A dimensioned drawing of a case: the plan above, the side view below. Lengths are in mm."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from ...cases import Case

_INK, _PLATE, _COVER, _BOLT, _FORCE = "#22262b", "#dbe9f4", "#eeeeee", "#9aa1aa", "#d55e00"
_WIDTH_INCHES, _MOST_HEIGHT_INCHES = 7.2, 4.6
_GUIDE = "0.6"
_FONT = 8
_STEP_INCHES = 0.27  # between a part and its dimension line, and between two such lines
_MARGIN_STEPS = (11.0, 6.0)  # the room that dimensions and arrows take, across and up


def draw_joint(case: Case) -> Figure:
    sheet = _Sheet(case)
    if case.bolts is None:
        sheet.strip()
    else:
        sheet.plan()
        sheet.side()
    return sheet.finished()


class _Sheet:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.half = case.plate.width / 2
        bolts, covers = case.bolts, case.covers
        if bolts and covers:
            self.rows = sorted({x for x, _ in case.bolt_positions})
            self.lines = sorted({y for _, y in case.bolt_positions})
            self.end = self.rows[-1] + case.plate.length
            self.cover_span = (-bolts.hole, self.rows[-1] + covers.e1)
            length = max(self.end, self.cover_span[1]) - self.cover_span[0]
            self.stack = covers.count * covers.thickness + 3 * case.bolt_head.height
        else:
            assert case.strip is not None
            self.end = length = case.strip.length
            self.stack = 0.0
        self.stack += case.plate.thickness
        self.inches_per_mm = min(
            (_WIDTH_INCHES - _MARGIN_STEPS[0] * _STEP_INCHES) / length,
            (_MOST_HEIGHT_INCHES - _MARGIN_STEPS[1] * _STEP_INCHES) / (2 * self.half + self.stack),
        )
        self.step = _STEP_INCHES / self.inches_per_mm
        self.figure = Figure()
        self.axes: Axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()

    def plan(self) -> None:
        case, half, step = self.case, self.half, self.step
        assert case.bolts is not None and case.covers is not None
        bolts, (left, right) = case.bolts, self.cover_span
        self.box(0, self.end, -half, half, _PLATE)
        outline = Rectangle((left, -half), right - left, 2 * half, fill=False, ls=(0, (5, 3)))
        outline.set(edgecolor="0.45", linewidth=0.7)
        self.axes.add_patch(outline)
        shifts = {shift.bolt: shift.plate for shift in bolts.shifts}
        numbered = bolts.diameter > 0.4 * step
        for number, (x, y) in enumerate(case.bolt_positions, 1):
            self.disc(x + shifts.get(number, 0.0), y, bolts.hole, "white")
            self.disc(x, y, bolts.diameter, _BOLT)
            if numbered:
                self.text(x, y, str(number), size=_FONT - 1)
        self.chain(self.spans([0, *self.rows, self.end], "e1", "p1"), half, half + step)
        far = max(self.end, right)
        self.chain(self.spans([-half, *self.lines, half], "e2", "p2"), 0, left - step, True)
        self.chain([(-half, half, f"b = {2 * half:.5g}")], 0, left - 2 * step, True)
        for x in self.rows:
            self.line([x, x], [self.lines[0], half])
        for y in self.lines:
            self.line([0, self.rows[-1]], [y, y])
        self.load(far)
        holes = f"{bolts.count} × d = {bolts.diameter:.4g} in d0 = {bolts.hole:.4g}"
        self.text(self.end / 2, -half - 0.5 * step, f"{holes}, grade {bolts.grade}")

    def side(self) -> None:
        case, step = self.case, self.step
        assert case.bolts is not None and case.covers is not None
        covers, head, d, t = case.covers, case.bolt_head, case.bolts.diameter, case.plate.thickness
        left, right = self.cover_span
        middle = -self.half - 1.4 * step - covers.thickness - t / 2 - 1.5 * head.height
        low, high = middle - t / 2, middle + t / 2
        self.box(0, self.end, low, high, _PLATE)
        self.box(left, right, high, high + covers.thickness, _COVER)
        top, bottom = high + covers.thickness, low
        if covers.count == 2:
            bottom -= covers.thickness
            self.box(left, right, bottom, low, _COVER)
        washer = head.washer_thickness * case.bolts.washers
        for x in self.rows:
            self.box(x - d / 2, x + d / 2, bottom, top, _BOLT)
            for face, sign in ((top, 1), (bottom, -1)):
                seat, flats = face + sign * washer, head.across_flats / 2
                self.box(x - flats, x + flats, seat, seat + sign * head.height, _BOLT)
                if washer:
                    radius = head.washer_diameter / 2
                    self.box(x - radius, x + radius, face, seat, "white")
        self.text(max(self.end, right) + 0.2 * step, middle, f"t = {t:.4g}", ha="left")
        below = bottom - washer - head.height - 0.4 * step
        self.chain([(self.rows[-1], right, "")], bottom, below)
        label = f"{covers.count} cover{'s' * (covers.count > 1)}: t = {covers.thickness:.4g}"
        label += f", e1 = {covers.e1:.4g}"
        self.text((self.rows[-1] + right) / 2, below - 0.4 * step, label)

    def strip(self) -> None:
        case, half, step = self.case, self.half, self.step
        assert case.strip is not None
        strip = case.strip
        self.box(0, self.end, -half, half, _PLATE)
        self.chain([(0, self.end, f"{self.end:.4g}")], half, half + step)
        self.chain([(-half, half, f"b = {2 * half:.5g}")], 0, -2 * step, True)
        words = f"t = {case.plate.thickness:.4g}, {strip.grips} grips"
        if strip.hole:
            y = strip.e2 - half
            self.disc(self.end / 2, y, strip.hole, "white")
            self.line([0, self.end / 2], [y, y])
            self.chain(self.spans([-half, y, half], "e2", ""), 0, -step, True)
            words += f", d0 = {strip.hole:.4g}"
        self.load(self.end)
        self.text(self.end / 2, -half - 0.5 * step, words)

    def spans(
        self, stations: list[float], first: str, inner: str
    ) -> list[tuple[float, float, str]]:
        """A chain of dimensions, with equal inner spacings as one."""
        start, *holes, end = stations
        pitches = len(holes) - 1
        ends = [start, holes[0], *[holes[-1]] * (pitches > 0), end]
        labels = [f"{first} = {holes[0] - start:.4g}", f"{end - holes[-1]:.4g}"]
        if pitches:
            times = f" ({pitches}×)" * (pitches > 1)
            labels.insert(1, f"{inner} = {holes[1] - holes[0]:.4g}{times}")
        return [(*span, label) for span, label in zip(pairwise(ends), labels, strict=True)]

    def chain(
        self, spans: list[tuple[float, float, str]], part: float, at: float, upright: bool = False
    ) -> None:
        """Dimension lines at ``at``, with extension lines from the ``part``'s edge."""

        def turned(along: float, across: float) -> tuple[float, float]:
            return (across, along) if upright else (along, across)

        def stroke(start: tuple[float, float], end: tuple[float, float], colour: str) -> None:
            self.line((start[0], end[0]), (start[1], end[1]), colour)

        outward, tick = (-1 if upright else 1), 0.1 * self.step
        for index, (start, end, label) in enumerate(spans):
            stroke(turned(start, at), turned(end, at), _INK)
            for station in (start, end):
                stroke(turned(station, part), turned(station, at), _GUIDE)
                slash = turned(station - tick, at - tick), turned(station + tick, at + tick)
                stroke(*slash, _INK)
            # A label that is longer than its span moves clear of its neighbours.
            place, side = (start + end) / 2, outward
            length = len(label) * 0.6 * _FONT / 72 / self.inches_per_mm
            excess = length - (end - start)
            if excess > 0 and len(spans) > 1:
                if index in (0, len(spans) - 1):
                    place += (excess / 2 + tick) * (1 if index else -1)
                else:
                    side = -outward
            self.text(*turned(place, at + side * 0.3 * self.step), label, rotation=90 * upright)
            self.axes.update_datalim([turned(place - length / 2, at)])

    def load(self, x: float) -> None:
        bending = self.case.analysis.loading == "bending"
        start, step = x + 0.2 * self.step, self.step
        tail, tip = (
            ((start, -step), (start, step)) if bending else ((start, 0), (x + 1.7 * step, 0))
        )
        arrow = {"arrowstyle": "-|>", "color": _FORCE, "linewidth": 1.6}
        arrow["connectionstyle"] = f"arc3,rad={0.7 if bending else 0}"
        self.axes.annotate("", tip, tail, arrowprops=arrow, annotation_clip=False)
        self.text(x + 1.3 * step, 0.4 * step, "M" if bending else "F", color=_FORCE)

    def box(self, left: float, right: float, low: float, high: float, colour: str) -> None:
        shape = Rectangle((left, low), right - left, high - low, fc=colour, ec=_INK, lw=0.8)
        self.axes.add_patch(shape)

    def disc(self, x: float, y: float, diameter: float, colour: str) -> None:
        self.axes.add_patch(Circle((x, y), diameter / 2, fc=colour, ec=_INK, lw=0.6, zorder=2.5))

    def line(self, x: Sequence[float], y: Sequence[float], colour: str = _GUIDE) -> None:
        self.axes.plot(x, y, color=colour, linewidth=0.5)

    def text(self, x: float, y: float, words: str, **look: Any) -> None:
        style: dict[str, Any] = {"ha": "center", "va": "center", "size": _FONT, "color": _INK}
        self.axes.text(x, y, words, **(style | look))
        self.axes.update_datalim([(x, y)])

    def finished(self) -> Figure:
        """The figure at one scale for both axes, with the drawing in its middle."""
        box = self.axes.dataLim.padded(0.6 * self.step)
        half_width = _WIDTH_INCHES / self.inches_per_mm / 2
        centre = (box.x0 + box.x1) / 2
        self.axes.set(xlim=(centre - half_width, centre + half_width), ylim=(box.y0, box.y1))
        self.figure.set_size_inches(_WIDTH_INCHES, box.height * self.inches_per_mm)
        return self.figure
