"""How fine a mesh is: the three presets."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from .axis import Grading


@dataclass(frozen=True)
class Density:
    """For a plate. Lengths are in hole diameters."""

    divisions: int  # elements on an eighth of the hole's circumference
    layers: int  # through the whole thickness, at least
    ligament: Grading  # from the holes towards the free end, the edges and each other
    tail: Grading  # towards the loaded or held end
    margin: float = 0.25  # from a hole's edge to the edge of its cell of rings
    ring_aspect: float = 1.0  # a ring's width over the arc of its elements
    layer_height: float = math.inf  # for which a thick plate gets up to twice as many layers
    even_rings: bool = False  # all rings as wide as the first; otherwise they grow with the radius
    sides: Grading | None = None  # towards the edges, where that differs from the ligaments
    neck: tuple[float, int] | None = None  # a row's x, and the divisions along x in its cells
    merge_from: float = math.inf  # behind the last row: from here on, rows and layers merge
    rings: tuple[int, float] | None = None  # their number and growth, whatever their aspect

    def thinned(self, share: float) -> "Density":
        """With that share of the divisions round a hole."""
        return replace(self, divisions=round(share * self.divisions))

    def without_tail(self) -> "Density":
        """For a strip, which is alike on both sides of its hole."""
        sides = self.sides or self.ligament
        return replace(self, ligament=sides, tail=sides, merge_from=math.inf)


class Refinements(NamedTuple):
    """The densities of a joint of many holes, by what may happen to a ply.

    One whose bolts may tear out has its preset, as shear bands need narrow elements.
    """

    idle: Density  # nothing that decides the resistance
    bearing: Density  # its holes give way, which shares the load out between the bolts
    stretching: Density  # the steel in front of its bolts flows
    neck: int  # the divisions along x in a row whose net section may neck


def _few(divisions: int, rings: tuple[int, float] | None = None) -> Density:
    return Density(divisions, 2, Grading(1.5), Grading(2.0), ring_aspect=1.5, rings=rings)


PRESETS = {
    "coarse": Density(4, 2, Grading(1.5), Grading(2.0), ring_aspect=1.5),
    "standard": Density(8, 2, Grading(1.3), Grading(1.8), ring_aspect=1.4, layer_height=0.35),
    "fine": Density(12, 4, Grading(1.18), Grading(1.6), ring_aspect=1.4, layer_height=0.2),
}
_THIN_RINGS = 3, 1.7  # a hole's edge yields first, and in a narrow ring
_MIDDLING = PRESETS["standard"].thinned(0.64)
REFINEMENTS = {
    "coarse": Refinements(_few(2), _few(2), _few(2), 3),
    "standard": Refinements(_few(2), _few(2, _THIN_RINGS), _few(3), 5),
    "fine": Refinements(_few(3), _MIDDLING, _MIDDLING, 10),
}
BARE_LAYERS = {"coarse": 2, "standard": 4, "fine": 6}  # without covers, a hole's rim mushrooms
STIFF_COVERS = {
    "coarse": Density(2, 1, Grading(1.8), Grading(2.0), margin=0.5, layer_height=2.0),
    "standard": Density(2, 1, Grading(1.6), Grading(2.0), margin=0.5, layer_height=2.0),
    "fine": Density(3, 2, Grading(1.4), Grading(1.8), margin=0.5),
}
DESIGN = {  # the strain limit is meant for the standard mesh: 5 to 10 mm round an M20 hole
    "coarse": Density(1, 1, Grading(1.8), Grading(2.0), margin=0.5),
    "standard": Density(1, 1, Grading(1.3), Grading(1.8), margin=0.5),
    "fine": Density(2, 1, Grading(1.3), Grading(1.8), margin=0.5),
}
BUCKLING = Density(2, 2, Grading(1.3), Grading(1.3), margin=0.4)  # the holes matter little to it
BUCKLING_OF_STRUTS = replace(BUCKLING, divisions=1, margin=0.5)  # of many holes
BUCKLING_OF_SPLICES = Density(1, 1, Grading(1.5), Grading(1.5), margin=0.5)
BOLT_DIVISIONS = {"coarse": 2, "standard": 2, "fine": 3}
