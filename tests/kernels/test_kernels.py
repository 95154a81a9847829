"""The compiled path: threads do not change the answer, and the cache does not go stale."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from blocks import bar, box, distorted, last
from joints import joint

from boltsplice.kernels.threads import in_parallel, set_threads
from boltsplice.models.simulation import build
from boltsplice.solver.explicit.driver import Explicit
from boltsplice.solver.newton.driver import Newton

ROOT = Path(__file__).parents[2]
CALLER = """
from boltsplice.kernels.jit import kernel
from .between import passed_on

@kernel
def answer():
    return passed_on()
"""
INLINE = """
from boltsplice.kernels.jit import inline
{}

@inline
def {}():
    return {}
"""


@pytest.fixture(autouse=True)
def usual_threads_afterwards():
    yield
    set_threads(None)


def with_one_and_two_threads(solve):
    for count in (1, 2):
        set_threads(count)
        yield solve()


def test_newton_gives_the_same_answer_on_two_threads():
    model = build(joint(model="M3")).model
    one, two = with_one_and_two_threads(lambda: last(Newton(model).increments(0.5)))
    assert np.abs(two.forces - one.forces).max() < 1e-3 * np.abs(one.forces).max()
    assert two.peeq == pytest.approx(one.peeq, abs=1e-3 * one.peeq.max())


def test_the_explicit_driver_gives_the_same_answer_on_two_threads():
    cube = box((15, 15, 15))  # enough elements to be shared out
    model = bar(distorted(cube, only=((cube.points > 0) & (cube.points < 15)).all(axis=1)))
    one, two = with_one_and_two_threads(lambda: last(Explicit(model).increments(0.05)))
    assert one.peeq.max() > 0
    # The forces are summed in another order, in single precision: E times 1e-7 is 0.02 MPa a step.
    assert two.displacement == pytest.approx(one.displacement, abs=2e-4 * 0.05)
    assert two.stress == pytest.approx(one.stress, abs=0.5)


def test_parallel_work_keeps_its_order_and_passes_errors_on():
    set_threads(3)
    assert in_parallel(lambda n: n * n, range(50)) == [n * n for n in range(50)]
    with pytest.raises(ZeroDivisionError):
        in_parallel(lambda n: 1 / (n - 30), range(50))


def test_the_cache_follows_an_edit_to_a_callee_two_files_away(tmp_path):
    package = tmp_path / "sample"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "caller.py").write_text(CALLER)
    (package / "between.py").write_text(
        INLINE.format("from .callee import value", "passed_on", "value()")
    )

    def answer_and_cache_hits(value):
        (package / "callee.py").write_text(INLINE.format("", "value", value))
        script = "from sample.caller import answer as a; print(a(), len(a.stats.cache_hits))"
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", script]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert answer_and_cache_hits(1) == ["1", "0"]
    assert answer_and_cache_hits(1) == ["1", "1"]
    assert answer_and_cache_hits(2) == ["2", "0"]


def test_a_second_install_does_not_take_the_kernels_of_the_first_for_its_own(tmp_path):
    def cache_folder_of(install):
        install.mkdir(exist_ok=True)
        (install / "sample.py").touch()
        script = "import sample, boltsplice.kernels.jit as jit; print(jit.cache_folder('sample'))"
        return subprocess.check_output([sys.executable, "-B", "-c", script], cwd=install)

    first, again, second = (cache_folder_of(tmp_path / name) for name in ("a", "a", "b"))
    assert first == again != second


def test_the_second_process_compiles_for_the_types_that_a_run_uses():
    script = (
        "import gc, boltsplice\n"
        "from boltsplice.solver.compiled import compile_later_kernels\n"
        "from boltsplice.models.simulation import Simulation\n"
        "def versions():\n"
        "    kernels = (k for k in gc.get_objects() if type(k).__name__ == 'CPUDispatcher')\n"
        "    return {k: len(k.signatures) for k in kernels if k.targetoptions.get('nogil')}\n"
        "compile_later_kernels()\n"
        "ahead = {k: n for k, n in versions().items() if n}\n"
        "list(Simulation(boltsplice.load_case('B111').replace({'analysis.travel': 1})).frames())\n"
        "print(len(ahead), *(k.__name__ for k in ahead if versions()[k] != 1))"
    )
    count, *compiled_twice = subprocess.check_output([sys.executable, "-c", script]).split()
    assert int(count) >= 10 and compiled_twice == []


def test_files_with_kernels_import_only_in_the_form_that_the_cache_follows():
    folders = ("kernels", "materials", "solver", "meshing", "models")
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    sources = {path: path.read_text(encoding="utf-8") for path in paths}
    compiled = {p: s for p, s in sources.items() if re.search(r"^@(kernel|inline)$", s, re.M)}
    unfollowed = re.compile(r"^(from \.+ import|(from|import) boltsplice| +from \.)", re.M)
    assert ROOT / "solver/linear/multifrontal.py" in compiled
    assert [path.name for path, source in compiled.items() if unfollowed.search(source)] == []
