"""What the solver needs to know of a metal. Units: MPa and mm."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FlowCurve:
    """True stress against true plastic strain: linear between points, constant beyond the last.

    The strains rise strictly from zero.
    """

    plastic_strain: tuple[float, ...]
    stress: tuple[float, ...]


@dataclass(frozen=True)
class Damage:
    """Ductile damage after Može 2021.

    ``c1`` and ``c2`` are the plastic strains at initiation in shear and in uniaxial tension. They
    hold for elements of edge ``element_size``. The stress then falls to zero over the plastic
    displacement ``failure_displacement``.
    """

    c1: float
    c2: float
    element_size: float = 1.0
    failure_displacement: float = 0.01


@dataclass(frozen=True)
class Material:
    """An isotropic metal; elastic when it has no flow curve."""

    flow: FlowCurve | None = None
    damage: Damage | None = None
    young: float = 210_000.0
    poisson: float = 0.3

    @property
    def shear_modulus(self) -> float:
        return self.young / (2 * (1 + self.poisson))

    @property
    def bulk_modulus(self) -> float:
        return self.young / (3 * (1 - 2 * self.poisson))
