"""Rupture of the net section and yield of the gross section."""

from .connection import ConnectedPart, Connection
from .results import Check, Resistance, resistance, weakest


def gross_section(joint: Connection, rule: str = "b * t * fy / gamma_M0") -> Check:
    every = [resistance(joint.sheet(p), "gross section", p.name, rule) for p in joint.parts]
    return weakest("gross-section", every)


def net_section(joint: Connection, part: ConnectedPart, rule: str, **steps: str) -> Resistance:
    sheet = joint.sheet(part)
    sheet.let_positive("A_net", "(b - m * d0) * t")
    for name, expression in steps.items():
        sheet.let(name, expression)
    return resistance(sheet, "net section", part.name, rule)
