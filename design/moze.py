"""The bearing formula of Može 2008, for high-strength steel and one or two lines of bolts."""

from dataclasses import replace

from .formula import Worksheet
from .layout import Joint, Ply, below
from .ranges import moze_formula
from .results import Check, flagged, informative, resistance, weakest

# The thesis studied parts of equal thickness, and covers four times as thick as the plate.
_STIFF_FROM = 1.5
_FRICTION = 1.1


def factors(joint: Joint, ply: Ply) -> Worksheet:
    """A worksheet with e1_eff, b_eff and k1 to k5."""
    sheet = joint.sheet(ply)
    rows, lines = joint.along > 1, joint.across > 1
    sheet.let("e1_eff", "e1 + (n - 1) * (p1 - d0)" if rows else "e1")
    sheet.let("b_eff", "2 * e2 + (m - 1) * (p2 - d0)" if lines else "2 * e2")
    sheet.let("e2_eff", "b_eff / (2 * m)")
    sheet.let("k1", "min(1.3 * e1_eff / e2_eff, 1.9)")
    sheet.let_positive("k2", "(0.9 * e2_eff / d0 - 1/4) / n")
    # The thesis's table of factors has the root for equal parts: see docs/design-checks.md.
    stiffness = "d0 / p1" if _against_stiff_part(joint, ply) else "sqrt(d0 / p1)"
    sheet.let("k3", f"min(2/3 * e1 / p1 * {stiffness} + 1/2, 1)" if rows else "1")
    sheet.let("k4", "min(p1 / (2 * p2) + 1/2, 1)" if rows and lines else "1")
    sheet.let("k5", "min(p2 / (2 * e2) + 1/2, 1)" if rows and lines else "1")
    return sheet


def moze_bearing(standard: str, joint: Joint) -> list[Check]:
    every = []
    for ply in joint.plies:
        sheet = factors(joint, ply)
        sheet.let("F_end", "k1 * k2 * k3 * d * t * fu")
        if joint.along == 1:
            total = "m * F_end"
        else:
            sheet.let("F_inner", "k1 * k2 * k4 * k5 * d * t * fu")
            total = "m * n * (F_end + F_inner) / 2"
            if joint.along % 2 and not _against_stiff_part(joint, ply):
                total = "m * ((n + 1) * (F_end + F_inner) / 2 - F_inner)"
        every.append(resistance(sheet, "all bolts", ply.part, f"{total} / gamma_M2"))
    bearing = flagged(weakest(standard, "bearing", every), moze_formula(joint))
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


def _against_stiff_part(joint: Joint, ply: Ply) -> bool:
    return not below(max(each.thickness for each in joint.plies), _STIFF_FROM * ply.thickness)
