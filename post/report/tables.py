"""The report's tables of inputs and results, as rows of text."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple
from functools import partial

import numpy as np

from ...cases import Case, Steel
from ...cases.description import Analysis, Bolts, FlangeSplice, Member
from ...cases.group import BoltGroup
from ...cases.model_types import MODEL_TYPES
from ..results import curves, splice_text
from ..results.ending import is_lower_bound, joint_limit
from ..results.formatting import (
    LIMITS,
    convergence_rows,
    explicit_text,
    first_crack_text,
    largest_load_remark,
    listed,
    plateau_text,
    preload_text,
    resistance_figures,
    resistance_text,
    unloading_rows,
)
from ..results.load_cases import LoadCase, remarks
from ..results.reading import StoredRun
from ..results.readouts import ReadOuts
from ..results.spring import FORMS, RotationalSpring, Spring
from ..units import Units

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
    return "not reached" if force_kN is None else Units(case.units)(force_kN, "kN")


def alerts(result: StoredRun) -> Iterator[Row]:
    """What the reader must see first, each said once: a lead in bold, and the rest."""
    said = result.units.sentence
    warnings = [said(each) for each in result.warnings if each != result.end]
    if result.status != "completed":
        yield f"This run did not reach its end ({result.status}).", said(result.end)
    if is_lower_bound(result.summary):
        yield f"{_NO_PEAK}.", "The joint may carry more than the largest load shown here."
    yield from (("Warning.", each) for each in warnings if not each.startswith(_NO_PEAK))


def other_alerts(found: Sequence[LoadCase[StoredRun]]) -> Iterator[Row]:
    return ((f"In the load case {name}:", remark) for name, remark in remarks(found))


def headline(result: StoredRun) -> Iterator[Row]:
    """Label, value and remark of the unfactored figures, which follow the verdict."""
    case, published = result.case, result.published or {}
    label = "Simulated peak" if result.peak_passed else "Largest load, not a peak"
    if joint_limit(result.summary):
        label = f"Largest load, {largest_load_remark(result)}"
    units, (travel, load) = result.units, curves.peak_point(result.curve)
    _, travel_unit, _, load_unit = curves.plotted(result.curve)
    if case.member:
        yield from _splice_headline(result, label, f"at {units(travel, travel_unit)}")
    else:
        yield from resistance_figures(result)
        yield label, units(load, load_unit), f"at {units(travel, travel_unit)}"
    if test := published.get("test_peak_kN"):
        label = "Test, stopped early" if published["test_stopped_early"] else "Test peak"
        yield label, force_text(case, test), _error(published["peak_error_percent"])
    if measured := result.measured:
        peak = force_text(case, measured["peak_kN"])
        yield "Measured peak", peak, _error(measured["peak_error_percent"])
    if moment := published.get("abaqus_moment_kNm"):
        yield (
            "Published Abaqus",
            units(moment, "kNm", "g"),
            _error(published["abaqus_moment_error_percent"]),
        )
    elif force := published.get("abaqus_force_kN"):
        at = published["abaqus_displacement_mm"]
        remark = ("" if at is None else f"at {units(at, 'mm', '.4g')}; ") + _error(
            published["abaqus_force_error_percent"]
        )
        yield "Published Abaqus", force_text(case, force), remark
    tested = f"test: {published['test_failure']}" if published.get("test_failure") else ""
    remark = "; ".join(filter(None, [units.sentence(result.failure_detail), tested]))
    yield "Failure mode", result.failure_mode or "not found", remark


def _splice_headline(result: StoredRun, largest: str, where: str) -> Iterator[Row]:
    def figure(label: str, force: float, remark: str = "") -> Row:
        actions = splice_text.applied_text(result.case, force)
        if not (size := result.case.joint.force):
            return label, actions, remark
        factor = splice_text.load_factor_text(force / size)
        return f"{label}: load factor", factor, "; ".join(filter(None, [actions, remark]))

    if result.slip_force_kN is not None:
        yield figure("Slip", result.slip_force_kN)
    if limit := joint_limit(result.summary):
        yield figure("Resistance", result.resistance_kN, f"limited by {LIMITS[limit]}")
    yield figure(largest, result.peak_force_kN, where)
    if stiffness := splice_text.stiffness_figure(result):
        yield "Rotational stiffness", *stiffness


def _splice_parts(case: Case, member: Member, units: Units, solved: bool) -> Iterator[Row]:
    size, groups = partial(units, unit="mm", form=".4g"), case.joint.groups
    for each in case.joint.members:
        own = each.section
        sizes = {"h": own.depth, "b": own.width, "tf": own.flange, "tw": own.web, "r": own.radius}
        words = [own.name or own.shape, *(f"{key} = {size(mm)}" for key, mm in sizes.items())]
        yield each.name.capitalize(), ", ".join(words)
    steel = member.material
    yield "Members' steel", _steel(steel, units) + f"; {_material_law(steel, units)}" * solved
    yield "Gap", size(member.gap) if member.gap else "none: the ends bear in compression"
    for title, splice, index in ("Flange", case.flange_splice, 0), ("Web", case.web_splice, 2):
        if splice is None:
            yield f"{title} splice", "none"
            continue
        group, bolts = groups[index], splice.bolts
        if isinstance(splice, FlangeSplice):
            covers = {"Outer cover": (1, splice.outer), "Inner covers": (2, splice.inner)}
        else:
            covers = {"Web covers": (splice.covers.count, splice.covers)}
        for label, (count, cover) in covers.items():
            if cover:
                width = f"{units.number(cover.width, 'mm', '.4g')} × " if cover.width else ""
                steel = cover.material
                yield label, f"{count} of {width}{size(cover.thickness)}; {_steel(steel, units)}"
        where = "in each flange and " if index == 0 else ""
        yield (
            f"{title} bolts",
            f"{where}on each side: {_bolts(group, bolts, units)}; category {bolts.category}",
        )
        for side in (groups[index], groups[index + 3]):
            if packs := dict.fromkeys(size(pack.thickness) for pack in side.fillers):
                yield f"Packs, {side.name.replace('top ', '')}", listed(list(packs))


def _splice_loads(case: Case, units: Units) -> Iterator[Row]:
    load = case.load
    yield "Loading", f"at the middle of the gap, {_extent_of_run(case, units)}"
    if any(load.actions):
        actions = splice_text.actions_text(load.actions, units, load.held)
        yield "Design actions", f"{actions}. Tension and a sagging moment are positive."
    if load.service_actions:
        yield "Actions in service", splice_text.actions_text(load.service_actions, units)


def _bolts(group: BoltGroup, bolts: Bolts, units: Units) -> str:
    size, bolt = partial(units, unit="mm", form=".4g"), group.fastener
    along, across, count = len(group.rows), len(group.lines), len(group.fasteners)
    pattern = f"{along} along × {across} across" if along * across == count else count
    return (
        f"{pattern}; d = {size(bolt.diameter)}, holes of {size(group.plate.hole_of(0).diameter)}; "
        f"{_strength(bolts, bolt.steel, units)}; {_fitting(bolts, units)}"
    )


def _parts(case: Case, group: BoltGroup, units: Units, solved: bool) -> Iterator[Row]:
    plate, covers = group.plate, group.covers
    size = partial(units, unit="mm", form=".4g")
    section = f"{units.number(plate.width, 'mm', '.5g')} × {size(plate.thickness)}"
    if group.leg:
        angles = "an angle" if len(group.legs) == 1 else "each of two angles"
        section += f", {angles} whose other leg is {size(case.loaded_plate.leg or plate.width)}"
    yield "Plate", f"{section}; {_steel(plate.steel, units)}"
    if solved:
        yield "Plate's steel", _material_law(plate.steel, units)
    if bolts := case.bolts:
        bolt, cover = group.fastener, group.cover
        packed = f", on fillers of {size(group.fillers[0].thickness)}" if group.fillers else ""
        steel = _steel(cover.steel, units)
        yield "Covers", f"{len(covers)} × {size(cover.thickness)}{packed}; {steel}"
        yield f"{bolt.kind.title()}s", _bolts(group, bolts, units)
        for part, slot in (("plate", bolts.slot), ("covers", case.covers and case.covers.slot)):
            if slot:
                yield f"Slots in the {part}", f"{size(slot.length)} long, {slot.direction} the load"
        shift = partial(units, unit="mm", form="+.3g")
        moves = [
            f"bolt {s.bolt}: plate {shift(s.plate)}, cover {shift(s.cover)}" for s in bolts.shifts
        ]
        if moves:
            yield "Shifted holes", "; ".join(moves)


def inputs(case: Case, solved: bool = True) -> Iterator[Row]:
    """What only a run reads is left out unless the case was ``solved``."""
    groups, analysis, units = case.joint.groups, case.analysis, Units(case.units)
    if case.member:
        yield from _splice_parts(case, case.member, units, solved)
    else:
        yield from _parts(case, groups[0], units, solved)
    if solved:
        rubs = any(cover.role != "omitted" for group in groups for cover in group.covers)
        friction = _friction(analysis) if rubs else ""
        yield "Model", f"{analysis.model}: {MODEL_TYPES[analysis.model].title}{friction}"
        yield from (_splice_loads if case.member else _loads)(case, units)
        if case.load_cases:
            names = listed([each.load.name for each in case.load_cases])
            yield "Load cases", f"{names}; the first is shown"
    elif len(case.load_cases) <= 1:
        yield f"Load case {case.load.name}" if case.load.name else "Load", load_text(case)
    if case.published and (case.published.source or case.published.note):
        yield "Source", ". ".join(filter(None, [case.published.source, case.published.note]))


def load_text(case: Case) -> str:
    """One load case's actions, and how they act."""
    units = Units(case.units)
    words = [f"{label.lower()} {text}" for label, text in _actions(case, units)]
    if not case.member:
        return "; ".join([_line_of_load(case, units), *(words or ["no force is given"])])
    load = case.load
    text = splice_text.actions_text(load.actions, units, load.held)
    if load.service_actions:
        text += f"; in service {splice_text.actions_text(load.service_actions, units)}"
    return f"{text}. At the middle of the gap; tension and a sagging moment are positive."


def _line_of_load(case: Case, units: Units) -> str:
    load = case.load
    arm = f", {units(load.eccentricity, 'mm', '.4g')} off the bolts' centre"
    slant = f" at {load.angle:g}°"
    return case.analysis.loading + slant * bool(load.angle) + arm * bool(load.eccentricity)


def _loads(case: Case, units: Units) -> Iterator[Row]:
    yield "Loading", f"{_line_of_load(case, units)}, {_extent_of_run(case, units)}"
    yield from _actions(case, units)


def _extent_of_run(case: Case, units: Units) -> str:
    travel = case.analysis.travel
    end = "past the peak" if travel is None else f"to {units(travel, 'mm', '.4g')}"
    return end + ", with fracture" * case.analysis.fracture


def _actions(case: Case, units: Units) -> Iterator[Row]:
    load = case.load
    for label, force, moment in (
        ("Design action", load.force, load.moment),
        ("Action in service", load.service_force, load.service_moment),
    ):
        if force is not None:
            yield label, units(force, "kN")
        elif moment is not None:
            yield label, units(moment, "kNm")


def _forces_read(result: StoredRun, found: ReadOuts) -> Iterator[Row]:
    case, units, stiffness = result.case, result.units, found.initial_stiffness_kN_per_mm
    if result.gauge_length_mm:
        yield "Gauge length", units(result.gauge_length_mm, "mm", ".4g")
    turning = found.initial_stiffness_kNm_per_rad
    text = "not reached" if stiffness is None else units(stiffness, "kN/mm")
    yield "Initial stiffness", text if turning is None else units(turning, "kNm/rad")
    yield f"Force at {units(2, 'mm', '.3g')}", force_text(case, found.force_at_2mm_kN)
    yield f"Force at {units(3, 'mm', '.3g')}", force_text(case, found.force_at_3mm_kN)
    if bolts := case.joint.fasteners:
        label = f"Force at d/6 = {units(min(bolt.diameter for bolt in bolts) / 6, 'mm')}"
        yield label, force_text(case, found.force_at_d_over_6_kN)
    quarter = "1/4 in" if case.units == "in" else "6.35 mm (1/4 in)"
    yield f"Force at {quarter}", force_text(case, found.force_at_6_35mm_kN)
    strained = force_text(case, found.force_at_5_percent_strain_kN)
    if (at := found.displacement_at_5_percent_strain_mm) is not None:
        strained += f" at {units(at, 'mm')}"
    yield "Force at 5 % plastic strain", strained


def _loads_read(result: StoredRun, found: ReadOuts) -> Iterator[Row]:
    units = result.units
    if stiffness := result.rotational_stiffness_kNm_per_rad:
        yield "Rotational stiffness", units(stiffness, "kNm/rad", ".0f")
        if spring := result.stiffness_class["spring_kNm_per_rad"]:
            yield "As a spring in an unbroken member", units(spring, "kNm/rad", ".0f")
    force = found.force_at_5_percent_strain_kN
    strained = "not reached" if force is None else resistance_text(result, force)
    yield "Load at 5 % plastic strain", strained


def read_out_rows(result: StoredRun, found: ReadOuts) -> Iterator[Row]:
    case, units = result.case, result.units
    yield from (_loads_read if case.member else _forces_read)(result, found)
    if plateau := plateau_text(result):
        yield "Within 1 % of the largest load", plateau
    if crack := first_crack_text(result):
        yield "First crack", crack
    yield from unloading_rows(result)
    springs: tuple[Spring | RotationalSpring | None, ...] = found.spring, found.exponential_spring
    load, travel, per = "kN", "mm", ("kN/mm", "kN/mm²")
    if case.joint.lever or case.member:
        springs = found.rotational_spring, found.exponential_rotational_spring
        load, travel, per = "kNm", "rad", ("kNm/rad", "kNm/rad²")
    for form, k, r0, shape, end, error in map(astuple, filter(None, springs)):
        shape = f"n = {shape:.3g}" if form == "power" else f"C = {units(shape, per[1], '.4g')}"
        yield (
            f"Spring {FORMS[form]}",
            f"K = {units(k, per[0])}, R0 = {units(r0, load)}, {shape}; "
            f"up to {units(end, travel)}, error {error:.1f} %",
        )


def bolt_rows(result: StoredRun) -> Iterator[Row]:
    """Number, force, tension and hole elongation of each bolt at the largest load."""
    number, peak, bolts = result.units.number, result.row("peak"), result.per_bolt
    names = [str(bolt + 1) for bolt in range(bolts["force_kN"].shape[1])]
    if result.case.member:
        bolts["force_kN"] = splice_text.bolt_shears(result)
        groups = splice_text.bolts_by_group(result.case)
        names = [f"{bolt + 1}, {group}" for group, own in groups.items() for bolt in own]
    values = (bolts[key][peak] for key in ("force_kN", "tension_kN", "hole_elongation_mm"))
    for name, force, tension, elongation in zip(names, *values, strict=True):
        yield name, number(force, "kN"), number(tension, "kN"), number(elongation, "mm")
    if result.friction_at_peak_kN and not result.case.member:
        yield "Friction", number(result.friction_at_peak_kN, "kN"), "", ""


def quality(result: StoredRun) -> Iterator[Row]:
    units = result.units
    yield "Status", f"{result.status}. {units.sentence(result.end)}"
    if result.model_reason:
        yield "Choice of model", f"{result.model}. {units.sentence(result.model_reason)}"
    yield "Mesh", f"{result.mesh_preset}: {result.elements} elements, {result.nodes} nodes"
    yield from convergence_rows(result)
    steps = f"{result.increments} increments, {result.iterations} iterations or steps"
    yield "Solution", f"{steps}, {result.solve_seconds:.1f} s"
    if explicit := explicit_text(result):
        yield "Solver", explicit
    if result.case.all_bolts:
        yield "Largest penetration", units(result.max_penetration_mm, "mm", ".2g")
    for key, label in _ENERGIES.items():
        if result.summary[key] or key == "hourglass_energy_ratio":
            yield label, f"{100 * result.summary[key]:.2f} % of the internal, at the largest load"
    if preloads := preload_text(result):
        yield "Achieved preload", preloads
    if result.removed_elements:
        yield "Removed elements", str(result.removed_elements)


def _strength(bolts: Bolts, steel: Steel, units: Units) -> str:
    fub = f"fub = {units(steel.fu, 'MPa', '.4g')}"
    if bolts.shear_strength is None and bolts.strengths:
        return f"measured fyb = {units.number(steel.fy, 'MPa', '.4g')}, {fub}"
    if bolts.shear_strength is None:
        return f"grade {bolts.grade}, {fub}"
    return f"shear strength {units(bolts.shear_strength, 'kN', '.4g')}, so {fub}"


def _fitting(bolts: Bolts, units: Units) -> str:
    preload = units(bolts.preload, "kN", ".4g")
    words = [f"preloaded to {preload} each" if bolts.preload else "snug tight"]
    if bolts.play:
        words.append(f"{units(bolts.play, 'mm', '.3g')} of axial play")
    elif bolts.play == 0:
        words.append("an ideal clamp without play")
    if bolts.head:
        words.append(f"heads of {units(bolts.head, 'mm', '.4g')}")
    else:
        words.append("with washers" if bolts.washers else "no washers")
    return ", ".join(words)


def _friction(analysis: Analysis) -> str:
    static = f"; friction {analysis.friction:g}"
    if analysis.kinetic_friction in (None, analysis.friction):
        return static
    return f"{static}, falling to {analysis.kinetic_friction:g} as the faces slide"


def _steel(steel: Steel, units: Units) -> str:
    fy, fu = units.number(steel.fy, "MPa", ".4g"), units(steel.fu, "MPa", ".4g")
    name = "" if steel.name.startswith("fy ") else steel.name  # an unnamed steel is called so
    return ", ".join(filter(None, [name, f"fy = {fy}, fu = {fu}"]))


def _material_law(steel: Steel, units: Units) -> str:
    solid = steel.solid
    assert solid.flow is not None
    quoted = np.interp(_STRAINS, solid.flow.plastic_strain, solid.flow.stress)
    stresses = ", ".join(units.number(stress, "MPa", ".0f") for stress in quoted)
    law = (
        f"E = {units(solid.young / 1000, 'GPa', '.5g')}, ν = {solid.poisson:g}; "
        f"{'estimated ' * steel.estimated}true stress {stresses} {units.name('MPa')} "
        f"at plastic strains of {', '.join(f'{strain:g}' for strain in _STRAINS)}"
    )
    law += f"; damage with C1 = {steel.damage.c1:.3g}, C2 = {steel.damage.c2:.3g}"
    if steel.damage_is_calibrated:
        return law
    source = "from an estimated" if steel.elongation is None else "estimated from its"
    return f"{law}, {source} elongation of {100 * steel.fracture_elongation:.3g} %"


def _error(percent: float | None) -> str:
    return "the run ended before that" if percent is None else f"simulation {percent:+.1f} %"
