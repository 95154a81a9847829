"""The warnings that a run's figures call for."""

import math
from collections.abc import Sequence

from ...cases import Case
from .frames import Frame

_PENETRATION_MM = 0.01
_ENERGY_SHARE = 0.05
_SHEAR_STRENGTH = 0.6  # of a bolt's tensile strength


def _bolt_warnings(case: Case, frames: Sequence[Frame]) -> list[str]:
    bolts = case.joint.fasteners
    if case.bolts is None or bolts[0].plastic:
        return []
    area = math.pi * bolts[0].diameter ** 2 / 4
    strength = (len(bolts[0].plies) - 1) * _SHEAR_STRENGTH * bolts[0].steel.fu * area / 1e3
    force, number = max(
        (abs(f), n) for frame in frames for n, f in enumerate(frame.bolt_forces_kN, 1)
    )
    if force <= strength:
        return []
    return [
        f"Bolt {number} cannot yield in this model, but carries {force:.0f} kN, more than the "
        f"{strength:.0f} kN at which a grade {case.bolts.grade} shank shears. "
        "Set bolts.plastic = true in M2 or M3 to let it."
    ]


def quality_warnings(case: Case, frames: Sequence[Frame]) -> list[str]:
    peak = max(range(len(frames)), key=lambda i: frames[i].force_kN)
    warnings = _bolt_warnings(case, frames)
    if (overlap := max(frame.penetration_mm for frame in frames)) > _PENETRATION_MM:
        warnings.append(f"Contact penetration reached {overlap:.3f} mm, over {_PENETRATION_MM} mm.")
    ratios = {
        "Hourglass energy at the peak": frames[peak].hourglass_energy_ratio,
        "Kinetic energy": max(frame.kinetic_energy_ratio for frame in frames),
        "Damping energy at the peak": frames[peak].stabilisation_energy_ratio,
        "The error in the energy balance": abs(frames[-1].energy_error_ratio),
    }
    warnings += [
        f"{what} is {ratio:.1%} of the internal energy, over {_ENERGY_SHARE:.0%}."
        for what, ratio in ratios.items()
        if ratio > _ENERGY_SHARE
    ]
    return warnings
