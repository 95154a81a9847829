"""A case as the design rules see it: a grid of bolts through a plate and its covers."""

from dataclasses import dataclass, replace

from ..cases import Case
from .formula import Worksheet
from .results import PartialFactors

# A limit counts as met within this share, so that rounding in inches cannot tip it.
_ROUNDING = 1e-3


def below(value: float, limit: float) -> bool:
    return value < limit * (1 - _ROUNDING)


@dataclass(frozen=True)
class Ply:
    """The plate, or all covers together."""

    part: str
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
class Joint:
    """Lengths in mm, strengths in MPa. A strip is a plate with one hole and no bolt (d = 0)."""

    plies: tuple[Ply, ...]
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

    def sheet(self, ply: Ply | None = None, **more: float) -> Worksheet:
        """A worksheet that knows the usual symbols; the plate's unless a ply is given."""
        ply = ply or self.plies[0]
        symbols = {
            "b": self.width,
            "t": ply.thickness,
            "fy": ply.fy,
            "fu": ply.fu,
            "e1": ply.e1,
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

    def with_reduced_strength(self) -> "Joint":
        """EN 1993-1-4's fu,red in place of every fu."""
        plies = (replace(p, fu=min(0.5 * p.fy + 0.6 * p.fu, p.fu)) for p in self.plies)
        return replace(self, plies=tuple(plies))


def joint_of(case: Case, factors: PartialFactors) -> Joint:
    plate, bolts, covers = case.plate, case.bolts, case.covers
    steel = plate.material
    ply = Ply("plate", plate.thickness, 1, steel.fy, steel.fu, steel.stainless, e1=0, end_row=0)
    if bolts is None or covers is None:
        assert case.strip is not None
        near, far = sorted([case.strip.e2, plate.width - case.strip.e2])
        return Joint((ply,), plate.width, case.strip.hole, (near, far), factors)
    steel = covers.material
    cover = Ply(
        "covers" if covers.count > 1 else "cover",
        covers.thickness,
        covers.count,
        steel.fy,
        steel.fu,
        steel.stainless,
        covers.e1,
        end_row=bolts.along - 1,
    )
    near, far = sorted([bolts.e2, plate.width - bolts.e2 - (bolts.across - 1) * bolts.p2])
    return Joint(
        (replace(ply, e1=bolts.e1), cover),
        plate.width,
        bolts.hole,
        (near, far),
        factors,
        d=bolts.diameter,
        along=bolts.along,
        across=bolts.across,
        p1=bolts.p1,
        p2=bolts.p2,
        grade=bolts.grade,
        fub=case.bolt_steel.fu,
        shear_planes=covers.count,
    )
