"""Automatic incrementation: how far the next increment goes, and when one is too long to keep."""

import math

from ..increment import CriticalPointError, NotConvergedError
from ..model import Model
from ..settings import Settings

_LONGER_TRIES, _FLOATING_TRIES = 4, 2
_NOISE = 1e-5  # of the critical load: while slack is taken up, the load wanders below this


class StepSize:
    """``size`` is the next increment's travel. Loads are the force that works on the travel."""

    def __init__(self, model: Model, settings: Settings, load: float) -> None:
        self._model, self._settings = model, settings
        self.size = settings.first_increment * model.stroke
        # Without load, loose parts have no one place to be. A long increment gets past that state.
        self._is_slack = bool(model.loose) and not (model.clamps or model.has_dead_loads)
        if self._is_slack and model.floats:
            self.size = settings.slack_increment * model.stroke
        self.failures = 0  # in a row
        self.steepest = 1e-300  # of the curve's slopes so far
        self._travel, self._load, self._slope, self._highest = 0.0, load, 0.0, 1e-300

    @property
    def may_lengthen(self) -> bool:
        """Whether an increment that finds no load is tried again longer."""
        return self._is_slack and self.failures < _LONGER_TRIES

    @property
    def needs_patience(self) -> bool:
        """A snap, such as a head slipping off an edge, takes iterations, not a smaller step."""
        return self._is_slack or self.failures >= 2

    def _is_short(self, step: float) -> bool:
        settings, length = self._settings, self._model.stroke
        least = 3 * settings.smallest_increment * length
        return step < max(settings.critical_step * min(self._travel, length), least)

    def _allowed_rise(self) -> float:
        """The most that an increment may add to the load. It shrinks on the way to buckling."""
        critical, share = self._model.critical_load, self._settings.buckling_step
        return max(share * max(critical, self._load), (critical - self._load) / 3)

    def lengthen(self, step: float) -> None:
        """After a first increment that did not take up the slack."""
        self.size, self.failures = 2 * step, self.failures + 1

    def cut_back(self, step: float, unstable: bool) -> None:
        """After an increment that failed. Raises NotConvergedError if no shorter one is left."""
        if self._model.floats and self._is_slack and self.failures < _FLOATING_TRIES:
            self.lengthen(step)
            return
        self.failures += 1
        self.size = step / self._settings.cut_back
        if unstable and self._is_short(step):
            raise CriticalPointError("the equilibrium becomes unstable")
        if self.size < self._settings.smallest_increment * self._model.stroke:
            raise NotConvergedError("no increment, however small, converged")

    def rejects(self, step: float, load: float) -> bool:
        """Whether a converged increment may have skipped a buckling peak. Then it is shortened."""
        if not self._model.can_buckle or self._is_short(step):
            return False
        rise, expected = load - self._load, self._slope * step
        excess = rise / self._allowed_rise()
        steep = self._load == self._highest and expected > self._settings.curve_tolerance * load
        steep = steep and self._load > _NOISE * self._model.critical_load
        if excess > 1.5 or (steep and rise < expected / 4):
            self.size = step / min(max(excess, 2.0), 5.0)
            return True
        return False

    def resume(self, travel: float, step: float, load: float) -> None:
        """Go on from another driver's increment."""
        self._travel = travel - step
        self.advance(step, load, self._settings.easy_iterations)

    def advance(self, step: float, load: float, iterations: int) -> None:
        """Size the next increment. It grows while the curve is straight and iterations few."""
        settings, length, rise = self._settings, self._model.stroke, load - self._load
        self._highest, self._is_slack = max(self._highest, abs(load)), False
        bend = abs(rise - self._slope * step) / self._highest
        self._travel, self._load, self._slope = self._travel + step, load, rise / step
        self.steepest = max(self.steepest, self._slope)
        smooth = math.sqrt(settings.curve_tolerance / max(bend, 1e-12))
        easy = settings.easy_iterations / max(iterations, 1)
        size = step * min(settings.growth, max(smooth, 1.0), max(easy, 0.7))
        size = max(size, min(settings.growth * step, 2 * settings.first_increment * length))
        self.size, self.failures = min(size, settings.largest_increment * length), 0
        if self._model.can_buckle and rise > 0:
            self.size = min(self.size, self._allowed_rise() / self._slope)
