"""What a user sees of a member splice's run. One solved splice stands in for other loads."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pytest
from pdf_text import pages_of

import boltsplice
from boltsplice.cli.run import _print_result
from boltsplice.design import assess
from boltsplice.models.readings.quality import limit_warnings, slip_factor_warning
from boltsplice.post.report.pdf import pdf_of
from boltsplice.post.results import curves, formatting, splice_text
from boltsplice.post.results.reading import restated
from boltsplice.post.results.splice import splice_figures
from boltsplice.post.results.verdict import verdict_of
from boltsplice.post.view.surfaces import VALUE, whole_joint

PRELOAD = {"flange_splice.bolts.preload": 80}
N_WITH_V = {"load.moment": None, "load.axial": -30, "load.shear": 40}  # 50 kN as one force


def as_if(result, changes, **summary):
    """The same curve, as that of a changed case."""
    case, curve = result.case.replace(changes), dict(result.curve)
    if not case.joint.lever:
        del curve["moment_kNm"], curve["rotation_rad"]
        summary["peak_moment_kNm"] = None
    summary = result.summary | summary
    summary |= splice_figures(case, curve, summary)
    return restated(replace(result, summary=summary, curve=curve), case, assess(case))


def printed(result, capsys):
    _print_result(result)
    return capsys.readouterr().out


def line(text, label):
    return re.search(rf"^  {label} +(.*)$", text, re.MULTILINE)[1]


def test_the_terminal_leads_with_load_factors_and_their_moments(splice_result, capsys):
    text, result = printed(splice_result, capsys), splice_result
    design = f"load factor {result.design_load_factor:.2f} (M = {result.design_moment_kNm:.1f} kNm)"
    assert line(text, "Design").startswith(design)
    assert line(text, "Utilisation") == f"{result.utilisation:.3f}, at M = 25.0 kNm"
    assert f"(M = {result.peak_moment_kNm:.1f} kNm) at" in line(text, "(?:Peak|Largest)")
    assert "semi-rigid for a span of 4800 mm (assumed" in line(text, "Stiffness")
    assert f"slack of {result.stiffness_class['slack_rad']:.4f} rad" in line(text, "Stiffness")
    assert line(text, "Bolts").startswith("top flange, each side: 2 bolts with")
    assert line(text, "Model").startswith("M3. A member splice")
    assert re.search(r"^top flange +-\d+\.\d +\d+\.\d +\d\d %", text, re.MULTILINE)


@pytest.mark.parametrize(
    ("changes", "force", "text"),
    [
        (N_WITH_V, 100, "load factor 2.00 (N = -60.0 kN, V = 80.0 kN)"),
        (
            N_WITH_V | {"load.constant": "axial"},
            100,
            "load factor 2.50 (N = -30.0 kN held, V = 100.0 kN)",
        ),
        ({"load.moment": -23.02}, 99.9, "load factor 0.99 (M = -23.0 kNm)"),
        (N_WITH_V | {"load.constant": "axial"}, 0, "load factor 0.00"),
        ({"load.moment": None}, 100, "M = 23.0 kNm"),
    ],
)
def test_a_force_is_worded_as_its_actions(splice_result, changes, force, text):
    assert splice_text.load_text(splice_result.case.replace(changes), force) == text


def test_inches_give_kips():
    member = {"section": "W18x50", "material": "A992"}
    flanges = {
        "bolts": {"diameter": 0.75, "across": 2, "e1": 1.5, "p2": 4},
        "outer": {"thickness": 0.5},
    }
    load = {"axial": 20, "moment": -600, "constant": ["axial"]}
    case = boltsplice.case_from_mapping(
        {"units": "in", "member": member, "flange_splice": flanges, "load": load}
    )
    text = splice_text.load_text(case, 2 * case.joint.force)
    assert text == "load factor 2.00 (N = 20.0 kip held, M = -1200.0 kip-in)"


def test_the_generalised_force_is_never_shown(splice_result, capsys):
    result = as_if(splice_result, N_WITH_V)
    text = printed(result, capsys) + result._repr_html_()
    for force in (result.peak_force_kN, result.resistance_kN, result.design_resistance_kN, 50):
        assert not re.search(rf"(?<![\d.]){force:.1f} kN", text)
    joint = result.case.joint
    warning, *_ = limit_warnings(joint, joint.groups[0], 100, "tearing", 0.0)
    assert warning.startswith("At N = -60.0 kN with V = 80.0 kN a tear")
    assert slip_factor_warning(joint, 10).startswith("Up to N = -6.0 kN with V = 8.0 kN of")


def test_the_design_line_multiplies_out_under_held_actions(splice_result):
    result = as_if(splice_result, {"load.axial": 150, "load.constant": "axial"})
    _, value, steps = verdict_of(result).figures[1]
    found = re.search(r"load factor (\S+) / (\S+) \S+ / (\S+) \S+ × (\S+) \(for the held", steps)
    factor, partial, model, held = map(float, found.groups())
    assert held < 1
    assert factor / partial / model * held == pytest.approx(float(value.split()[2]), abs=0.015)


def test_category_b_passes_only_with_service_actions_that_the_run_covers(splice_result):
    def verdict(service):
        changes = {"flange_splice.bolts.category": "B", "load.moment": 3}
        changes |= PRELOAD | {"load.service_moment": service}
        return verdict_of(as_if(splice_result, changes, slip_force_kN=40.0))

    assert verdict(2).outcome == "pass"
    missing = verdict(None)
    assert "UNDECIDED by simulation" in missing.sentence
    slip = dict(missing.notes)["Slip"]
    assert "preload of 80 kN in the flanges. Category B in the flanges and A in the web." in slip


def test_an_unloading_is_read_from_its_loop(splice_result):
    loop = {"moment_kNm": np.array([20.0, 10, 0]), "rotation_rad": np.array([0.01, 0.009, 0.006])}
    summary = splice_result.summary | {"unloadings": [{"permanent_set_mm": 1.0}]}
    [(_, text)] = formatting.unloading_rows(replace(splice_result, summary=summary, loops=[loop]))
    assert text == (
        "from load factor 0.80 (M = 20.0 kNm) at 0.0100 rad; permanent set 0.0060 rad; "
        "stiffness 10000.0 kNm/rad"
    )


def lines_of(axes):
    return {each.get_label().partition(":")[0]: each.get_xydata() for each in axes.lines}


def test_the_curve_marks_slip_and_the_design_resistance_on_itself(splice_result, tmp_path):
    result = as_if(splice_result, PRELOAD, slip_force_kN=50.0)
    [axes] = result.plot_curve(tmp_path / "curve.png").axes
    lines, curve = lines_of(axes), result.curve
    for name, moment in ("Slip", 50 * 0.2302), ("Design", result.design_moment_kNm):
        [(x, y)] = lines[name]
        assert y == pytest.approx(moment)
        assert np.interp(x, curve["rotation_rad"], curve["moment_kNm"]) == pytest.approx(y)
    [factors] = axes.child_axes
    assert factors.get_ylim()[1] == pytest.approx(axes.get_ylim()[1] / 25)


def test_without_a_rising_moment_the_curve_is_of_the_load_factor(splice_result, tmp_path):
    [axes] = as_if(splice_result, N_WITH_V).plot_curve(tmp_path / "curve.png").axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Displacement (mm)", "Load factor")
    assert axes.yaxis.get_major_formatter()(100.0, 0) == "2"


def test_the_groups_shares_add_up(splice_result, tmp_path):
    [axes] = splice_result.plot_groups(tmp_path / "groups.png").axes
    lines = lines_of(axes)
    assert lines["Both flanges"][:, 1] + lines["Web"][:, 1] == pytest.approx(1, abs=0.02)
    assert lines["Web"][-1, 0] == pytest.approx(splice_result.peak_moment_kNm / 25)


def test_the_view_is_the_whole_upright_beam(splice_result):
    joint = whole_joint(splice_result, increment=0)
    length = splice_result.case.joint.members[0].length
    assert joint.plate.bounds == pytest.approx((-length, length, -60, 60, -120, 120), abs=0.5)
    assert joint.covers.bounds[4:] == pytest.approx((-130, 130), abs=0.5)
    assert joint.bolts.connectivity().point_data["RegionId"].max() + 1 >= 12
    assert whole_joint(splice_result, increment=0, cut=True).plate.bounds[2] > -0.1
    section = whole_joint(splice_result, increment=0, section=True)
    assert section.plate.bounds[2] == pytest.approx(-35, abs=0.1)


def test_the_shear_stress_changes_sign_across_the_gap(splice_result):
    members = whole_joint(splice_result, "shear-xy").plate
    left, right = (members[VALUE][side * members.points[:, 0] > 0] for side in (-1, 1))
    assert right.max() == pytest.approx(-left.min())


def test_the_report_has_the_splice_its_groups_and_its_bolts(splice_result, tmp_path):
    page = boltsplice.write_report(shutil.copytree(splice_result.folder, tmp_path / "run"))
    text = page.read_text(encoding="utf-8")
    for words in ('id="groups"', "IPE 240, h = 240 mm", "12, right web", "semi-rigid", "members"):
        assert words in text
    assert "Force at 2 mm" not in text
    printed = " ".join(pages_of(pdf_of(text, splice_result.case)))
    assert "share the load" in printed and "12, right web" in printed
    spring = boltsplice.read_outs(splice_result).rotational_spring
    turn, moment = curves.peak_point(splice_result.curve)
    assert spring.moment_kNm(turn) == pytest.approx(moment, rel=0.08)


@pytest.mark.parametrize("option", [{"gauge_length": 400}, {"measured": ([0, 1], [0, 1])}])
def test_a_gauge_and_a_measured_curve_are_refused(splice_result, option):
    with pytest.raises(boltsplice.InputError, match="member splice"):
        boltsplice.run(splice_result.case, **option)
