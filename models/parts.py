"""The shape, mesh density and material of each part of a joint."""

from dataclasses import replace

import numpy as np

from ..cases import DEFAULT_DAMAGE, Case, Steel
from ..materials import Material
from ..materials.jit import Floats
from ..meshing.bolt import BoltShape
from ..meshing.density import BOLT_DIVISIONS, PRESETS, STIFF_COVERS, Density, for_tearing
from ..meshing.plate import PlateShape
from .seating import Seating

# Between covers the rim of a hole cannot mushroom, and each further body costs time.
_DIVISIONS = {"M1": 1.0, "M2": 0.75, "M3": 0.6}
_FULL_BEARING = 4.0  # hole diameters: a longer end distance adds little strength


def mirror_axes(case: Case, seating: Seating) -> tuple[int, ...]:
    """Every mirror plane that the geometry and the load allow."""
    assert case.bolts and case.covers
    shape = case.bolts.along, case.bolts.across
    mirrored = (
        (-seating.grid[:, 1], seating.grid[:, 1]),
        *[(s, s) for s in (seating.plate_shifts, seating.cover_shifts)],
    )
    centred = all(
        np.allclose(a.reshape(shape), b.reshape(shape)[:, ::-1], rtol=0, atol=1e-7)
        for a, b in mirrored
    )
    return (1,) * (centred and seating.arm is None) + (2,) * (case.covers.count == 2)


def solid_of(steel: Steel, case: Case) -> Material:
    """A steel as the solver takes it; a fracture run needs damage parameters."""
    if case.analysis.fracture and steel.solid.damage is None:
        return replace(steel.solid, damage=DEFAULT_DAMAGE)
    return steel.solid


def _preset(case: Case) -> Density:
    return PRESETS[case.analysis.mesh].thinned(
        _DIVISIONS[case.analysis.model if case.bolts else "M1"]
    )


def plate_density(case: Case, hole: float, thickness: float, steel: Steel) -> Density:
    damage = solid_of(steel, case).damage
    if case.analysis.fracture and damage:
        return for_tearing(damage.element_size, hole, thickness)
    return _preset(case)


def cover_density(case: Case) -> Density:
    """Covers get the mesh for tearing only when they are not clearly the stronger side."""
    assert case.bolts and case.covers
    covers, plate = case.covers, case.plate
    if case.analysis.model == "M2":
        return STIFF_COVERS[case.analysis.mesh]
    end_distance = min(case.bolts.e1, _FULL_BEARING * case.bolts.hole)
    strength = (
        covers.count * covers.thickness * covers.material.fu * min(1, covers.e1 / end_distance)
    )
    if strength > 1.5 * plate.thickness * plate.material.fu:
        return _preset(case)
    return plate_density(case, case.bolts.hole, covers.thickness, covers.material)


def _holes(
    case: Case, seating: Seating, shifts: Floats
) -> tuple[tuple[tuple[float, ...], ...], tuple[float, ...]]:
    assert case.bolts
    rows = (seating.grid[:, 0] + shifts).reshape(case.bolts.along, -1)
    return tuple(map(tuple, rows.tolist())), tuple(seating.grid[: case.bolts.across, 1].tolist())


def plate_shape(case: Case, seating: Seating, mirrors: tuple[int, ...]) -> PlateShape:
    assert case.bolts and case.covers
    half, length = case.plate.thickness / 2, case.plate.length
    if case.analysis.model != "M1":
        length = max(length, case.covers.e1 + case.bolts.hole)  # the grip stays clear of the cover
    return PlateShape(
        0.0,
        float(seating.grid[-1, 0]) + length,
        case.plate.width,
        (0.0 if 2 in mirrors else -half, half),
        case.bolts.hole,
        *_holes(case, seating, seating.plate_shifts),
        half_width=1 in mirrors,
        half_thickness=2 in mirrors,
    )


def cover_shape(case: Case, seating: Seating, mirrors: tuple[int, ...]) -> PlateShape:
    """The cover points the other way, and is held as far from the bolts as the plate is."""
    assert case.bolts and case.covers
    bolts, half = case.bolts, case.plate.thickness / 2
    return PlateShape(
        float(seating.grid[-1, 0]) + case.covers.e1,
        bolts.e1 - max(case.plate.length, bolts.e1 + bolts.hole),
        case.plate.width,
        (half, half + case.covers.thickness),
        bolts.diameter if case.analysis.model == "M2" else bolts.hole,
        *_holes(case, seating, seating.cover_shifts),
        half_width=1 in mirrors,
    )


def bolt_shape(case: Case, half: bool) -> BoltShape:
    assert case.bolts and case.covers
    head, face, single = case.bolt_head, case.plate.thickness / 2, case.covers.count == 1
    washer = ((head.washer_diameter, head.washer_thickness),) * case.bolts.washers
    # A head must bridge its hole, however oversized.
    across_flats = max(head.across_flats, case.bolts.hole + 0.25 * case.bolts.diameter)
    return BoltShape(
        case.bolts.diameter,
        (-face if single else 0.0, face, face + case.covers.thickness),
        (*washer, (across_flats, head.height)),
        nut=single,
        half=half,
    )


def bolt_divisions(case: Case) -> int:
    """A bolt that can yield needs more elements across it than an elastic one."""
    assert case.bolts
    return BOLT_DIVISIONS[case.analysis.mesh] + (
        case.bolts.plastic and case.analysis.mesh != "coarse"
    )
