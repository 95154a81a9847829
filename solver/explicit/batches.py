"""The state of the explicit driver's elements, in tables of eight."""

from typing import Any, NamedTuple

import numpy as np

from ...kernels.jit import Floats, Ints, inline, kernel
from ...kernels.lanes import WIDTH, store, total
from ...kernels.pointers import aligned_zeros, pointer
from ...kernels.tensors import Vector
from ...kernels.threads import in_parallel, spans
from ..hexahedron.reference import Hexahedra
from ..hexahedron.response import MaterialState
from ..increment import Energies
from ..model import Model
from ..settings import Settings
from .elements import (
    BENDING,
    BULK,
    C1,
    DISSIPATED,
    ELASTIC_MARGIN,
    GRADIENT,
    HOURGLASS,
    HOURGLASS_ENERGY,
    INITIATION,
    INTACT,
    METRIC,
    OFFSET,
    PEEQ,
    REST,
    ROWS,
    SOFTENING,
    STIFFENING,
    STORED,
    STRESS,
    VOLUME,
    deformation,
    find_segments,
    respond,
    update_hourglass,
)

_SMALLEST_SPAN = 40  # batches; less is not worth waking a thread for
_BENDING_COST = 0.35  # of a batch's step


class Tables(NamedTuple):
    values: Any  # (batches, ROWS, WIDTH)
    nodes: Ints  # (batches, 8, WIDTH)
    material: Ints  # (batches, WIDTH)
    flow: Floats
    room: Any  # (parts, 40 * WIDTH)


@inline
def add_element_forces(
    first: int, last: int, part: int, tables: Tables, u: Floats, forces: Any
) -> None:
    corners = pointer(tables.room, part * tables.room.shape[1])
    for batch in range(first, last):
        table = pointer(tables.values, batch * ROWS * WIDTH)
        find_segments(table, tables.material[batch], tables.flow)
        nodes = pointer(tables.nodes, batch * WIDTH * 8)
        respond(tables.values, batch, nodes, pointer(u, 0), corners, pointer(forces, 0))


@kernel
def _update_hourglass(
    first: int, last: int, part: int, tables: Tables, u: Floats, control: Vector, stiffness: Floats
) -> float:
    corners, released = pointer(tables.room, part * tables.room.shape[1]), 0.0
    for batch in range(first, last):
        table = pointer(tables.values, batch * ROWS * WIDTH)
        nodes = pointer(tables.nodes, batch * WIDTH * 8)
        f, q = deformation(table, nodes, pointer(u, 0), corners)
        energy, bound = update_hourglass(table, f, q, control)
        released += total(energy)
        for i in range(3):
            store(corners, i * WIDTH, bound[i])
        for k in range(8 * WIDTH):
            for i in range(3):
                stiffness[nodes[k], i] += corners[i * WIDTH + k % WIDTH]
    return released


class Batches:
    """The last batch is filled up with torn elements."""

    def __init__(self, model: Model, mesh: Hexahedra, state: MaterialState) -> None:
        self._count, self.count = len(mesh.nodes), -(-len(mesh.nodes) // WIDTH)
        self.parts = len(spans(self.count, _SMALLEST_SPAN))
        self.released = self._dissipated = 0.0
        self.tables = Tables(
            aligned_zeros(self.count * ROWS * WIDTH, np.float32).reshape(-1, ROWS, WIDTH),
            self._padded(mesh.nodes).transpose(0, 2, 1).copy(),
            self._padded(mesh.material),
            mesh.flow,
            aligned_zeros(self.parts * 40 * WIDTH, np.float32).reshape(self.parts, -1),
        )
        damage = model.damage
        entries = {
            GRADIENT: mesh.gradient.transpose(0, 2, 1),
            HOURGLASS: mesh.hourglass,
            OFFSET: mesh.hourglass_offset,
            METRIC: state.metric,
            VOLUME: mesh.volume,
            BULK: mesh.moduli[mesh.material],
            C1: damage[:, :2],
            SOFTENING: np.cbrt(mesh.volume) / damage[:, 2],
            PEEQ: state.peeq,
            INTACT: np.ones(self._count),
            ELASTIC_MARGIN: np.c_[
                mesh.elastic_margin, mesh.bending_yield, mesh.stiffening, state.peeq
            ],
            REST: mesh.bending_rest,
            BENDING: mesh.bending,
        }
        for row, values in entries.items():
            columns = self._padded(values.reshape(self._count, -1)).transpose(0, 2, 1)
            self.tables.values[:, row : row + columns.shape[1]] = columns
        self.tables.values[-1, [INTACT, ELASTIC_MARGIN], (self._count - 1) % WIDTH + 1 :] = 0.0

    def take_over(self, initiation: Floats) -> None:
        """Go on from the damage that the Newton driver has marked."""
        self.tables.values[:, INITIATION] = self._padded(initiation)

    def hand_back(self, mesh: Hexahedra) -> MaterialState:
        """Write the hourglass control and the bending into ``mesh``."""

        def like(values: Floats, row: int) -> Floats:
            columns = self.tables.values[:, row : row + values[0].size].transpose(0, 2, 1)
            return np.array(columns.reshape(-1, *values.shape[1:])[: self._count], float)

        for row, values in (
            (HOURGLASS, mesh.hourglass),
            (OFFSET, mesh.hourglass_offset),
            (ELASTIC_MARGIN, mesh.elastic_margin),
            (STIFFENING, mesh.stiffening),
            (REST, mesh.bending_rest),
        ):
            values[:] = like(values, row)
        metric, peeq = MaterialState.virgin(self._count)
        return MaterialState(like(metric, METRIC), like(peeq, PEEQ))

    def count_from(self, energies: Energies) -> None:
        """Add what was dissipated before this driver started."""
        self.released += energies.hourglass - self.energies()[1]
        self._dissipated += energies.internal - self.energies()[0]

    def _padded(self, values: Any) -> Any:
        filler = np.repeat(values[-1:], self.count * WIDTH - self._count, axis=0)
        return np.concatenate([values, filler]).reshape(self.count, WIDTH, *values.shape[1:])

    def read(self, row: int) -> Floats:
        return np.asarray(self.tables.values[:, row].astype(float).ravel()[: self._count])

    def stress(self) -> Floats:
        return np.stack([self.read(STRESS + i) for i in range(6)], axis=1)

    def shares(self) -> Ints:
        """Where each thread's batches start and end, so that all have the same work."""
        work = np.cumsum(1 + _BENDING_COST * self.tables.values[:, ELASTIC_MARGIN].any(axis=1))
        ends = work[-1] * np.arange(self.parts + 1) / self.parts
        return np.asarray(np.searchsorted(work, ends, "right"))

    def update_hourglass(self, u: Floats, settings: Settings) -> Floats:
        """Update the hourglass control. Returns a bound on the stiffness (nodes, 3)."""
        control = settings.hourglass, settings.hourglass_memory, settings.hourglass_pressure
        bounds, stiffness = self.shares(), np.zeros((self.parts, *u.shape))

        def work(i: int) -> float:
            return _update_hourglass(
                bounds[i], bounds[i + 1], i, self.tables, u, control, stiffness[i]
            )

        self.released += sum(in_parallel(work, range(self.parts)))
        # Single precision would not hold the sum over a whole run.
        self._dissipated += float(self.read(DISSIPATED).sum())
        self.tables.values[:, DISSIPATED] = 0.0
        return np.asarray(stiffness.sum(axis=0))

    def energies(self) -> tuple[float, float]:
        """The internal energy and its hourglass part, from the material's state."""
        hourglass = self.released + self.read(INTACT) @ self.read(HOURGLASS_ENERGY)
        others = self.read(STORED).sum() + self.read(DISSIPATED).sum() + self._dissipated
        return float(hourglass + others), float(hourglass)
