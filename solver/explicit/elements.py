"""The hexahedra of the explicit driver, eight at a time and in single precision.

Each batch is a table with one column an element, so every row loads as one SIMD value. The
formulation is the Newton driver's, and a test holds the two together. They share the geometry and
the bending but not these kernels: Newton needs double precision, exact logarithms and a tangent,
and its element takes several times as long as this one.
"""

from typing import Any

from ...kernels.gather import gather_differences, scatter_add
from ...kernels.jit import Floats, Ints, inline
from ...kernels.lanes import WIDTH, if_below, load, root, store, total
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
    minus,
    plus_outer,
    plus_scaled,
    push,
    scaled,
    shifted,
    squared_norm,
    transposed,
)
from ...materials.damage import initiation_rate
from ...materials.j2 import flow_segment
from ...materials.small_steps import elastic_deviator, mean_strain, plastic_step, relaxed
from ..hexahedron.bending import (
    Groups,
    bending_moments,
    bending_stresses,
    read_vector,
)
from ..settings import LEAST_ELASTIC_MARGIN, TURNING_STRAIN
from .stability import largest, stiffness_bound

# The first row of each entry of a batch's table.
GRADIENT, HOURGLASS, OFFSET, METRIC, STRESS = 0, 24, 56, 68, 74
VOLUME, BULK, SHEAR, C1, C2, SOFTENING, INTERCEPT, SLOPE, SEGMENT_END = range(80, 89)
PEEQ, INITIATION, INTACT, STORED, DISSIPATED, HOURGLASS_ENERGY, ELASTIC_MARGIN = range(89, 96)
BENDING_YIELD, STIFFENING, UPDATED_PEEQ, REST = range(96, 100)
BENDING = REST + 12
ROWS = BENDING + 63


@inline
def _row(table: Any, i: int) -> Real:
    return load(table, WIDTH * i)


@inline
def _set(table: Any, i: int, value: Real) -> None:
    store(table, WIDTH * i, value)


@inline
def _vector(table: Any, i: int) -> Vector:
    return read_vector(_row, table, i)


@inline
def _set_vector(table: Any, i: int, v: Vector) -> None:
    store(table, WIDTH * i, v[0])
    store(table, WIDTH * (i + 1), v[1])
    store(table, WIDTH * (i + 2), v[2])


@inline
def _amplitude(table: Any, corners: Any, mode: int) -> Vector:
    amplitude = _vector(table, OFFSET + 3 * mode)
    for a in range(1, 8):
        weight = _row(table, HOURGLASS + 8 * mode + a)
        amplitude = plus_scaled(amplitude, weight, _vector(corners, 3 * a))
    return amplitude


@inline
def deformation(table: Any, nodes: Any, u: Any, corners: Any) -> tuple[Matrix, Groups]:
    """F and the hourglass amplitudes. A torn element has F = I, as its nodes may fly off."""
    for a in range(1, 8):  # differences, as single precision would lose the strain in u itself
        _set_vector(corners, 3 * a, gather_differences(u, nodes, WIDTH * a))
    alive = if_below(0.0, _row(table, INTACT), 1.0, 0.0)
    none = scaled(0.0, (alive, alive, alive))
    h = none, none, none
    for a in range(1, 8):
        h = plus_outer(h, _vector(corners, 3 * a), _vector(table, GRADIENT + 3 * a))
    x, y, z = scaled(alive, h[0]), scaled(alive, h[1]), scaled(alive, h[2])
    f = (x[0] + 1.0, x[1], x[2]), (y[0], y[1] + 1.0, y[2]), (z[0], z[1], z[2] + 1.0)
    first_two = _amplitude(table, corners, 0), _amplitude(table, corners, 1)
    return f, first_two + (_amplitude(table, corners, 2), _amplitude(table, corners, 3))


@inline
def _update_stress(
    table: Any, f: Matrix, to_spatial: Matrix, jacobian: Real
) -> tuple[Symmetric, Real, Real]:
    """Advance the state. Returns the Kirchhoff stress, the intact share and the share of the
    flow stress that is not used."""
    metric = _vector(table, METRIC) + _vector(table, METRIC + 3)
    b = push(f, metric)
    deviator, mean = elastic_deviator(b), mean_strain(jacobian)
    shear, slope, peeq = _row(table, SHEAR), _row(table, SLOPE), _row(table, PEEQ)
    before = _row(table, INTACT)
    flow = if_below(0.0, before, _row(table, INTERCEPT) + slope * peeq, 1e30)
    step, share, mises = plastic_step(deviator, shear, flow, slope)
    if total(step) > 0.0:  # otherwise rounding would creep into elastic elements
        new = push(transposed(to_spatial), relaxed(b, deviator, share))
        for i in range(6):
            _set(table, METRIC + i, if_below(0.0, step, new[i], metric[i]))
        _set(table, PEEQ, peeq + step)

    tension, kept = 3.0 * _row(table, BULK) * mean, 1.0 - share
    rate = initiation_rate(tension / mises, _row(table, C1), _row(table, C2))
    initiation = _row(table, INITIATION) + rate * step
    intact = before - if_below(initiation, 1.0, 0.0, _row(table, SOFTENING) * step)
    intact, volume = if_below(intact, 0.0, 0.0, intact), _row(table, VOLUME)
    stored = volume * (1.5 * tension * mean + shear * kept * kept * squared_norm(deviator))
    torn = (before - intact) * (stored + _row(table, HOURGLASS_ENERGY))
    _set(table, INITIATION, initiation)
    _set(table, DISSIPATED, _row(table, DISSIPATED) + intact * volume * mises * step + torn)
    _set(table, STORED, intact * stored)
    _set(table, INTACT, intact)
    tau = shifted(2.0 * intact * shear * kept, deviator, intact * tension)
    return tau, intact, 1.0 - mises / flow


@inline
def _bend(table: Any, rest: Any, maps: Any, f: Matrix, q: Groups, left: Real) -> Groups:
    """Advance the bending, and return its moments."""
    before = _row(table, ELASTIC_MARGIN)
    margin = if_below(left, LEAST_ELASTIC_MARGIN, 0.0, if_below(left, before, left, before))
    _set(table, ELASTIC_MARGIN, margin)
    s, share = bending_stresses(_row, maps, rest, f, q, margin * _row(table, BENDING_YIELD))
    energy = 0.5 * (dot(s[0], s[0]) + dot(s[1], s[1]) + dot(s[2], s[2]) + dot(s[3], s[3]))
    energy = if_below(0.0, before, energy, 0.0)
    _set(table, STORED, _row(table, STORED) + share * share * energy)
    _set(table, DISSIPATED, _row(table, DISSIPATED) + (1.0 - share * share) * energy)
    for m in range(4):
        _set_vector(rest, 3 * m, plus_scaled(_vector(rest, 3 * m), 1.0 - share, s[m]))
    a, b, c, d = bending_moments(_row, maps, s)
    return scaled(share, a), scaled(share, b), scaled(share, c), scaled(share, d)


@inline
def respond(tables: Any, batch: int, nodes: Any, u: Any, corners: Any, forces: Any) -> None:
    """Take a batch's step to u (mm), and add f_a = V tau F^-T G_a + the hourglass forces (N)."""
    table = pointer(tables, batch * ROWS * WIDTH)
    for i in range(ROWS, ROWS + REST, 2):  # its rows are read out of order
        prefetch(table, WIDTH * i)
    f, q = deformation(table, nodes, u, corners)
    to_spatial, jacobian = inverse_transposed(f)
    tau, intact, left = _update_stress(table, f, to_spatial, jacobian)
    cauchy = shifted(1.0 / jacobian, tau, 0.0)
    _set_vector(table, STRESS, cauchy[:3])
    _set_vector(table, STRESS + 3, cauchy[3:])
    t, columns = full(shifted(_row(table, VOLUME), tau, 0.0)), transposed(to_spatial)
    piola = apply(columns, t[0]), apply(columns, t[1]), apply(columns, t[2])

    weight = 1.0 - _row(table, ELASTIC_MARGIN)
    squares = dot(q[0], q[0]) + dot(q[1], q[1]) + dot(q[2], q[2]) + dot(q[3], q[3])
    _set(table, HOURGLASS_ENERGY, 0.5 * weight * squares)
    for m in range(4):
        _set_vector(corners, 24 + 3 * m, scaled(weight * intact, q[m]))
    if total(_row(table, ELASTIC_MARGIN)) > 0.0:
        for i in range(ROWS + REST, 2 * ROWS, 2):  # the next batch is likely to bend too
            prefetch(table, WIDTH * i)
        rest = pointer(tables, (batch * ROWS + REST) * WIDTH)
        maps = pointer(tables, (batch * ROWS + BENDING) * WIDTH)
        moments = _bend(table, rest, maps, f, q, left)
        # The hourglass control takes over from the bending, with energy that no force supplied.
        gained = 0.5 * (1.0 - _row(table, ELASTIC_MARGIN) - weight) * squares
        _set(table, DISSIPATED, _row(table, DISSIPATED) - gained)
        for m in range(4):
            piola = plus_outer(piola, q[m], moments[m])
            added = plus_scaled(_vector(corners, 24 + 3 * m), 1.0, apply(f, moments[m]))
            _set_vector(corners, 24 + 3 * m, added)
    for a in range(8):
        force = apply(piola, _vector(table, GRADIENT + 3 * a))
        for m in range(4):
            mode = _row(table, HOURGLASS + 8 * m + a)
            force = plus_scaled(force, mode, _vector(corners, 24 + 3 * m))
        scatter_add(forces, nodes, WIDTH * a, force)


@inline
def find_segments(table: Any, material: Ints, flow: Floats) -> None:
    """Move each element that has left its segment of the flow curve on to the next."""
    if total(if_below(_row(table, PEEQ), _row(table, SEGMENT_END), 0.0, 1.0)) > 0.0:
        for lane in range(WIDTH):
            peeq = table[WIDTH * PEEQ + lane]
            stress, slope, end = flow_segment(flow[material[lane]], peeq)
            table[WIDTH * INTERCEPT + lane] = stress - slope * peeq
            table[WIDTH * SLOPE + lane], table[WIDTH * SEGMENT_END + lane] = slope, end


@inline
def update_hourglass(table: Any, f: Matrix, q: Groups, control: Vector) -> tuple[Real, Vector]:
    """The hourglass update of hexahedron/response.py. ``control`` is its three settings.

    Returns the energy released, and a bound on what each element adds to its nodes' stiffness
    along each axis, in N/mm.
    """
    to_spatial, intact = inverse_transposed(f)[0], _row(table, INTACT)
    at_first = modes = released = 0.0 * intact
    none = modes, modes, modes
    gradients = none, none, none
    for a in range(8):
        g = _vector(table, GRADIENT + 3 * a)
        at_first = at_first + dot(g, g)
        gradients = plus_outer(gradients, apply(to_spatial, g), apply(to_spatial, g))
    now = gradients[0][0] + gradients[1][1] + gradients[2][2]
    # Softening scales the hourglass forces, so they may no longer be changed.
    x = if_below(intact, 1.0, 0.0, _row(table, PEEQ) - _row(table, UPDATED_PEEQ)) / control[1]
    _set(table, UPDATED_PEEQ, _row(table, PEEQ))
    kept, shear = 1.0 / (1.0 + x * (1.0 + 0.5 * x)), _row(table, SHEAR)
    mean = (_row(table, STRESS) + _row(table, STRESS + 1) + _row(table, STRESS + 2)) / 3.0
    pressure_factor = 1.0 - control[2] * if_below(mean, 0.0, mean, 0.0) / (control[0] * shear)
    growth = pressure_factor * now / (at_first + 1e-30) / _row(table, STIFFENING)
    growth = if_below(0.0, x, if_below(growth, 1.0, 1.0, growth), 1.0)
    _set(table, STIFFENING, growth * _row(table, STIFFENING))
    for m in range(4):
        released = released + 0.5 * (1.0 - kept * kept / growth) * dot(q[m], q[m])
        lost = scaled(1.0 - kept / growth, apply(transposed(to_spatial), q[m]))
        offset = minus(_vector(table, OFFSET + 3 * m), lost)
        _set_vector(table, OFFSET + 3 * m, scaled(root(growth), offset))
        for a in range(8):
            mode = _row(table, HOURGLASS + 8 * m + a) - dot(_vector(table, GRADIENT + 3 * a), lost)
            _set(table, HOURGLASS + 8 * m + a, root(growth) * mode)
            modes = modes + 0.5 * growth * mode * mode
    k = scaled(_row(table, VOLUME), stiffness_bound(gradients, _row(table, BULK), shear))
    # An element that flows may turn far within a round, so its stiffest direction may be any.
    least = if_below(_row(table, PEEQ), TURNING_STRAIN, 0.0, largest(k))
    k = largest((k[0], least, least)), largest((k[1], least, least)), largest((k[2], least, least))
    alive = if_below(0.0, intact, 1.0, 0.0)
    return released, scaled(alive, (k[0] + modes, k[1] + modes, k[2] + modes))
