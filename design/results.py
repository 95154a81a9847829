"""What the design checks take and return."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from ..cases import InputError
from .formula import Worksheet, evaluate


@dataclass(frozen=True)
class PartialFactors:
    """Eurocode partial factors and AISC resistance factors, with their recommended values.

    Parameters
    ----------
    gamma_m0, gamma_m0_stainless
        Divide the Eurocodes' yield resistances, of carbon and of stainless steel.
    gamma_m2
        Divides their resistances to rupture, bearing and bolt shear.
    phi_rupture, phi_yield
        Multiply AISC's nominal strengths.
    """

    gamma_m0: float = 1.0
    gamma_m2: float = 1.25
    gamma_m0_stainless: float = 1.1
    phi_rupture: float = 0.75
    phi_yield: float = 0.9

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if not (math.isfinite(value) and value > 0):
                usual = getattr(PartialFactors, name)
                raise InputError(f"{name} = {value}: give a positive number, such as {usual}")


@dataclass(frozen=True)
class Resistance:
    """One bolt, tearing path or section of one part. ``formula`` gives the design value."""

    name: str
    part: str
    characteristic_kN: float
    design_kN: float
    formula: str
    governs: bool = False  # it sets the value of its check


@dataclass(frozen=True)
class Check:
    """The whole joint's resistance to one kind of failure under one standard.

    ``part`` is where the joint is weakest, and ``details`` holds every part, bolt and path.
    ``governs`` marks the standard's lowest design value. An ``informative`` check, such as a
    deformation limit, never governs. ``flags`` says where the joint leaves the rule's range.
    """

    standard: str
    check: str
    part: str
    characteristic_kN: float
    design_kN: float
    formula: str
    governs: bool = False
    flags: tuple[str, ...] = ()
    informative: bool = False
    note: str = ""
    details: tuple[Resistance, ...] = ()
    per_bolt_kN: tuple[float, ...] = ()  # characteristic, bolt 1 first

    def as_dict(self) -> dict[str, Any]:
        return {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in asdict(self).items()
        }


FACTOR_SYMBOLS = ("gamma_M0", "gamma_M2", "phi", "phi_y")


def resistance(sheet: Worksheet, name: str, part: str, expression: str) -> Resistance:
    """Work out a design resistance in N; the characteristic one has every factor at 1."""
    design = evaluate(expression, sheet.symbols) / 1000
    characteristic = evaluate(expression, sheet.symbols | dict.fromkeys(FACTOR_SYMBOLS, 1)) / 1000
    result = f"{expression} = {sheet.substitute(expression)} = {design:.1f} kN"
    return Resistance(name, part, characteristic, design, "; ".join([result, *sheet.steps]))


def weakest(check: str, candidates: Sequence[Resistance], note: str = "") -> Check:
    """The check that the weakest of several alternatives sets."""
    lowest = min(candidates, key=lambda candidate: round(candidate.design_kN, 6))
    return Check(
        "",  # the standard signs its checks
        check,
        lowest.part,
        min(candidate.characteristic_kN for candidate in candidates),
        lowest.design_kN,
        lowest.formula,
        note=note,
        details=tuple(replace(each, governs=each is lowest) for each in candidates),
    )


def flagged(flags: Iterable[str], *checks: Check) -> list[Check]:
    added = list(flags)
    return [replace(each, flags=tuple(dict.fromkeys([*each.flags, *added]))) for each in checks]


def informative(check: Check) -> Check:
    return replace(check, informative=True)
