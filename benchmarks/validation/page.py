"""Write docs/validation.md and its parity plots from one folder of validation results.

    python benchmarks/validation_page.py runs/validation [--out docs]

It solves nothing. A result counts only if its input is what the catalogue gives today. The known
limits are copied from validation_limits.md, beside this script.
"""

import argparse
from collections import Counter
from pathlib import Path

import validation_figures as figures
from PIL import Image
from validation_runs import GROUPS, with_curves

from boltsplice.post.files import write_atomic
from boltsplice.post.plots.study import plot_parity
from boltsplice.study import store
from boltsplice.study.runner import table_row
from boltsplice.study.worker import solver_fingerprint
from boltsplice.validation import comparison_columns

HERE = Path(__file__).resolve().parent
MESHES = ("standard", "fine", "coarse")  # the first that was run is shown
SECTIONS = {
    "Strips": ("strips",),
    "B1": ("B1", "B1-M1"),
    "B2": ("B2", "B2-M1"),
    "L": ("L",),
    "Delft": ("Delft-all",),
    "KY": ("KY",),
    "AL": ("AL",),
    "KK": ("KK-all",),
    "RE": ("RE",),
    "Talja": ("Talja-double",),
    "Parametric": ("parametric-all",),
    "FEA": ("FEA-all",),
    "Single runs": ("B116", "B116-fine", "B121", "B-fracture"),
}
COLUMNS = (
    ("Peak kN", "peak_force_kN", ".1f"),
    ("Test kN", "test_peak_kN", ".1f"),
    ("Error %", figures.PEAK, "+.1f"),
    ("Abaqus kN", "abaqus_force_kN", ".1f"),
    ("Abaqus error %", figures.ABAQUS, "+.1f"),
    ("Peak at mm", "displacement_at_peak_mm", ".1f"),
    ("Test at mm", "test_displacement_at_peak_mm", ".1f"),
    ("Abaqus at mm", "abaqus_displacement_mm", ".1f"),
    ("Force to Abaqus %", figures.FORCE, "+.1f"),
    ("Bolt to Abaqus %", "abaqus_bolt_force_error_percent", "+.0f"),
    ("Friction to Abaqus %", "abaqus_friction_error_percent", "+.0f"),
    ("Peak kNm", "peak_moment_kNm", ".1f"),
    ("Abaqus kNm", "abaqus_moment_kNm", ".0f"),
    ("Moment to Abaqus %", "abaqus_moment_error_percent", "+.1f"),
    ("Failure", "failure_mode", ""),
    ("Test failure", "test_failure", ""),
)
ERRORS = {
    figures.PEAK: "Peak against the tests",
    figures.ABAQUS: "Published Abaqus against the same tests",
    figures.DISPLACEMENT: "Displacement at the peak against the tests",
    figures.FORCE: "Force against Abaqus",
    "abaqus_moment_error_percent": "Moment against Abaqus",
}
WARNINGS = {
    "cannot yield": "bolt above its shear strength",
    "penetration": "penetration",
    "Hourglass": "hourglass energy",
    "Kinetic": "kinetic energy",
    "Damping": "damping energy",
    "energy balance": "energy balance",
}
INTRODUCTION = """\
# Validation

The solver against published tests and the published Abaqus runs of the same joints. This page is
generated; the first command solves every case and resumes, and the second writes the page.

```sh
python benchmarks/validation_runs.py --out runs/validation --workers 2
python benchmarks/validation_page.py runs/validation
```

An error is in per cent of the reference, and positive where the simulation is higher. A mean is
that of the absolute errors. Columns "to Abaqus" compare at Abaqus's own displacement where that
was published, and otherwise at the peak. [Studies](studies.md#validate) says how each series is
run, and `boltsplice new NAME` prints a specimen. The measurements are their authors', who are
credited in [cases/data](../cases/data/README.md)."""
_PICTURE_PIXELS, _PICTURE_COLOURS = 520, 64


def load_group(folder, group):
    """A row for each of a group's specimens, with its result if the folder has one."""
    rows, results = [], []
    for choices in zip(*(group.entries(mesh) for mesh in MESHES), strict=True):
        found = ((entry, store.load(folder, store.place_of(entry))) for entry in choices)
        entry, result = next((pair for pair in found if pair[1]), (choices[0], None))
        source = {"source": entry.case.published.source}
        rows.append(table_row(entry, result) | comparison_columns(entry, result) | source)
        results.append(result)
    return with_curves(rows, results)


def markdown_table(header, lines):
    lines = [header, ["---"] * len(header), *lines]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def remarks(row, usual_mesh):
    if row["peak_force_kN"] is None:
        return "not run"
    said = [f"stopped at {row['final_displacement_mm']:.1f} mm"] * (row["status"] != "completed")
    said += ["peak not passed"] * (not row["peak_passed"])
    said += ["test stopped early"] * row["test_stopped_early"]
    said += [f"{row['mesh']} mesh"] * (row["mesh"] != usual_mesh)
    said += [short for word, short in WARNINGS.items() if any(word in w for w in row["warnings"])]
    return "; ".join(said)


def group_text(group, rows):
    done = figures.solved(rows)
    meshes = Counter(row["mesh"] for row in done or rows)
    mesh = meshes.most_common(1)[0][0]
    command = f"```sh\n{group.command(None if mesh == MESHES[0] else mesh)}\n```"
    if not done:
        return [command, f"Not run: {', '.join(row['name'] for row in rows)}."]
    models = " and ".join(dict.fromkeys(row["model"] for row in rows))
    state = f"Model {models}, {mesh} mesh: {len(done)} of {len(rows)} specimens were run."
    if short := sum(not row["peak_passed"] for row in done):
        state += f" Of these, {short} did not pass the peak and count with their largest force."
    errors = [
        f"- {what}: {figures.summary(done, key)}."
        for key, what in ERRORS.items()
        if figures.statistics(done, key)
    ]
    columns = [column for column in COLUMNS if any(row[column[1]] is not None for row in rows)]
    lines = [
        [
            row["name"],
            *("" if row[key] is None else f"{row[key]:{form}}" for _, key, form in columns),
            remarks(row, mesh),
        ]
        for row in rows
    ]
    header = ["Specimen", *(heading for heading, _, _ in columns), "Remarks"]
    return [command, state, "\n".join(errors), markdown_table(header, lines)]


def parity_picture(rows, title, out):
    path = out / "images" / f"validation-{title.lower().replace(' ', '-')}.png"
    if not figures.solved(rows) or title == "Single runs":
        path.unlink(missing_ok=True)
        return ""
    path.parent.mkdir(exist_ok=True)
    plot_parity(rows, path, title)
    with Image.open(path) as full:
        small = full.convert("RGB")
    small.thumbnail((_PICTURE_PIXELS, _PICTURE_PIXELS), Image.Resampling.LANCZOS)
    small.quantize(_PICTURE_COLOURS, Image.Quantize.FASTOCTREE).save(path, optimize=True)
    return f"![{title}: simulated against published values](images/{path.name})"


def solver_versions(groups):
    runs = {row["folder"]: row for rows in groups.values() for row in figures.solved(rows)}
    counts = Counter(row["solver_fingerprint"] for row in runs.values())
    if len(counts) < 2:
        return "", counts
    sizes = ", ".join(str(size) for _, size in counts.most_common())
    return f"The runs come from {len(counts)} revisions of the solver: {sizes} runs.", counts


def write_page(folder, out):
    """Write the page and its pictures, and return the figures."""
    groups = {name: load_group(folder, group) for name, group in GROUPS.items()}
    found = figures.all_figures(groups)
    versions, counts = solver_versions(groups)
    if older := counts.total() - counts[solver_fingerprint()]:
        print(
            f"{older} of the {counts.total()} runs were made by other source than today's solver."
        )
    targets = ([each.what, each.target, each.value, each.verdict] for each in found)
    parts = [INTRODUCTION, versions, "## Figures"]
    parts.append(markdown_table(["Figure", "Target", "Result", "Verdict"], targets))
    if limits := (HERE / "validation_limits.md").read_text(encoding="utf-8").strip():
        parts += ["## Known limits", limits]
    out.mkdir(parents=True, exist_ok=True)
    for title, names in SECTIONS.items():
        rows = [row for name in names for row in groups[name]]
        parts += [f"## {title}", f"Source: {rows[0]['source']}.", parity_picture(rows, title, out)]
        for name in names:
            parts += group_text(GROUPS[name], groups[name])
    write_atomic(out / "validation.md", "\n\n".join(filter(None, parts)) + "\n")
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("results", type=Path, help="the --out folder of validation_runs.py")
    parser.add_argument("--out", type=Path, default=HERE.parent / "docs")
    arguments = parser.parse_args()
    if not (arguments.results / store.MARKER).is_file():
        parser.error(f"{arguments.results} holds no validation results")
    for each in write_page(arguments.results, arguments.out):
        print(f"[{each.verdict}] {each.what} (target: {each.target}) {each.value}")
    print(f"Wrote {arguments.out / 'validation.md'}")
