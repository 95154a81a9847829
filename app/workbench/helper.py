"""A process that stays loaded between jobs. It keeps Gmsh, VTK and any crash out of the server."""

import asyncio
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from boltsplice.workbench.actions import HelperDiedError
from boltsplice.workbench.helper_process import ANSWER, LENGTH, NEWS, framed

Answer = TypeVar("Answer")


class Helper:
    """It does one job at a time. One that has ended is started again by the next job."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._process: asyncio.subprocess.Process | None = None
        self._turn = asyncio.Lock()

    @property
    def is_alive(self) -> bool:
        process = self._process
        if process is None or process.stdin is None:
            return False
        return process.returncode is None and not process.stdin.is_closing()

    async def wait(self) -> None:
        """Until the jobs that it has are done."""
        async with self._turn:
            pass

    async def call(
        self,
        job: Callable[..., Answer],
        *arguments: object,
        news: Callable[[Any], None] | None = None,
    ) -> Answer:
        """With ``news``, the job gets one more argument: a function that calls it here."""
        async with self._turn:
            process = await self._started()
            assert process.stdin and process.stdout
            process.stdin.write(framed((job, arguments, news is not None)))
            while True:
                try:
                    [size] = LENGTH.unpack(await process.stdout.readexactly(LENGTH.size))
                    kind, content = pickle.loads(await process.stdout.readexactly(size))
                except asyncio.IncompleteReadError:
                    status = await process.wait()
                    raise HelperDiedError(
                        f"The {self._name}'s process ended with the status {status}."
                    ) from None
                if kind == ANSWER:
                    answer: Answer = content
                    return answer
                if kind != NEWS:
                    raise content
                if news:
                    news(content)

    def stop(self) -> None:
        """The job is interrupted as by Ctrl-C, and may still answer. The process then ends."""
        if self._process and self._process.stdin:
            self._process.stdin.close()

    async def close(self) -> None:
        self.stop()
        if self._process and self._process.stdout:
            async with self._turn:
                with suppress(OSError):
                    await self._process.stdout.read()  # an answer that nobody waits for any more
                await self._process.wait()

    async def _started(self) -> asyncio.subprocess.Process:
        if self._process and self.is_alive:
            return self._process
        # -P: a script in the working folder must not pass for a library. Its own session keeps
        # the terminal's Ctrl-C from it: the server decides what that ends.
        script = "from boltsplice.workbench.helper_process import main; main()"
        pipe = asyncio.subprocess.PIPE
        self._process = await asyncio.create_subprocess_exec(
            sys.executable, "-P", "-c", script, stdin=pipe, stdout=pipe, start_new_session=True
        )
        return self._process
