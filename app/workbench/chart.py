"""The curves of the chart, in the units of the case that is shown."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from boltsplice.cases import Case, InputError
from boltsplice.pipeline import Progress
from boltsplice.pipeline.measurements import measured_curves
from boltsplice.post.plots.splice import load_scale
from boltsplice.post.results import curves
from boltsplice.post.results.comparison import against_measured
from boltsplice.post.results.ending import ended_in_failure, is_lower_bound, joint_limit
from boltsplice.post.results.formatting import gauge_text, measured_rows
from boltsplice.post.results.reading import StoredRun
from boltsplice.post.results.splice_text import actions_at
from boltsplice.post.results.verdict import is_bound
from boltsplice.post.units import Units
from boltsplice.workbench.actions import Json
from boltsplice.workbench.checks import ASD
from boltsplice.workbench.opening import opened
from boltsplice.workbench.selection import Selection

_MOST_TEST_POINTS = 2000


@dataclass(frozen=True)
class Axes:
    """Curves of one ``kind`` can share a chart. A size is the axis's unit in the metric one."""

    kind: str
    labels: tuple[str, str]
    sizes: tuple[float, float]

    @classmethod
    def of(cls, case: Case) -> "Axes":
        units = Units(case.units)
        if case.joint.lever:
            labels = "Rotation (rad)", f"Moment ({units.name('kNm')})"
            return cls("moment", labels, (1.0, units.size("kNm")))
        kind, size, load = "force", units.size("kN"), f"Force ({units.name('kN')})"
        if case.member:  # its force is the size of its own mix of actions
            kind = str(np.round(np.subtract(actions_at(case, 1), actions_at(case, 0)), 6) + 0.0)
            size, load = load_scale(case)
        return cls(kind, (f"Displacement ({units.name('mm')})", load), (units.size("mm"), size))

    def points(self, travel: ArrayLike, load: ArrayLike) -> list[list[float]]:
        found: list[list[float]] = (np.column_stack([travel, load]) / self.sizes).tolist()
        return found

    def line(self, kind: str, label: str, curve: curves.Curve) -> Json:
        travel, _, load, _ = curves.plotted(curve)
        return {"kind": kind, "label": label, "points": self.points(travel, load)}


def live_point(case: Case, progress: Progress) -> Json:
    """What the solver is doing, and the point that it has reached, if any."""
    own = next((c for c in case.load_cases if c.load.name == progress.load_case), case)
    doing = "Solving" if progress.explicit_from_mm is None else "Solving by explicit steps"
    if progress.stage != "solving":
        doing = {"compiling": "Compiling the solver, once"}.get(progress.stage, "Meshing")
    elif progress.preload_share is not None:
        doing = f"Tightening the bolts, {max(progress.preload_share, 0):.0%}"
    point = progress.displacement_mm, progress.force_kN
    if progress.rotation_rad is not None and progress.moment_kNm is not None:
        point = progress.rotation_rad, progress.moment_kNm
    return {
        "doing": doing + f", {progress.load_case}" * bool(case.load_cases),
        "load_case": progress.load_case,
        "starts": progress.stage == "meshing",
        "points": Axes.of(own).points(*point) if any(point) else [],
    }


def chart(selection: Selection, running: Case | None) -> Json:
    """Of the selected run; or, while a case is ``running``, all but its own growing curve."""
    result = None if running else opened(selection).result
    case = running or opened(selection).result.case
    axes, lines, remarks = Axes.of(case), [], []
    compared: list[tuple[str, str]] = []
    for name in (name for name in selection.overlays if running or name != selection.run):
        try:
            other = opened(selection, name).result
            if Axes.of(other.case).kind != axes.kind:
                raise InputError("It has another kind of load, so it is not drawn.")
            lines.append(axes.line("overlay", name + _caveat(other), other.curve))
        except InputError as error:
            remarks.append(f"{name}: {error}")
    if selection.test:
        try:
            line, compared = _test(selection, selection.test, case, result, axes)
            lines.append(line)
        except InputError as error:
            remarks.append(str(error).removeprefix("measured: "))
    if result:
        lines += [axes.line("loop", "", loop) for loop in result.loops]
        lines.append(axes.line("run", f"{selection.run}{_caveat(result)}", result.curve))
    levels = _levels(case, result, axes, "Allowable" if selection.basis == ASD else "Design")
    if (test := case.published) and test.test_peak_kN and axes.kind == "force":
        [[x, y]] = axes.points(test.test_displacement_at_peak_mm or 0.0, test.test_peak_kN)
        label = "Test, stopped early" if test.test_stopped_early else "Test peak"
        levels.append({"kind": "test", "label": label, "x": x or None, "y": y})
    travel, load = axes.labels
    if result and axes.kind == "force":
        travel = travel.replace(" (", f"{gauge_text(result)} (")
    drawn = {"lines": lines, "levels": levels, "remarks": remarks, "compared": compared}
    return drawn | {"labels": [travel, load], "of": None if running else selection.run}


def _caveat(result: StoredRun) -> str:
    words = [result.status] * (result.status != "completed")
    words += ["no peak"] * is_lower_bound(result.summary)
    return f" ({', '.join(words)})" if words else ""


def _levels(case: Case, result: StoredRun | None, axes: Axes, basis: str) -> list[Json]:
    lever, forces = case.joint.lever, {"load": ("Load", case.joint.force)}
    if result:
        label = f"{basis} resistance" + ", at least" * is_bound(result)
        forces["design"] = label, result.design_resistance_kN
        if joint_limit(result.summary):
            forces["limit"] = "Resistance", result.resistance_kN
    per_kN = (lever / 1e3 if lever else 1.0) / axes.sizes[1]
    return [
        {"kind": kind, "label": label, "x": None, "y": force * per_kN}
        for kind, (label, force) in forces.items()
        if force
    ]


def _test(
    selection: Selection, path: Path, case: Case, result: StoredRun | None, axes: Axes
) -> tuple[Json, list[tuple[str, str]]]:
    """As ``run --measured`` would move it, and the errors against it."""
    [test] = measured_curves(path, selection.test_options, case, selection.remove_slip, 0.0)
    travel, load, compared = test.displacement_mm, test.force_kN, []
    if result and result.peak_force_kN > 0:
        moved, found = against_measured(test, result.curve, ended_in_failure(result.summary))
        travel = moved["displacement_mm"]
        compared = list(
            measured_rows(replace(result, summary=result.summary | {"measured": found}))
        )
    if lever := case.joint.lever:
        travel, load = travel * abs(case.joint.motion.turn), load * lever / 1e3
    kept = np.unique([*range(0, len(load), 1 + len(load) // _MOST_TEST_POINTS), load.argmax()])
    line = {"kind": "test", "label": test.name, "points": axes.points(travel[kept], load[kept])}
    return line, compared
