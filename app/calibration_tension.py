"""The tensile test that a calibration matches: its coupon, and its certificate or record."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from boltsplice.calibration_input import Certificate, Coupon, check_range
from boltsplice.cases import InputError
from boltsplice.materials import curves
from boltsplice.models import coupon_record
from boltsplice.models.coupon import Bar
from boltsplice.models.coupon_fit import (
    FractureValues,
    NeckingCurve,
)
from boltsplice.models.coupon_record import PROOF_STRAIN, Record

_DEFAULT_SECTION = (25.0, 10.0)
_PROPORTIONAL_GAUGE = 5.65  # times the root of the area
_LATEST_ESTIMATE = 0.7  # of A: the most that an estimated uniform elongation may be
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
    )


def from_record(record: Record) -> TensileTest:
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
    measured = {"fu_MPa": fu, "elongation_percent": round(100 * float(record.plastic[-1]), 2)}
    return TensileTest(NeckingCurve(record), table, measured, record=record)
