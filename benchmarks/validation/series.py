"""The series that the validation page shows, and the CSV that holds a row for each specimen run."""

import csv
from dataclasses import dataclass, field

from boltsplice.post.files import write_atomic
from boltsplice.validation import specimens


@dataclass(frozen=True)
class Series:
    """The arguments of one ``boltsplice validate``.

    ``in_view`` says whether it was looked at while the settings of snug bolts, tearing, slip and
    screws were chosen.
    """

    joints: str
    published: str
    only: str = ""
    options: dict = field(default_factory=dict)
    in_view: str = "blind"

    def entries(self):
        return specimens(self.published, self.only, **self.options)


_B1 = "B1 in view, B2 blind"
# The cheapest first, which is the order in which they are solved.
SERIES = {
    "strips": Series("strips with a hole", "strips"),
    "KY": Series("one or two bolts in line", "KY"),
    "AL": Series("the same in high-strength steel", "AL"),
    "RE": Series("one bolt and no covers; many curled", "RE"),
    "B-M1": Series("series B with rigid bolts", "B1,B2", options={"model": "M1"}, in_view=_B1),
    "B": Series("one bolt, or two across", "B1,B2", in_view=_B1),
    "L": Series("three or four bolts in line", "L", in_view="L13 in view"),
    "L-M2": Series("series L as in the thesis, to 22 mm", "L", options={"model": "M2"}),
    "T1": Series("block tearing of a gusset", "T1"),
    "Delft": Series(
        "block tearing", "Delft", options={"fracture": False}, in_view="A1-1 and B3 in view"
    ),
    "Talja-double": Series("stainless double laps", "Talja-double"),
    "KK": Series("double laps with thin covers", "KK", in_view="seen, then changed"),
    "FEA": Series("tension and bending, against Abaqus", "FEA", options={"fracture": False}),
    "Talja-angles": Series("stainless angles, bolted through one leg", "Talja-angles"),
    "Talja-single": Series("stainless single laps", "Talja", "S*,?1-*", in_view="in view"),
    "screws": Series("screwed sheets, against the mean of three", "screw-means"),
    "Tao-8": Series("sheets with one screw of size 8", "Tao", "*-08", in_view="in view"),
    "Tao-10": Series("the same with size 10", "Tao", "*-10"),
    "Chen": Series("slip of ten preloaded bolts", "Chen", in_view="gave its kinetic friction"),
    "parametric": Series("single and double laps, against Abaqus", "parametric"),
    "B-fracture": Series(
        "three of B, to fracture", "B1", "B109,B111,B114", {"fracture": True}, "in view"
    ),
    "Delft-fracture": Series("series Delft, to fracture", "Delft", in_view="A1-1 and B3 in view"),
}
# Series whose figures are also given together.
POOLS = {
    "KY and AL": ["KY", "AL"],
    "Talja, bolted": ["Talja-double", "Talja-angles", "Talja-single"],
    "all screws": ["screws", "Tao-8", "Tao-10"],
}
# The README's lines. Each tested specimen is in one, once, as it runs by default.
KINDS = {
    "double laps with stiff covers": ["B", "L", "T1"],
    "double laps with thin covers, and block tearing": ["KK", "Delft", "Talja-double"],
    "single laps and angles, of stainless steel": ["Talja-single", "Talja-angles"],
    "bare plates on pins": ["KY", "AL", "RE"],
    "strips with a hole": ["strips"],
    "screwed sheets": POOLS["all screws"],
}

# Each column's type, or the decimals of a number; in brackets for a list.
# The names are those of a study's table.
COLUMNS = {
    **dict.fromkeys(("series", "name", "model", "mesh", "status"), str),
    **dict.fromkeys(("ended_by", "limited_by"), str),
    "peak_passed": bool,
    **dict.fromkeys(("resistance_kN", "peak_force_kN", "test_peak_kN"), 2),
    "peak_error_percent": 1,
    "test_stopped_early": bool,
    **dict.fromkeys(("sets_strength_of", "resistance_formula"), str),
    **dict.fromkeys(("displacement_at_peak_mm", "test_displacement_at_peak_mm"), 2),
    "displacement_at_peak_error_percent": 1,
    "peak_within_range": bool,
    "points": [str],
    "point_errors_percent": [1],
    "points_not_reached": [str],
    **dict.fromkeys(("failure_mode", "test_failure"), str),
    "failure_mode_matches": bool,
    **dict.fromkeys(("abaqus_force_kN", "abaqus_against_test_percent"), 1),
    **dict.fromkeys(("abaqus_displacement_mm", "abaqus_force_error_percent"), 1),
    "abaqus_displacement_at_peak_error_percent": 1,
    **dict.fromkeys(("abaqus_bolt_force_error_percent", "abaqus_friction_error_percent"), 0),
    **dict.fromkeys(("peak_moment_kNm", "abaqus_moment_kNm", "abaqus_moment_error_percent"), 1),
    "warnings": [str],
    **dict.fromkeys(("commit", "solver_fingerprint"), str),
}


def read_rows(path):
    """A column that the file lacks is empty."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [{key: _value(kind, row.get(key)) for key, kind in COLUMNS.items()} for row in rows]


def _value(kind, cell):
    if isinstance(kind, list):
        return [_value(kind[0], item) for item in cell.split(" | ")] if cell else []
    if not cell:
        return None
    return cell if kind is str else cell == "true" if kind is bool else float(cell)


def _text(kind, value):
    if value is None:
        return ""
    if isinstance(kind, list):
        return " | ".join(_text(kind[0], item) for item in value)
    if kind is str:
        return value
    return str(value).lower() if kind is bool else f"{round(value, kind) + 0.0:.{kind}f}"


def _cell(key, value):
    text = _text(COLUMNS[key], value)
    return '"{}"'.format(text.replace('"', '""')) if set(text) & set(',"\n') else text


def renew_rows(path, name, rows):
    """Put these rows in place of their specimens' in one series. Every other row stays."""
    kept = {(row["series"], row["name"]): row for row in read_rows(path)} if path.exists() else {}
    kept |= {(name, row["name"]): row | {"series": name} for row in rows}
    order = [(key, entry.name) for key, series in SERIES.items() for entry in series.entries()]
    lines = [[_cell(key, kept[at].get(key)) for key in COLUMNS] for at in order if at in kept]
    write_atomic(path, "".join(",".join(line) + "\n" for line in [COLUMNS, *lines]))
