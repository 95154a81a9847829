"""The limits on end and edge distances and on the spacing of bolts."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from .connection import Connection, below


@dataclass(frozen=True)
class SpacingLimit:
    """One limit on one distance. An ``advisory`` limit binds only in the case that it names."""

    standard: str
    dimension: str
    value_mm: float
    bound: str  # "min" or "max"
    limit_mm: float
    rule: str
    advisory: bool = False

    @property
    def met(self) -> bool:
        if self.bound == "min":
            return not below(self.value_mm, self.limit_mm)
        return not below(self.limit_mm, self.value_mm)

    def as_dict(self) -> dict[str, Any]:
        return asdict(self) | {"met": self.met}

    def __str__(self) -> str:
        side = "at least" if self.bound == "min" else "at most"
        return (
            f"{self.dimension} = {self.value_mm:.4g} mm, "
            f"to be {side} {self.rule} = {self.limit_mm:.4g} mm"
        )


def hole_multiples(joint: Connection, least: dict[str, float]) -> Iterator[SpacingLimit]:
    for name, value in distances(joint):
        multiple = least[name[:2]]
        yield SpacingLimit("", name, value, "min", multiple * joint.d0, f"{multiple:g} d0")


def distances(joint: Connection, largest: bool = False) -> Iterator[tuple[str, float]]:
    plate, cover = joint.parts
    yield "e1", plate.e1
    if below(cover.e1, plate.e1) or below(plate.e1, cover.e1):
        yield f"e1 of the {cover.name}", cover.e1
    yield "e2", joint.edges[largest]
    if joint.along > 1:
        yield "p1", joint.p1
    if joint.across > 1:
        yield "p2", joint.p2
