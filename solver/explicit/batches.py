"""The hexahedra of the explicit driver, eight at a time.

Each batch is a table with one column an element, so every row loads as one SIMD value.
"""

from typing import Any

import numpy as np

from ...kernels.jit import Bools, Floats, Ints, inline, kernel
from ...kernels.lanes import WIDTH, if_below, load, store
from ...kernels.pointers import pointer, prefetch
from ...kernels.tensors import (
    Matrix,
    Real,
    Symmetric,
    Vector,
    apply,
    dot,
    full,
    inverse_transposed,
    plus_outer,
    plus_scaled,
    push,
    scaled,
    shifted,
    squared_norm,
    transposed,
)
from ...materials.damage import damage_table, initiation_rate
from ...materials.j2 import flow_segment
from ...materials.small_steps import elastic_strain, plastic_step, relaxed
from ..hexahedron.reference import Hexahedra
from ..hexahedron.response import MaterialState
from ..model import Model

# The first row of each entry of a batch's table.
GRADIENT, HOURGLASS, OFFSET, METRIC, STRESS = 0, 24, 56, 68, 74
VOLUME, BULK, SHEAR, C1, C2, SOFTENING, INTERCEPT, SLOPE, SEGMENT_END = range(80, 89)
PEEQ, INITIATION, INTACT, STORED, DISSIPATED, HOURGLASS_ENERGY, ROWS = range(89, 96)
_UNSTRAINED = MaterialState.virgin(1).metric.T


@inline
def _vector(table: Floats, first: int) -> Vector:
    return load(table, first), load(table, first + 1), load(table, first + 2)


@inline
def _store_all(table: Floats, first: int, values: Any) -> None:
    for i in range(len(values)):
        store(table, first + i, values[i])


@inline
def _deformation_gradient(table: Floats, corners: Floats) -> Matrix:
    zero = 0.0 * load(table, VOLUME)
    one = zero + 1.0
    f = (one, zero, zero), (zero, one, zero), (zero, zero, one)
    for a in range(8):
        f = plus_outer(f, _vector(corners, 3 * a), _vector(table, GRADIENT + 3 * a))
    return f


@inline
def _hourglass_amplitude(table: Floats, corners: Floats, mode: int) -> Vector:
    amplitude = _vector(table, OFFSET + 3 * mode)
    for a in range(8):
        weight = load(table, HOURGLASS + 8 * mode + a)
        amplitude = plus_scaled(amplitude, weight, _vector(corners, 3 * a))
    return amplitude


@inline
def _soften(table: Floats, step: Real, triaxiality: Real) -> Real:
    """Advance the damage by a plastic step. Returns the share of the stress that is left."""
    rate = initiation_rate(triaxiality, load(table, C1), load(table, C2))
    initiation = load(table, INITIATION) + rate * step
    intact = load(table, INTACT) - if_below(initiation, 1.0, 0.0, load(table, SOFTENING) * step)
    store(table, INITIATION, initiation)
    return if_below(intact, 0.0, 0.0, intact)


@inline
def _update_stress(table: Floats, f: Matrix, to_spatial: Matrix) -> tuple[Symmetric, Real]:
    """Advance the state and the energies. Returns the Kirchhoff stress and the intact share."""
    normal, skew = _vector(table, METRIC), _vector(table, METRIC + 3)
    b = push(f, (normal[0], normal[1], normal[2], skew[0], skew[1], skew[2]))
    deviator, mean = elastic_strain(b)
    shear, slope, peeq = load(table, SHEAR), load(table, SLOPE), load(table, PEEQ)
    step, share, mises = plastic_step(deviator, shear, load(table, INTERCEPT) + slope * peeq, slope)
    _store_all(table, METRIC, push(transposed(to_spatial), relaxed(b, deviator, share)))
    store(table, PEEQ, peeq + step)

    tension, kept = 3.0 * load(table, BULK) * mean, 1.0 - share
    intact, volume = _soften(table, step, tension / mises), load(table, VOLUME)
    stored = volume * (1.5 * tension * mean + shear * kept * kept * squared_norm(deviator))
    torn = (load(table, INTACT) - intact) * (stored + load(table, HOURGLASS_ENERGY))
    store(table, DISSIPATED, load(table, DISSIPATED) + intact * volume * mises * step + torn)
    store(table, STORED, intact * stored)
    store(table, INTACT, intact)
    return shifted(2.0 * intact * shear * kept, deviator, intact * tension), intact


@inline
def _respond(table: Floats, corners: Floats) -> None:
    """Replace the corners' displacements (24, WIDTH) by their forces, in N."""
    f = _deformation_gradient(table, corners)
    to_spatial, jacobian = inverse_transposed(f)
    tau, intact = _update_stress(table, f, to_spatial)
    _store_all(table, STRESS, shifted(1.0 / jacobian, tau, 0.0))
    t, columns = full(shifted(load(table, VOLUME), tau, 0.0)), transposed(to_spatial)
    piola = apply(columns, t[0]), apply(columns, t[1]), apply(columns, t[2])

    q0, q1 = _hourglass_amplitude(table, corners, 0), _hourglass_amplitude(table, corners, 1)
    q2, q3 = _hourglass_amplitude(table, corners, 2), _hourglass_amplitude(table, corners, 3)
    store(table, HOURGLASS_ENERGY, 0.5 * (dot(q0, q0) + dot(q1, q1) + dot(q2, q2) + dot(q3, q3)))
    modes = scaled(intact, q0), scaled(intact, q1), scaled(intact, q2), scaled(intact, q3)
    for a in range(8):
        force = apply(piola, _vector(table, GRADIENT + 3 * a))
        for mode in range(4):
            force = plus_scaled(force, load(table, HOURGLASS + 8 * mode + a), modes[mode])
        _store_all(corners, 3 * a, force)


@inline
def _find_segments(table: Floats, material: Ints, flow: Floats) -> None:
    """Move each element that has left its segment of the flow curve on to the next."""
    for lane in range(WIDTH):
        peeq = table[PEEQ, lane]
        if peeq >= table[SEGMENT_END, lane]:
            stress, slope, end = flow_segment(flow[material[lane]], peeq)
            table[INTERCEPT, lane] = stress - slope * peeq
            table[SLOPE, lane], table[SEGMENT_END, lane] = slope, end


@kernel
def _add_forces(
    first: int,
    last: int,
    tables: Floats,
    nodes: Ints,
    material: Ints,
    flow: Floats,
    u: Floats,
    forces: Floats,
) -> None:
    """One step of the batches first..last. ``nodes`` is (batches, WIDTH, 8)."""
    corners = np.empty((24, WIDTH))
    source, target = pointer(u, 0), pointer(forces, 0)
    for batch in range(first, last):
        node = pointer(nodes, batch * WIDTH * 8)
        # The rows are read out of order, so the processor would not fetch them ahead by itself.
        ahead = pointer(tables, (batch + 1) * ROWS * WIDTH)
        for lane in range(WIDTH):
            for a in range(8):
                start = 3 * node[8 * lane + a]
                prefetch(ahead, WIDTH * (8 * lane + a))
                for i in range(3):
                    corners[3 * a + i, lane] = source[start + i]
        _find_segments(tables[batch], material[batch], flow)
        _respond(tables[batch], corners)
        for lane in range(WIDTH):
            for k in range(64 + lane, ROWS, WIDTH):
                prefetch(ahead, WIDTH * k)
            for a in range(8):
                start = 3 * node[8 * lane + a]
                for i in range(3):
                    target[start + i] += corners[3 * a + i, lane]


def _aligned_zeros(shape: tuple[int, ...]) -> Floats:
    """A SIMD value that straddles two cache lines takes twice as long to load."""
    spare = np.zeros(np.prod(shape) + WIDTH)
    start = -spare.ctypes.data // 8 % WIDTH
    return spare[start : start + np.prod(shape)].reshape(shape)


class Batches:
    """The elements' state. The last batch is filled up with elements of no volume."""

    def __init__(self, model: Model, mesh: Hexahedra, state: MaterialState) -> None:
        self._mesh, self._count = mesh, len(mesh.nodes)
        self.count = -(-self._count // WIDTH)
        self._tables = _aligned_zeros((self.count, ROWS, WIDTH))
        self._nodes, self._material = self._padded(mesh.nodes), self._padded(mesh.material)
        damage = damage_table(model.materials)[mesh.material]
        self.write(GRADIENT, mesh.gradient)
        self.write(METRIC, state.metric)
        self.write(PEEQ, state.peeq)
        self.write(VOLUME, mesh.volume)
        self.write(BULK, mesh.moduli[mesh.material])
        self.write(C1, damage[:, :2])
        self.write(SOFTENING, np.cbrt(mesh.volume) / damage[:, 2])
        self.write(INTACT, np.ones(self._count))
        self.copy_hourglass()

    def _padded(self, values: Any) -> Any:
        filler = np.repeat(values[-1:], self.count * WIDTH - self._count, axis=0)
        return np.concatenate([values, filler]).reshape(self.count, WIDTH, *values.shape[1:])

    def write(self, row: int, values: Floats) -> None:
        """Set the rows from ``row`` on, from an array that has the elements first."""
        columns = self._padded(values.reshape(self._count, -1)).transpose(0, 2, 1)
        self._tables[:, row : row + columns.shape[1]] = columns
        if row in (GRADIENT, HOURGLASS, OFFSET, VOLUME):
            self._tables[-1, row : row + columns.shape[1], (self._count - 1) % WIDTH + 1 :] = 0.0
        if row == METRIC:
            self._tables[-1, row : row + 6, (self._count - 1) % WIDTH + 1 :] = _UNSTRAINED

    def read(self, row: int) -> Floats:
        return self._tables[:, row].flatten()[: self._count]

    def stress(self) -> Floats:
        return self._tables[:, STRESS : STRESS + 6].transpose(0, 2, 1).reshape(-1, 6)[: self._count]

    def copy_hourglass(self) -> None:
        self.write(HOURGLASS, self._mesh.hourglass)
        self.write(OFFSET, self._mesh.hourglass_offset)

    def remove(self, torn: Bools) -> None:
        """Blind these elements to their nodes, which are now free to go anywhere."""
        mesh, (batch, lane) = self._mesh, np.divmod(np.flatnonzero(torn), WIDTH)
        mesh.gradient[torn] = mesh.hourglass[torn] = mesh.hourglass_offset[torn] = 0.0
        self._tables[batch, :METRIC, lane] = 0.0
        self._tables[batch, METRIC : METRIC + 6, lane] = _UNSTRAINED.T

    def add_forces(self, span: tuple[int, int], u: Floats, forces: Floats) -> None:
        """Take the step to u in a span of batches, and add their nodal forces."""
        _add_forces(*span, self._tables, self._nodes, self._material, self._mesh.flow, u, forces)
