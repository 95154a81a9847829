"""All contact pairs and ties of a model, with the history that they carry between steps."""

from collections.abc import Sequence

import numpy as np

from ...kernels.jit import Floats
from ...kernels.threads import in_parallel
from ..linear.sparse import Couplings
from ..model import Bedding, ContactPair, Model, Tie
from ..settings import Settings
from .law import FREE, Law, Tractions, add_forces, relative_motion
from .mortar import Mortar, Rows
from .output import ContactState, contact_state


def _friction_law(pair: ContactPair) -> tuple[float, float, float]:
    if (fall := pair.weakening) is None:
        return pair.friction, pair.friction, 0.0
    return pair.friction, fall.kinetic, (pair.friction - fall.kinetic) / fall.distance


def _tie_rows(ties: Sequence[Tie]) -> Rows:
    return Rows(
        slot=np.arange(len(ties)),
        length=np.array([len(tie.nodes) for tie in ties], dtype=np.int64),
        offset=np.zeros(len(ties)),
        area=np.ones(len(ties)),
        coverage=np.ones(len(ties)),
        normal=np.reshape([tie.direction for tie in ties], (-1, 3)),
        nodes=np.array([node for tie in ties for node in tie.nodes], dtype=np.int64),
        weights=np.array([weight for tie in ties for weight in tie.weights], dtype=float),
    )


class Contact:
    """Each slave node and each tie has a slot for its history. Those near contact also have a row.

    Each driver has a subclass that sets the multipliers and the penalties in its own way.
    """

    def __init__(self, model: Model, settings: Settings, penalty_factor: float = 1.0) -> None:
        self._model = model
        self.tolerance = settings.penetration * model.length
        self.reach = settings.reach * model.length
        self.mortars = [Mortar(pair, model, settings) for pair in model.contacts]
        counts = [len(m.slave_nodes) for m in self.mortars] + [len(model.ties)]
        self._first_slots = np.cumsum([0, *counts])
        self._pair = np.repeat(np.arange(len(counts)), counts)
        young = max(material.young for material in model.materials)
        penalty = penalty_factor * settings.penalty_strain * young / self.tolerance
        slips = [settings.elastic_slip * m.facet_length for m in self.mortars]
        # One value a pair; the ties count as the last pair.
        tie = settings.tie_stiffness * young * model.length
        beds = [pair.bedding or Bedding(penalty) for pair in model.contacts] + [Bedding(tie)]
        self._penalty = np.array([bed.stiffness for bed in beds])
        self._strength = np.array([bed.strength for bed in beds])
        self._hard = np.array([not pair.bedding for pair in model.contacts] + [True])[self._pair]
        self._pulls = np.zeros(len(self._pair), bool)
        self._pulls[self._first_slots[-2] :] = [not tie.one_sided for tie in model.ties]
        self._hard[self._first_slots[-2] :] = self._pulls[self._first_slots[-2] :]
        self._friction = np.array([*map(_friction_law, model.contacts), (0.0, 0.0, 0.0)])
        self._elastic_slip = np.array([*slips, 1.0])
        self.closure = np.zeros(len(counts))  # how far each pair has been tightened
        self.multiplier = np.zeros(len(self._pair))
        self.penalty_scale = np.ones(len(self._pair))
        self.slip = np.zeros((len(self._pair), 3))
        self._pressure, self._slid = np.zeros((2, len(self._pair)))
        self._rates = np.r_[np.zeros(self._first_slots[-2]), [tie.rate for tie in model.ties]]
        self._ties = _tie_rows(model.ties)

    def project(self, u: Floats, start: Floats, near: float, tangent: bool = True) -> None:
        """Make the constraints anew at u, for a step that began at ``start``."""
        x = self._model.points + u
        tightened = list(zip(self.mortars, self.closure, strict=False))
        parts = [*in_parallel(lambda m: m[0].constraints(x, u, near + m[1]), tightened), self._ties]
        parts = [
            p._replace(slot=p.slot + s) for p, s in zip(parts, self._first_slots, strict=False)
        ]
        self.rows = rows = Rows(*(np.concatenate(field) for field in zip(*parts, strict=True)))
        self.pair = pair = self._pair[rows.slot]
        rows.offset[:] -= self.closure[pair]
        self.law = Law(
            np.cumsum(np.r_[0, rows.length]),
            self.multiplier[rows.slot],
            self._penalty[pair] * self.penalty_scale[rows.slot],
            self._strength[pair],
            self._friction[pair],
            self._elastic_slip[pair],
            self._pulls[rows.slot],
            self._rates[rows.slot],
            np.full(len(pair), FREE),
        )
        self.tractions = Tractions.empty(len(pair), tangent)
        self._before = np.empty((len(pair), 3)), self.slip[rows.slot], self._slid[rows.slot]
        self._projected = np.empty((len(pair), 3))
        relative_motion(rows, self.law.starts, start, self._before[0])
        relative_motion(rows, self.law.starts, u, self._projected)
        self.tractions.relative[:], self.tractions.slip[:], self.tractions.slid[:] = self._before

    def add_forces(self, u: Floats, travel: float, forces: Floats) -> None:
        span, state = (0, len(self.pair)), (self._before, self.tractions)
        add_forces(span, self.rows, self.law, *state, u, travel, forces, np.inf)

    def commit(self) -> None:
        """Keep each node's elastic slip, sliding distance and pressure for the next constraints."""
        self.slip[:] = self._pressure[:] = 0.0
        self.slip[self.rows.slot] = self.tractions.slip
        self._slid[self.rows.slot] = self.tractions.slid
        self._pressure[self.rows.slot] = self.tractions.pressure

    def couplings(self) -> Couplings:
        """The tangent."""
        tangents = self.tractions.stiffness, self.tractions.symmetric
        closed = np.flatnonzero(tangents[0].any(axis=(1, 2)))
        return Couplings(self.law.starts, self.rows.nodes, self.rows.weights, *tangents, closed)

    def overlaps(self) -> Floats:
        """(rows,) in mm: each slave node's overlap, averaged over its whole area."""
        hard = self._hard[self.rows.slot] & ~self.law.tie
        return np.where(hard, -self.tractions.gap * self.rows.coverage, 0.0)

    def state(self) -> ContactState:
        closed = (self.tractions.pressure > 0) & (self.pair < len(self.mortars))
        nodes, penetration = len(self._model.points), float(self.overlaps().max(initial=0.0))
        return contact_state(self.rows, self.tractions, self.pair, closed, nodes, penetration)
