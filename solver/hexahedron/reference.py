"""The reference geometry of the one-point hexahedron (Flanagan and Belytschko, 1981)."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import Floats, Ints
from ...materials.j2 import flow_tables
from ..model import Model
from ..settings import Settings
from .bending import bending_maps

CORNERS = np.array(
    [[x, y, z] for z in (-1.0, 1.0) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
)
FACES = np.array(
    [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
)
_XI, _ETA, _ZETA = CORNERS.T
HOURGLASS_MODES = np.array([_XI * _ETA, _ETA * _ZETA, _XI * _ZETA, _XI * _ETA * _ZETA])


class Hexahedra(NamedTuple):
    """What the element kernels read."""

    nodes: Ints  # (elements, 8)
    volume: Floats  # (elements,)
    gradient: Floats  # (elements, 3, 8): the volume average of dN/dX
    hourglass: Floats  # (elements, 4, 8): the hourglass energy is |hourglass . x|^2 / 2
    hourglass_offset: Floats  # (elements, 4, 3): hourglass . X, zero until the modes relax
    stiffening: Floats  # (elements,): how much the hourglass stiffness has grown
    bending: Floats  # (elements, 7, 3, 3): see bending.py
    bending_rest: Floats  # (elements, 4, 3)
    bending_yield: Floats  # (elements,): the norm of the bending strains at first yield
    elastic_margin: (
        Floats  # (elements,): the least share of the yield stress that the centre has left
    )
    material: Ints  # (elements,)
    moduli: Floats  # (materials, 2): bulk and shear
    flow: Floats  # (materials, points, 2)


def shape_derivatives(point: Floats) -> Floats:
    """dN/d(xi, eta, zeta) at a point of the parent cube, (8, 3)."""
    factors = 1 + CORNERS * point
    others = factors[:, [1, 2, 0]] * factors[:, [2, 0, 1]]
    return np.asarray(CORNERS * others / 8)


def mean_gradients(corners: Floats) -> tuple[Floats, Floats]:
    """Volumes and volume-averaged gradients of hexahedra (elements, 8, 3); both exact."""
    volume = np.zeros(len(corners))
    weighted = np.zeros_like(corners)
    for point in CORNERS / np.sqrt(3):
        derivatives = shape_derivatives(point)
        edges = derivatives.T @ corners
        cofactors = np.cross(edges[:, [1, 2, 0]], edges[:, [2, 0, 1]])
        volume += np.einsum("ei,ei->e", edges[:, 0], cofactors[:, 0])
        weighted += derivatives @ cofactors
    return volume, weighted / volume[:, None, None]


def prepare(model: Model, settings: Settings) -> Hexahedra:
    corners, which = model.points[model.elements], model.material_index
    volume, gradient = mean_gradients(corners)
    moduli = np.array([(m.bulk_modulus, m.shear_modulus) for m in model.materials])
    young, poisson = np.array([(m.young, m.poisson) for m in model.materials])[which].T
    axes, flow = CORNERS.T @ corners / 8, flow_tables(model.materials)
    # Scaling by the long edges, not the short ones, keeps flat elements from locking in bending.
    mean_square_edge = 4 * (axes**2).sum(axis=(1, 2)) / 3
    scale = np.sqrt(1.5 * settings.hourglass * moduli[which, 1] * volume / mean_square_edge / 8)
    # Taking out the linear part makes the modes orthogonal to any uniform strain or rotation.
    modes = HOURGLASS_MODES - HOURGLASS_MODES @ corners @ gradient.transpose(0, 2, 1)
    return Hexahedra(
        np.ascontiguousarray(model.elements),
        volume,
        gradient.transpose(0, 2, 1).copy(),
        modes * scale[:, None, None],
        np.zeros((len(volume), 4, 3)),
        np.ones(len(volume)),
        bending_maps(axes, volume, young, poisson) / (8 * scale[:, None, None, None]),
        np.zeros((len(volume), 4, 3)),
        flow[which, 0, 1] * np.sqrt(volume / (3 * young)),
        np.ones(len(volume)) * model.bends,
        which,
        moduli,
        flow,
    )


def face_neighbours(elements: Ints) -> Ints:
    """For each face (6 * element + side), the element on its other side, or -1."""
    corners = np.sort(elements[:, FACES].reshape(-1, 4), axis=1)
    order = np.lexsort(corners.T)
    twins = np.flatnonzero((corners[order[1:]] == corners[order[:-1]]).all(axis=1))
    neighbours = np.full(len(corners), -1)
    neighbours[order[twins]], neighbours[order[twins + 1]] = (
        order[twins + 1] // 6,
        order[twins] // 6,
    )
    return neighbours
