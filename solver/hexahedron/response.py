"""Forces and stiffness of the hexahedra, for the Newton driver."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import Floats, Ints, inline, kernel
from ...kernels.pointers import pointer, prefetch
from ...kernels.tensors import (
    Matrix,
    Vector,
    add_to_row,
    apply,
    dot,
    full,
    inverse_transposed,
    minus,
    plus_outer,
    plus_scaled,
    push,
    row,
    scaled,
    set_row,
    transposed,
)
from ...kernels.threads import in_parallel, spans
from ...materials.j2 import update_stress
from ..linear.sparse import BlockMatrix
from ..settings import Settings
from .reference import Hexahedra

_SMALLEST_SPAN = 200  # elements; less is not worth waking a thread for


class MaterialState(NamedTuple):
    metric: Floats  # (elements, 6): the inverse plastic metric
    peeq: Floats  # (elements,)

    @staticmethod
    def virgin(count: int) -> "MaterialState":
        return MaterialState(np.tile([1.0, 1, 1, 0, 0, 0], (count, 1)), np.zeros(count))


class Response(NamedTuple):
    """The elements' answer to one displacement field."""

    metric: Floats
    peeq: Floats
    stress: Floats  # (elements, 6), Cauchy
    hourglass_energy: Floats  # (elements,)
    forces: Floats  # (elements, 8, 3)
    gradient: Floats  # (elements, 8, 3): dN/dx
    tangent: Floats  # (elements, 9, 9)

    @staticmethod
    def empty(count: int) -> "Response":
        shapes = [(6,), (), (6,), (), (8, 3), (8, 3), (9, 9)]
        return Response(*(np.zeros((count, *shape)) for shape in shapes))


@inline
def _deformation_gradient(mesh: Hexahedra, e: int, u: Floats) -> Matrix:
    f = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
    for a in range(8):
        f = plus_outer(f, row(u, mesh.nodes[e, a]), row(mesh.gradient[e], a))
    return f


@inline
def _hourglass_amplitude(mesh: Hexahedra, e: int, mode: int, u: Floats) -> Vector:
    amplitude = row(mesh.hourglass_offset[e], mode)
    for a in range(8):
        amplitude = plus_scaled(amplitude, mesh.hourglass[e, mode, a], row(u, mesh.nodes[e, a]))
    return amplitude


@inline
def _add_hourglass_forces(mesh: Hexahedra, e: int, u: Floats, forces: Floats) -> float:
    energy = 0.0
    for mode in range(4):
        amplitude = _hourglass_amplitude(mesh, e, mode, u)
        for a in range(8):
            add_to_row(forces, a, mesh.hourglass[e, mode, a], amplitude)
        energy += 0.5 * dot(amplitude, amplitude)
    return energy


@kernel
def _respond(
    first: int, last: int, mesh: Hexahedra, u: Floats, old: MaterialState, out: Response
) -> bool:
    """f_a = V tau dN_a/dx + hourglass forces, in N. False if an element is inside out."""
    for e in range(first, last):
        f = _deformation_gradient(mesh, e, u)
        to_spatial, jacobian = inverse_transposed(f)
        if not jacobian > 0.0:
            return False
        m, c = mesh.material[e], old.metric[e]
        tau, elastic, step = update_stress(
            f,
            (c[0], c[1], c[2], c[3], c[4], c[5]),
            old.peeq[e],
            (mesh.moduli[m, 0], mesh.moduli[m, 1]),
            mesh.flow[m],
            out.tangent[e],
        )
        metric = push(transposed(to_spatial), elastic)
        for i in range(6):
            out.metric[e, i] = metric[i]
            out.stress[e, i] = tau[i] / jacobian
        out.peeq[e] = old.peeq[e] + step
        for a in range(8):
            gradient = apply(to_spatial, row(mesh.gradient[e], a))
            set_row(out.gradient[e], a, gradient)
            set_row(out.forces[e], a, scaled(mesh.volume[e], apply(full(tau), gradient)))
        out.hourglass_energy[e] = _add_hourglass_forces(mesh, e, u, out.forces[e])
    return True


@kernel
def _update_hourglass(mesh: Hexahedra, u: Floats, kept: Floats, bracing: Floats) -> float:
    """Between steps, let the hourglass control follow plastic flow. Returns the energy released.

    The forces are scaled by ``kept``: flowing metal forgets its stress, and forces that did not
    would prop up the load at large strains. The stiffness grows with sum |dN/dx|^2 and with
    ``bracing``, so that a crushed element does not fold. Changing the modes, not a rest shape,
    keeps this objective.
    """
    released = 0.0
    for e in range(len(kept)):
        if kept[e] == 1.0:
            continue
        to_spatial = inverse_transposed(_deformation_gradient(mesh, e, u))[0]
        now = at_first = 0.0
        for a in range(8):
            g = row(mesh.gradient[e], a)
            at_first += dot(g, g)
            now += dot(apply(to_spatial, g), apply(to_spatial, g))
        growth = max(1.0, bracing[e] * now / at_first / mesh.stiffening[e])
        mesh.stiffening[e] *= growth
        for mode in range(4):
            amplitude = _hourglass_amplitude(mesh, e, mode, u)
            released += 0.5 * (1.0 - kept[e] ** 2 / growth) * dot(amplitude, amplitude)
            lost = scaled(1.0 - kept[e] / growth, apply(transposed(to_spatial), amplitude))
            offset = minus(row(mesh.hourglass_offset[e], mode), lost)
            set_row(mesh.hourglass_offset[e], mode, scaled(growth**0.5, offset))
            for a in range(8):
                mesh.hourglass[e, mode, a] -= dot(row(mesh.gradient[e], a), lost)
                mesh.hourglass[e, mode, a] *= growth**0.5
    return released


@kernel
def nodal_stiffness(mesh: Hexahedra, u: Floats) -> Floats:
    """A bound on each node's stiffness, in N/mm: (K + 4 G / 3) V sum |dN/dx|^2 an element."""
    total = np.zeros(len(u))
    for e in range(len(mesh.nodes)):
        to_spatial = inverse_transposed(_deformation_gradient(mesh, e, u))[0]
        modulus = mesh.moduli[mesh.material[e], 0] + mesh.moduli[mesh.material[e], 1] * 4 / 3
        stiffness = 0.0
        for a in range(8):
            g = apply(to_spatial, row(mesh.gradient[e], a))
            stiffness += modulus * mesh.volume[e] * dot(g, g)
            for mode in range(4):
                stiffness += 0.5 * mesh.hourglass[e, mode, a] ** 2
        for a in range(8):
            total[mesh.nodes[e, a]] += stiffness
    return total


def follow_flow(
    mesh: Hexahedra, u: Floats, plastic_step: Floats, stress: Floats, settings: Settings
) -> float:
    """Update the hourglass control after a step. Returns the energy that this releases."""
    # Pressure on a face works against the hourglass stiffness, as it does against a strut's.
    pressure = np.maximum(-stress[:, :3].mean(axis=1), 0.0)
    modulus = settings.hourglass * mesh.moduli[mesh.material, 1]
    bracing = 1 + settings.hourglass_bracing * pressure / modulus
    return _update_hourglass(mesh, u, np.exp(-plastic_step / settings.hourglass_memory), bracing)


@kernel
def _gather_forces(nodes: Ints, forces: Floats, total: Floats) -> None:
    for e in range(len(nodes)):
        for a in range(8):
            add_to_row(total, nodes[e, a], 1.0, row(forces[e], a))


@inline
def _contract_left(tangent: Floats, i: int, g: tuple[float, float, float]) -> Matrix:
    """g_j a_ijkl, for one i."""
    out = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    for j in range(3):
        t = tangent[3 * i + j]
        out = (
            plus_scaled(out[0], g[j], (t[0], t[1], t[2])),
            plus_scaled(out[1], g[j], (t[3], t[4], t[5])),
            plus_scaled(out[2], g[j], (t[6], t[7], t[8])),
        )
    return out


@kernel
def _add_stiffness(
    span: tuple[int, int],
    mesh: Hexahedra,
    state: Response,
    slots: Ints,
    blocks: Floats,
    damping: float,
) -> None:
    """K_aibk = V g_aj a_ijkl g_bl + hourglass, in N/mm, for the rows of a span of nodes."""
    first, last = span
    entries = pointer(blocks, 0)
    for e in range(len(mesh.nodes)):
        ahead = min(e + 1, len(mesh.nodes) - 1)
        added = damping * mesh.moduli[mesh.material[e], 1]
        for a in range(8):
            if not first <= mesh.nodes[e, a] < last:
                continue
            g = scaled(mesh.volume[e], row(state.gradient[e], a))
            x = _contract_left(state.tangent[e], 0, g)
            y = _contract_left(state.tangent[e], 1, g)
            z = _contract_left(state.tangent[e], 2, g)
            for b in range(8):
                other = row(state.gradient[e], b)
                isotropic = added * dot(g, other)
                for mode in range(4):
                    isotropic += mesh.hourglass[e, mode, a] * mesh.hourglass[e, mode, b]
                prefetch(entries, 9 * slots[ahead, a, b])
                block = pointer(blocks, 9 * slots[e, a, b])
                rows = apply(x, other), apply(y, other), apply(z, other)
                for i in range(3):
                    for k in range(3):
                        block[3 * i + k] += rows[i][k] + (isotropic if i == k else 0.0)


def internal_forces(mesh: Hexahedra, u: Floats, old: MaterialState, out: Response) -> Floats | None:
    """Fill ``out`` and return the nodal forces, or None if an element is inside out."""
    parts = spans(len(mesh.nodes), _SMALLEST_SPAN)
    if not all(in_parallel(lambda span: _respond(*span, mesh, u, old, out), parts)):
        return None
    total = np.zeros_like(u)
    _gather_forces(mesh.nodes, out.forces, total)
    return total


def assemble(
    mesh: Hexahedra, state: Response, slots: Ints, matrix: BlockMatrix, damping: float = 0.0
) -> None:
    """Overwrite the matrix. Each thread owns a range of rows, so none waits for another.

    ``damping``, a share of the shear modulus, stiffens the tangent against every strain.
    """

    def fill(span: tuple[int, int]) -> None:
        matrix.blocks[matrix.starts[span[0]] : matrix.starts[span[1]]] = 0.0
        _add_stiffness(span, mesh, state, slots, matrix.blocks, damping)

    in_parallel(fill, spans(len(matrix.starts) - 1, _SMALLEST_SPAN))
