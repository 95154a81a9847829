"""Where a joint leaves the range that a rule was written for, in words for the user."""

from collections.abc import Callable, Iterable, Iterator

from ..cases.joint import Joint
from .connection import ConnectedPart, Connection, below


def loading(joint: Joint) -> Iterator[str]:
    if joint.motion.turn:
        yield "the case is loaded in bending, but these resistances are for tension"
    holes = (hole for ply in joint.plies for hole in ply.holes)
    if any(h.fastener is not None and h.x != joint.fasteners[h.fastener].origin[0] for h in holes):
        yield "some holes are shifted, but these resistances are for the regular grid"


def eccentricity(joint: Connection) -> Iterator[str]:
    if joint.eccentric:
        yield f"the holes are {joint.offset:.3g} mm off centre; the moment from that is not checked"


def carbon_steel(joint: Connection, strongest: float, beyond: str = "") -> Iterator[str]:
    def faults(part: ConnectedPart) -> Iterator[str]:
        if part.stainless:
            yield "stainless steel is outside this standard"
        elif below(strongest, part.fy):
            yield f"fy = {part.fy:.0f} MPa is above {strongest:.0f} MPa{beyond}"
        if below(part.sheet_thickness, 3):
            yield f"t = {part.sheet_thickness:.3g} mm is thin sheet (below 3 mm)"

    return by_part(joint, faults)


def hole_size(joint: Connection, normal_clearance: float) -> Iterator[str]:
    if below(joint.d + normal_clearance, joint.d0):
        clearance = joint.d0 - joint.d
        yield f"a clearance of {clearance:.3g} mm makes the holes oversized; no reduction is made"


def by_part(joint: Connection, faults: Callable[[ConnectedPart], Iterable[str]]) -> Iterator[str]:
    parts: dict[str, list[str]] = {}
    for part in joint.parts:
        for fault in faults(part):
            parts.setdefault(fault, []).append(part.name)
    return (f"{' and '.join(names)}: {fault}" for fault, names in parts.items())
