"""Which checks each standard asks for, and the functions that run them on a case."""

import difflib
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from ..cases import Case, InputError
from ..cases.inputs.values import INCH
from . import bearing as rules
from . import ranges, tearing
from .bearing import bearing
from .bolts import aisc_group, aisc_shear, en_group, en_shear
from .layout import Joint, below, joint_of
from .moze import moze_bearing
from .results import Check, PartialFactors, flagged, informative
from .sections import aisc_net, en_2005_net, gross_section, pren_2021_net, thin_sheet_net
from .spacing import SpacingLimit, SpacingRule, aisc_limits, en_limits, thin_sheet_limits

_REDUCED = "fu stands for fu,red = min(0.5 fy + 0.6 fu, fu)."


def _en_2005(name: str, joint: Joint) -> list[Check]:
    checks = []
    if joint.bolted:
        bears = flagged(bearing(name, "bearing", joint, rules.en_2005), _en_holes(joint))
        shear = flagged(en_shear(name, joint), ranges.en_grade(joint))
        checks = [bears, shear, en_group(bears, shear), *_blocks(name, joint, tearing.EN_2005)]
    checks += [en_2005_net(name, joint), gross_section(name, joint)]
    return _all_flagged(checks, ranges.carbon_steel(joint, 460, " (EN 1993-1-12 goes on to S700)"))


def _pren_2021(name: str, joint: Joint) -> list[Check]:
    checks = []
    if joint.bolted:
        edge_note = "Bearing with each outer bolt capped by its edge distance."
        hole_note = "Only where the elongation of the holes must be limited."
        bears, capped, limited = _all_flagged(
            [
                bearing(name, "bearing", joint, rules.pren_2021),
                bearing(name, "bearing-edge-cap", joint, rules.pren_2021_near_edge, edge_note),
                bearing(name, "bearing-deformation", joint, rules.pren_2021_deformation, hole_note),
            ],
            [*_en_holes(joint), *ranges.single_row_lap(joint)],
        )
        shear = flagged(en_shear(name, joint), ranges.en_grade(joint))
        checks = [bears, capped, informative(limited), shear, en_group(capped, shear)]
        checks += _blocks(name, joint, tearing.PREN_2021)
    checks += [pren_2021_net(name, joint), gross_section(name, joint)]
    return _all_flagged(checks, ranges.carbon_steel(joint, 700))


def _aisc(name: str, joint: Joint) -> list[Check]:
    allowance = joint.hole_allowance if joint.d0 else 0.0
    net = replace(joint, d0=joint.d0 + allowance)
    note = (
        f"d0 includes an allowance of {allowance:g} mm."
        if allowance
        else "Holes as given: AISC's allowance of 1/16 in (2 mm) for damage is not added."
    )
    checks = []
    if joint.bolted:
        ultimate = "Only where the deformation of the holes does not matter."
        bears, unlimited = _all_flagged(
            [
                bearing(name, "bearing", joint, rules.aisc),
                bearing(name, "bearing-ultimate", joint, rules.aisc_ultimate, ultimate),
            ],
            ranges.hole_size(joint, 2 if below(joint.d, 24) else INCH / 8),
        )
        shear = aisc_shear(name, joint)
        checks = [bears, informative(unlimited), shear, aisc_group(bears, shear)]
        checks += _blocks(name, net, tearing.AISC, note)
    checks += [aisc_net(name, net, note), gross_section(name, joint, "phi_y * b * t * fy")]
    return _all_flagged(checks, ranges.carbon_steel(joint, 690))


def _moze(name: str, joint: Joint) -> list[Check]:
    return moze_bearing(name, joint) if joint.bolted else []


def _block_model(rule: str) -> Callable[[str, Joint], list[Check]]:
    def checks(name: str, joint: Joint) -> list[Check]:
        note = "A model of block tearing only: the joint may fail in another way first."
        return [tearing.block_tearing(name, joint, rule, note)] if joint.bolted else []

    return checks


def _en_thin_sheet(name: str, joint: Joint) -> list[Check]:
    checks = []
    if joint.bolted:
        bears, shear = bearing(name, "bearing", joint, rules.thin_sheet), en_shear(name, joint)
        checks = [bears, shear, en_group(bears, shear)]
    checks += [thin_sheet_net(name, joint), gross_section(name, joint)]
    return _all_flagged(checks, ranges.thin_sheet(joint))


def _en_stainless(name: str, joint: Joint) -> list[Check]:
    joint = _with_stainless_factors(joint)
    checks = []
    if joint.bolted:
        bears = bearing(name, "bearing", joint.with_reduced_strength(), rules.en_2005, _REDUCED)
        bears, shear = flagged(bears, _en_holes(joint)), en_shear(name, joint)
        checks = [bears, shear, en_group(bears, shear), *_blocks(name, joint, tearing.EN_2005)]
    checks += [thin_sheet_net(name, joint), gross_section(name, joint)]
    return _all_flagged(checks, ranges.stainless_steel(joint))


def _talja(name: str, joint: Joint) -> list[Check]:
    """The carbon-steel and thin-sheet rules with fu,red throughout."""
    if not joint.bolted:
        return []
    joint = _with_stainless_factors(joint).with_reduced_strength()
    limited = tearing.block_tearing(name, joint, f"0.9 * ({tearing.EN_2005})")
    checks = [
        bearing(name, "bearing", joint, rules.en_2005),
        informative(bearing(name, "bearing-thin-sheet", joint, rules.thin_sheet)),
        tearing.block_tearing(name, joint, tearing.EN_2005),
        replace(limited, check="block-tearing-deformation", informative=True),
        en_2005_net(name, joint),
        replace(thin_sheet_net(name, joint), check="net-section-thin-sheet", informative=True),
    ]
    return _all_flagged([replace(c, note=_REDUCED) for c in checks], ranges.stainless_steel(joint))


_CHECKS: dict[str, Callable[[str, Joint], list[Check]]] = {
    "EN1993-1-8:2005": _en_2005,
    "prEN1993-1-8:2021": _pren_2021,
    "AISC360-16": _aisc,
    "Moze2008": _moze,
    "Topkaya": _block_model(tearing.TOPKAYA),
    "Driver": _block_model(tearing.DRIVER),
    "EN1993-1-3": _en_thin_sheet,
    "EN1993-1-4": _en_stainless,
    "Talja": _talja,
}
_SPACING: dict[str, SpacingRule] = {
    "EN1993-1-8:2005": en_limits,
    "prEN1993-1-8:2021": en_limits,
    "AISC360-16": aisc_limits,
    "EN1993-1-3": thin_sheet_limits,
    "EN1993-1-4": en_limits,
}
STANDARDS = tuple(_CHECKS)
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
    standards
        Names from ``STANDARDS``. By default all, but the thin-sheet and stainless rules only for
        such joints.
    threads
        Whether the shear planes pass through the bolts' threads.
    hole_allowance
        Millimetres added to the hole in AISC's net areas.
    """
    if not (math.isfinite(hole_allowance) and hole_allowance >= 0):
        raise InputError(f"hole allowance = {hole_allowance}: give 0 or more mm, such as 2")
    joint = replace(joint_of(case, factors), threads=threads, hole_allowance=hole_allowance)
    results = []
    for name in _chosen(joint, standards):
        broken = [str(each) for each in _limits(name, joint) if not (each.met or each.advisory)]
        flags = [*broken, *ranges.eccentricity(joint), *ranges.loading(case)]
        checks = _all_flagged(_CHECKS[name](name, joint), flags)
        binding = [each for each in checks if not each.informative]
        # Rounded, so that the first of equal values governs.
        lowest = min(binding, key=lambda each: round(each.design_kN, 6), default=None)
        results += [replace(each, governs=each is lowest) for each in checks]
    return results


def spacing_limits(case: Case, *, standards: Sequence[str] | None = None) -> list[SpacingLimit]:
    """Every limit on the end and edge distances and the spacings, met or not."""
    joint = joint_of(case, _RECOMMENDED)
    return [limit for name in _chosen(joint, standards) for limit in _limits(name, joint)]


def _limits(name: str, joint: Joint) -> Iterable[SpacingLimit]:
    return _SPACING[name](name, joint) if joint.bolted and name in _SPACING else ()


def _chosen(joint: Joint, standards: Sequence[str] | None) -> list[str]:
    if standards is not None:
        names = [standards] if isinstance(standards, str) else standards
        return list(dict.fromkeys(map(_standard_named, names)))
    stainless = any(ply.stainless for ply in joint.plies)
    thin = any(below(ply.sheet_thickness, 3) for ply in joint.plies)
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


def _blocks(name: str, joint: Joint, rule: str, note: str = "") -> list[Check]:
    eccentric = tearing.eccentric_block_tearing(name, joint, rule)
    return [
        tearing.block_tearing(name, joint, rule, note),
        replace(eccentric, informative=not joint.eccentric),
    ]


def _en_holes(joint: Joint) -> Iterator[str]:
    return ranges.hole_size(joint, 2 if below(joint.d, 27) else 3)


def _with_stainless_factors(joint: Joint) -> Joint:
    return replace(joint, factors=replace(joint.factors, gamma_m0=joint.factors.gamma_m0_stainless))


def _all_flagged(checks: Iterable[Check], flags: Iterable[str]) -> list[Check]:
    shared = list(flags)
    return [flagged(each, shared) for each in checks]
