"""prEN 1993-1-8:2021."""

from .. import ranges
from ..bearing import Place, bearing
from ..connection import ConnectedPart, Connection
from ..formula import Worksheet
from ..results import Check, flagged, informative, weakest
from ..sections import gross_section, net_section
from ..tearing import block_checks
from .en_2005 import hole_size, shear_and_group

_BLOCK = "({share}fu * A_nt + min(fy * A_gv, fu * A_nv) / sqrt(3)) / gamma_M2"
_TILTS = "a single lap with one row of bolts tilts; the 2005 cap of 1.5 fu d t is not applied"


def checks(joint: Connection) -> list[Check]:
    net = [net_section(joint, part, "A_net * fu / gamma_M2") for part in joint.parts]
    found = [weakest("net-section", net), gross_section(joint)]
    if joint.bolted:
        edge_note = "Bearing with each outer bolt capped by its edge distance."
        hole_note = "Only where the elongation of the holes must be limited."
        bears = flagged(
            [*hole_size(joint), *[_TILTS] * (joint.shear_planes == 1 and joint.along == 1)],
            bearing("bearing", joint, one_bolt),
            bearing("bearing-edge-cap", joint, _near_edge, edge_note),
            informative(bearing("bearing-deformation", joint, _deformation, hole_note)),
        )
        found = [*bears, *shear_and_group(joint, bears[1]), *block_checks(joint, _BLOCK), *found]
    return flagged(ranges.carbon_steel(joint, 700), *found)


def one_bolt(sheet: Worksheet, joint: Connection, part: ConnectedPart, place: Place) -> str:
    sheet.let("k_m", "0.9" if part.high_strength else "1")
    sheet.let("alpha_b", f"min({'e1 / d0' if place.end else 'p1 / d0 - 1/2'}, 3 * fub / fu, 3)")
    return "k_m * alpha_b * d * t * fu / gamma_M2"


def _near_edge(sheet: Worksheet, joint: Connection, part: ConnectedPart, place: Place) -> str:
    plain = one_bolt(sheet, joint, part, place)
    return "min(k_m * alpha_b * d, 2 * (e2 - d0 / 2)) * t * fu / gamma_M2" if place.edge else plain


def _deformation(sheet: Worksheet, joint: Connection, part: ConnectedPart, place: Place) -> str:
    one_bolt(sheet, joint, part, place)
    return "min(0.8 * k_m * alpha_b, 2) * d * t * fu / gamma_M2"
