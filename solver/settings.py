"""The numerical settings. One set serves every case; lengths are shares of ``Model.length``."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    hourglass: float = 0.01  # hourglass stiffness over the shear modulus
    hourglass_memory: float = 0.05  # the plastic strain over which hourglass forces fade
    hourglass_bracing: float = 2.0  # the modulus gains this times the pressure in the element
    elastic_hourglass: float = (
        0.3  # the same in elastic parts: the true bending stiffness of a cube
    )

    penetration: float = 2.7e-4  # allowed overlap: under 0.01 mm for bolts up to M36
    penalty_strain: float = 0.002  # the softest penalty gives E times this at the allowed overlap
    elastic_slip: float = 0.005  # of the mean slave facet length
    reach: float = 0.15  # how far from a master surface a slave point is tracked

    first_increment: float = 0.004
    largest_increment: float = 0.03
    smallest_increment: float = 1e-5
    curve_tolerance: float = 0.02  # the force may leave its straight course by this share a step
    residual_tolerance: float = 1e-3  # out-of-balance forces over the forces on the supports
    most_iterations: int = 25

    kinetic_share: float = 0.02  # explicit: the kinetic energy aimed at, over the internal
    top_speed: float = 4e-4  # explicit: the travel in a step, over the size of the small elements


DEFAULTS = Settings()
