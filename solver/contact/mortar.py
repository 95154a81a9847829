"""Averages a pair's pointwise gaps into one constraint a slave node (the mortar method).

    gap_A = integral(N_A gap) / integral(N_A)           (Puso and Laursen, 2004)

Weighting by the slave's shape functions N carries a uniform pressure across non-matching meshes,
and one constraint a node does not lock. Each constraint is linear in the displacements,
gap = offset + normal . sum(weights * u[nodes]), and is made anew as the surfaces slide.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import Floats, Ints, kernel
from ...kernels.tensors import dot, plus_scaled, row, set_row, unit
from ..model import ContactPair, Cylinder, Model
from ..settings import Settings
from .projection import (
    Projections,
    gauss_points,
    nodal_normals,
    project_on_cylinder,
    project_on_faces,
    shape_functions,
    sort_into_grid,
)


class Rows(NamedTuple):
    """Linear constraints. Slave weights sum to 1, and a deformable master's to -1."""

    slot: Ints  # which slave node, counted over all pairs
    length: Ints  # the number of the row's entries in nodes and weights
    offset: Floats
    area: Floats  # the part of the node's area that lies opposite the master
    coverage: Floats  # that part's share of it
    normal: Floats  # (rows, 3)
    nodes: Ints
    weights: Floats


class _Slave(NamedTuple):
    faces: Ints
    starts: Ints  # (slave nodes + 1,), into corners
    corners: Ints  # 4 * face + corner, sorted by slave node


@kernel
def _average(
    slave: _Slave, masters: Ints, rule: Floats, hits: Projections, u: Floats, near: float, out: Rows
) -> tuple[int, int]:
    """Write a row for each slave node with a gap below ``near``. Returns the rows and entries."""
    entry_of = np.empty(len(u), np.int64)  # filling all of it would cost more than a small pair
    for node in slave.faces.ravel():
        entry_of[node] = -1
    for node in masters.ravel():
        entry_of[node] = -1
    rows = entries = 0
    for slot in range(len(slave.starts) - 1):
        area = span = gap = 0.0
        normal = 0.0, 0.0, 0.0
        for corner in slave.corners[slave.starts[slot] : slave.starts[slot + 1]]:
            for k in range(len(rule)):
                n = corner // 4 * len(rule) + k
                weight = shape_functions(rule[k, 0], rule[k, 1])[corner % 4]
                span += weight * hits.span[n]
                if hits.area[n] > 0.0:
                    share = weight * hits.area[n]
                    area += share
                    gap += share * hits.gap[n]
                    normal = plus_scaled(normal, share, row(hits.normal, n))
        if area == 0.0 or gap > near * area:
            continue
        first = entries
        for corner in slave.corners[slave.starts[slot] : slave.starts[slot + 1]]:
            for k in range(len(rule)):
                n = corner // 4 * len(rule) + k
                if hits.area[n] == 0.0:
                    continue
                own = shape_functions(rule[k, 0], rule[k, 1])
                theirs = shape_functions(hits.local[n, 0], hits.local[n, 1])
                share = hits.area[n] * own[corner % 4] / area
                for a in range(8 if hits.face[n] >= 0 else 4):
                    node = slave.faces[corner // 4, a] if a < 4 else masters[hits.face[n], a - 4]
                    if entry_of[node] < first:
                        entry_of[node] = entries
                        out.nodes[entries], out.weights[entries] = node, 0.0
                        entries += 1
                    out.weights[entry_of[node]] += share * (own[a] if a < 4 else -theirs[a - 4])
        normal = unit(normal)
        offset = gap / area
        for k in range(first, entries):
            offset -= out.weights[k] * dot(normal, row(u, out.nodes[k]))
        out.slot[rows], out.length[rows] = slot, entries - first
        out.offset[rows], out.area[rows], out.coverage[rows] = offset, area, area / span
        set_row(out.normal, rows, normal)
        rows += 1
    return rows, entries


class Mortar:
    """One contact pair's surfaces."""

    def __init__(self, pair: ContactPair, model: Model, settings: Settings) -> None:
        self.pair = pair
        self._reach, self._rule = settings.reach * model.length, gauss_points(settings.gauss_points)
        laid_bare = model.elements[pair.exposed if pair.exposed is not None else []]
        self.slave_nodes = np.union1d(pair.slave, laid_bare)
        corners = model.points[pair.slave]
        self.facet_length = float(np.linalg.norm(corners - np.roll(corners, 1, 1), axis=2).mean())
        diagonals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        areas = np.linalg.norm(diagonals, axis=1).repeat(4) / 2
        slots, count = np.searchsorted(self.slave_nodes, pair.slave.ravel()), len(self.slave_nodes)
        facets = np.maximum(np.bincount(slots, minlength=count), 1)
        self.facet_areas = np.bincount(slots, areas, count) / facets  # round each slave node
        self._model = model
        rigid = isinstance(pair.master, Cylinder)
        self.set_faces(pair.slave, pair.slave[:0] if rigid else np.asarray(pair.master))
        self._unloaded: Rows | None = None
        if pair.bedding and pair.bedding.small_sliding:
            self._unloaded = self.constraints(model.points, 0 * model.points, self._reach)

    def set_faces(self, slaves: Ints, masters: Ints) -> None:
        slots = np.searchsorted(self.slave_nodes, slaves.ravel())
        corners = np.argsort(slots, kind="stable")
        starts = np.searchsorted(slots[corners], np.arange(len(self.slave_nodes) + 1))
        self._slave = _Slave(np.ascontiguousarray(slaves), starts, corners)
        self.masters = np.ascontiguousarray(masters)
        self._master_nodes, own_faces = np.unique(masters, return_inverse=True)
        self._own_faces, model = own_faces.reshape(-1, 4), self._model
        on_plane = np.abs(model.points[self._master_nodes]) < 1e-9 * model.length
        mirrored = on_plane & np.isin(range(3), model.mirror_axes)
        self._kept = np.where(mirrored, 0.0, 1.0)  # of each nodal normal
        self._hits = Projections.empty(len(slaves) * len(self._rule))

    def constraints(self, x: Floats, u: Floats, near: float) -> Rows:
        """The constraints at positions x, of the slave nodes that are nearer than ``near``."""
        if self._unloaded:
            return self._unloaded
        master, faces, hits = self.pair.master, self._slave.faces, self._hits
        if isinstance(master, Cylinder):
            circle = float(master.x), float(master.y), float(master.radius)
            axes = np.array(master.axes)
            project_on_cylinder(x @ axes.T, faces, self._rule, circle, self._reach, hits)
            hits.normal[:] = hits.normal @ axes
        elif len(self.masters):
            positions = x[self._master_nodes]
            normals = np.zeros_like(positions)
            nodal_normals(positions, self._own_faces, self._kept, normals)
            limits = self._reach, self.pair.overhang
            grid = sort_into_grid(positions, normals, self._own_faces, *limits)
            surface = positions, normals, self._own_faces
            project_on_faces(x, faces, self._rule, surface, grid, *limits, hits)
        most, room = len(self.slave_nodes), faces.size * 4 * (1 + len(self._rule))
        slot, count = np.empty((2, most), np.int64)
        offset, area, coverage = np.empty((3, most))
        lists = np.empty(room, np.int64), np.empty(room)
        out = Rows(slot, count, offset, area, coverage, np.empty((most, 3)), *lists)
        rows, entries = _average(self._slave, self.masters, self._rule, hits, u, near, out)
        return Rows._make([a[:rows] for a in out[:-2]] + [a[:entries] for a in lists])
