"""The shape, mesh density and material of each part of a joint."""

from dataclasses import replace

from ..cases import DEFAULT_DAMAGE, Case, Steel
from ..cases.joint import Joint, Ply
from ..materials import Material
from ..meshing.density import PRESETS, STIFF_COVERS, Density, for_tearing
from ..meshing.shape import Bore, PlateShape

# By the bolts' hold: between covers a hole's rim cannot mushroom, and each body costs time.
_DIVISIONS = {"rigid": 1.0, "head": 0.75, "contact": 0.6}
_STRONG_COVER = 0.375  # the same for a cover that is clearly stronger than the plate
_FULL_BEARING = 4.0  # hole diameters: a longer end distance adds little strength


def solid_of(steel: Steel, case: Case) -> Material:
    """A steel as the solver takes it; a fracture run needs damage parameters."""
    if case.analysis.fracture and steel.solid.damage is None:
        return replace(steel.solid, damage=DEFAULT_DAMAGE)
    return steel.solid


def _end_distance(joint: Joint, ply: Ply) -> float:
    return min(abs(x - ply.free_end) for x in joint.rows)


def _clearly_stronger(joint: Joint, cover: Ply) -> bool:
    plate = joint.plate
    needed = min(_end_distance(joint, plate), _FULL_BEARING * plate.holes[0].diameter)
    share = len(joint.covers) * min(1, _end_distance(joint, cover) / needed)
    return share * cover.thickness * cover.steel.fu > 1.5 * plate.thickness * plate.steel.fu


def ply_density(case: Case, ply: Ply, hole: float) -> Density:
    """Covers get the mesh for tearing only when they are not clearly the stronger side."""
    joint, damage = case.joint, solid_of(ply.steel, case).damage
    if ply.role == "clamps":
        return STIFF_COVERS[case.analysis.mesh]
    may_tear = ply is joint.plate or not _clearly_stronger(joint, ply)
    if case.analysis.fracture and damage and may_tear:
        return for_tearing(damage.element_size, hole, ply.thickness)
    hold = joint.fasteners[0].hold if joint.fasteners else "rigid"
    return PRESETS[case.analysis.mesh].thinned(_DIVISIONS[hold] if may_tear else _STRONG_COVER)


def ply_shape(joint: Joint, ply: Ply, mirrors: tuple[int, ...]) -> PlateShape:
    """The meshed share of a ply. One that only clamps fits the shanks."""
    low, high = ply.extent(2)
    halved = 2 in mirrors and low < 0
    holes = [Bore(hole.x, hole.y, hole.diameter, hole.slot) for hole in ply.holes]
    if ply.role == "clamps":
        holes = [Bore(*bolt.origin[:2], bolt.diameter) for bolt in joint.fasteners]
    z = 0.0 if halved else low, high
    return PlateShape(ply.outline, tuple(holes), z, ply.held_end, 1 in mirrors, halved)
