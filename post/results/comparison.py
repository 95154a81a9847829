"""A simulation against published values and against a measured curve.

Every error is in per cent of the reference, and positive where the simulation is higher.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ...cases import InputError, Published
from .curves import Array, Curve, at_first_reach, force_at

# The rising branch is sampled at these shares of the peak. The initial stiffness is the slope over
# _BAND steps of them: from 10 to 40 %, or from the end of a slip plateau that lies higher.
_LEVELS = np.linspace(0.10, 0.90, 17)
_BAND = 6
# A step is slip when it takes this many times the mean travel of the _AHEAD steps after it.
_SLIP_RATIO, _AHEAD = 3.0, 4
_SAMPLES = 400  # for the error over the whole curve


def error_percent(value: float | None, reference: float | None) -> float | None:
    return None if value is None or not reference else 100 * (value / reference - 1)


def against_published(
    published: Published, summary: Mapping[str, Any], curve: Curve
) -> dict[str, Any]:
    """The published values and the errors against them; None where either side lacks one."""
    # Many Abaqus runs ended before their peak, so they are compared at their own displacement.
    abaqus_at = published.abaqus_displacement_mm
    force = summary["peak_force_kN"] if abaqus_at is None else force_at(curve, abaqus_at)
    modes = published.test_failure_modes
    return asdict(published) | {
        "peak_error_percent": error_percent(summary["peak_force_kN"], published.test_peak_kN),
        "displacement_at_peak_error_percent": error_percent(
            summary["displacement_at_peak_mm"], published.test_displacement_at_peak_mm
        ),
        "failure_mode_matches": summary["failure_mode"] in modes if modes else None,
        "force_at_abaqus_displacement_kN": None if abaqus_at is None else force,
        "abaqus_force_error_percent": error_percent(force, published.abaqus_force_kN),
        "abaqus_moment_error_percent": error_percent(
            summary["peak_moment_kNm"], published.abaqus_moment_kNm
        ),
    }


@dataclass(frozen=True)
class MeasuredCurve:
    """A test's record in the order that it was taken, with tension positive."""

    displacement_mm: Array
    force_kN: Array
    notes: tuple[str, ...] = ()  # what was assumed in reading it

    def __post_init__(self) -> None:
        displacement, force = self.displacement_mm, self.force_kN
        if displacement.ndim != 1 or displacement.shape != force.shape or len(force) < 3:
            raise InputError(
                f"measured: {displacement.size} displacements and {force.size} forces; "
                "give two lists of the same length, with three points or more"
            )
        if not (np.isfinite(displacement).all() and np.isfinite(force).all()):
            raise InputError("measured: a value is not a finite number; leave that point out")
        peak = force.argmax()
        if force[peak] <= 0 or displacement[peak] <= displacement[0]:
            raise InputError(
                f"measured: the largest force is {force[peak]:g} kN at {displacement[peak]:g} mm; "
                "force and displacement must both rise from the start of the record"
            )


def against_measured(
    measured: MeasuredCurve, curve: Curve, peak_passed: bool
) -> tuple[MeasuredCurve, dict[str, Any]]:
    """The measured curve without its initial slip, and the errors against it.

    A line is fitted to the early bearing branch of each curve. The slip is the distance between
    the points where the two lines meet zero force.
    """
    displacement, force = curve["displacement_mm"], curve["force_kN"]
    test_peak = float(measured.force_kN.max())
    test_rise = _rise(measured.displacement_mm, measured.force_kN, test_peak)
    own_peak = float(force.max()) if peak_passed else test_peak
    own_rise = _rise(displacement, force, own_peak)
    start = max(_end_of_slip(test_rise), _end_of_slip(own_rise))
    test_stiffness, test_origin = _line(test_rise, test_peak, start)
    own_stiffness, own_origin = _line(own_rise, own_peak, start)

    slip = test_origin - own_origin
    moved = MeasuredCurve(measured.displacement_mm - slip, measured.force_kN)
    bearing_from = float(test_rise[start] - slip) if start else 0.0
    test_at_peak = float(moved.displacement_mm[moved.force_kN.argmax()])
    own_at_peak = float(displacement[force.argmax()]) if peak_passed else None
    return moved, {
        "slip_mm": slip,
        "peak_kN": test_peak,
        "displacement_at_peak_mm": test_at_peak,
        "initial_stiffness_kN_per_mm": test_stiffness,
        "simulated_initial_stiffness_kN_per_mm": own_stiffness,
        "peak_error_percent": error_percent(float(force.max()), test_peak),
        "displacement_at_peak_error_percent": error_percent(own_at_peak, test_at_peak),
        "initial_stiffness_error_percent": error_percent(own_stiffness, test_stiffness),
        "curve_error_percent": _curve_error(moved, curve, bearing_from),
        "notes": list(measured.notes),
    }


def _rise(displacement: Array, force: Array, peak: float) -> Array:
    """The displacement at each level of force; NaN at the levels that are not reached."""
    return np.array([at_first_reach(force, level * peak, displacement) for level in _LEVELS], float)


def _end_of_slip(rise: Array) -> int:
    steps = np.diff(rise)
    ahead = (rise[1 + _AHEAD :] - rise[1:-_AHEAD]) / _AHEAD
    slips = np.flatnonzero(steps[: len(ahead)] > _SLIP_RATIO * np.abs(ahead))
    return int(slips[-1]) + 1 if len(slips) else 0


def _line(rise: Array, peak: float, start: int) -> tuple[float | None, float]:
    """Stiffness, and displacement at zero force, of the line through one band of the rise."""
    band = slice(start, start + _BAND + 1)
    if np.isnan(rise[band]).any():
        return None, 0.0
    compliance, origin = np.polyfit(_LEVELS[band] * peak, rise[band], 1)
    return (float(1 / compliance) if np.ptp(rise[band]) > 0 else None), float(origin)


def _curve_error(measured: MeasuredCurve, curve: Curve, start_mm: float) -> float | None:
    """Root mean square of the difference in force over the shared travel, over the test's peak."""
    test = _envelope(measured.displacement_mm, measured.force_kN)
    own = _envelope(curve["displacement_mm"], curve["force_kN"])
    first, last = max(test[0][0], own[0][0], start_mm), min(test[0][-1], own[0][-1])
    if last <= first:
        return None
    at = np.linspace(first, last, _SAMPLES)
    difference = np.interp(at, *own) - np.interp(at, *test)
    return float(100 * np.sqrt(np.mean(difference**2)) / measured.force_kN.max())


def _envelope(displacement: Array, force: Array) -> tuple[Array, Array]:
    """The points that go further than all before them, which leaves out unloading loops."""
    _, first = np.unique(np.maximum.accumulate(displacement), return_index=True)
    return displacement[first], force[first]
