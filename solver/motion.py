"""Central differences with a time step of 1, for which the masses are scaled.

Damping acts on the difference between a node's velocity and its recent mean. It quiets
vibration, but does not drag on steady motion.
"""

import numpy as np

from ..materials.jit import Floats, kernel
from .model import Model
from .pointers import pointer

_DAMPING = 0.02  # of that difference, a step
_MEMORY = 50.0  # steps over which the mean velocity is taken
_MARGIN = 1.15  # on the smallest stable mass, for what changes between two scalings


@kernel
def _advance(
    state: Floats, mass: Floats, driven: Floats, loads: Floats, speed: float, work: Floats
) -> None:
    """One step. ``state`` is u, v, mean v and the elements' forces; ``driven`` is NaN where free.

    ``loads`` holds the contact forces, then each thread's element forces; they are cleared.
    ``work`` gains the work of the supports, of the contact and of the damping.
    """
    size = state[0].size
    u, v, mean = pointer(state, 0), pointer(state, size), pointer(state, 2 * size)
    internal, contact = pointer(state, 3 * size), pointer(loads, 0)
    m, rate = pointer(mass, 0), pointer(driven, 0)
    for i in range(size):
        internal[i] = 0.0
    for part in range(1, len(loads)):
        share = pointer(loads, part * size)
        for i in range(size):
            internal[i] += share[i]
            share[i] = 0.0
    supplied = contacted = damped = 0.0
    for i in range(size):
        free = rate[i] != rate[i]
        force, drag = internal[i] + contact[i], _DAMPING * (v[i] - mean[i])
        new = v[i] - force / m[i] - drag if free else speed * rate[i]
        travelled = 0.5 * (new + v[i])
        supplied += 0.0 if free else (force + m[i] * (new - v[i])) * travelled
        damped += m[i] * drag * travelled if free else 0.0
        contacted += contact[i] * travelled
        mean[i] += (new - mean[i]) * (1.0 / _MEMORY)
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
        self.loads = np.zeros((1 + parts, *model.points.shape))
        self.mass = np.full(model.points.shape, 1e-30)
        self.work = np.zeros(3)  # of the supports, the contact and the damping
        self._driven = np.where(model.fixed, model.motion, np.nan)

    def advance(self, speed: float) -> None:
        _advance(self._state, self.mass, self._driven, self.loads, speed, self.work)

    def scale_masses(self, stiffness: Floats) -> None:
        """Raise each mass to what is stable for its node, and halt the nodes that nothing holds."""
        np.maximum(self.mass, _MARGIN * stiffness[:, None] / 4, out=self.mass)
        loose = stiffness == 0
        self.work[2] += 0.5 * np.vdot(self.mass[loose], self.velocity[loose] ** 2)
        self.velocity[loose] = self._mean[loose] = 0.0
        self._driven[loose] = 0.0

    def kinetic_energy(self) -> float:
        return 0.5 * float(np.vdot(self.mass * self.velocity, self.velocity))
