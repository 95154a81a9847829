"""Estimated flow curves against the formulas they come from."""

import numpy as np
import pytest

from boltsplice.materials import FlowCurve, curves

E = 210_000


def engineering(flow):
    """A uniform bar's engineering curve, finely sampled between the flow curve's points."""
    plastic = np.union1d(flow.plastic_strain, np.linspace(0, 1, 20_001))
    stress = np.interp(plastic, flow.plastic_strain, flow.stress)
    stretch = np.exp(plastic + stress / E)
    return stretch - 1, stress / stretch


def test_mild_steel_follows_yun_and_gardner():
    strain, stress = engineering(curves.estimated_flow_curve(355, 490))
    plateau_end, uniform = 0.1 * 355 / 490 - 0.055, 0.6 * (1 - 355 / 490)
    assert stress[strain <= plateau_end] == pytest.approx(355, rel=1e-4)
    for x in (0.1, 0.3, 0.5, 0.8):
        printed = 355 + 135 * (0.4 * x + 2 * x / (1 + 400 * x**5) ** 0.2)
        at = plateau_end + x * (uniform - plateau_end)
        assert np.interp(at, strain, stress) == pytest.approx(printed, rel=0.003)


@pytest.mark.parametrize(("fy", "fu", "stainless"), [(690, 770, False), (300, 460, True)])
def test_high_strength_and_stainless_steels_have_no_plateau(fy, fu, stainless):
    strain, stress = engineering(curves.estimated_flow_curve(fy, fu, stainless=stainless))
    assert np.interp(0.012, strain, stress) > fy + 0.2 * (fu - fy)


def test_every_estimate_peaks_at_fu_and_the_uniform_strain():
    random = np.random.default_rng(1)
    for _ in range(200):
        fy = random.uniform(150, 1300)
        fu = fy * random.uniform(1.01, 2.0)
        given = random.uniform(0.02, 0.5) if random.random() < 0.3 else None
        flow = curves.estimated_flow_curve(
            fy, fu, random.uniform(-2, 1), stainless=random.random() < 0.3, strain_at_fu=given
        )
        strain, stress = engineering(flow)
        assert stress.max() == pytest.approx(fu, rel=1e-4)
        uniform = given or max(0.6 * (1 - fy / fu), 0.06)
        assert np.interp(uniform, strain, stress) == pytest.approx(fu, rel=1e-9)
        assert curves.tensile_strength(flow) == pytest.approx(stress.max(), rel=1e-6)
        assert flow.plastic_strain[0] == 0 and np.all(np.diff(flow.plastic_strain) > 0)
        assert len(flow.stress) <= 40


@pytest.mark.parametrize("weight", [0.0, 0.6, 1.0])
def test_the_sampled_curve_is_lings_law(weight):
    flow = curves.estimated_flow_curve(320, 440, weight)
    uniform = 0.6 * (1 - 320 / 440)
    a, k = 440 * (1 + uniform), np.log(1 + uniform)
    strain = np.linspace(k, 2.9, 50)
    law = weight * a * (1 + strain - k) + (1 - weight) * a * (strain / k) ** k
    sampled = np.interp(strain - law / E, flow.plastic_strain, flow.stress)
    assert sampled == pytest.approx(law, rel=1e-3)


def test_a_negative_weight_is_held_at_half_the_top():
    flow = curves.estimated_flow_curve(746, 785, -0.6)
    assert flow.stress[-1] == min(flow.stress) == max(flow.stress) / 2


def test_tensile_strength_lies_where_the_stress_equals_its_slope():
    # Rigid-plastic linear hardening: sigma = 600 at a strain of 0.5.
    flow = FlowCurve((0.0, 1.0), (300.0, 900.0))
    assert curves.tensile_strength(flow) == pytest.approx(600 * np.exp(-0.5), rel=0.005)
