"""EN 1990 Annex D: the partial factor that a resistance model needs, from tests."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from ..cases import InputError

# Tests -> the fractile factors k_n and k_d,n of Tables D1 and D2, for an unknown variation.
FRACTILE_FACTORS = {
    4: (2.63, 11.40),
    5: (2.33, 7.85),
    6: (2.18, 6.36),
    8: (2.00, 5.07),
    10: (1.92, 4.51),
    20: (1.76, 3.64),
    30: (1.73, 3.44),
}
_ENDLESS_FACTORS = (1.64, 3.04)


@dataclass(frozen=True)
class Variations:
    """Coefficients of variation of the model's basic variables, and how many lengths it has."""

    strength: float = 0.07
    thickness: float = 0.05
    length: float = 0.005
    lengths: int = 2

    def __post_init__(self) -> None:
        for name in ("strength", "thickness", "length"):
            if not 0 <= (value := getattr(self, name)) < 1:
                raise InputError(f"variation of {name} = {value}: give a share, such as 0.05")
        if self.lengths < 0:
            raise InputError(f"lengths = {self.lengths}: give a count of 0 or more")


@dataclass(frozen=True)
class Evaluation:
    """``r_k`` and ``r_d`` are the characteristic and design resistances over b r_t."""

    n: int
    b: float
    v_delta: float
    v_rt: float
    v_r: float
    k_n: float
    k_dn: float
    r_k: float
    r_d: float
    gamma_m: float
    gamma_m_star: float  # for the model as it stands, used with the nominal strength
    tests: tuple[float, ...]
    predictions: tuple[float, ...]

    def as_dict(self) -> dict[str, Any]:
        return asdict(self) | {"tests": list(self.tests), "predictions": list(self.predictions)}


_USUAL = Variations()


def annex_d(
    tests: Iterable[float], predictions: Iterable[float], variations: Variations = _USUAL
) -> Evaluation:
    """Evaluate a model's predictions, made with measured properties, against tests or simulations.

    A count between two columns of the standard's tables takes the lower one, and every count from
    30 up takes that of 30.

    Parameters
    ----------
    tests, predictions
        At least four pairs of resistances, in any one unit.
    variations
        The scatter of the model's basic variables.

    Returns
    -------
    Evaluation
        The mean correction, the scatter and the partial factors.
    """
    r_e, r_t = _resistances("test", tests), _resistances("prediction", predictions)
    if len(r_e) != len(r_t):
        raise InputError(f"{len(r_e)} tests but {len(r_t)} predictions: give one for each test")
    if len(r_e) < min(FRACTILE_FACTORS):
        raise InputError(f"{len(r_e)} tests: Annex D needs at least {min(FRACTILE_FACTORS)}")
    b = sum(e * t for e, t in zip(r_e, r_t, strict=True)) / sum(t * t for t in r_t)
    s = statistics.stdev(math.log(e / (b * t)) for e, t in zip(r_e, r_t, strict=True))
    if s > 3:
        raise InputError("tests and predictions are unrelated: check their order and their units")
    v_delta = math.sqrt(math.expm1(s**2))
    v_rt = math.hypot(
        variations.strength, variations.thickness, math.sqrt(variations.lengths) * variations.length
    )
    v_r = math.hypot(v_delta, v_rt)
    q_delta, q_rt, q = (math.sqrt(math.log1p(v**2)) for v in (v_delta, v_rt, v_r))
    fractiles = FRACTILE_FACTORS[max(n for n in FRACTILE_FACTORS if n <= len(r_e))]
    r_k, r_d = (
        math.exp(-(endless * q_rt**2 + k * q_delta**2) / q - q**2 / 2) if q else 1.0
        for endless, k in zip(_ENDLESS_FACTORS, fractiles, strict=True)
    )
    # The nominal strength lies two deviations below the mean: 0.867 for a variation of 0.07.
    nominal = math.exp(-2 * variations.strength - variations.strength**2 / 2)
    gamma_m, gamma_m_star = r_k / r_d, nominal / (b * r_d)
    return Evaluation(
        len(r_e), b, v_delta, v_rt, v_r, *fractiles, r_k, r_d, gamma_m, gamma_m_star, r_e, r_t
    )


def _resistances(kind: str, values: Iterable[float]) -> tuple[float, ...]:
    numbers = tuple(map(float, values))
    for number, value in enumerate(numbers, 1):
        if not 1e-100 < value < 1e100:
            raise InputError(f"{kind} {number} = {value}: give a positive, finite resistance")
    return numbers
