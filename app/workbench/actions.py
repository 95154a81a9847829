"""What passes between the page and the server: actions one way, and state the other."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any, Protocol

from boltsplice.cases import InputError
from boltsplice.post.system import MissingLibraryError

Json = dict[str, Any]


class Publish(Protocol):
    """Sets values of the state that every open tab shows."""

    def __call__(self, **values: object) -> None: ...


class UnconfirmedError(Exception):
    """The action would lose something. The page asks this, and repeats it with ``confirmed``."""


class HelperDiedError(Exception):
    """A helper's process ended before it had answered."""


# The user can mend these, so they get a sentence and no traceback.
EXPECTED = (InputError, MissingLibraryError, HelperDiedError, OSError)


def answering(action: Callable[..., Any]) -> Callable[..., Awaitable[Json]]:
    """The action as the page calls it: it gets a ``value``, a ``question`` or an ``error``."""

    async def answer(*arguments: object, **options: object) -> Json:
        try:
            value = action(*arguments, **options)
            return {"value": await value if asyncio.iscoroutine(value) else value}
        except UnconfirmedError as question:
            return {"question": str(question)}
        except EXPECTED as error:
            return {"error": str(error)}

    return answer


class Latest:
    """Runs a task in the background. Calls that come meanwhile make it run once more, after."""

    def __init__(self, work: Callable[[], Awaitable[None]]) -> None:
        self._work = work
        self._task: asyncio.Task[None] | None = None
        self.outdated = False

    @property
    def busy(self) -> bool:
        return self._task is not None and not self._task.done()

    def __call__(self) -> None:
        self.outdated = True
        if not self.busy:
            self._task = asyncio.create_task(self._catch_up())

    async def _catch_up(self) -> None:
        while self.outdated:
            self.outdated = False
            await self._work()


def problem(error: Exception) -> str:
    """A sentence for the page. A fault of the program must not leave old figures standing."""
    return str(error) if isinstance(error, EXPECTED) else f"boltsplice failed: {error!r}"
