"""A dimensioned drawing of a case: the plan above, the side view below. Lengths are in mm."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from ...cases import Case
from ...cases.joint import Joint

_INK, _PLATE, _COVER, _BOLT, _FORCE = "#22262b", "#dbe9f4", "#eeeeee", "#9aa1aa", "#d55e00"
_WIDTH_INCHES, _MOST_HEIGHT_INCHES = 7.2, 4.6
_GUIDE = "0.6"
_FONT = 8
_STEP_INCHES = 0.27  # between a part and its dimension line, and between two such lines
_MARGIN_STEPS = (11.0, 6.0)  # the room that dimensions and arrows take, across and up


def draw_joint(case: Case) -> Figure:
    """The drawing of a case's joint, as it is solved."""
    sheet = _Sheet(case.joint)
    sheet.plan()
    if case.joint.fasteners:
        sheet.side()
    return sheet.finished()


class _Sheet:
    def __init__(self, joint: Joint) -> None:
        self.joint, self.half = joint, joint.plate.width / 2
        self.left = min(ply.extent(0)[0] for ply in joint.plies)
        self.right = max(ply.extent(0)[1] for ply in joint.plies)
        levels = [z for ply in joint.plies for z in ply.extent(2)]
        levels += [z for bolt in joint.fasteners for s in bolt.segments for z in (s.start, s.end)]
        self.bottom, self.top = min(levels), max(levels)
        height = 2 * self.half + self.top - self.bottom
        self.inches_per_mm = min(
            (_WIDTH_INCHES - _MARGIN_STEPS[0] * _STEP_INCHES) / (self.right - self.left),
            (_MOST_HEIGHT_INCHES - _MARGIN_STEPS[1] * _STEP_INCHES) / height,
        )
        self.step = _STEP_INCHES / self.inches_per_mm
        self.figure = Figure()
        self.axes: Axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()

    def plan(self) -> None:
        joint, plate, half, step = self.joint, self.joint.plate, self.half, self.step
        self.axes.add_patch(Polygon(plate.outline, fc=_PLATE, ec=_INK, lw=0.8))
        for cover in joint.covers[:1]:
            self.axes.add_patch(
                Polygon(cover.outline, fill=False, ls=(0, (5, 3)), ec="0.45", lw=0.7)
            )
        for hole in plate.holes:
            self.disc(hole.x, hole.y, hole.diameter, "white")
        for number, bolt in enumerate(joint.fasteners, 1):
            self.disc(*bolt.origin[:2], bolt.diameter, _BOLT)
            if bolt.diameter > 0.4 * step:
                self.text(*bolt.origin[:2], str(number), size=_FONT - 1)
        rows = joint.rows or [hole.x for hole in plate.holes]
        lines = joint.lines or [hole.y for hole in plate.holes]
        along = [(0.0, plate.held_end, f"{plate.held_end:.4g}")]
        if joint.fasteners:
            along = self.spans([0, *rows, plate.held_end], "e1", "p1")
        self.chain(along, half, half + step)
        if lines:
            self.chain(self.spans([-half, *lines, half], "e2", "p2"), 0, self.left - step, True)
        self.chain([(-half, half, f"b = {2 * half:.5g}")], 0, self.left - 2 * step, True)
        for x in joint.rows:
            self.line([x, x], [lines[0], half])
        for y in lines:
            self.line([0, rows[-1]], [y, y])
        self.load(self.right)
        self.text(plate.held_end / 2, -half - 0.5 * step, self.caption())

    def caption(self) -> str:
        plate, bolts = self.joint.plate, self.joint.fasteners
        holes = [f"d0 = {hole.diameter:.4g}" for hole in plate.holes[:1]]
        if bolts:
            grade = bolts[0].steel.name
            return f"{len(bolts)} × d = {bolts[0].diameter:.4g} in {holes[0]}, grade {grade}"
        grips = "hinged" if plate.supports[0].hinged else "clamped"
        return ", ".join([f"t = {plate.thickness:.4g}", f"{grips} grips", *holes])

    def side(self) -> None:
        joint, step, cover = self.joint, self.step, self.joint.covers[0]
        middle = -self.half - 1.4 * step - self.top
        for ply in joint.plies:
            low, high = ply.extent(2)
            colour = _PLATE if ply is joint.plate else _COVER
            self.box(*ply.extent(0), middle + low, middle + high, colour)
        for x, bolt in {bolt.origin[0]: bolt for bolt in joint.fasteners}.items():
            for kind, size, low, high in bolt.segments:
                colour = "white" if kind == "washer" else _BOLT
                self.box(x - size / 2, x + size / 2, middle + low, middle + high, colour)
        self.text(self.right + 0.2 * step, middle, f"t = {joint.plate.thickness:.4g}", ha="left")
        below, last = middle + self.bottom - 0.4 * step, joint.rows[-1]
        self.chain([(last, cover.free_end, "")], middle + cover.extent(2)[0], below)
        count = len(joint.covers)
        label = f"{count} cover{'s' * (count > 1)}: t = {cover.thickness:.4g}"
        label += f", e1 = {cover.free_end - last:.4g}"
        self.text((last + cover.free_end) / 2, below - 0.4 * step, label)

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
        bending = bool(self.joint.motion.turn)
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
