"""Newton-Raphson for one increment, with a line search and the contact's outer iterations.

    r(u) = f_elements + f_contact           K du = -r           u <- u + s du

r is exact. K is the consistent tangent with the changes that docs/theory.md lists: the primal-dual
flow direction, a regularisation in proportion to r, soft springs, and contact terms left out.
"""

import numpy as np

from ...kernels.jit import Floats
from ..contact.augmented import AugmentedContact
from ..coupling import RigidFaces
from ..hexahedron.reference import prepare
from ..hexahedron.response import MaterialState, Response, internal_forces, update_hourglass
from ..hexahedron.stiffness import assemble
from ..linear.border import NO_BORDER
from ..linear.preconditioned import LinearSolver
from ..linear.sparse import element_pattern
from ..model import Model
from ..settings import Settings
from ..stopwatch import Stopwatch
from .primal_dual import DualDirections, primal_dual_tangent
from .soft_springs import SoftSprings


class CutBackError(Exception):
    """This increment did not converge; a smaller one may."""


class UnstableError(CutBackError):
    """The tangent is not positive definite: this increment has passed a critical point."""


class SlackError(CutBackError):
    """Nothing bears yet, so loose parts have no one place to be."""


class Equilibrium:
    """The converged state of a model, and the search for the next one."""

    def __init__(self, model: Model, settings: Settings, watch: Stopwatch) -> None:
        self.model, self.settings, self._watch = model, settings, watch
        self.mesh = prepare(model, settings)
        self.contact = AugmentedContact(model, settings)
        self.matrix, self._slots = element_pattern(model.elements, len(model.points))
        self.faces = RigidFaces(model)
        self.linear = LinearSolver(self.matrix, self.faces.held, settings)
        self._springs = SoftSprings(model, settings.soft_spring_stiffness)
        self.state = MaterialState.virgin(len(model.elements))
        self.response = Response.empty(len(model.elements))
        self.start = np.zeros_like(model.points)
        self.u = self.start
        self.forces = np.zeros_like(model.points)  # of the elements alone
        self.iterations = 0
        self.hourglass_released = self.highest_load = 0.0
        self.updates_hourglass = True  # not within an unloading loop
        self.history: list[float] = []  # the relative residuals of the last increment
        self._pivots_hold = False  # the factor is of the last tangent, or of one near it
        self._flow = DualDirections.empty(len(model.elements), 9)
        self._free, self._border = np.where(self.faces.held, 0.0, 1.0), NO_BORDER
        self._moving = model.motion.any(axis=1)
        young = max(material.young for material in model.materials)
        self._force_scale = settings.smallest_force * young * model.length**2
        self._least_load = min(10 * self._force_scale, 0.3 * model.critical_load)
        if model.floats:
            self._force_scale *= settings.floating_force
            point = model.references[0]
            self._beyond = (model.points - point.origin) @ point.axes[0] > 0

    def residual(self, u: Floats, travel: float) -> Floats | None:
        """The out-of-balance forces at u, or None if an element is inside out."""
        with self._watch("elements"):
            u = self.faces.place(u, travel)
            forces = internal_forces(self.mesh, u, self.state, self.response)
        if forces is None or not np.isfinite(forces).all():
            return None
        self.u, self.forces = u, forces
        return self._add_contact(travel)

    def _add_contact(self, travel: float) -> Floats:
        with self._watch("contact"):
            residual = self.forces.copy()
            self.contact.add_forces(self.u, travel, residual)
            if self.model.references:
                self._border = self.faces.border(residual)
            self._reactions = residual = self.faces.less_dead_loads(residual)
            return self._border.project(residual, self._free)

    def project(self, u: Floats) -> None:
        with self._watch("contact"):
            self.contact.project(u, self.start, self.contact.reach)
        self._projected = u

    def nodal_forces(self) -> Floats:
        """Those of the elements. At a support they are its reaction, with any contact there.

        On a reference point's face they leave out what balances its dead load.
        """
        return np.where(self.faces.held, self._reactions, self.forces)

    def load(self) -> float:
        """The force that does work on the travel."""
        return self.model.load(self.faces.less_dead_loads(self.forces))

    @property
    def reference_force(self) -> float:
        """The highest load so far, or the scale of an unloaded model."""
        return max(self.highest_load, self._least_load)

    def _error(self, residual: Floats, travel: float) -> float:
        """The larger of the residual's norm and its resultant along the motion, both relative."""
        scale, load = max(float(np.linalg.norm(self.forces)), self._force_scale), abs(self.load())
        # In a slender or a preloaded model the load is far less than the other forces, which must
        # still add up to it.
        least = 0.1 * scale
        if travel and not self.model.floats:
            least = np.clip(2 * load, 0.01 * scale, least)
        resultant = abs(float(np.vdot(residual, self.model.motion)))
        for point in self.model.references:  # on a face that turns, that product misses a force
            along = np.dot(point.motion[:3], point.axes)
            resultant = max(resultant, abs(float(residual[self._moving].sum(axis=0) @ along)))
        if self.model.floats:  # the loads must pass the section through their point
            unbalanced = residual[self._beyond].sum(axis=0)
            resultant = max(resultant, 3 * float(np.linalg.norm(unbalanced)))
        norm = float(np.linalg.norm(residual)) / scale / self._early_leeway(travel, load)
        return max(norm, resultant / float(np.clip(load, least, scale)))

    def _early_leeway(self, travel: float, load: float) -> float:
        """For plies that peel apart in the first increments, under a small part of the load."""
        settings = self.settings
        slow = travel and len(self.history) >= settings.easy_iterations
        if not slow or load > settings.buckling_step * self.model.critical_load:
            return 1.0
        ahead = settings.early_travel * self.model.stroke / travel
        return min(max(ahead, 1.0), settings.most_leeway)

    def _correction(self, residual: Floats, error: float, reuse: bool) -> Floats:
        with self._watch("elements"):
            # Far from equilibrium, flowing metal would let single nodes fly off. This
            # regularisation vanishes with the residual.
            response, settings = self.response, self.settings
            flows = len(self.history) > 1 and (response.peeq > self.state.peeq).any()
            capped = min(error, settings.regularised_residual) if flows else 0.0
            regularisation: Floats | float = settings.tangent_regularisation * capped
            if self.model.can_buckle:  # in elastic elements it would hide buckling
                regularisation = np.where(response.peeq > 0, regularisation, 0.0)
            primal_dual_tangent(
                self._flow, response.trial_strain, response.lost_modulus, response.tangent
            )
            assemble(self.mesh, self.response, self._slots, self.matrix, regularisation)
            # Far from equilibrium, a bolt that its plies carry would rattle in its clearance.
            rattle = np.clip(error / settings.rattling_residual, 1.0, settings.most_stiffening)
            contact = self.contact.couplings()
            self._couplings = couplings = self._springs.add(self.matrix, contact, float(rattle))
        with self._watch("factorisation"):
            wanted = max(error, 0.2 * settings.residual_tolerance / (error or 1))
            points, tolerance = self.model.points, min(settings.linear_tolerance, wanted)
            return self.linear.solve(couplings, points, -residual, tolerance, reuse, self._border)

    def _is_unstable(self) -> bool:
        """Whether the last tangent has a negative pivot. Single precision may get a sign wrong."""
        linear, state = self.linear, (self._couplings, self.model.points, self._border)
        with self._watch("factorisation"):
            if linear.stale_steps and (not self._pivots_hold or linear.negative_pivots()):
                linear.factorise(*state)  # the factor was that of an earlier iteration
            if not (self.model.can_buckle or linear.negative_pivots()):
                return False
            linear.make_accurate(*state)
            return linear.negative_pivots() > 0

    def _has_settled(self, before: float, length: float) -> bool:
        """Whether a correction, of which this share was taken, hardly changed the load."""
        scale = max(abs(before), self.reference_force)
        change = abs(self.load() - before) / length
        return len(self.history) > 1 and change <= self.settings.load_tolerance * scale

    def _allowed_iterations(self, error: float, patience: int) -> int:
        """Elastic plies peel apart by a node an iteration, however short the increment is."""
        settings = self.settings
        if error < settings.nearly_balanced and not (self.response.peeq > self.state.peeq).any():
            patience = settings.patience
        return patience * settings.most_iterations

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
            elif new_slope < -self.settings.line_search * slope:
                return new, length
            else:
                length *= min(0.8, max(0.25, slope / (slope - new_slope)))
        raise CutBackError

    def _is_slack(self) -> bool:
        return (
            len(self.history) > 2 and abs(self.load()) < self.settings.slack_load * self._least_load
        )

    def solve(self, guess: Floats, travel: float, patience: int = 1, taut: bool = False) -> None:
        """Find equilibrium at ``travel`` from ``guess``, or raise CutBackError.

        ``patience`` multiplies the iterations allowed. If it must be ``taut``, a state without load
        is given up at once.
        """
        contact, settings = self.contact, self.settings
        multiplier = contact.multiplier.copy()
        contact.reset_penalties()
        self._flow.trial[:] = 0.0
        try:
            self.project(guess)
            residual = self.residual(guess, travel)
            if residual is None:
                raise CutBackError
            self.history = []
            drift, length = settings.drift * self.model.length, 1.0
            # A guess may be in balance already, but only a tangent tells whether it is stable.
            squeezed = self.mesh.volume @ self.response.stress[:, :3].sum(axis=1) < 0
            settled = not (travel and (squeezed or self.model.can_buckle))
            while True:
                error = self._error(residual, travel)
                excess = contact.excess_overlap(travel)
                if error < settings.nearly_balanced and (excess > 1).any():
                    contact.augment()
                    contact.raise_penalties(excess)
                    residual = self._add_contact(travel)
                    error = self._error(residual, travel)
                elif error < settings.residual_tolerance and settled:
                    if self.history and self._is_unstable():
                        raise UnstableError
                    return
                if taut and self._is_slack():
                    raise SlackError
                if len(self.history) >= self._allowed_iterations(error, patience):
                    raise CutBackError
                near = bool(self.history) and error < settings.nearly_balanced
                reuse = length == 1.0 and (near or self.linear.is_costly())
                # Only a fresh factor is sure to find a buckling mode, whose residual is tiny.
                reuse, load = reuse and not self.model.can_buckle, self.load()
                self.history.append(error)
                self.iterations += 1
                frozen = len(self.history) == 1 and multiplier.any()
                if frozen:
                    contact.freeze_status()
                    residual = self._add_contact(travel)
                step = self._correction(residual, error, reuse)
                self._pivots_hold = not self.linear.stale_steps or (self._pivots_hold and near)
                if self.model.can_buckle and np.vdot(step, residual) > 0 and self._is_unstable():
                    raise UnstableError  # the step raises the energy, towards an unstable branch
                residual, length = self._search_line(step, residual, travel)
                settled = not (self.model.can_buckle and travel) or self._has_settled(load, length)
                if frozen:
                    contact.release_status()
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
        if self.updates_hourglass:
            self.hourglass_released += update_hourglass(
                self.mesh, self.response, plastic_step, self.settings
            )
        self.highest_load = max(self.highest_load, abs(self.load()))
        self.contact.commit()
        self.contact.augment()
        self._force_scale = max(self._force_scale, 0.2 * float(np.linalg.norm(self.forces)))
