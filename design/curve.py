"""The bearing-deformation curve of prEN 1993-1-8:2021."""

import numpy as np
from numpy.typing import NDArray

from ..cases import Case, InputError
from .geometry.connection import ConnectedPart, Connection, connection_of
from .geometry.pattern import Place
from .limit_states.bearing import bolt_sheet
from .standards.en_2005 import hole_sizes
from .standards.pren_2021 import one_bolt

Array = NDArray[np.float64]
_POINTS = 81


def has_bearing_curve(case: Case) -> bool:
    """Whether bolts in normal round holes carry a load along the plate's axis."""
    joint = connection_of(case)
    normal = not any(part.pattern.slotted for part in joint.parts)
    normal = normal and not hole_sizes(joint).is_oversized(joint)
    return joint.bolted and normal and joint.axial and not joint.screws


def bearing_curve(case: Case) -> tuple[Array, Array]:
    """Displacement in mm and characteristic force in kN, summed over the bolts.

    It is drawn over a simulation's curve, so the covers' holes deform in series with the plate's
    where they bear there. A bolt that has reached its resistance keeps it until the last one has.
    """
    if not case.joint.fasteners:
        raise InputError(f"{case.name} is a strip: without a bolt it has no bearing curve")
    if not has_bearing_curve(case):
        raise InputError(
            f"{case.name}: the bearing curve is for an axial load on normal bolt holes"
        )
    joint = connection_of(case)
    parts = joint.parts if case.joint.covers[0].role == "bears" else joint.parts[:1]
    bolts = list(zip(*(part.pattern.pulled(joint.direction).places for part in parts), strict=True))
    kinds = {
        bolt: _in_series([_hole(joint, *each) for each in zip(parts, bolt, strict=True)])
        for bolt in set(bolts)
    }
    displacement = np.unique(np.concatenate([travel for travel, _ in kinds.values()]))
    force = np.sum([np.interp(displacement, *kinds[bolt]) for bolt in bolts], axis=0)
    return displacement, force / 1000


def _hole(joint: Connection, part: ConnectedPart, place: Place) -> tuple[Array, Array]:
    """One hole: stress / fu = 126 u / (1 + sqrt(30 u))^2 with u in diameters, then a line."""
    sheet = bolt_sheet(joint, part, place)
    one_bolt(sheet, joint, part, place)
    k_m = sheet.symbols["k_m"]
    resistance = k_m * sheet.symbols["alpha_b"]
    stress = np.linspace(0, resistance if part.high_strength else 0.8 * resistance, _POINTS)
    travel = stress / (np.sqrt(126) - np.sqrt(30 * stress)) ** 2
    travel = np.append(travel, min(resistance / 3, k_m**2))
    return travel * joint.d, np.append(stress, resistance) * joint.d * part.thickness * part.fu


def _in_series(holes: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    (travel, force), *stronger = sorted(holes, key=lambda hole: hole[1][-1])
    for other_travel, other_force in stronger:
        travel = travel + np.interp(force, other_force, other_travel)
    return travel, force
