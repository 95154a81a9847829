"""The system libraries that the wheels of Gmsh and VTK need, and how to install them."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

MESHING_PACKAGES = "libglu1-mesa libgl1 libgomp1 libxcursor1 libxft2 libxinerama1"
RENDERING_PACKAGES = "libosmesa6"


class MissingLibraryError(RuntimeError):
    """This machine lacks something that a step needs; the message says how to get it."""


def install_line(packages: str) -> str:
    """Advice to follow a message about a missing library."""
    if sys.platform.startswith("linux"):
        return f"On Debian or Ubuntu: sudo apt-get install {packages}"
    return "Try: python -m pip install --force-reinstall gmsh vtk"


@contextmanager
def loading_the_solver() -> Iterator[None]:
    try:
        yield
    except (ImportError, OSError) as error:
        raise MissingLibraryError(
            f"the mesher or the solver cannot load: {error}\n{install_line(MESHING_PACKAGES)}"
        ) from error
