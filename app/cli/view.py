"""``boltsplice view``."""

from pathlib import Path
from typing import Annotated

import typer

import boltsplice
from boltsplice.cli.options import FolderArgument

FIELD_HELP = (
    "mises, max-principal, mid-principal, min-principal, shear, shear-xy, peeq, triaxiality, "
    "damage, contact-pressure, friction-stress or displacement."
)


def command(
    folder: FolderArgument,
    field: Annotated[str, typer.Option(metavar="NAME", help=FIELD_HELP)] = "mises",
    increment: Annotated[
        str, typer.Option(metavar="N|peak|last", help="The increment to show.")
    ] = "peak",
    cut: Annotated[bool, typer.Option("--cut", help="Cut at the plate's mid-plane.")] = False,
    section: Annotated[
        bool, typer.Option("--section", help="Cut along the first line of bolts.")
    ] = False,
    covers: Annotated[
        str, typer.Option(metavar="translucent|solid|hidden", help="How to draw the covers.")
    ] = "translucent",
    camera: Annotated[
        str, typer.Option(metavar="oblique|top|side", help="Where to look from.")
    ] = "oblique",
    screenshot: Annotated[
        Path | None, typer.Option(metavar="FILE.png", help="Write a picture; needs no display.")
    ] = None,
    animation: Annotated[
        Path | None, typer.Option(metavar="FILE.gif", help="Write the run as an animation.")
    ] = None,
) -> None:
    """Show the deformed joint in a window, or write a picture of it."""
    boltsplice.load_result(folder).view(
        field,
        increment=increment,
        cut=cut,
        section=section,
        covers=covers,
        camera=camera,
        screenshot=screenshot,
        animation=animation,
    )
    for path in filter(None, (screenshot, animation)):
        print(f"Wrote {path}")
