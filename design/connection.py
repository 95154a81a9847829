"""The joint as the design rules see it: a grid of bolts through a plate and its covers."""

from dataclasses import dataclass, replace

from ..cases.inputs.values import tidy
from ..cases.joint import Joint, Ply
from .formula import Worksheet
from .results import PartialFactors

# A limit counts as met within this share, so that rounding in inches cannot tip it.
_ROUNDING = 1e-3


def below(value: float, limit: float) -> bool:
    return value < limit * (1 - _ROUNDING)


@dataclass(frozen=True)
class ConnectedPart:
    """The plate, or all covers together."""

    name: str
    sheet_thickness: float
    sheets: int
    fy: float
    fu: float
    stainless: bool
    e1: float
    end_row: int  # the row of bolts nearest this part's free end

    @property
    def thickness(self) -> float:
        return self.sheets * self.sheet_thickness

    @property
    def high_strength(self) -> bool:
        return not below(self.fy, 460)


@dataclass(frozen=True)
class Connection:
    """Lengths in mm, strengths in MPa. A strip is a plate with one hole and no bolt (d = 0)."""

    parts: tuple[ConnectedPart, ...]
    width: float
    d0: float
    edges: tuple[float, float]  # the smaller edge distance first
    factors: PartialFactors
    d: float = 0.0
    along: int = 1
    across: int = 1
    p1: float = 0.0
    p2: float = 0.0
    grade: str = ""
    fub: float = 0.0
    shear_planes: int = 0
    threads: bool = True  # in the shear planes
    hole_allowance: float = 0.0  # added to d0 in AISC's net areas

    @property
    def bolted(self) -> bool:
        return self.d > 0

    @property
    def count(self) -> int:
        return self.along * self.across

    @property
    def offset(self) -> float:
        """From the plate's centre line to that of the holes."""
        return (self.edges[1] - self.edges[0]) / 2

    @property
    def eccentric(self) -> bool:
        """Off centre by more than d0/10, which is about what a hole's clearance takes up."""
        return self.d0 > 0 and below(self.d0 / 10, self.offset)

    def sheet(self, part: ConnectedPart | None = None, **more: float) -> Worksheet:
        """A worksheet that knows the usual symbols; the plate's unless a part is given."""
        part = part or self.parts[0]
        symbols = {
            "b": self.width,
            "t": part.thickness,
            "fy": part.fy,
            "fu": part.fu,
            "e1": part.e1,
            "e2": self.edges[0],
            "e2_far": self.edges[1],
            "d": self.d,
            "d0": self.d0,
            "n": self.along,
            "m": self.across,
            "p1": self.p1,
            "p2": self.p2,
            "fub": self.fub,
            "planes": self.shear_planes,
            "gamma_M0": self.factors.gamma_m0,
            "gamma_M2": self.factors.gamma_m2,
            "phi": self.factors.phi_rupture,
            "phi_y": self.factors.phi_yield,
        }
        return Worksheet(**(symbols | more))


def connection_of(joint: Joint, factors: PartialFactors) -> Connection:
    plate, rows = joint.plate, joint.rows
    low, high = plate.extent(1)
    lines = joint.lines or [hole.y for hole in plate.holes] or [0.0]
    near, far = sorted(map(tidy, [lines[0] - low, high - lines[-1]]))
    d0 = plate.holes[0].diameter if plate.holes else 0.0

    def part(name: str, ply: Ply, sheets: int, end_row: int) -> ConnectedPart:
        steel, e1 = ply.steel, tidy(abs(rows[end_row] - ply.free_end)) if rows else 0.0
        strength = steel.fy, steel.fu, steel.stainless
        return ConnectedPart(name, ply.thickness, sheets, *strength, e1, end_row)

    strip = Connection((part("plate", plate, 1, 0),), plate.width, d0, (near, far), factors)
    if not joint.fasteners:
        return strip
    bolt, sheets = joint.fasteners[0], len(joint.covers)
    covers = part("covers" if sheets > 1 else "cover", joint.covers[0], sheets, len(rows) - 1)
    p1, p2 = (tidy(at[1] - at[0]) if len(at) > 1 else 0.0 for at in (rows, lines))
    grid = replace(strip, d=bolt.diameter, along=len(rows), across=len(lines), p1=p1, p2=p2)
    parts = *strip.parts, covers
    return replace(grid, parts=parts, grade=bolt.steel.name, fub=bolt.steel.fu, shear_planes=sheets)
