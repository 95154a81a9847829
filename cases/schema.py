"""What a case file may hold, key by key. A key that was left out is None or has its default."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from . import values
from .errors import InputError, nearest, shown, suggestion
from .fasteners import GRADES
from .values import (
    Count,
    Diameter,
    Force,
    Label,
    Length,
    LengthOrZero,
    Number,
    Offset,
    Strength,
    Switch,
    Units,
    between,
    one_of,
)

FORMAT_VERSION = 1
MAX_CURVE_POINTS = 5000


class Table(BaseModel):
    """A TOML table whose keys may be in any letter case, and must all be known."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _spell_keys(cls, given: object) -> object:
        if not isinstance(given, Mapping):
            raise ValueError("must be a table of keys and values.")
        known = {values.fold(key): key for key in cls.model_fields}
        spelt: dict[str, object] = {}
        for key, value in given.items():
            proper = known.get(values.fold(str(key)))
            if proper is None:
                raise _BadKey(str(key), _unknown_key(str(key), list(cls.model_fields)))
            if proper in spelt:
                raise _BadKey(proper, "is given twice. Keep one.")
            spelt[proper] = value
        return {key: value for key, value in spelt.items() if value is not None}


class _BadKey(ValueError):
    def __init__(self, key: str, problem: str) -> None:
        super().__init__(problem)
        self.key = key[:60]


def _unknown_key(key: str, valid: list[str]) -> str:
    homes = [field for field in case_fields() if field.partition(".")[2] == key.lower()]
    if homes and nearest(key, valid) is None:
        return f"is not a key here. Did you mean {' or '.join(homes)}?"
    return f"is not a known key. {suggestion(key, valid)}"


def _flow_curve(given: object, info: ValidationInfo) -> list[tuple[float, float]]:
    form = "must be a list of [true plastic strain, true stress] pairs"
    if not isinstance(given, list | tuple) or not 0 < len(given) <= MAX_CURVE_POINTS:
        raise ValueError(f"{form}, at most {MAX_CURVE_POINTS}.")
    points: list[tuple[float, float]] = []
    for index, pair in enumerate(given, 1):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise ValueError(f"{form}; point {index} is {shown(pair)}.")
        try:
            strain = values.number(pair[0])
            if not points and strain != 0:
                raise ValueError("must have zero plastic strain; the strain comes first in a pair.")
            if points and not points[-1][0] < strain <= 10:
                raise ValueError("must have a strain above the one before, and at most 10 (not %).")
            quantity = values.FLOW_STRESS if points else values.STRENGTH
            points.append((strain, quantity.convert(pair[1], values.units_of(info))))
        except ValueError as error:
            raise ValueError(f"has a fault: point {index}, {shown(pair)}, {error}") from None
    return points


class SteelTable(Table):
    name: Label | None = None
    fy: Strength | None = None
    fu: Strength | None = None
    flow_curve: Annotated[list[tuple[float, float]], BeforeValidator(_flow_curve)] | None = None
    estimated: Switch | None = None
    stainless: Switch = False
    uniform_elongation: Annotated[float, between(0.02, 0.8)] | None = None
    W: Annotated[float, between(-2, 1)] | None = None
    C1: Annotated[float, between(0.01, 10)] | None = None
    C2: Annotated[float, between(0.01, 10)] | None = None
    element_size: Length | None = None
    failure_displacement: Length | None = None


def _steel(given: object, info: ValidationInfo) -> object:
    """Turn a steel's name, or the path of a material file, into a table."""
    if isinstance(given, Mapping):
        return given
    from .material_file import steel_reference  # which itself builds on these tables

    return steel_reference(given, (info.context or {}).get("folder"))


SteelEntry = Annotated[SteelTable, BeforeValidator(_steel)]


class PlateTable(Table):
    width: Length
    thickness: Length
    material: SteelEntry
    length: Length | None = None


class ShiftTable(Table):
    bolt: Count
    plate: Offset = 0.0
    cover: Offset = 0.0


class BoltsTable(Table):
    diameter: Diameter
    hole: Length | None = None
    along: Count | None = None
    across: Count | None = None
    e1: Length
    e2: Length | None = None
    p1: LengthOrZero | None = None
    p2: LengthOrZero | None = None
    grade: Annotated[str, BeforeValidator(one_of(GRADES))] | None = None
    plastic: Switch = False
    washers: Switch = False
    preload: Force = 0.0
    shifts: tuple[ShiftTable, ...] = ()


class CoversTable(Table):
    count: Count = 2
    thickness: Length | None = None
    material: SteelEntry | None = None
    e1: Length | None = None


class StripTable(Table):
    hole: LengthOrZero = 0.0
    e2: Length | None = None
    grips: Annotated[str, BeforeValidator(one_of(["clamped", "hinged"]))] = "clamped"
    length: Length | None = None


class AnalysisTable(Table):
    model: Annotated[str, BeforeValidator(one_of(["M1", "M2", "M3", "strip"]))] | None = None
    mesh: Annotated[str, BeforeValidator(one_of(["coarse", "standard", "fine"]))] = "standard"
    friction: Annotated[float, between(0, 1)] = 0.25
    shank_friction: Annotated[float, between(0, 1)] = 0.0
    travel: Length | None = None
    fracture: Switch = False
    loading: Annotated[str, BeforeValidator(one_of(["tension", "bending"]))] = "tension"


Positive = Annotated[float, between(1e-6, 1e9)]


class PublishedTable(Table):
    """Its keys carry their units, so a file in inches gives them in kN and mm too."""

    source: str = ""
    series: str = ""
    test_peak_kN: Positive | None = None
    test_displacement_at_peak_mm: Positive | None = None
    test_failure: str | None = None
    test_failure_modes: tuple[str, ...] = ()
    test_stopped_early: Switch = False
    abaqus_model: str | None = None
    abaqus_force_kN: Positive | None = None
    abaqus_displacement_mm: Positive | None = None
    abaqus_bolt_forces_kN: tuple[Number, ...] = ()
    abaqus_friction_kN: Number | None = None
    abaqus_moment_kNm: Positive | None = None
    note: str = ""
    joint: str | None = None


class CaseTable(Table):
    format_version: Count = FORMAT_VERSION
    name: Label = "joint"
    units: Units = "mm"
    original_units: Units | None = None
    plate: PlateTable
    bolts: BoltsTable | None = None
    covers: CoversTable | None = None
    strip: StripTable | None = None
    analysis: AnalysisTable | None = None
    published: PublishedTable | None = None


def case_fields() -> list[str]:
    """Every field that ``Case.replace`` and a study can set, such as ``"bolts.e1"``."""
    tables: dict[str, type[Table]] = {
        "plate": PlateTable,
        "bolts": BoltsTable,
        "covers": CoversTable,
        "strip": StripTable,
        "analysis": AnalysisTable,
        "plate.material": SteelTable,
        "covers.material": SteelTable,
    }
    fields = [f"{name}.{key}" for name, table in tables.items() for key in table.model_fields]
    return ["name", *fields]


AnyTable = TypeVar("AnyTable", bound=Table)


def parse(table: type[AnyTable], given: Mapping[str, Any], **context: object) -> AnyTable:
    """Check a file's content and convert it from its ``units``; report every fault at once."""
    top = {values.fold(str(key)): value for key, value in given.items()}
    version = top.get("formatversion")
    if isinstance(version, int | float) and version > FORMAT_VERSION:
        raise InputError(
            f"format_version = {shown(version)} is newer than {FORMAT_VERSION}, the latest that "
            "this boltsplice reads. Upgrade boltsplice."
        )
    try:
        units = values.unit_system(top.get("units") or "mm")
    except ValueError as error:
        raise InputError(f"units = {shown(top['units'])} {error}") from None
    try:
        return table.model_validate(given, context={"units": units, **context})
    except ValidationError as error:
        raise InputError("\n".join(_describe(fault) for fault in error.errors()[:10])) from None


def _describe(fault: Mapping[str, Any]) -> str:
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, _BadKey):
        return f"{_dotted([*fault['loc'], cause.key])} {cause}"
    field = _dotted(fault["loc"])
    if fault["type"] == "missing":
        *tables, key = fault["loc"]
        mend = f"Add {key} = ... to [{_dotted(tables)}]." if tables else f"Add a [{key}] table."
        return f"{field} is missing. {mend}"
    kinds = {"tuple_type": "must be a list in square brackets.", "string_type": "must be text."}
    problem = cause or kinds.get(fault["type"], f"is not valid: {fault['msg']}.")
    return f"{field} = {shown(fault['input'])} {problem}"


def _dotted(place: Sequence[int | str]) -> str:
    return "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in place).lstrip(".")
