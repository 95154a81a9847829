"""The bearing-deformation curve of prEN 1993-1-8:2021."""

import numpy as np
from numpy.typing import NDArray

from ..cases import Case, InputError
from .bearing import Place, places, pren_2021
from .layout import Joint, Ply, joint_of
from .results import PartialFactors

Array = NDArray[np.float64]
_POINTS = 81


def bearing_curve(case: Case) -> tuple[Array, Array]:
    """Displacement in mm and characteristic force in kN, summed over the bolts.

    In an M3 case the covers' holes deform in series with the plate's. A bolt that has reached its
    resistance keeps it until the last one has.
    """
    if case.bolts is None:
        raise InputError(f"{case.name} is a strip: without a bolt it has no bearing curve")
    joint = joint_of(case, PartialFactors())
    plies = joint.plies if case.analysis.model == "M3" else joint.plies[:1]
    bolts = list(zip(*(places(joint, ply) for ply in plies), strict=True))
    kinds = {
        bolt: _in_series([_hole(joint, *each) for each in zip(plies, bolt, strict=True)])
        for bolt in set(bolts)
    }
    displacement = np.unique(np.concatenate([travel for travel, _ in kinds.values()]))
    force = np.sum([np.interp(displacement, *kinds[bolt]) for bolt in bolts], axis=0)
    return displacement, force / 1000


def _hole(joint: Joint, ply: Ply, place: Place) -> tuple[Array, Array]:
    """One hole: stress / fu = 126 u / (1 + sqrt(30 u))^2 with u in diameters, then a line."""
    sheet = joint.sheet(ply)
    pren_2021(sheet, joint, ply, place)
    k_m = sheet.symbols["k_m"]
    resistance = k_m * sheet.symbols["alpha_b"]
    stress = np.linspace(0, resistance if ply.high_strength else 0.8 * resistance, _POINTS)
    travel = stress / (np.sqrt(126) - np.sqrt(30 * stress)) ** 2
    travel = np.append(travel, min(resistance / 3, k_m**2))
    return travel * joint.d, np.append(stress, resistance) * joint.d * ply.thickness * ply.fu


def _in_series(holes: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    (travel, force), *stronger = sorted(holes, key=lambda hole: hole[1][-1])
    for other_travel, other_force in stronger:
        travel = travel + np.interp(force, other_force, other_travel)
    return travel, force
