"""The published tables that ship with the package; data/README.md credits them."""

import csv
from pathlib import Path

from .inputs.errors import InputError, suggestion

DATA = Path(__file__).parent / "data"


def dataset(name: str) -> list[dict[str, str]]:
    """The rows of a table such as ``"moze2008_B"``. An empty cell was not published."""
    names = sorted(path.stem for path in DATA.glob("*.csv"))
    if name not in names:
        raise InputError(f"There is no table {name!r}. {suggestion(name, names)}")
    with (DATA / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
