"""Sections right across a part: net, gross and Whitmore's, and buckling in compression."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ...cases.polygons import span
from ..formula import Worksheet
from ..geometry.connection import ConnectedPart, Connection
from ..geometry.pattern import HolePattern
from ..geometry.tears import Tear, net_chains, row_chains
from ..results import Check, NoRuleError, Resistance, least, resistance, weakest

# Puts its factors on a worksheet that has the section's areas, and returns its resistance.
SectionRule = Callable[[Worksheet, ConnectedPart], str]

_COMBINED = (
    "k_s is the Mises stress of the elastic section under axial force, shear and moment, over "
    "that of the same load along its axis."
)
_SPREAD = math.tan(math.radians(30))
_SWAY = 1.2  # K of a column that is clamped at both ends, one of which can move sideways
_BETWEEN_BOLTS = 0.6  # of the pitch, EN 1993-1-8 Table 3.3
_STEP = 1e-6  # mm to each side of a corner, where the width may jump


def refuse_forks(part: ConnectedPart, pattern: HolePattern) -> None:
    if pattern.forked:
        raise NoRuleError(f"the outline of the {part.name} is cut in between or beside its holes")


def hole_symbol(sheet: Worksheet, pattern: HolePattern, axis: int) -> str:
    if not pattern.slot[axis]:
        return "d0"
    sheet.symbols["L_slot"] = pattern.size(axis)
    return "L_slot"


def net_width(sheet: Worksheet, pattern: HolePattern, tear: Tear, gross: str) -> str:
    """L_s is the sum of s^2 / 4p over the slanted links."""
    sheet.symbols["L_s"] = tear.stagger
    holes = f"{tear.tension_holes:.6g} * {hole_symbol(sheet, pattern, 1)}"
    return f"{gross} - {holes}" + " + L_s" * (tear.stagger > 0)


def net_sections(joint: Connection, rule: SectionRule, note: str = "") -> Check:
    """The weakest chain of holes in each part. The rule finds A_net, b, m holes and n_c bolts."""
    every = []
    for part in joint.parts:
        pattern = part.pattern
        refuse_forks(part, pattern)
        chains = net_chains(pattern) if pattern.centres else list(_cuts(pattern))
        chains = chains if joint.axial else [*chains, *row_chains(pattern)]
        every.append(least(_across(joint, part, chain, rule, "net section") for chain in chains))
    return weakest(every, note if joint.axial else f"{note} {_COMBINED}".strip())


def gross_section(joint: Connection, rule: str = "A_g * fy / gamma_M0") -> Check:
    every = []
    for part in joint.parts:
        refuse_forks(part, part.pattern)
        cuts = _cuts(part.pattern)
        every.append(least(_across(joint, part, c, lambda *_: rule, "gross section") for c in cuts))
    return weakest(every, "" if joint.axial else _COMBINED)


def _cuts(pattern: HolePattern) -> Iterator[Tear]:
    """Straight across, at each row and at each corner from the first row on."""
    rows = sorted({x for x, _ in pattern.centres}, reverse=True)
    start, end = min(pattern.outline)[0], max(pattern.outline)[0]
    corners = {x + side * _STEP for x, _ in pattern.outline for side in (-1, 1)}
    for x in (*rows, *sorted(x for x in corners if min(rows, default=start) < x < end)):
        low, high = span(pattern.outline, x, x)
        yield Tear(round(high - low, 5), lines=(((x, low), (x, high)),))


def _across(
    joint: Connection, part: ConnectedPart, cut: Tear, rule: SectionRule, name: str
) -> Resistance:
    pattern = part.pattern
    if part.leg and not joint.axial:
        raise NoRuleError("an angle is loaded off its axis")
    behind = cut.behind(pattern) if joint.bolted else []
    sheet = joint.sheet(part, b=cut.tension, b_leg=part.leg, m=cut.tension_holes, n_c=len(behind))
    width = "b + b_leg - t" if part.leg else "b"
    if name == "net section":
        sheet.let_positive("A_net", f"({net_width(sheet, pattern, cut, width)}) * t")
    if name != "net section" or part.leg:
        sheet.let("A_g", f"({width}) * t" if part.leg else "b * t")
    expression = rule(sheet, part)
    if not joint.axial:
        _combined_stress(sheet, joint, pattern, cut, behind)
        expression = f"{expression} / k_s"
    elif len(behind) < joint.count and joint.bolted:
        sheet.symbols["bolts"] = joint.count
        expression = f"{expression} * bolts / n_c"
        name += f" that {len(behind)} of the {joint.count} bolts load"
    found = resistance(sheet, name, part.name, expression)
    return replace(found, path_mm=pattern.in_joint(cut.lines))


def _combined_stress(
    sheet: Worksheet, joint: Connection, pattern: HolePattern, cut: Tear, behind: Sequence[int]
) -> None:
    """From the elastic forces of the bolts behind the cut. L_k is its modulus over its area."""
    points = sorted({point[::-1] for line in cut.lines for point in line})
    half, last = pattern.size(1) / 2, len(points) - 2
    strips = [
        (low, high)
        for index, ((a, _), (b, _)) in enumerate(pairwise(points))
        if (low := a + half * (index > 0)) < (high := b - half * (index < last))
    ] or [(points[0][0], points[-1][0])]
    area = sum(high - low for low, high in strips)
    middle = sum(high**2 - low**2 for low, high in strips) / (2 * area)
    inertia = sum((high - middle) ** 3 - (low - middle) ** 3 for low, high in strips) / 3
    # The member's own length beyond the last row is no part of the joint.
    x = sum(x for _, x in points) / len(points)
    if x > max(pattern.outline)[0] - 2 * _STEP:
        x = max(pattern.centres)[0]
    forces = [joint.shares.forces[bolt] for bolt in behind]
    arms = [complex(*pattern.centres[bolt]) - complex(x, middle) for bolt in behind]
    moment = sum((arm.conjugate() * force).imag for arm, force in zip(arms, forces, strict=True))
    total = sum(forces)
    sheet.symbols |= {
        "c_x": round(abs(total.real), 12),
        "c_y": round(abs(total.imag), 12),
        "e_M": max(round(abs(moment), 9), 1e-9 * (abs(total) < 1e-9)),
        "L_k": inertia / max(middle - points[0][0], points[-1][0] - middle) / area,
    }
    sheet.let("k_s", "sqrt((c_x + e_M / L_k)**2 + 3 * c_y**2)")


def _whitmore(pattern: HolePattern) -> Tear | None:
    """Across the last row, spread by 30 degrees from the first and cut off by the outline."""
    if pattern.one_row:
        return None
    last = max(pattern.centres)[0]
    low, high = span(pattern.outline, last, last)
    low = max(low, min(y - _SPREAD * (last - x) for x, y in pattern.centres))
    high = min(high, max(y + _SPREAD * (last - x) for x, y in pattern.centres))
    size = pattern.size(1)
    holes = sum(
        min(y + size / 2, high) - max(y - size / 2, low)
        for x, y in pattern.centres
        if last - x < pattern.size(0) / 2
    )
    return Tear(high - low, round(holes / size, 6), lines=(((last, low), (last, high)),))


def whitmore_section(joint: Connection, yielding: str, rupture: str) -> Check | None:
    """For the load's part along the axis. One row of bolts, or an angle, has no such section."""
    every = []
    for part in joint.parts if joint.bolted and joint.direction.real else ():
        if part.leg or (cut := _whitmore(part.pattern)) is None:
            continue
        for name, rule in [("yield", yielding), ("rupture", rupture)][: 2 - joint.compressed]:
            sheet = joint.sheet(part, b_w=cut.tension, c_x=abs(joint.direction.real))
            if name == "yield":
                sheet.let("A_g", "b_w * t")
            else:
                sheet.let_positive("A_net", f"({net_width(sheet, part.pattern, cut, 'b_w')}) * t")
            found = resistance(sheet, name, part.name, rule + " / c_x" * bool(joint.direction.imag))
            every.append(replace(found, path_mm=part.pattern.in_joint(cut.lines)))
    return weakest(every) if every else None


def buckling(joint: Connection, rule: SectionRule) -> Check | None:
    """Each sheet as a column of its own. The rule finds A_g, the length L_cr and the radius i."""
    if not joint.compressed:
        return None
    if joint.plate.leg:
        raise NoRuleError("an angle in compression is a member, to be checked over its length")
    if joint.shear_planes == 1:
        raise NoRuleError("a single lap in compression bends as well; a run shows by how much")
    every = []
    for part in joint.parts:
        pattern = part.pattern
        refuse_forks(part, pattern)
        last = max(pattern.centres)[0] if joint.bolted else min(pattern.outline)[0]
        cuts = [cut for cut in _cuts(pattern) if cut.lines[0][0][0] >= last]
        width = min(cut.tension for cut in (*cuts, _whitmore(pattern)) if cut)
        free = max(pattern.outline)[0] - last
        sheet = joint.sheet(part, b=width, t_sheet=part.sheet_thickness, K=_SWAY, L=free)
        pitch = max((p.ahead for p in pattern.places if not p.end and joint.bolted), default=0.0)
        sheet.symbols["p1"] = pitch
        sheet.let("L_cr", f"max(K * L, {_BETWEEN_BOLTS} * p1)" if pitch else "K * L")
        sheet.let("i", "t_sheet / sqrt(12)")
        sheet.let("A_g", "b * t")
        expression = rule(sheet, part)
        if not joint.axial:
            _combined_stress(sheet, joint, pattern, cuts[0], range(joint.count))
            expression += " / k_s"
        every.append(resistance(sheet, "free length", part.name, expression))
    note = (
        f"L runs from the last bolts to where the part is held, and K = {_SWAY} lets the joint "
        "sway. b is at most the Whitmore width."
    )
    return weakest(every, note)
