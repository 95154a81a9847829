"""The form of a case: a section for each table of the schema, and a field for each key."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from boltsplice.cases import Case
from boltsplice.cases.hints import unfit_tables
from boltsplice.cases.inputs.toml_tables import TomlTable
from boltsplice.cases.inputs.toml_text import on_one_line, toml_value
from boltsplice.cases.inputs.values import fold
from boltsplice.cases.schema import CaseTable
from boltsplice.cases.writing import case_to_mapping
from boltsplice.workbench.actions import Json
from boltsplice.workbench.editing import value_at
from boltsplice.workbench.keys import NAMED, Key, Place, dotted, key_at, keys_of, labels_of

_ALWAYS = ("analysis", "load")  # tables that are shown before they are given
_DOTTED = re.compile(r"(?<![\w'\"])[A-Za-z_]\w*(?:\[\d+\])?(?:\.\w+(?:\[\d+\])?)*")


def form_of(content: Mapping[str, Any], case: Case | None) -> Json:
    """``case`` gives the defaults, which stand in grey in the empty fields."""
    return _Form(content, case).section(CaseTable, [], "Case")


def suggestions() -> dict[str, list[str]]:
    """The names that a field offers, by its ``list``."""
    return {table.__name__: names() for table, names in NAMED.items()}


def mark_faults(form: Json, message: str, edited: str = "") -> None:
    """Put each line of an ``InputError`` at the field that it names first.

    The ``edited`` field comes before that, if the line names it or its table.
    """
    items = {fold(item["id"]): item for item in _items(form)}
    for line in message.splitlines():
        words = _DOTTED.findall(line)
        # A plain word is a key only where the sentence opens with it.
        named = [fold(word) for word in words if "." in word or line.startswith(word)]
        concerned = any(f"{fold(edited)}.".startswith(f"{name}.") for name in named)
        first = [fold(edited)] * concerned + named[:1]
        # An unknown key has no field, and is marked at its table.
        tables = [name.rpartition(".")[0] for name in first if "." in name]
        if item := next((items[name] for name in (*first, *tables) if name in items), None):
            item["fault"] = f"{item['fault']} {line}".strip()


def _items(section: Json) -> Iterator[Json]:
    yield section
    for item in section["items"]:
        yield from _items(item) if "items" in item else [item]


class _Form:
    def __init__(self, content: Mapping[str, Any], case: Case | None) -> None:
        self._content = content
        self._resolved = case_to_mapping(case) if case else {}
        self._inches = fold(str(value_at(content, ["units"]))).startswith("in")
        self._unfit = unfit_tables(content)

    def section(self, table: type[TomlTable], place: Place, title: str, about: str = "") -> Json:
        labels = labels_of(table)
        usual = labels.get("usual", list(table.model_fields))
        if "plate" in self._unfit:
            usual = labels.get("usual_in_a_splice", usual)
        # Without its table, a required steel or section is a name again.
        optional = bool(place) and (table in NAMED or not key_at(place).required)
        optional &= not labels.get("essential")
        items, additions = [], []
        keys = keys_of(table)
        for key in (keys[name] for name in dict.fromkeys([*labels.get("first", ()), *keys])):
            own = [*place, key.name]
            items += list(self._entries(key, own, key.name in usual))
            fits = bool(place) or key.name not in self._unfit
            if key.table and not key.named and fits and (key.repeated or not self._shown(key, own)):
                addition = {"place": own, "label": key.label, "help": key.help}
                additions.append(addition | {"usual": key.name in usual})
        return {
            "id": dotted(place),
            "place": place,
            "title": title,
            "help": about,
            "items": items,
            "additions": additions,
            "removable": optional and value_at(self._content, place) is not None,
            "folded": labels.get("folded", False),
            "fault": "",
        }

    def _shown(self, key: Key, place: Place) -> bool:
        """Whether a table has a section."""
        if value_at(self._content, place) is not None or key.required:
            return True
        if key.name == "load" and value_at(self._content, ["load_cases"]):
            return False
        return len(place) == 1 and (key.name in _ALWAYS or key.name in self._resolved)

    def _entries(self, key: Key, place: Place, usual: bool) -> Iterator[Json]:
        given = value_at(self._content, place)
        tables = given if key.repeated and isinstance(given, list) else [given]
        if key.table is None or not all(isinstance(each, dict | None) for each in tables):
            yield self._field(key, place, usual)
        elif key.repeated:
            for index in range(len(given) if isinstance(given, list) else 0):
                yield self.section(key.table, [*place, index], f"{key.label} {index + 1}", key.help)
        elif key.named and given is None:
            yield self._field(key, place, usual)
        elif self._shown(key, place):
            yield self.section(key.table, place, key.label, key.help)

    def _field(self, key: Key, place: Place, usual: bool) -> Json:
        given, quantity = value_at(self._content, place), key.quantity
        return {
            "id": dotted(place),
            "place": place,
            "label": key.label,
            "help": key.help,
            "unit": (quantity.customary if self._inches else quantity.metric) if quantity else "",
            "text": "" if given is None else _text(given),
            "default": "required" if key.required else self._default(key, place),
            "choices": ["true", "false"] if bool in key.types else list(key.choices),
            "list": key.table.__name__ if key.table and key.named else None,
            "usual": usual or key.required or (given is not None and key.name != "format_version"),
            "fault": "",
        }

    def _default(self, key: Key, place: Place) -> str:
        value = key.default
        if value_at(self._content, place) is None:  # else the case holds the given value
            resolved = value_at(self._resolved, place)
            value = value if resolved is None or key.name == "units" else resolved
        if isinstance(value, Mapping):
            return str(value.get("name", ""))
        if isinstance(value, float):
            size = key.quantity.factor if key.quantity and self._inches else 1.0
            return f"{value / size:.6g}"
        return _text(value) if isinstance(value, str | int) else ""


def _text(value: object) -> str:
    return value if isinstance(value, str) else on_one_line(toml_value(value))
