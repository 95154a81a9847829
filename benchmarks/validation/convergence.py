"""Five unlike joints on the three mesh presets, against the resistance that they extrapolate to.

python benchmarks/validation/convergence.py
"""

import tempfile

import boltsplice

JOINTS = {
    "B111": "one bolt, end failure",
    "B105": "one bolt, net section",
    "L14": "four bolts in line",
    "KK-E2": "thin covers",
    "Delft-A1-1": "block tearing",
}

print("| Joint | Extrapolated, kN | Coarse, % | Standard, % | Fine, % |\n|---|---:|---:|---:|---:|")
for name, kind in JOINTS.items():
    with tempfile.TemporaryDirectory() as folder:
        found = boltsplice.run(name, converge=True, out=folder, pictures=False).convergence
    limit = found["extrapolated_kN"]
    errors = (f"{100 * (run['resistance_kN'] / limit - 1):+.1f}" for run in found["meshes"])
    trend = "" if found["order"] else ", no trend"
    print(f"| {name}: {kind} | {limit:.1f}{trend} | {' | '.join(errors)} |", flush=True)
