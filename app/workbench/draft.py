"""The case that is being edited. Its text is the original, so a file's comments and order stay."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from boltsplice.cases import Case, InputError, case_from_mapping, case_to_toml
from boltsplice.cases.inputs.files import parse_toml, read_toml_text
from boltsplice.cases.inputs.values import fold
from boltsplice.post.files import safe_name, write_atomic, write_json
from boltsplice.workbench.actions import UnconfirmedError
from boltsplice.workbench.folder import OWN, Folder

_KEPT = f"{OWN}/draft.json"


@dataclass(frozen=True)
class Draft:
    """``stem`` is the name of its file, which lies or will lie in ``base`` within the folder.

    ``original`` is the text as it was opened or last saved, and ``file`` where it came from.
    """

    text: str
    original: str
    stem: str
    base: str = "."
    file: str | None = None

    @classmethod
    def of_file(cls, folder: Folder, name: str) -> "Draft":
        text, path = read_toml_text(folder.inside(name)), Path(name)
        return cls(text, text, path.stem, path.parent.as_posix(), name)

    @property
    def edited(self) -> bool:
        return self.text != self.original

    def content(self) -> dict[str, Any]:
        return parse_toml(self.text, "The case")

    def case(self, folder: Folder) -> Case:
        """As ``load_case`` would read it from its file."""
        content, base = self.content(), folder.inside(self.base)
        folder.check_materials(content, base)
        if not any(fold(key) == "name" for key in content):
            content["name"] = self.stem
        return case_from_mapping(content, base)

    def saved(self, folder: Folder, name: str, confirmed: bool) -> "Draft":
        """It stays in its ``base``, from which the paths of its material files start."""
        stem = name.strip().removesuffix(".toml")
        if stem != self.stem and stem != safe_name(stem):
            raise InputError(f"{name!r} is no plain file name. Try {safe_name(stem)}.")
        own = self.file is not None and stem == self.stem
        file = str(self.file) if own else Path(self.base, f"{stem}.toml").as_posix()
        path = folder.inside(file)
        if path.exists() and not confirmed:
            if not own:
                raise UnconfirmedError(f"{file} exists. Replace it?")
            if not _has_text(path, self.original):
                raise UnconfirmedError(f"{file} was changed by another program. Replace it?")
        if not _has_text(path, self.text):
            write_atomic(path, self.text)
        return replace(self, original=self.text, stem=stem, file=file)

    def keep(self, folder: Folder) -> None:
        """So that the next start goes on from here."""
        folder.subfolder(OWN)
        write_json(folder.inside(_KEPT), asdict(self))

    @classmethod
    def kept(cls, folder: Folder) -> "Draft | None":
        """One without edits follows its file, which may have changed since."""
        try:
            draft = cls(**json.loads(folder.inside(_KEPT).read_bytes()))
        except (OSError, ValueError, TypeError):
            return None
        with suppress(InputError):
            return cls.of_file(folder, draft.file) if draft.file and not draft.edited else draft
        return replace(draft, original="", file=None)


def _has_text(path: Path, text: str) -> bool:
    try:
        return read_toml_text(path) == text
    except InputError:
        return False


def mark_of(case: Case) -> str:
    """Equal for two cases that give the same run. The name, a comment or the layout is no part."""
    solved = case_to_toml(replace(case, name="joint"))
    may_change_model = [each.model_is_open for each in case.load_cases or (case,)]
    return hashlib.sha256(f"{solved}{may_change_model}".encode()).hexdigest()[:16]
