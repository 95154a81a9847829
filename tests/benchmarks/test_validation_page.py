"""The validation page and the random joints.

The page is given the thesis's Abaqus table as if it were our results, so it must find the errors
that the thesis reports for the 22 plate failures: 1.5 % on average and 4.5 % at worst.
"""

import importlib
import itertools
import json
import shutil
from pathlib import Path

import pytest

import boltsplice
from boltsplice.cases import case_to_toml
from boltsplice.models.simulation import build
from boltsplice.study import store as study_store

ROOT = Path(__file__).parents[2]


@pytest.fixture
def benchmark_named(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks" / "validation")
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
    summary |= {"solver_fingerprint": "0ld"}
    files = {
        "case.toml": case_to_toml(entry.case),
        "curve.csv": "\n".join(",".join(map(str, line)) for line in lines),
        "summary.json": json.dumps(summary),
    }
    study_store.keep(folder, study_store.place_of(entry), files)


@pytest.fixture
def checkout(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "cases" / "data").mkdir(parents=True)
    for name in ("README.md", "docs/validation.md", "docs/validation.csv"):
        shutil.copy(ROOT / name, tmp_path / name)
    return tmp_path


def lines_of(root, series):
    lines = (root / "docs" / "validation.csv").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if series(line.split(",")[0])]


def test_a_series_renews_its_own_rows_and_plot_and_both_tables(benchmark_named, checkout):
    runs, page = benchmark_named("runs"), benchmark_named("page")
    (checkout / page.CSV).write_text("\n".join(lines_of(ROOT, "L".__ne__)), encoding="utf-8")
    plan = [run for run in runs.planned(["L"]) if run[1].name not in ("L13", "L20s", "L21", "L22")]
    study_store.claim(checkout / "out")
    for _, entry in plan:
        keep_abaqus_run(checkout / "out", entry, bolt_1_shift=0.12 * (entry.name == "L07"))
    runs.solve_and_publish(plan, checkout / "out", checkout, workers=1)

    readme, whole = ((checkout / name).read_text(encoding="utf-8") for name in page.PAGES)
    assert "| 22 of 26 | 1.5 / +4.5 |" in whole and "+12.0 (L07)" in whole
    assert "| double laps with stiff covers | 60 |" in readme  # 38 of B, T1, and these but for L18
    assert lines_of(checkout, "L".__ne__) == lines_of(ROOT, "L".__ne__)
    assert all(line.endswith(",earlier,0ld") for line in lines_of(checkout, "L".__eq__))
    assert [path.name for path in (checkout / "docs" / "images").iterdir()] == ["validation-l.png"]


def test_a_run_that_fails_takes_the_place_of_its_old_figure(benchmark_named, checkout):
    series, page = benchmark_named("series"), benchmark_named("page")
    series.renew_rows(checkout / page.CSV, "KY", [{"name": "KY-BT510", "status": "failed"}])
    rows = [row for row in series.read_rows(checkout / page.CSV) if row["series"] == "KY"]
    assert page.summary_line("KY", rows)["Run"] == "10; 1 failed"
    assert len(page.peak_errors(rows)) == 9


def test_the_pages_show_what_the_csv_holds(benchmark_named):
    page = benchmark_named("page")
    generated = page.blocks(benchmark_named("series").read_rows(ROOT / page.CSV))
    texts = [(ROOT / name).read_text(encoding="utf-8") for name in page.PAGES]
    assert [page.filled(text, generated) for text in texts] == texts
    assert all(block in "".join(texts) for block in generated.values())


def test_every_published_specimen_belongs_to_a_series(benchmark_named):
    every = benchmark_named("series").SERIES
    names = {entry.name for _, entry in benchmark_named("runs").planned(every)}
    repeats = {case.name for case in boltsplice.series("Talja-screws")}  # run as their means
    assert names == set(boltsplice.catalogue()) - repeats


def test_random_joints_are_valid_and_cover_their_ranges(benchmark_named):
    joints = [benchmark_named("random_joints").random_joint(index) for index in range(200)]
    assert {case.bolts.along for case in joints[::2]} == set(range(1, 8))
    assert {case.bolts.across for case in joints[::2]} == set(range(1, 5))
    assert {3, 30} <= {case.plate.thickness for case in joints}
    assert {case.analysis.model for case in joints} == {"M1", "M2", "M3"}
    assert not any(case.is_given("analysis.model") for case in joints)
    assert any(case.bolts.type == "screw" for case in joints)
    assert sum(case.joint.preloaded for case in joints) > 30


def test_random_splices_are_valid_and_varied(benchmark_named):
    cases = [benchmark_named("random_joints").random_splice(index) for index in range(50)]
    assert {case.member.section.shape for case in cases} == {"I", "channel"}
    for has in (
        lambda case: case.member.section.name,
        lambda case: case.member.gap,
        lambda case: case.web_splice,
        lambda case: case.flange_splice.inner,
        lambda case: case.joint.preloaded,
        lambda case: case.load.constant,
        lambda case: any(group.fillers for group in case.joint.groups),
    ):
        assert 5 <= sum(bool(has(case)) for case in cases) <= 45


@pytest.mark.parametrize("index", range(6))
def test_random_joints_mesh(index, benchmark_named):
    case = benchmark_named("random_joints").random_joint(index)
    assert len(build(case).scene.hexahedra) > 0


@pytest.mark.parametrize("number", range(6))
def test_no_default_resistance_exceeds_the_bolts_and_the_friction(
    number, benchmark_named, tmp_path
):
    benchmark = benchmark_named("random_joints")
    joints = map(benchmark.random_joint, range(0, 200, 2))
    small = (case for case in joints if case.bolts.count == 1 and case.plate.thickness > 8)
    case = next(itertools.islice(small, number, None))
    result = boltsplice.run(case, mesh="coarse", out=tmp_path, pictures=False)
    assert result.ended_by in benchmark.PHYSICAL_ENDS
    assert 0.1 < benchmark.strength_ratio(result) < 1
