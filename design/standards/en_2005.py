"""EN 1993-1-8:2005."""

from collections.abc import Iterator

from ...cases.fasteners import stress_area
from .. import ranges
from ..bearing import Place, bearing, bolt_group, bolt_shear, written_sum
from ..connection import ConnectedPart, Connection, below
from ..formula import Worksheet, figure
from ..results import Check, flagged, resistance, weakest
from ..sections import gross_section, net_section
from ..spacing import SpacingLimit, distances, hole_multiples
from ..tearing import block_checks

BLOCK = "{share}fu * A_nt / gamma_M2 + fy * A_nv / (sqrt(3) * gamma_M0)"
_DUCTILE_GRADES = ("4.6", "5.6", "8.8")
_GRADES = (*_DUCTILE_GRADES, "4.8", "5.8", "6.8", "10.9")


def checks(joint: Connection) -> list[Check]:
    found = [net(joint), gross_section(joint)]
    if joint.bolted:
        (bears,) = flagged(hole_size(joint), bearing("bearing", joint, one_bolt))
        found = [bears, *shear_and_group(joint, bears), *block_checks(joint, BLOCK), *found]
    return flagged(ranges.carbon_steel(joint, 460, " (EN 1993-1-12 goes on to S700)"), *found)


def one_bolt(sheet: Worksheet, joint: Connection, part: ConnectedPart, place: Place) -> str:
    across = ["2.8 * e2 / d0 - 1.7"] * place.edge + ["1.4 * p2 / d0 - 1.7"] * (joint.across > 1)
    sheet.let_positive("k1", f"min({', '.join(across)}, 2.5)")
    along = "e1 / (3 * d0)" if place.end else "p1 / (3 * d0) - 1/4"
    sheet.let("alpha_b", f"min({along}, fub / fu, 1)")
    if joint.shear_planes == 1 and joint.along == 1:
        return "min(k1 * alpha_b, 1.5) * fu * d * t / gamma_M2"
    return "k1 * alpha_b * fu * d * t / gamma_M2"


def hole_size(joint: Connection) -> Iterator[str]:
    return ranges.hole_size(joint, 2 if below(joint.d, 27) else 3)


def shear_and_group(joint: Connection, bears: Check, any_grade: bool = False) -> list[Check]:
    """The sum of the bearing resistances holds only if no bolt shears before it bears."""
    sheet = joint.sheet(A_s=stress_area(joint.d))
    sheet.let("A", "A_s" if joint.threads else "pi * d**2 / 4")
    sheet.let("alpha_v", "0.5" if joint.threads and joint.grade not in _DUCTILE_GRADES else "0.6")
    expression = "n * m * planes * alpha_v * fub * A / gamma_M2"
    if (joint.along - 1) * joint.p1 > 15 * joint.d:
        sheet.let("Lj", "(n - 1) * p1")
        sheet.let("beta_Lf", "max(1 - (Lj - 15 * d) / (200 * d), 0.75)")
        expression = f"beta_Lf * {expression}"
    shear = bolt_shear(joint, sheet, expression)
    if not (any_grade or joint.grade in _GRADES):
        (shear,) = flagged([f"this standard lists no grade {joint.grade} bolt"], shear)
    bolts = [force / joint.factors.gamma_m2 for force in bears.per_bolt_kN]
    one_shear = shear.design_kN / joint.count
    if one_shear >= max(bolts):
        design = sum(bolts)
        formula = f"{written_sum(bolts)}; Fv = {figure(one_shear)} kN is not below any Fb"
    else:
        design = joint.count * min(one_shear, *bolts)
        formula = (
            f"bolts * min(Fv, smallest Fb) = {joint.count} * min({figure(one_shear)}, "
            f"{figure(min(bolts))}) = {design:.1f} kN; Fv is below the largest Fb, "
            f"{figure(max(bolts))} kN"
        )
    return [shear, bolt_group(bears, shear, design, formula)]


def net(joint: Connection) -> Check:
    every = [net_section(joint, part, "0.9 * A_net * fu / gamma_M2") for part in joint.parts]
    if joint.bolted and joint.count == 1 and joint.offset > 1e-6 * joint.width:
        name, rule = "one off-centre bolt", "2 * (e2 - d0 / 2) * t * fu / gamma_M2"
        every += [resistance(joint.sheet(part), name, part.name, rule) for part in joint.parts]
    return weakest("net-section", every)


def limits(joint: Connection) -> Iterator[SpacingLimit]:
    yield from hole_multiples(joint, {"e1": 1.2, "e2": 1.2, "p1": 2.2, "p2": 2.4})
    t = joint.parts[-1].sheet_thickness  # of the thinner outer part
    if joint.shear_planes == 1:
        t = min(t, joint.parts[0].sheet_thickness)
    for name, value in distances(joint, largest=True):
        rule, limit = "4 t + 40", 4 * t + 40
        if name.startswith("p"):
            rule, limit = "min(14 t, 200)", min(14 * t, 200)
        yield SpacingLimit("", name, value, "max", limit, f"{rule} if exposed", True)
