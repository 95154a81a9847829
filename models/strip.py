"""A tension strip, with or without a hole, between clamped or hinged grips."""

import numpy as np

from ..cases import Case
from ..cases.limits import check_elements
from ..materials.jit import Ints
from ..meshing.plate import PlateShape, estimate_elements, mesh_plate
from ..meshing.solid import Solid
from ..solver.model import Tie
from .assumptions import common_assumptions
from .parts import plate_density, solid_of
from .specimen import Assembly, Specimen


def _hinge(assembly: Assembly, solid: Solid, x: float, rate: float) -> None:
    """Prescribe an end's mean displacement, which leaves it free to turn about its centre."""
    faces: Ints = solid.faces_on(solid.at(0, x))
    corners = solid.points[faces]
    areas = np.linalg.norm(
        np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1
    )
    nodes, which = np.unique(faces, return_inverse=True)
    weights = np.bincount(which.ravel(), np.repeat(areas, 4)) / (4 * areas.sum())
    for axis, mean in ((0, rate), (1, 0.0))[: 1 if 1 in assembly.mirror_axes else 2]:
        assembly.ties.append(Tie(tuple(nodes.tolist()), tuple(weights.tolist()), axis, mean))


def build_strip(case: Case) -> Specimen:
    assert case.strip
    strip, plate = case.strip, case.plate
    y = round(strip.e2 - plate.width / 2, 8) + 0.0 if strip.hole else 0.0
    mirrors = (1, 2) if y == 0 else (2,)
    size = strip.hole or min(plate.width, strip.length) / 2
    shape = PlateShape(
        0.0,
        strip.length,
        plate.width,
        (0.0, plate.thickness / 2),
        size,
        ((strip.length / 2,),),
        (y,),
        half_width=y == 0,
        half_thickness=True,
        drilled=strip.hole > 0,
    )
    density = plate_density(case, size, plate.thickness, plate.material).without_tail()
    check_elements(estimate_elements(shape, density), case.name, case.analysis.fracture)
    solid = mesh_plate(shape, density).solid

    assembly = Assembly(mirrors)
    assembly.add("plate", solid, [solid_of(plate.material, case)])
    assembly.motion[:, 0] = solid.points[:, 0] / strip.length
    if strip.grips == "hinged":
        _hinge(assembly, solid, 0.0, 0.0)
        _hinge(assembly, solid, strip.length, 1.0)
    else:
        assembly.fixed[solid.at(0, 0.0) | solid.at(0, strip.length)] = True
    model = assembly.model(np.flatnonzero(solid.at(0, strip.length)), max(size, plate.width / 8))
    return Specimen(model, assembly.scene(), assumptions=tuple(common_assumptions(case, mirrors)))
