"""``boltsplice serve``."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

import boltsplice

_EXTRA = ("aiohttp", "tomlkit", "trame", "trame_vtk")


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="Where its case files and runs are kept.")
    ] = Path(),
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port; 0 takes a free one.")
    ] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page in the browser.")] = True,
) -> None:
    """Open the workbench in the browser: edit a joint, check it, run it and see the result."""
    if missing := [name for name in _EXTRA if find_spec(name) is None]:
        raise boltsplice.MissingLibraryError(
            f"The workbench needs the serve extra; this Python lacks {', '.join(missing)}. "
            'In the project\'s folder, run: pip install ".[serve]"'
        )
    from boltsplice.workbench.server import serve

    serve(folder, port, browser)
