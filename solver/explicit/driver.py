"""The quasi-static explicit driver, for tearing.

Steps come in rounds. Between two rounds torn elements are removed, the hourglass control follows
the flow, the contact is projected again, and the masses and the speed are set anew.
"""

import math
import time
from collections.abc import Callable, Iterator

import numpy as np

from ...kernels.threads import in_parallel, single_threaded_blas, spans
from ..contact.constraints import Contact
from ..contact.exposure import Exposure
from ..hexahedron.reference import prepare
from ..hexahedron.response import MaterialState, follow_flow, nodal_stiffness
from ..increment import Energies, Increment, NotConvergedError
from ..model import Model
from ..settings import DEFAULTS, Settings
from ..stopwatch import Stopwatch
from . import batches
from .motion import Motion

_ROUND = 40  # steps
_RAMP = 300  # steps over which the speed follows its aim
_STIFFENING = 8.0  # of the contact penalty, in place of augmenting it
_CHATTER = 2.5  # on the mass for contact: near the stable step, every impact would gain energy
_NEAR = 0.015  # of the model's length: a wider gap cannot close within a round
_SMALLEST_SPAN = 100  # batches; less is not worth waking a thread for
_OUTPUT_TRAVEL = 0.02  # of the model's length: the most between two increments
_OUTPUT_CHANGE = 0.06  # of the highest force: a change that calls for an increment sooner


class Explicit:
    def __init__(self, model: Model, settings: Settings = DEFAULTS) -> None:
        self.model, self.settings = model, settings
        self.watch = Stopwatch()
        self.on_tightening: Callable[[float], None] = lambda share: None
        self._mesh = prepare(model, settings)
        self._contact = Contact(model, settings, _STIFFENING)
        self._exposure = Exposure(model, self._contact.mortars)
        self._state = MaterialState.virgin(len(model.elements))
        self._alive = np.ones(len(model.elements), bool)
        self._travel = self._speed = self._released = self._initial_energy = 0.0

        material = model.materials[model.material_index[0]]
        strength = material.flow.stress[0] if material.flow else 1e-3 * material.young
        # The energy at which a run is under way: that of the detail at first yield.
        detail = min(model.length**3, float(self._mesh.volume.sum()))
        self._seed = strength**2 / (2 * material.young) * detail
        self._top_speed = settings.top_speed * float(np.cbrt(np.quantile(self._mesh.volume, 0.3)))

    def _start(self) -> None:
        model, start = self.model, np.zeros_like(self.model.points)
        if model.clamps:
            from ..newton.driver import Newton

            newton = Newton(model, self.settings)
            newton.on_tightening = self.on_tightening
            self._initial_energy = newton.tighten().energies.internal
            eq = newton.equilibrium
            self._mesh, self._state, start = eq.mesh, eq.state, eq.u
            self._contact.take_over(eq.contact, start)
        self._batches = batches.Batches(model, self._mesh, self._state)
        self._spans = spans(self._batches.count, _SMALLEST_SPAN)
        self._motion = Motion(model, len(self._spans))
        self._motion.u[:] = start
        self._prepare_round()
        self._step(0.0)

    def _prepare_round(self) -> None:
        u = self._motion.u
        with self.watch("contact"):
            self._contact.project(u, u, _NEAR * self.model.length, tangent=False)
        with self.watch("upkeep"):
            stiffness = nodal_stiffness(self._mesh, u)
            self._motion.scale_masses(stiffness + _CHATTER * self._contact.nodal_stiffness())

    def _step(self, gain: float) -> None:
        motion, seconds = self._motion, self.watch.seconds
        started = time.perf_counter()
        self._contact.add_forces(motion.u, self._travel, motion.loads[0])
        self._contact.advance()
        contacted = time.perf_counter()
        in_parallel(
            lambda i: self._batches.add_forces(self._spans[i], motion.u, motion.loads[1 + i]),
            range(len(self._spans)),
        )
        responded = time.perf_counter()
        motion.advance(gain)
        self._speed += gain
        self._travel += self._speed
        seconds["contact"] += contacted - started
        seconds["elements"] += responded - contacted
        seconds["nodes"] += time.perf_counter() - responded

    def _run_round(self, end: float) -> int:
        """Take a round of steps, as fast as the aim for the kinetic energy allows."""
        inertia = float(np.vdot(self._motion.mass, self.model.motion**2))
        allowed = self.settings.kinetic_share * (self._energies().internal + self._seed)
        aim = min(self._top_speed, math.sqrt(2 * allowed / inertia))
        for step in range(_ROUND):
            self._step((aim - self._speed) / _RAMP)
            if self._travel >= end:
                self._travel = end
                return step + 1
        self._motion.calm(_ROUND, self._speed)
        return _ROUND

    def _follow_elements(self) -> None:
        """Let the hourglass control follow the flow, and remove what has torn."""
        table, peeq = self._batches, self._batches.read(batches.PEEQ)
        intact = table.read(batches.INTACT)
        # Softening scales the hourglass forces, so they may no longer be changed.
        flow = (peeq - self._state.peeq) * (intact == 1)
        self._released += follow_flow(
            self._mesh, self._motion.u, flow, table.stress(), self.settings
        )
        self._state = self._state._replace(peeq=peeq)
        table.copy_hourglass()
        if (torn := self._alive & (intact == 0)).any():
            self._alive = self._alive & ~torn
            table.remove(torn)
            self._exposure.update(self._alive)

    def _energies(self) -> Energies:
        """The internal energy comes from the material's state, not from the nodal forces' work."""
        read, (supplied, contact, damping) = self._batches.read, self._motion.work
        hourglass = self._released + float(read(batches.INTACT) @ read(batches.HOURGLASS_ENERGY))
        internal = hourglass + float(read(batches.STORED).sum() + read(batches.DISSIPATED).sum())
        kinetic = self._motion.kinetic_energy()
        missing = self._initial_energy + supplied - contact - damping - kinetic - internal
        return Energies(internal, hourglass, kinetic, float(damping), float(missing))

    def _increment(self, steps: int) -> Increment:
        table = self._batches
        return Increment(
            self._travel,
            self._motion.u.copy(),
            self._motion.forces.copy(),
            table.stress(),
            table.read(batches.PEEQ),
            table.read(batches.INITIATION),
            table.read(batches.INTACT) > 0,
            self._contact.state(),
            self._energies(),
            steps,
        )

    def increments(self, end: float) -> Iterator[Increment]:
        """States from zero travel to ``end``; may raise NotConvergedError."""
        model = self.model
        self._start()
        yield self._increment(0)
        steps, last_travel, last_force, highest = 0, 0.0, 0.0, 0.0
        while self._travel < end:
            with single_threaded_blas():
                steps += self._run_round(end)
                energies = self._energies()
            if not math.isfinite(energies.unbalanced):
                raise NotConvergedError("an element was crushed beyond use")
            force = float(np.vdot(self._motion.forces[model.driven], model.motion[model.driven]))
            highest = max(highest, abs(force))
            share = (self._travel - last_travel) / (_OUTPUT_TRAVEL * model.length)
            changed = share > 0.15 and abs(force - last_force) > _OUTPUT_CHANGE * highest
            if self._travel == end or share >= 1 or (changed and energies.internal > self._seed):
                yield self._increment(steps)
                steps, last_travel, last_force = 0, self._travel, force
            with self.watch("upkeep"):
                self._follow_elements()
            self._contact.remember_slip()
            self._prepare_round()
