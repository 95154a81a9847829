"""Bearing and shear, bolt by bolt, and their sums over the joint."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from .connection import ConnectedPart, Connection
from .formula import Worksheet, figure
from .results import Check, Resistance, resistance, weakest


@dataclass(frozen=True)
class Place:
    """Where a bolt stands in one part."""

    end: bool  # in the row at that part's free end
    edge: bool  # in an outer line; both outer lines take the smaller edge distance


# Puts its factors on the worksheet and returns the expression for one bolt's resistance.
BearingRule = Callable[[Worksheet, Connection, ConnectedPart, Place], str]


def places(joint: Connection, part: ConnectedPart) -> list[Place]:
    return [
        Place(end=row == part.end_row, edge=line in (0, joint.across - 1))
        for row in range(joint.along)
        for line in range(joint.across)
    ]


def bearing(check: str, joint: Connection, rule: BearingRule, note: str = "") -> Check:
    """The sum over the bolts, each taken in the part where it is weaker."""
    by_part = [_bolts_in(joint, part, rule) for part in joint.parts]
    bolts = [
        min(parts, key=lambda each: round(each.design_kN, 6))
        for parts in zip(*by_part, strict=True)
    ]
    used = dict.fromkeys(bolts)
    kinds = dict.fromkeys(each for part in by_part for each in part)
    design = [bolt.design_kN for bolt in bolts]
    formulas = [f"{each.part}, {each.name}: {each.formula}" for each in used]
    return Check(
        "",
        check,
        " and ".join(dict.fromkeys(bolt.part for bolt in bolts)),
        sum(bolt.characteristic_kN for bolt in bolts),
        sum(design),
        "; ".join([written_sum(design), *formulas]) if len(bolts) > 1 else bolts[0].formula,
        note=note,
        details=tuple(replace(each, governs=each in used) for each in kinds),
        per_bolt_kN=tuple(bolt.characteristic_kN for bolt in bolts),
    )


def written_sum(forces_kN: Sequence[float]) -> str:
    counts = Counter(map(figure, forces_kN))
    terms = " + ".join(f"{count} * {force}" for force, count in counts.items())
    return f"sum over the bolts = {terms} = {sum(forces_kN):.1f} kN"


def _bolts_in(joint: Connection, part: ConnectedPart, rule: BearingRule) -> list[Resistance]:
    every = places(joint, part)
    kinds = {}
    for place in set(every):
        name = "each end bolt" if place.end else "each inner bolt"
        if joint.across > 2:
            name += " of an outer line" if place.edge else " of an inner line"
        sheet = joint.sheet(part)
        kinds[place] = resistance(sheet, name, part.name, rule(sheet, joint, part, place))
    return [kinds[place] for place in every]


def bolt_shear(joint: Connection, sheet: Worksheet, expression: str) -> Check:
    note = f"The shear planes pass through the {'thread' if joint.threads else 'plain shank'}."
    check = weakest("bolt-shear", [resistance(sheet, "all bolts", "bolts", expression)], note)
    return replace(check, per_bolt_kN=(check.characteristic_kN / joint.count,) * joint.count)


def bolt_group(bears: Check, shear: Check, design: float, formula: str) -> Check:
    characteristic = design * shear.characteristic_kN / shear.design_kN
    flags = (*bears.flags, *shear.flags)
    return Check("", "bolt-group", "bolts", characteristic, design, formula, flags=flags)
