"""The bearing formula of Može 2008, for high-strength steel and one or two lines of bolts."""

from collections.abc import Iterator
from dataclasses import replace

from ..formula import Worksheet
from ..geometry.connection import ConnectedPart, Connection, below
from ..limit_states.ranges import by_part
from ..results import Check, resistance, weakest
from .standard import Rule, Standard, only_regular

# The thesis studied parts of equal thickness, and covers four times as thick as the plate.
_STIFF_FROM = 1.5
_FRICTION = 1.1
# Its tests and simulations, in hole diameters. It had up to seven rows.
_STUDIED = {"e1": (0.9, 5.1), "e2": (0.9, 10.1), "p1": (1.9, 3.9), "p2": (1.9, 3.1)}
_MOST_ROWS = 7


def _grid(joint: Connection, part: ConnectedPart) -> dict[str, float]:
    """A pitch that does not exist is zero."""
    p1, p2 = (min(joint.pitches(axis), default=0.0) for axis in (0, 1))
    e1 = min(place.ahead for place in part.pattern.places if place.end)
    n, m = (len(joint.stations(axis)) for axis in (0, 1))
    return {"e1": e1, "e2": min(part.pattern.edge_distances), "p1": p1, "p2": p2, "n": n, "m": m}


def factors(joint: Connection, part: ConnectedPart) -> Worksheet:
    """A worksheet with e1_eff, b_eff and k1 to k5."""
    sheet = joint.sheet(part)
    sheet.symbols |= _grid(joint, part)
    rows, lines = sheet.symbols["n"] > 1, sheet.symbols["m"] > 1
    sheet.let("e1_eff", "e1 + (n - 1) * (p1 - d0)" if rows else "e1")
    sheet.let("b_eff", "2 * e2 + (m - 1) * (p2 - d0)" if lines else "2 * e2")
    sheet.let("e2_eff", "b_eff / (2 * m)")
    sheet.let("k1", "min(1.3 * e1_eff / e2_eff, 1.9)")
    sheet.let_positive("k2", "(0.9 * e2_eff / d0 - 1/4) / n")
    # The thesis's table of factors has the root for equal parts: see docs/design-checks.md.
    stiffness = "d0 / p1" if _against_stiff_part(joint, part) else "sqrt(d0 / p1)"
    sheet.let("k3", f"min(2/3 * e1 / p1 * {stiffness} + 1/2, 1)" if rows else "1")
    sheet.let("k4", "min(p1 / (2 * p2) + 1/2, 1)" if rows and lines else "1")
    sheet.let("k5", "min(p2 / (2 * e2) + 1/2, 1)" if rows and lines else "1")
    return sheet


def _bears(joint: Connection) -> Check:
    every = []
    for part in joint.parts:
        sheet = factors(joint, part)
        sheet.let("F_end", "k1 * k2 * k3 * d * t * fu")
        if sheet.symbols["n"] == 1:
            total = "m * F_end"
        else:
            sheet.let("F_inner", "k1 * k2 * k4 * k5 * d * t * fu")
            total = "m * n * (F_end + F_inner) / 2"
            if sheet.symbols["n"] % 2 and not _against_stiff_part(joint, part):
                total = "m * ((n + 1) * (F_end + F_inner) / 2 - F_inner)"
        every.append(resistance(sheet, "all bolts", part.name, f"{total} / gamma_M2"))
    return weakest(every)


def _with_friction(joint: Connection) -> Check | None:
    if joint.count <= 2:
        return None
    bears, notation = _bears(joint), joint.notation
    design = _FRICTION * bears.design_kN
    numbers = f"{_FRICTION} * {notation.force_digits(bears.design_kN)}"
    return replace(
        bears,
        characteristic_kN=_FRICTION * bears.characteristic_kN,
        design_kN=design,
        formula=f"{_FRICTION} * bearing = {numbers} = {notation.force(design)}",
        details=(),
    )


def _against_stiff_part(joint: Connection, part: ConnectedPart) -> bool:
    return not below(max(each.thickness for each in joint.parts), _STIFF_FROM * part.thickness)


def _outside(joint: Connection) -> Iterator[str]:
    def mild(part: ConnectedPart) -> Iterator[str]:
        if not part.high_strength:
            fy = joint.notation.stress(part.fy)
            yield f"fy = {fy}, but the formula is for high-strength steel"

    yield from by_part(joint, mild)
    grid = _grid(joint, joint.plate)
    if grid["m"] > 2:
        yield f"{grid['m']} lines of bolts, but the formula is for one or two"
    if grid["n"] > _MOST_ROWS:
        yield f"{grid['n']} rows of bolts, but the thesis had at most {_MOST_ROWS}"
    for name, (low, high) in _STUDIED.items():
        if grid[name] and not low <= grid[name] / joint.d0 <= high:
            yield f"{name} = {grid[name] / joint.d0:.3g} d0 is outside what the thesis studied"


_RUBS = "With the friction that the thesis found in joints of more than two bolts."
MODEL = Standard(
    (
        Rule("bearing", "Može 2008", _bears),
        Rule("bearing-with-friction", "Može 2008", _with_friction, _RUBS),
    ),
    _outside,
    refuses=only_regular,
    research=True,
)
