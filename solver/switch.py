"""The implicit-explicit switch: explicit steps go on where Newton's method stalls or fails.

A sheet that folds round a head snaps from one state to another, with no equilibrium between them.
So does an element that cracks. The mesh, the material's state and the contact are handed over.
After a snap they are handed back, if Newton's method is the cheaper one and converges again.
"""

from collections.abc import Generator, Iterator
from itertools import chain

from .increment import CrackError, CriticalPointError, Increment, NotConvergedError, OverloadError
from .newton.driver import Newton


class ImplicitExplicitSwitch:
    def __init__(self, newton: Newton) -> None:
        self._newton = newton
        self.explicit_from: float | None = None  # the travel at which they first took over
        self.cracked = False  # whether that was for a crack
        self.returned_at: list[float] = []  # the travels from which Newton's method went on again
        self._static_travel = 0.0
        self._wait = newton.settings.stall_travel * newton.model.stroke  # before it is tried

    def increments(self, end: float) -> Iterator[Increment]:
        """Increments from zero travel to ``end``; may raise NotConvergedError."""
        newton = self._newton
        static: Iterator[Increment] | None = newton.increments(end, persist=False)
        while static:
            try:
                yield from static
                return
            except NotConvergedError as error:
                # Inertia would hold a plate straight far beyond the load that buckles it.
                buckles = isinstance(error, CriticalPointError) and newton.model.can_buckle
                if newton.last is None or buckles or isinstance(error, OverloadError):
                    raise
                if self.explicit_from is None:
                    self.explicit_from = newton.last.travel
                    self.cracked = isinstance(error, CrackError)
            self._static_travel += newton.last.travel - max(self.returned_at, default=0.0)
            static = yield from self._explicit_spell(newton.last, end)

    def _may_return(self, before: Increment, now: Increment) -> bool:
        """Whether nothing cracks or snaps, and explicit steps cost more than iterations have."""
        newton, settings = self._newton, self._newton.settings
        model = newton.model
        if model.unload_at or now.initiation.max() > settings.near_cracking:
            return False
        old, new = (model.load(each.forces) for each in (before, now))
        spent = newton.equilibrium.iterations * newton.iteration_cost()
        cheaper = spent * (now.travel - before.travel) < now.iterations * self._static_travel
        return cheaper and abs(new - old) < settings.output_change * abs(new)

    def _explicit_spell(
        self, last: Increment, end: float
    ) -> Generator[Increment, None, Iterator[Increment] | None]:
        """Returns Newton's increments, if it takes over again. Each try doubles the wait."""
        from .explicit import Explicit  # its kernels take time to load

        newton, tried_at = self._newton, last.travel
        explicit = Explicit(newton.model, newton.settings)
        explicit.watch = newton.watch
        for increment in explicit.increments_after(newton, end):
            yield increment
            before, last = last, increment
            if tried_at + self._wait < last.travel < end and self._may_return(before, last):
                tried_at, self._wait = last.travel, 2 * self._wait
                explicit.hand_back(newton.equilibrium)
                static = newton.increments_after(before, last, end)
                if first := next(static, None):
                    self.returned_at.append(last.travel)
                    return chain([first], static)
        return None
