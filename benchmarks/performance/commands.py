"""Wall time and peak memory of whole commands, with their result folders and pictures.

    python benchmarks/performance/commands.py

The kernels are compiled first. Linux and macOS only.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

COMMANDS = ("B111 --model M1", "B111", "L14", "L14 --model M3", "Delft-A1-1 --fracture")
WARM_UPS = ("B111 --travel 0.5", "L14 --travel 0.2", "Delft-A1-1 --fracture --travel 0.01")
PARTS = ("elements", "contact", "factorisation")


def measure(arguments):
    """Seconds, megabytes of the largest process, and the summary of one run."""
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch) / "run"
        command = [sys.executable, "-m", "boltsplice", "run", *arguments.split(), "--out", out]
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        if status:
            sys.exit(f"boltsplice run {arguments} failed; run it by itself to see why")
        megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        return seconds, megabytes, json.loads((out / "summary.json").read_text())


if __name__ == "__main__":
    for arguments in WARM_UPS:
        measure(f"{arguments} --no-pictures")
    header = ["`boltsplice run`", "Elements", "Whole, s", "Solving, s"]
    header += [*(f"{part.title()}, %" for part in PARTS), "Peak memory, MB"]
    print(f"| {' | '.join(header)} |\n|---|{'---:|' * (len(header) - 1)}")
    for arguments in COMMANDS:
        seconds, megabytes, summary = measure(arguments)
        solving = summary["solve_seconds"]
        shares = [f"{100 * summary['seconds'].get(part, 0) / solving:.0f}" for part in PARTS]
        cells = [f"`{arguments}`", f"{summary['elements']:,}", f"{seconds:.1f}", f"{solving:.1f}"]
        print(f"| {' | '.join([*cells, *shares, f'{megabytes:.0f}'])} |", flush=True)
