"""Solves the Newton equations: GMRES in double precision around a single-precision LU factor.

The factor is only a preconditioner, so it is kept for as long as it still does that job.
"""

from typing import Any

import numpy as np

from ...kernels.jit import Bools, Floats
from ...kernels.pointers import routines
from ...kernels.threads import in_parallel, thread_count
from .dissection import dissect, node_graph
from .fronts import Plan, assign_couplings, plan_fronts
from .metis import metis_order
from .multifrontal import Factor, factorise, substitute
from .sparse import BlockMatrix, Couplings, multiply

_REORDER_GROWTH = 1.15  # of the factorisation's work since the last ordering
_LARGE = 1e9  # operations in a factorisation that repay METIS, and new fronts each time
_FRESH_STEPS = 20  # of GMRES; needing more means that single precision is not enough
_STALE_STEPS = 6  # these cost about half as much as a new factor


class LinearSolver:
    def __init__(self, matrix: BlockMatrix, fixed: Bools) -> None:
        self.matrix = matrix
        self.factorisations = 0
        self._free = np.where(fixed, 0.0, 1.0)
        self._precision: Any = np.float32
        self._plan: Plan | None = None
        self._factor: Factor | None = None
        self._ordered_flops = 0.0

    def solve(
        self,
        couplings: Couplings,
        points: Floats,
        right: Floats,
        tolerance: float,
        reuse: bool = False,
    ) -> Floats:
        """x with |K x - right| <= tolerance |right| on the free unknowns, or the best found.

        ``points`` guide the ordering. With ``reuse``, the previous factor is tried first.
        """
        right = right * self._free
        if reuse and self._factor:
            x, reached = self._gmres(couplings, right, tolerance, _STALE_STEPS)
            if reached:
                return x
        while True:
            self._factorise(couplings, points)
            x, reached = self._gmres(couplings, right, tolerance, _FRESH_STEPS)
            if reached or self._precision is np.float64:
                return x
            self._precision = np.float64

    def _analyse(self, couplings: Couplings, points: Floats) -> Plan:
        graph = node_graph(self.matrix, couplings)
        if self._plan:
            old = self._plan.fronts
            plan = plan_fronts(graph, old.order, old.pivots, thread_count())
            if 1 / _REORDER_GROWTH < plan.flops / self._ordered_flops < _REORDER_GROWTH:
                return plan
        else:
            plan = plan_fronts(graph, *dissect(graph, points), thread_count())
        order = metis_order(graph) if plan.flops > _LARGE else None
        if order or self._plan:
            plan = plan_fronts(graph, *(order or dissect(graph, points)), thread_count())
        self._ordered_flops = plan.flops
        return plan

    def _buffer(self, old: Any, size: int) -> Any:
        """Fresh memory is slow to touch, so buffers are kept and have room to grow."""
        fits = old is not None and len(old) >= size and old.dtype == self._precision
        return old if fits else np.empty(size + size // 4 + 1, self._precision)

    def _factorise(self, couplings: Couplings, points: Floats) -> None:
        following = np.empty(len(couplings.stiffness), np.int64)
        plan = self._plan
        if plan is None or plan.flops > _LARGE:
            plan = self._analyse(couplings, points)
        while True:
            head = np.full(len(plan.fronts.first_child), -1)
            if assign_couplings(plan.fronts, couplings, head, following):
                break
            plan = self._analyse(couplings, points)
        old = self._factor
        factor = Factor(
            self._buffer(old and old.values, plan.fronts.factor_starts[-1]),
            self._buffer(old and old.work_space, plan.work_space),
            routines("s" if self._precision is np.float32 else "d"),
            self._free,
            head,
            following,
        )
        self._plan, self._factor = plan, factor
        for tasks in plan.stages:
            in_parallel(lambda t: factorise(t, plan.fronts, factor, self.matrix, couplings), tasks)
        self.factorisations += 1

    def _gmres(
        self, couplings: Couplings, right: Floats, tolerance: float, steps: int
    ) -> tuple[Floats, bool]:
        """In its conjugate-residual form, which allows a preconditioner with rounding noise."""
        assert self._plan and self._factor
        x, residual = np.zeros_like(right), right.copy()
        size = float(np.linalg.norm(right))
        history: list[tuple[Floats, Floats]] = []
        for _ in range(steps):
            left = float(np.linalg.norm(residual))
            if not left > tolerance * size:
                break
            direction, image = np.empty_like(x), np.empty_like(x)
            substitute(self._plan.fronts, self._factor, residual / left, direction)
            multiply(self.matrix, couplings, direction, image)
            image *= self._free
            for earlier, earlier_image in history:
                overlap = np.vdot(image, earlier_image)
                direction -= overlap * earlier
                image -= overlap * earlier_image
            length = np.linalg.norm(image)
            if not 0 < length < np.inf:
                break
            history.append((direction / length, image / length))
            step = np.vdot(residual, image) / length**2
            x += step * direction
            residual -= step * image
        return x, bool(np.linalg.norm(residual) <= tolerance * size)
