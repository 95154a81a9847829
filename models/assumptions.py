"""Says in words what a model assumes beyond its case."""

from ..cases import DEFAULT_DAMAGE, Case
from .fasteners import head_friction

_BOLTS = {  # by their hold
    "rigid": "Each bolt is a fixed, rigid cylinder, and there are no covers.",
    "head": "The covers are elastic, fit the shanks and are free to move along the bolts. They "
    "carry no bearing unless the bolts can yield. The heads are held in the plate's plane and "
    "against rotation.",
    "contact": "The covers carry the bearing and are held at their far end. "
    "Contact alone holds the bolts, which do not spin.",
}


def common_assumptions(case: Case, mirrors: tuple[int, ...]) -> list[str]:
    steel, notes = case.joint.plate.steel, []
    if mirrors:
        planes = " and ".join({1: "its centre line", 2: "its mid-plane"}[axis] for axis in mirrors)
        notes.append(f"The plate deforms symmetrically about {planes}.")
    if case.joint.imperfection:
        shape = "bowed between its held ends" if case.joint.compressed else "with its free end bent"
        notes.append(
            f"The plate starts {shape} by {case.joint.imperfection:.3g} mm, free of stress."
        )
    if case.joint.compressed:
        notes.append("The held ends cannot sway. The member beyond them is not checked.")
    if steel.estimated:
        notes.append("The plate's flow curve is an estimate from fy and fu.")
    if steel.solid.damage is None:
        notes.append(
            f"The plate has no calibrated damage parameters; C1 = {DEFAULT_DAMAGE.c1} and "
            f"C2 = {DEFAULT_DAMAGE.c2}, those of a mild steel, stand in."
        )
    return notes


def design_assumptions(case: Case, standard: str, with_covers: bool) -> tuple[str, ...]:
    notes = [
        "The plies stay in their plane. They yield at fy, or at 0.9 fu if that is less, and harden "
        "by E / 10,000.",
        "Each bolt is a spring without clearance or friction, with the stiffness of EN 1993-1-8, "
        f"Table 6.11 and the bearing and shear resistances of {standard}.",
        "Plastic strain under the bearing of a bolt does not count towards the limit of 5 %.",
        "The covers act as one plate."
        if with_covers
        else "The covers are rigid, as they are at least twice as strong as the plate.",
    ]
    notes.append(f"The resistances to buckling and to net-section rupture are those of {standard}.")
    if case.joint.preloaded:
        notes.append("The curve is that after slip, but the design resistance allows no slip.")
    return tuple(notes)


def joint_assumptions(case: Case, mirrors: tuple[int, ...]) -> tuple[str, ...]:
    bolt = case.joint.fasteners[0]
    notes = [_BOLTS[bolt.hold], *common_assumptions(case, mirrors)]
    if bolt.hold != "rigid":
        plane = "thread" if bolt.threaded else "plain shank"
        notes.append(
            f"The {bolt.kind}s {'can yield' if bolt.plastic else 'are elastic'}, and shear through "
            f"their {plane}. Heads and nuts are round and elastic, {bolt.head.diameter:g} mm "
            f"across, with a friction of {head_friction(case):g}."
        )
    if case.joint.motion.free:
        notes.append(
            "The loaded face is rigid, and free to shift and turn in the plate's plane. The "
            "displacement is along the line of action, which passes the bolts at a fixed distance."
        )
    if case.joint.leg:
        notes.append(
            "The angle has a square heel without a root fillet, and its far end is clamped."
        )
    if case.joint.fillers:
        notes.append("The fillers are loose, fill the lap and have the covers' holes.")
    if not bolt.preload and any(any(ply.holes[0].slot) for ply in case.joint.plies if ply.holes):
        notes.append(
            "The displacement counts from bolts that have slid along their slots and bear."
        )
    shank_friction = case.analysis.shank_friction
    notes.append(
        f"The shanks have a friction of {shank_friction:g} in their holes."
        if shank_friction
        else "The shanks have no friction in their holes."
    )
    if bolt.preload:
        notes.append(
            "The displacement counts from bolts centred in their holes, so it includes slip."
        )
    return tuple(notes)
