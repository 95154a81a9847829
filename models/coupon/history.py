"""What a simulated coupon went through, and where it breaks for any damage parameters.

The damage does not act on the stress before a crack starts, and then removes an element almost at
once. So a coupon breaks where initiation first reaches 1, and one run serves every C1 and C2.
A place in a history is an increment's number, with a fraction for a place between two.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ...kernels.jit import Floats
from ...materials.damage import initiation_rates

DAMAGE_BOUNDS = (0.05, 5.0)


class Reading(NamedTuple):
    strain: float
    stress: float
    reduction: float


@dataclass(frozen=True)
class History:
    strain: Floats  # (increments,), like stress and reduction
    stress: Floats
    reduction: Floats
    element_stress: Floats  # (increments, elements, 6)
    peeq: Floats  # (increments, elements)
    reached: bool  # whether the run got as far as it was asked to

    def place(self, rising: Floats, level: float) -> float:
        """Where a quantity first reaches a level, or the end if it never does."""
        beyond = np.flatnonzero(rising >= level)
        if not len(beyond):
            return len(rising) - 1.0
        if (i := int(beyond[0])) == 0:
            return 0.0
        return i - float((rising[i] - level) / (rising[i] - rising[i - 1]))

    def at(self, values: Floats, place: float) -> float:
        return float(np.interp(place, np.arange(len(values)), values))

    def until(self, values: Floats, place: float) -> Floats:
        return np.append(values[: int(np.ceil(place))], self.at(values, place))

    def initiation(self, c1: float, c2: float) -> Floats:
        """The largest initiation variable of each increment, by the trapezoidal rule."""
        stress = self.element_stress.reshape(-1, 6)
        rates = initiation_rates(stress, np.tile([c1, c2, 1.0], (len(stress), 1)))
        rates = rates.reshape(self.peeq.shape)
        steps = (rates[1:] + rates[:-1]) / 2 * np.diff(self.peeq, axis=0)
        return np.append(0.0, np.cumsum(steps, axis=0).max(axis=1))

    def fracture(self, c1: float, c2: float) -> float:
        return self.place(self.initiation(c1, c2), 1.0)

    def parameter(self, place: float, pair: Callable[[float], tuple[float, float]]) -> float:
        """The value, within DAMAGE_BOUNDS, whose ``pair`` of C1 and C2 breaks the coupon there."""

        def excess(value: float) -> float:
            return self.at(self.initiation(*pair(value)), place) - 1

        low, high = DAMAGE_BOUNDS
        if excess(low) <= 0:
            return low
        return high if excess(high) >= 0 else float(brentq(excess, low, high, xtol=1e-4))
