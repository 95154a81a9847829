"""Small joints of every kind still give the curves that ``renew.py`` pinned."""

import numpy as np
import pytest
from renew import NAMES, pinned, shift, solve

# Newton's last residual leaves about 0.1 % in the force, and two runs may miss to opposite sides.
# Tearing is chaotic: rounding decides in which round of steps an element goes.
TOLERANCE, WHILE_TEARING = 0.002, 0.02


@pytest.mark.parametrize("name", NAMES)
def test_the_curve_is_the_pinned_one(name, tmp_path):
    old, new = pinned(name), solve(name, tmp_path)
    assert list(new) == list(old)
    assert new["displacement_mm"][-1] == pytest.approx(old["displacement_mm"][-1], rel=1e-5)
    assert new["force_kN"].max() == pytest.approx(old["force_kN"].max(), rel=TOLERANCE)
    assert shift(old, new) < (WHILE_TEARING if name == "fracture" else TOLERANCE)


def test_a_shift_in_one_bolt_is_seen():
    old = pinned("m2")
    moved = old | {"bolt_2_force_kN": old["bolt_2_force_kN"] + 0.01 * np.max(old["force_kN"])}
    assert shift(old, moved) == pytest.approx(0.01)
