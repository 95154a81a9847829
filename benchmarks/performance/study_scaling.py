"""Time one study of coarse cases with one single-threaded worker and with two.

    python benchmarks/performance/study_scaling.py --out runs/scaling

Each time is that of the whole command, with its start, its table and its plots. It needs two idle
cores, and exits with status 1 if two workers are less than 1.7 times as fast.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET = 1.7
SWEEP = """\
base = "B111"
analysis = {{ model = "{model}", mesh = "coarse", travel = {travel} }}
[sweep]
"bolts.e1" = {{ from = 40, to = {last}, step = 1 }}
"""


def seconds(folder, workers, cases, arguments):
    folder.mkdir()
    sweep = SWEEP.format(model=arguments.model, travel=arguments.travel, last=39 + cases)
    (folder / "sweep.toml").write_text(sweep)
    command = [sys.executable, "-m", "boltsplice", "study", "sweep.toml", "--out", "."]
    start = time.perf_counter()
    subprocess.run(
        [*command, "--workers", str(workers)], cwd=folder, check=True, stdout=subprocess.DEVNULL
    )
    return time.perf_counter() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--cases", type=int, default=80)
    parser.add_argument("--model", default="M2")
    parser.add_argument("--travel", type=float, default=10, help="in mm")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="timing-", dir=arguments.out))  # nothing may resume
    seconds(folder / "warm-up", 1, 1, arguments)  # compiles the kernels
    one, two = (seconds(folder / f"workers-{n}", n, arguments.cases, arguments) for n in (1, 2))
    timing = {"cases": arguments.cases, "one_worker_s": one, "two_workers_s": two}
    (folder / "timing.json").write_text(json.dumps({"format_version": 1} | timing, indent=2))
    print(
        f"{arguments.cases} coarse {arguments.model} cases: one worker {one:.1f} s, two workers "
        f"{two:.1f} s, {one / two:.2f} times as fast (target {TARGET})."
    )
    return int(one / two < TARGET)


if __name__ == "__main__":
    sys.exit(main())
