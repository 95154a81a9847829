"""A run's progress on standard error: a bar in a terminal, an occasional line in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from boltsplice.cli.terminal import note

if TYPE_CHECKING:
    from boltsplice.pipeline import Progress

_COMPILING = "Compiling the solver for this machine. This happens once and takes up to a minute."
_SECONDS_BETWEEN_LINES = 10


@contextmanager
def progress_display() -> Iterator[Callable[["Progress"], None]]:
    if not sys.stderr.isatty():
        yield _log_lines()
        return

    from rich import progress as rich
    from rich.console import Console

    columns = (
        rich.TextColumn("{task.description}"),
        rich.BarColumn(),
        rich.TextColumn("{task.fields[state]}"),
        rich.TimeElapsedColumn(),
    )
    with rich.Progress(
        *columns, console=Console(stderr=True), transient=True, refresh_per_second=5
    ) as bar:
        task = bar.add_task("", total=None, state="")

        def update(progress: "Progress") -> None:
            if progress.stage == "compiling":
                note(_COMPILING)
            bar.update(task, description=progress.stage.capitalize())
            if progress.stage == "solving":
                done, limit = progress.displacement_mm, progress.travel_limit_mm
                bar.update(task, completed=done, total=limit, state=_state(progress))

        yield update


def _log_lines() -> Callable[["Progress"], None]:
    due = 0.0

    def update(progress: "Progress") -> None:
        nonlocal due
        if progress.stage == "compiling":
            note(_COMPILING)
        if progress.stage == "solving" and progress.force_kN and time.monotonic() >= due:
            note(f"Solving {_state(progress)}")
            due = time.monotonic() + _SECONDS_BETWEEN_LINES

    return update


def _state(progress: "Progress") -> str:
    return f"{progress.displacement_mm:6.2f} mm {progress.force_kN:8.1f} kN"
