"""The coupon models against closed forms, and the preparation of a record."""

import math

import numpy as np
import pytest

from boltsplice.cases import steel_from_mapping
from boltsplice.materials import FlowCurve, Material
from boltsplice.meshing.coupon import ShearShape, TensileShape, mesh_shear, mesh_tensile
from boltsplice.models.coupon import record as coupon_record
from boltsplice.models.coupon.fit import Search
from boltsplice.models.coupon.history import History
from boltsplice.models.coupon.simulation import (
    SETTINGS,
    Bar,
    pull_tensile,
    shear_coupon,
    tensile_coupon,
)
from boltsplice.solver.hexahedron.reference import mean_gradients
from boltsplice.solver.newton.driver import Newton

STEEL = {"fy": 380, "fu": 520, "uniform_elongation": 0.15}


def solid_of(**more):
    return steel_from_mapping(STEEL | more).solid


def until_reduction(share):
    return lambda reading, highest: reading.reduction >= share


@pytest.mark.parametrize("size", [0.5, 1.0, 2.0])
def test_the_neck_has_cubes_of_the_size_and_the_rest_is_graded(size):
    solid = mesh_tensile(TensileShape(24, 8, 120), size)
    corners = solid.points[solid.elements]
    edges = np.ptp(corners, axis=1)
    assert edges[corners[..., 0].max(axis=1) < 7] == pytest.approx(size)
    assert edges[:, 0].max() > 5


def test_the_shear_mesh_fills_the_plate_less_its_slots():
    solid = mesh_shear(ShearShape(8, 3, 4), 0.4)
    length, height, _ = np.ptp(solid.points, axis=0)
    slots = (length - 8 - 3) * 3 + math.pi * 1.5**2
    volume = mean_gradients(solid.points[solid.elements])[0].sum()
    assert volume == pytest.approx((length * height - slots) * 2, abs=0.2)


@pytest.mark.parametrize("bar", [Bar(12, 6, 48), Bar(10, None, 50), Bar(10, 5, 100)], ids=str)
def test_a_coupon_is_uniform_up_to_fu_and_then_necks_in_its_middle(bar):
    run = pull_tensile(bar, solid_of(), 2.0, until_reduction(0.5))
    assert run.reached and run.stress[-1] < 0.9 * 520
    assert run.stress[1] / run.strain[1] == pytest.approx(210_000, rel=0.01)
    assert run.stress.max() == pytest.approx(520, rel=0.003)
    assert run.strain[run.stress.argmax()] == pytest.approx(0.15, abs=0.015)
    # Plastic flow keeps the volume.
    assert run.at(run.reduction, run.place(run.strain, 0.08)) == pytest.approx(0.074, abs=0.003)


def test_a_neck_beside_the_shoulder_is_not_taken_for_a_result():
    bar, softening = Bar(20, 2, 200), solid_of(W=-0.3, uniform_elongation=0.08)
    assert not tensile_coupon(bar, 140, softening, 2.0).pull(until_reduction(0.4)).reached
    run = pull_tensile(bar, softening, 2.0, until_reduction(0.4))
    assert run.reached and 0.08 < run.strain[-1] < 0.14


def test_a_ligament_yields_at_the_shear_strength():
    ideal = Material(FlowCurve((0.0, 1.0), (400.0, 400.0)))
    coupon = shear_coupon(ShearShape(12, 2, 2), ideal, 0.7)
    run = coupon.pull(lambda reading, highest: reading.strain > 0.01)
    assert run.stress[-1] == pytest.approx(400 / math.sqrt(3), rel=0.06)


def test_one_history_gives_the_initiation_that_the_solver_carries():
    coupon = tensile_coupon(Bar(12, 6, 48), 48, solid_of(C1=0.5, C2=0.9), 1.5)
    run = coupon.pull(until_reduction(0.5))
    steps = zip(run.strain, Newton(coupon.model, SETTINGS).increments(coupon.travel), strict=False)
    carried = [increment.initiation.max() for _, increment in steps]
    assert carried[-1] > 0.8
    assert run.initiation(0.5, 0.9) == pytest.approx(carried, rel=0.03, abs=0.002)


def test_in_uniaxial_tension_c2_is_the_plastic_strain_at_fracture():
    peeq = np.linspace(0, 2, 11)
    stress = np.tile([500.0, 0, 0, 0, 0, 0], (11, 1, 1))
    run = History(peeq, stress[:, 0, 0], peeq, stress, peeq[:, None], True)
    assert run.parameter(run.place(peeq, 1.3), lambda c: (c / 2, c)) == pytest.approx(1.3, abs=1e-3)
    assert run.at(peeq, run.fracture(0.4, 0.7)) == pytest.approx(0.7)


@pytest.mark.parametrize(("root", "found"), [(0.8, 0.8), (-0.55, -0.55), (1.4, 1), (-3, -1)])
def test_the_search_finds_the_weight_or_the_nearest_bound(root, found):
    weight, run = Search(0.4, 0.25, (-1, 1)).fit(
        lambda w: w, lambda w: 0.05 * (math.exp(w) - math.exp(root))
    )
    assert weight == run == pytest.approx(found, abs=0.02)


def made_up_record():
    """A parabola from 400 to 500 MPa at 15 %, which breaks at 25 %."""
    plastic = np.concatenate([np.zeros(200), np.linspace(0, 0.25, 2000)])
    stress = 500 - 100 * (plastic / 0.15 - 1) ** 2
    stress[:200] = np.linspace(0, 400, 200)
    return plastic, stress


def test_slack_compliance_noise_a_loop_and_the_final_drop_are_taken_out():
    plastic, stress = made_up_record()
    loop = np.abs(np.linspace(-1, 1, 80))[1:-1] * stress[1700]
    plastic = np.insert(plastic, 1700, np.full(78, plastic[1699]))
    stress = np.insert(stress, 1700, loop)
    plastic, stress = np.append(plastic, 0.251 + np.arange(9) / 500), np.append(stress, [0] * 9)
    strain = plastic + stress / 30_000 + 0.01 * np.minimum(stress / 60, 1)
    stress += np.random.default_rng(1).normal(0, 0.5, len(stress))
    stress[900] = 900
    record = coupon_record.prepare(strain, stress, 50.0)
    assert record.broke and 1 / record.compliance == pytest.approx(30_000, rel=0.03)
    assert record.plastic[-1] == pytest.approx(0.25, abs=0.001)
    assert coupon_record.necking(record) == pytest.approx((0.15, 500), rel=0.02)
    strain, stress = np.array(coupon_record.hardening_points(record)).T
    expected = 500 - 100 * ((strain - stress / 210_000) / 0.15 - 1) ** 2
    assert stress[1:] == pytest.approx(expected[1:], abs=2)


def test_an_upper_yield_point_above_fu_is_neither_the_neck_nor_the_yield_stress():
    plastic, stress = made_up_record()
    plastic, stress = np.insert(plastic, 200, [0] * 9), np.insert(stress, 200, [510] * 9)
    record = coupon_record.prepare(plastic + stress / 210_000, stress, 50.0)
    assert coupon_record.necking(record) == pytest.approx((0.15, 500), rel=0.005)
    assert coupon_record.hardening_points(record)[0][1] == pytest.approx(400, abs=5)


def test_unloading_is_no_fracture():
    plastic, stress = made_up_record()
    plastic = np.append(plastic, np.full(100, 0.25))
    stress = np.append(stress, np.linspace(stress[-1], 0, 100))
    record = coupon_record.prepare(plastic + stress / 210_000, stress, 50.0)
    assert not record.broke and record.plastic[-1] == pytest.approx(0.25, abs=0.001)
