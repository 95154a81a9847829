"""Ctrl-C and SIGTERM as one KeyboardInterrupt, which compiled code can neither hide nor lose."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

_DEFAULTS = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}
_AGAIN_SECONDS = 0.05


class _Interrupted(KeyboardInterrupt):
    """If a plain one passes through ``exec``, Python ends by SIGINT even though it was caught."""


class Interruption:
    """The handler of the signals. It notes which one came."""

    def __init__(self) -> None:
        self.received: int | None = None
        self._held = False

    def __call__(self, number: int, _: object) -> None:
        self.received = self.received or number
        if not self._held:
            raise _Interrupted

    @property
    def cause(self) -> str:
        return "SIGTERM" if self.received == signal.SIGTERM else "Ctrl-C"

    def check(self) -> None:
        """Raise an interruption that was held back, or swallowed."""
        if self.received:
            raise _Interrupted

    @contextmanager
    def unmasked(self) -> Iterator[None]:
        """A kernel makes a SystemError of an interruption, and an extension an ImportError."""
        try:
            yield
        except Exception:
            self.check()
            raise

    @contextmanager
    def held(self) -> Iterator[None]:
        """Let a short step that must not be left half done finish first."""
        before, self._held = self._held, True
        try:
            yield
        finally:
            self._held = before


@contextmanager
def interruptible(*numbers: signal.Signals) -> Iterator[Interruption]:
    """Handle those signals, unless the program has its own handlers or this is another thread."""
    if threading.current_thread() is not threading.main_thread():
        yield Interruption()
        return
    outer = [h for h in map(signal.getsignal, _DEFAULTS) if isinstance(h, Interruption)]
    interruption = outer[0] if outer else Interruption()
    hook = sys.unraisablehook

    with ExitStack() as stack:

        def swallowed(unraisable: Any) -> None:
            """Python drops what is raised in a callback from LLVM, or in a finaliser."""
            if interruption.received and unraisable.exc_type is _Interrupted:
                again = threading.Timer(
                    _AGAIN_SECONDS, _thread.interrupt_main, [interruption.received]
                )
                stack.callback(again.cancel)
                again.start()
            else:
                hook(unraisable)

        for number in numbers:
            if signal.getsignal(number) is _DEFAULTS[number]:
                stack.callback(signal.signal, number, signal.signal(number, interruption))
        sys.unraisablehook = swallowed
        stack.callback(setattr, sys, "unraisablehook", hook)
        with interruption.unmasked():
            yield interruption
