"""What a run leaves behind when things go wrong, with a made-up solver."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from command_line import status_of
from synthetic import FakeSimulation

import boltsplice
from boltsplice.cases import limits
from boltsplice.pipeline import solving

RUN = ("run", "B203", "--no-pictures")


@pytest.fixture(autouse=True)
def solver(monkeypatch, tmp_path):
    """Call it with the options of the simulation that the next run is to get."""
    monkeypatch.chdir(tmp_path)

    def use(**options):
        monkeypatch.setattr(solving, "_build", lambda case: FakeSimulation(**options))

    use()
    return use


def assert_opens(folder, status):
    result = boltsplice.load_result(folder)
    assert result.status == status
    assert result.peak_force_kN == result.curve["force_kN"].max()
    assert result.mesh("last")["displacement_mm"].max() == result.final_displacement_mm
    return result


def test_the_peak_is_printed_beside_the_test(capsys):
    assert status_of(*RUN) == 0
    printed = capsys.readouterr().out
    assert "250.0 kN at 5.80 mm" in printed
    assert "643.0 kN at 4.30 mm (simulation -61.1 %)" in printed
    assert str(Path("runs", "B203-M2")) in printed


def test_a_run_that_ends_short_of_the_abaqus_point_says_so(capsys):
    assert status_of("run", "L14", "--no-pictures") == 0
    assert "15.30 mm as M2 (the run ended before that)" in capsys.readouterr().out


def test_the_first_crack_in_bending_is_a_moment(solver, capsys):
    solver(bending=True)
    assert status_of(*RUN) == 0
    assert "First crack 48.0 kNm at 0.0500 rad\n" in capsys.readouterr().out


def test_a_crack_before_the_peak_of_an_untorn_run_points_to_fracture(solver, capsys):
    solver(steps=5)
    status_of(*RUN)
    assert "240.0 kN at 5.00 mm, before the largest load; --fracture" in capsys.readouterr().out


def test_too_many_bolts_or_elements_are_refused_with_their_memory():
    with pytest.raises(boltsplice.InputError, match="limit of 200 bolts.* about 8.0 GB"):
        boltsplice.load_case("L14").replace({"bolts.along": 1000})
    with pytest.raises(boltsplice.InputError, match="limit of 500,000.* about 45 GB"):
        limits.check_elements(1_000_000, "joint")


def test_no_run_overwrites_another(capsys):
    first, second = (boltsplice.run("B203", pictures=False) for _ in range(2))
    assert (first.folder.name, second.folder.name) == ("B203-M2", "B203-M2-2")
    saved = (first.folder / "summary.json").read_bytes()
    assert status_of(*RUN, "--out", first.folder) == 2
    assert "overwrite" in capsys.readouterr().err
    assert (first.folder / "summary.json").read_bytes() == saved


@pytest.mark.parametrize("out", [".", "case.toml", "case.toml/below"])
def test_a_users_own_file_is_not_overwritten(out):
    Path("case.toml").write_text("mine")
    assert status_of(*RUN, "--out", out) == 2
    assert Path("case.toml").read_text() == "mine"


def test_a_name_cannot_leave_the_runs_folder(tmp_path):
    result = boltsplice.run(boltsplice.load_case("B203").replace({"name": "../x"}), pictures=False)
    assert (result.folder, result.name) == (tmp_path / "runs" / "x-M2", "../x")


@pytest.mark.parametrize("steps", [0, 1, 3])
def test_non_convergence_keeps_the_increments_and_says_so(solver, capsys, steps):
    solver(steps=steps)
    assert status_of(*RUN, "--out", "out") == 3
    assert assert_opens("out", "stopped").increments == max(steps - 1, 0)
    printed = capsys.readouterr()
    assert "did not converge" in printed.out and "peak was not passed" in printed.out
    assert "Warning: The peak was not reached." in printed.err


def test_ctrl_c_keeps_the_increments_and_stops_a_script(solver):
    solver(steps=3, error=KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt) as caught:
        boltsplice.run("B203")
    assert assert_opens(caught.value.result.folder, "interrupted").increments == 2
    assert status_of(*RUN) == 3


@pytest.mark.parametrize("disguise", [None, SystemError()])
def test_ctrl_c_counts_although_compiled_code_hides_it(disguise):
    def hide(progress):
        if progress.displacement_mm == 2:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                if disguise:
                    raise disguise from None

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(boltsplice.RunInterrupted):
            boltsplice.run("B203", out="out", progress=hide)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert assert_opens("out", "interrupted").increments in (2, 3)


def test_a_fault_in_the_solver_is_raised_and_keeps_the_increments(solver):
    solver(steps=3, error=ZeroDivisionError())
    with pytest.raises(ZeroDivisionError):
        boltsplice.run("B203", out="out")
    assert "ZeroDivisionError" in assert_opens("out", "stopped").end


@pytest.mark.parametrize("files", range(14, 22))  # twice round the four files of an increment
def test_a_disk_that_fills_at_any_moment(monkeypatch, capsys, files):
    allowed, rename = iter(range(files)), os.replace

    def rename_while_there_is_room(draft, path):
        if next(allowed, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")
        rename(draft, path)

    monkeypatch.setattr(os, "replace", rename_while_there_is_room)
    assert status_of(*RUN, "--out", "out") == 3
    assert "No space left" in capsys.readouterr().out
    assert assert_opens("out", "interrupted").increments == (files - 10) // 4
    assert not list(Path("out").rglob(".*"))


def test_a_killed_run_opens():
    script = (
        "import os, synthetic, boltsplice.pipeline as p\n"
        "p.solving._build = lambda case: synthetic.FakeSimulation()\n"
        "p.run('B203', out='out', progress=lambda at: at.displacement_mm == 4 and os._exit(9))"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])}
    assert subprocess.run([sys.executable, "-c", script], env=environment).returncode == 9
    assert assert_opens("out", "interrupted").final_displacement_mm == 4


def test_the_first_compile_is_announced(monkeypatch, capsys):
    for compiled in (False, True):
        monkeypatch.setattr("boltsplice.solver.compiled.is_compiled", lambda it=compiled: it)
        status_of(*RUN)
        assert ("Compiling" in capsys.readouterr().err) is not compiled


def test_a_terminal_gets_a_bar_with_displacement_and_force(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    status_of(*RUN)
    assert "8.00 mm    220.0 kN" in capsys.readouterr().err


def test_without_a_renderer_the_run_finishes_and_names_the_picture(monkeypatch, capsys):
    monkeypatch.setattr("boltsplice.post.view.rendering._SERVE", "import os; os._exit(139)")
    assert status_of("run", "B203", "--out", "out") == 0
    assert "stress.png was left out" in capsys.readouterr().err
    assert "stress.png" in boltsplice.load_result("out").warnings[0]
    assert sorted(path.name for path in Path("out").glob("*.png")) == ["bolts.png", "curve.png"]
    assert status_of("view", "out", "--screenshot", "a.png") == 1
    assert "install" in capsys.readouterr().err


def test_a_measured_file_in_newtons_with_slip(capsys):
    rows = [(0, 0), (1.5, 0), (2.5, 100), (3.5, 190), (5.5, 230), (7.5, 250), (9.5, 220)]
    Path("test.csv").write_text("".join(f"{1000 * f};{d}\n".replace(".", ",") for d, f in rows))
    reading = ("--columns", "2,1", "--force-unit", "N", "--displacement-unit", "mm")
    assert status_of(*RUN, "--out", "out", "--measured", "test.csv", *reading) == 0
    printed = capsys.readouterr().out
    assert "Peak: 250.0 kN; simulation +0.0 %" in printed and "Slip removed: 1.50 mm" in printed
    result = boltsplice.load_result("out")
    assert result.measured["curve_error_percent"] == pytest.approx(0, abs=1e-9)
    assert result.measured_curve["displacement_mm"][-1] == pytest.approx(8)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["B1111"], "B111"),
        (["B111", "--model", "M4"], "M4"),
        (["B111", "--mesh", "corse"], "coarse"),
        (["B111", "--travel", "-1"], "travel"),
        (["B111", "--travel", "nan"], "travel"),
        (["B111", "--measured", "none.csv"], "none.csv"),
        (["B111", "--force-unit", "N"], "--measured"),
    ],
)
def test_bad_input_exits_2_before_meshing(monkeypatch, capsys, tmp_path, arguments, named):
    monkeypatch.setattr(solving, "_build", None)
    assert status_of("run", *arguments) == 2
    assert named in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
