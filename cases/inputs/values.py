"""The kinds of value in a case file, each checked and converted to mm, MPa or kN."""

import math
import numbers
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator, ValidationInfo

from .errors import shown, suggestion

INCH = 25.4
KIP = 4.4482216152605
KSI = 1000 * KIP / INCH**2

_FRACTION = re.compile(r"(?:(\d{1,4})[ -]+)?(\d{1,4})/([1-9]\d{0,3})")
_LENGTH_UNIT = re.compile(r'(.*?)\s*(mm|in\.?|inch|inches|")')

WITH_A_UNIT = r"[-+]?[\d.]+\s*(?i:k?Nm?|kips?|[kM]?Pa|ksi)\b"  # a length may have one
NO_UNIT = 'Leave out the unit. It is MPa, kN or kNm; with units = "in" it is ksi, kip or kip-in.'


class Converted(float):
    """A number that is in mm, MPa or kN already, whatever the units around it."""


def already_converted(content: Any) -> Any:
    """A copy of nested tables and lists in which every float is marked as Converted."""
    if isinstance(content, Mapping):
        return {key: already_converted(value) for key, value in content.items()}
    if isinstance(content, list | tuple):
        return [already_converted(value) for value in content]
    return Converted(content) if isinstance(content, float) else content


def tidy(value: float) -> float:
    """Drop the binary noise of a conversion, so that 3/4 in is 19.05 mm exactly."""
    return float(f"{value:.12g}")


def number(value: object) -> float:
    """A finite number, given as such or as text."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | str):
        raise ValueError("must be a number.")
    try:
        result = float(value.replace("\u2212", "-") if isinstance(value, str) else value)
    except ValueError:
        if re.match(WITH_A_UNIT, str(value)):
            raise ValueError(f"must be a number. {NO_UNIT}") from None
        raise ValueError("must be a number, with a point for decimals.") from None
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise ValueError("must be a finite number.")
    return result


@dataclass(frozen=True)
class Quantity:
    """A dimension with its two units, and the range of sensible values in the metric one."""

    metric: str
    customary: str
    factor: float
    low: float
    high: float

    def text(self, value: float, units: str) -> str:
        """A metric value, written in the units of the user's file."""
        if units == "in":
            return f"{value / self.factor:.5g} {self.customary}"
        return f"{value:.6g} {self.metric}"

    def convert(self, value: object, units: str) -> float:
        scaled = units == "in" and not isinstance(value, Converted)
        result = tidy(number(value) * self.factor) if scaled else number(value)
        if result < 0 <= self.low or result == 0 < self.low:
            raise ValueError("must be positive." if self.low else "must not be negative.")
        if not self.low <= result <= self.high:
            raise ValueError(
                f"must be from {self.text(self.low, units)} to {self.text(self.high, units)}. "
                f'Check the value, and that units = "{units}" is meant.'
            )
        return result


LENGTH = Quantity("mm", "in", INCH, 0.001, 100_000.0)
STRENGTH = Quantity("MPa", "ksi", KSI, 120.0, 2500.0)
FLOW_STRESS = Quantity("MPa", "ksi", KSI, 1.0, 20_000.0)
MODULUS = Quantity("MPa", "ksi", KSI, 50_000.0, 300_000.0)
FORCE = Quantity("kN", "kip", KIP, 0.0, 1e6)
SIGNED_FORCE = Quantity("kN", "kip", KIP, -1e6, 1e6)
MOMENT = Quantity("kNm", "kip-in", KIP * INCH / 1000, -1e6, 1e6)


def units_of(info: ValidationInfo) -> str:
    return str((info.context or {}).get("units", "mm"))


def _length_text(text: str) -> object:
    """Read "12 mm", "0.5 in" and "1 1/8". A fraction is in inches unless it says otherwise."""
    text = text.strip().lower()
    with_unit = _LENGTH_UNIT.fullmatch(text[:100])
    digits, unit = with_unit.groups() if with_unit else (text, None)
    if fraction := _FRACTION.fullmatch(digits):
        value = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
    elif unit:
        value = number(digits)
    else:
        return text
    return Converted(value if unit == "mm" else tidy(value * INCH))


def _length(low: float, *, metric_thread: bool = False) -> BeforeValidator:
    quantity = Quantity("mm", "in", INCH, low, LENGTH.high)

    def convert(value: object, info: ValidationInfo) -> float:
        if isinstance(value, str):
            thread = re.fullmatch(r"\s*[Mm] ?(\d+(\.\d+)?)\s*", value) if metric_thread else None
            value = Converted(thread[1]) if thread else _length_text(value)
        return quantity.convert(value, units_of(info))

    return BeforeValidator(convert)


def _listed(value: object) -> object:
    """A spreadsheet's cell holds a list as text."""
    if not (isinstance(value, str) and value.lstrip().startswith("[")):
        return value
    try:
        return tomllib.loads(f"list = {value}")["list"]
    except (ValueError, RecursionError):
        raise ValueError("must be a list of numbers in square brackets, with commas.") from None


def _lengths(entries: Sequence[object], low: float, info: ValidationInfo) -> list[float]:
    convert: Callable[..., float] = _length(low).func
    lengths = []
    for entry in entries:
        try:
            lengths.append(convert(entry, info))
        except ValueError as error:
            raise ValueError(f"has a fault: {shown(entry)} {error}") from None
    return lengths


def _spacing(value: object, info: ValidationInfo) -> object:
    if not isinstance(value := _listed(value), list | tuple):
        convert: Callable[..., float] = _length(0.0).func
        return convert(value, info)
    if not value:
        raise ValueError("must be a number, or a list with a spacing for each gap.")
    return tuple(_lengths(value, LENGTH.low, info))


def _ascending(value: object, info: ValidationInfo) -> object:
    value = _listed(value)
    lengths = _lengths(value if isinstance(value, list | tuple) else [value], LENGTH.low, info)
    if lengths != sorted(set(lengths)):
        raise ValueError("must be in ascending order, with each length once.")
    return tuple(lengths)


def _points(value: object, info: ValidationInfo) -> object:
    form = "must be a list of [x, y] pairs"
    if not isinstance(value := _listed(value), list | tuple) or not value:
        raise ValueError(f"{form}.")
    for index, pair in enumerate(value, 1):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise ValueError(f"{form}; entry {index} is {shown(pair)}.")
    return tuple(tuple(_lengths(pair, -LENGTH.high, info)) for pair in value)


def _quantity(quantity: Quantity) -> BeforeValidator:
    def convert(value: object, info: ValidationInfo) -> float:
        return quantity.convert(value, units_of(info))

    return BeforeValidator(convert)


def between(low: float, high: float) -> BeforeValidator:
    """A plain number within a range."""

    def convert(value: object) -> float:
        if not low <= number(value) <= high:
            raise ValueError(f"must be from {low:g} to {high:g}.")
        return number(value)

    return BeforeValidator(convert)


def _count(value: object) -> int:
    result = number(value)
    if result < 1 or not result.is_integer():
        raise ValueError("must be a whole number, 1 or more.")
    return int(result)


def _switch(value: object) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "yes", "1", "false", "no", "0"):
        raise ValueError("must be true or false.")
    return word in ("true", "yes", "1")


def _label(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("must be text in quotes.")
    text = " ".join(str(value).split())
    if not 0 < len(text) <= 200 or re.search("[\x00-\x1f\x7f-\x9f\ud800-\udfff]", text):
        raise ValueError("must be 1 to 200 printable characters.")
    return text


def fold(name: str) -> str:
    """A name without its letter case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_\-\u2010-\u2015]", "", name).casefold()


class Choice:
    """Called with a value, it gives the proper spelling of one of its ``names``."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str]) -> None:
        self.names = list(names)
        self._known = {fold(name): name for name in self.names} | dict(aliases)

    def __call__(self, value: object) -> str:
        word = str(value).replace(",", ".")
        if fold(word) not in self._known:
            raise ValueError(f"is not known. {suggestion(word, self.names)}")
        return self._known[fold(word)]


def one_of(names: Iterable[str], **aliases: str) -> Choice:
    return Choice(names, aliases)


def some_of(names: Sequence[str]) -> BeforeValidator:
    """A list of some of ``names``, which it puts in their order. One may stand alone."""

    def choose(value: object) -> tuple[str, ...]:
        if isinstance(value, str):  # as in a spreadsheet's cell, with or without brackets
            value = re.findall(r"[^\s,;+\[\]'\"]+", value)
        if not isinstance(value, list | tuple):
            raise ValueError(f"must be a list of some of {', '.join(names)}.")
        chosen = set(map(one_of(names), value))
        return tuple(name for name in names if name in chosen)

    return BeforeValidator(choose)


unit_system = one_of(["mm", "in"], **dict.fromkeys(("in.", "inch", "inches"), "in"))

# A Quantity at the end of a type tells a form its unit; the validator does the converting.
Length = Annotated[float, _length(LENGTH.low), LENGTH]
LengthOrZero = Annotated[float, _length(0.0), LENGTH]
Offset = Annotated[float, _length(-LENGTH.high), LENGTH]
Diameter = Annotated[float, _length(1.6, metric_thread=True), LENGTH]
Spacing = Annotated[float | tuple[float, ...], BeforeValidator(_spacing), LENGTH]
AscendingLengths = Annotated[tuple[float, ...], BeforeValidator(_ascending), LENGTH]
Points = Annotated[tuple[tuple[float, float], ...], BeforeValidator(_points), LENGTH]
Modulus = Annotated[float, _quantity(MODULUS), MODULUS]
Strength = Annotated[float, _quantity(STRENGTH), STRENGTH]
Force = Annotated[float, _quantity(FORCE), FORCE]
SignedForce = Annotated[float, _quantity(SIGNED_FORCE), FORCE]
Moment = Annotated[float, _quantity(MOMENT), MOMENT]
Number = Annotated[float, BeforeValidator(number)]
Count = Annotated[int, BeforeValidator(_count)]
Switch = Annotated[bool, BeforeValidator(_switch)]
Label = Annotated[str, BeforeValidator(_label)]
Units = Annotated[str, BeforeValidator(unit_system)]
