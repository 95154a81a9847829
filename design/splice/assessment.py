"""Runs the standards' rules on a member splice under one load."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from ...cases import Case
from ...cases.description import Actions
from ...cases.joint import SplicedMember
from ..geometry.connection import Connection
from ..judging import Applied, summed_up
from ..limit_states.ranges import refuse_stainless
from ..results import Check, NoRuleError, flagged, forbidden
from ..splice_load import SpliceLoad, load_of
from ..verdicts import Assessment, Omission
from . import notes
from .codes import CODES, SLIP, Code, MemberRule
from .detailing import detailing
from .flanges import flange_modes
from .members import MemberSection
from .modes import Demand, Mode
from .parts import Options, Side, flanges_of, webs_of
from .rating import rated
from .web import web_modes

_NOT_A_COLUMN = (
    "Only for a compression member that is not a column: its splice carries half the compression "
    "as a tension. J1.4(b) also accepts a transverse load of 2 %, which is not tried."
)


class _Splice(NamedTuple):
    case: Case
    load: SpliceLoad
    flanges: list[Side]
    webs: list[Side]

    @property
    def connections(self) -> list[Connection]:
        return [side.bolts for side in (*self.flanges, *self.webs)]


def standards_for(case: Case) -> list[str]:
    """The likeliest first."""
    names = ["EN1993-1-8:2005", "prEN1993-1-8:2021"], ["AISC360-22", "AISC360-16"]
    return [*names[1], *names[0]] if case.units == "in" else [*names[0], *names[1]]


def assess_splice(case: Case, names: Sequence[str], options: Options, asd: bool) -> Assessment:
    splice = _Splice(case, load_of(case), flanges_of(case, options), webs_of(case, options))
    applied = (_apply(name, splice, asd) for name in names)
    assumed = notes.assumptions(*splice)
    found = summed_up(case, applied, assumed, options.factors, options.notation, asd)
    return replace(found, lever_mm=case.joint.lever, splice=splice.load)


def _apply(name: str, splice: _Splice, asd: bool) -> Applied:
    if name not in CODES:
        return Applied(missing=[Omission(name, "the joint", "it has no rules for a member splice")])
    (case, load, flanges, webs), code = splice, CODES[name]
    notation, allowable = splice.connections[0].notation, code.standard.allowable
    by_check = defaultdict(list)
    for mode in _modes(splice, code):
        by_check[mode.check].append(mode._replace(demand=cache(mode.demand)))
    checks: list[Check] = []
    reasons = list(notes.unchecked(case, load, code))
    for check in sorted(by_check, key=lambda check: check in SLIP):
        try:
            checks += filter(None, [rated(by_check[check], load, notation, allowable, asd)])
        except NoRuleError as error:
            reasons.append((check, str(error)))
    try:
        for joint in splice.connections:
            refuse_stainless(joint)
    except NoRuleError as error:
        reasons.append(("stainless steel", str(error)))
    missing = [Omission(name, *each) for each in reasons]
    limits, flags, violations = detailing(flanges, webs, load, code)
    flags += [*notes.not_as_loaded(case, flanges), *map(str, missing)]
    checks = [flagged(c, code.member_flags * c.check.startswith("member")) for c in checks]
    own = (replace(each, standard=name, lever_mm=case.joint.lever) for each in checks)
    asked = (each for joint in splice.connections for each in code.standard.demands(joint))
    return Applied(
        [forbidden(flagged(each, flags), violations) for each in own],
        [replace(each, standard=name) for each in limits],
        missing,
        tuple(dict.fromkeys(asked)),
    )


def _modes(splice: _Splice, code: Code) -> Iterator[Mode]:
    sharing = splice.load.sharing
    own: list[Mode] = []
    for side in splice.flanges:
        own += flange_modes(side, code, sharing, unlike=len(splice.flanges) > 1)
    for side in splice.webs:
        own += web_modes(side, code, sharing)
    yield from own
    for member in splice.case.joint.members:
        section = MemberSection(member.section, splice.connections[0])
        for name, rule in ("section", code.member_section), ("shear", code.member_shear):
            yield Mode(f"member-{name}", member.name, partial(_beside, rule, section, member))
    if sharing.ends_bear and code.standard.allowable:
        in_tension = partial(_half_in_tension, own)
        yield Mode("compression-member", "splice", in_tension, _NOT_A_COLUMN)


def _beside(
    rule: MemberRule, section: MemberSection, member: SplicedMember, actions: Actions
) -> Demand | None:
    """At the gap or at the end of the covers, wherever shear makes the moment larger."""
    beyond = actions.moment + member.side * actions.shear * member.covered / 1e3
    return rule(section, actions._replace(moment=max(actions.moment, beyond, key=abs)))


def _half_in_tension(modes: Sequence[Mode], actions: Actions) -> Demand | None:
    """AISC 360, J1.4(b)."""
    if actions.axial >= 0:
        return None
    demands = filter(None, (mode.demand(Actions(axial=1.0)) for mode in modes))
    worst = max(demands, key=Demand.ratio)
    check = replace(worst.check, clause="J1.4(b)")
    return worst._replace(action=worst.action * -actions.axial / 2, check=check)
