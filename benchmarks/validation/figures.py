"""The figures of the validation page, as Markdown, from the rows of validation.csv."""

import textwrap
from statistics import fmean

from series import KINDS, POOLS, SERIES

from boltsplice.post.results.ending import is_lower_bound
from boltsplice.study import scores
from boltsplice.study.scores import counted

OUTLIER_PERCENT, UNSAFE_PERCENT = 10, 12
_AGAINST_ABAQUS = {
    "abaqus_against_test_percent": "Abaqus's peak against the tests",
    "abaqus_force_error_percent": "our force",
    "abaqus_moment_error_percent": "our moment",
    "abaqus_bolt_force_error_percent": "each joint's worst bolt force",
    "abaqus_friction_error_percent": "friction",
}
_AT_THE_PEAK = {
    "displacement_at_peak_error_percent": "displacement at the peak",
    "abaqus_displacement_at_peak_error_percent": "Abaqus's displacement at the peak",
}


def markdown_table(header, lines):
    rule = "|" + "---|" * len(header)
    first, *others = ("| " + " | ".join(line) + " |" for line in [header, *lines])
    return "\n".join([first, rule, *others])


def items(lines):
    """A list with an item for each name that has something to say."""
    texts = (f"- **{name}**: {text}." for name, text in lines.items() if text)
    options = {"subsequent_indent": "  ", "break_on_hyphens": False}
    return "\n".join(textwrap.fill(text, 110, **options) for text in texts) or "None."


def _peak_keys(rows):
    """Against the tests; in a series without any, against Abaqus."""
    if any(row["test_peak_kN"] for row in rows):
        return ["peak_error_percent"]
    return ["abaqus_force_error_percent", "abaqus_moment_error_percent"]


def peak_errors(rows):
    return {name: error for key in _peak_keys(rows) for name, error in counted(rows, key).items()}


def spread(found, decimals=1, named=False):
    """The mean of the absolute errors, and the worst."""
    if not found:
        return ""
    mean, worst = fmean(map(abs, found.values())), max(found, key=lambda name: abs(found[name]))
    return f"{mean:.{decimals}f} / {found[worst]:+.{decimals}f}" + f" ({worst})" * named


def _share(found):
    return f"{sum(found.values())} of {len(found)}" if found else ""


def summary_line(name, rows):
    """Of a series, or of a pool of them."""
    own = [SERIES[each] for each in POOLS.get(name, [name])]
    size, solved = sum(len(s.entries()) for s in own), [row for row in rows if row["peak_force_kN"]]
    counts = {
        "failed": len(rows) - len(solved),
        "stopped": sum(row["status"] != "completed" for row in solved),
        "short of the peak": sum(map(is_lower_bound, solved)),
        "not on the standard mesh": sum(row["mesh"] != "standard" for row in solved),
    }
    run = [str(size) if len(rows) == size else f"{len(rows)} of {size}"]
    run += [f"{count} {what}" for what, count in counts.items() if count]
    views = {series.in_view for series in own}
    return {
        "Series": name,
        "Joints": ", ".join(POOLS[name]) + " together" if name in POOLS else SERIES[name].joints,
        "In view": views.pop() if len(views) == 1 else "in part",
        "Model": ", ".join(sorted({row["model"] for row in rows if row["model"]})),
        "Run": "; ".join(run),
        "Peak, %": spread(peak_errors(rows)),
        "Displacement at the peak, %": spread(
            counted(rows, "displacement_at_peak_error_percent"), 0
        ),
        "Same failure": _share(counted(rows, "failure_mode_matches")),
        "Warned": str(sum(bool(row["warnings"]) for row in rows)) if rows else "",
    }


def by_kind(rows):
    """The peaks against the tests, with the worst on each side."""
    lines = []
    for kind, names in KINDS.items():
        own = [row for row in rows if row["series"] in names]
        if errors := counted(own, "peak_error_percent").values():
            worst = (f"{pick(errors):+.0f}" for pick in (max, min))
            lines.append([kind, str(len(errors)), f"{fmean(map(abs, errors)):.1f}", *worst])
    return markdown_table(["Joints", "Tests", "Mean error, %", "Highest, %", "Lowest, %"], lines)


def _curve_scores(rows):
    peaks = {what: (counted(rows, key), []) for key, what in _AT_THE_PEAK.items()}
    return {what: score for what, score in (peaks | scores.by_point(rows)).items() if any(score)}


def curve_table(by_series):
    """The points that several specimens of a series have."""
    header = ["Series", "Point", "Compared", "Not reached", "Error, %", "Bias, %"]
    lines = []
    for name, rows in by_series.items():
        for what, (found, missed) in _curve_scores(rows).items():
            if len(found) + len(missed) > 1:
                bias = f"{fmean(found.values()):+.1f}" if found else ""
                lines.append([name, what, str(len(found)), str(len(missed)), spread(found), bias])
    return markdown_table(header, lines)


def single_points(by_series):
    """The points that one specimen of a series has."""
    own = {}
    for series, rows in by_series.items():
        for what, (found, missed) in _curve_scores(rows).items():
            if len(found) + len(missed) == 1:
                (name,) = *found, *missed
                figure = f"{found[name]:+.1f} %" if found else "not reached"
                label = name if len(rows) == 1 else f"{name} in {series}"
                own.setdefault(label, []).append(f"{what}: {figure}")
    return items({label: "; ".join(texts) for label, texts in own.items()})


def missed_points(rows):
    found = _curve_scores(rows).items()
    return "; ".join(
        f"{what} by {', '.join(missed)}"
        for what, (errors, missed) in found
        if missed and len(errors) + len(missed) > 1
    )


def within_ranges(rows):
    return _share(counted(rows, "peak_within_range"))


def outliers(rows):
    found = sorted(peak_errors(rows).items(), key=lambda pair: -pair[1])
    return ", ".join(
        f"{name} {error:+.0f}" for name, error in found if abs(error) > OUTLIER_PERCENT
    )


def against_abaqus(rows):
    found = {what: counted(rows, key) for key, what in _AGAINST_ABAQUS.items()}
    return "; ".join(f"{what} {spread(each, named=True)}" for what, each in found.items() if each)


def left_out(rows):
    """Every specimen that is missing from one of its series' means, and why."""
    tested = any(row["test_peak_kN"] for row in rows)
    said = []
    for row in rows:
        if not row["peak_force_kN"]:
            said.append(f"{row['name']} is in no mean, as its run failed")
            continue
        if reason := scores.left_out(row):
            said.append(f"{row['name']} {reason}")
        elif tested and not row["test_peak_kN"]:
            said.append(f"{row['name']} has no test result")
    short = [
        row["name"]
        for row in rows
        if row["peak_force_kN"]
        and row["abaqus_force_kN"]
        and row["abaqus_force_error_percent"] is None
    ]
    if short:
        said.append(f"not compared with Abaqus, as they ended before its point: {', '.join(short)}")
    return "; ".join(said)


def formulas(rows):
    names = {}
    for row in rows:
        if row["resistance_formula"] and row["test_peak_kN"]:
            names.setdefault(row["resistance_formula"], []).append(row["name"])
    return "; ".join(f"{formula} in {', '.join(own)}" for formula, own in names.items())


def overall(by_series):
    """What is counted over all series."""
    high = [
        f"{row['name']} in {name} {row[key]:+.1f}"
        for name, rows in by_series.items()
        for key in _peak_keys(rows)
        for row in rows
        if (row[key] or 0) > UNSAFE_PERCENT and not row["warnings"]
    ]
    modes = [
        matches
        for rows in by_series.values()
        for matches in counted(rows, "failure_mode_matches").values()
    ]
    thin = [row for row in by_series["KK"] if row["name"].startswith(("KK-F", "KK-G"))]
    flat = [row["name"] for row in thin if row["failure_mode"] != "curling"]
    return items(
        {
            f"More than {UNSAFE_PERCENT} % high without a warning": ", ".join(
                [f"{len(high)} of {sum(map(len, by_series.values()))} runs", *high]
            ),
            "The same failure as the test": modes
            and f"{sum(modes)} of {len(modes)} runs, or {100 * fmean(modes):.0f} %",
            "KK's series F and G, whose covers curled": thin
            and f"{len(thin) - len(flat)} of {len(thin)} runs fail by curling"
            + f"; not {', '.join(flat)}" * bool(flat),
        }
    )
