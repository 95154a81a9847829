"""Which checks each standard asks for, and the functions that run them on a case."""

import difflib
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...cases import Case, InputError
from ...cases.limits import unsolved_keys
from .. import ranges
from ..connection import Connection, below, connection_of
from ..results import Check, PartialFactors, flagged
from ..spacing import SpacingLimit
from . import aisc, block_models, en_2005, moze, pren_2021, stainless, thin_sheet


class _Rules(NamedTuple):
    checks: Callable[[Connection], list[Check]]
    limits: Callable[[Connection], Iterable[SpacingLimit]] | None = None  # research has none


_RULES = {
    "EN1993-1-8:2005": _Rules(en_2005.checks, en_2005.limits),
    "prEN1993-1-8:2021": _Rules(pren_2021.checks, en_2005.limits),
    "AISC360-16": _Rules(aisc.checks, aisc.limits),
    "Moze2008": _Rules(moze.checks),
    "Topkaya": _Rules(block_models.topkaya),
    "Driver": _Rules(block_models.driver),
    "EN1993-1-3": _Rules(thin_sheet.checks, thin_sheet.limits),
    "EN1993-1-4": _Rules(stainless.checks, en_2005.limits),
    "Talja": _Rules(stainless.talja),
}
STANDARDS = tuple(_RULES)
_RECOMMENDED = PartialFactors()


def check(
    case: Case,
    factors: PartialFactors = _RECOMMENDED,
    *,
    standards: Sequence[str] | None = None,
    threads: bool = True,
    hole_allowance: float = 0.0,
) -> list[Check]:
    """The joint's resistances in tension: one entry for each standard and kind of failure.

    Parameters
    ----------
    case
        The joint. Its model type does not count.
    factors
        The partial factors.
    standards
        Names from ``STANDARDS``. By default all, but the thin-sheet and stainless rules only for
        such joints.
    threads
        Whether the shear planes pass through the bolts' threads.
    hole_allowance
        Millimetres added to the hole in AISC's net areas.

    Returns
    -------
    list of Check
        Forces in kN.
    """
    if keys := unsolved_keys(case):
        raise InputError(f"{case.name} cannot be checked: no rule has {' or '.join(keys)}.")
    if not (math.isfinite(hole_allowance) and hole_allowance >= 0):
        raise InputError(f"hole allowance = {hole_allowance}: give 0 or more mm, such as 2")
    joint = replace(
        connection_of(case.joint, factors), threads=threads, hole_allowance=hole_allowance
    )
    results = []
    for name in _chosen(joint, standards):
        broken = [str(each) for each in _limits(name, joint) if not (each.met or each.advisory)]
        flags = [*broken, *ranges.eccentricity(joint), *ranges.loading(case.joint)]
        rules = _RULES[name]
        checks = flagged(flags, *rules.checks(joint)) if joint.bolted or rules.limits else []
        binding = [each for each in checks if not each.informative]
        # Rounded, so that the first of equal values governs.
        lowest = min(binding, key=lambda each: round(each.design_kN, 6), default=None)
        results += [replace(each, standard=name, governs=each is lowest) for each in checks]
    return results


def spacing_limits(case: Case, *, standards: Sequence[str] | None = None) -> list[SpacingLimit]:
    """Every limit on the end and edge distances and the spacings, met or not."""
    joint = connection_of(case.joint, _RECOMMENDED)
    return [limit for name in _chosen(joint, standards) for limit in _limits(name, joint)]


def _limits(name: str, joint: Connection) -> Iterable[SpacingLimit]:
    rule = _RULES[name].limits
    return [replace(each, standard=name) for each in rule(joint)] if rule and joint.bolted else []


def _chosen(joint: Connection, standards: Sequence[str] | None) -> list[str]:
    if standards is not None:
        names = [standards] if isinstance(standards, str) else standards
        return list(dict.fromkeys(map(_standard_named, names)))
    stainless = any(part.stainless for part in joint.parts)
    thin = any(below(part.sheet_thickness, 3) for part in joint.parts)
    fits = {"EN1993-1-3": thin or stainless, "EN1993-1-4": stainless, "Talja": stainless}
    return [name for name in STANDARDS if fits.get(name, True)]


def _standard_named(text: str) -> str:
    """The standard whose name is, or alone begins with, the text; case and signs do not count."""

    def key(name: str) -> str:
        return re.sub(r"[^a-z0-9]", "", name.lower().replace("ž", "z"))

    matches = [name for name in STANDARDS if key(name).startswith(key(text))]
    if len(matches) == 1:
        return matches[0]
    nearest = (matches or difflib.get_close_matches(text, STANDARDS, n=1, cutoff=0))[0]
    raise InputError(
        f"standard = {text!r}: did you mean {nearest}? Choose from {', '.join(STANDARDS)}"
    )
