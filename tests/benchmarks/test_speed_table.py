"""The speed table's cases, its bookkeeping and its arithmetic. Nothing is timed."""

import importlib
from pathlib import Path
from types import SimpleNamespace

import pytest

import boltsplice


@pytest.fixture
def speed(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks" / "performance")
    return importlib.import_module("speed")


def test_every_row_is_a_valid_case_with_what_it_states(speed):
    for name, work in speed.WORKLOADS.items():
        source = "L14" if work.kind == "study" else work.case
        case = boltsplice.load_case(source).replace(work.changes())
        assert (case.analysis.model, case.bolts.plastic) == (work.model, work.plastic)
        assert name not in speed.BOLT_GRIDS or name == f"bolts-{case.bolts.count}"


def test_a_side_is_measured_again_only_when_it_is_named(speed, tmp_path, monkeypatch):
    monkeypatch.setattr(speed, "Version", SimpleNamespace(of_commit=print, of_checkout=print))

    def measured(value, renew=(), conditions="same"):
        bench = speed.Bench(SimpleNamespace(out=tmp_path, baseline="", renew=renew))
        return [bench.kept("row", side, conditions, lambda _: value) for side in speed.SIDES]

    assert measured(1) == measured(2) == [1, 1]
    assert measured(3, ["current"]) == [1, 3]
    assert measured(4, conditions="other") == [4, 4]


def test_a_run_that_stopped_early_is_not_called_faster(speed):
    run = dict.fromkeys(("peak_force_kN", "iterations", "elements", "solve_seconds"), [100])
    run |= {"seconds": 9, "megabytes": 1, "commit": "abc", "status": ["completed"]}
    row = {"baseline": run, "current": run | {"seconds": 3, "peak_force_kN": [101]}}
    line = speed.line("B111", speed.WORKLOADS["B111"], row)
    assert line["Times as fast"] == "3.00" and line["Highest force, kN"].endswith("(+1.0%)")
    row["current"]["status"] = ["stopped"]
    line = speed.line("B111", speed.WORKLOADS["B111"], row)
    assert line["Times as fast"] == "none" and "current: 1 stopped early" in line["Commits"]


def test_the_power_of_a_power_law(speed):
    assert speed.power([4, 9, 16], [16, 54, 128]) == pytest.approx(1.5)
