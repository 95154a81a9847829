"""What a study's table says of a case."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from boltsplice.cases import Case
from boltsplice.cases.limits import unsolved_keys
from boltsplice.design import check
from boltsplice.post.files import csv_text, write_or_beside
from boltsplice.post.result import Result
from boltsplice.post.results import curves

Row = dict[str, Any]

_FROM_SUMMARY = (
    *("peak_force_kN", "displacement_at_peak_mm", "peak_passed", "failure_mode", "failure_detail"),
    *("bolt_forces_at_peak_kN", "friction_at_peak_kN", "peak_moment_kNm", "rotation_at_peak_rad"),
    *("final_displacement_mm", "final_force_kN", "max_penetration_mm", "hourglass_energy_ratio"),
    *("elements", "solve_seconds", "warnings", "solver_fingerprint"),
)
_LOADED = 0.01  # of the peak; below it a ratio to the force is noise


def result_columns(case: Case | None, result: Result | None) -> Row:
    summary = result.summary if result else {}
    return {
        "model": case and case.analysis.model,
        "mesh": case and case.analysis.mesh,
        **{key: summary.get(key) for key in _FROM_SUMMARY},
        "force_balance_percent": force_balance(case, result.curve) if case and result else None,
    }


def force_balance(case: Case, curve: curves.Curve) -> float | None:
    """The worst gap between the force and bolt forces plus friction, in per cent of the force.

    It holds for a double lap in tension only: a single lap's bolt heads carry a share too.
    """
    force = curve["force_kN"]
    loaded = force > _LOADED * force.max()
    double_lap = len(case.joint.covers) == 2
    if not (double_lap and case.analysis.loading == "tension" and loaded.any()):
        return None
    carried = curves.per_bolt(curve).sum(axis=1) + curve["friction_kN"]
    return float(100 * np.abs(carried[loaded] / force[loaded] - 1).max())


def code_columns(case: Case | None) -> Row:
    """Each standard's resistance in tension, and the characteristic value of each of its checks."""
    if case is None or case.analysis.loading != "tension" or unsolved_keys(case):
        return {}
    row: Row = {}
    for standard, group in groupby(check(case), lambda each: each.standard):
        checks = list(group)
        if binding := [each for each in checks if not each.informative]:
            weakest = min(binding, key=lambda each: (not each.governs, each.design_kN))
            row[f"{standard} characteristic_kN"] = min(each.characteristic_kN for each in binding)
            row[f"{standard} design_kN"] = weakest.design_kN
            row[f"{standard} governs"] = weakest.check
        row |= {f"{standard} {each.check}_kN": each.characteristic_kN for each in checks}
        row[f"{standard} flags"] = list(dict.fromkeys(f for each in checks for f in each.flags))
    return row


def write_rows(path: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    """Write the rows under all their columns. The fullest row sets their order."""
    by_size = sorted(rows, key=len, reverse=True)
    header = list(dict.fromkeys(key for row in by_size for key in row))
    cells = ([_cell(row.get(key)) for key in header] for row in rows)
    write_or_beside(path, csv_text(header, cells))


def _cell(value: object) -> object:
    if isinstance(value, list | tuple):
        return " | ".join(str(_cell(item)) for item in value)
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.7g}")
    return str(value).lower() if isinstance(value, bool) else value
