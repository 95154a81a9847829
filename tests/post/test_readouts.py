import numpy as np
import pytest
from synthetic import saved_result

import boltsplice
from boltsplice.cases import InputError
from boltsplice.cases.datasets import dataset
from boltsplice.post.results.spring import fit_spring

U = np.r_[np.linspace(0, 1, 12), np.linspace(1.3, 9, 20)]


def test_read_outs_of_a_known_curve(tmp_path):
    # 0, 100, 190, 230, 250 and 220 kN at 0, 1, 2, 4, 6 and 8 mm; a strain of 0.1 for each mm.
    found = boltsplice.read_outs(saved_result(tmp_path, boltsplice.load_case("B111")))
    assert found.initial_stiffness_kN_per_mm == pytest.approx(100)
    assert found.force_at_2mm_kN == pytest.approx(190)
    assert found.force_at_3mm_kN == pytest.approx(210)
    assert found.force_at_d_over_6_kN == pytest.approx(235)  # d = 27 mm
    assert found.force_at_6_35mm_kN == pytest.approx(244.75)
    assert found.force_at_5_percent_strain_kN == pytest.approx(50)
    assert found.displacement_at_5_percent_strain_mm == pytest.approx(0.5)
    assert found.spring.valid_to_mm == 6
    assert found.spring.force_kN([2, 4]) == pytest.approx([190, 230], rel=0.03)


def test_nothing_is_extrapolated_beyond_a_short_run(tmp_path):
    found = boltsplice.read_outs(saved_result(tmp_path, boltsplice.load_case("B111"), steps=3))
    assert found.force_at_2mm_kN == pytest.approx(190)
    assert found.force_at_3mm_kN is found.force_at_6_35mm_kN is found.spring is None


def test_a_run_without_load_has_no_read_outs(tmp_path):
    found = boltsplice.read_outs(saved_result(tmp_path, boltsplice.load_case("H08"), steps=1))
    assert set(found.as_dict().values()) == {None}


@pytest.mark.parametrize("seed", range(8))
def test_a_fit_recovers_its_spring(seed):
    k, r0, n, c = np.random.default_rng(seed).uniform((200, 300, 0.8, 10), (900, 900, 3, 80))
    power = fit_spring(U, k * U / (1 + (k * U / r0) ** n) ** (1 / n))
    assert (power.stiffness_kN_per_mm, power.strength_kN, power.shape) == pytest.approx(
        (k, r0, n), 1e-3
    )
    other = fit_spring(U, r0 * (1 - np.exp(-(k + c * U) * U / r0)), "exponential")
    assert (other.stiffness_kN_per_mm, other.strength_kN, other.shape) == pytest.approx(
        (k, r0, c), 1e-3
    )
    assert max(power.error_percent, other.error_percent) < 0.01
    assert power.force_kN(-2) == -power.force_kN(2)


def test_the_fit_ignores_the_fall_and_the_size_of_the_increments():
    def fitted(u):
        return fit_spring(u, np.interp(u, [0, 0.5, 2, 6, 9], [0, 200, 300, 340, 100]))

    even, crowded = fitted(np.linspace(0, 9, 181)), fitted(np.r_[0:5:0.1, 5:6.001:0.002])
    assert even.valid_to_mm == pytest.approx(6)
    assert crowded.stiffness_kN_per_mm == pytest.approx(even.stiffness_kN_per_mm, rel=0.02)


def test_the_springs_follow_malabas_curves():
    curves = {}
    for row in dataset("malaba1992_shear_curves"):
        *name, u, force = row.values()
        curves.setdefault(name[0], []).append((float(u), float(force)))
    assert len(curves) == 6
    for points in curves.values():
        assert fit_spring(*zip(*points, strict=True)).error_percent < 4


@pytest.mark.parametrize("arguments", [(U, U, "cubic"), (U, U[1:]), (U, U * np.nan), ([], [])])
def test_bad_input_to_the_fit(arguments):
    with pytest.raises(InputError):
        fit_spring(*arguments)
