"""Sweeps a plan into hexahedra, picks surfaces and checks the quality."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..kernels.jit import Bools, Floats, Ints
from ..solver.hexahedron.reference import FACES, face_neighbours
from .axis import MeshError
from .plan import Plan

_NEIGHBOURS = [
    [1, 3, 4],
    [2, 0, 5],
    [3, 1, 6],
    [0, 2, 7],
    [7, 5, 0],
    [4, 6, 1],
    [5, 7, 2],
    [6, 4, 3],
]
_WORST_JACOBIAN = 0.02


@dataclass(frozen=True)
class Solid:
    points: Floats  # (nodes, 3)
    elements: Ints  # (elements, 8)

    @cached_property
    def skin(self) -> Ints:
        """The outer faces, anticlockwise seen from outside."""
        return np.asarray(
            self.elements[:, FACES].reshape(-1, 4)[face_neighbours(self.elements) < 0]
        )

    def faces_on(self, nodes: Bools) -> Ints:
        """The outer faces that have all four corners among the marked nodes."""
        return np.asarray(self.skin[nodes[self.skin].all(axis=1)])

    def at(self, axis: int, value: float) -> Bools:
        """Marks the nodes in a plane."""
        return np.asarray(np.abs(self.points[:, axis] - value) < 1e-7 * np.ptp(self.points))

    def distance_from(self, x: float, y: float) -> Floats:
        """Of each node from a line along z."""
        return np.asarray(np.hypot(self.points[:, 0] - x, self.points[:, 1] - y))

    def moved(self, x: float, y: float) -> "Solid":
        return Solid(self.points + np.array([x, y, 0.0]), self.elements)

    def extruded(self, faces: Ints, offsets: Floats) -> "Solid":
        """With layers of elements grown out of some outer faces, to each of the (n, 3) offsets."""
        nodes, corners = np.unique(faces, return_inverse=True)
        added = len(self.points) + np.arange(len(offsets) * len(nodes)).reshape(len(offsets), -1)
        levels = np.r_[nodes[None], added][:, corners.reshape(-1, 4)]
        return Solid(
            np.r_[self.points, (self.points[nodes] + offsets[:, None]).reshape(-1, 3)],
            np.r_[self.elements, np.concatenate([levels[:-1], levels[1:]], axis=2).reshape(-1, 8)],
        )

    def longest_edges(self) -> Floats:
        corners = self.points[self.elements]
        edges = corners[:, _NEIGHBOURS] - corners[:, :, None]
        return np.asarray(np.linalg.norm(edges, axis=3).max(axis=(1, 2)))

    def scaled_jacobians(self) -> Floats:
        """Each element's worst corner: 1 for a box, 0 or less for a collapsed one."""
        corners = self.points[self.elements]
        edges = corners[:, _NEIGHBOURS] - corners[:, :, None]
        edges /= np.linalg.norm(edges, axis=3, keepdims=True)
        return np.asarray(np.linalg.det(edges).min(axis=1))


def sweep(plan: Plan, levels: Floats, filled: Bools | None = None) -> Solid:
    """Stack the plan between rising z ``levels``. ``filled`` (quads, layers) leaves some out."""
    count = len(levels)
    points = np.c_[np.repeat(plan.points, count, axis=0), np.tile(levels, len(plan.points))]
    bottom = plan.quads[:, None, :] * count + np.arange(count - 1)[None, :, None]
    elements = np.concatenate([bottom, bottom + 1], axis=2)
    used, renumbered = np.unique(
        elements if filled is None else elements[filled], return_inverse=True
    )
    solid = Solid(points[used], renumbered.reshape(-1, 8))
    worst = solid.scaled_jacobians().min()
    if not worst > _WORST_JACOBIAN:
        raise MeshError(f"an element is too distorted (scaled Jacobian {worst:.3f})")
    return solid
