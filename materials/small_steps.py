"""The J2 return of ``j2.py`` for the tiny steps of an explicit run, on SIMD lanes.

Elastic strains and plastic steps are small, so short series stand in for the logarithm and the
exponential, and no eigenvalues are needed. A step stays on one segment of the flow curve.
"""

from ..kernels.jit import inline
from ..kernels.lanes import if_below, root
from ..kernels.tensors import Real, Symmetric, full, shifted, squared_norm, symmetric_product


@inline
def _times(a: Symmetric, b: Symmetric) -> Symmetric:
    """The product of two coaxial tensors."""
    return symmetric_product(full(a), full(b))


@inline
def elastic_deviator(b: Symmetric) -> Symmetric:
    """The deviator of ln(b) / 2, to the third order in b - I."""
    x = shifted(1.0, b, -1.0)
    strain = _times(x, shifted(1.0, _times(x, shifted(1.0 / 6.0, x, -0.25)), 0.5))
    return shifted(1.0, strain, (strain[0] + strain[1] + strain[2]) * (-1.0 / 3.0))


@inline
def mean_strain(jacobian: Real) -> Real:
    """ln(det F) / 3. Flow keeps the volume, and unlike b, F gathers no rounding errors."""
    x = jacobian - 1.0
    return x * (1.0 / 3.0 + x * (x * (1.0 / 9.0) - 1.0 / 6.0))


@inline
def plastic_step(
    deviator: Symmetric, shear: Real, flow: Real, slope: Real
) -> tuple[Real, Real, Real]:
    """The plastic strain increment, the share of the deviator that it takes, and Mises stress."""
    trial = shear * root(6.0 * squared_norm(deviator) + 1e-20)
    step = if_below(trial, flow, 0.0, (trial - flow) / (3.0 * shear + slope))
    relief = 3.0 * shear * step
    return step, relief / trial, trial - relief


@inline
def relaxed(b: Symmetric, deviator: Symmetric, share: Real) -> Symmetric:
    """exp(-2 share deviator) b: the elastic left Cauchy-Green tensor after the step."""
    x = shifted(-2.0 * share, deviator, 0.0)
    return _times(shifted(1.0, _times(x, shifted(0.5, x, 1.0)), 1.0), b)
