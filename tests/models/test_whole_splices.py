"""Whole splices of few bolts, against statics, beam theory, a lap and their own mirror images."""

import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from joints import Run, run

import boltsplice
from boltsplice.cases.description import Actions
from boltsplice.meshing.solid import Solid
from boltsplice.models.buckling import stability_of
from boltsplice.models.parts import ply_density
from boltsplice.models.readings.member_limit import slenderness, strain_limit
from boltsplice.models.readings.slip_bound import slip_bound_kN
from boltsplice.models.simulation import Simulation, build
from boltsplice.models.slack import splice_slack

ROOT = Path(__file__).parents[2]
SMALL = boltsplice.load_case(ROOT / "tests/fixtures/joints/small-splice.toml")
EXAMPLES = [ROOT / "examples" / f"{name}-splice.toml" for name in ("beam", "column", "girder")]
YOUNG, PRELOAD, FRICTION = 210_000, 60, 0.4
# A deep, light beam with one row of bolts in each flange, and no web splice.
FLANGES = boltsplice.case_from_mapping(
    {
        "member": {
            "section": {"depth": 500, "width": 120, "flange": 10, "web": 8},
            "material": "S355",
        },
        "flange_splice": {
            "bolts": {"diameter": 16, "across": 2, "e1": 40, "p2": 70, "washers": True},
            "outer": {"thickness": 10},
        },
        "analysis": {"mesh": "coarse", "friction": FRICTION},
        "load": {"moment": 50},
    }
)
LEVER = 0.51  # m, between the middles of its covers
TIGHT = FLANGES.replace({"flange_splice.bolts.preload": PRELOAD, "analysis.head_friction": 0.05})
VARIANTS = {
    "channel": {"member.section": "UPE 240", "flange_splice.bolts.across": 1}
    | {"flange_splice.bolts.p2": None, "flange_splice.inner": {"thickness": 8}},
    "unlike": {"member.other_section": "IPE 220", "web_splice.bolts.p2": 80},
    "a step without a pack": {"member.other_section": {"name": "IPE 240", "depth": 239}},
    "web only": {"flange_splice": None, "load.shear": 20},
}


@cache
def whole(case):
    simulation = Simulation(case, mirrored=False)
    assert not simulation.scene.mirror_axes
    return Run(list(simulation.frames()), simulation.outcome())


def meshed_cases():
    yield from (pytest.param(boltsplice.load_case(path), id=path.stem) for path in EXAMPLES)
    yield from (pytest.param(SMALL.replace(keys), id=name) for name, keys in VARIANTS.items())


@pytest.mark.parametrize("case", list(meshed_cases()))
def test_the_meshed_member_has_its_sections_area_and_second_moment(case):
    assert any(check.governs for check in boltsplice.check(case, standards=["EN1993-1-8:2005"]))
    meshed = build(case.replace({"analysis.mesh": "coarse"}), flat=True)
    model, member = meshed.model, case.joint.members[1]
    assert Solid(model.points, model.elements).scaled_jacobians().min() > 0.1
    corners = model.points[model.elements]
    beyond = corners[:, :, 0].mean(axis=1) > member.yielding
    halves = 2 ** len({1, 2} & {*model.mirror_axes})
    areas, y = (
        halves * meshed.volumes[beyond] / (member.length - member.yielding),
        corners[beyond, :, 1],
    )
    assert areas.sum() == pytest.approx(member.section.area, rel=1e-3)
    inertia = areas @ (y.mean(axis=1) ** 2 + np.ptp(y, axis=1) ** 2 / 12)
    assert inertia == pytest.approx(member.section.inertia, rel=3e-3)


@pytest.mark.parametrize(
    ("load", "mirrors"),
    [
        ({"axial": 100}, (0, 1, 2)),
        ({"axial": -100, "moment": 20, "constant": ["axial"]}, (0, 2)),
        ({"axial": 100, "moment": 20, "constant": ["moment"]}, (0, 2)),
        ({"shear": 10, "moment": 20}, (2,)),
        ({"shear": 10, "axial": 20, "constant": ["shear"]}, (2,)),
    ],
)
def test_a_splice_keeps_only_the_mirrors_of_its_load(load, mirrors):
    assert SMALL.replace({"load": load}).joint.mirror_axes == mirrors


def test_with_flange_covers_only_the_moment_is_the_laps_force_times_the_lever():
    lap = boltsplice.case_from_mapping(
        {
            "plate": {"width": 120, "thickness": 10, "material": "S355"},
            "bolts": {"diameter": 16, "across": 2, "e1": 40, "p2": 70, "washers": True},
            "covers": {"count": 1, "thickness": 10},
            "analysis": {"mesh": "coarse", "friction": FRICTION},
        }
    )
    # Prying takes 4 of the 5 %, and the coarse mesh's own error would take the rest.
    splice = run(FLANGES.replace({"analysis.mesh": "fine"}))
    moment = splice.outcome.resistance_kN * FLANGES.joint.lever / 1e3
    assert moment == pytest.approx(run(lap).outcome.resistance_kN * LEVER, rel=0.05)
    assert splice.outcome.failure_mode == "bolt-shear"
    assert "flange shears" in splice.outcome.failure_detail


def test_it_slips_at_the_frictions_moment():
    case = TIGHT.replace({"analysis.travel": 2})
    slip = run(case).outcome.slip_force_kN * case.joint.lever / 1e3
    assert slip == pytest.approx(2 * PRELOAD * FRICTION * LEVER, rel=0.1)


def test_no_slip_load_is_above_the_mechanism_of_the_slip_factor():
    assert slip_bound_kN(TIGHT.joint, FRICTION) * TIGHT.joint.lever / 1e3 == pytest.approx(
        2 * PRELOAD * FRICTION * LEVER, rel=0.005
    )
    beam = boltsplice.load_case(ROOT / "tests/fixtures/joints/beam-splice.toml")
    pulled, sheared = (beam.replace({"load": {name: 1}}).joint for name in ("axial", "shear"))
    assert slip_bound_kN(pulled, 0.5) == pytest.approx(24 * 0.5 * 137)
    assert slip_bound_kN(sheared, 0.5) == pytest.approx(12 * 0.5 * 137)


def test_a_quarter_agrees_with_the_whole_and_a_reversed_moment_mirrors_it():
    case = TIGHT.replace({"analysis.travel": 2})
    quarter, others = run(case), (whole(case), run(case.replace({"load.moment": -50})))
    travels = 0.2, 0.5, 2
    for other in others:
        forces = (np.interp(travels, r("displacement_mm"), r("force_kN")) for r in (other, quarter))
        assert next(forces) == pytest.approx(next(forces), rel=0.02)
    parts, reversed_parts = (each.frames[-1].splice.parts for each in (quarter, others[1]))
    assert parts["top flange"].axial < 0
    assert reversed_parts["bottom flange"].axial == pytest.approx(
        parts["top flange"].axial, rel=0.01
    )


def test_the_groups_balance_the_held_and_the_rising_actions():
    tight = {f"{part}_splice.bolts.preload": 80 for part in ("flange", "web")}
    load = {"axial": -60, "shear": 30, "moment": 10, "constant": ["axial"]}
    case = SMALL.replace(tight | {"load": load, "analysis.travel": 0.6, "analysis.mesh": "coarse"})
    found = run(case)
    assert found.frames[0].splice.actions == pytest.approx((-60, 0, 0), abs=0.2)
    assert found.outcome.achieved_preloads_kN == pytest.approx([80] * 12, rel=0.01)
    for frame in found.frames[2:]:
        factor = frame.force_kN / case.joint.force
        assert frame.splice.actions == pytest.approx((-60, 30 * factor, 10 * factor), rel=0.01)
        total = np.sum(list(frame.splice.parts.values()), axis=0)
        assert total == pytest.approx(frame.splice.actions, rel=0.01)
    assert frame.splice.parts["web"].shear > frame.splice.actions.shear / 2


def test_ends_that_bear_take_compression_up_to_the_members_squash_load():
    case = SMALL.replace({"member.gap": 0, "load": {"axial": -500}})
    found = run(case)
    squash = case.member.section.area * case.member.material.fy / 1e3
    # Its holes yield first, and bend the flanges a little.
    assert 0.94 * squash < found.outcome.resistance_kN < 1.01 * squash
    assert (found.outcome.limited_by, found.outcome.failure_mode) == ("member", "member")
    last = found.frames[-1].splice
    assert 0.95 < last.parts["ends"].axial / last.actions.axial <= 1  # its crushed holes grip bolts


def test_ends_that_bear_take_no_tension_on_the_mirror_plane():
    case = TIGHT.replace({"member.gap": 0, "analysis.travel": 0.8})
    assert 0 in case.joint.mirror_axes
    last = run(case).frames[-1].splice
    assert last.parts["ends"].axial == pytest.approx(-last.parts["bottom flange"].axial, rel=0.25)
    # They press near the top, so their moment is no more than that force can have.
    assert 0 < last.parts["ends"].moment <= -last.parts["ends"].axial * 0.25


def test_a_splice_stronger_than_its_member_is_a_beam_up_to_the_plastic_moment():
    section = {"depth": 200, "width": 90, "flange": 7, "web": 4}
    case = TIGHT.replace(
        {
            "member": {"section": section, "material": {"fy": 130, "fu": 500}, "length": 500},
            "flange_splice.bolts": {"diameter": 16, "grade": "10.9", "preload": 100}
            | {"along": 2, "across": 2, "e1": 35, "p1": 50, "p2": 50},
            "flange_splice.outer": {"thickness": 8, "material": "S460"},
        }
    )
    (_, first, *_), outcome = run(case)
    beam = YOUNG * case.member.section.inertia / (2 * case.joint.members[0].covered) / 1e6
    # The faces give a little before they slip, which tells in so short a splice.
    assert 0.6 * beam < first.moment_kNm / first.rotation_rad < 1.1 * beam
    plastic = case.member.section.plastic_modulus * 130 / 1e3 / case.joint.lever
    assert outcome.failure_mode == outcome.limited_by == "member"
    assert outcome.limits_kN["member"] == pytest.approx(plastic, rel=0.07)
    assert plastic < outcome.resistance_kN < 1.3 * plastic


def test_a_cover_buckles_across_a_wide_gap_at_eulers_load():
    thin = {"member.gap": 200, "flange_splice.outer.thickness": 4, "flange_splice.bolts.along": 2}
    case = FLANGES.replace(thin | {"flange_splice.bolts.p1": 50, "load": {"axial": -100}})
    # Without a web splice, the members sway against each other.
    euler = 2 * math.pi**2 * YOUNG * 120 * 4**3 / 12 / 280**2 / 1e3
    stability = stability_of(case)
    assert stability.mode.critical_force_kN == pytest.approx(euler, rel=0.05)
    assert not stability.in_member
    assert stability.resistance_kN < 0.9 * euler

    # The moment that buckles it under half of that load is critical when both rise, too.
    load = {"axial": -stability.mode.critical_force_kN / 2, "moment": 1}
    held = case.replace({"load": load | {"constant": ["axial"]}})
    found = stability_of(held)
    assert found.held_share == pytest.approx(0.5, rel=0.01)
    both = case.replace(
        {"load": load | {"moment": found.mode.critical_force_kN / held.joint.force}}
    )
    assert stability_of(both).mode.critical_force_kN == pytest.approx(both.joint.force, rel=0.02)


def test_a_slender_web_is_solved_again_whole_and_in_its_mode():
    section = {"depth": 700, "width": 120, "flange": 12, "web": 2}
    case = TIGHT.replace({"member.section": section, "load": {"axial": -100}, "member.gap": 0})
    stability, simulation = stability_of(case), Simulation(case)
    stress = 1e3 * stability.mode.critical_force_kN / case.member.section.area
    plate = math.pi**2 * YOUNG / 12 / (1 - 0.3**2) * (2 / 676) ** 2
    assert stability.in_member
    assert 3 * plate < stress < 5 * plate  # the flanges clamp it, but its loaded end is free
    list(simulation.frames())
    fuller = build(simulation.escalation.case)
    flat = build(simulation.escalation.case, flat=True)
    assert not fuller.model.mirror_axes
    bow = np.abs(fuller.model.points - flat.model.points)[:, 2].max()
    assert bow == pytest.approx(676 / 200, rel=0.05)


def test_the_members_strain_limit_follows_its_most_slender_plate():
    section, steel = SMALL.member.section, SMALL.member.material
    epsilon = math.sqrt(235 / steel.fy)
    web = section.flat_depth / section.web / (28.4 * epsilon * math.sqrt(8.2 / 2.05))
    flange = section.outstand / section.flange / (28.4 * epsilon * math.sqrt(0.43))
    assert slenderness(section, steel, Actions(axial=-1))[0] == pytest.approx(web, rel=0.002)
    assert slenderness(section, steel, Actions(axial=1))[0] == pytest.approx(flange, rel=0.002)
    assert [strain_limit(each) for each in (0.2, 0.5, 2)] == pytest.approx(
        [15, 3.031, 1.5], rel=1e-3
    )


@pytest.mark.parametrize(
    ("load", "slides"),
    [
        ({"axial": 100}, (2, 2)),
        ({"moment": 10}, (-2, 2)),
        ({"axial": 100, "moment": -10}, (2, 2)),  # by statics both flanges are pulled
        ({"axial": -100, "moment": 50, "constant": ["axial"]}, (-2, -2)),
    ],
)
def test_snug_flanges_take_up_their_clearance_the_way_that_statics_loads_them(load, slides):
    slack = splice_slack(SMALL.replace({"load": load}).joint)
    own = [slack[f"right {part} flange"].shift[0] for part in ("top", "bottom")]
    assert own == pytest.approx(slides, abs=0.01)


def test_only_plies_that_may_decide_get_a_finer_mesh():
    def density(case, group, ply):
        group = next(each for each in case.joint.groups if each.name == group)
        return ply_density(case, group, group.plies[ply], 22)

    beam = boltsplice.load_case(ROOT / "tests/fixtures/joints/beam-splice.toml")
    assert density(beam, "left bottom flange", 1).neck == (60, 5)  # its cover's first row
    assert density(beam, "left top flange", 1).neck is None
    assert density(beam, "left web", 0).divisions == 2
    sheared = beam.replace({"load": {"shear": 300}, "web_splice.bolts.e1": 35})
    assert density(sheared, "left web", 0).divisions == 5
