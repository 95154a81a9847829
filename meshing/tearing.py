"""How fine the mesh of a fracture run is."""

import math

from .axis import Grading
from .density import Density


def for_tearing(element_size: float, hole: float, thickness: float) -> Density:
    """Near-cubic elements of one size round the holes and along the shear planes before them.

    Towards the sides they only widen. They stay as short along x, so a neck there is resolved.
    """
    margin = 0.15
    mean_arc = (math.pi / 8 + 0.5 + margin) / 2 * hole
    # The blocks are a quarter wider than the rings' mean, and layers beyond six may be as high.
    pairs = thickness / 2 / element_size
    layers = 2 * max(2, min(round(pairs), 3), round(pairs / 1.25))
    return Density(
        divisions=max(3, round(mean_arc / element_size)),
        layers=layers,
        ligament=Grading(1.3, plateau=5.5),
        tail=Grading(1.5),
        margin=margin,
        ring_aspect=1.3,
        even_rings=True,
        sides=Grading(1.3, plateau=0.15),
        merge_from=1.75,
    )
