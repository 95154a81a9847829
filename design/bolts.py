"""Bolt shear, and the rules that join it with bearing into the resistance of a group."""

from dataclasses import replace

from ..cases.fasteners import stress_area
from ..cases.inputs.values import INCH, KSI
from .bearing import written_sum
from .formula import figure
from .layout import Joint, below
from .results import Check, Resistance, flagged, resistance, weakest

_EN_DUCTILE_GRADES = ("4.6", "5.6", "8.8")
EN_GRADES = (*_EN_DUCTILE_GRADES, "4.8", "5.8", "6.8", "10.9")
_AISC_SHEAR_KSI = {"A325": (54, 68), "A490": (68, 84)}  # through the thread, through the shank


def _on_all_bolts(standard: str, joint: Joint, shear: Resistance) -> Check:
    note = f"The shear planes pass through the {'thread' if joint.threads else 'plain shank'}."
    check = weakest(standard, "bolt-shear", [shear], note)
    return replace(check, per_bolt_kN=(shear.characteristic_kN / joint.count,) * joint.count)


def en_shear(standard: str, joint: Joint) -> Check:
    sheet = joint.sheet(A_s=stress_area(joint.d))
    sheet.let("A", "A_s" if joint.threads else "pi * d**2 / 4")
    brittle_thread = joint.threads and joint.grade not in _EN_DUCTILE_GRADES
    sheet.let("alpha_v", "0.5" if brittle_thread else "0.6")
    expression = "n * m * planes * alpha_v * fub * A / gamma_M2"
    if (joint.along - 1) * joint.p1 > 15 * joint.d:
        sheet.let("Lj", "(n - 1) * p1")
        sheet.let("beta_Lf", "max(1 - (Lj - 15 * d) / (200 * d), 0.75)")
        expression = f"beta_Lf * {expression}"
    return _on_all_bolts(standard, joint, resistance(sheet, "all bolts", "bolts", expression))


def aisc_shear(standard: str, joint: Joint) -> Check:
    sheet = joint.sheet()
    sheet.let("Ab", "pi * d**2 / 4")
    flags = []
    if joint.grade in _AISC_SHEAR_KSI:
        sheet.symbols["Fnv"] = _AISC_SHEAR_KSI[joint.grade][not joint.threads] * KSI
    else:
        sheet.let("Fnv", "0.45 * fub" if joint.threads else "0.563 * fub")
        flags.append(f"AISC lists no grade {joint.grade} bolt: Fnv is taken from its strength")
    expression = "phi * n * m * planes * Fnv * Ab"
    if below(38 * INCH, (joint.along - 1) * joint.p1):
        expression = f"0.833 * {expression}"
    shear = resistance(sheet, "all bolts", "bolts", expression)
    return flagged(_on_all_bolts(standard, joint, shear), flags)


def en_group(bearing: Check, shear: Check) -> Check:
    """The sum of the bearing resistances holds only if no bolt shears before it bears."""
    count = len(bearing.per_bolt_kN)
    to_design = shear.design_kN / shear.characteristic_kN
    bolts = [force * to_design for force in bearing.per_bolt_kN]
    one_shear = shear.design_kN / count
    if one_shear >= max(bolts):
        design = sum(bolts)
        formula = f"{written_sum(bolts)}; Fv = {figure(one_shear)} kN is not below any Fb"
    else:
        design = count * min(one_shear, *bolts)
        formula = (
            f"bolts * min(Fv, smallest Fb) = {count} * min({figure(one_shear)}, "
            f"{figure(min(bolts))}) = {design:.1f} kN; Fv is below the largest Fb, "
            f"{figure(max(bolts))} kN"
        )
    return _group(bearing, shear, design / to_design, design, formula)


def aisc_group(bearing: Check, shear: Check) -> Check:
    """Each bolt counts with the lesser of its shear and bearing resistances."""
    to_design = shear.design_kN / shear.characteristic_kN
    bolts = list(map(min, bearing.per_bolt_kN, shear.per_bolt_kN))
    formula = f"{written_sum([force * to_design for force in bolts])}; each bolt is min(Fv, Fb)"
    return _group(bearing, shear, sum(bolts), sum(bolts) * to_design, formula)


def _group(bearing: Check, shear: Check, characteristic: float, design: float, text: str) -> Check:
    flags = (*bearing.flags, *shear.flags)
    return Check(bearing.standard, "bolt-group", "bolts", characteristic, design, text, flags=flags)
