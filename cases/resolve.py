"""From what the user wrote to a Case, with every default derived, and back."""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from .case import Analysis, Bolts, Case, Covers, Plate, Published, Shift, Strip
from .errors import InputError, shown
from .fasteners import standard_hole
from .limits import check_bolts
from .material_file import steel_reference
from .rules import check_rules
from .schema import FORMAT_VERSION, AnalysisTable, BoltsTable, CaseTable, CoversTable, parse
from .steels import Steel, build_steel, steel_to_mapping
from .values import already_converted, fold, tidy

Folder = str | os.PathLike[str] | None

STIFF_COVER_RATIO = 1.5  # a cover this many times as thick as the plate stays elastic


def case_from_mapping(mapping: Mapping[str, Any], folder: Folder = None) -> Case:
    """The Case of a case file's content. Material files are looked for in ``folder``.

    Keys may also be dotted, as in ``{"plate.width": 150}``, and numbers may be text.
    """
    base = None if folder is None else Path(folder)
    dotted = {key: value for key, value in mapping.items() if "." in str(key)}
    content = {key: value for key, value in mapping.items() if key not in dotted}
    table = parse(CaseTable, _with_changes(content, dotted, base), folder=base)
    case = _resolve(table)
    check_rules(case, table.units)
    return _with_published(case, table)


def changed_case(
    given: Mapping[str, Any], changes: Mapping[str, Any], units: str, folder: Folder
) -> Case:
    if any(fold(str(key)) == "units" for key in changes):
        raise InputError("units cannot be changed in a finished case. Set it in the case file.")
    for field, value in changes.items():
        part, _, key = str(field).casefold().partition(".material.")
        tabulated = key in ("fy", "fu") and "flow_curve" in given.get(part, {}).get("material", {})
        if tabulated and f"{part}.material" not in changes:
            raise InputError(
                f"{field} = {shown(value)} would not change the flow curve of that steel. "
                f"Replace {part}.material as a whole, such as by {{ fy = ..., fu = ... }}."
            )
    content = already_converted(given) | {"units": units}
    base = None if folder is None else Path(folder)
    return case_from_mapping(_with_changes(content, changes, base), folder)


def _with_changes(
    content: Mapping[str, Any], changes: Mapping[str, Any], folder: Path | None
) -> Mapping[str, Any]:
    # Whole tables go first, so that "plate.material" does not undo "plate.material.C1".
    for field in sorted(changes, key=lambda field: str(field).count(".")):
        content = _with_value(content, str(field).split("."), changes[field], field, folder)
    return content


def _with_value(
    table: Mapping[str, Any], keys: list[str], value: Any, field: str, folder: Path | None
) -> dict[str, Any]:
    key = next((known for known in table if fold(str(known)) == fold(keys[0])), keys[0])
    if len(keys) > 1:
        inner = table.get(key)
        if inner is None and value is None:
            return dict(table)
        if fold(key) == "material" and inner is not None and not isinstance(inner, Mapping):
            try:
                inner = steel_reference(inner, folder)
            except ValueError as error:
                raise InputError(f"{field.rpartition('.')[0]} = {shown(inner)} {error}") from None
        if inner is not None and not isinstance(inner, Mapping):
            raise InputError(f"{field} is not a field: {key} is a value, not a table.")
        value = _with_value(inner or {}, keys[1:], value, field, folder)
    return {**table, key: value}


def _resolve(table: CaseTable) -> Case:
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
    given = table.model_dump(exclude_unset=True, exclude={"published"}) | {"original_units": units}
    return Case(table.name, units, plate, bolts, covers, strip, analysis, None, given)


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


def _with_published(case: Case, table: CaseTable) -> Case:
    """Attach the published values, unless they are marked as those of another joint."""
    if table.published is None or table.published.joint not in (None, mark := _fingerprint(case)):
        return case
    values = table.published.model_dump(exclude={"joint"})
    given = {**case._given, "published": values | {"joint": mark}}
    return replace(case, published=Published(**values), _given=given)


def _fingerprint(case: Case) -> str:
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


def case_to_mapping(case: Case) -> dict[str, Any]:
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
        content["published"]["joint"] = _fingerprint(case)
    return content
