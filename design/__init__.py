"""Design resistances and their statistics. Nothing here needs a mesh or the solver."""

from .curve import bearing_curve
from .reliability import Evaluation, Variations, annex_d
from .results import Check, PartialFactors, Resistance
from .spacing import SpacingLimit
from .standards import STANDARDS, check, spacing_limits

__all__ = [
    "STANDARDS",
    "Check",
    "Evaluation",
    "PartialFactors",
    "Resistance",
    "SpacingLimit",
    "Variations",
    "annex_d",
    "bearing_curve",
    "check",
    "spacing_limits",
]
