"""What a user can start from: examples, new joints, published specimens and the folder's files."""

import re
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from boltsplice.cases import InputError, case_template
from boltsplice.cases.catalogue.library import find_specimen
from boltsplice.cases.catalogue.specimens import specimens
from boltsplice.cases.inputs.files import MAX_TOML_BYTES, read_toml_text, toml_text
from boltsplice.cases.sections.tables import section_named
from boltsplice.cases.template import as_given
from boltsplice.post.files import safe_name
from boltsplice.workbench.actions import Json
from boltsplice.workbench.draft import Draft
from boltsplice.workbench.folder import Folder

_HAS_A_JOINT = re.compile(r"^\W*(plate|member)\b", re.IGNORECASE | re.MULTILINE)


def starters(folder: Folder) -> Json:
    """A name and a remark for each, by kind."""
    return {
        "file": [[name, ""] for name in _case_files(folder)],
        "example": [[name, text.split("\n")[0].lstrip("# ")] for name, text in _examples().items()],
        "specimen": [[each["name"], _about(each["published"])] for each in specimens()],
    }


def starter(folder: Folder, kind: str, name: str) -> Draft:
    if kind == "file":
        return Draft.of_file(folder, name)
    if kind == "example":
        text = _examples()[name]
    elif kind == "specimen" and (specimen := find_specimen(name)):
        text = as_given(specimen)
    elif kind == "section":
        try:
            name = section_named(name).name or name
        except ValueError as error:
            raise InputError(f"The section {name!r} {error}") from None
        text, name = case_template(name, member=True), f"{name} splice"
    else:
        text = case_template(name)
    return Draft(text, text, safe_name(name))


def uploaded(name: str, content: bytes) -> Draft:
    """Of a file from anywhere, which the user gave the page. It is saved in the folder."""
    if len(content) > MAX_TOML_BYTES:
        raise InputError(f"{name} is too large for a case file. Check that it is one.")
    text = toml_text(content, Path(name))
    return Draft(text, text, safe_name(Path(name).stem))


def _examples() -> dict[str, str]:
    found = sorted(files("boltsplice.examples").iterdir(), key=lambda each: each.name)
    return {
        each.name.removesuffix(".toml"): each.read_text(encoding="utf-8")
        for each in found
        if each.name.endswith(".toml")
    }


def _about(published: Json) -> str:
    peak = published.get("test_peak_kN")
    return f"series {published['series']}" + (f", test {float(peak):g} kN" if peak else "")


def _case_files(folder: Folder) -> list[str]:
    names = []
    for path in folder.files(".toml"):
        with suppress(InputError):
            if _HAS_A_JOINT.search(read_toml_text(path)):
                names.append(folder.name_of(path))
    return names
