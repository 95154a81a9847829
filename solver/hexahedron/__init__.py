"""The one-point hexahedron: its reference geometry, forces and tangent."""

from .reference import CORNERS, FACES

__all__ = ["CORNERS", "FACES"]
