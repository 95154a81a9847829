"""The model types of Može (2008), and the design model. No other code tells them apart."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

from .joint import Joint, Ply
from .polygons import simplified


def _outer_plies(joint: Joint, role: Literal["clamps", "omitted"]) -> tuple[Ply, ...]:
    outer = "cover", "filler"
    return tuple(replace(ply, role=role) if ply.kind in outer else ply for ply in joint.plies)


def rigid_bolts(joint: Joint) -> Joint:
    bolts = (replace(bolt, hold="rigid", plastic=False) for bolt in joint.fasteners)
    return replace(joint, plies=_outer_plies(joint, "omitted"), fasteners=tuple(bolts))


def clamping_covers(joint: Joint) -> Joint:
    plies = _outer_plies(everything_deforms(joint), "clamps")
    bolts = (replace(bolt, hold="head") for bolt in joint.fasteners)
    return replace(joint, plies=plies, fasteners=tuple(bolts))


def everything_deforms(joint: Joint) -> Joint:
    """The plate is lengthened, if need be, to keep its grip a hole's diameter from the covers."""
    end = joint.plate.held_end
    clear = max(cover.free_end for cover in joint.covers) + joint.plate.holes[0].diameter

    def lengthened(ply: Ply) -> Ply:
        grip = ply.supports[0]
        low, high = ((clear, y) for _, y in grip.edge)
        cut = ply.outline.index(grip.edge[1])
        outline = simplified([*ply.outline[:cut], low, high, *ply.outline[cut:]])
        return replace(ply, outline=outline, supports=(grip._replace(edge=(low, high)),))

    gripped = ("plate", "leg") if clear > end + 1e-6 else ()
    return replace(
        joint, plies=tuple(lengthened(p) if p.kind in gripped else p for p in joint.plies)
    )


def bolts_as_springs(joint: Joint) -> Joint:
    bolts = (replace(bolt, hold="spring", plastic=False) for bolt in joint.fasteners)
    return replace(joint, fasteners=tuple(bolts))


class ModelType(NamedTuple):
    idealise: Callable[[Joint], Joint]
    title: str
    plastic: bool = False  # whether its bolts can yield, unless the case says


MODEL_TYPES = {
    "M1": ModelType(rigid_bolts, "rigid bolts, no covers"),
    "M2": ModelType(clamping_covers, "deformable bolts, covers that only confine the plate"),
    "M3": ModelType(everything_deforms, "deformable bolts and covers", plastic=True),
    "design": ModelType(bolts_as_springs, "flat plies without hardening, bolts as springs"),
    "strip": ModelType(lambda joint: joint, "a plate without bolts"),
}
