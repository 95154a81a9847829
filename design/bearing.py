"""Bearing, bolt by bolt, and its sum over the joint."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from .formula import Worksheet, figure
from .layout import Joint, Ply
from .results import Check, Resistance, resistance


@dataclass(frozen=True)
class Place:
    """Where a bolt stands in one part."""

    end: bool  # in the row at that part's free end
    edge: bool  # in an outer line; both outer lines take the smaller edge distance


# Puts its factors on the worksheet and returns the expression for one bolt's resistance.
BearingRule = Callable[[Worksheet, Joint, Ply, Place], str]


def places(joint: Joint, ply: Ply) -> list[Place]:
    return [
        Place(end=row == ply.end_row, edge=line in (0, joint.across - 1))
        for row in range(joint.along)
        for line in range(joint.across)
    ]


def en_2005(sheet: Worksheet, joint: Joint, ply: Ply, place: Place) -> str:
    across = ["2.8 * e2 / d0 - 1.7"] * place.edge + ["1.4 * p2 / d0 - 1.7"] * (joint.across > 1)
    sheet.let_positive("k1", f"min({', '.join(across)}, 2.5)")
    along = "e1 / (3 * d0)" if place.end else "p1 / (3 * d0) - 1/4"
    sheet.let("alpha_b", f"min({along}, fub / fu, 1)")
    if joint.shear_planes == 1 and joint.along == 1:
        return "min(k1 * alpha_b, 1.5) * fu * d * t / gamma_M2"
    return "k1 * alpha_b * fu * d * t / gamma_M2"


def pren_2021(sheet: Worksheet, joint: Joint, ply: Ply, place: Place) -> str:
    sheet.let("k_m", "0.9" if ply.high_strength else "1")
    sheet.let("alpha_b", f"min({'e1 / d0' if place.end else 'p1 / d0 - 1/2'}, 3 * fub / fu, 3)")
    return "k_m * alpha_b * d * t * fu / gamma_M2"


def pren_2021_near_edge(sheet: Worksheet, joint: Joint, ply: Ply, place: Place) -> str:
    plain = pren_2021(sheet, joint, ply, place)
    return "min(k_m * alpha_b * d, 2 * (e2 - d0 / 2)) * t * fu / gamma_M2" if place.edge else plain


def pren_2021_deformation(sheet: Worksheet, joint: Joint, ply: Ply, place: Place) -> str:
    pren_2021(sheet, joint, ply, place)
    return "min(0.8 * k_m * alpha_b, 2) * d * t * fu / gamma_M2"


def aisc(sheet: Worksheet, joint: Joint, ply: Ply, place: Place) -> str:
    sheet.let("Lc", "e1 - d0 / 2" if place.end else "p1 - d0")
    return "phi * min(1.2 * Lc, 2.4 * d) * t * fu"


def aisc_ultimate(sheet: Worksheet, joint: Joint, ply: Ply, place: Place) -> str:
    aisc(sheet, joint, ply, place)
    return "phi * min(1.5 * Lc, 3 * d) * t * fu"


def thin_sheet(sheet: Worksheet, joint: Joint, ply: Ply, place: Place) -> str:
    sheet.symbols["t_sheet"] = ply.sheet_thickness
    sheet.let("alpha_b", f"min({'e1' if place.end else 'p1'} / (3 * d), 1)")
    sheet.let("k_t", "min((0.8 * t_sheet + 1.5) / 2.5, 1)")
    return "2.5 * alpha_b * k_t * fu * d * t / gamma_M2"


def bearing(standard: str, check: str, joint: Joint, rule: BearingRule, note: str = "") -> Check:
    """The sum over the bolts, each taken in the part where it is weaker."""
    by_ply = [_bolts_in(joint, ply, rule) for ply in joint.plies]
    bolts = [
        min(parts, key=lambda each: round(each.design_kN, 6)) for parts in zip(*by_ply, strict=True)
    ]
    used = dict.fromkeys(bolts)
    kinds = dict.fromkeys(each for part in by_ply for each in part)
    design = [bolt.design_kN for bolt in bolts]
    formulas = [f"{each.part}, {each.name}: {each.formula}" for each in used]
    return Check(
        standard,
        check,
        " and ".join(dict.fromkeys(bolt.part for bolt in bolts)),
        sum(bolt.characteristic_kN for bolt in bolts),
        sum(design),
        "; ".join([written_sum(design), *formulas]) if len(bolts) > 1 else bolts[0].formula,
        note=note,
        details=tuple(replace(each, governs=each in used) for each in kinds),
        per_bolt_kN=tuple(bolt.characteristic_kN for bolt in bolts),
    )


def written_sum(forces_kN: Sequence[float]) -> str:
    counts = Counter(map(figure, forces_kN))
    terms = " + ".join(f"{count} * {force}" for force, count in counts.items())
    return f"sum over the bolts = {terms} = {sum(forces_kN):.1f} kN"


def _bolts_in(joint: Joint, ply: Ply, rule: BearingRule) -> list[Resistance]:
    every = places(joint, ply)
    kinds = {}
    for place in set(every):
        name = "each end bolt" if place.end else "each inner bolt"
        if joint.across > 2:
            name += " of an outer line" if place.edge else " of an inner line"
        sheet = joint.sheet(ply)
        kinds[place] = resistance(sheet, name, ply.part, rule(sheet, joint, ply, place))
    return [kinds[place] for place in every]
