"""From a case to an input deck for CalculiX or Abaqus."""

import os
from dataclasses import dataclass
from pathlib import Path

from boltsplice.cases import Case, InputError
from boltsplice.pipeline import PathLike, with_options
from boltsplice.post.files import write_atomic
from boltsplice.post.system import MESHING_PACKAGES, MissingLibraryError, install_line


@dataclass(frozen=True)
class Deck:
    """A deck that was written. The whole joint's force is ``force_factor`` times its reaction."""

    path: Path
    elements: int
    travel_mm: float
    force_factor: float
    warnings: tuple[str, ...]


def export(
    case: Case | PathLike,
    *,
    out: PathLike,
    model: str | None = None,
    mesh: str | None = None,
    travel: float | None = None,
    fracture: bool | None = None,
) -> Deck:
    """Write the model that ``run`` would solve as a CalculiX or Abaqus deck.

    Parameters
    ----------
    case
        A case, a catalogue name or the path of a case file.
    out
        A new file that ends in ``.inp``. Nothing is overwritten.
    model, mesh, travel, fracture
        In place of the case's own analysis options. Without any travel, the deck goes one bolt
        diameter. ``fracture`` gives the mesh for tearing, but the deck has no damage.
    """
    case = with_options(case, model=model, mesh=mesh, travel=travel, fracture=fracture)
    path = Path(out).expanduser()
    _check_free(path)
    try:
        from boltsplice.models.deck import steps as deck
        from boltsplice.models.simulation import build

        meshed = build(case)
    except (ImportError, OSError) as error:
        raise MissingLibraryError(
            f"the mesher cannot load: {error}\n{install_line(MESHING_PACKAGES)}"
        ) from error
    text = deck.deck_text(case, meshed)
    path.parent.mkdir(parents=True, exist_ok=True)
    _check_free(path)  # meshing takes time
    write_atomic(path, text)
    return Deck(
        path,
        len(meshed.model.elements),
        deck.deck_travel(case, meshed),
        deck.force_factor(meshed),
        (deck.NO_TEARING,) * case.analysis.fracture,
    )


def _check_free(path: Path) -> None:
    if path.suffix != ".inp":
        raise InputError(f"--out: {path} must end in .inp, or CalculiX will not find it.")
    if os.path.lexists(path):
        raise InputError(f"--out: {path} exists already. Remove it or choose another name.")
    folder = next((parent for parent in path.parents if parent.exists()), None)
    if folder and not folder.is_dir():
        raise InputError(f"--out: {folder} is a file, not a folder. Choose another path.")
