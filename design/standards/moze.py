"""The bearing formula of Može 2008, for high-strength steel and one or two lines of bolts."""

from collections.abc import Iterator
from dataclasses import replace

from ..connection import ConnectedPart, Connection, below
from ..formula import Worksheet
from ..ranges import by_part
from ..results import Check, flagged, informative, resistance, weakest

# The thesis studied parts of equal thickness, and covers four times as thick as the plate.
_STIFF_FROM = 1.5
_FRICTION = 1.1


def factors(joint: Connection, part: ConnectedPart) -> Worksheet:
    """A worksheet with e1_eff, b_eff and k1 to k5."""
    sheet = joint.sheet(part)
    rows, lines = joint.along > 1, joint.across > 1
    sheet.let("e1_eff", "e1 + (n - 1) * (p1 - d0)" if rows else "e1")
    sheet.let("b_eff", "2 * e2 + (m - 1) * (p2 - d0)" if lines else "2 * e2")
    sheet.let("e2_eff", "b_eff / (2 * m)")
    sheet.let("k1", "min(1.3 * e1_eff / e2_eff, 1.9)")
    sheet.let_positive("k2", "(0.9 * e2_eff / d0 - 1/4) / n")
    # The thesis's table of factors has the root for equal parts: see docs/design-checks.md.
    stiffness = "d0 / p1" if _against_stiff_part(joint, part) else "sqrt(d0 / p1)"
    sheet.let("k3", f"min(2/3 * e1 / p1 * {stiffness} + 1/2, 1)" if rows else "1")
    sheet.let("k4", "min(p1 / (2 * p2) + 1/2, 1)" if rows and lines else "1")
    sheet.let("k5", "min(p2 / (2 * e2) + 1/2, 1)" if rows and lines else "1")
    return sheet


def checks(joint: Connection) -> list[Check]:
    every = []
    for part in joint.parts:
        sheet = factors(joint, part)
        sheet.let("F_end", "k1 * k2 * k3 * d * t * fu")
        if joint.along == 1:
            total = "m * F_end"
        else:
            sheet.let("F_inner", "k1 * k2 * k4 * k5 * d * t * fu")
            total = "m * n * (F_end + F_inner) / 2"
            if joint.along % 2 and not _against_stiff_part(joint, part):
                total = "m * ((n + 1) * (F_end + F_inner) / 2 - F_inner)"
        every.append(resistance(sheet, "all bolts", part.name, f"{total} / gamma_M2"))
    (bearing,) = flagged(_outside(joint), weakest("bearing", every))
    if joint.count <= 2:
        return [bearing]
    design = _FRICTION * bearing.design_kN
    with_friction = replace(
        bearing,
        check="bearing-with-friction",
        characteristic_kN=_FRICTION * bearing.characteristic_kN,
        design_kN=design,
        formula=f"{_FRICTION} * bearing = {_FRICTION} * {bearing.design_kN:.1f} = {design:.1f} kN",
        note="With the friction that the thesis found in joints of more than two bolts.",
        details=(),
    )
    return [bearing, informative(with_friction)]


def _against_stiff_part(joint: Connection, part: ConnectedPart) -> bool:
    return not below(max(each.thickness for each in joint.parts), _STIFF_FROM * part.thickness)


def _outside(joint: Connection) -> Iterator[str]:
    mild = "fy = {:.0f} MPa, but the formula is for high-strength steel"
    yield from by_part(joint, lambda part: [mild.format(part.fy)] * (not part.high_strength))
    if joint.across > 2:
        yield f"{joint.across} lines of bolts, but the formula is for one or two"
