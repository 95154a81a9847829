"""Whole joints under the Newton driver: invariances, statics, preload and failure modes."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from joints import drive, force_at, joint, run

from boltsplice import InputError, load_case
from boltsplice.models.building import build_joint
from boltsplice.solver.newton.driver import Newton
from boltsplice.solver.settings import DEFAULTS

TWO_ROWS = {"along": 2, "p1": 55, "width": 130, "e1": 35}


@pytest.mark.parametrize(
    "keys",
    [{"model": "M1", "across": 3, "p2": 50, "width": 170}, {"model": "M2"}, {"model": "M3"}],
    ids=["M1", "M2", "M3"],
)
def test_the_full_and_the_symmetric_model_agree(keys):
    specimens = [build_joint(joint(play=0, **keys), symmetry) for symmetry in (True, False)]
    assert len(specimens[1].model.elements) == 2 * len(specimens[0].model.elements)
    # With equal increments and no error from the iterations, what is left is the whole bolt's
    # freedom to tilt sideways.
    settings = replace(DEFAULTS, residual_tolerance=1e-4, largest_increment=0.003)
    tight = partial(Newton, settings=settings)
    half, full = (drive(tight, specimen, 0.6).frames[-1] for specimen in specimens)
    assert full.force_kN == pytest.approx(half.force_kN, rel=0.005)
    assert full.bolt_forces_kN == pytest.approx(half.bolt_forces_kN, rel=0.005)
    assert full.bolt_tensions_kN == pytest.approx(half.bolt_tensions_kN, rel=0.03)
    assert full.friction_kN == pytest.approx(half.friction_kN, rel=0.03)


@pytest.mark.parametrize("kind", ["M1", "M2"])
def test_a_joint_scaled_by_ten_converges_alike(kind):
    # Beyond the standard sizes, the heads scale with the bolt.
    sizes = {"diameter": 40, "hole": 44, "e1": 80, "width": 180, "thickness": 20, "travel": 6}
    steel = {"fy": 355, "fu": 490}
    small, large = (
        run(joint(model=kind, material=steel, **{k: scale * size for k, size in sizes.items()}))
        for scale in (1, 10)
    )
    travel = small("displacement_mm")
    assert force_at(large, 10 * travel) == pytest.approx(100 * small("force_kN"), rel=0.003)
    assert len(large.frames) == pytest.approx(len(small.frames), abs=1)
    assert large("iterations").sum() == pytest.approx(small("iterations").sum(), rel=0.1)


@pytest.mark.parametrize(
    "keys",
    [
        {"model": "M1"},
        {"model": "M2"},
        {"model": "M3"},
        {"model": "M3", "covers": {"thickness": 6}},
        *({"model": kind, "shank_friction": 0.2} for kind in ("M1", "M2", "M3")),
    ],
    ids=["M1", "M2", "M3", "M3 with thin covers", "rough M1", "rough M2", "rough M3"],
)
def test_bolt_forces_and_friction_add_up_to_the_force_in_every_increment(keys):
    result = run(joint(travel=5, **TWO_ROWS, **keys))
    assert result.outcome.completed
    carried = result("bolt_forces_kN").sum(axis=1) + result("friction_kN")
    assert carried == pytest.approx(result("force_kN"), rel=0.005, abs=1e-6)
    assert (result.frames[-1].friction_kN > 5) == (keys["model"] != "M1")
    assert result("penetration_mm").max() < 0.01


def test_friction_on_the_shank_raises_the_force_by_less_than_full_sliding_would():
    """Sliding all round a half circle under an even pressure would add a share of mu."""
    smooth, rough = (run(joint(travel=3, shank_friction=mu)).frames[-1] for mu in (0, 0.2))
    assert 1.02 < rough.force_kN / smooth.force_kN < 1.2
    assert rough.friction_kN == 0
    assert rough.fields.friction_stress.max() > 0 == smooth.fields.friction_stress.max()


def test_a_long_cover_stays_clear_of_the_grip():
    model = build_joint(joint(model="M2", e1=120, length=40)).model
    cover = model.points[model.contacts[0].master]
    assert cover[..., 0].max() < model.points[model.driven, 0].min()


def test_a_hole_elongates_by_nearly_the_travel_when_its_bolt_is_rigid():
    assert run(joint(travel=2.0)).frames[-1].hole_elongations_mm == pytest.approx([2], rel=0.05)


PRELOADED = {
    "M2": {"model": "M2"},
    "M3": {"model": "M3"},
    "M3 with washers": {"model": "M3", "washers": True, "covers": {"thickness": 8}},
    # Long plates, or the grips would take a share of the clamping as they resist the lap's turning.
    "single lap": {"model": "M3", "length": 300, "covers": {"count": 1, "thickness": 10}},
}


def preloaded(name):
    return joint(preload=100, friction=0.3, travel=0.6, **PRELOADED[name])


@pytest.mark.parametrize("name", PRELOADED)
def test_a_preloaded_joint_slips_at_mu_times_preload_times_planes(name):
    case = preloaded(name)
    result = run(case)
    assert result.outcome.achieved_preloads_kN == pytest.approx([100], rel=0.005)
    tension, faces = result("bolt_tensions_kN")[:, 0], 0.3 * case.covers.count
    if case.covers.count == 2:
        assert force_at(result, [0.45, 0.6]) == pytest.approx(faces * 100, rel=0.03)
    at_slip = np.abs(result("rubbing_kN") - result.outcome.slip_force_kN).argmin()
    assert result.outcome.slip_force_kN == pytest.approx(faces * tension[at_slip], rel=0.03)
    assert tension[at_slip] > (95 if case.covers.count == 2 else 90)  # a single lap bends its bolt
    assert result("bearing_kN").max() < 0.01 * result.outcome.slip_force_kN
    # The bolt of a single lap is dragged along by its head, which can rub as much again.
    most = 0.3 * 2 * tension[-1]
    assert 0.97 * faces * tension[-1] < result.frames[-1].force_kN < 1.03 * most


@pytest.mark.parametrize("name", PRELOADED)
def test_tightening_leaves_no_force_in_the_grips(name):
    result = run(preloaded(name))
    assert abs(result.frames[0].force_kN) < 0.005 * result.frames[-1].force_kN


@pytest.mark.parametrize("model", ["M2", "M3"])
def test_a_preloaded_bolt_bears_once_the_clearance_of_plate_and_covers_is_used_up(model):
    result = run(joint(model=model, preload=100, travel=2.7))
    travel, bearing = result("displacement_mm"), result("bolt_forces_kN")[:, 0]
    assert not bearing[(travel > 0) & (travel < 0.95)].any()
    assert bearing[travel < 1.95].max() < 30.5  # head and nut rub by 2 x 0.15 x 100 kN
    assert bearing[-1] > 50


def test_washers_spread_the_preload():
    def pressed_radius(washers):
        specimen = build_joint(joint(model="M2", preload=100, washers=washers))
        pressure = next(Newton(specimen.model).increments(1.0)).contact.nodal_pressure
        bolt = np.unique(specimen.model.elements[specimen.scene.part == 2])
        x, y, _ = specimen.model.points[bolt[pressure[bolt] > 0]].T
        return np.hypot(x - specimen.model.points[bolt, 0].mean(), y).max()

    assert pressed_radius(False) == pytest.approx(30 / 2)
    assert pressed_radius(True) == pytest.approx(37 / 2)


@pytest.mark.parametrize("kind", ["M1", "M2", "M3"])
def test_a_shifted_hole_bears_alone_until_the_other_has_closed_its_gap(kind):
    shift = 2.0 if kind == "M3" else 1.0
    shifts = [{"bolt": 1, "plate": shift}]  # with smooth heads, the second bolt slides freely
    result = run(joint(model=kind, travel=shift + 1.5, shifts=shifts, head_friction=0, **TWO_ROWS))
    travel, (first, second) = result("displacement_mm"), result("bolt_forces_kN").T
    alone = (travel > 0) & (travel < 0.95 * shift)
    assert alone.sum() >= 3
    assert (np.abs(second[alone]) < 0.01 * first[alone]).all()
    assert second[-1] > 0.5 * first[-1]


def weak_bolt(kind, plastic):
    keys = {"diameter": 12, "hole": 13, "grade": "4.6", "material": "S690", "width": 60}
    travel = 1.5 if plastic else 0.6
    return run(joint(model=kind, friction=0, plastic=plastic, travel=travel, threads=False, **keys))


@pytest.mark.parametrize("kind", ["M2", "M3"])
def test_a_plastic_bolt_shears(kind):
    result = weak_bolt(kind, plastic=True)
    shear_stress = 400 * 1.15 / np.sqrt(3)  # of the true stress at fu, which no section can pass
    assert 0.85 < result("force_kN").max() / (2 * shear_stress * np.pi * 6**2 / 1e3) < 1.02
    assert result.outcome.failure_mode == "bolt-shear"
    assert not any("cannot fail" in warning for warning in result.outcome.warnings)


def test_an_elastic_bolt_limits_the_resistance_beyond_its_shear_strength_and_only_then():
    outcome = weak_bolt("M2", plastic=False).outcome
    assert outcome.limited_by == "bolt-shear"
    assert outcome.resistance_kN == pytest.approx(2 * 0.6 * 400 * np.pi * 6**2 / 1e3, rel=0.02)
    assert any("cannot fail" in w and "54.3 kN" in w for w in outcome.warnings)
    strong = run(joint(travel=2.0)).outcome
    assert strong.limited_by == "travel" and not any("cannot fail" in w for w in strong.warnings)


def test_in_elastic_bending_the_bolt_forces_grow_with_the_lever_arm():
    # Fitted bolts far apart and far from the end are equal springs in a nearly rigid plate.
    keys = {"hole": 20, "across": 4, "p2": 100, "width": 500, "e1": 150, "length": 60}
    end = run(joint(loading="bending", travel=0.02, **keys)).frames[-1]
    y = np.array([-150, -50, 50, 150]) / 1e3
    assert end.rotation_rad == pytest.approx(0.02 / 150)
    assert -y @ end.bolt_forces_kN == pytest.approx(end.moment_kNm, rel=0.01)
    expected = -end.moment_kNm * y / (y @ y)
    assert end.bolt_forces_kN == pytest.approx(expected, abs=0.1 * expected.max())


def test_in_bending_a_bolt_that_bears_across_the_plate_warns_too():
    keys = {"along": 2, "p1": 80, "e1": 60, "width": 120, "grade": "4.6", "material": "S690"}
    result = run(joint(loading="bending", travel=1.5, **keys))
    bearing, strength = result.frames[-1].moment_kNm / 0.08, 2 * 0.6 * 400 * np.pi * 10**2 / 1e3
    assert bearing > 1.2 * strength
    assert any("cannot fail" in warning for warning in result.outcome.warnings)


@pytest.mark.parametrize(
    ("keys", "mode"),
    [
        ({"e1": 24, "width": 130}, "end"),
        ({"e1": 70, "width": 48}, "net-section"),
        ({"e1": 55, "across": 2, "p2": 40, "width": 220}, "block-tearing"),
    ],
)
def test_a_run_finds_its_end_and_names_the_failure(keys, mode):
    result = run(joint(material="S690", **keys))
    force = result("force_kN")
    assert result.outcome.completed and result.outcome.peak_passed
    ends = {"fall": force[-1] < 0.96 * force.max(), "tearing": result("max_initiation")[-1] >= 1}
    assert ends[result.outcome.ended_by]
    assert result.outcome.failure_mode == mode


def test_a_narrow_plate_carries_its_net_section_times_fu():
    peak = run(joint(material="S690", e1=70, width=48))("force_kN").max()
    assert peak == pytest.approx((48 - 22) * 10 * 770 / 1e3, rel=0.08)


def test_an_elastic_run_names_no_failure_and_no_peak():
    outcome = run(joint(travel=0.002)).outcome
    assert outcome.completed and not outcome.peak_passed
    assert outcome.failure_mode is None


def test_a_model_that_is_too_large_is_refused_before_meshing(monkeypatch):
    monkeypatch.setattr("boltsplice.models.stack.mesh_plate", None)
    thick = load_case("L14").replace({"plate.thickness": 400, "analysis.fracture": True})
    with pytest.raises(InputError, match="limit of 500,000.* GB.*larger element size"):
        build_joint(thick)
