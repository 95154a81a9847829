"""Where a joint leaves the range that a rule was written for, in words for the user."""

from collections.abc import Callable, Iterable, Iterator

from ..cases import Case
from .bolts import EN_GRADES
from .layout import Joint, Ply, below


def loading(case: Case) -> Iterator[str]:
    if case.analysis.loading == "bending":
        yield "the case is loaded in bending, but these resistances are for tension"
    if case.bolts is not None and case.bolts.shifts:
        yield "some holes are shifted, but these resistances are for the regular grid"


def eccentricity(joint: Joint) -> Iterator[str]:
    if joint.eccentric:
        yield f"the holes are {joint.offset:.3g} mm off centre; the moment from that is not checked"


def carbon_steel(joint: Joint, strongest: float, beyond: str = "") -> Iterator[str]:
    def faults(ply: Ply) -> Iterator[str]:
        if ply.stainless:
            yield "stainless steel is outside this standard"
        elif below(strongest, ply.fy):
            yield f"fy = {ply.fy:.0f} MPa is above {strongest:.0f} MPa{beyond}"
        if below(ply.sheet_thickness, 3):
            yield f"t = {ply.sheet_thickness:.3g} mm is thin sheet (below 3 mm)"

    return _by_part(joint, faults)


def stainless_steel(joint: Joint) -> Iterator[str]:
    return _by_part(joint, lambda ply: ["not stainless, but treated as such"] * (not ply.stainless))


def moze_formula(joint: Joint) -> Iterator[str]:
    def faults(ply: Ply) -> Iterator[str]:
        if not ply.high_strength:
            yield f"fy = {ply.fy:.0f} MPa, but the formula is for high-strength steel"

    yield from _by_part(joint, faults)
    if joint.across > 2:
        yield f"{joint.across} lines of bolts, but the formula is for one or two"


def thin_sheet(joint: Joint) -> Iterator[str]:
    ply = min(joint.plies, key=lambda each: each.sheet_thickness)
    if below(ply.sheet_thickness, 0.75) or not below(ply.sheet_thickness, 3):
        yield f"{ply.part}: t = {ply.sheet_thickness:.3g} mm is outside 0.75 mm <= t < 3 mm"
    if below(550, ply.fu):
        yield f"{ply.part}: fu = {ply.fu:.0f} MPa is above 550 MPa"


def hole_size(joint: Joint, normal_clearance: float) -> Iterator[str]:
    if below(joint.d + normal_clearance, joint.d0):
        clearance = joint.d0 - joint.d
        yield f"a clearance of {clearance:.3g} mm makes the holes oversized; no reduction is made"


def en_grade(joint: Joint) -> Iterator[str]:
    if joint.grade not in EN_GRADES:
        yield f"this standard lists no grade {joint.grade} bolt"


def single_row_lap(joint: Joint) -> Iterator[str]:
    if joint.shear_planes == 1 and joint.along == 1:
        yield "a single lap with one row of bolts tilts; the 2005 cap of 1.5 fu d t is not applied"


def _by_part(joint: Joint, faults: Callable[[Ply], Iterable[str]]) -> Iterator[str]:
    parts: dict[str, list[str]] = {}
    for ply in joint.plies:
        for fault in faults(ply):
            parts.setdefault(fault, []).append(ply.part)
    return (f"{' and '.join(names)}: {fault}" for fault, names in parts.items())
