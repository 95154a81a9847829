"""TOML laid out for people: one point of a curve a line, and small tables inline."""

from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import tomli_w


def toml_value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(toml_line(key, item) for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        items = [toml_value(item) for item in value]
        if any(isinstance(item, list | tuple | Mapping) for item in value):
            return "[\n" + "".join(f"    {item},\n" for item in items) + "]"
        return f"[{', '.join(items)}]"
    if isinstance(value, Real) and not isinstance(value, bool):
        value = int(value) if isinstance(value, Integral) else float(value)
    return tomli_w.dumps({"x": value}).removeprefix("x = ").removesuffix("\n")


def toml_line(key: str, value: Any) -> str:
    return tomli_w.dumps({key: 0}).removesuffix("0\n") + toml_value(value)


def on_one_line(text: str) -> str:
    """What ``toml_value`` or ``toml_line`` wrote, without the breaks in its lists."""
    return text.replace(",\n]", "]").replace("[\n    ", "[").replace("\n    ", " ")


def toml_document(table: Mapping[str, Any], heading: str = "") -> str:
    """A table and those within it. Keys whose value is None are left out."""
    inner = {key: value for key, value in table.items() if isinstance(value, Mapping)}
    lines = [f"[{heading}]"] if heading else []
    lines += [
        toml_line(key, value)
        for key, value in table.items()
        if key not in inner and value is not None
    ]
    text = "".join(f"{line}\n" for line in lines)
    for key, value in inner.items():
        quoted = toml_line(key, 0).removesuffix(" = 0")
        text += "\n" + toml_document(value, f"{heading}.{quoted}" if heading else quoted)
    return text
