"""The result folders under runs/, each with a note of the draft that it was run from."""

import json
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from boltsplice.cases import Case, InputError
from boltsplice.cases.inputs.files import read_toml, read_toml_text
from boltsplice.post.files import newest, safe_name, write_json
from boltsplice.post.results import store
from boltsplice.workbench.actions import Json
from boltsplice.workbench.draft import Draft, mark_of
from boltsplice.workbench.folder import RUNS, Folder, numbered

_NOTE = "workbench.json"


def new_run(folder: Folder, draft: Draft, case: Case) -> Path:
    """A folder that no other run has."""
    name = f"{safe_name(case.name).replace('.', '_')}-{case.analysis.model}"
    for path in numbered(folder.subfolder(RUNS) / name):
        with suppress(FileExistsError):
            path.mkdir()
            break
    note = {"mark": mark_of(case), "text": draft.text, "stem": draft.stem, "base": draft.base}
    write_json(path / _NOTE, note)
    return path


def discard_if_empty(path: Path) -> None:
    """Of a run that ended before it had a mesh."""
    if os.listdir(path) == [_NOTE]:
        (path / _NOTE).unlink()
        path.rmdir()


def list_runs(folder: Folder) -> list[Json]:
    """The newest first, with those of the command line."""
    found = []
    for path in (folder.root / RUNS).glob("*/") if folder.holds(RUNS) else ():
        with suppress(OSError, ValueError, LookupError, TypeError):
            file = folder.inside(newest(folder.inside(path) / store.SUMMARY))
            summary = json.loads(file.read_bytes())
            about = [summary["model"], f"{summary['mesh_preset']} mesh", summary["status"]]
            remark = ", ".join(word for word in about if word != "completed")
            found.append((file.stat().st_mtime, {"name": path.name, "remark": remark}))
    return [entry for _, entry in sorted(found, key=lambda pair: -pair[0])]


def run_path(folder: Folder, name: str) -> Path:
    """A result folder may come from anywhere, so nothing in it may lead outside."""
    path = folder.inside(Path(RUNS, name))
    for place, folders, files in os.walk(path):
        for entry in (Path(place, each) for each in (*folders, *files)):
            if entry.is_symlink():
                raise InputError(f"{folder.name_of(entry)} is a link, which no run writes.")
            if entry.name == store.CASE:
                folder.check_materials(read_toml(entry), entry.parent)
    with suppress(OSError, json.JSONDecodeError, LookupError, TypeError):
        for entry in json.loads(newest(path / store.SUMMARY).read_bytes())["load_cases"]:
            if not folder.inside(path / entry["folder"]).is_relative_to(path):
                raise InputError(f"The summary of {name} names a load case in another folder.")
    return path


def noted_mark(path: Path) -> str | None:
    mark: str | None = _note(path).get("mark")
    return mark


def draft_of(folder: Folder, name: str) -> Draft:
    """The case as it was typed; for a run of the command line, as it was solved."""
    path = run_path(folder, name)
    note = _note(path)
    text = note.get("text") or read_toml_text(path / store.CASE)
    draft = Draft(text, text, safe_name(note.get("stem", name)))
    return replace(draft, base=note.get("base", draft.base))


def _note(path: Path) -> Json:
    try:
        return dict(json.loads((path / _NOTE).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
