"""What release 0.1.0 wrote still opens, and what its manual told users to import is still there.

The files in ``fixtures/released-0.1.0`` were written by that release. Never edit or renew them.
``signatures.json`` has each name's positional, keyword-only and required arguments.
"""

import csv
import inspect
import json
import shutil
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import boltsplice
from boltsplice.cases import load_material

RELEASED = Path(__file__).parents[1] / "fixtures" / "released-0.1.0"
SIGNATURES = json.loads((RELEASED / "signatures.json").read_text())


@pytest.fixture
def released(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "released")


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_documented_import_works_and_takes_the_same_arguments(name):
    module, _, members = name.partition(":")
    found = import_module(module)
    for member in members.split("."):
        found = getattr(found, member)
    if SIGNATURES[name] is None:
        assert found is not None
        return
    signature = inspect.signature(found)
    positional, keywords, required = SIGNATURES[name]
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(*positional, **dict.fromkeys(keywords))
    signature.bind(**dict.fromkeys(required))


def test_a_result_folder_opens_whole(released):
    result = boltsplice.load_result(released / "result")
    stored = json.loads((released / "result" / "summary.json").read_text())
    assert {key: result.summary[key] for key in stored} == stored
    assert result.case == boltsplice.load_case(released / "joint.toml").replace(
        {"analysis.model": "M2"}
    )
    assert result.curve["force_kN"][-1] == pytest.approx(stored["peak_force_kN"], rel=1e-5)
    for row, travel in enumerate(result.curve["displacement_mm"]):
        mesh = result.mesh(row)
        assert (mesh.n_cells, mesh.n_points) == (stored["elements"], stored["nodes"])
        grip = np.isclose(mesh.points[:, 0], mesh.points[:, 0].max())
        assert mesh["displacement_mm"][grip, 0] == pytest.approx(travel, rel=1e-4)
    assert result.mesh("last")["peeq"].max() == pytest.approx(result.curve["max_peeq"][-1], 1e-4)


def test_a_study_resumes_without_solving_anything_again(released):
    def table():
        with open(released / "study" / "results.csv", encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    before, solved = table(), []
    study = boltsplice.run_study(
        released / "sweep.toml",
        released / "study",
        workers=1,
        progress=lambda _, row: solved.extend([row] if row else []),
    )
    assert solved == [] and all(study.results)
    for old, new in zip(before, table(), strict=True):
        assert set(old) <= set(new)
        for key in ("name", "status", "peak_force_kN", "solver_fingerprint", "folder"):
            assert new[key] == old[key]


def test_a_material_file_gives_the_steel_that_was_saved():
    steel = load_material(RELEASED / "steel.toml")
    flow, damage = steel.solid.flow, steel.solid.damage
    assert (steel.name, steel.fy) == ("heat 7", 360)
    assert (flow.plastic_strain, flow.stress) == ((0, 0.02, 0.15, 1), (360, 375, 590, 900))
    assert (damage.c1, damage.c2, damage.element_size) == (0.65, 1.3, 1.5)


def test_a_study_resumes_when_its_base_now_says_that_its_shanks_are_plain(released):
    """As the catalogue's specimens do. The release solved no other kind."""
    base = released / "joint.toml"
    base.write_text(base.read_text().replace("[bolts]", "[bolts]\nthreads = false"))
    test_a_study_resumes_without_solving_anything_again(released)
