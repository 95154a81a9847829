"""The report's page as a PDF. Typst gets its elements as data, so no text can become markup."""

import base64
import json
import re
import shutil
import tempfile
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

import matplotlib
import typst

from ...cases import Case, InputError
from ..version import VERSION
from .destination import MARK
from .templating import TEMPLATES

Element = dict[str, Any]

_EMPTY = ("img", "meta", "br")
_NOT_PRINTED = ("script", "style", "canvas")
_SUFFIXES = {"data:image/svg+xml;base64": ".svg", "data:image/jpeg;base64": ".jpg"}
# Only these: Matplotlib's folder also holds a font that has a box for every letter.
_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")


def pdf_of(page: str, case: Case) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        for name in _FONTS:
            shutil.copyfile(Path(matplotlib.get_data_path(), "fonts", "ttf", name), folder / name)
        reader = _Reader(folder)
        reader.feed(page)
        content = {
            "name": case.name,
            "program": f"boltsplice {VERSION}",
            "mark": MARK,
            "paper": "us-letter" if case.units == "in" else "a4",
            "body": reader.body,
        }
        (folder / "content.json").write_text(json.dumps(content), encoding="utf-8")
        layout = shutil.copyfile(TEMPLATES / "pdf.typ", folder / "pdf.typ")
        try:  # PDF/A is for archives, and refuses a letter that no font has
            return typst.compile(layout, font_paths=[folder], pdf_standards="a-2b")
        except typst.TypstError as error:
            if not (letters := re.search(r"text (.+) could not be displayed", error.message)):
                raise
            raise InputError(
                f"No font on this machine has {letters[1].strip('`')}, so the PDF cannot show it. "
                "Install one for that script, such as a Noto font, or write the report as HTML."
            ) from None


class _Reader(HTMLParser):
    """Builds the tree of the page's body, and saves its pictures in a folder."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder, self.pictures = folder, 0
        self.open: list[Element] = [{"children": []}]
        self.body: Element = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {key: value or "" for key, value in attrs}
        element: Element = {"tag": tag, "class": given.get("class", "").split(), "children": []}
        element["span"] = int(given.get("colspan", 1))
        if tag == "img":
            element |= {"file": self._saved(given["src"]), "alt": given["alt"]}
        if tag == "body":
            self.body = element
        if tag not in _NOT_PRINTED and "screen" not in element["class"]:
            self.open[-1]["children"].append(element)
        if tag not in _EMPTY:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        self.open.pop()

    def handle_data(self, data: str) -> None:
        self.open[-1]["children"].append(re.sub(r"[\x00-\x20]+", " ", data))

    def _saved(self, source: str) -> str:
        kind, _, data = source.partition(",")
        self.pictures += 1
        name = f"{self.pictures}{_SUFFIXES[kind]}"
        (self.folder / name).write_bytes(base64.b64decode(data))
        return name
