"""How far a run's resistance is from that of an infinitely fine mesh."""

import math
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from boltsplice.cases import Case, InputError
from boltsplice.post.result import Result

MESHES = ("coarse", "standard", "fine")
_ORDERS = 1.0, 2.0  # of a linear element: at a kink, and in a smooth field


def check_converges(case: Case) -> None:
    """Refuse the runs whose answer belongs to one size of element."""
    if case.analysis.fracture:
        raise InputError(
            "converge: a fracture run's elements have a size set by its steel and plate, "
            "whatever the mesh preset. Leave out fracture or converge."
        )
    if case.joint.on_springs:
        raise InputError(
            "converge: the design model's limit of 5 % plastic strain belongs to its own mesh, and "
            "a finer one only lowers it. Choose another model, or leave out converge."
        )


def extrapolate(elements: Sequence[int], forces: Sequence[float]) -> tuple[float, float | None]:
    """Richardson's limit of three ever finer meshes, and the order that it rests on.

    An element's size is taken as the count to the power -1/3. Forces that do not move steadily one
    way show no order, and the finest mesh's is then the best guess.
    """
    coarse, middle, fine = (count ** (-1 / 3) for count in elements)
    first, second = forces[0] - forces[1], forces[1] - forces[2]
    if first * second <= 0 or not coarse > middle > fine:
        return forces[2], None
    from scipy.optimize import minimize_scalar  # slow to import

    def misfit(order: float) -> float:
        ratio = (coarse**order - middle**order) / (middle**order - fine**order)
        return float(abs(ratio - first / second))

    order = float(minimize_scalar(misfit, bounds=_ORDERS, options={"xatol": 1e-9}).x)
    return forces[2] - second / (math.pow(middle / fine, order) - 1), round(order, 2)


def mesh_study(result: Result, solve: Callable[[Case, Path], Result]) -> dict[str, Any]:
    """The "convergence" of summary.json. The other presets are solved in the same model."""
    runs: list[dict[str, Any]] = []
    for mesh in MESHES:
        run = result
        if mesh != result.mesh_preset:
            with tempfile.TemporaryDirectory() as scratch:
                run = solve(result.case.replace({"analysis.mesh": mesh}), Path(scratch))
        keys = "elements", "resistance_kN", "status", "peak_passed", "limited_by"
        runs.append({"mesh": mesh} | {key: run.summary[key] for key in keys})
    limit = order = error = None
    if all(run["status"] == "completed" and run["resistance_kN"] > 0 for run in runs):
        limit, order = extrapolate(*([run[key] for run in runs] for key in keys[:2]))
        error = 100 * (result.resistance_kN / limit - 1)
    return {"meshes": runs, "extrapolated_kN": limit, "order": order, "error_percent": error}
