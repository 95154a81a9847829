"""Hard contact by an augmented Lagrangian, and Coulomb friction with elastic slip.

pressure = max(multiplier - penalty * gap, 0)
friction = mu * pressure * slip / max(|slip|, elastic slip)
mu = max(static - weakening * sliding distance, kinetic)

A tie is the same constraint, but it also pulls. A bedding has no multiplier. The tangent leaves
out the fall of mu, which would make it indefinite as soon as a face slides.
"""

import math
from typing import NamedTuple

import numpy as np

from ...kernels.jit import Bools, Floats, Ints, inline, kernel
from ...kernels.pointers import pointer
from ...kernels.tensors import (
    Vector,
    add_triple,
    dot,
    minus,
    plus_scaled,
    row,
    scaled,
    set_row,
    triple,
    unit,
)
from ..settings import BEDDING_HARDENING
from .mortar import Rows

FREE, OPEN, CLOSED = range(3)


class Law(NamedTuple):
    """One value a row."""

    starts: Ints  # (rows + 1,), into the rows' nodes and weights
    multiplier: Floats  # MPa
    penalty: Floats  # MPa/mm
    strength: Floats  # MPa; infinite but for a bedding
    friction: Floats  # (rows, 3): static, kinetic, and the fall with a millimetre of sliding
    elastic_slip: Floats  # mm
    tie: Bools
    rate: Floats  # of a tie: the gap that a unit of travel closes
    status: Ints  # OPEN or CLOSED whatever the pressure, or FREE to follow its sign


class Tractions(NamedTuple):
    relative: Floats  # (rows, 3): sum(weights * u), the slave's displacement less the master's
    slip: Floats  # (rows, 3): the elastic part
    slid: Floats  # the length of the path of all sliding so far, in mm
    coefficient: Floats  # of friction
    gap: Floats
    pressure: Floats
    shear: Floats  # (rows, 3): the friction stress with which the slave drags the master
    stiffness: Floats  # (rows, 3, 3), N/mm; no rows when the tangent is not wanted
    symmetric: Floats  # the same, without the term by which friction follows the pressure

    @staticmethod
    def empty(rows: int, tangent: bool) -> "Tractions":
        vectors, scalars = np.zeros((3, rows, 3)), np.zeros((4, rows))
        tangents = np.zeros((2, rows if tangent else 0, 3, 3))
        return Tractions._make([vectors[0], vectors[1], *scalars, vectors[2], *tangents])


@inline
def _relative_motion(rows: Rows, starts: Ints, r: int, u: Floats) -> Vector:
    nodes, weights, moved = pointer(rows.nodes, 0), pointer(rows.weights, 0), pointer(u, 0)
    motion = 0.0, 0.0, 0.0
    for k in range(starts[r], starts[r + 1]):
        motion = plus_scaled(motion, weights[k], triple(moved, 3 * nodes[k]))
    return motion


@kernel
def relative_motion(rows: Rows, starts: Ints, u: Floats, out: Floats) -> None:
    for r in range(len(rows.slot)):
        set_row(out, r, _relative_motion(rows, starts, r, u))


@kernel
def add_forces(
    span: tuple[int, int],
    rows: Rows,
    law: Law,
    before: tuple[Floats, Floats, Floats],
    out: Tractions,
    u: Floats,
    travel: float,
    forces: Floats,
    widest: float,
) -> None:
    """Fill a span of rows of ``out``, and add their nodal forces, signed as internal forces.

    ``before`` is the relative motion, the elastic slip and the sliding distance at the start of the
    step. They may be those of ``out``. ``u`` is (nodes, 3) in mm, and ``forces`` the same in N.
    An open row whose gap in ``out`` is over ``widest`` is left as it is.
    """
    nodes, weights, target = pointer(rows.nodes, 0), pointer(rows.weights, 0), pointer(forces, 0)
    for r in range(span[0], span[1]):
        if out.gap[r] > widest and out.pressure[r] == 0.0:
            continue
        n, motion, k = row(rows.normal, r), _relative_motion(rows, law.starts, r, u), law.penalty[r]
        moved = minus(motion, row(before[0], r))
        set_row(out.relative, r, motion)
        out.gap[r] = rows.offset[r] + dot(n, motion) - law.rate[r] * travel
        pressure = law.multiplier[r] - k * out.gap[r]
        if pressure > law.strength[r]:
            pressure -= (1 - BEDDING_HARDENING) * (pressure - law.strength[r])
            k *= BEDDING_HARDENING
        # Surfaces that just touch count as closed, so that a body in contact starts with stiffness.
        closed = pressure > -1e-6 * k * law.elastic_slip[r]
        if law.tie[r] or law.status[r] == CLOSED:
            closed = True
        elif law.status[r] == OPEN:
            closed, pressure = False, 0.0
        else:
            pressure = max(pressure, 0.0)
        slip = 0.0, 0.0, 0.0
        static, kinetic, weakening = row(law.friction, r)
        if closed and static > 0.0:
            slip = plus_scaled(row(before[1], r), 1.0, moved)
            slip = plus_scaled(slip, -dot(slip, n), n)
        size = math.sqrt(dot(slip, slip))
        stretch = max(size, law.elastic_slip[r])
        out.slid[r] = before[2][r] + stretch - law.elastic_slip[r]
        out.coefficient[r] = mu = max(static - weakening * out.slid[r], kinetic)
        drag = scaled(mu / stretch, slip)
        out.pressure[r] = pressure
        set_row(out.slip, r, scaled(law.elastic_slip[r] / stretch, slip))
        set_row(out.shear, r, scaled(pressure, drag))
        direction = scaled(rows.area[r], minus(drag, n))
        if pressure != 0.0:
            for e in range(law.starts[r], law.starts[r + 1]):
                add_triple(target, 3 * nodes[e], pressure * weights[e], direction)
        if len(out.stiffness):
            sticking = rows.area[r] * mu * abs(pressure) / stretch
            sliding = unit(slip) if size > law.elastic_slip[r] else (0.0, 0.0, 0.0)
            for i in range(3):
                for j in range(3):
                    tangential = (i == j) - n[i] * n[j] - sliding[i] * sliding[j]
                    pressing = closed * k * rows.area[r] * n[j]
                    out.symmetric[r, i, j] = closed * sticking * tangential + pressing * n[i]
                    out.stiffness[r, i, j] = out.symmetric[r, i, j] - pressing * drag[i]
