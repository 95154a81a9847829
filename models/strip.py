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
from .imperfection import longest_element, out_of_plane
from .parts import ply_density, ply_shape


def _hinge(assembly: Assembly, solid: Solid, x: float, rate: float) -> None:
    """Prescribe an end's mean displacement, which leaves it free to turn about its centre."""
    faces: Ints = solid.faces_on(solid.at(0, x))
    corners = solid.points[faces]
    areas = np.linalg.norm(
        np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1
    )
    nodes, which = np.unique(faces, return_inverse=True)
    weights = np.bincount(which.ravel(), np.repeat(areas, 4)) / (4 * areas.sum())
    for axis in sorted({0, 1, 2} - set(assembly.mirror_axes)):
        mean = 0.0 if axis else rate
        assembly.ties.append(Tie(tuple(nodes.tolist()), tuple(weights.tolist()), axis, mean))
    if not assembly.mirror_axes:  # or it could spin about its axis
        y = solid.points[nodes, 1]
        assembly.ties.append(Tie((int(nodes[y.argmin()]), int(nodes[y.argmax()])), (1.0, -1.0), 2))


def build_strip(case: Case) -> MeshedJoint:
    joint, plate = case.joint, case.joint.plate
    mirrors, length = joint.mirror_axes, plate.held_end
    shape = ply_shape(joint, plate, mirrors)
    if not plate.holes:  # the mesh is graded from a cell in the middle, where it will neck
        shape = replace(
            shape, holes=(Bore(length / 2, 0.0, min(plate.width, length) / 2),), drilled=False
        )
    if joint.compressed:
        shape = replace(shape, longest=longest_element(joint))
    size = shape.holes[0].diameter
    density = ply_density(case, plate, size).without_tail()
    check_elements(estimate_elements(shape, density), case.name, case.analysis.fracture)
    solid = mesh_plate(shape, density).solid

    assembly = Assembly(mirrors)
    assembly.add_ply(plate, solid)
    assembly.motion[:, 0] = joint.motion.shift[0] * solid.points[:, 0] / length
    for support in plate.supports:
        x = support.edge[0][0]
        if support.hinged:
            _hinge(
                assembly, solid, x, joint.motion.shift[0] * (support.name == joint.motion.support)
            )
        else:
            assembly.fixed[solid.at(0, x)] = True
    if joint.imperfection:
        assembly.points[:, 2] += out_of_plane(joint, solid.points[:, 0])
    model = assembly.model(np.flatnonzero(solid.at(0, length)), max(size, plate.width / 8))
    assumptions = tuple(common_assumptions(case, mirrors))
    return MeshedJoint(model, assembly.scene(), (plate,), assumptions, motion=joint.motion)
