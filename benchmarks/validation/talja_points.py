"""Talja's loads at 3 and 6 mm over his gauge length, against the curves of a validation run.

    python benchmarks/validation/talja_points.py runs/validation-MARK

The specimens are held at the ends of that gauge, so their travel is its reading. The tests'
displacements include whatever slip the author did not take out.
"""

import argparse
from collections import defaultdict
from pathlib import Path

import numpy as np
from series import SERIES

import boltsplice
from boltsplice.cases.datasets import dataset
from boltsplice.study.store import place_of

parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
parser.add_argument("study", type=Path, help="the folder of runs.py")
study = parser.parse_args().study
tests = {row["specimen"]: row for row in dataset("talja2014_bolted")}

print("| Series | At | Points | Run ended before | Mean, % | Mean absolute, % | Worst, % |")
print("|---|" + "---:|" * 6)
for series in ("Talja-single", "Talja-double", "Talja-angles"):
    errors = defaultdict(list)
    for entry in SERIES[series].entries():
        curve = boltsplice.load_result(study / place_of(entry)).curve
        for at in (3, 6):
            if test := tests[entry.name][f"F_{at}mm_kN"]:
                ours = np.interp(at, curve["displacement_mm"], curve["force_kN"], right=np.nan)
                errors[at].append(100 * (ours / float(test) - 1))
    for at, found in errors.items():
        own = np.array(found)[~np.isnan(found)]
        figures = f"{own.mean():+.0f} | {abs(own).mean():.0f} | {max(own, key=abs):+.0f}"
        print(f"| {series} | {at} mm | {len(own)} | {len(found) - len(own)} | {figures} |")
