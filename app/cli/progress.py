"""A run's progress on standard error: a bar in a terminal, an occasional line in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from boltsplice.cli.terminal import note

if TYPE_CHECKING:
    from boltsplice.pipeline import Progress
    from boltsplice.post.units import Units

_COMPILING = "Compiling the solver for this machine. This happens once and takes up to a minute."
_SECONDS_BETWEEN_LINES = 10


@contextmanager
def progress_display(units: "Units") -> Iterator[Callable[["Progress"], None]]:
    if not sys.stderr.isatty():
        yield _log_lines(units)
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
        start = time.monotonic()

        def update(progress: "Progress") -> None:
            if progress.stage == "compiling":
                note(_COMPILING)
            bar.update(task, description=_activity(progress))
            if progress.stage == "solving":
                spent, left = time.monotonic() - start, progress.seconds_left
                done = progress.preload_share or (0 if left is None else spent / (spent + left))
                bar.update(task, completed=done, total=1, state=_state(progress, units))

        yield update


def _log_lines(units: "Units") -> Callable[["Progress"], None]:
    due = 0.0

    def update(progress: "Progress") -> None:
        nonlocal due
        if progress.stage == "compiling":
            note(_COMPILING)
        moving = progress.force_kN or progress.preload_share is not None
        if moving and time.monotonic() >= due:
            note(f"{_activity(progress)} {_state(progress, units)}")
            due = time.monotonic() + _SECONDS_BETWEEN_LINES

    return update


def _activity(progress: "Progress") -> str:
    return progress.stage.capitalize() if progress.preload_share is None else "Tightening"


def _state(progress: "Progress", units: "Units") -> str:
    if progress.preload_share is not None:
        return f"{max(progress.preload_share, 0):4.0%} of the preload"
    state = f"{units(progress.displacement_mm, 'mm'):>9} {units(progress.force_kN, 'kN'):>11}"
    if (left := progress.seconds_left) is None:
        return state
    rounded = f"{left / 60:.0f} min" if left > 90 else f"{max(float(f'{left:.1g}'), 1):.0f} s"
    return f"{state}, about {rounded} left"
