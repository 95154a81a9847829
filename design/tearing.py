"""Block tearing along every path that frees all the bolts.

The lines of bolts cut the width into strips: two at the edges and the rest between lines. A path
tears some strips across the last row, and shears along each line that has a torn strip on one side
only. A line with no torn strip beside it would plough through the plate, which is bearing.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from .connection import ConnectedPart, Connection
from .results import Check, Resistance, resistance, weakest


@dataclass(frozen=True)
class TearingPath:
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


def paths(lines: int) -> Iterator[TearingPath]:
    """Every rule is linear in the number of whole strips, so the fewest and the most suffice."""
    for near, far in ((False, False), (True, True), (True, False), (False, True)):
        # Two whole strips cannot be neighbours.
        most = (lines - (not near) - (not far)) // 2
        fewest = 1 if near and far else 0  # with none, the path is the net section
        if most >= fewest:
            for whole in sorted({fewest, most}):
                yield TearingPath(near, far, lines - 1 - whole, whole)


def block_tearing(joint: Connection, rule: str, note: str = "") -> Check:
    every = [
        _along(path, joint, part, rule.format(share=""))
        for part in joint.parts
        for path in _distinct_paths(joint)
    ]
    return weakest("block-tearing", every, note)


def block_checks(joint: Connection, rule: str, note: str = "") -> list[Check]:
    """Block tearing, and that of the one-sided paths with half the tension term."""
    every = [
        _along(path, joint, part, rule.format(share="0.5 * "))
        for part in joint.parts
        for path in _distinct_paths(joint)
        if path.one_sided
    ]
    centred = "" if joint.eccentric else "Only for an eccentric load; these bolts are centred."
    eccentric = weakest("block-tearing-eccentric", every, centred)
    return [block_tearing(joint, rule, note), replace(eccentric, informative=bool(centred))]


def _distinct_paths(joint: Connection) -> list[TearingPath]:
    symmetric = joint.offset < 1e-6 * joint.width
    return [p for p in paths(joint.across) if not (symmetric and p.one_sided and p.far_edge)]


def _along(
    path: TearingPath, joint: Connection, part: ConnectedPart, expression: str
) -> Resistance:
    sheet = joint.sheet(part)
    sheet.let("L", "e1 + (n - 1) * p1" if joint.along > 1 else "e1")
    sheet.let_positive("A_nt", f"({path.net_width}) * t")
    if "A_nv" in expression:
        sheet.let_positive("A_nv", f"{path.shear_planes} * (L - (n - 1/2) * d0) * t")
    if "A_gv" in expression:
        sheet.let("A_gv", f"{path.shear_planes} * L * t")
    return resistance(sheet, path.name, part.name, expression)
