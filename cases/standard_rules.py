"""What a simulation takes from a design standard. Forces are in kN."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Limit(NamedTuple):
    """A force on the whole joint."""

    characteristic: float
    design: float


class BoltSpring(NamedTuple):
    """One bolt of the design model. Stiffnesses are in kN/mm, and resistances characteristic."""

    in_plate: float  # its bearing there, in series with its shear
    in_covers: float
    bearing: float
    shear: float

    @property
    def resistance(self) -> float:
        return min(self.bearing, self.shear)


@dataclass(frozen=True)
class StandardRules:
    """``limits`` are those that the model cannot show. The rest serves the design model.

    Each factor is a design value over the characteristic one.
    """

    limits: Mapping[str, Limit] = field(default_factory=dict)
    standard: str = ""
    springs: tuple[BoltSpring, ...] = ()
    slip: Limit | None = None
    bolt_factor: float = 1.0
    yield_factor: float = 1.0
    rupture_factor: float = 1.0
