"""The augmented Lagrangian iteration of the Newton driver (Simo and Laursen, 1992).

Near equilibrium, each pressure p = max(multiplier - penalty * gap, 0) becomes the new multiplier,
and the penalty rises wherever the overlap is still too large.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ...kernels.jit import Floats
from ..linear.sparse import Couplings
from ..model import Model
from ..settings import Settings
from .constraints import Contact
from .law import CLOSED, FREE, OPEN


class AugmentedContact(Contact):
    def __init__(self, model: Model, settings: Settings) -> None:
        super().__init__(model, settings)
        self._early_penetration = settings.early_penetration
        areas = np.concatenate([*(m.facet_areas for m in self.mortars), np.zeros(len(model.ties))])
        self._coarseness = np.maximum(areas / (settings.fine_facet * model.length) ** 2, 1.0)
        self._pin_axes = np.zeros((len(model.contacts) + 1, 3))  # over the root of the clearance
        for number, pin in enumerate(pair.pin for pair in model.contacts):
            if pin:
                self._pin_axes[number] = np.divide(pin.axis, pin.clearance**0.5)

    def couplings(self) -> Couplings:
        """The tangent, with the stiffness of each pin against rolling up the side of its hole."""
        tangent = super().couplings()
        if not self._pin_axes.any():
            return tangent
        sideways = np.cross(self.rows.normal, self._pin_axes[self.pair])
        force = np.maximum(self.tractions.pressure, 0.0) * self.rows.area
        added = np.einsum("r,ri,rj->rij", force, sideways, sideways)
        return tangent._replace(
            stiffness=tangent.stiffness + added, symmetric=tangent.symmetric + added
        )

    def freeze_status(self) -> None:
        """Keep closed what is closed or was in the last increment, and the rest open.

        The predictor's error in the gaps is larger than the penalty's overlap, so its gaps do not
        show which contacts will open.
        """
        closed = self.tractions.stiffness.any(axis=(1, 2)) | (self.law.multiplier > 0)
        self.law.status[:] = np.where(closed, CLOSED, OPEN)

    def release_status(self) -> None:
        self.law.status[:] = FREE

    @contextmanager
    def frictionless(self) -> Iterator[None]:
        """Switch friction off, except under the clamps, where it keeps the bolts in place."""
        clamped = np.isin(np.arange(len(self._friction)), [c.pair for c in self._model.clamps])
        friction, self._friction = self._friction, self._friction * clamped[:, None]
        try:
            yield
        finally:
            self._friction = friction

    def augment(self) -> None:
        """Take the pressures as the new multipliers, which closes the overlap that gave them."""
        self.law.multiplier[:] = self.tractions.pressure * self._hard[self.rows.slot]
        self.multiplier[:] = 0.0
        self.multiplier[self.rows.slot] = self.law.multiplier

    def reset_penalties(self) -> None:
        """Set each penalty by the node's last pressure: contacts about to switch are soft.

        Large facets are softer still. They are where plates flap, and a stiff penalty would move
        the edge of such a contact by only one node an iteration.
        """
        base = self._penalty[self._pair] * self.tolerance
        self.penalty_scale[:] = np.maximum(self.multiplier / base, self._coarseness**-2)
        self.penalty_scale[~self._hard] = 1.0

    def excess_overlap(self, travel: float) -> Floats:
        """Each row's overlap over what is allowed.

        That is less than the tolerance at first, when it would be much of the whole deformation.
        """
        early = max(self._early_penetration * travel, self.tolerance / 30)
        allowed = np.minimum(early * self._coarseness[self.rows.slot], self.tolerance)
        return np.asarray(self.overlaps() / allowed)

    def raise_penalties(self, excess: Floats) -> None:
        """Raise the penalty where the overlap is too large, so that augmenting ends soon."""
        self.penalty_scale[self.rows.slot] *= np.where(excess > 0.7, np.clip(excess, 2, 30), 1)
        self.law.penalty[:] = self._penalty[self.pair] * self.penalty_scale[self.rows.slot]

    def drift(self) -> float:
        """How far a closed contact has slid since its constraint was made."""
        closed = (self.tractions.pressure > 0) & ~self.law.tie
        return float(np.abs(self.tractions.relative - self._projected)[closed].max(initial=0.0))

    def pair_force(self, pair: int) -> float:
        return float((self.tractions.pressure * self.rows.area)[self.pair == pair].sum())
