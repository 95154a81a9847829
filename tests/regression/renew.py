"""Pins the curves of the cases in this folder again, and prints how far each has moved.

    python tests/regression/renew.py [NAME ...]

Run it only for a change that means to alter results, and give the shifts in the commit message.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import boltsplice

HERE = Path(__file__).parent
NAMES = sorted(path.stem for path in (HERE / "cases").glob("*.toml"))


def solve(name, folder):
    """The curve's columns of displacement, force, friction and each bolt's force."""
    result = boltsplice.run(HERE / "cases" / f"{name}.toml", out=folder / name, pictures=False)
    assert result.status == "completed", result.end
    wanted = ("displacement_mm", "force_kN", "friction_kN")
    return {key: values for key, values in result.curve.items() if key.endswith(wanted)}


def pinned(name):
    table = np.genfromtxt(HERE / "curves" / f"{name}.csv", delimiter=",", names=True)
    return {key: table[key] for key in table.dtype.names}


def shift(old, new):
    """The largest gap between two sets of force curves, over the old highest force.

    Each gap is the smaller of those at the old and at the new increments, since a straight line
    between increments cuts a bend short.
    """

    def gap(at, between, key):
        line = np.interp(at["displacement_mm"], between["displacement_mm"], between[key])
        return np.abs(line - at[key]).max()

    forces = [key for key in old if key != "displacement_mm"]
    return max(min(gap(old, new, k), gap(new, old, k)) for k in forces) / old["force_kN"].max()


def renew(name, folder):
    curve, path = solve(name, folder), HERE / "curves" / f"{name}.csv"
    if path.exists():
        old = pinned(name)
        highest = curve["force_kN"].max() / old["force_kN"].max() - 1
        print(f"{name}: highest force {highest:+.2%}, largest gap {shift(old, curve):.2%}")
    table = np.column_stack(list(curve.values()))
    np.savetxt(path, table, "%.6g", ",", header=",".join(curve), comments="")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or NAMES:
            renew(name, Path(scratch))
