"""Two research models of block tearing, for gusset plates of mild steel."""

from collections.abc import Iterator
from dataclasses import replace

from ..geometry.connection import Connection
from ..limit_states.ranges import carbon_steel
from ..limit_states.tearing import block_tearing
from ..results import Check
from .standard import Rule, Standard, only_regular

_NOTE = "A model of block tearing only: the joint may fail in another way first."


def _outside(joint: Connection) -> Iterator[str]:
    yield from carbon_steel(joint, 460)
    if len(joint.stations(1)) < 2:
        yield "one line of bolts, but the model is for a block between lines"


def _model(source: str, rule: str) -> Standard:
    def tearing(joint: Connection) -> Check | None:
        check = block_tearing(joint, rule)
        return check and replace(check, note=_NOTE)

    rules = (Rule("block-tearing", source, tearing),)
    return Standard(rules, _outside, refuses=only_regular, research=True)


TOPKAYA = _model(
    "Topkaya's formula",
    "(fu * A_nt + (0.25 + 0.35 * fu / fy - L_mm / 2800) * fy * A_gv) / gamma_M2",
)
DRIVER = _model("Driver's formula", "(fu * A_nt + A_gv * (fy + fu) / (2 * sqrt(3))) / gamma_M2")
