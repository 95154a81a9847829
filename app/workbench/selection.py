"""Which run is shown, and what it is compared with."""

from dataclasses import dataclass, field
from pathlib import Path

from boltsplice.cases.records import RecordOptions
from boltsplice.workbench.folder import Folder


@dataclass(frozen=True)
class Selection:
    """``run`` and ``overlays`` are names under runs/. The governing load case is the default."""

    folder: Folder
    run: str | None = None
    load_case: str | None = None
    basis: str = ""
    overlays: tuple[str, ...] = ()
    test: Path | None = None
    test_options: RecordOptions = field(default_factory=RecordOptions)
    remove_slip: bool = True
