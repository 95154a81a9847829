"""Central differences with a time step of 1, for which the masses are scaled.

    v <- v + dv_travel - f / m - damping * (v - mean v)         u <- u + v
    m >= mass_margin * k / 4, where k bounds the node's stiffness along that axis, in N/mm

Damping acts on the difference between a node's velocity and its recent mean. It quiets
vibration, but does not drag on steady motion. A short mean serves every step, and a long one, for
the slow vibrations of the whole joint, every round. A change of speed is given to every node that
is expected to move, so the scaled masses take no force from the supports.
"""

from typing import Any, NamedTuple

import numpy as np

from ...kernels.jit import Floats, Ints, kernel
from ...kernels.lanes import WIDTH, load, store, total
from ...kernels.pointers import pointer
from ...kernels.tensors import Vector
from ..coupling import RigidFaces
from ..model import Model
from ..settings import Settings


class Nodes(NamedTuple):
    """All but u are in single precision."""

    u: Floats  # (nodes, 3)
    state: Any  # (6, nodes, 3): v, mean v, the elements' forces, mass, the motion, 1 if free
    loads: Any  # (parts, 2, nodes, 3): each thread's contact forces and element forces
    damping: float
    memory: float


@kernel
def advance(first: int, last: int, nodes: Nodes, gain: float) -> Vector:
    """One step of a range of unknowns, in which the speed of travel rises by ``gain``.

    Clears the loads. Returns the work supplied, and that of the contact and of the damping.
    """
    size, count = nodes.u.size, last - first
    u, v = pointer(nodes.u, first), pointer(nodes.state, first)
    mean, internal = pointer(nodes.state, size + first), pointer(nodes.state, 2 * size + first)
    m, motion = pointer(nodes.state, 3 * size + first), pointer(nodes.state, 4 * size + first)
    free = pointer(nodes.state, 5 * size + first)
    contact, own = pointer(nodes.loads, first), pointer(nodes.loads, size + first)
    for k in range(2, 2 * len(nodes.loads)):
        share, summed = pointer(nodes.loads, k * size + first), own if k % 2 else contact
        for i in range(0, count, WIDTH):
            store(summed, i, load(summed, i) + load(share, i))
            store(share, i, 0.0)
    supplied = contacted = damped = 0.0 * load(v, 0)
    for i in range(0, count, WIDTH):
        pushed, was, usual = load(contact, i), load(v, i), load(mean, i)
        force, push = load(own, i) + pushed, gain * load(motion, i)
        drag = load(free, i) * nodes.damping * (was - usual)
        new = was + push - load(free, i) * force / load(m, i) - drag
        travelled = 0.5 * (new + was)
        supplied = supplied + ((1.0 - load(free, i)) * force + load(m, i) * push) * travelled
        damped = damped + load(m, i) * drag * travelled
        contacted = contacted + pushed * travelled
        store(mean, i, usual + push + (new - push - usual) * (1.0 / nodes.memory))
        store(internal, i, load(own, i))
        store(v, i, new)
        store(own, i, 0.0)
        store(contact, i, 0.0)
    for i in range(count):
        u[i] += v[i]
    return float(total(supplied)), float(total(contacted)), float(total(damped))


class Faces(NamedTuple):
    """The nodes that follow reference points."""

    nodes: Ints
    fields: Floats  # (free freedoms, nodes, 3), orthonormal by the masses
    loads: Floats  # (free freedoms,): the dead loads along those fields


@kernel
def constrain_faces(part: int, nodes: Nodes, faces: Faces) -> float:
    """Add to one thread's loads f what keeps the faces rigid, M Q Q^T f - f.

    That is linear in f, so the threads need not sum their loads first. The first thread adds the
    dead loads too. Returns the work of what it adds in a step.
    """
    loads, work = nodes.loads[part], 0.0
    amounts = np.zeros(len(faces.fields))
    if part == 0:
        for k in range(len(amounts)):
            amounts[k] = -faces.loads[k]
    for i, node in enumerate(faces.nodes):
        for c in range(3):
            for k in range(len(amounts)):
                amounts[k] += faces.fields[k, i, c] * (loads[0, node, c] + loads[1, node, c])
    for i, node in enumerate(faces.nodes):
        for c in range(3):
            reaction = -loads[0, node, c] - loads[1, node, c]
            for k in range(len(amounts)):
                reaction += nodes.state[3, node, c] * faces.fields[k, i, c] * amounts[k]
            loads[0, node, c] += reaction
            work -= reaction * nodes.state[0, node, c]
    return work


class Motion:
    """The nodes' displacements, velocities and masses, filled up to whole SIMD values."""

    def __init__(
        self, model: Model, parts: int, settings: Settings, guess: Floats | None = None
    ) -> None:
        """``guess`` is how each node moves in a unit of travel, if not as the model expects."""
        count = len(model.points)
        shape = (count // WIDTH + 1) * WIDTH, 3  # the elements read one item beyond the last node
        state, loads = np.zeros((6, *shape), np.float32), np.zeros((parts, 2, *shape), np.float32)
        state[3] = 1e-20
        self.nodes = Nodes(np.zeros(shape), state, loads, settings.fast_damping, settings.memory)
        self._settings = settings
        self.u, self._guide = self.nodes.u[:count], state[4:, :count]
        self.velocity, self._mean, self.forces, self.mass = state[:4, :count]
        self._guide[:] = model.motion if guess is None else guess, ~model.fixed
        self._drift = np.zeros_like(self.velocity)  # the long mean, less the expected velocity
        self.work = np.zeros(3)  # of the supports, the contact and the damping
        self.rigid = rigid = RigidFaces(model)
        self.faces = Faces(rigid.nodes, np.empty((0, len(rigid.nodes), 3)), np.empty(0))

    def place_faces(self, travel: float, speed: float) -> None:
        """Between rounds: within one, the faces move on straight lines and so grow as they turn."""
        nodes, mass = self.faces.nodes, self.mass[self.faces.nodes]
        if not len(nodes):
            return
        self.u[:] = self.rigid.place(self.u, travel)
        border, driven = self.rigid.border(self.forces, mass), self.rigid.driven_motion()
        fields, dead = border.fields, -self.rigid.less_dead_loads(np.zeros_like(self.u))
        self.faces = Faces(nodes, fields, border.amounts(dead))
        rates = (self.velocity, speed), (self._mean, speed), (self._guide[0], 1), (self._drift, 0)
        for values, rate in rates:
            amounts = np.tensordot(fields, mass * (values[nodes] - rate * driven), 2)
            values[nodes] = rate * driven + np.tensordot(amounts, fields, 1)

    def damp_slow_vibrations(self, steps: int, speed: float) -> None:
        """Damp the slow vibrations of the last ``steps``, which the short memory lets through."""
        lag = self._mean - np.float32(speed) * self._guide[0] - self._drift
        self._drift += lag * (steps / self._settings.long_memory)
        change = self._guide[1] * lag * (-steps * self._settings.slow_damping)
        self.work[2] -= np.vdot(self.mass * change, self.velocity + change / 2)
        self.velocity += change
        self._mean += change

    def scale_masses(self, stiffness: Floats) -> None:
        """Raise each mass to what is stable for its node, and halt the nodes of no element."""
        np.maximum(self.mass, self._settings.mass_margin * stiffness / 4, out=self.mass)
        loose = stiffness[:, 0] == 0
        self.work[2] += 0.5 * np.vdot(self.mass[loose], self.velocity[loose] ** 2)
        self.velocity[loose] = self._mean[loose] = 0.0
        self._guide[:, loose] = 0.0

    def kinetic_energy(self) -> float:
        return 0.5 * float(np.vdot(self.mass * self.velocity, self.velocity))
