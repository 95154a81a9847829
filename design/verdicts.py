"""What the standards find for a joint, taken together."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

from .factors import ASD, PartialFactors
from .formula import Notation, figure
from .limit_states.spacing import SpacingLimit
from .results import Check, as_json, moment_of
from .splice_load import SpliceLoad, written

Outcome = Literal["pass", "fail", "incomplete"]
_BY_LENGTH = ("plate-bending", "lateral-buckling")


@dataclass(frozen=True)
class Omission:
    """A check that the joint needs, and for which its standard has no rule or the case no input."""

    standard: str
    check: str
    reason: str

    def __str__(self) -> str:
        return f"{self.check} is not checked: {self.reason}"


@dataclass(frozen=True)
class Verdict:
    """One standard's answer.

    Attributes
    ----------
    standard, check, part
        What governs.
    resistance_kN
        Its design value, or under ASD its allowable one. An upper bound unless ``complete``.
    utilisation, outcome
        None without a load, but a violation fails a joint whatever its load. An incomplete
        standard can fail a joint, but not pass it.
    complete
        Each way in which this joint can fail is checked.
    flagged
        The joint breaks a spacing limit, or leaves the range of a rule.
    violations
        What the standard forbids in this joint.
    demands
        What it asks of the detailing, and the case does not give. They leave the outcome alone.
    service
        What governs is slip under the load in service.
    lever_mm
        Of a bent joint, as in ``Check``. ``resistance_kNm`` is then its moment resistance.
    load_case
        The name of the load that it answers for.
    """

    standard: str
    check: str
    part: str
    resistance_kN: float
    utilisation: float | None
    outcome: Outcome | None
    complete: bool
    flagged: bool
    violations: tuple[str, ...] = ()
    demands: tuple[str, ...] = ()
    service: bool = False
    lever_mm: float | None = None
    load_case: str | None = None

    @property
    def resistance_kNm(self) -> float | None:
        return moment_of(self.resistance_kN, self.lever_mm)

    @property
    def remark(self) -> str:
        """The outcome, with what qualifies it."""
        words = [self.outcome.upper()] if self.outcome else []
        words += ["a check is missing"] * (not self.complete)
        if self.violations:
            words.append("the standard forbids this joint")
        elif self.flagged:
            words.append("outside the rules' range")
        return ", ".join(words)

    def as_dict(self) -> dict[str, Any]:
        return as_json(self) | ({"resistance_kNm": self.resistance_kNm} if self.lever_mm else {})


@dataclass(frozen=True)
class Assessment:
    """All that the standards say of a case. Values are in kN and mm; texts are in ``notation``.

    Attributes
    ----------
    verdicts
        One for each standard, the likeliest first. A research model has none.
    checks, spacing
        Every resistance, and every limit on a distance.
    omissions
        The checks that a standard could not make.
    assumptions
        What the figures rest on, in sentences.
    force_kN, service_force_kN, lever_mm
        The loads. Those of a bent joint are its moments over the lever, as in ``Check``.
    rotational_stiffness_kNm_per_rad
        Of a bent joint whose bolts bear, by EN 1993-1-8, 6.3.
    load_case, load_cases
        The name of the governing load, and the assessment of each one, the governing one first.
    splice
        Of a member splice: its actions, and how its flanges and its web share them.
    """

    name: str
    factors: PartialFactors
    force_kN: float | None
    asd: bool
    verdicts: tuple[Verdict, ...]
    checks: tuple[Check, ...]
    spacing: tuple[SpacingLimit, ...]
    omissions: tuple[Omission, ...]
    assumptions: tuple[str, ...]
    notation: Notation
    service_force_kN: float | None = None
    lever_mm: float | None = None
    rotational_stiffness_kNm_per_rad: float | None = None
    load_case: str | None = None
    load_cases: tuple["Assessment", ...] = ()
    splice: SpliceLoad | None = None

    @property
    def basis(self) -> str:
        """Which resistance the force is set against."""
        return "allowable" if self.asd else "design"

    @property
    def headline(self) -> str:
        """The first standard's verdict in a sentence."""
        if not self.verdicts:
            return "no standard is checked."
        first = self.verdicts[0]
        bound = "" if first.complete else "at most "
        opening = f"{first.check} governs under {first.standard}"
        opening += f" in the load case {self.load_case!r}" * bool(self.load_cases)
        if self.splice:
            return self._of_a_splice(self.splice, first, opening)
        resistance = self.notation.load(first.resistance_kN, first.lever_mm)
        resistance = f"{self.basis} resistance is {bound}{resistance}"
        action = self.service_force_kN if first.service else self.force_kN
        if action is None:
            return f"{opening}; the {resistance}{f' ({first.remark})' * bool(first.remark)}."
        utilisation = self.notation.utilisation(first.utilisation)
        load = ("moment" if self.lever_mm else "load") + " in service" * first.service
        return (
            f"{first.remark}. {opening}, with a utilisation of {utilisation}: "
            f"the {load} is {self.notation.load(action, self.lever_mm)}, and the {resistance}."
        )

    def _of_a_splice(self, load: SpliceLoad, first: Verdict, opening: str) -> str:
        notation, factor = self.notation, first.resistance_kN / load.force
        bound = "" if first.complete else "at most "
        reached = written(load.at(factor), notation)
        if first.utilisation is None:
            remark = f" ({first.remark})" * bool(first.remark)
            return f"{opening}; the {self.basis} resistance is {bound}{reached}{remark}."
        governing = next(each for each in self.of(first.standard) if each.governs)
        action, resistance = self.own_figures(governing)
        own = f"{action} against {resistance} in the {first.part}"
        if not factor and (governing.held_utilisation or 0.0) >= 1 and not first.service:
            used = notation.utilisation(governing.held_utilisation)
            return (
                f"{first.remark}. {opening}: the held actions alone have a utilisation of {used}. "
                f"With the others, it is {own}."
            )
        opening += f", with a utilisation of {notation.utilisation(first.utilisation)}"
        opening += " on the rising actions" * (any(load.held) and not first.service)
        if first.service:
            return f"{first.remark}. {opening}: {own}, in service."
        return (
            f"{first.remark}. {opening}: {own}. The {self.basis} load factor is "
            f"{bound}{load_factor_text(factor)}, at {reached}."
        )

    def own_figures(self, check: Check) -> tuple[str, str]:
        """Of a splice's check: the deciding part's action, and the resistance to it."""
        own = check.deciding
        resistance = self.notation.load(own.design_kN / (ASD if self.asd else 1), own.lever_mm)
        if own.action_kN is None:
            return "", resistance
        return self.notation.load(own.action_kN, own.lever_mm), resistance

    @property
    def no_check(self) -> str:
        """Why it has no checks, if it has none."""
        reason = "; ".join(f"{each.standard}: {each.reason}" for each in self.omissions)
        return f"{self.name} has no check ({reason or 'it has no bolts'}). Choose another standard."

    @property
    def findings(self) -> list[str]:
        """What the first standard forbids, could not check or asks for, in sentences."""
        found = []
        for first in self.verdicts[:1]:
            found += [f"Forbidden by {first.standard}: {each}." for each in first.violations]
            own = (each for each in self.omissions if each.standard == first.standard)
            found += [f"{first.standard}: {each}." for each in own]
            found += self.cautions
            found += [f"{first.standard} asks for {each}." for each in first.demands]
        return found

    @property
    def cautions(self) -> list[str]:
        """The first standard's checks in brackets that would fail the joint if they held."""
        checks = self.of(self.verdicts[0].standard) if self.verdicts else []
        exceeded = [each for each in checks if (each.utilisation or 0) > 1]
        found = [
            f"With the default free length, {each.check} would fail. Give plate.length."
            for each in exceeded
            if each.informative and each.check in _BY_LENGTH
        ]
        if any(each.check == "compression-member" for each in exceeded):
            found.append("If the member is not a column, compression-member may fail it.")
        return found

    def moment_step(self, check: Check) -> str:
        """How a bent joint's check comes from its formula's load to a moment; else empty."""
        if self.splice or not check.lever_mm:
            return ""
        force, lever = self.notation.force(check.design_kN), self.notation.length(check.lever_mm)
        return f"M = {force} * {lever} = {self.notation.load(check.design_kN, check.lever_mm)}"

    @property
    def stiffness_sentence(self) -> str:
        """Of a bent joint whose bolts bear; else empty."""
        if self.rotational_stiffness_kNm_per_rad is None:
            return ""
        value = figure(self.notation.moment_value(self.rotational_stiffness_kNm_per_rad))
        return (
            f"Once its bolts bear, the group is a spring of {value} "
            f"{self.notation.moment_unit}/rad (EN 1993-1-8, 6.3)."
        )

    def same_as(self, standard: str) -> str | None:
        """An earlier standard whose checks differ from this one's in their clauses alone."""

        def figures(name: str) -> list[Check]:
            return [replace(each, standard="", clause="") for each in self.of(name)]

        names = list(dict.fromkeys(each.standard for each in self.checks))
        earlier = names[: names.index(standard)]
        return next((name for name in earlier if figures(name) == figures(standard)), None)

    def of(self, standard: str) -> list[Check]:
        """The checks of one standard or model, by its full name."""
        return [each for each in self.checks if each.standard == standard]

    def as_dict(self) -> dict[str, Any]:
        """The content of ``check --json``."""
        content = {
            "format_version": 1,
            "name": self.name,
            "force_kN": self.force_kN,
            "asd": self.asd,
            "verdicts": [each.as_dict() for each in self.verdicts],
            "assumptions": list(self.assumptions),
            "omissions": list(map(as_json, self.omissions)),
            "factors": self.factors.as_dict(),
            "checks": [each.as_dict() for each in self.checks],
            "spacing": [each.as_dict() for each in self.spacing],
            "service_force_kN": self.service_force_kN,
            "load_case": self.load_case,
            "load_cases": [each.as_dict() for each in self.load_cases],
        }
        if self.lever_mm:
            content["moment_kNm"] = moment_of(self.force_kN, self.lever_mm)
            content["service_moment_kNm"] = moment_of(self.service_force_kN, self.lever_mm)
            content["rotational_stiffness_kNm_per_rad"] = self.rotational_stiffness_kNm_per_rad
        if load := self.splice:
            content["moment_kNm"] = abs(load.design.moment) if load.given else None
            content["service_moment_kNm"] = load.service and abs(load.service.moment)
            content["splice"] = load.as_dict()
            content["verdicts"] = [{"resistance_kNm": None} | v.as_dict() for v in self.verdicts]
        return content


def load_factor_text(factor: float) -> str:
    """One that fails never reads 1.00."""
    return "-" if factor == math.inf else f"{min(factor, 0.99) if factor < 1 else factor:.2f}"
