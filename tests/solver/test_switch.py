"""The choice between Newton's method and explicit steps."""

from dataclasses import replace

import numpy as np
import pytest
from blocks import force_of
from joints import joint

from boltsplice.models.simulation import build
from boltsplice.solver.newton import Newton
from boltsplice.solver.settings import DEFAULTS
from boltsplice.solver.switch import ImplicitExplicitSwitch

CHEAP = replace(DEFAULTS, iteration_steps=1.0, step_flops=1e9, stall_travel=0.02)
COSTLY = replace(CHEAP, iteration_steps=1e4, stall_cost=1e9)


class Snapping(Newton):
    """It gives up once, beyond 1 mm."""

    snapped = False

    def is_stalled(self):
        if self.snapped or self.last.travel < 1:
            return False
        self.snapped = True
        return True


def curve(model, increments):
    rows = ((each.travel, force_of(model, each), each.energies.kinetic) for each in increments)
    return np.array(list(rows)).T


@pytest.mark.parametrize(
    "keys",
    [{"model": "M1"}, {"model": "M3", "covers": {"count": 1, "thickness": 12}}],
    ids=["on a pin", "single lap"],
)
def test_after_a_snap_newtons_method_comes_back_to_its_own_curve(keys):
    model = build(joint(**keys)).model
    switch = ImplicitExplicitSwitch(Snapping(model, CHEAP))
    travels, forces, kinetic = curve(model, switch.increments(4.0))
    [returned] = switch.returned_at
    explicit = (travels > switch.explicit_from) & (travels <= returned)
    assert 1 <= switch.explicit_from < returned < 3 and ((kinetic > 0) == explicit).all()
    assert travels[-1] == 4 and (np.diff(travels) > 0).all()
    own, after = curve(model, Newton(model).increments(4.0)), travels > returned
    assert forces[after] == pytest.approx(np.interp(travels[after], *own[:2]), rel=0.015)


def test_it_stays_away_while_its_iterations_cost_more():
    model = build(joint()).model
    switch = ImplicitExplicitSwitch(Snapping(model, COSTLY))
    travels, _, kinetic = curve(model, switch.increments(3.0))
    assert not switch.returned_at and ((kinetic > 0) == (travels > switch.explicit_from)).all()


def test_explicit_steps_go_on_unchanged_after_a_return_that_fails():
    model = build(joint()).model

    class Failing(Snapping):
        tries = 0

        def increments_after(self, *states):
            self.tries += 1
            self.equilibrium.settings = replace(self.settings, most_iterations=0)
            return super().increments_after(*states)

    failing = Failing(model, CHEAP)
    tried = curve(model, ImplicitExplicitSwitch(failing).increments(3.0))
    untried = curve(model, ImplicitExplicitSwitch(Snapping(model, COSTLY)).increments(3.0))
    assert failing.tries and tried[:2] == pytest.approx(untried[:2], rel=1e-3)


def test_costly_iterations_are_given_up_sooner():
    model = build(joint()).model
    usual, costly = (
        ImplicitExplicitSwitch(Newton(model, replace(DEFAULTS, step_flops=flops)))
        for flops in (DEFAULTS.step_flops, 10.0)
    )
    for switch in usual, costly:
        list(switch.increments(5.0))
    assert usual.explicit_from is None and 2 < costly.explicit_from < 5
