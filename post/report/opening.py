"""What the design checks come to: the verdicts, and all that qualifies them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...design import Assessment, Check, Verdict
from ...design.columns import verdict_columns
from ..results.formatting import listed


class VerdictTable(NamedTuple):
    headings: list[str]
    rows: list[tuple[Verdict, list[str]]]


def verdict_table(found: Assessment, by_standard: bool) -> VerdictTable:
    """Each standard's worst load case, or each load case under the first standard."""
    verdicts = found.verdicts
    if not by_standard:
        verdicts = tuple(verdict for each in found.load_cases for verdict in each.verdicts[:1])
    columns = verdict_columns(found, verdicts)
    rows = zip(verdicts, *columns.values(), strict=True)
    return VerdictTable(list(columns), [(verdict, figures) for verdict, *figures in rows])


def caveats(found: Assessment) -> Iterator[tuple[str, str, str]]:
    """A label, a finding of the first standard, and its load cases unless it is of all."""
    loads = found.load_cases or (found,)
    own = [list(_findings(each)) for each in loads]
    for label in ("Forbidden", "Not checked", "Out of range", "Caution", "Asked for"):
        for text in dict.fromkeys(t for each in own for kind, t in each if kind == label):
            yield label, text, where(loads, [(label, text) in each for each in own])


def where(loads: Sequence[Assessment], holds: Sequence[bool]) -> str:
    names = [each.load_case or "" for each, held in zip(loads, holds, strict=True) if held]
    return "" if all(holds) else f"in the load case{'s' * (len(names) > 1)} {listed(names)}"


def _findings(found: Assessment) -> Iterator[tuple[str, str]]:
    for first in found.verdicts[:1]:
        missing = [str(each) for each in found.omissions if each.standard == first.standard]
        binding = (each for each in found.of(first.standard) if not each.informative)
        flags = (flag for each in binding for flag in each.flags)
        yield from (("Forbidden", text) for text in first.violations)
        yield from (("Not checked", text) for text in missing)
        yield from (("Out of range", f) for f in flags if f not in (*first.violations, *missing))
        yield from (("Caution", text.rstrip(".")) for text in found.cautions)
        yield from (("Asked for", text) for text in first.demands)


def highest_utilisations(found: Assessment) -> list[tuple[Check, str | None]]:
    """Each binding check of the first standard in its worst load case, the highest first."""
    if not found.verdicts:
        return []
    rated = [
        (check, each.load_case)
        for each in found.load_cases or (found,)
        for check in each.of(found.verdicts[0].standard)
        if check.utilisation is not None and not check.informative
    ]
    worst: dict[str, tuple[Check, str | None]] = {}
    for check, load in sorted(rated, key=lambda pair: -round(pair[0].utilisation or 0.0, 9)):
        worst.setdefault(check.check, (check, load))
    return list(worst.values())
