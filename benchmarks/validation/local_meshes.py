"""Random laps of many bolts on their locally refined mesh, against one that is fine throughout.

    python benchmarks/validation/local_meshes.py --out runs/local-meshes.csv [--count 30]

Both are the standard preset. Joints of over twelve bolts are left out, for their time.
The same command resumes.
"""

import argparse
import csv
import itertools
import statistics
import tempfile
from pathlib import Path
from unittest.mock import patch

from random_joints import random_joint

import boltsplice
from boltsplice.models import refinement

MOST_BOLTS = 12
FIGURES = "resistance_kN", "failure_mode", "elements", "solve_seconds"


def joints():
    cases = map(random_joint, itertools.count())
    few = (case for case in cases if len(case.joint.fasteners) <= MOST_BOLTS)
    return filter(refinement.is_refined_locally, few)


def solve(case, mesh):
    with tempfile.TemporaryDirectory() as folder:
        summary = boltsplice.run(case, out=folder, pictures=False).summary
    return {f"{mesh} {figure}": summary[figure] for figure in FIGURES}


def compare(case):
    row = {"name": case.name} | solve(case, "local")
    with patch.object(refinement, "has_many_holes", lambda joint: False):
        row |= solve(case, "uniform")
    return row | {"percent": 100 * (row["local resistance_kN"] / row["uniform resistance_kN"] - 1)}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--count", type=int, default=30)
    options = parser.parse_args()
    lines = options.out.read_text().splitlines() if options.out.exists() else []
    rows = list(csv.DictReader(lines))
    for case in itertools.islice(joints(), len(rows), options.count):
        rows.append(compare(case))
        print(*(f"{v:.1f}" if isinstance(v, float) else v for v in rows[-1].values()), flush=True)
        with options.out.open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[-1])
            writer.writeheader()
            writer.writerows(rows)
    errors = [float(row["percent"]) for row in rows]
    gains = [float(r["uniform solve_seconds"]) / float(r["local solve_seconds"]) for r in rows]
    print(
        f"{len(rows)} laps: the resistance differs by {statistics.mean(map(abs, errors)):.1f} % on "
        f"average, from {min(errors):+.1f} to {max(errors):+.1f} %. Solving is "
        f"{statistics.geometric_mean(gains):.1f} times as fast."
    )


if __name__ == "__main__":
    main()
