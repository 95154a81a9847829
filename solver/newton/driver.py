"""The static driver: a predictor, automatic increments, cut-back, and tightening before travel."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...kernels.jit import Floats
from ...kernels.threads import single_threaded_blas
from ...materials.damage import initiation_rates
from ..hexahedron.response import hourglass_energy
from ..increment import CrackError, Energies, Increment, NotConvergedError
from ..model import Model
from ..settings import DEFAULTS, Settings
from ..stopwatch import Stopwatch
from .equilibrium import CutBackError, Equilibrium, SlackError, UnstableError
from .holding import apply_dead_loads
from .step_size import StepSize
from .unloading import UnloadingLoop


class Newton:
    """Solves a ``model`` statically and implicitly, by the iteration of equilibrium.py.

    Each increment starts from the predictor u + step * (the last increment's du / step).
    ``settings`` has the tolerances and the sizes of the increments. Travels are in mm.
    """

    def __init__(self, model: Model, settings: Settings = DEFAULTS) -> None:
        self.model, self.settings = model, settings
        self.watch = Stopwatch()
        self.equilibrium = Equilibrium(model, settings, self.watch)
        self.cutbacks = 0
        self.last: Increment | None = None
        self.tightened: Increment | None = None  # before any dead load
        self.rate = model.motion  # of the last increment: the displacement a unit of travel
        self.longest_step = math.inf  # a caller may set this between increments
        self.on_tightening: Callable[[float], None] = lambda share: None
        self._damage = model.damage
        self._initiation = np.zeros(len(model.elements))
        self._forces = np.zeros_like(model.points)
        self._internal = 0.0
        self._counted = 0
        self._pace: list[tuple[float, int]] = []  # the travel, and the iterations up to it

    def _accept(self, travel: float) -> Increment:
        eq = self.equilibrium
        response = eq.response
        rates = initiation_rates(response.stress, self._damage)
        self._initiation = self._initiation + rates * (response.peeq - eq.state.peeq)
        self._internal += 0.5 * float(np.vdot(eq.forces + self._forces, eq.u - eq.start))
        self._forces = eq.forces
        iterations, self._counted = eq.iterations - self._counted, eq.iterations
        contact = eq.contact.state()
        hourglass = eq.hourglass_released + hourglass_energy(eq.mesh, response)
        eq.commit()
        self.last = Increment(
            travel,
            eq.u,
            eq.nodal_forces(),
            response.stress.copy(),
            eq.state.peeq,
            self._initiation,
            np.ones(len(rates), bool),
            contact,
            Energies(self._internal, hourglass),
            iterations,
        )
        # The first yielding takes many iterations too, but those say nothing of what is to come.
        if self._pace or eq.state.peeq.max() >= self.settings.stall_strain:
            self._pace.append((travel, eq.iterations))
        return self.last

    def is_stalled(self) -> bool:
        """Whether, in a model that flows, it has lately taken many iterations for little travel."""
        if not self._pace:
            return False
        since = self._pace[-1][0] - self.settings.stall_travel * self.model.stroke
        spent = self.equilibrium.iterations - next(n for at, n in self._pace if at >= since)
        allowed = float(self.settings.stall_iterations)
        if not self.model.can_buckle:  # there, explicit steps are only a last resort
            allowed = min(allowed, self.settings.stall_cost / self.iteration_cost())
        return since > 0 and spent > allowed

    def iteration_cost(self) -> float:
        """In explicit steps. It is counted and not timed, so that a run can be repeated."""
        factor, settings = self.equilibrium.linear.factor, self.settings
        flops = factor.plan.flops if factor and factor.plan else 0.0
        return settings.iteration_steps + flops / (settings.step_flops * len(self.model.elements))

    def tighten(self) -> Increment:
        """The state at zero travel, with each clamp closed until it has its force."""
        eq = self.equilibrium
        if not self.model.clamps:
            eq.project(eq.start)
            eq.residual(eq.start, 0.0)
        elif self.model.floats:
            with eq.faces.released():  # only friction holds such a joint together
                self._close_clamps()
        else:
            # With both ends held, friction would leave a force in the joint before any travel.
            with eq.contact.frictionless():
                self._close_clamps()
        return self._accept(0.0)

    def _close_clamps(self) -> None:
        """By secants."""
        eq, clamps = self.equilibrium, self.model.clamps
        pairs = [clamp.pair for clamp in clamps]
        wanted = np.array([clamp.force for clamp in clamps])
        closure, achieved = np.zeros((2, len(clamps)))
        step = np.full(len(clamps), 2 * eq.contact.tolerance)
        guess = eq.start
        for _ in range(40):
            eq.contact.closure[pairs] = closure + step
            try:
                with single_threaded_blas():
                    eq.solve(guess, 0.0)
            except CutBackError:
                step /= 4
                continue
            guess, closure = eq.u, closure + step
            before, achieved = achieved, np.array([eq.contact.pair_force(p) for p in pairs])
            self.on_tightening(min(1.0, float((achieved / wanted).min())))
            if np.abs(achieved / wanted - 1).max() < self.settings.preload_tolerance:
                return
            # The secant over a tiny step is noise, so it is kept near the secant from zero.
            mean = np.maximum(achieved, 1e-3 * wanted) / closure
            slope = np.clip((achieved - before) / np.where(step, step, 1.0), 0.3 * mean, 2 * mean)
            step = np.clip((wanted - achieved) / slope, -closure / 2, 0.01 * self.model.length)
        raise NotConvergedError("the preload could not be reached")

    def initial_state(self) -> Increment:
        """The state at zero travel: tightened, and then under the dead loads."""
        self.tightened = state = self.tighten()
        if self.model.has_dead_loads:
            for _ in apply_dead_loads(self.equilibrium):
                state = self._accept(0.0)
            self.last = state = replace(state, iterations=self._counted)
            self._pace.clear()
        return state

    def _unload_and_reload(self, travel: float, stiffness: float) -> Iterator[Increment]:
        eq, pace, before = self.equilibrium, self._pace.copy(), self.equilibrium.iterations
        for reached in UnloadingLoop(eq, travel, stiffness).travels():
            yield self._accept(reached)
        # A loop makes no headway, but is no sign of a stall.
        self._pace = [(at, count + eq.iterations - before) for at, count in pace]

    def increments(self, end: float, persist: bool = True) -> Iterator[Increment]:
        """Converged increments from zero travel to ``end``; may raise NotConvergedError.

        It only marks damage. Unless it is to ``persist``, it gives up once it has stalled, or once
        an element is to crack. At each of the model's ``unload_at``, the travel goes back and
        returns to that value.
        """
        yield self.initial_state()
        steps = StepSize(self.model, self.settings, self.equilibrium.load())
        yield from self._march(0.0, self.model.motion, steps, end, persist)

    def increments_after(
        self, before: Increment, last: Increment, end: float
    ) -> Iterator[Increment]:
        """From the last two of another driver, which has handed its state back.

        There are none unless the first converges without a cut-back.
        """
        eq, step = self.equilibrium, last.travel - before.travel
        self._initiation, self._internal = last.initiation, last.energies.internal
        eq.project(eq.start)
        if eq.residual(eq.start, last.travel) is None:
            return
        self._forces, self._pace = eq.forces, [(last.travel, eq.iterations)]
        eq.hourglass_released = last.energies.hourglass - hourglass_energy(eq.mesh, eq.response)
        steps = StepSize(self.model, self.settings, self.model.load(before.forces))
        steps.resume(last.travel, step, eq.load())
        rate = (last.displacement - before.displacement) / step
        yield from self._march(last.travel, rate, steps, end, persist=False)

    def _march(
        self, travel: float, rate: Floats, steps: StepSize, end: float, persist: bool
    ) -> Iterator[Increment]:
        model, settings, eq = self.model, self.settings, self.equilibrium
        fastest, resumed_at = settings.predictor_limit * np.abs(model.motion).max(), travel or None
        if model.can_buckle:  # a strut bows far faster than it shortens
            fastest = math.inf
        while travel < end:
            if not persist and self.is_stalled():
                raise NotConvergedError("the increments stalled")
            if not persist and self._initiation.max() >= 1:
                raise CrackError("an element cracks")
            stop = min([end, *(at for at in model.unload_at if at > travel)])
            left, size = stop - travel, min(steps.size, self.longest_step)
            step = left if left < 1.05 * size else min(size, left / 2)
            start, multipliers = eq.start, eq.contact.multiplier.copy()
            patience = settings.patience if steps.needs_patience else 1
            try:
                with single_threaded_blas():
                    eq.solve(start + step * rate, travel + step, patience, steps.may_lengthen)
            except SlackError:
                steps.lengthen(step)
                continue
            except CutBackError as error:
                if travel == resumed_at:
                    return
                self.cutbacks += 1
                steps.cut_back(step, isinstance(error, UnstableError))
                continue
            if steps.rejects(step, eq.load()):
                eq.contact.multiplier[:] = multipliers
                continue
            travel = stop if step == left else travel + step
            rate = np.clip((eq.u - start) / step, -fastest, fastest)
            rate[model.fixed] = model.motion[model.fixed]
            self.rate = rate
            steps.advance(step, eq.load(), len(eq.history))
            yield self._accept(travel)
            if travel in model.unload_at:
                yield from self._unload_and_reload(travel, steps.steepest)
