"""Runs CalculiX on an exported deck, and reads its load-displacement curve.

python benchmarks/performance/calculix.py FILE.inp    # prints the curve of a finished job
"""

import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "NUMBER_OF_CPUS",
    "CCX_NPROC_STIFFNESS",
    "CCX_NPROC_RESULTS",
    "CCX_NPROC_EQUATION_SOLVER",
)
_TRAVEL = re.compile(r"for set GAUGE and time.*\s+\d+ +(\S+) ")
_REACTION = re.compile(r"total force .* for set DRIVEN and time.*\s+(\S+) ")
_FACTOR = re.compile(r"^\*\* Whole force = (\S+) x", re.MULTILINE)
_POLL = 0.05  # seconds


@dataclass(frozen=True)
class Job:
    """``seconds`` runs to the end or, in a job that did not finish, to its last increment."""

    seconds: float
    end: str  # "finished", "stopped" by CalculiX itself, or "capped"
    travel_mm: list[float]
    force_kN: list[float]
    iterations: int


def _number(text: str) -> float:
    """Fortran drops the E from an exponent of three digits."""
    return float(re.sub(r"(?<=\d)([+-]\d{3})$", r"E\1", text))


def _printed(deck: Path) -> str:
    dat = deck.with_suffix(".dat")
    return dat.read_text() if dat.exists() else ""


def read_curve(deck: Path) -> tuple[list[float], list[float]]:
    """The travel in mm and the whole joint's force in kN, from the .dat file beside the deck."""
    factor = float(_FACTOR.findall(deck.with_suffix(".inp").read_text())[-1])
    printed = _printed(deck)
    pairs = list(zip(_TRAVEL.findall(printed), _REACTION.findall(printed), strict=False))
    return [_number(u) for u, _ in pairs], [factor * _number(f) / 1e3 for _, f in pairs]


@contextmanager
def _started(deck: Path, threads: int) -> Iterator["subprocess.Popen[bytes]"]:
    """CalculiX at work in the deck's folder, with its console in a .log file."""
    environment = os.environ | dict.fromkeys(_THREAD_VARIABLES, str(threads))
    environment["OPENBLAS_NUM_THREADS"] = "1"  # CalculiX has its own threads
    environment["GFORTRAN_UNBUFFERED_ALL"] = "y"  # or the .dat file lags by an increment
    deck.with_suffix(".dat").unlink(missing_ok=True)
    with deck.with_suffix(".log").open("w") as console:
        process = subprocess.Popen(
            ["ccx", "-i", deck.stem],
            cwd=deck.parent,
            env=environment,
            stdout=console,
            stderr=subprocess.STDOUT,
        )
        try:
            yield process
        finally:
            process.kill()
            process.wait()


def run(deck: Path, threads: int = 1, cap: float | None = None) -> Job:
    """Solve a deck, for ``cap`` seconds at most."""
    started = time.time()
    with _started(deck, threads) as process:
        with suppress(subprocess.TimeoutExpired):
            process.wait(cap)
        seconds, capped = time.time() - started, process.poll() is None
    console = deck.with_suffix(".log").read_text(errors="replace")
    end = "capped" if capped else "finished" if "Job finished" in console else "stopped"
    travel, force = read_curve(deck)
    if end != "finished" and travel:
        seconds = deck.with_suffix(".dat").stat().st_mtime - started
    return Job(seconds, end, travel, force, console.count("\n iteration "))


def seconds_a_print(deck: Path, threads: int, seconds: float) -> float:
    """The mean time between a job's prints of GAUGE. The set-up before the first is not counted.

    The job is ended at its first print after ``seconds``.
    """
    marks: list[tuple[int, float]] = []  # the number of prints, and when the last was written
    with _started(deck, threads) as process:
        while len(marks) < 2 or marks[-1][1] - marks[0][1] < seconds:
            if process.poll() is not None:
                raise RuntimeError(f"CalculiX ended early; see {deck.with_suffix('.log')}")
            time.sleep(_POLL)
            count = len(_TRAVEL.findall(_printed(deck)))
            if count > (marks[-1][0] if marks else 0):
                marks.append((count, deck.with_suffix(".dat").stat().st_mtime))
    return (marks[-1][1] - marks[0][1]) / (marks[-1][0] - marks[0][0])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print("displacement_mm,force_kN")
    for point in zip(*read_curve(Path(sys.argv[1])), strict=True):
        print("{:.6g},{:.6g}".format(*point))
