"""Where a key belongs that stands in the wrong table."""

from collections.abc import Mapping, Sequence

from .inputs.values import fold
from .schema import case_fields

_OF_LAPS = "plate", "bolts", "covers", "strip"
_SPLICES = "flange_splice", "web_splice"
_OF_SPLICES = "member", *_SPLICES
_VALUES = {"slot", "grade", "material"}  # tables that stand for one value


def unfit_tables(content: Mapping[str, object]) -> tuple[str, ...]:
    """The tables that belong to the other kind of case."""
    tables = {fold(str(name)) for name in content}
    spliced = "plate" not in tables and bool(tables & set(map(fold, _OF_SPLICES)))
    return _OF_LAPS if spliced else _OF_SPLICES


def homes_of(content: Mapping[str, object], place: Sequence[int | str], key: str) -> list[str]:
    """The fields with that key which this kind of case can have, for one that is at ``place``."""
    unfit = unfit_tables(content)
    paths = [
        path
        for path in (field.split(".") for field in case_fields())
        if path[-1].lower() == key.lower() and path[0] not in unfit and not _VALUES & {*path[:-1]}
    ]
    if not place:
        paths = [path for path in paths if len(path) <= 2]
    elif own := [path for path in paths if path[0] == place[0]]:
        paths = own
    elif place[0] in _SPLICES:  # the flanges' keys are of no use to the web, nor the reverse
        paths = [path for path in paths if path[0] not in _SPLICES]
    return [".".join(path) for path in paths]
