"""The workbench stays in its folder, and replaces nothing unasked."""

import json
import shutil
import sys
from dataclasses import replace

import pytest
from command_line import status_of

import boltsplice
from boltsplice.workbench.actions import UnconfirmedError
from boltsplice.workbench.chart import chart
from boltsplice.workbench.draft import Draft, mark_of
from boltsplice.workbench.folder import Folder
from boltsplice.workbench.readout import readout
from boltsplice.workbench.runs import list_runs, run_path
from boltsplice.workbench.selection import Selection
from boltsplice.workbench.starters import starter, starters

LAP = """\
[plate]
width = 120
thickness = 10
material = "S355"

[bolts]
diameter = 20
across = 2
e1 = 40
p2 = 60
"""
STEEL = "fy = 300\nfu = 450\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "private.toml").write_text(STEEL)
    (tmp_path / "outside.toml").write_text(LAP)
    return Folder.at(tmp_path / "work")


def draft(text=LAP):
    return Draft(text, "", "joint")


def solved(folder, name, text=LAP):
    case, out = draft(text).case(folder), folder.root / "runs" / name
    return boltsplice.run(case, mesh="coarse", travel=0.5, out=out, pictures=False)


@pytest.mark.parametrize("name", ["../outside.toml", "{parent}/outside.toml", "link.toml"])
def test_a_file_outside_is_neither_listed_nor_opened(folder, name):
    (folder.root / "link.toml").symlink_to(folder.root.parent / "outside.toml")
    assert starters(folder)["file"] == []
    with pytest.raises(boltsplice.InputError, match="leads outside"):
        starter(folder, "file", name.format(parent=folder.root.parent))


@pytest.mark.parametrize("key", ["[plate]\nMaterial", '"plate.material"'])
@pytest.mark.parametrize(
    "path", ["../private.toml", "..\\private.toml", "~/private.toml", "up/private.toml"]
)
def test_a_material_file_outside_is_not_read(folder, monkeypatch, key, path):
    monkeypatch.setenv("HOME", str(folder.root.parent))
    (folder.root / "up").symlink_to(folder.root.parent)
    with pytest.raises(boltsplice.InputError, match="leads outside"):
        draft(f"{key} = '{path}'").case(folder)


def test_a_material_file_is_found_from_the_case_file_and_counts_for_its_mark(folder):
    (folder.root / "job").mkdir()
    (folder.root / "job" / "a.toml").write_text(LAP.replace("S355", "../heat.toml"))
    (folder.root / "heat.toml").write_text(STEEL)
    opened = starter(folder, "file", "job/a.toml")
    before = opened.case(folder)
    assert before == boltsplice.load_case(folder.root / "job" / "a.toml")
    assert opened.saved(folder, "b", False).file == "job/b.toml"
    (folder.root / "heat.toml").write_text(STEEL.replace("450", "460"))
    assert mark_of(opened.case(folder)) != mark_of(before)


def test_the_mark_follows_all_that_changes_a_run_and_nothing_else(folder):
    def mark(text):
        return mark_of(draft(text).case(folder))

    assert mark('name = "other"  # a remark\n' + LAP.replace("120", "120.0")) == mark(LAP)
    for more in ("[load]\nforce = 9", "[analysis]\nmodel = 'M2'", "[analysis]\nmesh = 'fine'"):
        assert mark(LAP + more) != mark(LAP)


def test_saving_asks_before_it_replaces_what_the_user_has_not_seen(folder):
    path = folder.root / "joint.toml"
    path.write_text("# a colleague's")
    with pytest.raises(UnconfirmedError, match="exists"):
        draft().saved(folder, "joint", False)
    assert path.read_text() == "# a colleague's"
    own = draft().saved(folder, "joint.toml", True)
    own = replace(own, text=LAP + "# more\n").saved(folder, "joint", False)
    assert path.read_text() == LAP + "# more\n" and not own.edited
    path.write_text("# changed meanwhile")
    with pytest.raises(UnconfirmedError, match="another program"):
        own.saved(folder, "joint", False)


def test_a_save_cannot_leave_the_folder(folder):
    (folder.root / "link.toml").symlink_to(folder.root.parent / "private.toml")
    for name in ("../private", "link"):
        with pytest.raises(boltsplice.InputError):
            draft().saved(folder, name, True)
    assert (folder.root.parent / "private.toml").read_text() == STEEL


def test_a_file_that_is_saved_without_an_edit_keeps_its_bytes(folder):
    content = f"# Može\n{LAP}".replace("\n", "\r\n").encode("utf-16")
    (folder.root / "my joint.toml").write_bytes(content)
    opened = starter(folder, "file", "my joint.toml")
    assert opened.saved(folder, opened.stem, False).text.startswith("# Može\n")
    assert (folder.root / "my joint.toml").read_bytes() == content


def test_a_result_folder_cannot_lead_outside(folder):
    result = solved(folder, "plain")
    assert run_path(folder, "plain") == result.folder
    linked, named, listed = (
        shutil.copytree(result.folder, result.folder.with_name(name)) for name in "abc"
    )
    (linked / "curve.csv").unlink()
    (linked / "curve.csv").symlink_to(folder.root.parent / "private.toml")
    (named / "case.toml").write_text(LAP.replace("S355", "../../../private.toml"))
    summary = result.summary | {"load_cases": [{"folder": "../../.."}]}
    (listed / "summary.json").write_text(json.dumps(summary))
    for name in ("a", "b", "c", "../.."):
        with pytest.raises(boltsplice.InputError, match="link|leads outside"):
            run_path(folder, name)


def test_a_run_of_the_command_line_is_shown_with_its_warning_unless_it_was_edited(folder):
    result = solved(folder, "short")
    assert [each["name"] for each in list_runs(folder)] == ["short"]
    assert ("The peak was not passed.",) in [
        a[:1] for a in readout(Selection(folder, "short"))["alerts"]
    ]
    path = result.folder / "case.toml"
    path.write_text(path.read_text().replace("thickness = 10.0", "thickness = 12.0"))
    with pytest.raises(boltsplice.InputError, match="edited after its run"):
        readout(Selection(folder, "short"))


def test_a_bent_joint_takes_a_test_as_moments_and_no_run_of_forces(folder):
    solved(folder, "pulled")
    bent = solved(folder, "bent", LAP + "[load]\nmoment = 3\n").curve
    rows = zip(bent["displacement_mm"], bent["force_kN"], strict=True)
    test = folder.root / "test.csv"
    test.write_text("u (mm),F (kN)\n" + "".join(f"{u},{force}\n" for u, force in rows))
    drawn = chart(Selection(folder, "bent", overlays=("pulled",), test=test), None)
    measured, own = (line["points"][-1] for line in drawn["lines"])
    assert measured == pytest.approx(own, rel=1e-3)
    assert own == [bent["rotation_rad"][-1], bent["moment_kNm"][-1]]
    assert drawn["remarks"] == ["pulled: It has another kind of load, so it is not drawn."]


def test_without_the_extra_the_message_says_how_to_install_it(monkeypatch, tmp_path, capsys):
    monkeypatch.setitem(sys.modules, "trame", None)
    assert status_of("serve", str(tmp_path)) == 1
    assert 'pip install ".[serve]"' in capsys.readouterr().err
