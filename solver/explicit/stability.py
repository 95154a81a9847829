"""A bound on an element's stiffness along each axis, from which the stable masses follow.

With A = sum_a g_a g_a^T of the spatial shape gradients, s_i = sqrt(A_ii) and Lame's constants,
u^T K u <= sum_i k_i sum_a u_ai^2 by Cauchy-Schwarz and Gershgorin's circles, where

    k_i = V [lambda s_i sum_j s_j + mu max_j sum_k |A_jk| + mu s_i max_j sum_k |A_jk| / s_k]

That is the largest eigenvalue for a cube. Along a flat element only shear is stiff, so the mass
that moves with a plate is mu / (lambda + 2 mu) of that across it.
"""

from ...kernels.jit import inline
from ...kernels.lanes import if_below, root
from ...kernels.tensors import Matrix, Real, Vector, dot


@inline
def largest(v: Vector) -> Real:
    first_two = if_below(v[0], v[1], v[1], v[0])
    return if_below(first_two, v[2], v[2], first_two)


@inline
def _sizes(v: Vector) -> Vector:
    return root(v[0] * v[0]), root(v[1] * v[1]), root(v[2] * v[2])


@inline
def stiffness_bound(gradients: Matrix, bulk: Real, shear: Real) -> Vector:
    """k_i / V in N/mm^4, for ``gradients`` A in 1/mm^2 and moduli in MPa."""
    x, y, z = _sizes(gradients[0]), _sizes(gradients[1]), _sizes(gradients[2])
    s = root(x[0] + 1e-30), root(y[1] + 1e-30), root(z[2] + 1e-30)
    inverse = 1.0 / s[0], 1.0 / s[1], 1.0 / s[2]
    common = shear * largest((x[0] + x[1] + x[2], y[0] + y[1] + y[2], z[0] + z[1] + z[2]))
    slope = (bulk - shear * (2.0 / 3.0)) * (s[0] + s[1] + s[2])
    slope = slope + shear * largest((dot(x, inverse), dot(y, inverse), dot(z, inverse)))
    return common + slope * s[0], common + slope * s[1], common + slope * s[2]
