"""Changes one key in a case file's text, and leaves every other line as it is."""

import json
import tomllib
from collections.abc import Callable, Mapping, MutableMapping
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.items import InlineTable

from boltsplice.cases import InputError
from boltsplice.cases.inputs.toml_text import on_one_line, toml_value
from boltsplice.cases.inputs.values import fold
from boltsplice.workbench.keys import Key, Place, dotted, key_at, keys_of

Table = MutableMapping[str, Any]


def spelt(table: Mapping[str, Any], name: str) -> str:
    """The key as the file has it, which may be in any letter case."""
    return next((key for key in table if fold(key) == fold(name)), name)


def with_typed(text: str, place: Place, typed: str) -> str:
    """What was typed in a field. An empty one takes the key out, and so restores its default."""
    value = _value(key_at(place), typed.strip())
    return _changed(text, place, lambda _: value)


def with_added(text: str, place: Place) -> str:
    """A new table, one more of a list of them, or a table in place of a name."""
    key = key_at(place)
    assert key.table
    has_name = "name" in keys_of(key.table)
    if not key.repeated:
        return _changed(text, place, lambda old: {"name": str(old)} if old and has_name else {})
    content = tomllib.loads(text)
    count = len(value_at(content, place) or ())
    entry = {"name": f"LC{count + 1}"} if key.name == "load_cases" else {}
    if key.name == "load_cases" and isinstance(load := value_at(content, ["load"]), dict):
        entry |= load  # load cases take its place, so it becomes one of them
        text = without(text, ["load"])
    if not count:
        return _changed(text, place, lambda _: [entry])
    return _changed(text, [*place, count], lambda _: entry)


def without(text: str, place: Place) -> str:
    if isinstance(place[-1], int) and len(value_at(tomllib.loads(text), place[:-1])) == 1:
        place = place[:-1]
    return _changed(text, place, lambda _: None)


def value_at(content: Any, place: Place) -> Any:
    for step in place:
        if isinstance(step, int):
            content = content[step] if isinstance(content, list) and step < len(content) else None
        else:
            content = content.get(spelt(content, step)) if isinstance(content, Mapping) else None
    return content


def _value(key: Key, typed: str) -> Any:
    """Whatever is no TOML value stays text, such as M20 or 3/4, for the schema to judge."""
    is_text = key.named or (str in key.types and tuple not in key.types)
    if typed and (not is_text or (key.named and typed.startswith("{"))):
        with suppress(ValueError, TypeError, RecursionError):
            value = tomllib.loads(f"value = {typed}")["value"]
            json.dumps(value, allow_nan=False)  # not a date, and finite
            return value
    return typed or None


def _changed(text: str, place: Place, change: Callable[[Any], Any]) -> str:
    """The same change is made to plain dictionaries, to make sure that it is the only one."""
    expected = tomllib.loads(text)
    value = change(value_at(expected, place))
    with suppress(ValueError, TypeError, LookupError, tomlkit.exceptions.TOMLKitError):
        document = tomlkit.parse(text)
        _put(expected, place, value, lambda _, new: new)
        _put(document, place, value, _laid_out)
        changed = tomlkit.dumps(document)
        if _comparable(tomllib.loads(changed)) == _comparable(expected):
            return changed
    raise InputError(f"{dotted(place)} cannot be changed in the form. Change it under Text.")


def _comparable(content: Table) -> str:
    return json.dumps(content, sort_keys=True, default=str)


def _put(owner: Any, place: Place, value: Any, laid_out: Callable[[Place, Any], Any]) -> None:
    for depth, step in enumerate(place, 1):
        at = step if isinstance(step, int) else spelt(owner, step)
        present = at < len(owner) if isinstance(at, int) else at in owner
        if depth < len(place) and present:
            owner = owner[at]
            continue
        if value is None:
            if present:
                del owner[at]
            return
        for inner in reversed(place[depth:]):
            value = {inner: value}
        if isinstance(at, int) and not present:
            owner.append(laid_out([*place[:depth]] * _is_inline(owner), value))
        else:
            owner[at] = laid_out(place[:depth], value)
        return


def _is_inline(entries: Any) -> bool:
    return any(isinstance(entry, InlineTable) for entry in entries)


def _laid_out(place: Place, value: Any) -> Any:
    """Tables at the top get headings, and those within them stand on one line."""
    heading = len(place) < 2 and isinstance(value, dict | list)
    return value if heading else tomlkit.value(on_one_line(toml_value(value)).replace("{  }", "{}"))
