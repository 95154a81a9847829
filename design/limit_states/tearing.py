"""Block tearing along every path that frees all the bolts."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ..geometry.connection import ConnectedPart, Connection
from ..geometry.pattern import HolePattern
from ..geometry.tears import Tear, block_tears
from ..results import Check, Resistance, inclined, least, resistance, weakest
from .sections import hole_symbol, net_width, refuse_forks


def block_tearing(joint: Connection, rule: str) -> Check | None:
    """None if the bolts bear towards no free edge. ``rule`` has a place for a ``{share}``."""
    return _weakest_block(joint, rule.format(share=""), one_sided=False)


def eccentric_block_tearing(joint: Connection, rule: str, uneven: bool) -> Check | None:
    """The paths to one edge, with half the tension term. It binds if the tension is ``uneven``."""
    check = _weakest_block(joint, rule.format(share="0.5 * "), one_sided=True)
    if check is None or uneven:
        return check
    return replace(check, informative=True, note="Only where the tension is not uniform.")


def _weakest_block(joint: Connection, expression: str, one_sided: bool) -> Check | None:
    every: list[Resistance] = []
    x, y = joint.direction.real, joint.direction.imag
    pulls = [(share, unit * math.copysign(1, share)) for share, unit in ((x, 1), (y, 1j)) if share]
    for part in joint.parts if joint.bolted else ():
        found = [
            (abs(share), paths)
            for share, pull in pulls
            if (paths := list(_paths(joint, part, pull, expression, one_sided, abs(share))))
        ]
        if len(found) == 2:
            along, across = (
                least(_paths(joint, part, pull, expression, one_sided, 1.0)) for _, pull in pulls
            )
            name = f"{along.name}, and {across.name}"
            every.append(inclined(joint.notation, name, joint.direction, along, across))
        elif found:
            every += found[0][1]
    return weakest(every) if every else None


def _paths(
    joint: Connection,
    part: ConnectedPart,
    pull: complex,
    expression: str,
    one_sided: bool,
    share: float,
) -> Iterator[Resistance]:
    """``share`` of the load acts along ``pull``."""
    pattern = part.pattern.pulled(pull)
    if any(pattern.to_free_edge(centre, 0, -1) < math.inf for centre in pattern.centres):
        refuse_forks(part, pattern)
    seen = set()
    for (low, high), tears in _near_edge_first(pattern):
        for tear in tears if low != high or not one_sided else ():
            sheet = joint.sheet(part, L_t=tear.tension, L_v=tear.shear, c=share)
            sheet.symbols["L_mm"] = tear.shear / tear.planes
            sheet.let_positive("A_nt", f"({net_width(sheet, pattern, tear, 'L_t')}) * t")
            if "A_nv" in expression:
                holes = f"{tear.shear_holes:.6g} * {hole_symbol(sheet, pattern, 0)}"
                sheet.let_positive("A_nv", f"(L_v - {holes}) * t")
            if "A_gv" in expression:
                sheet.let("A_gv", "L_v * t")
            where = ("between the lines", "to the far edge", "to the near edge", "to both edges")
            name = f"{where[2 * low + high]}, {tear.planes} shear plane{'s' * (tear.planes > 1)}"
            if pull.imag:
                name = f"sideways, {tear.planes} shear plane{'s' * (tear.planes > 1)}"
            rule = expression if share == 1 else f"({expression}) / c"
            path = resistance(sheet, name, part.name, rule)
            if path.formula not in seen:  # a mirror image
                seen.add(path.formula)
                yield replace(path, path_mm=pattern.in_joint(tear.lines))


def _near_edge_first(pattern: HolePattern) -> list[tuple[tuple[bool, bool], list[Tear]]]:
    tears, (low, high) = block_tears(pattern), pattern.edge_distances
    return [(kind, tears[kind[::-1] if high < low else kind]) for kind in tears]
