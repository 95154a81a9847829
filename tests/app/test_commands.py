"""The commands as a user runs them, with the real solver."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from command_line import status_of
from PIL import Image

import boltsplice

COARSE = ("--model", "M1", "--mesh", "coarse")


@pytest.fixture(autouse=True)
def elsewhere(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def test_list_has_a_line_for_each_specimen(capsys):
    assert status_of("list") == 0
    lines = {line.split()[0]: line for line in capsys.readouterr().out.splitlines()[1:]}
    assert list(lines) == list(boltsplice.catalogue())
    assert " 363 " in lines["B111"] and "Može 2008" in lines["B111"]
    assert status_of("list", "B3") == 2


def test_new_prints_a_case_that_loads(capsys):
    assert status_of("new", 'a "joint"') == 0
    Path("joint.toml").write_text(capsys.readouterr().out, encoding="utf-8")
    assert boltsplice.load_case("joint.toml").name == 'a "joint"'


def test_b111_from_the_command_to_the_pictures(capsys):
    assert status_of("run", "b111", *COARSE) == 0
    assert "363.0 kN" in capsys.readouterr().out
    folder = Path("runs", "B111-M1")
    summary = json.loads((folder / "summary.json").read_text())
    assert summary["status"] == "completed" and summary["peak_passed"]
    assert summary["peak_force_kN"] == pytest.approx(363, rel=0.08)
    for name in ("curve.png", "bolts.png", "stress.png"):
        assert np.asarray(Image.open(folder / name).convert("HSV"))[..., 1].max() > 200

    again = boltsplice.run(folder / "case.toml", pictures=False)
    assert again.peak_force_kN == pytest.approx(summary["peak_force_kN"], rel=1e-6)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_a_real_ctrl_c_keeps_the_increments():
    command = [sys.executable, "-m", "boltsplice", "run", "B121", "--model", "M1", "--out", "out"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        next(line for line in run.stderr if line.startswith("Solving"))
        run.send_signal(signal.SIGINT)
        assert "Traceback" not in run.stderr.read()
    assert run.returncode == 3
    result = boltsplice.load_result("out")
    assert result.status == "interrupted" and result.final_force_kN > 0


def test_a_missing_library_gives_the_install_line(tmp_path):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object')")
    done = subprocess.run(
        [sys.executable, "-m", "boltsplice", "run", "B111", *COARSE],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "libGLU.so.1" in done.stderr and " install " in done.stderr
    assert "Traceback" not in done.stderr and not Path("runs").exists()
