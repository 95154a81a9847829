"""What is imported is declared."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions, version
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

ROOT = Path(__file__).parent.parent
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text())
PROJECT, SOURCE = SETTINGS["project"], SETTINGS["tool"]["setuptools"]["package-dir"].values()


def imported(folders):
    """The top names of the absolute imports, also of those within functions."""
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    names = set()
    for node in (node for path in paths for node in ast.walk(ast.parse(path.read_bytes()))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.add(node.module)
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names - {"boltsplice"}


@pytest.mark.parametrize(
    ("folders", "extras"),
    [(SOURCE, ["serve", "study"]), (["tests"], ["serve", "study", "dev"])],
    ids=["source", "tests"],
)
def test_every_third_party_import_is_declared(folders, extras):
    lines = sum((PROJECT["optional-dependencies"][e] for e in extras), PROJECT["dependencies"])
    declared = {canonicalize_name(Requirement(line).name) for line in lines}
    names, providers = imported(folders), packages_distributions()
    if "dev" in extras:
        scripts = [path for top in ("tests", "benchmarks") for path in (ROOT / top).rglob("*.py")]
        names -= {name for path in scripts for name in (path.stem, path.parent.name)}
    assert "numpy" in names
    provided_by = {n: set(map(canonicalize_name, providers.get(n, [n]))) for n in names}
    assert sorted(name for name in names if not provided_by[name] & declared) == []


def test_numba_is_bounded_from_above_everywhere_and_allows_the_one_under_test():
    bounds = [r for r in map(Requirement, PROJECT["dependencies"]) if r.name == "numba"]
    (everywhere,) = (bound.specifier for bound in bounds if not bound.marker)
    (ceiling,) = (Version(each.version) for each in everywhere if each.operator == "<")
    assert version("numba") in everywhere and ceiling.major == 0
