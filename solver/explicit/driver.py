"""The quasi-static explicit driver, for tearing.

Steps come in rounds. Between two rounds torn elements are removed, the hourglass control is
updated, the contact is projected again, and the masses and the speed are set anew.
"""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from ...kernels.jit import Floats
from ...kernels.threads import single_threaded_blas
from ..contact.erosion import ErodingSurfaces
from ..contact.penalty import PenaltyContact
from ..hexahedron.reference import prepare
from ..hexahedron.response import MaterialState
from ..increment import Energies, Increment, NotConvergedError
from ..model import Model
from ..settings import DEFAULTS, GAP_INTERVAL, Settings
from ..stopwatch import Stopwatch
from .batches import Batches
from .elements import INITIATION, INTACT, PEEQ
from .motion import Motion
from .stepping import take_steps

if TYPE_CHECKING:
    from ..newton.driver import Newton
    from ..newton.equilibrium import Equilibrium


class Explicit:
    """Solves a ``model`` by the central differences of motion.py. Travels are in mm.

    The speed v of travel aims at (v^2 / 2) sum(mass * motion^2) = kinetic_share * internal energy,
    up to the ``settings``' top speed.
    """

    def __init__(self, model: Model, settings: Settings = DEFAULTS) -> None:
        self.model, self.settings = model, settings
        self.watch = Stopwatch()
        self.on_tightening: Callable[[float], None] = lambda share: None
        self.tightened: Increment | None = None  # before any dead load
        self._mesh = prepare(model, settings)
        self._contact = PenaltyContact(model, settings, settings.explicit_stiffening)
        self._surfaces = ErodingSurfaces(model, self._contact.mortars)
        self._state = MaterialState.virgin(len(model.elements))
        self._alive = np.ones(len(model.elements), bool)
        self._travel = self._speed = self._initial_energy = 0.0
        self._near = settings.near * model.length

        self._limits_damping, self._speed_factor, self._recent_work = False, 1.0, np.zeros(3)

        material = model.materials[model.material_index[0]]
        self._strength = material.flow.stress[0] if material.flow else 1e-3 * material.young
        # The elastic energy of the detail at first yield. A share of it lets a run start from rest.
        detail = min(model.length**3, float(self._mesh.volume.sum()))
        self._energy_floor = self._strength**2 / (2 * material.young) * detail
        small = float(np.cbrt(np.quantile(self._mesh.volume, 0.3)))
        self._top_speed = min(
            settings.top_speed * small, settings.round_travel * model.stroke / settings.round
        )

    def _start(self, newton: "Newton | None") -> None:
        """From the unloaded model, or from the last state of a Newton driver."""
        last = newton and newton.last
        if newton and last:
            eq = newton.equilibrium
            self._mesh, self._state, self._travel = eq.mesh, eq.state, last.travel
            self._contact.take_over(eq.contact, last.displacement, last.travel)
        self._batches = Batches(self.model, self._mesh, self._state)
        # A wrong guess would set a long body rocking, for longer than the run.
        self._guess = newton.rate if newton and self.model.floats else self.model.motion
        self._motion = Motion(self.model, self._batches.parts, self.settings, self._guess)
        if newton and last:
            self._motion.u[:] = last.displacement
            self._motion.rigid.take_over(newton.equilibrium.faces)
            self._batches.take_over(last.initiation)
        self._prepare_round()
        take_steps(self._batches, self._motion, self._contact, np.array([[self._travel, 0.0]]))
        if last:
            self._batches.count_from(last.energies)
            self._initial_energy = last.energies.internal

    def _prepare_round(self) -> None:
        """Remove what has torn, update the hourglass control, and project again."""
        u = self._motion.u
        with self.watch("upkeep"):
            stiffness = self._batches.update_hourglass(u, self.settings)
            alive = self._batches.read(INTACT) > 0
            if (alive != self._alive).any():
                self._alive = alive
                self._surfaces.update(alive)
        with self.watch("contact"):
            self._contact.project_and_depenetrate(u, self._near, self.settings.depenetration_rate)
            contact = self._contact.nodal_stiffness(self._strength)
            self._motion.scale_masses(stiffness + self.settings.contact_mass_factor * contact)
            self._motion.place_faces(self._travel, self._speed)

    def _kinetic_share(self) -> float:
        """The speed levels off on the way to the first crack. Braking there would jolt the peak."""
        initiation = float(np.clip(self._batches.read(INITIATION).max(), 1e-9, 1.0))
        return min(self.settings.kinetic_share, self.settings.tearing_share / initiation)

    def _run_round(self, end: float, internal: float) -> int:
        """Take a round of steps, as fast as the aim for the kinetic energy allows."""
        inertia = float(np.vdot(self._motion.mass, self._guess**2))
        start = self.settings.starting_energy * self._energy_floor
        allowed = self._kinetic_share() * (internal + start)
        aim = min(self._speed_factor * self._top_speed, math.sqrt(2 * allowed / inertia))
        speeds = aim + (self._speed - aim) * (1 - 1 / self.settings.ramp) ** np.arange(
            self.settings.round + 1
        )
        travels = self._travel - self._speed + np.cumsum(speeds)
        steps = min(self.settings.round, int(np.searchsorted(travels, end)))
        schedule = np.c_[travels[:-1], np.diff(speeds)][:steps]
        before, watched = self._motion.work.copy(), self._near * GAP_INTERVAL / self.settings.round
        with self.watch("elements"):
            take_steps(self._batches, self._motion, self._contact, schedule, watched)
        self._travel, self._speed = min(end, float(travels[steps])), float(speeds[steps])
        self._motion.damp_slow_vibrations(steps, self._speed)
        if self._limits_damping and self._alive.all():  # damping also takes what a crack sets free
            self._limit_damping(self._motion.work - before)
        return steps

    def _limit_damping(self, work: Floats) -> None:
        """Slow down while damping takes too much of the work, as when a sheet curls."""
        self._recent_work = 0.8 * self._recent_work + work
        supplied, _, damped = np.abs(self._recent_work)
        change = (self.settings.damped_share * supplied / max(damped, 1e-300)) ** 0.1
        factor = self._speed_factor * float(np.clip(change, 0.9, 1.1))
        self._speed_factor = min(max(factor, self.settings.least_speed), 1.0)

    def _energies(self) -> Energies:
        """The internal energy comes from the material's state, not from the nodal forces' work."""
        (internal, hourglass), kinetic = self._batches.energies(), self._motion.kinetic_energy()
        supplied, contact, damping = self._motion.work
        missing = self._initial_energy + supplied - contact - damping - kinetic - internal
        return Energies(internal, hourglass, kinetic, float(damping), float(missing))

    def _increment(self, steps: int) -> Increment:
        table = self._batches
        return Increment(
            self._travel,
            self._motion.u.copy(),
            self._motion.rigid.less_dead_loads(self._motion.forces.astype(float)),
            table.stress(),
            table.read(PEEQ),
            table.read(INITIATION),
            table.read(INTACT) > 0,
            self._contact.state(),
            self._energies(),
            steps,
        )

    def increments(self, end: float) -> Iterator[Increment]:
        """States from zero travel to ``end``; may raise NotConvergedError."""
        newton = None
        if self.model.clamps or self.model.has_dead_loads:
            from ..newton.driver import Newton

            newton = Newton(self.model, self.settings)
            newton.on_tightening = self.on_tightening
            newton.initial_state()
            self.tightened = newton.tightened
        self._start(newton)
        yield self._increment(0)
        yield from self._march(end)

    def increments_after(self, newton: "Newton", end: float) -> Iterator[Increment]:
        """States from that driver's last one to ``end``."""
        self._start(newton)
        self._limits_damping = True
        yield from self._march(end)

    def hand_back(self, eq: "Equilibrium") -> None:
        """Give Newton's method the present state. This driver can still go on."""
        eq.start = eq.u = self._motion.u.copy()
        eq.state = self._batches.hand_back(eq.mesh)
        eq.faces.take_over(self._motion.rigid)
        self._contact.hand_back(eq.contact)

    def _force(self) -> float:
        return self.model.load(self._motion.rigid.less_dead_loads(self._motion.forces))

    def _march(self, end: float) -> Iterator[Increment]:
        model = self.model
        steps, last_travel, last_force = 0, self._travel, self._force()
        highest = abs(last_force)
        energies = self._energies()
        while self._travel < end:
            with single_threaded_blas():
                steps += self._run_round(end, energies.internal)
                energies = self._energies()
            if not math.isfinite(energies.unbalanced):
                raise NotConvergedError("an element was crushed beyond use")
            force = self._force()
            highest = max(highest, abs(force))
            share = (self._travel - last_travel) / (self.settings.output_travel * model.stroke)
            changed = (
                share > 0.15 and abs(force - last_force) > self.settings.output_change * highest
            )
            if (
                self._travel == end
                or share >= 1
                or (changed and energies.internal > self._energy_floor)
            ):
                yield self._increment(steps)
                steps, last_travel, last_force = 0, self._travel, force
            self._contact.commit()
            self._prepare_round()
