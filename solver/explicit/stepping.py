"""A round of explicit steps as one compiled loop, which each thread runs on its own share."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import Floats, Ints, kernel
from ...kernels.lanes import WIDTH
from ...kernels.tensors import Vector
from ...kernels.threads import barrier, in_lockstep, sched_yield_address
from ..contact.constraints import Contact
from ..contact.law import Law, Tractions, add_forces
from ..contact.mortar import Rows
from ..settings import GAP_INTERVAL
from .batches import Batches, Tables, add_element_forces
from .motion import Faces, Motion, Nodes, advance, constrain_faces


class _Shares(NamedTuple):
    """Where each thread's part starts, and where the last one ends."""

    batches: Ints
    rows: Ints
    unknowns: Ints


@kernel
def _steps(
    part: int,
    shares: _Shares,
    tables: Tables,
    nodes: Nodes,
    faces: Faces,
    contact: tuple[Rows, Law, Tractions],
    schedule: Floats,
    watched: float,
    counters: Ints,
    sched_yield: int,
) -> Vector:
    """``schedule`` has the travel and the gain in speed of each step. Returns this part's work."""
    rows, law, tractions = contact
    parts, work = len(shares.rows) - 1, (0.0, 0.0, 0.0)
    for step in range(len(schedule)):
        span = shares.rows[part], shares.rows[part + 1]
        before = tractions.relative, tractions.slip, tractions.slid
        travel, gain = schedule[step, 0], schedule[step, 1]
        widest = watched if step % GAP_INTERVAL else np.inf
        add_forces(
            span, rows, law, before, tractions, nodes.u, travel, nodes.loads[part, 0], widest
        )
        first, last = shares.batches[part], shares.batches[part + 1]
        add_element_forces(first, last, part, tables, nodes.u, nodes.loads[part, 1])
        driving = constrain_faces(part, nodes, faces)
        if not barrier(counters, part, parts, 2 * step + 1, sched_yield):
            break
        a, b, c = advance(shares.unknowns[part], shares.unknowns[part + 1], nodes, gain)
        work = work[0] + a + driving, work[1] + b + driving, work[2] + c
        barrier(counters, part, parts, 2 * step + 2, sched_yield)
    return work


def take_steps(
    batches: Batches, motion: Motion, contact: Contact, schedule: Floats, watched: float = np.inf
) -> None:
    """A gap wider than ``watched``, in mm, is only measured every GAP_INTERVAL steps."""
    parts, starts = batches.parts, contact.law.starts
    rows = np.searchsorted(starts, starts[-1] * np.arange(parts + 1) // parts)
    unknowns = WIDTH * (motion.nodes.u.size // WIDTH * np.arange(parts + 1) // parts)
    shares = _Shares(batches.shares(), rows, unknowns)
    constraints = contact.rows, contact.law, contact.tractions
    state = batches.tables, motion.nodes, motion.faces, constraints
    works = in_lockstep(
        lambda part, counters: _steps(
            part, shares, *state, schedule, watched, counters, sched_yield_address()
        ),
        parts,
    )
    motion.work += np.sum(works, axis=0)
