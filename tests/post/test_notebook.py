"""What Jupyter shows, and what a script gets."""

import pickle

import numpy as np
import pytest
import synthetic

import boltsplice

NAME = "<script>alert(1)</script>"


@pytest.fixture(scope="module")
def case():
    return boltsplice.load_case("B203").replace({"name": NAME})


def shown(thing):
    page = thing._repr_html_()
    assert "&lt;script&gt;" in page and "<script>" not in page
    assert "<table" in page and '<img src="data:image/svg+xml' in page
    return page


def test_a_case_shows_its_drawing_and_dimensions(case):
    assert "1 along × 2 across" in shown(case)


def test_a_result_shows_its_warnings_peak_and_bolts(case, tmp_path):
    page = shown(synthetic.saved_result(tmp_path, case, steps=5))
    assert page.index("did not reach its end") < page.index("250.0 kN") < page.index("<td>140.0")


def test_checks_show_themselves_and_are_still_a_list(case):
    checks = boltsplice.check(case=case)
    assert shown(checks).count("<tr") == len(checks) + 1
    assert checks == boltsplice.design.check(case) == pickle.loads(pickle.dumps(checks))
    assert pickle.loads(pickle.dumps(boltsplice.check)) is boltsplice.check


def test_an_assessment_opens_with_its_verdict(case):
    page = shown(boltsplice.assess(case.replace({"load.force": 2000})))
    assert page.index("FAIL") < page.index("<table")


def test_each_bolts_results_are_plain_arrays(case, tmp_path):
    bolts = synthetic.saved_result(tmp_path, case).per_bolt
    assert bolts["force_kN"].T.tolist() == [[*synthetic.FIRST_BOLT], [*synthetic.SECOND_BOLT]]
    assert bolts["tension_kN"][-1].tolist() == [8, 16]
    assert bolts["hole_elongation_mm"][-1].tolist() == [7.2, 6.4]
    assert np.c_[bolts["x_mm"], bolts["y_mm"]].tolist() == [[*p] for p in case.bolt_positions]


def test_a_strip_has_no_bolts_to_show(tmp_path):
    result = synthetic.saved_result(tmp_path, boltsplice.load_case("H08"))
    assert result.per_bolt["x_mm"].shape == (0,)
    assert "a plate without bolts" in result.case._repr_html_()
