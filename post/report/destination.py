"""Where a report goes. It takes the place of an earlier report, and of no other file."""

import os
from pathlib import Path

from ...cases import InputError

MARK = "A report by boltsplice"  # in the page's head, and among the PDF's keywords


def destination(
    usual: Path, out: str | os.PathLike[str] | None, pdf: bool, own_page: bool = False
) -> Path:
    """``usual`` has no suffix. With ``own_page`` its HTML file is ours, marked or not."""
    if out is None:
        path = usual.with_name(usual.name + (".pdf" if pdf else ".html"))
        if own_page and not pdf:
            return path
    else:
        path, suffixes = Path(out).expanduser(), [".pdf"] if pdf else [".html", ".pdf"]
        if path.suffix.lower() not in suffixes:
            raise InputError(f"out: {path} must be a file that ends in {' or '.join(suffixes)}")
    if os.path.lexists(path) and not _is_a_report(path):
        raise InputError(
            f"{path} exists, and is not a report as boltsplice wrote it. "
            "Move it, or name another file with --out."
        )
    return path


def _is_a_report(path: Path) -> bool:
    """A signature or a reader's comments are added to a PDF with an end of their own."""
    content = path.read_bytes() if path.is_file() else b""
    return MARK.encode() in content and content.count(b"%%EOF") <= content.startswith(b"%PDF")
