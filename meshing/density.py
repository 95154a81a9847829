"""How fine a mesh is: the three presets."""

import math
from dataclasses import dataclass, replace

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

    def thinned(self, share: float) -> "Density":
        """With that share of the divisions round a hole."""
        return replace(self, divisions=round(share * self.divisions))

    def without_tail(self) -> "Density":
        """For a strip, which is alike on both sides of its hole."""
        sides = self.sides or self.ligament
        return replace(self, ligament=sides, tail=sides, merge_from=math.inf)


def _few(divisions: int) -> Density:
    return Density(divisions, 2, Grading(1.5), Grading(2.0), ring_aspect=1.5)


PRESETS = {
    "coarse": Density(4, 2, Grading(1.5), Grading(2.0), ring_aspect=1.5),
    "standard": Density(8, 2, Grading(1.3), Grading(1.8), ring_aspect=1.4, layer_height=0.35),
    "fine": Density(12, 4, Grading(1.18), Grading(1.6), ring_aspect=1.4, layer_height=0.2),
}
# A whole splice has dozens of holes. For each preset: where a ply does not decide the resistance,
# where it may, and where its bolts may tear out.
SPLICES = {
    "coarse": (_few(2), _few(2), _few(3)),
    "standard": (_few(2), _few(3), PRESETS["standard"].thinned(0.64)),
    "fine": (_few(3), PRESETS["standard"].thinned(0.64), PRESETS["fine"].thinned(0.64)),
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
BUCKLING_OF_SPLICES = Density(1, 1, Grading(1.5), Grading(1.5), margin=0.5)
BOLT_DIVISIONS = {"coarse": 2, "standard": 2, "fine": 3}
