"""Users' files as text: size limits, encodings and TOML."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from .errors import InputError
from .values import NO_UNIT, WITH_A_UNIT

MAX_TOML_BYTES = 1_000_000

_MARKS = (  # UTF-32 comes first, since its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_FENCED = re.compile(r"(\s*)```\w* *\n(.*\n) *```\s*", re.DOTALL)  # as copied from a README
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file of at most ``limit`` bytes."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path} cannot be read: {reason}. Check the path.") from None
    if len(content) > limit:
        raise InputError(
            f"{path} is larger than the limit of {limit / 1e6:g} MB for this kind of file. "
            "Check that it is the right file, or shorten it."
        )
    return content


class Decoded(NamedTuple):
    """Text with Unix line ends, and whether its code page had to be ``guessed``."""

    text: str
    guessed: bool


def decode(content: bytes, source: Path, encoding: str | None = None) -> Decoded:
    """Read UTF-8, UTF-16 or UTF-32, and any byte that is none of these as Windows-1252.

    Numbers and keys are the same in every Windows code page; only labels can differ.
    """
    chosen = encoding or _marked_encoding(content)
    try:
        text = content.decode(chosen) if chosen else content.decode("utf-8", "surrogateescape")
    except LookupError:
        raise InputError(f"--encoding {chosen!r} is not known. Try cp1250 or utf-8.") from None
    except UnicodeError:
        raise InputError(f"{source} is not valid {chosen} text. Save it as UTF-8.") from None
    if "\0" in text:
        raise InputError(f"{source} is not a text file. Save it as plain text in UTF-8.")
    guessed = re.search("[\udc80-\udcff]", text) is not None
    text = text.translate(_WESTERN) if guessed else text
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, guessed)


def looks_garbled(text: str) -> bool:
    """Whether text that was read as Windows-1252 is rather in another script's code page."""
    return re.search(r"\ufffd|[^\0-\x7f]{3}", text) is not None


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def read_toml(path: Path) -> dict[str, Any]:
    """A TOML file in any usual encoding."""
    return parse_toml(read_toml_text(path), path)


def read_toml_text(path: Path) -> str:
    return toml_text(read_bytes(path, MAX_TOML_BYTES), path)


def toml_text(content: bytes, path: Path) -> str:
    text, guessed = decode(content, path)
    if guessed and looks_garbled(re.sub("#.*", "", text)):
        raise InputError(f"{path} is in a code page that cannot be told. Save it as UTF-8.")
    text = text.replace("\u00a0", " ")  # from a web page or a word processor
    if fenced := _FENCED.fullmatch(text):  # the lines keep their numbers
        text = f"{fenced[1]}\n{fenced[2]}"
    return text


def parse_toml(text: str, source: Path | str) -> dict[str, Any]:
    """A syntax error shows its line and the likely mend."""
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source} is not valid TOML: {error}.{_mend(text, str(error))}") from None


def _mend(text: str, message: str) -> str:
    place = re.search(r"at line (\d+)", message)
    lines = text.rstrip().split("\n")
    line = lines[min(int(place[1]), len(lines)) - 1 if place else -1].strip()
    code = re.sub(r'"[^"\\]*"', '""', line).partition("#")[0].rstrip()
    hints = (
        ("[“”‘’„]", "Use straight quotes."),
        ("^```", "Remove that line."),
        ("[−–—]", "Write a minus as a plain hyphen."),
        (r"=\s*[-+]?\d+[ ',]\d{3}\b(?!/)", "Write decimals with a point, and no thousands mark."),
        (r"=\s*[-+]?\d+,\d", "Write decimals with a point."),
        (rf"=\s*{WITH_A_UNIT}", NO_UNIT),
        (r"^\[+\w+ \w", "Join the words of a table's name with _."),
        (r"\{[^}]*$|,\s*\}", "Keep { } on one line, with no comma after its last value."),
        (r"\{.*[;:]", "Write such a table as { width = 180, thickness = 12 }."),
        (r"=\s*(\.\d|\d+\.\s*$)", "Write a digit on both sides of the point."),
        (r"=\s*(True|False|TRUE|FALSE)", "Write true and false in lower case."),
        (r'=\s*"[^"]*\\', "Write a path with / or in single quotes."),
        (r"=\s*([A-Za-z]|[\d .]+[/A-Za-z])", 'Put text in quotes, as in "M20" or "3/4".'),
    )
    hint = next((hint for pattern, hint in hints if re.search(pattern, code)), "")
    return f" The line reads: {line[:120]}  {hint}".rstrip()
