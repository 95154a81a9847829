"""The explicit driver: its element, damage, removal, energies, and agreement with Newton."""

from dataclasses import replace

import numpy as np
import pytest
from blocks import ELASTIC, FLOW, STEEL, bar, box, distorted, force_of, last, model_of
from joints import COARSE_TEARING, drive, force_at, joint, run
from scipy.spatial.transform import Rotation

from boltsplice.materials import Damage, Material
from boltsplice.models.parts import ply_density, tearing_size
from boltsplice.models.simulation import build
from boltsplice.solver.contact.constraints import Contact
from boltsplice.solver.explicit.batches import Batches
from boltsplice.solver.explicit.driver import Explicit
from boltsplice.solver.explicit.motion import Motion, advance
from boltsplice.solver.explicit.stepping import take_steps
from boltsplice.solver.hexahedron.reference import prepare
from boltsplice.solver.hexahedron.response import (
    MaterialState,
    Response,
    internal_forces,
    update_hourglass,
)
from boltsplice.solver.model import ContactPair, Cylinder
from boltsplice.solver.newton.driver import Newton
from boltsplice.solver.settings import DEFAULTS

DAMAGE = Damage(c1=0.3, c2=0.5)
DUCTILE = Material(FLOW, DAMAGE)
SLOW = replace(DEFAULTS, top_speed=1e-4)


@pytest.mark.parametrize("counts", [(1, 1, 1), (7, 1, 1), (2, 2, 2), (3, 3, 1), (3, 3, 3)])
def test_the_simd_element_gives_the_forces_of_the_newton_element(counts):
    """Through bending, yield, a large turn and the hourglass control's following of the flow."""
    solid = distorted(box(counts))
    count, rng = len(solid.elements), np.random.default_rng(0)
    materials = {"materials": (STEEL, ELASTIC), "material_index": np.arange(count) % 3 // 2}
    model = model_of(solid, fixed=True, **materials)
    mesh, state = prepare(model, DEFAULTS), MaterialState.virgin(count)
    batches, contact = Batches(model, mesh, state), Contact(model, DEFAULTS)
    motion, followed = Motion(model, 1, DEFAULTS), state.peeq
    contact.project(motion.u, motion.u, 0.0, tangent=False)
    strain = solid.points @ np.diag([1, -0.4, -0.5]) + 0.1 * rng.normal(size=solid.points.shape)
    for step, size in enumerate(0.03 * np.linspace(0, 1, 601)[1:] ** 2 + 2e-4, 1):
        cos, sin = np.cos(30 * size), np.sin(30 * size)
        turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        u = motion.u[:] = (solid.points + size * strain) @ turn.T - solid.points
        response, flow = Response.empty(count), 0 * followed
        for _ in range(2):  # the Newton element learns what is left for bending after a step
            expected = internal_forces(mesh, u, state, response)
            update_hourglass(mesh, response, flow, DEFAULTS)
        state = MaterialState(response.metric, response.peeq)
        take_steps(batches, motion, contact, np.zeros((1, 2)))
        assert np.abs(motion.forces - expected).max() < 1e-3 * np.abs(expected).max()
        if step % 100 == 0:
            released = batches.released
            batches.update_hourglass(motion.u, DEFAULTS)
            expected = update_hourglass(mesh, response, state.peeq - followed, DEFAULTS)
            assert batches.released - released == pytest.approx(expected, rel=0.02, abs=1e-9)
            followed = state.peeq
    assert state.peeq.max() > FLOW.plastic_strain[1]
    assert np.abs(batches.stress() - response.stress).max() < 1e-3 * np.abs(response.stress).max()


def in_tension():
    return bar(box((1, 1, 1)), DUCTILE, length=0.2)


def in_shear():
    cube = box((1, 1, 1))
    motion = np.outer(cube.points[:, 1], [1, 0, 0])
    return model_of(cube, DUCTILE, True, motion, cube.at(1, 1), length=0.2)


@pytest.mark.parametrize(("make", "locus"), [(in_tension, DAMAGE.c2), (in_shear, DAMAGE.c1)])
def test_one_element_fails_at_the_strain_of_the_locus(make, locus):
    model = make()
    steps = list(Explicit(model, SLOW).increments(0.8))
    peeq, initiation, alive = np.transpose([(s.peeq, s.initiation, s.alive) for s in steps])[0]
    assert np.interp(1.0, initiation, peeq) == pytest.approx(locus, rel=0.01)
    gone = int(np.argmin(alive))
    assert gone > 0 and not alive[gone:].any()
    assert peeq[gone] == pytest.approx(locus + DAMAGE.failure_displacement, abs=0.008)
    assert force_of(model, steps[-1]) == 0


@pytest.mark.parametrize(("make", "locus"), [(in_tension, DAMAGE.c2), (in_shear, DAMAGE.c1)])
def test_a_newton_run_marks_the_first_crack_at_the_same_strain(make, locus):
    end = last(Newton(make()).increments(0.8))
    assert end.peeq / end.initiation == pytest.approx(locus, rel=0.01)
    assert end.initiation > 1 and end.alive.all()


def test_no_element_fails_in_compression():
    end = last(Explicit(bar(box((1, 1, 1)), DUCTILE, sense=-1), SLOW).increments(0.7))
    assert end.peeq > 2 * DAMAGE.c2
    assert end.alive.all() and end.initiation < 0.05


@pytest.mark.parametrize("exposed", [np.array([0, 1]), None], ids=["exposed", "not exposed"])
def test_a_face_that_removal_lays_bare_carries_contact(exposed):
    """A brittle element is sheared off, and then the one behind it reaches the cylinder."""
    solid = box((2, 1, 1))
    front, back = solid.at(0, 0), solid.at(0, 2)
    pair = ContactPair(solid.faces_on(front), Cylinder(-50.3, 0.5, 50.0), exposed=exposed)
    model = model_of(
        solid,
        fixed=(front | back)[:, None],
        motion=np.outer(front, [0, 0, 1]) - [1, 0, 0],
        driven=back,
        materials=(Material(FLOW, Damage(0.01, 0.01)), ELASTIC),
        material_index=np.array([0, 1]),
        contacts=(pair,),
    )
    end = last(Explicit(model, SLOW).increments(1.34))
    assert end.alive.tolist() == [False, True]
    if exposed is None:
        assert abs(force_of(model, end)) < 10
    else:
        assert force_of(model, end) == pytest.approx(0.04 * ELASTIC.young, rel=0.25)
        assert end.displacement[solid.at(0, 1), 0] == pytest.approx(-1.3, abs=0.003)


def test_a_slow_vibration_dies_out_and_a_steady_drift_goes_on():
    """One node swings on a spring with a period of 3,000 steps; the others are free."""
    model = model_of(box((1, 1, 1)), fixed=False, motion=0.0)
    motion = Motion(model, 1, DEFAULTS)
    motion.scale_masses(np.ones((8, 3)))
    spring = motion.mass[0, 0] * (2 * np.pi / 3000) ** 2
    motion.u[0, 0], motion.velocity[1, 0] = 1.0, 1.0
    speeds = []
    for _ in range(300):
        for _ in range(40):
            motion.nodes.loads[0, 1, 0, 0] = spring * motion.u[0, 0]
            advance(0, motion.nodes.u.size, motion.nodes, 0.0)
        motion.damp_slow_vibrations(40, 0.0)
        speeds.append(motion.velocity[1, 0])
    assert np.hypot(motion.u[0, 0], motion.velocity[0, 0] * 3000 / (2 * np.pi)) < 0.2
    assert speeds[-1] == pytest.approx(speeds[150], rel=1e-3) and speeds[-1] > 0.2


def tearing(**keys):
    return joint(material=COARSE_TEARING, fracture=True, **keys)


@pytest.mark.parametrize(("cover_e1", "may_tear"), [(90, False), (25, True)])
def test_only_covers_that_may_tear_get_the_mesh_for_it(cover_e1, may_tear):
    """The plate's very long end distance makes it no stronger than thick covers."""
    case = tearing(model="M3", e1=600, covers={"thickness": 15, "e1": cover_e1})
    assert (
        ply_density(case, *case.joint.groups, case.joint.covers[0], case.bolts.hole).even_rings
        == may_tear
    )


@pytest.mark.parametrize("kind", ["M1", "M2", "M3"])
def test_explicit_and_newton_curves_agree_before_damage(kind):
    specimen = build(tearing(model=kind))
    explicit, newton = (drive(driver, specimen, 3.0) for driver in (Explicit, Newton))
    assert newton.frames[-1].max_initiation < 1 and not explicit.frames[-1].removed_elements
    # The explicit curve rings until the joint yields widely, and is held to less before that.
    for travel, tolerance in ((np.linspace(0.3, 0.6, 4), 0.08), (np.linspace(0.6, 3, 25), 0.02)):
        assert force_at(explicit, travel) == pytest.approx(force_at(newton, travel), rel=tolerance)


def test_a_joint_tears_until_it_has_lost_half_its_force():
    result = run(tearing(e1=30))
    force, removed = result("force_kN"), result("removed_elements")
    assert result.outcome.completed and result.outcome.peak_passed
    assert force[-1] < force.max() / 2
    assert removed[-1] > 0 and (np.diff(removed) >= 0).all()
    assert (result("max_initiation")[removed > 0] >= 1).all()


def test_a_brittle_joint_is_slow_by_its_first_crack():
    """It tears early, when the usual aim for the kinetic energy would still hold."""
    brittle = COARSE_TEARING | {"C1": 0.1, "C2": 0.15}
    result = run(joint(material=brittle, fracture=True, travel=3.0))
    first = int(np.argmax(result("max_initiation") > 0.8))
    assert first and result("kinetic_energy_ratio")[first] < DEFAULTS.kinetic_share / 2


def test_the_energies_balance_and_the_run_is_quasi_static():
    result = run(tearing(e1=30))
    assert np.abs(result("energy_error_ratio")[2:]).max() < 0.01
    assert result("kinetic_energy_ratio").max() < 0.05

    model = build(tearing(e1=30)).model
    steps = list(Explicit(model).increments(3.0))
    work = np.trapezoid([force_of(model, s) for s in steps], [s.travel for s in steps])
    assert steps[-1].energies.internal == pytest.approx(work, rel=0.03)


@pytest.mark.parametrize(
    ("keys", "travel", "mode"),
    [
        ({"e1": 30}, 20, "end"),
        ({"e1": 70, "width": 48}, 15, "net-section"),
        ({"e1": 55, "across": 2, "p2": 40, "width": 200}, None, "block-tearing"),
    ],
)
def test_the_failure_mode_follows_from_the_tear(keys, travel, mode):
    outcome = run(tearing(travel=travel, **keys)).outcome
    assert outcome.failure_mode == mode
    assert "flow" not in outcome.failure_detail and "necking" not in outcome.failure_detail


@pytest.mark.parametrize(
    ("preload", "keys"),
    [
        (100, {}),
        (60, {"diameter": 12, "hole": 13, "width": 50, "e1": 25, "covers": {"thickness": 60}}),
    ],
    ids=["short grip", "long grip"],
)
def test_an_explicit_run_keeps_the_preload_and_slips_at_its_friction(preload, keys):
    result = run(tearing(model="M2", preload=preload, friction=0.25, travel=0.4, **keys))
    assert result("bolt_tensions_kN")[:, 0] == pytest.approx(preload, rel=0.03)
    assert result.frames[-1].force_kN == pytest.approx(0.25 * preload * 2, rel=0.03)
    assert abs(result.frames[-1].energy_error_ratio) < 0.02


@pytest.mark.parametrize("size", [(1, 1, 1), (30, 8, 1), (30, 1, 1), (1, 5, 0.2)])
@pytest.mark.parametrize("turn", [(0, 0, 0), (0.1, 0, 0.05), (0.4, -0.9, 0.3)])
def test_the_masses_keep_an_element_of_any_shape_stable(size, turn):
    """A unit step is stable while no eigenvalue of the stiffness over the masses is above 4."""
    points = Rotation.from_rotvec(turn).apply(distorted(box((1, 1, 1))).points * size)
    model = model_of(replace(box((1, 1, 1)), points=points), ELASTIC)
    mesh, state, motion = (
        prepare(model, DEFAULTS),
        MaterialState.virgin(1),
        Motion(model, 1, DEFAULTS),
    )
    motion.scale_masses(Batches(model, mesh, state).update_hourglass(motion.u, DEFAULTS))
    shifts = 1e-7 * np.eye(24).reshape(24, 8, 3)
    stiffness = [internal_forces(mesh, u, state, Response.empty(1)).ravel() / 1e-7 for u in shifts]
    highest = np.linalg.eigvals(stiffness / motion.mass.ravel()).real.max()
    assert 1.5 < highest < 4 / DEFAULTS.mass_margin * 1.01


def test_a_flat_element_is_light_along_its_plane():
    model = model_of(box((1, 1, 1), (50, 50, 1)), ELASTIC)
    batches = Batches(model, prepare(model, DEFAULTS), MaterialState.virgin(1))
    along, _, across = batches.update_hourglass(Motion(model, 1, DEFAULTS).u, DEFAULTS)[0]
    assert along < across / 3


@pytest.mark.parametrize(
    ("material", "thickness", "size"),
    [
        ("S355", 4, 1.0),
        ("S355", 9, 1.5),
        ("S355", 30, 22 / 13),
        ({"name": "S355", "failure_displacement": 0.02}, 9, 1.5),
        ({"name": "S355", "element_size": 1}, 9, 1.0),
        ({"name": "S355", "element_size": 4}, 9, 4.0),
        ({"name": "S355", "C2": 1.2}, 9, 1.0),
    ],
)
def test_a_given_or_calibrated_element_size_is_kept_and_any_other_follows_the_plate(
    material, thickness, size
):
    case = joint(material=material, thickness=thickness, fracture=True)
    for each in case, case.replace({"name": "written and read again"}):
        assert tearing_size(each.joint.groups[0].plate, 22) == pytest.approx(size)
