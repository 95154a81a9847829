"""AISC 360."""

from collections.abc import Iterator
from dataclasses import replace

from ...cases.inputs.values import INCH, KSI
from .. import ranges
from ..bearing import Place, bearing, bolt_group, bolt_shear, written_sum
from ..connection import ConnectedPart, Connection, below
from ..formula import Worksheet
from ..results import Check, flagged, informative, weakest
from ..sections import gross_section, net_section
from ..spacing import SpacingLimit, distances
from ..tearing import block_checks

_BLOCK = "phi * ({share}fu * A_nt + 0.6 * min(fu * A_nv, fy * A_gv))"
_SHEAR_KSI = {"A325": (54, 68), "A490": (68, 84)}  # through the thread, through the shank
# Bolt diameter -> least edge distance, in mm: AISC's metric and inch tables.
_EDGE: dict[float, float] = {16: 22, 20: 26, 22: 28, 24: 30, 27: 34, 30: 38, 36: 46}
_EDGE |= {
    d / 8 * INCH: edge / 8 * INCH
    for d, edge in {4: 6, 5: 7, 6: 8, 7: 9, 8: 10, 9: 12, 10: 13, 11: 13.75, 12: 15}.items()
}


def checks(joint: Connection) -> list[Check]:
    allowance = joint.hole_allowance if joint.d0 else 0.0
    net = replace(joint, d0=joint.d0 + allowance)
    note = "Holes as given: AISC's allowance of 1/16 in (2 mm) for damage is not added."
    note = f"d0 includes an allowance of {allowance:g} mm." if allowance else note
    plate, *covers = net.parts
    every = [net_section(net, plate, "phi * A_net * fu")]
    # The covers are splice plates, whose effective area AISC limits.
    every += [net_section(net, part, "phi * min(A_net, 0.85 * b * t) * fu") for part in covers]
    found = [weakest("net-section", every, note), gross_section(joint, "phi_y * b * t * fy")]
    if joint.bolted:
        ultimate = "Only where the deformation of the holes does not matter."
        bears = flagged(
            ranges.hole_size(joint, 2 if below(joint.d, 24) else INCH / 8),
            bearing("bearing", joint, _one_bolt),
            informative(bearing("bearing-ultimate", joint, _ultimate, ultimate)),
        )
        shear = _shear(joint)
        least = map(min, bears[0].per_bolt_kN, shear.per_bolt_kN)
        bolts = [force * joint.factors.phi_rupture for force in least]
        formula = f"{written_sum(bolts)}; each bolt is min(Fv, Fb)"
        group = bolt_group(bears[0], shear, sum(bolts), formula)
        found = [*bears, shear, group, *block_checks(net, _BLOCK, note), *found]
    return flagged(ranges.carbon_steel(joint, 690), *found)


def _one_bolt(sheet: Worksheet, joint: Connection, part: ConnectedPart, place: Place) -> str:
    sheet.let("Lc", "e1 - d0 / 2" if place.end else "p1 - d0")
    return "phi * min(1.2 * Lc, 2.4 * d) * t * fu"


def _ultimate(sheet: Worksheet, joint: Connection, part: ConnectedPart, place: Place) -> str:
    _one_bolt(sheet, joint, part, place)
    return "phi * min(1.5 * Lc, 3 * d) * t * fu"


def _shear(joint: Connection) -> Check:
    sheet, flags = joint.sheet(), []
    sheet.let("Ab", "pi * d**2 / 4")
    if joint.grade in _SHEAR_KSI:
        sheet.symbols["Fnv"] = _SHEAR_KSI[joint.grade][not joint.threads] * KSI
    else:
        sheet.let("Fnv", "0.45 * fub" if joint.threads else "0.563 * fub")
        flags.append(f"AISC lists no grade {joint.grade} bolt: Fnv is taken from its strength")
    long = "0.833 * " * below(38 * INCH, (joint.along - 1) * joint.p1)
    return flagged(flags, bolt_shear(joint, sheet, f"{long}phi * n * m * planes * Fnv * Ab"))[0]


def limits(joint: Connection) -> Iterator[SpacingLimit]:
    size = min(_EDGE, key=lambda listed: abs(listed - joint.d))
    edge = _EDGE[size] / size * joint.d
    pitch = max(8 / 3 * joint.d, joint.d0 + joint.d)
    for name, value in distances(joint):
        if name.startswith("p"):
            yield SpacingLimit("", name, value, "min", pitch, "max(8/3 d, d0 + d)")
        else:
            yield SpacingLimit("", name, value, "min", edge, "Table J3.4")
    t = min(part.sheet_thickness for part in joint.parts)
    for name, value in distances(joint, largest=True):
        if name == "p1":
            limit = min(24 * t, 12 * INCH)
            yield SpacingLimit("", name, value, "max", limit, "min(24 t, 12 in)")
        elif name != "p2":
            limit = min(12 * t, 6 * INCH)
            yield SpacingLimit("", name, value, "max", limit, "min(12 t, 6 in)")
