"""The validation page and the random joints.

The page is given the thesis's Abaqus table as if it were our results, so it must find the errors
that the thesis reports: 1.5 % on average and 4.5 % at worst.
"""

import importlib
import json
from pathlib import Path

import pytest

import boltsplice
from boltsplice.cases import case_to_toml
from boltsplice.study import store as study_store
from boltsplice.validation import specimens

ROOT = Path(__file__).parents[2]


@pytest.fixture
def benchmark_named(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module


def keep_abaqus_run(folder, entry, bolt_1_shift=0.0):
    """Store a made-up curve that rises straight to the published Abaqus point."""
    published = entry.case.published
    bolts = list(published.abaqus_bolt_forces_kN)
    bolts[0] += bolt_1_shift * sum(bolts) / len(bolts)
    point = [published.abaqus_displacement_mm, published.abaqus_force_kN]
    header = ["displacement_mm", "force_kN", "friction_kN"]
    header += [f"bolt_{number}_force_kN" for number in range(1, len(bolts) + 1)]
    lines = [header, [0] * len(header), [*point, published.abaqus_friction_kN, *bolts]]
    summary = json.loads((ROOT / "tests/fixtures/result-v1/summary.json").read_text())
    summary |= {"increments": 1, "displacement_at_peak_mm": point[0], "peak_force_kN": point[1]}
    summary |= {"status": "completed", "peak_passed": True, "failure_mode": "net-section"}
    files = {
        "case.toml": case_to_toml(entry.case),
        "curve.csv": "\n".join(",".join(map(str, line)) for line in lines),
        "summary.json": json.dumps(summary),
    }
    study_store.keep(folder, study_store.place_of(entry), files)


def test_the_page_finds_the_published_errors_and_says_what_is_absent(benchmark_named, tmp_path):
    for entry in specimens("L"):
        keep_abaqus_run(tmp_path, entry, bolt_1_shift=0.12 * (entry.name == "L07"))
    keep_abaqus_run(tmp_path, specimens("parametric", "L01_1s", mesh="coarse")[0])
    found = benchmark_named("validation_page").write_page(tmp_path, tmp_path / "docs")

    def figure(start):
        (only,) = (each for each in found if each.what.startswith(start))
        return only.verdict, only.value

    verdict, value = figure("L, peak of the 22")
    assert verdict == "met" and value.startswith("mean 1.5 %, worst +4.5 % (L01)")
    assert figure("L, each joint's") == ("missed", "mean 0.5 %, worst +12.0 % (L07)")
    assert figure("L, friction")[0] == "met"
    assert figure("L04s")[0] == "missed"  # in the made-up curve all bolts bear from the start
    assert figure("B and L fail") == ("missed so far: 26 of 64 run", "9 of 26")
    assert figure("Seven")[0] == "met so far: 1 of 7 run; 1 on the coarse mesh"
    assert figure("Strips") == figure("Delft tears") == ("not run", "")

    page = (tmp_path / "docs" / "validation.md").read_text(encoding="utf-8")
    shown = [case for case in boltsplice.catalogue().values() if case.published.series != "Talja"]
    shown += boltsplice.series("Talja-double")
    assert [case.name for case in shown if case.name not in page] == []
    pictures = {path.name for path in (tmp_path / "docs" / "images").iterdir()}
    assert pictures == {"validation-l.png", "validation-parametric.png"}


def test_the_plan_runs_each_case_once(benchmark_named):
    runs = benchmark_named("validation_runs")
    names = [entry.name for entry in runs.planned(["Delft-all", "Delft", "KY"], None)]
    assert (names[10:17], len(names)) == (list(runs.DELFT), 10 + 11)


def test_random_joints_are_valid_and_cover_their_ranges(benchmark_named):
    joints = [benchmark_named("random_joints").random_joint(index) for index in range(200)]
    assert {case.bolts.along for case in joints} == set(range(1, 8))
    assert {case.bolts.across for case in joints} == set(range(1, 5))
    assert {3, 30} <= {case.plate.thickness for case in joints}
    assert {case.analysis.model for case in joints[:3]} == {"M1", "M2", "M3"}


@pytest.mark.parametrize("index", range(6))
def test_random_joints_mesh(index, benchmark_named):
    benchmark = benchmark_named("random_joints")
    *_, elements, error = benchmark.mesh_row(benchmark.random_joint(index))
    assert error == "" and elements > 0


def test_a_random_joint_takes_load(benchmark_named, tmp_path):
    joints = map(benchmark_named("random_joints").random_joint, range(0, 40, 3))
    case = min(joints, key=lambda case: case.bolts.count)
    result = boltsplice.run(case, mesh="coarse", travel=0.5, out=tmp_path, pictures=False)
    assert result.status == "completed" and result.peak_force_kN > 0
