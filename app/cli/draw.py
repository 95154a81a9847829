"""``boltsplice draw``."""

from pathlib import Path
from typing import Annotated

import typer

import boltsplice
from boltsplice.cli.options import CaseArgument


def command(
    case: CaseArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A .png, .svg or .pdf; NAME-drawing.png by default."),
    ] = None,
) -> None:
    """Draw the joint with its dimensions, without solving it."""
    from boltsplice.post.files import safe_name

    loaded = boltsplice.load_case(case)
    out = out or Path(f"{safe_name(loaded.name)}-drawing.png")
    boltsplice.draw(loaded, out=out)
    print(f"Wrote {out}")
