"""The static driver: its rate of convergence, its increments and how it gives up."""

from dataclasses import replace

import numpy as np
import pytest
from blocks import ELASTIC, STEEL, bar, box, distorted, force_of, model_of
from joints import joint, run

from boltsplice.models.simulation import Simulation
from boltsplice.solver.increment import NotConvergedError
from boltsplice.solver.newton.driver import Newton
from boltsplice.solver.newton.equilibrium import CutBackError, Equilibrium
from boltsplice.solver.settings import DEFAULTS


@pytest.mark.parametrize("material", [ELASTIC, STEEL], ids=["elastic", "plastic"])
def test_the_residual_falls_quadratically(material):
    cube = box((3, 2, 2))
    ends = cube.at(0, 0) | cube.at(0, 3)
    motion = np.outer(cube.points[:, 0] / 3, [1, 0.5, 0.2])
    model = model_of(distorted(cube, only=~ends), material, ends[:, None], motion, cube.at(0, 3))
    steps = {"first_increment": 0.1, "largest_increment": 0.1, "curve_tolerance": 10.0}
    newton = Newton(model, replace(DEFAULTS, residual_tolerance=1e-12, **steps))
    pairs = []
    for _ in newton.increments(0.6):
        errors = newton.equilibrium.history
        pairs += [(a, b) for a, b in zip(errors, errors[1:], strict=False) if a < 1e-3]
    before, after = np.transpose(pairs)
    assert len(pairs) >= 3
    # A linear rate would give an order near 1 on residuals this small.
    assert np.median(np.log(after) / np.log(before)) > 1.6


def squeezed_column(count):
    """Its sides are held, and the first guess moves nothing but its end."""
    solid = box((count, 1, 1))
    end = solid.at(0, count)
    fixed = np.c_[solid.at(0, 0) | end, np.ones((len(end), 2), bool)]
    return model_of(solid, ELASTIC, fixed, np.outer(end, [-1, 0, 0]), end)


def test_a_failed_increment_is_cut_back_and_the_size_grows_again():
    model = squeezed_column(40)
    newton = Newton(model, replace(DEFAULTS, first_increment=1.5, largest_increment=1.5))
    steps = list(newton.increments(8.0))
    sizes = np.diff([step.travel for step in steps])
    assert newton.cutbacks >= 1  # the first guess turns the last element inside out
    assert sizes[0] < 1 < sizes.max() <= 1.5 * 1.05
    assert steps[-1].travel == 8.0
    modulus = ELASTIC.bulk_modulus + 4 * ELASTIC.shear_modulus / 3
    assert force_of(model, steps[-1]) == pytest.approx(-modulus * np.log(0.8) / 0.8, rel=0.005)


def test_a_model_with_no_solution_raises_after_its_last_good_increment():
    travels = []
    with pytest.raises(NotConvergedError):
        for step in Newton(squeezed_column(1)).increments(2.0):
            travels.append(step.travel)
    assert 0.9 < travels[-1] < 1
    assert (np.diff(travels) > 0).all()


def test_the_internal_energy_is_the_area_under_the_curve():
    model = bar(box((2, 2, 2)))
    steps = list(Newton(model).increments(0.3))
    area = np.trapezoid([force_of(model, s) for s in steps], [s.travel for s in steps])
    assert steps[-1].energies.internal == pytest.approx(area, rel=0.005)


@pytest.fixture
def failing_newton(monkeypatch):
    """A case, its whole run, and the travel beyond which Newton's method now fails."""
    case = joint(travel=2.0)
    whole = run(case)
    reached, solve = whole.frames[3].displacement_mm, Equilibrium.solve

    def fail_beyond(self, guess, travel, *more):
        if travel > reached:
            raise CutBackError
        return solve(self, guess, travel, *more)

    monkeypatch.setattr(Equilibrium, "solve", fail_beyond)
    return case, whole, reached


def test_explicit_steps_go_on_where_newton_fails(failing_newton):
    case, whole, reached = failing_newton
    simulation = Simulation(case)
    last, outcome = list(simulation.frames())[-1], simulation.outcome()
    assert outcome.completed and last.displacement_mm == 2
    assert last.force_kN == pytest.approx(whole.frames[-1].force_kN, rel=0.02)
    assert f"stalled at {reached:.2f} mm" in outcome.assumptions[-1]


def test_many_iterations_at_first_yield_are_no_stall():
    """They are spent before the metal has flowed far, where the force levels off."""
    newton = Newton(bar(box((1, 1, 1))))
    for increment in newton.increments(0.5, persist=False):
        if increment.peeq.max() < DEFAULTS.stall_strain:
            newton.equilibrium.iterations += 1000
    assert increment.travel == 0.5 and increment.peeq.max() > DEFAULTS.stall_strain


def test_a_run_that_cannot_converge_keeps_its_frames_and_says_so(failing_newton, monkeypatch):
    def give_up(*arguments):
        raise NotConvergedError("an element was crushed")

    case, whole, reached = failing_newton
    monkeypatch.setattr("boltsplice.solver.explicit.Explicit.increments_after", give_up)
    simulation = Simulation(case)
    forces, outcome = [frame.force_kN for frame in simulation.frames()], simulation.outcome()
    assert forces == pytest.approx(whole("force_kN")[:4])
    assert not outcome.completed and not outcome.peak_passed
    assert f"stopped at {reached:.2f} mm" in outcome.end
    assert outcome.end in outcome.warnings
    assert any("lower bound" in warning for warning in outcome.warnings)
