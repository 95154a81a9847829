"""The shape, mesh density and material of each part of a joint."""

import math
from dataclasses import replace

import numpy as np

from ..cases import Case
from ..cases.group import BoltGroup
from ..cases.joint import Joint
from ..cases.parts import Ply
from ..kernels.jit import Bools, Floats
from ..meshing.density import BARE_LAYERS, PRESETS, STIFF_COVERS, Density
from ..meshing.shape import Bore, PlateShape
from ..meshing.tearing import for_tearing
from .refinement import is_refined_locally, local_density, may_tear_out
from .settings import SETTINGS

# The share of a preset's divisions round a hole, by how the bolts are held. Between covers a
# hole's rim cannot mushroom, and needs fewer.
_DIVISIONS = {"rigid": 1.0, "head": 0.75, "contact": 0.64}
_STRONG_COVER = 0.375  # the same for a cover that is clearly stronger than the plate
_ELEMENTS_A_SPAN = 24  # a clamped strut then buckles about 1 % above its true load
_ELEMENTS_A_DEPTH, _BUCKLING_DEPTH = 10, 16  # of a member, and of one whose web or flange buckles
_ELEMENTS_A_BOW = 10  # of a cover, from its first bolts to the gap
_STOCKY_BOW = 10  # thicknesses: a cover that is shorter there yields long before it buckles


def part_name(joint: Joint, group: BoltGroup, ply: Ply) -> str:
    if joint.members and ply.kind == "plate":
        return group.name
    return f"{ply.name} of {group.name}" if len(joint.groups) > 1 else ply.name


def near_holes(ply: Ply, points: Floats, diameters: float) -> Bools:
    near = np.zeros(len(points), bool)
    for hole in ply.holes:
        bore = Bore(hole.x, hole.y, hole.diameter, hole.slot)
        near |= bore.distance(points) < diameters * hole.diameter
    return near


def ply_density(case: Case, group: BoltGroup, ply: Ply, hole: float) -> Density:
    """Covers get the mesh for tearing only when they are not clearly the stronger side."""
    if ply.role == "clamps":
        return STIFF_COVERS[case.analysis.mesh]
    may_tear = ply.kind == "plate" or group.cover_ratio <= SETTINGS.clearly_stronger
    if case.analysis.fracture and may_tear:
        return for_tearing(tearing_size(ply, hole), hole, ply.thickness)
    if is_refined_locally(case) and not (may_tear := may_tear_out(case, group, ply)):
        return local_density(case, group, ply)
    hold = group.fastener.hold if group.fasteners else "rigid"
    density = PRESETS[case.analysis.mesh].thinned(_DIVISIONS[hold] if may_tear else _STRONG_COVER)
    if hold == "rigid" and not case.joint.imperfection:
        return replace(density, layers=BARE_LAYERS[case.analysis.mesh])
    return density


def tearing_size(ply: Ply, hole: float) -> float:
    """The edge of a fracture run's elements: the steel's own, or else the largest that resolves."""
    size = ply.steel.damage.element_size
    if ply.steel.damage_is_calibrated or ply.steel.element_size_given:
        return size
    return max(size, min(SETTINGS.resolving_size * ply.thickness, SETTINGS.resolving_hole * hole))


def regularisation(sizes: Floats, calibrated: float, thickness: float) -> Floats:
    """The factor on C1 and C2 for elements of these sizes, by Barba's law.

    Elements of the ``calibrated`` size resolve a neck or a shear band, and so do those of a sixth
    of the thickness. Larger ones average it out, so its share of the strain at fracture falls with
    one over their size.
    """
    resolving = max(calibrated, SETTINGS.resolving_size * thickness)
    diffuse = SETTINGS.diffuse_strain
    return np.minimum(diffuse + (1 - diffuse) * resolving / sizes, 1.0)


def ply_shape(joint: Joint, group: BoltGroup, ply: Ply, mirrors: tuple[int, ...]) -> PlateShape:
    """The meshed part of a ply."""
    low, high = ply.extent(2)
    halved = 2 in mirrors and low < 0
    holes = [Bore(hole.x, hole.y, hole.diameter, hole.slot) for hole in ply.holes]
    if holes and not group.has_clearance(ply):
        holes = [Bore(*bolt.origin[:2], bolt.diameter) for bolt in group.fasteners]
    z = 0.0 if halved else low, high
    shape = PlateShape(ply.outline, tuple(holes), z, ply.held_end, 1 in mirrors, halved)
    shape = replace(shape, split=ply.split, fillets=ply.fillets, stub=ply.elastic_length)
    return replace(shape, longest=_longest_element(joint, group, ply))


def _longest_element(joint: Joint, group: BoltGroup, ply: Ply) -> float:
    """Away from its holes, a ply needs small elements only where it can buckle or form a hinge."""
    if joint.members and ply.kind == "plate":
        size = max(max(each.section.depth, each.section.width) for each in joint.members)
        return size / (_BUCKLING_DEPTH if joint.imperfection else _ELEMENTS_A_DEPTH)
    if joint.members:
        free = group.rows[0] - ply.held_end
        slender = ply.kind == "cover" and free > _STOCKY_BOW * ply.thickness
        return free / _ELEMENTS_A_BOW if slender and joint.can_buckle else math.inf
    if group.leg:
        return (group.plate.held_end - group.covers[0].held_end) / _ELEMENTS_A_SPAN
    if not (group.compressed or group.off_axis) or ply.role == "clamps" or not ply.supports:
        return math.inf
    span = min((abs(ply.held_end - x) for x in group.rows), default=ply.held_end)
    # The error in a buckling load grows with the size squared, which stiffer covers can afford.
    own, plate = (each.width * each.thickness**3 for each in (ply, group.plate))
    stiffer = min(max(len(group.covers) * own / plate, 1.0), 9.0)
    spare = 1.0 if ply.kind == "plate" else stiffer**0.5
    return max(spare * max(span, ply.width) / _ELEMENTS_A_SPAN, ply.thickness)
