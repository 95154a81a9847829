"""The tensile test that a calibration matches: its coupon, and its certificate or record."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from boltsplice.calibration.inputs import Certificate, Coupon, check_range
from boltsplice.cases import InputError
from boltsplice.materials import curves
from boltsplice.models.coupon import record as coupon_record
from boltsplice.models.coupon.fit import WEIGHT_BOUNDS, FractureValues, NeckingCurve, Search
from boltsplice.models.coupon.history import History
from boltsplice.models.coupon.record import PROOF_STRAIN, Record
from boltsplice.models.coupon.simulation import Bar
from boltsplice.post.plots.coupon import ChannelJoin

_DEFAULT_SECTION = (25.0, 10.0)
_PROPORTIONAL_GAUGE = 5.65  # times the root of the area
_LATEST_ESTIMATE = 0.7  # of A: the most that an estimated uniform elongation may be
_LATEST_FITTED = 0.9
_USUAL_WEIGHTS = 0.3  # each side of the default W; this holds the steels of Može 2021
_FEWEST_ACROSS = 4
_MOST_IN_SECTION = 4000  # elements; the model then has about 60,000 and takes 2 GB


def check_element_size(size: float, what: str, width: float, area: float) -> None:
    check_range("--element-size", size, 0.05, 20, "mm")
    if size > width / _FEWEST_ACROSS:
        raise InputError(
            f"--element-size = {size:g} is too coarse for a {what} of {width:g} mm, which needs "
            f"{_FEWEST_ACROSS} elements. Use {width / _FEWEST_ACROSS:g} mm or less."
        )
    if size < (finest := math.sqrt(max(area, width**2 / 10) / _MOST_IN_SECTION)):
        raise InputError(
            f"--element-size = {size:g} is too fine for a {what} of {width:g} mm: the model would "
            f"need more than 2 GB. Use {math.ceil(100 * finest) / 100:g} mm or more."
        )


def bar_of(coupon: Coupon, notes: list[str]) -> Bar:
    """The coupon with its defaults filled in, and its longer side as its width."""
    thickness: float | None
    if coupon.diameter:
        width, thickness, section = coupon.diameter, None, f"{coupon.diameter:g} mm round"
    else:
        sides = (coupon.width, coupon.thickness) if coupon.width and coupon.thickness else None
        thickness, width = sorted(sides or _DEFAULT_SECTION)
        section = f"{width:g} x {thickness:g} mm"
    root_area = math.sqrt(Bar(width, thickness, 0.0).area)
    gauge = coupon.gauge_length or round(_PROPORTIONAL_GAUGE * root_area, 1)
    if gauge < width:
        raise InputError(
            f"--gauge-length = {gauge:g} must be at least the coupon's width of {width:g} mm, "
            "so that it spans the neck."
        )
    notes.append(
        f"The coupon is {section}{'' if coupon.area else ' (assumed)'}, with a gauge length of "
        f"{gauge:g} mm{'' if coupon.gauge_length else ' (assumed)'}."
    )
    return Bar(width, thickness, gauge)


@dataclass(frozen=True)
class TensileTest:
    goal: FractureValues | NeckingCurve
    table: dict[str, Any]  # the steel up to necking, with a material file's keys
    measured: dict[str, float]
    points: tuple[tuple[str, float | None, float | None], ...] = ()
    record: Record | None = None
    necking_guessed: bool = False
    join: ChannelJoin | None = None


def from_certificate(values: Certificate) -> TensileTest:
    fy, fu, elongation = values.fy, values.fu, values.elongation
    estimate = min(curves.uniform_strain(fy, fu), _LATEST_ESTIMATE * elongation / 100)
    uniform = values.uniform_elongation
    return TensileTest(
        FractureValues(elongation / 100, values.reduction / 100),
        {
            "fy": fy,
            "fu": fu,
            "uniform_elongation": round(uniform / 100 if uniform else estimate, 4),
        },
        {"fu_MPa": fu, "elongation_percent": elongation, "reduction_percent": values.reduction},
        (
            (f"fy = {fy:g} MPa", 100 * (PROOF_STRAIN + fy / curves.YOUNG), fy),
            (f"fu = {fu:g} MPa", uniform, fu),
            (f"A = {elongation:g} %, after spring-back", elongation, None),
        ),
        necking_guessed=uniform is None,
    )


def from_record(
    record: Record, join: ChannelJoin | None, elongation: float | None, reduction: float | None
) -> TensileTest:
    """A and Z, in per cent, are the laboratory's where it gave them."""
    points = coupon_record.hardening_points(record)
    flow = curves.true_flow_curve(points)
    strain, stress = np.array(points).T
    fu = round(coupon_record.necking(record)[1], 1)
    fy = round(float(np.interp(PROOF_STRAIN, strain - stress / curves.YOUNG, stress)), 1)
    table = {
        "fy": min(fy, fu),
        "fu": fu,
        "flow_curve": np.c_[np.round(flow.plastic_strain, 6), np.round(flow.stress, 2)].tolist(),
    }
    elongation = elongation or round(100 * float(record.plastic[-1]), 2)
    measured = {"fy_MPa": min(fy, fu), "fu_MPa": fu, "elongation_percent": elongation}
    measured |= {"reduction_percent": reduction} if reduction else {}
    marks: tuple[tuple[str, float | None, float | None], ...] = ()
    if join:
        at = int(np.argmax(100 * record.plastic >= join.joined[join.joint]))
        before = record.stress[max(at - 3, 0) : at + 1].max()  # the load sags in the pause
        marks = (("The crosshead takes over", 100 * record.strain[at], before),)
    goal = NeckingCurve(record, reduction and reduction / 100)
    return TensileTest(goal, table, measured, marks, record, join=join)


def fit_flow_curve(
    test: TensileTest, simulate: Callable[[dict[str, float]], History], warnings: list[str]
) -> tuple[dict[str, float], History]:
    """The keys of the steel's table that make the coupon stretch as in the test, and that run.

    A depends far more on the uniform elongation than on W. Where that is only a guess, W must not
    make up for it with a value that no steel has.
    """
    usual = curves.default_ling_weight(test.table["fy"])
    bounds = WEIGHT_BOUNDS
    if test.necking_guessed:
        bounds = round(usual - _USUAL_WEIGHTS, 3), round(usual + _USUAL_WEIGHTS, 3)
    overshoot = test.goal.overshoot
    weight, history = Search(usual, 0.25, bounds).fit(lambda w: simulate({"W": w}), overshoot)
    if not (test.necking_guessed and weight in bounds):
        return {"W": weight}, history

    guess = test.table["uniform_elongation"]
    limits = 0.02, min(round(_LATEST_FITTED * test.measured["elongation_percent"] / 100, 3), 0.8)
    start = float(np.clip(round(guess - overshoot(history), 3), *limits))
    uniform, history = Search(start, 0.003, limits).fit(
        lambda strain: simulate({"W": weight, "uniform_elongation": strain}), overshoot
    )
    warnings.append(
        f"W was held at {weight:g}, the bound of its usual range, and the uniform elongation moved "
        f"from its estimate of {guess:.1%} to {uniform:.1%} to match A. Give --uniform-elongation "
        "if you know it."
    )
    return {"W": weight, "uniform_elongation": uniform}, history
