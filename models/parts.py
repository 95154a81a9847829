"""The shape, mesh density and material of each part of a joint."""

from dataclasses import replace

import numpy as np

from ..cases import DEFAULT_DAMAGE, Case, Steel
from ..cases.joint import Joint, Ply
from ..cases.model_choice import cover_strength_ratio
from ..kernels.jit import Floats
from ..materials import Material
from ..meshing.density import BARE_LAYERS, PRESETS, STIFF_COVERS, Density, for_tearing
from ..meshing.shape import Bore, PlateShape
from ..meshing.solid import Solid
from ..solver.hexahedron.reference import mean_gradients

# By the bolts' hold: between covers a hole's rim cannot mushroom, and each body costs time.
_DIVISIONS = {"rigid": 1.0, "head": 0.75, "contact": 0.64}
_STRONG_COVER = 0.375  # the same for a cover that is clearly stronger than the plate
_DEFAULT_LAYERS = 6  # Može 2021 had 1 mm elements in plates of 6 mm
_LEAST_RESOLUTION = 0.3  # a bar stretches this far before it necks, on any mesh


def solid_of(steel: Steel) -> Material:
    """A ply's steel as the solver takes it: every run needs to know where it tears."""
    return replace(steel.solid, damage=steel.solid.damage or DEFAULT_DAMAGE)


def necking_resolution(ply: Ply, solid: Solid) -> Floats:
    """The share of a neck's strain that each element can show, as a factor on C2.

    C2 belongs to elements of a certain size, and larger ones average the neck out. In simulated
    coupons, the strain at one elongation falls with the root of the size. Without a calibration,
    the size is that of the default's own: a sixth of the thickness.
    """
    damage = ply.steel.solid.damage
    calibrated = damage.element_size if damage else ply.thickness / _DEFAULT_LAYERS
    sizes = np.cbrt(mean_gradients(solid.points[solid.elements])[0])
    return np.asarray(np.clip(np.sqrt(calibrated / sizes), _LEAST_RESOLUTION, 1.0))


def _clearly_stronger(case: Case) -> bool:
    assert case.bolts and case.covers
    return cover_strength_ratio(case.plate, case.bolts, case.covers) > 1.5


def ply_density(case: Case, ply: Ply, hole: float) -> Density:
    """Covers get the mesh for tearing only when they are not clearly the stronger side."""
    joint, damage = case.joint, solid_of(ply.steel).damage
    if ply.role == "clamps":
        return STIFF_COVERS[case.analysis.mesh]
    may_tear = ply is joint.plate or not _clearly_stronger(case)
    if case.analysis.fracture and damage and may_tear:
        return for_tearing(damage.element_size, hole, ply.thickness)
    hold = joint.fasteners[0].hold if joint.fasteners else "rigid"
    density = PRESETS[case.analysis.mesh].thinned(_DIVISIONS[hold] if may_tear else _STRONG_COVER)
    if hold == "rigid" and not joint.imperfection:
        return replace(density, layers=BARE_LAYERS[case.analysis.mesh])
    return density


def ply_shape(joint: Joint, ply: Ply, mirrors: tuple[int, ...]) -> PlateShape:
    """The meshed share of a ply. One that only clamps fits the shanks."""
    low, high = ply.extent(2)
    halved = 2 in mirrors and low < 0
    holes = [Bore(hole.x, hole.y, hole.diameter, hole.slot) for hole in ply.holes]
    if ply.role == "clamps":
        holes = [Bore(*bolt.origin[:2], bolt.diameter) for bolt in joint.fasteners]
    z = 0.0 if halved else low, high
    return PlateShape(ply.outline, tuple(holes), z, ply.held_end, 1 in mirrors, halved)
