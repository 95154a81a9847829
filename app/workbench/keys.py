"""The keys of a case file as a form needs them, read from the schema's types."""

import tomllib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin

from boltsplice.cases.fasteners import GRADES
from boltsplice.cases.inputs.toml_tables import TomlTable
from boltsplice.cases.inputs.values import Choice, Quantity
from boltsplice.cases.schema import CaseTable, GradeTable, SectionTable
from boltsplice.cases.sections.tables import section_names
from boltsplice.cases.steels.grades import steel_names
from boltsplice.cases.steels.schema import SteelTable

Place = Sequence[str | int]  # such as ["load_cases", 0, "force"]

# The tables that a name can stand for.
NAMED: dict[type[TomlTable], Callable[[], list[str]]] = {
    SteelTable: steel_names,
    SectionTable: section_names,
    GradeTable: lambda: list(GRADES),
}


@dataclass(frozen=True)
class Key:
    """A value, a ``table`` or, if ``repeated``, a list of tables. ``types`` are a value's."""

    name: str
    label: str
    help: str
    required: bool
    default: object
    types: frozenset[type]
    quantity: Quantity | None
    choices: tuple[str, ...]
    table: type[TomlTable] | None

    @property
    def repeated(self) -> bool:
        return self.table is not None and tuple in self.types

    @property
    def named(self) -> bool:
        return self.table in NAMED


@cache
def keys_of(table: type[TomlTable]) -> dict[str, Key]:
    """One without an entry in labels.toml goes by its name."""
    keys = {}
    for name, field in table.model_fields.items():
        parts = [*_parts(field.annotation), *field.metadata]
        types = [part for part in parts if isinstance(part, type)]
        choice = next((p.func for p in parts if isinstance(getattr(p, "func", 0), Choice)), None)
        label, help_text = labels_of(table).get(name, (name.replace("_", " ").capitalize(), ""))
        keys[name] = Key(
            name,
            label,
            help_text,
            field.is_required(),
            None if field.is_required() else field.default,
            frozenset(types),
            next((part for part in parts if isinstance(part, Quantity)), None),
            tuple(choice.names) if choice else (),
            next((kind for kind in types if issubclass(kind, TomlTable)), None),
        )
    return keys


def _parts(annotation: object) -> Iterator[Any]:
    """Every type and piece of metadata within an annotation."""
    origin = get_origin(annotation)
    if origin is not Annotated:
        yield origin or annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


@cache
def labels_of(table: type[TomlTable]) -> dict[str, Any]:
    every = _labels()
    return {
        k: v for kind in reversed(table.__mro__) for k, v in every.get(kind.__name__, {}).items()
    }


@cache
def _labels() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("labels.toml").read_text(encoding="utf-8"))


def key_at(place: Place) -> Key:
    """The last key of a place. A KeyError if the schema has none there."""
    table: type[TomlTable] | None = CaseTable
    for name in (step for step in place if isinstance(step, str)):
        key = (keys_of(table) if table else {})[name]
        table = key.table
    return key


def dotted(place: Place) -> str:
    """As the messages of ``InputError`` write it."""
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in place)
    return "".join(steps).lstrip(".")
