"""The penalty contact of the explicit driver: stiffer than Newton's, and not augmented."""

import numpy as np

from ...kernels.jit import Floats, Ints, kernel
from ...kernels.tensors import add_to_row, row
from .constraints import Contact
from .mortar import Rows

_RUBBING = 0.1  # of the least pressure: faces that press less have little friction to lose


@kernel
def _spread(rows: Rows, starts: Ints, stiffness: Floats, out: Floats) -> None:
    """Add each row's ``stiffness`` (rows, 3) in MPa/mm to its nodes, by Gershgorin's bound."""
    for r in range(len(stiffness)):
        span = 0.0
        for k in range(starts[r], starts[r + 1]):
            span += rows.area[r] * abs(rows.weights[k])
        for k in range(starts[r], starts[r + 1]):
            add_to_row(out, rows.nodes[k], span * abs(rows.weights[k]), row(stiffness, r))


class PenaltyContact(Contact):
    def project_and_depenetrate(self, u: Floats, near: float, overlaps: float) -> None:
        """Project, and cap each pressure's rise at penalty * ``overlaps`` * the allowed overlap.

        A point that slides round a master's edge may be found deep inside it. A negative multiplier
        pushes it out over many rounds, where the penalty alone would shoot it out.
        """
        self.project(u, u, near, tangent=False)
        rows, law = self.rows, self.law
        gap = rows.offset + np.einsum("ri,ri->r", rows.normal, self._projected)
        most = self._pressure[rows.slot] + law.penalty * (overlaps * self.tolerance + gap)
        np.minimum(law.multiplier, most, out=law.multiplier, where=self.pair < len(self.mortars))

    def take_over(self, other: Contact, u: Floats, travel: float) -> None:
        """Go on from another driver's state, with the same pressures whatever the penalties."""
        self.closure[:], self.slip[:] = other.closure, other.slip
        self._pressure[:], self._slid[:] = other._pressure, other._slid
        self.project(u, u, self.reach, tangent=False)
        self.add_forces(u, travel, np.zeros_like(u))
        pressure = other.multiplier[self.rows.slot]
        held = pressure + self.law.penalty * self.tractions.gap
        # A node with a tiny contact area may have a huge pressure, which must not stay as it grows.
        held = np.minimum(held, np.where(self.law.tie, np.inf, self.law.penalty * self.tolerance))
        self.multiplier[self.rows.slot] = np.where(pressure != 0, held, np.minimum(held, 0.0))
        self.multiplier *= self._hard

    def hand_back(self, other: Contact) -> None:
        """Give an augmented contact the present slips, and the pressures as its multipliers."""
        slots, tractions = self.rows.slot, self.tractions
        other.slip[:] = other.multiplier[:] = 0.0
        other.slip[slots], other.multiplier[slots] = tractions.slip, tractions.pressure
        other._pressure[:], other._slid[:] = other.multiplier, self._slid
        other.multiplier *= self._hard

    def nodal_stiffness(self, least_pressure: float) -> Floats:
        """A bound on what the constraints can add to the stiffness (nodes, 3), in N/mm.

        The penalty acts along the normal. Sticking acts across it, and grows with the pressure.
        A contact may close at any step, so each counts with ``least_pressure``, in MPa.
        Where faces rub, the penalty counts along every axis: a lighter node would squeal, and
        lose its friction.
        """
        law, normal = self.law, np.abs(self.rows.normal)
        pressure, static = self._pressure[self.rows.slot], law.friction[:, 0]
        sticking = static * np.maximum(pressure, least_pressure) / law.elastic_slip
        rubbing = np.clip(pressure * (static > 0) / (_RUBBING * least_pressure), 0.0, 1.0)
        shares = np.maximum(normal.sum(axis=1, keepdims=True) * normal, rubbing[:, None])
        each = law.penalty[:, None] * shares + sticking[:, None]
        total = np.zeros_like(self._model.points)
        _spread(self.rows, law.starts, each, total)
        return total
