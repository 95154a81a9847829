"""Steels by name, by their strengths or by a flow curve."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from ...materials import Damage, FlowCurve, Material, curves
from ..fasteners import GRADES, measured_grade
from ..inputs.errors import InputError
from ..inputs.values import LENGTH, STRENGTH, fold, tidy
from . import ductility
from .ductility import DEFAULT_DAMAGE as DEFAULT_DAMAGE
from .grades import NamedSteel, named_steel, steel_hint
from .grades import steel_names as steel_names
from .schema import SteelTable

LATEST_NECKING = 0.6  # a true plastic strain that no steel's uniform elongation exceeds
STRENGTH_MISMATCH = 1.3  # how far a stated strength may lie from that of the flow curve
_DEFAULT_LENGTHS = DEFAULT_DAMAGE.element_size, DEFAULT_DAMAGE.failure_displacement


@dataclass(frozen=True)
class Steel:
    """A steel: ``fy`` and ``fu`` (MPa) serve the design checks, and ``solid`` the solver.

    ``estimated`` says that the flow curve is an estimate from the strengths. Such a curve used
    Ling's weight ``w`` and, if it was given, the strain at fu, ``uniform_elongation``.
    A stainless steel's ``family`` makes it a two-stage Ramberg-Osgood curve.

    ``solid`` has damage only if C1 or C2 was given; ``damage`` always has it. ``elongation`` is
    that at fracture, if it was given. ``damage_lengths`` are the element size and the failure
    displacement of an estimated damage, in mm. Unless ``element_size_given``, a fracture run may
    use larger elements.
    """

    name: str
    fy: float
    fu: float
    solid: Material
    stainless: bool = False
    estimated: bool = False
    w: float | None = None
    uniform_elongation: float | None = None
    family: str | None = None
    elongation: float | None = None
    damage_lengths: tuple[float, float] = _DEFAULT_LENGTHS
    element_size_given: bool = False

    @property
    def damage(self) -> Damage:
        """Its calibrated damage, or else an estimate from ``fracture_elongation``."""
        if self.solid.damage:
            return self.solid.damage
        size, displacement = self.damage_lengths
        estimate = ductility.estimated_damage(self.fracture_elongation)
        return replace(estimate, element_size=size, failure_displacement=displacement)

    @property
    def damage_is_calibrated(self) -> bool:
        """Whether its name or its table gives C1 or C2."""
        return self.solid.damage is not None

    @property
    def fracture_elongation(self) -> float:
        """The elongation at fracture, as a plain share: the given one, or else an estimate."""
        if self.elongation is not None:
            return self.elongation
        uniform = self.uniform_elongation
        if not self.stainless:
            return ductility.carbon_elongation(self.fy, self.fu, uniform)
        if self.w is None and self.solid.flow:  # a tabulated curve keeps no family
            uniform = ductility.uniform_elongation_of(self.solid.flow)
        return ductility.stainless_elongation(self.fy, self.fu, uniform, self.family)

    @property
    def grade_fy(self) -> float:
        """The yield strength that its name stands for, as thin plate has it; without one, fy."""
        named = named_steel(self.name)
        return max(named.bands[0].fy, self.fy) if named else self.fy


@cache
def bolt_steel(grade: str, strengths: tuple[float, float] | None = None) -> Steel:
    """A bolt grade: parabolic hardening from fy to fu, then a constant true stress."""
    fy, fu, strain_at_fu = measured_grade(*strengths) if strengths else GRADES[grade]
    flow = curves.true_flow_curve(curves.parabolic_engineering_curve(fy, fu, strain_at_fu))
    return Steel(
        grade, fy, fu, Material(flow), stainless=grade[:3] in ("A2-", "A4-"), estimated=True
    )


def build_steel(
    table: SteelTable, field: str = "material", units: str = "mm", thickness: float = 0.0
) -> Steel:
    """The steel that a table describes. ``field`` and ``units`` serve the error messages.

    A named grade has the strengths of its ``thickness``, in mm.
    """
    table = _with_family(_with_named_values(table, field, units, thickness), field)
    if table.fy is not None and table.fu is not None and table.fu < table.fy:
        raise InputError(
            f"{field}.fu = {STRENGTH.text(table.fu, units)} is below fy = "
            f"{STRENGTH.text(table.fy, units)}. The tensile strength is at least the yield "
            "strength: check whether they are swapped."
        )
    if table.flow_curve is not None:
        return _tabulated_steel(table, table.flow_curve, field, units)
    if table.fy is None or table.fu is None:
        missing = "fy" if table.fy is None else "fu"
        raise InputError(
            f"{field}.{missing} is missing. Give fy and fu, a flow_curve, or a steel's name."
        )
    weight = curves.default_ling_weight(table.fy) if table.W is None else table.W
    strengths, young, end = (table.fy, table.fu), table.E or curves.YOUNG, table.uniform_elongation
    if table.elongation is not None and end is not None and table.elongation <= end:
        raise InputError(
            f"{field}.elongation = {table.elongation:g} must exceed uniform_elongation = {end:g}, "
            "as a coupon breaks after it necks. Check whether they are swapped."
        )
    if table.family:
        points = curves.ramberg_osgood_curve(*strengths, table.family, young, end)
        flow = curves.extend_past_necking(curves.true_flow_curve(points, young), weight)
    else:
        flow = curves.estimated_flow_curve(
            *strengths, weight, stainless=table.stainless, strain_at_fu=end
        )
    return Steel(
        name=table.name or name_from_strengths(table.fy, table.fu),
        fy=table.fy,
        fu=table.fu,
        solid=Material(flow, _damage(table), young),
        stainless=table.stainless,
        estimated=True,
        w=weight,
        uniform_elongation=end,
        family=table.family,
        **_ductility(table),
    )


def _with_named_values(table: SteelTable, field: str, units: str, thickness: float) -> SteelTable:
    """Fill in what a known name implies. Any other name is only a label."""
    if table.name is None or table.flow_curve is not None:
        return table
    named = named_steel(table.name)
    if named is None:
        if table.fy is None and table.fu is None:
            raise InputError(
                f"{field}.name = {table.name!r} is not a known steel. {steel_hint(table.name)}"
            )
        return table
    given = table.model_dump(exclude_unset=True, exclude={"name"})
    for key in ("fy", "fu", "W"):
        if "flow_curve" in named.keys and key in given:
            raise InputError(
                f"{field}.{key} cannot change {named.name}, which has a published flow curve. "
                f"Give {field} as {{ fy = ..., fu = ... }} without that name."
            )
    values = named.keys | {"name": named.name}
    if table.fy is None or table.fu is None:
        values |= _strengths(named, field, units, thickness)
    elif fold(table.name) != fold(named.name) or named.standard:
        # A stored table is complete, and its name may have been no more than a label.
        values = {} if "stainless" in given else named.keys
    return table.model_copy(update=values | given)


def _strengths(named: NamedSteel, field: str, units: str, thickness: float) -> dict[str, float]:
    for band in named.bands:
        if thickness <= band.up_to:
            return {"fy": band.fy, "fu": band.fu}
    raise InputError(
        f"{field} = {named.name!r} has nominal strengths up to a thickness of "
        f"{LENGTH.text(band.up_to, units)}, not {LENGTH.text(thickness, units)}. "
        "Give { fy = ..., fu = ... }."
    )


def _with_family(table: SteelTable, field: str) -> SteelTable:
    if table.family is None:
        return table
    if "stainless" in table.model_fields_set and not table.stainless:
        raise InputError(
            f"{field}.stainless = false does not fit a steel of the {table.family} family. "
            "Leave it out."
        )
    return table.model_copy(update={"stainless": True, "E": table.E or curves.STAINLESS_YOUNG})


def _tabulated_steel(
    table: SteelTable, points: list[tuple[float, float]], field: str, units: str
) -> Steel:
    if table.uniform_elongation is not None:
        raise InputError(f"{field}.uniform_elongation has no effect on a flow curve. Leave it out.")
    flow = FlowCurve(tuple(point[0] for point in points), tuple(point[1] for point in points))
    if table.W is not None:
        if flow.plastic_strain[-1] > LATEST_NECKING:
            raise InputError(
                f"{field}.W continues a flow curve that ends at necking, but this one runs to a "
                f"strain of {flow.plastic_strain[-1]:.3g}. Leave W out, or shorten the curve."
            )
        flow = curves.extend_past_necking(flow, table.W)
    strength = float(f"{curves.tensile_strength(flow):.6g}")
    for key, stated, implied in (("fy", table.fy, flow.stress[0]), ("fu", table.fu, strength)):
        # A rounded curve may leave the elastic line far below its proof strength.
        highest = strength * STRENGTH_MISMATCH
        if stated is not None and not implied / STRENGTH_MISMATCH <= stated <= highest:
            raise InputError(
                f"{field}.{key} = {STRENGTH.text(stated, units)} does not fit the flow_curve, "
                f"which gives {STRENGTH.text(implied, units)}. Mend one, or leave {key} out."
            )
    fy = table.fy or min(flow.stress[0], table.fu or flow.stress[0])
    fu = table.fu or max(strength, fy)
    if not STRENGTH.low <= fu <= STRENGTH.high:
        raise InputError(
            f"{field}.flow_curve gives a tensile strength of {STRENGTH.text(fu, units)}, above "
            f"the limit of {STRENGTH.text(STRENGTH.high, units)}. Check its stresses."
        )
    return Steel(
        name=table.name or name_from_strengths(fy, fu),
        fy=fy,
        fu=fu,
        solid=Material(flow, _damage(table), table.E or curves.YOUNG),
        stainless=table.stainless,
        estimated=bool(table.estimated),
        **_ductility(table),
    )


def _damage(table: SteelTable) -> Damage | None:
    if not (table.C1 or table.C2):
        return None
    return Damage(table.C1 or DEFAULT_DAMAGE.c1, table.C2 or DEFAULT_DAMAGE.c2, *_lengths(table))


def _lengths(table: SteelTable) -> tuple[float, float]:
    size, displacement = _DEFAULT_LENGTHS
    return table.element_size or size, table.failure_displacement or displacement


def _ductility(table: SteelTable) -> dict[str, Any]:
    """The fields of a Steel from which its damage is estimated."""
    lengths = _DEFAULT_LENGTHS if _damage(table) else _lengths(table)
    given = bool(table.element_size and not _damage(table))
    return {"elongation": table.elongation, "damage_lengths": lengths, "element_size_given": given}


def name_from_strengths(fy: float, fu: float) -> str:
    return f"fy {tidy(fy):.4g}, fu {tidy(fu):.4g} MPa"


def steel_to_mapping(steel: Steel) -> dict[str, Any]:
    """The table, in mm and MPa, from which ``build_steel`` gives this steel again."""
    table: dict[str, Any] = {"fy": steel.fy, "fu": steel.fu, "stainless": steel.stainless}
    if steel.name != name_from_strengths(steel.fy, steel.fu):
        table = {"name": steel.name} | table
    if steel.solid.young != curves.YOUNG:
        table["E"] = steel.solid.young
    if damage := steel.solid.damage:
        table |= {"C1": damage.c1, "C2": damage.c2, "element_size": damage.element_size}
        table["failure_displacement"] = damage.failure_displacement
    elif steel.element_size_given or steel.damage_lengths[0] != DEFAULT_DAMAGE.element_size:
        table["element_size"], table["failure_displacement"] = steel.damage_lengths
    elif steel.damage_lengths != _DEFAULT_LENGTHS:
        table["failure_displacement"] = steel.damage_lengths[1]
    if steel.elongation is not None:
        table["elongation"] = steel.elongation
    estimate = table | {"W": steel.w}
    if steel.uniform_elongation is not None:
        estimate["uniform_elongation"] = steel.uniform_elongation
    if steel.family:
        estimate |= {"family": steel.family, "E": steel.solid.young}
    if steel.w is not None and _gives(estimate, steel):
        return estimate  # without the points, so that an edit of fy, fu or W takes effect
    if (flow := steel.solid.flow) is None:
        raise InputError(f"The steel {steel.name!r} has no flow curve, so it cannot be saved.")
    if not damage and (steel.uniform_elongation or steel.family):
        table["elongation"] = steel.fracture_elongation  # the points cannot keep what it rests on
    points = list(zip(flow.plastic_strain, flow.stress, strict=True))
    return table | {"estimated": steel.estimated, "flow_curve": points}


def _gives(table: dict[str, Any], steel: Steel) -> bool:
    try:
        return build_steel(SteelTable.model_construct(**table)) == steel
    except InputError:
        return False
