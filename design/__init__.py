"""Design resistances and their statistics. Nothing here needs a mesh or the solver."""

from .curve import bearing_curve
from .model_table import ModelTable, read_model_table
from .reliability import Evaluation, Variations, annex_d
from .results import Check, PartialFactors, Resistance
from .spacing import SpacingLimit
from .standards import STANDARDS, check, spacing_limits

__all__ = [
    "STANDARDS",
    "Check",
    "Evaluation",
    "ModelTable",
    "PartialFactors",
    "Resistance",
    "SpacingLimit",
    "Variations",
    "annex_d",
    "bearing_curve",
    "check",
    "read_model_table",
    "spacing_limits",
]
