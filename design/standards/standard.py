"""What each module here fills in."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from ..geometry.connection import Connection
from ..limit_states.ranges import refuse_stainless
from ..limit_states.spacing import SpacingLimit
from ..results import Check

Remarks = Callable[[Connection], Iterable[str]]


class Rule(NamedTuple):
    """One check. Its function returns None where the joint cannot fail in this way.

    It raises NoRuleError where the joint can, and the standard does not say at what load. A rule
    with a ``condition`` holds only then, and never governs. So does one that reads the free length,
    if the case gives none; and where it ``needs`` that length, the standard is then incomplete.
    """

    name: str
    clause: str
    function: Callable[[Connection], Check | None]
    condition: str = ""
    of_bolts: bool = True  # a strip has no such check
    length: Literal["", "reads", "needs"] = ""


class Ductility(NamedTuple):
    """Whether the bolts may share a moment plastically, and a sentence on why."""

    met: bool
    reason: str


CARBON_STEEL_ONLY = Rule("stainless steel", "", refuse_stainless, of_bolts=False)


def _nothing(joint: Connection) -> tuple[()]:
    return ()


def only_bolts(joint: Connection) -> list[str]:
    return ["it has no rules for screws"] * joint.screws


def only_regular(joint: Connection) -> list[str]:
    if not joint.bolted:
        return ["it has no bolts"]
    reason = "it is for an even grid of bolts in round holes, pulled along a rectangular plate"
    return [reason] * (joint.screws or not joint.regular)


class Standard(NamedTuple):
    """``outside`` says where a joint leaves its range, and ``refuses`` why it has no rule.

    ``demands`` are details that it asks for, and that the case does not give. Without a rule of
    ``ductility`` it has no plastic distributions of a moment.
    """

    rules: tuple[Rule, ...]
    outside: Remarks = _nothing
    limits: Callable[[Connection], Iterable[SpacingLimit]] = _nothing
    refuses: Remarks = only_bolts
    adapted: Callable[[Connection], Connection] = lambda joint: joint
    research: bool = False
    allowable: bool = False  # it has allowable strengths too
    demands: Remarks = _nothing
    ductility: Callable[[Connection], Ductility] | None = None
