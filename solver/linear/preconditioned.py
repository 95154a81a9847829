"""Solves the Newton equations: GMRES in double precision around a single-precision factor.

The factor is of a symmetric matrix, which lacks only the drag of sliding contacts. It is only a
preconditioner, so it is kept for as long as it still does that job.
"""

import numpy as np

from ...kernels.jit import Bools, Floats
from ..settings import DEFAULTS, Settings
from .direct import Factorisation
from .sparse import BlockMatrix, Couplings, multiply


class LinearSolver:
    """All that the Newton driver knows of linear algebra, besides the matrix that it fills."""

    def __init__(self, matrix: BlockMatrix, fixed: Bools, settings: Settings = DEFAULTS) -> None:
        self.matrix, self._fixed, self._settings = matrix, fixed, settings
        self.factorisations = self.steps = 0
        self._free = np.where(fixed, 0.0, 1.0)
        self.factor: Factorisation | None = None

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
        x, residual = np.zeros_like(right), right * self._free
        aim = tolerance * float(np.linalg.norm(residual))
        if reuse and self.factor and self._improve(couplings, x, residual, aim, stale=True):
            return x
        self.factor = self.factor or Factorisation(self.matrix, self._fixed, points, np.float32)
        while True:
            self.factor.renew(couplings)
            self.factorisations += 1
            reached = self._improve(couplings, x, residual, aim, stale=False)
            if reached or self.factor.precision is np.float64:
                return x
            self.factor = Factorisation(self.matrix, self._fixed, points, np.float64)

    def _improve(
        self, couplings: Couplings, x: Floats, residual: Floats, aim: float, stale: bool
    ) -> bool:
        """GMRES in its conjugate-residual form, which allows a preconditioner with noise.

        A stale factor is given up as soon as it falls behind the pace that would reach the aim.
        """
        assert self.factor
        steps = self._settings.stale_steps if stale else self._settings.fresh_steps
        history: list[tuple[Floats, Floats]] = []
        at_first = float(np.linalg.norm(residual))
        for done in range(steps):
            left = float(np.linalg.norm(residual))
            if not left > aim or (stale and left > at_first * (aim / at_first) ** (done / steps)):
                break
            self.steps += 1
            direction, image = self.factor.solve(residual / left), np.zeros_like(x)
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
        return bool(np.linalg.norm(residual) <= aim)
