"""Our linear solver against MKL PARDISO and SciPy's SuperLU, on the tangents of real joints.

    pip install pypardiso    # optional; it brings Intel's MKL, for x86-64 only
    python benchmarks/performance/linear_solvers.py
    python benchmarks/performance/linear_solvers.py --largest 50000 --threads 1

Each tangent is taken from a Newton run once the steel flows, with its contacts. "First" is
ordering, factorisation and solution; "again" has new values on the same pattern. SuperLU
cannot keep its ordering and has one thread. The libraries work in double precision. LDL solves the
symmetric part only, so its residual is large where there is friction. Ours iterates to --tolerance.
"""

import argparse
import ctypes
import os
import statistics
import time
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from threadpoolctl import threadpool_limits

import boltsplice
from boltsplice.kernels.threads import set_threads
from boltsplice.models.simulation import Simulation
from boltsplice.solver.linear.preconditioned import LinearSolver
from boltsplice.solver.linear.sparse import as_scipy

SPLICE = str(Path(__file__).resolve().parent / "joints" / "flange-splice.toml")
PLATE = SPLICE.replace("splice.toml", "plate.toml")
TRAVEL_MM = 0.5
_CONTACT_BLOCKS = ("stiffness", "symmetric")


def _lap(along, across):
    grid = {"bolts.along": along, "bolts.across": across, "plate.width": 101.6 * across - 25.4}
    return PLATE, grid | {"analysis.model": "M3"}


JOINTS = {
    "B111 as M1": ("B111", {"analysis.model": "M1"}),
    "L14 as M2": ("L14", {"analysis.model": "M2"}),
    "double lap, 8 bolts": (SPLICE, {"analysis.model": "M3"}),
    "single lap, 8 bolts": _lap(4, 2),
    "single lap, 16 bolts": _lap(4, 4),
    "single lap, 32 bolts": _lap(8, 4),
    "single lap, 84 bolts": _lap(12, 7),
}


@dataclass(frozen=True)
class Tangent:
    """One system of equations, as LinearSolver is given it."""

    matrix: tuple
    fixed: np.ndarray
    couplings: tuple
    points: np.ndarray
    right: np.ndarray

    def assembled(self):
        """The same as one sparse matrix and a vector, on the free unknowns."""
        free = np.flatnonzero(~self.fixed)
        whole = as_scipy(self.matrix, self.couplings)[free][:, free]
        return whole.sorted_indices(), self.right.ravel()[free]


def last_tangent(simulation):
    """Run to the end, and keep the last system that the driver had solved."""
    solve, taken = LinearSolver.solve, []

    def copied(arrays):
        return type(arrays)(*map(np.copy, arrays))

    def spy(solver, couplings, points, right, *others, **named):
        fixed = simulation.meshed.model.fixed
        taken[:] = [Tangent(copied(solver.matrix), fixed, copied(couplings), points, right.copy())]
        return solve(solver, couplings, points, right, *others, **named)

    with mock.patch.object(LinearSolver, "solve", spy):
        for _ in simulation.frames():
            pass
    return taken[0]


def ours(tangent, tolerance):
    """Each solver is a function that prepares a system, and returns one that solves it."""
    solver = LinearSolver(tangent.matrix, tangent.fixed)
    blocks, scale = tangent.matrix.blocks, [2.0]

    def solve():
        # Doubling and halving are exact, and leave no part of the last factor valid.
        factor, scale[0] = scale[0], 3.0 - scale[0]
        blocks[:] *= factor
        contact = {key: factor * getattr(tangent.couplings, key) for key in _CONTACT_BLOCKS}
        couplings = tangent.couplings._replace(**contact)
        started = time.perf_counter()
        x = solver.solve(couplings, tangent.points, factor * tangent.right, tolerance)
        seconds = time.perf_counter() - started
        blocks[:] /= factor
        return x[~tangent.fixed], seconds

    return solve


def superlu(matrix, right):
    columns = matrix.tocsc()
    settings = {"diag_pivot_thresh": 0.001, "options": {"SymmetricMode": True}}

    def solve():
        started = time.perf_counter()
        x = splu(columns, "MMD_AT_PLUS_A", **settings).solve(right)
        return x, time.perf_counter() - started

    return solve


class Pardiso:
    """MKL's own routine, as pypardiso's wrapper orders the matrix anew for each factorisation."""

    _STRUCTURALLY_SYMMETRIC, _SYMMETRIC_INDEFINITE = 1, -2
    _ALL_PHASES, _FACTORISE_AND_SOLVE, _RELEASE = 13, 23, -1

    def __init__(self, library, matrix, right, symmetric):
        self._routine, self._right, self._phase = library["pardiso"], right, self._ALL_PHASES
        self._kind = self._SYMMETRIC_INDEFINITE if symmetric else self._STRUCTURALLY_SYMMETRIC
        if symmetric:
            matrix = sparse.triu((matrix + matrix.T) / 2, format="csr")
        else:  # zeros where only the transpose has an entry
            terms = matrix.tocoo()
            places = np.r_[terms.row, terms.col], np.r_[terms.col, terms.row]
            matrix = sparse.csr_array((np.r_[terms.data, 0 * terms.data], places), matrix.shape)
        matrix.sort_indices()
        self._arrays = matrix.data, matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
        self._handle, self._settings = np.zeros(64, np.int64), np.zeros(64, np.int32)
        library.pardisoinit(*map(_address, (self._handle, np.int32([self._kind]), self._settings)))
        self._settings[34] = 1  # indices count from 0

    def _call(self, phase):
        x, error, one = np.zeros_like(self._right), np.int32([0]), np.int32([1])
        kind, phase, size, quiet = (np.int32([n]) for n in (self._kind, phase, len(x), 0))
        system = (
            self._handle,
            one,
            one,
            kind,
            phase,
            size,
            *self._arrays,
            np.zeros(len(x), np.int32),
        )
        self._routine(*map(_address, (*system, one, self._settings, quiet, self._right, x, error)))
        if error[0]:
            raise RuntimeError(f"PARDISO gave error {error[0]}")
        return x

    def __call__(self):
        started = time.perf_counter()
        x, self._phase = self._call(self._phase), self._FACTORISE_AND_SOLVE
        return x, time.perf_counter() - started

    def __del__(self):
        self._call(self._RELEASE)


def _address(array):
    return array.ctypes.data_as(ctypes.c_void_p)


def find_mkl(threads):
    os.environ["MKL_NUM_THREADS"] = str(threads)
    try:
        import pypardiso
    except ImportError:
        print("PARDISO is left out. To compare with it: pip install pypardiso\n")
        return None
    return pypardiso.ps.libmkl


def timed(solve, matrix, right, repeats):
    """The seconds at first and again, and the residual against the assembled matrix."""
    x, first = solve()
    later = [solve() for _ in range(repeats)]
    answers = [x, *(answer for answer, _ in later)]
    residual = max(np.linalg.norm(matrix @ x - right) for x in answers) / np.linalg.norm(right)
    again = statistics.median(seconds for _, seconds in later) if later else first
    return f"{first:.3f} / {again:.3f} ({residual:.0e})"


def compare(tangent, mkl, options):
    matrix, right = tangent.assembled()
    with threadpool_limits(1, "blas"):  # as in a run: our solver has threads of its own
        ours(tangent, options.tolerance)()  # compiles whatever this tolerance needs
        cells = [timed(ours(tangent, options.tolerance), matrix, right, options.repeats)]
    with threadpool_limits(options.threads):
        for symmetric in (False, True):
            solve = mkl and Pardiso(mkl, matrix, right, symmetric)
            cells.append(timed(solve, matrix, right, options.repeats) if solve else "")
    small = len(right) <= options.superlu_largest
    return [*cells, timed(superlu(matrix, right), matrix, right, 0) if small else "not run"]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--largest", type=int, default=350_000, metavar="UNKNOWNS", help="leave out larger joints")
    add("--superlu-largest", type=int, default=100_000, metavar="UNKNOWNS")
    add("--travel", type=float, default=TRAVEL_MM, metavar="MM", help="where the tangent is taken")
    add("--tolerance", type=float, default=1e-3, help="our relative residual")
    add("--threads", type=int, default=2)
    add("--repeats", type=int, default=3)
    options = parser.parse_args()
    set_threads(options.threads)
    mkl = find_mkl(options.threads)
    print(f"Seconds, first / again (relative residual), on {options.threads} threads\n")
    print("| Joint | Unknowns | boltsplice | PARDISO LU | PARDISO LDL | SuperLU |")
    print("|---|" + "---:|" * 5)
    for name, (source, changes) in JOINTS.items():
        stated = {"analysis.travel": options.travel, "bolts.plastic": False}
        simulation = Simulation(boltsplice.load_case(source).replace(changes | stated))
        if (unknowns := int((~simulation.meshed.model.fixed).sum())) > options.largest:
            break
        cells = compare(last_tangent(simulation), mkl, options)
        print(f"| {name} | {unknowns:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
