"""Block tearing along every path that frees all the bolts.

The lines of bolts cut the width into strips: two at the edges and the rest between lines. A path
tears some strips across the last row, and shears along each line that has a torn strip on one side
only. A line with no torn strip beside it would plough through the plate, which is bearing.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from .layout import Joint, Ply
from .results import Check, Resistance, resistance, weakest

EN_2005 = "{share}fu * A_nt / gamma_M2 + fy * A_nv / (sqrt(3) * gamma_M0)"
PREN_2021 = "({share}fu * A_nt + min(fy * A_gv, fu * A_nv) / sqrt(3)) / gamma_M2"
AISC = "phi * ({share}fu * A_nt + 0.6 * min(fu * A_nv, fy * A_gv))"
TOPKAYA = "({share}fu * A_nt + (0.25 + 0.35 * fu / fy - L / 2800) * fy * A_gv) / gamma_M2"
DRIVER = "({share}fu * A_nt + A_gv * (fy + fu) / (2 * sqrt(3))) / gamma_M2"


@dataclass(frozen=True)
class Path:
    near_edge: bool  # the strip at the smaller edge distance is torn
    far_edge: bool
    torn: int  # strips between lines
    whole: int

    @property
    def shear_planes(self) -> int:
        return 2 * self.whole + (not self.near_edge) + (not self.far_edge)

    @property
    def one_sided(self) -> bool:
        return self.near_edge != self.far_edge

    @property
    def name(self) -> str:
        where = {
            (False, False): "between the lines",
            (True, True): "to both edges",
            (True, False): "to the near edge",
            (False, True): "to the far edge",
        }[self.near_edge, self.far_edge]
        return f"{where}, {self.shear_planes} shear plane{'s' * (self.shear_planes > 1)}"

    @property
    def net_width(self) -> str:
        terms = [f"{self.torn} * (p2 - d0)"] * (self.torn > 0)
        terms += ["e2 - d0 / 2"] * self.near_edge + ["e2_far - d0 / 2"] * self.far_edge
        return " + ".join(terms)


def paths(lines: int) -> Iterator[Path]:
    """Every rule is linear in the number of whole strips, so the fewest and the most suffice."""
    for near, far in ((False, False), (True, True), (True, False), (False, True)):
        # Two whole strips cannot be neighbours.
        most = (lines - (not near) - (not far)) // 2
        fewest = 1 if near and far else 0  # with none, the path is the net section
        if most >= fewest:
            for whole in sorted({fewest, most}):
                yield Path(near, far, lines - 1 - whole, whole)


def block_tearing(standard: str, joint: Joint, rule: str, note: str = "") -> Check:
    every = [
        _along(path, joint, ply, rule.format(share=""))
        for ply in joint.plies
        for path in _distinct_paths(joint)
    ]
    return weakest(standard, "block-tearing", every, note)


def eccentric_block_tearing(standard: str, joint: Joint, rule: str) -> Check:
    """The one-sided paths, with half the tension term."""
    every = [
        _along(path, joint, ply, rule.format(share="0.5 * "))
        for ply in joint.plies
        for path in _distinct_paths(joint)
        if path.one_sided
    ]
    note = "" if joint.eccentric else "Only for an eccentric load; these bolts are centred."
    return weakest(standard, "block-tearing-eccentric", every, note)


def _distinct_paths(joint: Joint) -> list[Path]:
    symmetric = joint.offset < 1e-6 * joint.width
    return [p for p in paths(joint.across) if not (symmetric and p.one_sided and p.far_edge)]


def _along(path: Path, joint: Joint, ply: Ply, expression: str) -> Resistance:
    sheet = joint.sheet(ply)
    sheet.let("L", "e1 + (n - 1) * p1" if joint.along > 1 else "e1")
    sheet.let_positive("A_nt", f"({path.net_width}) * t")
    if "A_nv" in expression:
        sheet.let_positive("A_nv", f"{path.shear_planes} * (L - (n - 1/2) * d0) * t")
    if "A_gv" in expression:
        sheet.let("A_gv", f"{path.shear_planes} * L * t")
    return resistance(sheet, path.name, ply.part, expression)
