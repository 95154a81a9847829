"""``boltsplice run``."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import boltsplice
from boltsplice.cli import options
from boltsplice.cli.progress import progress_display
from boltsplice.cli.terminal import STOPPED_EARLY, note

if TYPE_CHECKING:
    from boltsplice.post.result import Result

_MOST_LISTED_BOLTS = 12


def command(
    case: options.CaseArgument,
    model: options.ModelOption = None,
    mesh: options.MeshOption = None,
    travel: options.TravelOption = None,
    fracture: options.FractureOption = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The result folder; a new one under runs/ if left out."),
    ] = None,
    pictures: Annotated[bool, typer.Option(help="Draw the PNG files.")] = True,
    measured: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A test curve to overlay and compare with.")
    ] = None,
    columns: options.ColumnsOption = None,
    displacement_unit: options.DisplacementUnitOption = None,
    force_unit: options.ForceUnitOption = None,
    decimal: options.DecimalOption = None,
    delimiter: options.DelimiterOption = None,
    encoding: options.EncodingOption = None,
    sheet: options.SheetOption = None,
) -> None:
    """Solve a case and write its result folder."""
    reading = boltsplice.RecordOptions(
        columns=columns,
        displacement_unit=displacement_unit,
        force_unit=force_unit,
        decimal=decimal,
        delimiter=delimiter,
        encoding=encoding,
        sheet=sheet,
    )
    if measured is None and reading != boltsplice.RecordOptions():
        raise boltsplice.InputError("options for reading a file were given without --measured FILE")
    try:
        with progress_display() as progress:
            result = boltsplice.run(
                case,
                model=model,
                mesh=mesh,
                travel=travel,
                fracture=fracture,
                measured=measured,
                measured_options=reading,
                out=out,
                pictures=pictures,
                progress=progress,
            )
    except boltsplice.RunInterrupted as interruption:
        result = interruption.result
    _print_result(result)
    if result.status != "completed":
        raise SystemExit(STOPPED_EARLY)


def _print_result(result: "Result") -> None:
    print(
        f"{result.name}: {result.model}, {result.mesh_preset} mesh, {result.elements} elements, "
        f"{result.increments} increments in {result.solve_seconds:.1f} s"
    )
    lines = [*_peak_lines(result), *_detail_lines(result), *_measured_lines(result.measured)]
    lines.append(("End" if result.status == "completed" else result.status.title(), result.end))
    lines.append(("Results", str(result.folder).removeprefix(os.getcwd() + os.sep)))
    for label, text in lines:
        print(f"  {label:<12}{text}", flush=True)
    for warning in result.warnings:
        if warning != result.end:
            note(f"Warning: {warning}")


def _peak_lines(result: "Result") -> list[tuple[str, str]]:
    if result.peak_moment_kNm is None:
        peak = _point(result.peak_force_kN, result.displacement_at_peak_mm)
    else:
        peak = f"{result.peak_moment_kNm:.1f} kNm at {result.rotation_at_peak_rad:.4f} rad"
    if not result.peak_passed:
        peak += " so far: the peak was not passed"
    lines = [("Peak" if result.peak_passed else "Largest", peak)]
    published = result.published or {}
    if test := published.get("test_peak_kN"):
        text = _point(test, published["test_displacement_at_peak_mm"])
        text += _error(published["peak_error_percent"])
        early = "; the test was stopped before its peak" if published["test_stopped_early"] else ""
        lines.append(("Test", text + early))
    if moment := published.get("abaqus_moment_kNm"):
        lines.append(
            ("Abaqus", f"{moment:g} kNm{_error(published['abaqus_moment_error_percent'])}")
        )
    elif force := published.get("abaqus_force_kN"):
        text = _point(force, published["abaqus_displacement_mm"])
        text += f" as {published['abaqus_model']}" if published["abaqus_model"] else ""
        lines.append(("Abaqus", text + _error(published["abaqus_force_error_percent"])))
    return lines


def _detail_lines(result: "Result") -> list[tuple[str, str]]:
    from boltsplice.post.results.curves import first_crack_text

    published, lines = result.published or {}, []
    forces, friction = result.bolt_forces_at_peak_kN, result.friction_at_peak_kN
    if len(forces) > 1 or friction:
        shares = ", ".join(f"{force:.1f}" for force in forces)
        if len(forces) > _MOST_LISTED_BOLTS:
            shares = f"{min(forces):.1f} to {max(forces):.1f}"
        lines.append(("Bolts", f"{shares} kN" + (f"; friction {friction:.1f} kN" * bool(friction))))
    if preloads := result.achieved_preloads_kN:
        lines.append(("Preload", f"{min(preloads):.1f} to {max(preloads):.1f} kN achieved"))
    if crack := first_crack_text(result.curve):
        lines.append(("First crack", crack))
    if result.failure_mode:
        detail = f" ({result.failure_detail})" if result.failure_detail else ""
        tested = f"; test: {published['test_failure']}" if published.get("test_failure") else ""
        lines.append(("Failure", result.failure_mode + detail + tested))
    return lines


def _measured_lines(measured: dict[str, Any] | None) -> list[tuple[str, str]]:
    if measured is None:
        return []

    def error(key: str, sign: str = "+") -> str:
        value = measured[f"{key}_error_percent"]
        return "not reached" if value is None else f"{value:{sign}.1f} %"

    peak = _point(measured["peak_kN"], measured["displacement_at_peak_mm"])
    return [
        ("Measured", f"{peak}, with {measured['slip_mm']:.2f} mm of slip removed"),
        ("", f"error in peak {error('peak')}, in its displacement {error('displacement_at_peak')}"),
        (
            "",
            f"in initial stiffness {error('initial_stiffness')}, whole curve {error('curve', '')}",
        ),
        *(("", assumed) for assumed in measured["notes"]),
    ]


def _point(force: float, displacement: float | None) -> str:
    return f"{force:.1f} kN" + ("" if displacement is None else f" at {displacement:.2f} mm")


def _error(percent: float | None) -> str:
    return " (the run ended before that)" if percent is None else f" (simulation {percent:+.1f} %)"
