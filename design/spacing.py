"""The limits on end and edge distances and on the spacing of bolts."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

from ..cases.inputs.values import INCH
from .layout import Joint, below

# Bolt diameter -> least edge distance, in mm: AISC's metric and inch tables.
_AISC_EDGE: dict[float, float] = {16: 22, 20: 26, 22: 28, 24: 30, 27: 34, 30: 38, 36: 46}
_AISC_EDGE |= {
    d / 8 * INCH: edge / 8 * INCH
    for d, edge in {4: 6, 5: 7, 6: 8, 7: 9, 8: 10, 9: 12, 10: 13, 11: 13.75, 12: 15}.items()
}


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


SpacingRule = Callable[[str, Joint], Iterator[SpacingLimit]]


def en_limits(standard: str, joint: Joint) -> Iterator[SpacingLimit]:
    yield from _hole_multiples(standard, joint, {"e1": 1.2, "e2": 1.2, "p1": 2.2, "p2": 2.4})
    t = joint.plies[-1].sheet_thickness  # of the thinner outer part
    if joint.shear_planes == 1:
        t = min(t, joint.plies[0].sheet_thickness)
    for name, value in _distances(joint, largest=True):
        rule, limit = "4 t + 40", 4 * t + 40
        if name.startswith("p"):
            rule, limit = "min(14 t, 200)", min(14 * t, 200)
        yield SpacingLimit(standard, name, value, "max", limit, f"{rule} if exposed", True)


def thin_sheet_limits(standard: str, joint: Joint) -> Iterator[SpacingLimit]:
    return _hole_multiples(standard, joint, {"e1": 1.0, "e2": 1.5, "p1": 3.0, "p2": 3.0})


def aisc_limits(standard: str, joint: Joint) -> Iterator[SpacingLimit]:
    size = min(_AISC_EDGE, key=lambda listed: abs(listed - joint.d))
    edge = _AISC_EDGE[size] / size * joint.d
    pitch = max(8 / 3 * joint.d, joint.d0 + joint.d)
    for name, value in _distances(joint):
        if name.startswith("p"):
            yield SpacingLimit(standard, name, value, "min", pitch, "max(8/3 d, d0 + d)")
        else:
            yield SpacingLimit(standard, name, value, "min", edge, "Table J3.4")
    t = min(ply.sheet_thickness for ply in joint.plies)
    for name, value in _distances(joint, largest=True):
        if name == "p1":
            limit = min(24 * t, 12 * INCH)
            yield SpacingLimit(standard, name, value, "max", limit, "min(24 t, 12 in)")
        elif name != "p2":
            limit = min(12 * t, 6 * INCH)
            yield SpacingLimit(standard, name, value, "max", limit, "min(12 t, 6 in)")


def _hole_multiples(standard: str, joint: Joint, least: dict[str, float]) -> Iterator[SpacingLimit]:
    for name, value in _distances(joint):
        multiple = least[name[:2]]
        yield SpacingLimit(standard, name, value, "min", multiple * joint.d0, f"{multiple:g} d0")


def _distances(joint: Joint, largest: bool = False) -> Iterator[tuple[str, float]]:
    plate, cover = joint.plies
    yield "e1", plate.e1
    if below(cover.e1, plate.e1) or below(plate.e1, cover.e1):
        yield f"e1 of the {cover.part}", cover.e1
    yield "e2", joint.edges[largest]
    if joint.along > 1:
        yield "p1", joint.p1
    if joint.across > 1:
        yield "p2", joint.p2
