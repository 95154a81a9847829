"""Rupture of the net section and yield of the gross section."""

from .formula import Worksheet
from .layout import Joint, Ply
from .results import Check, Resistance, resistance, weakest


def gross_section(standard: str, joint: Joint, rule: str = "b * t * fy / gamma_M0") -> Check:
    every = [resistance(joint.sheet(ply), "gross section", ply.part, rule) for ply in joint.plies]
    return weakest(standard, "gross-section", every)


def en_2005_net(standard: str, joint: Joint) -> Check:
    every = [_net(_with_area(joint, p), p, "0.9 * A_net * fu / gamma_M2") for p in joint.plies]
    if joint.bolted and joint.count == 1 and joint.offset > 1e-6 * joint.width:
        rule = "2 * (e2 - d0 / 2) * t * fu / gamma_M2"
        every += [
            resistance(joint.sheet(ply), "one off-centre bolt", ply.part, rule)
            for ply in joint.plies
        ]
    return weakest(standard, "net-section", every)


def pren_2021_net(standard: str, joint: Joint) -> Check:
    every = [_net(_with_area(joint, ply), ply, "A_net * fu / gamma_M2") for ply in joint.plies]
    return weakest(standard, "net-section", every)


def aisc_net(standard: str, joint: Joint, note: str) -> Check:
    plate, *covers = joint.plies
    every = [_net(_with_area(joint, plate), plate, "phi * A_net * fu")]
    # The covers are splice plates, whose effective area AISC limits.
    every += [_net(_with_area(joint, p), p, "phi * min(A_net, 0.85 * b * t) * fu") for p in covers]
    return weakest(standard, "net-section", every, note)


def thin_sheet_net(standard: str, joint: Joint) -> Check:
    """EN 1993-1-3 and EN 1993-1-4: k_r allows for the force that enters at this section."""
    every = []
    for ply in joint.plies:
        sheet = _with_area(joint, ply)
        sheet.let("r", "1 / n" if joint.bolted else "0")
        sheet.let("u", "min(2 * e2, p2)" if joint.across > 1 else "2 * e2")
        sheet.let("k_r", "min(1 + 3 * r * (d0 / u - 0.3), 1)")
        every.append(_net(sheet, ply, "k_r * A_net * fu / gamma_M2"))
    return weakest(standard, "net-section", every)


def _with_area(joint: Joint, ply: Ply) -> Worksheet:
    sheet = joint.sheet(ply)
    sheet.let_positive("A_net", "(b - m * d0) * t")
    return sheet


def _net(sheet: Worksheet, ply: Ply, rule: str) -> Resistance:
    return resistance(sheet, "net section", ply.part, rule)
