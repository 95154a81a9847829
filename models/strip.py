"""A tension strip, with or without a hole, between clamped or hinged grips."""

from dataclasses import replace

import numpy as np

from ..cases import Case
from ..cases.limits import check_elements
from ..kernels.jit import Ints
from ..meshing.plate import estimate_elements, mesh_plate
from ..meshing.shape import Bore
from ..meshing.solid import Solid
from ..solver.model import Tie
from .assembly import Assembly, MeshedJoint
from .assumptions import common_assumptions
from .parts import ply_density, ply_shape, solid_of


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


def build_strip(case: Case) -> MeshedJoint:
    joint, plate = case.joint, case.joint.plate
    mirrors, length = joint.mirror_axes, plate.held_end
    shape = ply_shape(joint, plate, mirrors)
    if not plate.holes:  # the mesh is graded from a cell in the middle, where it will neck
        shape = replace(
            shape, holes=(Bore(length / 2, 0.0, min(plate.width, length) / 2),), drilled=False
        )
    size = shape.holes[0].diameter
    density = ply_density(case, plate, size).without_tail()
    check_elements(estimate_elements(shape, density), case.name, case.analysis.fracture)
    solid = mesh_plate(shape, density).solid

    assembly = Assembly(mirrors)
    assembly.add(plate.name, solid, [solid_of(plate.steel, case)])
    assembly.motion[:, 0] = solid.points[:, 0] / length
    for support in plate.supports:
        x = support.edge[0][0]
        if support.hinged:
            _hinge(assembly, solid, x, float(support.name == joint.motion.support))
        else:
            assembly.fixed[solid.at(0, x)] = True
    model = assembly.model(np.flatnonzero(solid.at(0, length)), max(size, plate.width / 8))
    return MeshedJoint(model, assembly.scene(), (plate,), tuple(common_assumptions(case, mirrors)))
