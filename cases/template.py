"""A commented case file to start from."""

from collections.abc import Mapping
from typing import Any

from .case import Case, case_from_mapping
from .catalogue.library import find_specimen
from .inputs.toml_text import on_one_line, toml_document, toml_line
from .sections.tables import is_section
from .splice_template import splice_template

_EXAMPLE = {
    "plate": {"width": 150, "thickness": 12, "material": "S355"},
    "bolts": {"diameter": 20, "hole": 22, "along": 1, "across": 2, "e1": 40, "p2": 70}
    | {"grade": "10.9"},
}

# For each key: a sample value, shown commented out when the case has none, and what it means.
_GUIDE: dict[str, dict[str, tuple[Any, str]]] = {
    "plate": {
        "width": (150, "across the load"),
        "thickness": (12, ""),
        "material": (
            "S355",
            "a name such as S355J2 or 1.4301, { fy = 380, fu = 520, elongation = 0.25 } or a file",
        ),
        "length": (100, "from the last row to the loaded face"),
        "E": (200000, "Young's modulus; 210000 when left out"),
    },
    "bolts": {
        "diameter": (20, 'or "M20", "3/4"'),
        "hole": (22, "standard clearance when left out"),
        "along": (1, "bolts in a line along the load"),
        "across": (1, "such lines side by side"),
        "e1": (40, "from the plate's free end to the first row"),
        "p1": (60, "spacing along the load; [60, 75] for unequal ones"),
        "p2": (70, "spacing across the load"),
        "e2": (40, "to one edge; the group is centred when left out"),
        "stagger": (30, "every second line lies this much further from the free end"),
        "slot": ({"length": 30, "direction": "along"}, 'in the plate; or "across"'),
        "threads": (False, "plain shanks in the shear planes; threads when left out"),
        "grade": ("10.9", "or 8.8, A325, A4-70 and the like; measured: { fy = 940, fu = 1080 }"),
        "plastic": (True, "whether the bolts can yield; in M3 they can when left out"),
        "washers": (True, "under head and nut"),
        "preload": (100, "force in each bolt; snug tight when left out"),
        "play": (0, "along a snug bolt; 0 is an ideal clamp; a real one's when left out"),
        "head": (10.2, "diameter of a screw's head or washer; two diameters when left out"),
        "shear_strength": (8.2, "of one screw, as its maker states it; it overrides the grade"),
        "category": ("A", "bearing; with a preload B (no slip in service) or C, the default"),
        "countersunk": (True, "for check and draw; a run cannot model them"),
        "shifts": ([{"bolt": 1, "plate": 1}], "holes moved away from the free end"),
    },
    "covers": {
        "count": (2, "1 makes a single lap"),
        "thickness": (20, "of each; stiff when left out"),
        "material": ("S355", "the plate's when left out"),
        "e1": (40, "the covers' end distance; the plate's when left out"),
        "width": (140, "the plate's when left out"),
        "filler": (10, "a loose packing plate under each cover"),
        "slot": ({"length": 30, "direction": "across"}, 'or "along"'),
    },
    "strip": {
        "hole": (22, "0 for none"),
        "e2": (40, "from one edge to the hole's centre; centred when left out"),
        "grips": ("clamped", 'or "hinged"'),
        "length": (280, "between the grips"),
    },
    "analysis": {
        "model": ("M2", "M1, M2, M3 or design; the cheapest that will do when left out"),
        "mesh": ("standard", "coarse, standard or fine"),
        "friction": (0.25, "between plate and covers"),
        "kinetic_friction": (0.1, "what it falls to once they slide; no fall when left out"),
        "shank_friction": (0.1, "between a shank and its holes; none when left out"),
        "head_friction": (0, "under heads and nuts; 0.15 when left out"),
        "travel": (15, "when left out, run until the joint fails"),
        "unload_at": ([2, 5], "unloads and reloads at each, for the permanent set"),
        "fracture": (True, "go on until the plate tears"),
        "loading": ("compression", 'or "bending", in the plate\'s plane; tension when left out'),
        "sway": (False, "braces the loaded face; a compressed joint may sway when left out"),
    },
    "load": {
        "force": (400, "the design action, for a utilisation"),
        "service_force": (300, "the action in service, for category B"),
        "moment": (20, "kNm or kip-in, in place of a force; it bends the joint"),
        "angle": (30, "degrees from the plate's axis"),
        "eccentricity": (100, "of the line of action, from the bolt group's centre"),
    },
}
# Keys that exclude some of those above, so that a template has them only if its specimen does.
_OTHER_KINDS: dict[str, dict[str, tuple[Any, str]]] = {
    "plate": {
        "section": ("angle", 'or "double-angle"; bolted through the leg that is its width'),
        "leg": (60, "the outstanding leg"),
    },
    "bolts": {"type": ("screw", "with its head on the plate")},
    "covers": {"clamping": (False, "they stand clear, so the plate can curl")},
    "analysis": {"imperfection": (1, "of a plate that can buckle; 0 holds it flat")},
}
_LOAD_CASES = """\
## For several loads, repeat this in place of [load], with any of its keys:
## [[load_cases]]
## name = "wind"
## force = 250
## loading = "compression"
"""
_SEE_ALSO = "## Outlines, free hole positions, angles and screws: see docs/case-file.md."


def case_template(name: str = "joint", *, member: bool = False) -> str:
    """The text of a commented case file to start from.

    Parameters
    ----------
    name : str
        What to call the case. A catalogue name gives that specimen's dimensions, and a rolled
        section's name, such as "HEB 300", a splice of that member.
    member : bool
        Whether to describe a member splice, whatever the name.

    Returns
    -------
    str
        TOML, in mm, MPa and kN; for a W or C shape in inches, ksi and kip.
    """
    specimen = find_specimen(name)
    if member or (specimen is None and is_section(name)):
        return splice_template(name)
    case = specimen or case_from_mapping({"name": name, **_EXAMPLE})
    title = f"{case.name}-variant" if specimen else case.name
    lines = [
        "format_version = 1",
        toml_line("name", title),
        _commented('units = "mm"', 'mm, MPa, kN; or "in": in, ksi, kip'),
    ]
    for_joints = {"bolts", "covers", "model", "angle", "eccentricity", "plate.length"}
    for_joints |= {"service_force", "moment"}
    for_joints |= {"friction", "kinetic_friction", "shank_friction", "head_friction"}
    screws = case.bolts is not None and case.bolts.type == "screw"
    unused = {"strip"} if case.bolts else for_joints
    unused |= {"play"} if screws else {"head", "shear_strength"}
    for table, guide in _GUIDE.items():
        if table not in unused:
            keys = {k: entry for k, entry in guide.items() if not {k, f"{table}.{k}"} & unused}
            given = case._given.get(table, {})
            keys |= {
                key: entry for key, entry in _OTHER_KINDS.get(table, {}).items() if key in given
            }
            lines += ["", *_table_lines(table, keys, given)]
    return "\n".join([*lines, "", _LOAD_CASES, _SEE_ALSO]) + "\n"


def as_given(case: Case) -> str:
    """The text of a case file with only the keys that were given, so that defaults stay so."""
    given = {key: value for key, value in case._given.items() if key != "original_units"}
    top = {"units": "mm", "original_units": None if case.units == "mm" else case.units}
    return toml_document(_plain(given) | top)


def _table_lines(
    table: str, guide: Mapping[str, tuple[Any, str]], given: Mapping[str, Any]
) -> list[str]:
    lines, after = [f"[{table}]"], []
    for key, (sample, meaning) in guide.items():
        value = _plain(given.get(key, sample))
        if isinstance(value, Mapping) and "flow_curve" in value:
            after = ["", toml_document(value, f"{table}.{key}").rstrip()]
            continue
        line = on_one_line(toml_line(key, value))
        lines.append(_commented(line if key in given else f"# {line}", meaning))
    return lines + after


def _plain(value: Any) -> Any:
    """A value as a person would type it: 20 for 20.0, and a steel by its name alone."""
    if isinstance(value, Mapping):
        if set(value) == {"name"}:
            return value["name"]
        return {key: _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _commented(line: str, comment: str) -> str:
    return f"{line:<24}  # {comment}" if comment else line
