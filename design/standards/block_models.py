"""Two research models of block tearing."""

from ..connection import Connection
from ..results import Check
from ..tearing import block_tearing

_NOTE = "A model of block tearing only: the joint may fail in another way first."


def topkaya(joint: Connection) -> list[Check]:
    rule = "(fu * A_nt + (0.25 + 0.35 * fu / fy - L / 2800) * fy * A_gv) / gamma_M2"
    return [block_tearing(joint, rule, _NOTE)]


def driver(joint: Connection) -> list[Check]:
    rule = "(fu * A_nt + A_gv * (fy + fu) / (2 * sqrt(3))) / gamma_M2"
    return [block_tearing(joint, rule, _NOTE)]
