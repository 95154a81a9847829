"""The one folder that the workbench reads and writes. Every path from outside passes here."""

import itertools
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from boltsplice.cases import InputError
from boltsplice.cases.inputs.errors import shown
from boltsplice.cases.inputs.values import fold
from boltsplice.cases.steels.grades import named_steel

OWN, RUNS = ".workbench", "runs"
_DEEPEST, _MOST_FOLDERS = 3, 500  # of a listing, which must stay quick in a home folder


@dataclass(frozen=True)
class Folder:
    root: Path

    @classmethod
    def at(cls, path: Path) -> "Folder":
        """It is made if it is not there."""
        path = path.expanduser()
        if os.path.lexists(path) and not path.is_dir():
            raise InputError(f"{path} is a file. Name a folder, and open the file in the page.")
        path.mkdir(parents=True, exist_ok=True)
        return cls(path.resolve())

    def holds(self, path: str | Path) -> bool:
        """Whether it lies within the folder once every link is followed."""
        return "\0" not in str(path) and self._real(path).is_relative_to(self.root)

    def inside(self, path: str | Path) -> Path:
        if not self.holds(path):
            raise InputError(f"{shown(str(path))} leads outside {self.root}. Copy it in there.")
        return self._real(path)

    def _real(self, path: str | Path) -> Path:
        return Path(os.path.realpath(self.root / path))

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def subfolder(self, name: str) -> Path:
        (path := self.inside(name)).mkdir(exist_ok=True)
        return path

    def files(self, *suffixes: str) -> Iterator[Path]:
        """Those with one of the suffixes, without hidden ones and the runs'."""
        for place, folders, names in itertools.islice(os.walk(self.root), _MOST_FOLDERS):
            deep = len(Path(place).relative_to(self.root).parts) >= _DEEPEST
            folders[:] = [] if deep else sorted(f for f in folders if f[0] != "." and f != RUNS)
            for path in (Path(place, name) for name in sorted(names) if name[0] != "."):
                if path.suffix.lower() in suffixes and self.holds(path) and path.is_file():
                    yield path

    def check_materials(self, content: Mapping[str, Any], base: Path) -> None:
        """Refuse a case that names a material file outside the folder, before that is read."""
        for field, name in _materials(content):
            spellings = os.path.expanduser(name.replace("\0", "")), name.replace("\\", "/")
            if not named_steel(name) and not all(self.holds(base / each) for each in spellings):
                raise InputError(
                    f"{field} = {shown(name)} leads outside {self.root}. "
                    "Copy the material file in there."
                )


def _materials(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from _materials(value, f"{prefix}{key}.")
        elif isinstance(value, str) and fold(key.rpartition(".")[2]) == "material":
            yield prefix + key, value


def numbered(path: Path) -> Iterator[Path]:
    """``path``, and then the same with -2, -3 and so on before its suffix."""
    yield path
    for number in itertools.count(2):
        yield path.with_stem(f"{path.stem}-{number}")
