"""Flow curves, the J2 return and ductile damage. Importing this package compiles nothing."""

from .material import Damage, FlowCurve, Material

__all__ = ["Damage", "FlowCurve", "Material"]
