"""The locally refined meshes of laps with many bolts."""

import numpy as np
import pytest
from joints import joint, run

from boltsplice import load_case
from boltsplice.meshing.bolt import BoltShape, mesh_bolt
from boltsplice.models import parts, refinement
from boltsplice.models.simulation import Simulation
from boltsplice.solver.hexahedron.reference import mean_gradients

TIE = joint(
    {"count": 2, "thickness": 12},
    **{"width": 200, "thickness": 16, "along": 4, "across": 2, "e1": 50, "p1": 70, "p2": 100},
    model="M3",
    mesh="standard",
)


def density(case, ply="plate"):
    [group] = case.joint.groups
    return parts.ply_density(case, group, getattr(group, ply), 22)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, True),
        ({"bolts.along": 3}, False),  # a quarter of 18 holes
        ({"bolts.along": 3, "covers.count": 1}, True),
        ({"bolts.along": 2, "analysis.loading": "compression"}, True),
        ({"analysis.mesh": "fine"}, False),
        ({"analysis.model": "M1"}, False),
    ],
)
def test_only_a_joint_with_many_meshed_holes_is_refined_locally(changes, expected):
    assert refinement.is_refined_locally(TIE.replace(changes)) == expected


def test_the_row_that_necks_is_refined_and_the_stronger_ply_is_not():
    assert density(TIE).divisions == 2 and density(TIE).neck == (260, 5)
    assert density(TIE, "cover").neck is None
    assert density(TIE.replace({"covers.thickness": 8}), "cover").neck == (50, 5)
    assert density(TIE.replace({"analysis.loading": "compression"})).neck is None


@pytest.mark.parametrize(
    "changes",
    [
        {"plate.width": 400, "bolts.p2": 60, "bolts.p1": 50, "bolts.e1": 30},
        {"plate.width": 600, "bolts.p2": 300, "bolts.p1": 45, "bolts.e1": 25},
    ],
    ids=["a block", "each line"],
)
def test_a_ply_whose_bolts_may_tear_out_keeps_its_preset(changes):
    case = TIE.replace(changes)
    assert density(case) == density(case.replace({"bolts.along": 1}))
    assert density(case).divisions == 5


def solved(name, monkeypatch):
    monkeypatch.setattr(refinement, "has_many_holes", lambda joint: True)
    simulation = Simulation(load_case(name))
    list(simulation.frames())
    return simulation


def test_a_net_section_has_the_resistance_of_a_mesh_that_is_fine_throughout(monkeypatch):
    fine = run(load_case("B105").replace({"analysis.mesh": "fine"})).outcome
    local = solved("B105", monkeypatch)
    assert len(local.scene.hexahedra) < 400 and not local.outcome().warnings
    assert local.outcome().resistance_kN == pytest.approx(fine.resistance_kN, rel=0.015)


def test_a_run_warns_if_the_bolts_tear_out_where_the_formulas_did_not_expect_it(monkeypatch):
    assert not solved("B111", monkeypatch).outcome().warnings
    monkeypatch.setattr(refinement, "_bearing_length", lambda group, ply: 1e3)
    [warning] = solved("B111", monkeypatch).outcome().warnings
    assert "coarse mesh" in warning and "too high" in warning


@pytest.mark.parametrize("half", [False, True])
def test_a_bolt_without_its_ring_has_the_same_volume_and_surfaces(half):
    ringed, plain = (
        mesh_bolt(BoltShape(20, (0, 10, 22), ((37, 3), (30, 13)), True, half, True, ringed), 2)
        for ringed in (True, False)
    )
    volumes = [mean_gradients(m.solid.points[m.solid.elements])[0] for m in (ringed, plain)]
    assert volumes[1].sum() == pytest.approx(volumes[0].sum())
    assert 2 * plain.in_grip.sum() == ringed.in_grip.sum()
    assert [len(m) for m in (plain.shank, plain.under_head)] == [
        len(m) for m in (ringed.shank, ringed.under_head)
    ]


def test_bolts_that_tilt_before_they_bear_cost_no_string_of_unloaded_increments():
    keys = {"width": 160, "along": 2, "across": 2, "p1": 70, "p2": 70, "model": "M3", "travel": 1}
    bracket = joint({"count": 1, "thickness": 20}, thickness=15, **keys)
    result = run(bracket.replace({"load.angle": 90, "load.eccentricity": -250}))
    assert result.outcome.completed and (result("force_kN")[1:] > 1).all()
    assert np.sum(result("iterations")) < 100


def test_bolts_do_not_roll_in_coarse_holes():
    keys = {"diameter": 24, "hole": 26, "along": 8, "across": 2, "e1": 50, "p1": 75, "p2": 110}
    keys |= {"width": 200, "thickness": 20, "model": "M3", "mesh": "standard", "travel": 0.6}
    keys |= {"friction": 0.4, "length": 100}
    result = run(joint({"count": 2, "thickness": 12}, **keys))
    assert result("iterations").max() < 15  # one that rolls takes over sixty
