"""The package as a whole: its layers, its wheel and how fast it starts."""

import ast
import shutil
import subprocess
import sys
import tarfile
import zipfile
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from os.path import commonprefix
from pathlib import Path

import pytest

import boltsplice
from boltsplice.post import system

ROOT = Path(__file__).parent.parent
RELEASE_NOTES = ("CHANGELOG.md", "CITATION.cff")
LAYERS = ("app", "post", "design", "models", "cases", "meshing", "solver", "materials", "kernels")
PACKED = (*LAYERS, "examples")


def sources(layer):
    files = (ROOT / layer).rglob("*")
    return [path for path in files if path.is_file() and "__pycache__" not in path.parts]


def installed(path):
    return Path("boltsplice", *path.relative_to(ROOT).parts[path.is_relative_to(ROOT / "app") :])


def name_of(path):
    return installed(path).with_suffix("").parts


MODULES = {name_of(p): p for layer in LAYERS for p in sources(layer) if p.suffix == ".py"}


def imports(module):
    """Our modules that it names anywhere: also in a function, or only for type checkers."""
    for node in ast.walk(ast.parse(MODULES[module].read_bytes())):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), ".".join(module[:-1]))
            names = [f"{home}.{alias.name}" for alias in node.names]
        for name in (tuple(name.split(".")) for name in names):
            meanings = name, (*name, "__init__"), name[:-1], (*name[:-1], "__init__")
            yield from [meaning for meaning in meanings if meaning in MODULES][:1]


def imported_layers(path):
    return {other[1] if other[1] in LAYERS else "app" for other in imports(name_of(path))}


def test_no_imports_form_a_circle():
    """Not among any modules, nor among folders, but for models/readings and models/assembly."""
    graph = TopologicalSorter()
    for module in MODULES:
        for other in set(imports(module)) - {module}:
            graph.add(".".join(module), ".".join(other))
            depth = len(commonprefix([module, other])) + 1  # where their paths part
            if module[1] != "models":
                graph.add("/".join(module[:depth]), "/".join(other[:depth]))
    order = list(graph.static_order())  # a CycleError names the circle
    assert order.index("boltsplice/post/plots") < order.index("boltsplice/post/result")


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_down_the_layout(layer):
    allowed = set(LAYERS[LAYERS.index(layer) :])
    if layer == "design":
        allowed -= {"models", "meshing", "solver"}
    modules = [path for path in sources(layer) if path.suffix == ".py"]
    found = {(path.name, other) for path in modules for other in imported_layers(path)}
    assert found
    assert {(name, other) for name, other in found if other not in allowed} == set()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The sdist, and the wheel that is built from it."""
    copy = tmp_path_factory.mktemp("source")  # as a build leaves files behind that spoil the next
    for layer in PACKED:
        shutil.copytree(ROOT / layer, copy / layer, ignore=shutil.ignore_patterns("__py*"))
    for name in ("pyproject.toml", "MANIFEST.in", "LICENSE", "README.md", *RELEASE_NOTES):
        shutil.copy(ROOT / name, copy)
    command = [sys.executable, "-m", "build", "--no-isolation"]
    subprocess.run(command, cwd=copy, check=True, capture_output=True)
    return copy / "dist"


def test_the_wheel_holds_every_module_and_data_file_under_one_name(built):
    with zipfile.ZipFile(next(built.glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert packed == {installed(path).as_posix() for layer in PACKED for path in sources(layer)}


def test_every_public_name_exists_and_is_typed():
    module = ast.parse((ROOT / "app" / "__init__.py").read_bytes())
    typed = {node.asname for node in ast.walk(module) if isinstance(node, ast.alias)} - {None}
    assert typed == set(boltsplice.__all__)
    assert all(getattr(boltsplice, name).__doc__ for name in boltsplice.__all__ if name.islower())
    assert all(getattr(boltsplice, name) is not None for name in boltsplice.__all__)


def test_the_sdist_has_this_version_with_its_changelog_and_citation(built):
    version = boltsplice.__version__
    with tarfile.open(built / f"boltsplice-{version}.tar.gz") as sdist:
        files = (sdist.extractfile(f"boltsplice-{version}/{name}") for name in RELEASE_NOTES)
        changelog, citation = (file.read().decode().splitlines() for file in files)
    assert next(line for line in changelog if line.startswith("## ")) == f"## {version}"
    assert f"version: {version}" in citation


def test_make_installs_the_libraries_that_the_messages_name():
    line = f"LIBRARIES = {system.MESHING_PACKAGES} {system.RENDERING_PACKAGES}"
    assert line in (ROOT / "Makefile").read_text().splitlines()


@pytest.mark.parametrize("arguments", ["--help", "list B1", "new joint", "check B111"])
def test_light_commands_import_nothing_heavy(arguments, tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "boltsplice", *arguments.split()]
    done = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numba", "gmsh", "pyvista", "matplotlib", "scipy", "dask", "typst"}
