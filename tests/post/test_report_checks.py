"""The report's design checks, on stored results that need no solver."""

import html

import numpy as np
import pytest
from synthetic import saved_result

import boltsplice
from boltsplice.post.plots.tearing import draw_tear
from boltsplice.post.report.checks import governing_tear, typeset
from boltsplice.post.report.figures import curve_figure
from boltsplice.post.system import MissingLibraryError

GUSSET = boltsplice.case_from_mapping(
    {
        "plate": {"width": 300, "thickness": 6, "material": "S355"},
        "bolts": {"diameter": 20, "along": 2, "across": 2, "e1": 60, "p1": 80, "p2": 70},
        "load": {"force": 400},
    }
)


def test_the_picture_shows_the_block_that_governs():
    check = governing_tear(boltsplice.assess(GUSSET))
    assert check.check == "block-tearing" and check.governs
    drawn = {tuple(np.ravel(line.get_xydata())) for line in draw_tear(GUSSET, check).axes[0].lines}
    assert drawn == {(0, -35, 140, -35), (140, -35, 140, 35), (0, 35, 140, 35)}


def test_the_covers_tear_at_their_own_end():
    case = GUSSET.replace({"covers.thickness": 3, "covers.e1": 50})
    check = governing_tear(boltsplice.assess(case))
    assert check.part == "covers"
    assert {x for line in check.path_mm for x, _ in line} == {60, 190}


def test_the_section_has_the_verdict_the_clauses_and_what_is_missing(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise MissingLibraryError("VTK cannot render")

    monkeypatch.setattr("boltsplice.post.view.rendering.Renderer.draw", refuse)
    case = GUSSET.replace({"bolts.slot": {"length": 26, "direction": "along"}})
    page = html.unescape(boltsplice.write_report(saved_result(tmp_path, case)).read_text("utf-8"))
    assert boltsplice.assess(case).headline in page
    for words in ("FAIL", "bearing is not checked", "3.10.2(2)", "J4.3", 'class="tear"'):
        assert words in page


def test_the_curve_has_no_level_for_slip_or_for_a_model_out_of_its_range(tmp_path):
    result = saved_result(tmp_path, GUSSET.replace({"bolts.preload": 137}))
    checks = boltsplice.check(result.case, standards=["EN1993-1-8", "Moze"])
    figure = curve_figure(result, checks, boltsplice.read_outs(result))
    labels = " ".join(line.get_label() for line in figure.axes[0].lines)
    assert "EN1993-1-8:2005, block-tearing" in labels
    assert "Moze" not in labels and "slip" not in labels


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("mu / gamma_M3_ser", "μ / γ<sub>M3,ser</sub>"),
        ("0.658**(fy / Fe) * d**2", "^(fy / Fe) × d²"),
    ],
)
def test_formulas_are_typeset(formula, shown):
    assert shown in typeset(formula)
