"""EN 1993-1-3: cold-formed members and sheeting."""

from collections.abc import Iterator

from ..bearing import Place, bearing
from ..connection import ConnectedPart, Connection, below
from ..formula import Worksheet
from ..results import Check, flagged, weakest
from ..sections import gross_section, net_section
from ..spacing import SpacingLimit, hole_multiples
from .en_2005 import shear_and_group


def checks(joint: Connection) -> list[Check]:
    found = [net(joint), gross_section(joint)]
    if joint.bolted:
        bears = bearing("bearing", joint, one_bolt)
        found = [bears, *shear_and_group(joint, bears, any_grade=True), *found]
    return flagged(_outside(joint), *found)


def one_bolt(sheet: Worksheet, joint: Connection, part: ConnectedPart, place: Place) -> str:
    sheet.symbols["t_sheet"] = part.sheet_thickness
    sheet.let("alpha_b", f"min({'e1' if place.end else 'p1'} / (3 * d), 1)")
    sheet.let("k_t", "min((0.8 * t_sheet + 1.5) / 2.5, 1)")
    return "2.5 * alpha_b * k_t * fu * d * t / gamma_M2"


def net(joint: Connection) -> Check:
    """k_r allows for the force that enters at this section."""
    r, u = "1 / n" if joint.bolted else "0", "min(2 * e2, p2)" if joint.across > 1 else "2 * e2"
    k_r, rule = "min(1 + 3 * r * (d0 / u - 0.3), 1)", "k_r * A_net * fu / gamma_M2"
    every = [net_section(joint, part, rule, r=r, u=u, k_r=k_r) for part in joint.parts]
    return weakest("net-section", every)


def limits(joint: Connection) -> Iterator[SpacingLimit]:
    return hole_multiples(joint, {"e1": 1.0, "e2": 1.5, "p1": 3.0, "p2": 3.0})


def _outside(joint: Connection) -> Iterator[str]:
    part = min(joint.parts, key=lambda each: each.sheet_thickness)
    if below(part.sheet_thickness, 0.75) or not below(part.sheet_thickness, 3):
        yield f"{part.name}: t = {part.sheet_thickness:.3g} mm is outside 0.75 mm <= t < 3 mm"
    if below(550, part.fu):
        yield f"{part.name}: fu = {part.fu:.0f} MPa is above 550 MPa"
