"""The model types of Može (2008). Each idealises a joint; no other code tells them apart."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from .joint import Joint, Point


def rigid_bolts(joint: Joint) -> Joint:
    covers = (replace(cover, role="omitted") for cover in joint.covers)
    bolts = (replace(bolt, hold="rigid", plastic=False) for bolt in joint.fasteners)
    return replace(joint, plies=(joint.plate, *covers), fasteners=tuple(bolts))


def clamping_covers(joint: Joint) -> Joint:
    plate, *covers = everything_deforms(joint).plies
    plies = plate, *(replace(cover, role="clamps") for cover in covers)
    bolts = (replace(bolt, hold="head") for bolt in joint.fasteners)
    return replace(joint, plies=plies, fasteners=tuple(bolts))


def everything_deforms(joint: Joint) -> Joint:
    """The plate is lengthened, if need be, to keep its grip a hole's diameter from the covers."""
    plate = joint.plate
    clear = max(cover.free_end for cover in joint.covers) + plate.holes[0].diameter

    def moved(point: Point) -> Point:
        return (max(clear, point[0]), point[1]) if point[0] == plate.held_end else point

    grips = tuple(s._replace(edge=(moved(s.edge[0]), moved(s.edge[1]))) for s in plate.supports)
    longer = replace(plate, outline=tuple(map(moved, plate.outline)), supports=grips)
    return replace(joint, plies=(longer, *joint.covers))


class ModelType(NamedTuple):
    idealise: Callable[[Joint], Joint]
    title: str


MODEL_TYPES = {
    "M1": ModelType(rigid_bolts, "rigid bolts, no covers"),
    "M2": ModelType(clamping_covers, "deformable bolts, covers that only confine the plate"),
    "M3": ModelType(everything_deforms, "deformable bolts and covers"),
    "strip": ModelType(lambda joint: joint, "a plate without bolts"),
}
