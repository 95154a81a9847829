"""EN 1993-1-4, and Talja's proposal for it."""

from dataclasses import replace

from ..bearing import bearing
from ..connection import Connection
from ..ranges import by_part
from ..results import Check, flagged, informative
from ..sections import gross_section
from ..tearing import block_checks, block_tearing
from . import en_2005, thin_sheet

_REDUCED = "fu stands for fu,red = min(0.5 fy + 0.6 fu, fu)."


def checks(joint: Connection) -> list[Check]:
    joint = _with_own_factors(joint)
    found = [thin_sheet.net(joint), gross_section(joint)]
    if joint.bolted:
        bears = bearing("bearing", _reduced(joint), en_2005.one_bolt, _REDUCED)
        (bears,) = flagged(en_2005.hole_size(joint), bears)
        bolts = en_2005.shear_and_group(joint, bears, any_grade=True)
        found = [bears, *bolts, *block_checks(joint, en_2005.BLOCK), *found]
    return _flagged(joint, found)


def talja(joint: Connection) -> list[Check]:
    """The carbon-steel and thin-sheet rules with fu,red throughout."""
    joint = _reduced(_with_own_factors(joint))
    limited = block_tearing(joint, f"0.9 * ({en_2005.BLOCK})")
    found = [
        bearing("bearing", joint, en_2005.one_bolt),
        informative(bearing("bearing-thin-sheet", joint, thin_sheet.one_bolt)),
        block_tearing(joint, en_2005.BLOCK),
        replace(limited, check="block-tearing-deformation", informative=True),
        en_2005.net(joint),
        replace(thin_sheet.net(joint), check="net-section-thin-sheet", informative=True),
    ]
    return _flagged(joint, [replace(each, note=_REDUCED) for each in found])


def _with_own_factors(joint: Connection) -> Connection:
    return replace(joint, factors=replace(joint.factors, gamma_m0=joint.factors.gamma_m0_stainless))


def _reduced(joint: Connection) -> Connection:
    parts = (replace(p, fu=min(0.5 * p.fy + 0.6 * p.fu, p.fu)) for p in joint.parts)
    return replace(joint, parts=tuple(parts))


def _flagged(joint: Connection, found: list[Check]) -> list[Check]:
    fault = "not stainless, but treated as such"
    return flagged(by_part(joint, lambda part: [fault] * (not part.stainless)), *found)
