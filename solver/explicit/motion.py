"""Central differences with a time step of 1, for which the masses are scaled.

Damping acts on the difference between a node's velocity and its recent mean. It quiets
vibration, but does not drag on steady motion. A short mean serves every step, and a long one, for
the slow vibrations of the whole joint, every round. A change of speed is given to every node that
is expected to move, so the scaled masses take no force from the supports.
"""

import numpy as np

from ...kernels.jit import Floats, kernel
from ...kernels.pointers import pointer
from ..model import Model

_DAMPING = 0.02  # of that difference, a step
_MEMORY = 50.0  # steps over which the mean velocity is taken
_SLOW_DAMPING, _LONG_MEMORY = 0.002, 600.0  # the same two, for slow vibrations
_MARGIN = 1.15  # on the smallest stable mass, for what changes between two scalings


@kernel
def _advance(
    state: Floats, mass: Floats, guide: Floats, loads: Floats, gain: float, work: Floats
) -> None:
    """One step, in which the speed of travel rises by ``gain``.

    ``state`` is u, v, mean v and the elements' forces. ``guide`` is the model's motion, and 1 where
    a node is free.
    ``loads`` holds the contact forces, then each thread's element forces; they are cleared.
    ``work`` gains the work supplied, and that of the contact and of the damping.
    """
    size = state[0].size
    u, v, mean = pointer(state, 0), pointer(state, size), pointer(state, 2 * size)
    internal, contact = pointer(state, 3 * size), pointer(loads, 0)
    m, motion, free = pointer(mass, 0), pointer(guide, 0), pointer(guide, size)
    for i in range(size):
        internal[i] = 0.0
    for part in range(1, len(loads)):
        share = pointer(loads, part * size)
        for i in range(size):
            internal[i] += share[i]
            share[i] = 0.0
    supplied = contacted = damped = 0.0
    for i in range(size):
        force, push = internal[i] + contact[i], gain * motion[i]
        drag = free[i] * _DAMPING * (v[i] - mean[i])
        new = v[i] + push - free[i] * force / m[i] - drag
        travelled = 0.5 * (new + v[i])
        supplied += ((1.0 - free[i]) * force + m[i] * push) * travelled
        damped += m[i] * drag * travelled
        contacted += contact[i] * travelled
        mean[i] += push + (new - push - mean[i]) * (1.0 / _MEMORY)
        v[i], contact[i] = new, 0.0
        u[i] += new
    work[0] += supplied
    work[1] += contacted
    work[2] += damped


class Motion:
    """The nodes' displacements, velocities and masses."""

    def __init__(self, model: Model, parts: int) -> None:
        self._state = np.zeros((4, *model.points.shape))
        self.u, self.velocity, self._mean, self.forces = self._state
        self._drift = np.zeros(model.points.shape)  # the long mean, less the expected velocity
        self.loads = np.zeros((1 + parts, *model.points.shape))
        self.mass = np.full(model.points.shape, 1e-30)
        self.work = np.zeros(3)  # of the supports, the contact and the damping
        self._guide = np.array([model.motion, ~model.fixed], dtype=float)

    def advance(self, gain: float) -> None:
        _advance(self._state, self.mass, self._guide, self.loads, gain, self.work)

    def calm(self, steps: int, speed: float) -> None:
        """Damp the slow vibrations of the last ``steps``, which the short memory lets through."""
        lag = self._mean - speed * self._guide[0] - self._drift
        self._drift += lag * (steps / _LONG_MEMORY)
        change = self._guide[1] * lag * (-steps * _SLOW_DAMPING)
        self.work[2] -= np.vdot(self.mass * change, self.velocity + change / 2)
        self.velocity += change
        self._mean += change

    def scale_masses(self, stiffness: Floats) -> None:
        """Raise each mass to what is stable for its node, and halt the nodes that nothing holds."""
        np.maximum(self.mass, _MARGIN * stiffness[:, None] / 4, out=self.mass)
        loose = stiffness == 0
        self.work[2] += 0.5 * np.vdot(self.mass[loose], self.velocity[loose] ** 2)
        self.velocity[loose] = self._mean[loose] = 0.0
        self._guide[:, loose] = 0.0

    def kinetic_energy(self) -> float:
        return 0.5 * float(np.vdot(self.mass * self.velocity, self.velocity))
