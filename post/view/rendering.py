"""Ask for a 3D view. It is drawn in a process of its own, since VTK crashes without OpenGL."""

import json
import os
import subprocess
import sys
from collections.abc import Collection
from dataclasses import asdict, dataclass
from pathlib import Path

from ...cases import InputError
from ...cases.inputs.errors import suggestion
from ..files import atomic_path
from ..system import RENDERING_PACKAGES, MissingLibraryError, install_line
from .fields import FIELDS

COVERS = ("translucent", "solid", "hidden")
# The direction from the joint to each camera.
CAMERAS = {"oblique": (-0.35, -0.75, 1.0), "top": (0.0, 0.0, 1.0), "side": (0.0, -1.0, 0.0)}
_SUFFIXES = {"screenshot": (".png", ".jpg", ".jpeg"), "animation": (".gif", ".webp")}
_TIMEOUT_S = {"screenshot": 600}  # a broken graphics driver must not hang a run

# How the drawing process ends when the fault is not the renderer's.
EXIT_BAD_INPUT, EXIT_FILE_ERROR, EXIT_NO_WINDOW = 12, 13, 14
_NO_WINDOW = "there is no display for a window; write a picture with --screenshot FILE.png"


@dataclass(frozen=True)
class View:
    """What to show."""

    field: str
    row: int
    cut: bool  # take away all above the plate's mid-plane
    section: bool  # take away all in front of the first line of bolts
    covers: str
    camera: str

    @classmethod
    def checked(
        cls, field: str, row: int, cut: bool, section: bool, covers: str, camera: str
    ) -> "View":
        field = _choice("field", field, FIELDS)
        covers, camera = _choice("covers", covers, COVERS), _choice("camera", camera, CAMERAS)
        return cls(field, row, cut, section, covers, camera)


def _choice(option: str, value: str, valid: Collection[str]) -> str:
    name = value.strip().lower().replace("_", "-").replace(" ", "-")
    if name in valid:
        return name
    raise InputError(f"{option} {value!r} is not known. {suggestion(name, valid)}")


def show(
    folder: Path, view: View, screenshot: str | Path | None, animation: str | Path | None
) -> None:
    """Write the files that are named, or else open a window and wait until it is closed."""
    named = {"screenshot": screenshot, "animation": animation}
    files = {kind: Path(path).expanduser() for kind, path in named.items() if path is not None}
    for kind, path in files.items():
        if path.suffix.lower() not in _SUFFIXES[kind] or path.is_dir():
            raise InputError(f"{kind}: {path} must be a {' or '.join(_SUFFIXES[kind])} file")
    for kind, path in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_path(path) as draft:
            _draw(kind, folder, view, draft)
    if not files:
        if sys.platform.startswith("linux") and not os.environ.get("DISPLAY"):
            raise InputError(_NO_WINDOW)
        _draw("window", folder, view, None)


def _draw(kind: str, folder: Path, view: View, path: Path | None) -> None:
    request = {"kind": kind, "folder": str(folder), "view": asdict(view), "path": str(path)}
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", f"{__package__}.viewer", json.dumps(request)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TIMEOUT_S.get(kind),
        )
    except subprocess.TimeoutExpired:
        raise MissingLibraryError("the renderer did not answer") from None
    if child.returncode == EXIT_BAD_INPUT:
        raise InputError(*json.loads(_last_line(child.stdout)))
    if child.returncode == EXIT_FILE_ERROR:
        raise OSError(*json.loads(_last_line(child.stdout)))
    if child.returncode == EXIT_NO_WINDOW:
        raise InputError(_NO_WINDOW)
    if child.returncode != 0:
        cause = _last_line(child.stderr) if child.returncode == 1 else "it found no OpenGL"
        raise MissingLibraryError(
            f"VTK cannot render ({cause}). {install_line(RENDERING_PACKAGES)}"
        )


def _last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2]
