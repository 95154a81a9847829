"""From what the user wrote to a description, with every default derived, and back."""

import hashlib
import json
from dataclasses import fields
from typing import Any

from .description import Analysis, Bolts, Covers, Description, Plate, Shift, Strip
from .fasteners import standard_hole
from .inputs.errors import InputError, shown
from .inputs.toml_tables import FORMAT_VERSION
from .inputs.values import tidy
from .limits import check_bolts
from .schema import AnalysisTable, BoltsTable, CaseTable, CoversTable
from .steels.steel import Steel, build_steel, steel_to_mapping

STIFF_COVER_RATIO = 1.5  # a cover this many times as thick as the plate stays elastic


def describe(table: CaseTable) -> Description:
    if (table.bolts is None) == (table.strip is None):
        raise InputError(
            "bolts is missing. Add a [bolts] table, or [strip] for a plate without bolts."
            if table.bolts is None
            else "strip cannot be given with bolts. Keep either [bolts] or [strip]."
        )
    units = table.original_units or table.units
    width, thickness = table.plate.width, table.plate.thickness
    steel = build_steel(table.plate.material, "plate.material", table.units)
    bolts = covers = strip = None
    if table.bolts is not None:
        bolts = _bolts(table.bolts, width, units)
        length = table.plate.length or tidy(max(width / 2, 3 * bolts.hole))
        plate = Plate(width, thickness, length, steel)
        covers = _covers(table.covers or CoversTable(), plate, bolts, table.units)
        model = "M2" if _are_stiff(covers, plate) else "M3"
    else:
        strip = _strip(table)
        plate = Plate(width, thickness, strip.length / 2, steel)
        model = "strip"
    options = (table.analysis or AnalysisTable()).model_dump()
    options["model"] = options["model"] or model
    analysis = Analysis(**options)
    return Description(table.name, units, plate, bolts, covers, strip, analysis, None)


def _bolts(table: BoltsTable, width: float, units: str) -> Bolts:
    along, p1 = _line("along", table.along, "p1", table.p1)
    across, p2 = _line("across", table.across, "p2", table.p2)
    check_bolts(along * across, f"bolts.along = {shown(along)} and bolts.across = {shown(across)}")
    return Bolts(
        diameter=table.diameter,
        hole=table.hole or standard_hole(table.diameter),
        along=along,
        across=across,
        e1=table.e1,
        e2=table.e2 or tidy((width - (across - 1) * p2) / 2),
        p1=p1,
        p2=p2,
        grade=table.grade or ("A325" if units == "in" else "8.8"),
        plastic=table.plastic,
        washers=table.washers,
        preload=table.preload,
        shifts=tuple(sorted(Shift(**shift.model_dump()) for shift in table.shifts)),
    )


def _line(key: str, count: int | None, pitch_key: str, pitch: float | None) -> tuple[int, float]:
    if count is None and pitch:
        raise InputError(
            f"bolts.{key} is missing, though bolts.{pitch_key} is given. "
            f"Add the number of bolts {key} the load."
        )
    if count is None or count == 1:
        return 1, 0.0
    if pitch is None:
        raise InputError(
            f"bolts.{pitch_key} is missing. With bolts.{key} = {shown(count)}, "
            f"add the spacing {key} the load."
        )
    return count, pitch


def _covers(table: CoversTable, plate: Plate, bolts: Bolts, units: str) -> Covers:
    return Covers(
        count=table.count,
        thickness=table.thickness or max(20.0, 2 * plate.thickness),
        e1=table.e1 or bolts.e1,
        material=build_steel(table.material, "covers.material", units)
        if table.material
        else plate.material,
    )


def _are_stiff(covers: Covers, plate: Plate) -> bool:
    return (
        covers.count == 2
        and covers.thickness >= tidy(STIFF_COVER_RATIO * plate.thickness)
        and covers.thickness * covers.material.fu >= plate.thickness * plate.material.fu
    )


def _strip(table: CaseTable) -> Strip:
    assert table.strip is not None
    if table.covers is not None:
        raise InputError("covers cannot be given for a strip. Leave [covers] out.")
    if table.plate.length is not None:
        raise InputError("plate.length is for joints. Give strip.length, between the grips.")
    strip, width = table.strip, table.plate.width
    return Strip(strip.hole, strip.e2 or width / 2, strip.grips, strip.length or tidy(3 * width))


def fingerprint(case: Description) -> str:
    """A mark of the specimen itself, which no choice of how to model it changes."""
    sizes: list[object] = [case.plate.width, case.plate.thickness, case.analysis.loading]
    steels = [case.plate.material]
    if (bolts := case.bolts) and (covers := case.covers):
        sizes += [bolts.diameter, bolts.hole, bolts.along, bolts.across, bolts.e1, bolts.e2]
        sizes += [bolts.p1, bolts.p2, bolts.grade, bolts.washers, bolts.preload, bolts.shifts]
        sizes += [covers.count, covers.thickness, covers.e1]
        steels.append(covers.material)
    if strip := case.strip:
        sizes += [strip.hole, strip.e2, strip.grips, strip.length]
    sizes += [(steel.fy, steel.fu) for steel in steels]
    return hashlib.sha256(json.dumps(sizes).encode()).hexdigest()[:12]


def case_to_mapping(case: Description) -> dict[str, Any]:
    """A case file's content in mm, MPa and kN, with every default filled in."""
    content: dict[str, Any] = {"format_version": FORMAT_VERSION, "name": case.name, "units": "mm"}
    if case.units != "mm":
        content["original_units"] = case.units
    for key in ("plate", "bolts", "covers", "strip", "analysis", "published"):
        if (part := getattr(case, key)) is not None:
            values = {field.name: getattr(part, field.name) for field in fields(part)}
            content[key] = {
                name: steel_to_mapping(value) if isinstance(value, Steel) else value
                for name, value in values.items()
                if value is not None
            }
    if case.bolts is None:
        del content["plate"]["length"]
    else:
        content["bolts"]["shifts"] = [shift._asdict() for shift in case.bolts.shifts]
    if case.published is not None:
        content["published"]["joint"] = fingerprint(case)
    return content
