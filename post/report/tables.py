"""The report's tables of inputs and results, as rows of text."""

from collections.abc import Iterator

import numpy as np

from ...cases import Case, Steel
from ...cases.inputs.values import KIP
from ...cases.model_types import MODEL_TYPES
from ..result import Result
from ..results import curves
from ..results.readouts import ReadOuts

Row = tuple[str, ...]

_NO_PEAK = "The peak was not passed"
_STRAINS = (0.05, 0.2, 0.5, 1.0)  # at which the flow curve is quoted
_ENERGIES = {
    "hourglass_energy_ratio": "Hourglass energy",
    "stabilisation_energy_ratio": "Stabilising energy",
    "kinetic_energy_ratio": "Kinetic energy",
    "energy_error_ratio": "Error of the energy balance",
}


def force_text(case: Case, force_kN: float | None) -> str:
    """In kN, and for a case that was written in inches in kips too."""
    if force_kN is None:
        return "not reached"
    return f"{force_kN:.1f} kN" + (f" ({force_kN / KIP:.1f} kip)" if case.units == "in" else "")


def alerts(result: Result) -> Iterator[Row]:
    """What the reader must see first, each said once: a lead in bold, and the rest."""
    warnings = [each for each in result.warnings if each != result.end]
    if result.status != "completed":
        yield f"This run did not reach its end ({result.status}).", result.end
    if not result.peak_passed:
        yield f"{_NO_PEAK}.", "The joint may carry more than the largest load shown here."
    yield from (("Warning.", each) for each in warnings if not each.startswith(_NO_PEAK))


def headline(result: Result) -> Iterator[Row]:
    """Label, value and remark of the figures at the top of the page."""
    case, published = result.case, result.published or {}
    label = "Simulated peak" if result.peak_passed else "Largest load, not a peak"
    if result.peak_moment_kNm is not None:
        yield (
            label,
            f"{result.peak_moment_kNm:.1f} kNm",
            f"at {result.rotation_at_peak_rad:.4f} rad",
        )
    else:
        at = f"at {result.displacement_at_peak_mm:.2f} mm"
        yield label, force_text(case, result.peak_force_kN), at
    if test := published.get("test_peak_kN"):
        label = "Test, stopped early" if published["test_stopped_early"] else "Test peak"
        yield label, force_text(case, test), _error(published["peak_error_percent"])
    if measured := result.measured:
        peak = force_text(case, measured["peak_kN"])
        yield "Measured peak", peak, _error(measured["peak_error_percent"])
    if moment := published.get("abaqus_moment_kNm"):
        yield (
            "Published Abaqus",
            f"{moment:g} kNm",
            _error(published["abaqus_moment_error_percent"]),
        )
    elif force := published.get("abaqus_force_kN"):
        at = published["abaqus_displacement_mm"]
        remark = ("" if at is None else f"at {at:g} mm; ") + _error(
            published["abaqus_force_error_percent"]
        )
        yield "Published Abaqus", force_text(case, force), remark
    tested = f"test: {published['test_failure']}" if published.get("test_failure") else ""
    remark = "; ".join(filter(None, [result.failure_detail, tested]))
    yield "Failure mode", result.failure_mode or "not found", remark


def inputs(case: Case) -> Iterator[Row]:
    joint, analysis = case.joint, case.analysis
    plate, covers = joint.plate, joint.covers
    yield "Plate", f"{plate.width:.5g} × {plate.thickness:.4g} mm; {_steel(plate.steel)}"
    yield "Plate's steel", _material_law(plate.steel)
    if bolts := case.bolts:
        bolt, cover = joint.fasteners[0], covers[0]
        yield "Covers", f"{len(covers)} × {cover.thickness:.4g} mm; {_steel(cover.steel)}"
        fitting = f"preloaded to {bolt.preload:.4g} kN each" if bolt.preload else "snug tight"
        along, across, count = len(joint.rows), len(joint.lines), len(joint.fasteners)
        pattern = f"{along} along × {across} across" if along * across == count else count
        yield (
            "Bolts",
            f"{pattern}; d = {bolt.diameter:.4g} mm in {plate.hole_of(0).diameter:.4g} mm holes; "
            f"grade {bolts.grade}, fub = {bolt.steel.fu:.4g} MPa; "
            f"{fitting}, {'with' if bolts.washers else 'no'} washers",
        )
        moves = [
            f"bolt {each.bolt}: plate {each.plate:+.3g} mm, cover {each.cover:+.3g} mm"
            for each in bolts.shifts
        ]
        if moves:
            yield "Shifted holes", "; ".join(moves)
    friction = f"; friction {analysis.friction:g}" * any(c.role != "omitted" for c in covers)
    yield "Model", f"{analysis.model}: {MODEL_TYPES[analysis.model].title}{friction}"
    end = "past the peak" if analysis.travel is None else f"to {analysis.travel:.4g} mm"
    yield "Loading", f"{analysis.loading}, {end}{', with fracture' * analysis.fracture}"
    if case.published and (case.published.source or case.published.note):
        yield "Source", ". ".join(filter(None, [case.published.source, case.published.note]))


def read_out_rows(result: Result, found: ReadOuts) -> Iterator[Row]:
    case, stiffness = result.case, found.initial_stiffness_kN_per_mm
    yield "Initial stiffness", "not reached" if stiffness is None else f"{stiffness:.1f} kN/mm"
    yield "Force at 2 mm", force_text(case, found.force_at_2mm_kN)
    yield "Force at 3 mm", force_text(case, found.force_at_3mm_kN)
    if bolts := case.joint.fasteners:
        label = f"Force at d/6 = {bolts[0].diameter / 6:.2f} mm"
        yield label, force_text(case, found.force_at_d_over_6_kN)
    yield "Force at 6.35 mm (1/4 in)", force_text(case, found.force_at_6_35mm_kN)
    strained = force_text(case, found.force_at_5_percent_strain_kN)
    if (at := found.displacement_at_5_percent_strain_mm) is not None:
        strained += f" at {at:.2f} mm"
    yield "Force at 5 % plastic strain", strained
    if crack := curves.first_crack_text(result.curve):
        yield "First crack", crack
    for spring, shape in (
        (found.spring, "n = {:.3g}"),
        (found.exponential_spring, "C = {:.4g} kN/mm²"),
    ):
        if spring is not None:
            yield (
                f"Spring {spring.formula}",
                f"K = {spring.stiffness_kN_per_mm:.1f} kN/mm, R0 = {spring.strength_kN:.1f} kN, "
                f"{shape.format(spring.shape)}; up to {spring.valid_to_mm:.2f} mm, "
                f"error {spring.error_percent:.1f} %",
            )


def measured_rows(result: Result) -> Iterator[Row]:
    if measured := result.measured:
        yield "Initial slip removed", f"{measured['slip_mm']:.2f} mm"
        for key in ("peak", "displacement_at_peak", "initial_stiffness", "curve"):
            error = measured[f"{key}_error_percent"]
            label = "Error over the curve (rms)" if key == "curve" else f"Error in {key}"
            form = "{:.1f} %" if key == "curve" else "{:+.1f} %"
            yield label.replace("_", " "), "not reached" if error is None else form.format(error)
        for remark in measured.get("notes", ()):
            yield "Note", remark


def bolt_rows(result: Result) -> Iterator[Row]:
    """Number, bearing force, tension and hole elongation of each bolt at the largest load."""
    columns = (curves.BOLT_FORCE, curves.BOLT_TENSION, curves.HOLE_ELONGATION)
    values = [curves.per_bolt(result.curve, column)[result.row("peak")] for column in columns]
    for number, (force, tension, elongation) in enumerate(zip(*values, strict=True), 1):
        yield str(number), f"{force:z.1f}", f"{tension:z.1f}", f"{elongation:z.2f}"
    if result.friction_at_peak_kN:
        yield "Friction", f"{result.friction_at_peak_kN:z.1f}", "", ""


def quality(result: Result) -> Iterator[Row]:
    yield "Status", f"{result.status}. {result.end}"
    yield "Mesh", f"{result.mesh_preset}: {result.elements} elements, {result.nodes} nodes"
    steps = f"{result.increments} increments, {result.iterations} iterations or steps"
    yield "Solution", f"{steps}, {result.solve_seconds:.1f} s"
    if result.case.bolts:
        yield "Largest penetration", f"{result.max_penetration_mm:.4f} mm"
    for key, label in _ENERGIES.items():
        if result.summary[key] or key == "hourglass_energy_ratio":
            yield label, f"{100 * result.summary[key]:.2f} % of the internal, at the largest load"
    if preloads := result.achieved_preloads_kN:
        yield "Achieved preload", f"{min(preloads):.1f} to {max(preloads):.1f} kN"
    if result.removed_elements:
        yield "Removed elements", str(result.removed_elements)


def _steel(steel: Steel) -> str:
    return ", ".join(filter(None, [steel.name, f"fy = {steel.fy:.4g}, fu = {steel.fu:.4g} MPa"]))


def _material_law(steel: Steel) -> str:
    solid = steel.solid
    assert solid.flow is not None
    quoted = np.interp(_STRAINS, solid.flow.plastic_strain, solid.flow.stress)
    stresses = ", ".join(f"{stress:.0f}" for stress in quoted)
    law = (
        f"E = {solid.young / 1000:g} GPa, ν = {solid.poisson:g}; "
        f"{'estimated ' * steel.estimated}true stress {stresses} MPa "
        f"at plastic strains of {', '.join(f'{strain:g}' for strain in _STRAINS)}"
    )
    if (damage := solid.damage) is None:
        return law
    return f"{law}; damage with C1 = {damage.c1:.3g}, C2 = {damage.c2:.3g}"


def _error(percent: float | None) -> str:
    return "the run ended before that" if percent is None else f"simulation {percent:+.1f} %"
