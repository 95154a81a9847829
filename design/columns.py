"""The figures that ``check`` prints and the report shows, as columns of text by their heading."""

import math
from collections.abc import Sequence

from .results import Check
from .splice_load import written
from .verdicts import Assessment, Verdict, load_factor_text

Columns = dict[str, list[str]]


def verdict_columns(found: Assessment, verdicts: Sequence[Verdict]) -> Columns:
    figures = (_load_factors if found.splice else _resistances)(found, verdicts)
    if any(each.utilisation is not None for each in verdicts):
        figures["utilisation"] = [found.notation.utilisation(each.utilisation) for each in verdicts]
    return figures


def check_columns(found: Assessment, checks: Sequence[Check]) -> Columns:
    """Of one standard's checks under one load."""
    return (_splice_figures if found.splice else _lap_figures)(found, checks)


def _resistances(found: Assessment, verdicts: Sequence[Verdict]) -> Columns:
    """Load cases may mix forces and moments, and then each figure has its unit."""
    notation = found.notation
    units = {notation.load_unit(each.lever_mm) for each in verdicts}
    text = notation.load_digits if len(units) == 1 else notation.load
    return {
        " ".join([found.basis, *(units if len(units) == 1 else ())]): [
            "at most " * (not each.complete) + text(each.resistance_kN, each.lever_mm)
            for each in verdicts
        ]
    }


def _load_factors(found: Assessment, verdicts: Sequence[Verdict]) -> Columns:
    """A splice's column of resistances. Without a load, they are the actions that it resists."""
    loads = {each.load_case: each.splice for each in found.load_cases or (found,)}

    def cell(each: Verdict) -> str:
        load = loads[each.load_case]
        assert load
        if each.utilisation is None:
            return written(load.at(each.resistance_kN / load.force), found.notation)
        return _load_factor(each.utilisation)

    loaded = any(each.utilisation is not None for each in verdicts)
    cells = ["at most " * (not each.complete) + cell(each) for each in verdicts]
    return {f"{found.basis} {'load factor' if loaded else 'resistance'}": cells}


def _load_factor(utilisation: float | None) -> str:
    if utilisation is None:
        return ""
    return load_factor_text(1 / utilisation if utilisation else math.inf)


def _lap_figures(found: Assessment, checks: Sequence[Check]) -> Columns:
    notation, lever = found.notation, checks[0].lever_mm
    american = checks[0].allowable_kN is not None
    kinds = ("nominal", "LRFD", "ASD") if american else ("characteristic", "design")
    forces = [(each.characteristic_kN, each.design_kN, each.allowable_kN or 0.0) for each in checks]
    figures = {
        f"{kind} {notation.load_unit(lever)}": [notation.load_digits(f[n], lever) for f in forces]
        for n, kind in enumerate(kinds)
    }
    if any(each.utilisation is not None for each in checks):
        figures["utilisation"] = [notation.utilisation(each.utilisation) for each in checks]
    return figures


def _splice_figures(found: Assessment, checks: Sequence[Check]) -> Columns:
    """Each part's own action and resistance, and then the whole splice's load at that check."""
    notation, lever = found.notation, checks[0].lever_mm
    actions, resistances = zip(*map(found.own_figures, checks), strict=True)
    figures = {"action": list(actions), "resistance": list(resistances)}
    if found.splice and any(found.splice.held):  # the load factor is then not this one's inverse
        figures["ratio"] = [notation.utilisation(each.deciding.ratio(found.asd)) for each in checks]
    else:
        figures["utilisation"] = [notation.utilisation(each.utilisation) for each in checks]
    figures["load factor"] = [_load_factor(each.utilisation) for each in checks]
    if lever:
        forces = [(each.allowable_kN or 0.0) if found.asd else each.design_kN for each in checks]
        figures[f"at M {notation.moment_unit}"] = [
            notation.load_digits(force, lever) if force < math.inf and not each.service else "-"
            for each, force in zip(checks, forces, strict=True)
        ]
    return {heading: cells for heading, cells in figures.items() if any(cells)}
