"""Measures of a stress given as (n, 6) components: xx, yy, zz, xy, yz, xz."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Where an element carries next to nothing, the ratio of two stresses is rounding noise.
_UNSTRESSED_MPA = 1e-3


def mises(stress: Array) -> Array:
    normal, shear = stress[:, :3], stress[:, 3:]
    differences = normal - np.roll(normal, 1, axis=1)
    return np.asarray(np.sqrt(0.5 * (differences**2).sum(axis=1) + 3 * (shear**2).sum(axis=1)))


def principal(stress: Array) -> Array:
    """The three principal stresses, smallest first."""
    return np.asarray(np.linalg.eigvalsh(stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]))


def max_shear(stress: Array) -> Array:
    return np.asarray(np.ptp(principal(stress), axis=1) / 2)


def triaxiality(stress: Array) -> Array:
    """Mean stress over Mises stress; zero in an unstressed element."""
    equivalent = mises(stress)
    mean = stress[:, :3].mean(axis=1)
    return np.asarray(mean / np.where(equivalent > _UNSTRESSED_MPA, equivalent, np.inf))
