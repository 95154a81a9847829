"""The accuracy figures and their targets, from the rows of ``boltsplice validate``.

Each function takes a row for every specimen, solved or not. A figure is only "met" once all its
specimens are solved.
"""

from dataclasses import dataclass

from validation_runs import DELFT, FEA, KK, PARAMETRIC, TORN

from boltsplice.cases.datasets import dataset
from boltsplice.post.results.comparison import error_percent
from boltsplice.post.results.curves import force_at, per_bolt

PEAK, ABAQUS = "peak_error_percent", "abaqus_against_test_percent"
FORCE, DISPLACEMENT = "abaqus_force_error_percent", "displacement_at_peak_error_percent"
B116_PEAK_KN, B116_AT_24_MM_KN = 342, 275  # the finest mesh of the thesis's mesh study
_IDLE = 0.01  # of bolt 1's force
_SHIFT_MM = 2  # of L04s's first hole


@dataclass(frozen=True)
class Figure:
    what: str
    target: str
    value: str
    verdict: str


def solved(rows):
    return [row for row in rows if row["peak_force_kN"] is not None]


def named(rows, names):
    return [row for row in rows if row["name"] in names]


def statistics(rows, key):
    """The mean absolute value and the row of the worst; None without any value."""
    rows = [row for row in rows if row[key] is not None]
    if not rows:
        return None
    return sum(abs(row[key]) for row in rows) / len(rows), max(rows, key=lambda r: abs(r[key]))


def summary(rows, key):
    if (found := statistics(rows, key)) is None:
        return "no value"
    mean, worst = found
    if sum(row[key] is not None for row in rows) == 1:
        return f"{worst[key]:+.1f} %" + f" ({worst['name']})" * (len(rows) > 1)
    return f"mean {mean:.1f} %, worst {worst[key]:+.1f} % ({worst['name']})"


def figure(what, target, rows, value, met, expected=None):
    """``met`` is None where there is no target."""
    done, expected = solved(rows), expected or len(rows)
    if not done:
        return Figure(what, target, "", "not run")
    verdict = "reported" if met is None else "met" if met else "missed"
    if len(done) < expected:
        verdict = f"{verdict} so far: {len(done)} of {expected} run"
    if stopped := sum(row["status"] != "completed" for row in done):
        verdict += f"; {stopped} stopped early"
    if coarse := sum(row["mesh"] == "coarse" for row in done):
        verdict += f"; {coarse} on the coarse mesh"
    return Figure(what, target, value, verdict)


def errors(what, rows, key=PEAK, mean=None, worst=None, expected=None):
    """An error over some specimens. A run that ended too soon to give its value is a miss."""
    done = solved(rows)
    limits = [f"{name} {limit:g} %" for name, limit in (("mean", mean), ("worst", worst)) if limit]
    found, value = statistics(done, key), summary(done, key)
    if lacking := [row["name"] for row in done if row[key] is None]:
        value += f"; not reached by {', '.join(lacking)}"
    if key in (PEAK, DISPLACEMENT) and (short := sum(not row["peak_passed"] for row in done)):
        value += f"; {short} short of the peak"
    if key == PEAK and statistics(done, ABAQUS):
        value += f"; published Abaqus: {summary(done, ABAQUS)}"
    met = bool(found) and not lacking
    met = met and (not mean or found[0] <= mean) and (not worst or abs(found[1][key]) <= worst)
    return figure(what, ", ".join(limits) or "none", rows, value, met if limits else None, expected)


def count(what, rows, holds, misses=0, expected=None):
    done, expected = solved(rows), expected or len(rows)
    failed = [row["name"] for row in done if not holds(row)]
    value = f"{len(done) - len(failed)} of {len(done)}"
    value += f"; not {', '.join(failed)}" if 0 < len(failed) <= 15 else ""
    target = f"{expected - misses} of {expected}"
    return figure(what, target, rows, value, len(failed) <= misses, expected)


def largest(what, rows, key, limit, unit, scale=1):
    rows = [row for row in rows if row["peak_force_kN"] is None or row[key] is not None]
    worst = max(solved(rows), key=lambda row: row[key], default=None)
    value = worst and f"{scale * worst[key]:.2g} {unit} ({worst['name']}, {worst['model']})"
    return figure(what, f"{limit:g} {unit}", rows, value, worst and scale * worst[key] <= limit)


def _passed(row):
    return row["peak_passed"]


def _with(rows, key, value_of):
    return [row | {key: value_of(row) if row["curve"] else None} for row in rows]


def m1_figures(groups):
    b_series, b116 = groups["B1-M1"] + groups["B2-M1"], groups["B116"]
    b116 = _with(b116, "peak", lambda row: error_percent(row["peak_force_kN"], B116_PEAK_KN))
    b116 = _with(b116, "end", lambda r: error_percent(force_at(r["curve"], 24), B116_AT_24_MM_KN))
    standard = b116[0]["peak_force_kN"]
    fine = _with(groups["B116-fine"], "gap", lambda r: error_percent(standard, r["peak_force_kN"]))
    fine = fine if standard else b116
    yield errors(f"B116 as M1, peak against {B116_PEAK_KN} kN", b116, "peak", worst=2)
    yield errors(f"B116 as M1, force at 24 mm against {B116_AT_24_MM_KN} kN", b116, "end", worst=5)
    yield errors("B116 as M1, peak of the standard mesh against the fine", fine, "gap", worst=1)
    yield errors("B109, B111, B117 as M1, peak", named(b_series, ("B109", "B111", "B117")), worst=6)
    yield errors("B1 and B2 as M1, peak", b_series)
    yield count("B1 and B2 as M1 run past the peak", b_series, _passed)
    yield count("B121 as M1 runs to 30 mm", groups["B121"], lambda r: r["status"] == "completed")
    yield errors("Strips, peak", groups["strips"], mean=4)
    yield errors("KY and AL, peak (published Abaqus: 3.6 %)", groups["KY"] + groups["AL"], mean=5)
    yield errors("RE, peak", groups["RE"])


def b_figures(rows):
    eccentric = {r["name"] for r in dataset("moze2008_B") if r["eccentric_by_design"] == "yes"}
    centred = [row for row in rows if row["name"] not in eccentric]
    timed = [row for row in rows if row["test_displacement_at_peak_mm"]]
    yield count("B1 and B2 as M2 run past the peak", rows, _passed)
    yield errors("B1 and B2 as M2, peak", rows, mean=4)
    yield errors("B1 and B2 as M2 without the four made eccentric, peak", centred, worst=8)
    yield errors("The four made eccentric as M2, peak", named(rows, eccentric), worst=10)
    yield errors("B1 and B2 as M2, displacement at the peak", timed, DISPLACEMENT)


def _bolt_1_alone(row):
    """Judged on the increments themselves: a line between two would cut the corner at 2 mm."""
    travel = row["curve"]["displacement_mm"]
    early = per_bolt(row["curve"])[travel < _SHIFT_MM]
    return travel[-1] >= _SHIFT_MM and abs(early[:, 1:]).max() < _IDLE * early[:, 0].max()


def l_figures(rows):
    # L13, L21 and L22 sheared a bolt, and the test of L20s was stopped before its peak.
    plate = [r for r in rows if "bolt-shear" not in r["test_failure"] and r["name"] != "L20s"]
    at = "at Abaqus's displacement"
    yield count("L runs past the peak", rows, _passed, expected=26)
    yield errors("L, peak of the 22 plate failures", plate, mean=2.5, worst=6, expected=22)
    yield errors(f"L, force {at}", rows, FORCE, expected=26)
    bolts = f"L, each joint's worst bolt force {at}, over the mean bolt force"
    yield errors(bolts, rows, "abaqus_bolt_force_error_percent", worst=10, expected=26)
    yield errors(f"L, friction {at}", rows, "abaqus_friction_error_percent", worst=25, expected=26)
    alone = f"L04s, bolt 1 alone bears in the increments up to {_SHIFT_MM} mm"
    yield count(alone, named(rows, ["L04s"]), _bolt_1_alone, expected=1)


def m3_figures(groups):
    seven = named(groups["parametric-all"], PARAMETRIC)
    single = [row for row in seven if "_1s" in row["name"]]
    yield errors("Seven parametric joints as M3, force against Abaqus", seven, FORCE, worst=5)
    yield count("Their single laps run to 20 mm", single, lambda row: row["status"] == "completed")
    yield errors(f"{', '.join(KK)}, peak", named(groups["KK-all"], KK), worst=8)
    yield errors("KK, peak (published Abaqus: 2.6 %)", groups["KK-all"])
    yield errors("Talja's double laps, peak", groups["Talja-double"])


def tears_as_tested(row):
    place = "between the bolts" if "between" in row["test_failure"] else "to the edge"
    return "tear" in row["failure_detail"] and place in row["failure_detail"]


def _falls_to_half(row):
    return row["final_force_kN"] < row["peak_force_kN"] / 2


def delft_figures(rows):
    seven, size = named(rows, DELFT), len(DELFT)
    tested = [row for row in rows if row["test_peak_kN"]]
    yield errors("Delft, one test of each geometry, peak", seven, worst=6, expected=size)
    yield errors("Delft, every test, peak", tested, worst=6, expected=10)
    yield count("Delft tears where the test did", seven, tears_as_tested, expected=size)
    yield count("Delft, the load falls below half the peak", seven, _falls_to_half, expected=size)
    what = "Delft, displacement at the peak (published Abaqus: 32 % high)"
    yield errors(what, tested, DISPLACEMENT, mean=32, expected=10)


def fracture_figures(groups):
    def error(row):
        return row["abaqus_moment_error_percent" if row["abaqus_moment_kNm"] else FORCE]

    def torn(row):
        detail = row["failure_detail"]
        return TORN[row["name"]] in detail and "necking" not in detail

    four = _with(named(groups["FEA-all"], FEA), "error", error)
    modes = groups["B1"] + groups["B2"] + groups["L"]
    yield errors(f"{', '.join(FEA)}, peak against the paper", four, "error", worst=7)
    yield count("B and L fail as their tests did", modes, lambda r: r["failure_mode_matches"], 14)
    what = ", ".join(f"{name} by {mode}" for name, mode in TORN.items())
    yield count(f"Run to fracture: {what}", groups["B-fracture"], torn)


def quality_figures(groups):
    m1 = groups["B1-M1"] + groups["B2-M1"]
    m2 = groups["B1"] + groups["B2"] + groups["L"]
    double = [row for row in named(groups["parametric-all"], PARAMETRIC) if "_2s" in row["name"]]
    m3 = double + named(groups["KK-all"], KK)
    for label, rows in (("B as M1", m1), ("B and L as M2", m2)):
        yield largest(f"{label}, penetration", rows, "max_penetration_mm", 0.01, "mm")
        ratio = f"{label}, hourglass over internal energy at the peak"
        yield largest(ratio, rows, "hourglass_energy_ratio", 5, "%", scale=100)
    for label, rows in (("B and L as M2", m2), ("Double laps as M3", m3)):
        gap = f"{label}, gap between the force and bolt forces plus friction"
        yield largest(gap, rows, "force_balance_percent", 0.5, "%")


def all_figures(groups):
    """``groups`` holds the rows of every group of validation_runs.GROUPS."""
    return [
        *m1_figures(groups),
        *b_figures(groups["B1"] + groups["B2"]),
        *l_figures(groups["L"]),
        *m3_figures(groups),
        *delft_figures(groups["Delft-all"]),
        *fracture_figures(groups),
        *quality_figures(groups),
    ]
