"""Newton-Raphson for one increment, with a line search and the contact's outer iterations."""

import numpy as np

from ...kernels.jit import Floats
from ..contact.constraints import Contact
from ..hexahedron.reference import prepare
from ..hexahedron.response import MaterialState, Response, follow_flow, internal_forces
from ..hexahedron.stiffness import assemble
from ..linear.preconditioned import LinearSolver
from ..linear.sparse import element_pattern
from ..model import Model
from ..settings import Settings
from ..stopwatch import Stopwatch
from .directions import Directions, temper


class CutBackError(Exception):
    """This increment did not converge; a smaller one may."""


class Equilibrium:
    """The converged state of a model, and the search for the next one."""

    def __init__(self, model: Model, settings: Settings, watch: Stopwatch) -> None:
        self.model, self.settings, self._watch = model, settings, watch
        self.mesh = prepare(model, settings)
        self.contact = Contact(model, settings)
        self.matrix, self._slots = element_pattern(model.elements, len(model.points))
        self.linear = LinearSolver(self.matrix, model.fixed, settings)
        self.state = MaterialState.virgin(len(model.elements))
        self.response = Response.empty(len(model.elements))
        self.start = np.zeros_like(model.points)
        self.u = self.start
        self.forces = np.zeros_like(model.points)  # of the elements alone
        self.iterations = 0
        self.hourglass_released = 0.0
        self.history: list[float] = []  # the relative residuals of the last increment
        self._flow = Directions.empty(len(model.elements), 9)
        self._free = ~model.fixed
        young = max(material.young for material in model.materials)
        self._force_scale = settings.smallest_force * young * model.length**2

    def residual(self, u: Floats, travel: float) -> Floats | None:
        """The out-of-balance forces at u, or None where u is no possible shape."""
        with self._watch("elements"):
            forces = internal_forces(self.mesh, u, self.state, self.response)
        if forces is None or not np.isfinite(forces).all():
            return None
        self.u, self.forces = u, forces
        return self._add_contact(travel)

    def _add_contact(self, travel: float) -> Floats:
        with self._watch("contact"):
            residual = self.forces.copy()
            self.contact.add_forces(self.u, travel, residual)
            return np.asarray(residual * self._free)

    def project(self, u: Floats) -> None:
        with self._watch("contact"):
            self.contact.project(u, self.start, self.contact.reach)
        self._projected = u

    def _error(self, residual: Floats) -> float:
        """The larger of the residual's norm and its resultant along the motion, both relative."""
        driven, motion = self.model.driven, self.model.motion
        scale = max(float(np.linalg.norm(self.forces)), self._force_scale)
        # In a slender or a preloaded model, the load is far less than the other forces.
        load = np.clip(abs(np.vdot(self.forces[driven], motion[driven])), 0.1 * scale, scale)
        return float(max(np.linalg.norm(residual) / scale, abs(np.vdot(residual, motion)) / load))

    def _correction(self, residual: Floats, error: float, reuse: bool) -> Floats:
        with self._watch("elements"):
            # Far from equilibrium, flowing metal would let single nodes fly off. This damping
            # vanishes with the residual.
            response = self.response
            flows = len(self.history) > 1 and (response.peeq > self.state.peeq).any()
            damping = self.settings.damping * min(error, 0.2) if flows else 0.0
            temper(self._flow, response.trial_strain, response.lost_modulus, response.tangent)
            assemble(self.mesh, self.response, self._slots, self.matrix, damping)
            # Only the tangent is stiffened, so a loose body stays put and no false force arises.
            for nodes in self.model.loose:
                own = self.matrix.stored[self.matrix.diagonal[nodes]]
                typical = np.abs(self.matrix.blocks[own, 0, 0]).mean()
                self.matrix.blocks[own] += self.settings.seating * typical / len(nodes) * np.eye(3)
        with self._watch("factorisation"):
            couplings = self.contact.couplings()
            tolerance = min(0.02, max(error, 0.2 * self.settings.residual_tolerance / error))
            points = self.model.points
            return self.linear.solve(couplings, points, -residual, tolerance, reuse)

    def _search_line(self, step: Floats, residual: Floats, travel: float) -> tuple[Floats, float]:
        """Move along ``step`` to where the residual is nearly orthogonal to it."""
        origin, slope = self.u, float(np.vdot(step, residual))
        size = float(np.linalg.norm(residual))
        length = min(1.0, 0.5 * self.contact.reach / max(float(np.abs(step).max()), 1e-300))
        for attempt in range(6):
            new = self.residual(origin + length * step, travel)
            if new is None:
                length *= 0.3
                continue
            new_slope = float(np.vdot(step, new))
            if attempt == 5 or np.linalg.norm(new) < size:
                return new, length
            if slope >= 0:
                length *= 0.5
            elif new_slope < -0.6 * slope:
                return new, length
            else:
                length *= min(0.8, max(0.25, slope / (slope - new_slope)))
        raise CutBackError

    def solve(self, guess: Floats, travel: float, patience: int = 1) -> None:
        """Find equilibrium at ``travel`` from ``guess``, or raise CutBackError.

        ``patience`` multiplies the iterations allowed.
        """
        contact, settings = self.contact, self.settings
        multiplier = contact.multiplier.copy()
        contact.soften()
        self._flow.trial[:] = 0.0
        try:
            self.project(guess)
            residual = self.residual(guess, travel)
            if residual is None:
                raise CutBackError
            self.history = []
            drift, length = settings.drift * self.model.length, 1.0
            while True:
                error = self._error(residual)
                excess = contact.excess_overlap(travel)
                if error < settings.nearly_balanced and (excess > 1).any():
                    contact.augment()
                    contact.stiffen(excess)
                    residual = self._add_contact(travel)
                    error = self._error(residual)
                elif error < settings.residual_tolerance:
                    return
                if len(self.history) >= patience * settings.most_iterations:
                    raise CutBackError
                reuse = bool(self.history) and length == 1.0 and error < settings.nearly_balanced
                self.history.append(error)
                self.iterations += 1
                holding = len(self.history) == 1 and multiplier.any()
                if holding:
                    contact.hold()
                    residual = self._add_contact(travel)
                step = self._correction(residual, error, reuse)
                residual, length = self._search_line(step, residual, travel)
                if holding:
                    contact.release()
                    residual = self._add_contact(travel)
                moved = np.abs(self.u - self._projected).max()
                if contact.drift() > drift or moved > 0.3 * contact.reach:
                    self.project(self.u)
                    residual = self._add_contact(travel)
                    drift *= 1.5
        except CutBackError:
            contact.multiplier[:] = multiplier
            raise

    def commit(self) -> None:
        self.start, before = self.u, self.state
        self.state = MaterialState(self.response.metric.copy(), self.response.peeq.copy())
        plastic_step = self.response.peeq - before.peeq
        self.hourglass_released += follow_flow(
            self.mesh, self.response, plastic_step, self.settings
        )
        self.contact.remember()
        self.contact.augment()
        self._force_scale = max(self._force_scale, 0.2 * float(np.linalg.norm(self.forces)))
