"""What the helpers are asked to do. Each imports its heavy libraries there, not in the server."""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import boltsplice
from boltsplice.cases import Case
from boltsplice.workbench.actions import Json
from boltsplice.workbench.checks import options_of
from boltsplice.workbench.folder import OWN, Folder

if TYPE_CHECKING:
    from boltsplice.workbench.selection import Selection


def drawing(case: Case) -> str:
    """As an image, within which a user's text can only be text."""
    import matplotlib

    from boltsplice.post.report.figures import svg_uri

    with matplotlib.rc_context({"svg.fonttype": "none"}):  # quicker than outlines of the letters
        return svg_uri(boltsplice.draw(case))


def load_viewer() -> None:
    from boltsplice.workbench import chart, readout, scene  # noqa: F401


def load_solver(folder: Folder) -> None:
    """A small run loads the kernels, or compiles them, before the user asks for one."""
    from boltsplice.workbench import chart  # noqa: F401

    with tempfile.TemporaryDirectory(dir=folder.subfolder(OWN)) as scratch:
        boltsplice.run("B111", mesh="coarse", travel=0.5, pictures=False, out=scratch)


def solve(case: Case, out: Path, tell: Callable[[Json], None]) -> None:
    from boltsplice.workbench.chart import live_point

    with suppress(boltsplice.RunInterrupted):
        boltsplice.run(case, out=out, pictures=False, progress=lambda p: tell(live_point(case, p)))


def readout(selection: "Selection") -> Json:
    from boltsplice.workbench.readout import readout

    return readout(selection)


def chart(selection: "Selection", running: Case | None) -> Json:
    from boltsplice.workbench.chart import chart

    return chart(selection, running)


def scene(selection: "Selection", field: str, row: int, cut: bool, section: bool) -> Json:
    from boltsplice.workbench.scene import scene

    return scene(selection, field, row, cut, section)


def report(subject: Case | Path, out: Path, basis: str) -> None:
    boltsplice.write_report(subject, out=out, pdf=out.suffix == ".pdf", **options_of(basis))
