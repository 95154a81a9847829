"""The speed table: each row measured on the checkout and on a git commit, on the same case file.

    python benchmarks/performance/speed.py                        # every row, the cheapest first
    python benchmarks/performance/speed.py B111 'bolts-*' --renew current
    python benchmarks/performance/speed.py FEA2 --travel 2

A measurement is kept in --out and used again until --renew names its side; the table says which
commit made it. A time is the wall time of the whole command with compiled kernels, and the median
of up to --repeats runs. Linux and macOS only, on a machine that does nothing else.

CalculiX solves the deck that each version exports, and writes no fields. It uses its build's
default solver, which is the best direct one linked in. Given several programs, the fastest counts.
"""

import argparse
import hashlib
import json
import math
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import asdict, replace
from fnmatch import fnmatchcase
from pathlib import Path

import calculix
from versions import ROOT, RunFailedError, Version
from workloads import BOLT_GRIDS, NEWER_KEYS, WORKLOADS

TASKS = Path(__file__).resolve().with_name("tasks.py")
SIDES = ("baseline", "current")
_REPEAT_FOR = 30  # seconds, after which a row is not run again
_FROM_SUMMARY = ("status", "peak_force_kN", "iterations", "elements", "solve_seconds")
_FIELD_CARDS = re.compile(r"^\*(?:NODE|EL) FILE.*\n.*\n", re.MULTILINE)


class Bench:
    def __init__(self, options):
        self.options, self.out = options, options.out.resolve()
        (self.out / "measured").mkdir(parents=True, exist_ok=True)
        self.versions = {
            "baseline": Version.of_commit(options.baseline, self.out),
            "current": Version.of_checkout(self.out),
        }
        self._renewed = set()

    def kept(self, name, side, conditions, measure):
        """What was measured under these conditions, or else a new measurement."""
        mark = hashlib.sha256(json.dumps(conditions).encode()).hexdigest()[:10]
        path = self.out / "measured" / f"{name}-{side}-{mark}.json"
        if not path.exists() or (side in self.options.renew and path not in self._renewed):
            print(f"Measuring {name}: {side}", file=sys.stderr, flush=True)
            with tempfile.TemporaryDirectory(dir=self.out) as scratch:
                draft = Path(scratch, "measured.json")
                draft.write_text(json.dumps(measure(Path(scratch))))
                draft.replace(path)
            self._renewed.add(path)
        return json.loads(path.read_text())

    def row(self, name, work):
        work = replace(work, threads=work.threads or self.options.threads)
        conditions = [
            asdict(work) | {"case": Path(work.case).name},
            self.versions["baseline"].label,
        ]
        row = {}
        for side, version in self.versions.items():
            row[side] = self.kept(name, side, conditions, Run(self, version, work).measure)
            if deck := row[side].get("deck"):
                jobs = (self.calculix(name, deck, work.threads, ccx) for ccx in self.options.ccx)
                row[side]["calculix"] = min(
                    jobs, key=lambda j: (j["end"] != "finished", j["seconds"])
                )
        return row

    def calculix(self, name, deck, threads, program):
        def measure(scratch):
            (scratch / "job.inp").write_text(deck)
            job = calculix.run(scratch / "job.inp", threads, program=program)
            return asdict(job) | {"build": calculix.build_of(program, scratch / "job.log")}

        cards = [line for line in deck.splitlines() if not line.startswith("**")]
        return self.kept(name, "calculix", [cards, threads, program], measure)


class Run:
    """One workload in one version."""

    def __init__(self, bench, version, work):
        self.bench, self.version, self.work = bench, version, work

    def task(self, version, name, *arguments):
        timing = version.python(TASKS, name, json.dumps(arguments), threads=self.work.threads)
        return timing, json.loads(timing.printed.splitlines()[-1])

    def command(self, *words, cache=None):
        return self.version.python(
            "-m", "boltsplice", *words, threads=self.work.threads, cache=cache
        )

    def measure(self, scratch):
        work, baseline = self.work, self.bench.versions["baseline"]
        sources = work.case if work.kind == "study" else [work.case]
        _, cases = self.task(baseline, "write_cases", sources, str(scratch), work.changes())
        _, cases = self.task(self.version, "write_cases", cases, str(scratch), NEWER_KEYS)
        if work.kind == "study" and self.bench.options.smoke:
            cases = cases[:2]
        self.command("run", cases[0], "--travel", "0.02", "--out", scratch / "warm-up")
        runs = []
        for attempt in range(self.bench.options.repeats + 1):
            compiled = self.version.kernel_files()
            run = self.once(cases, Path(tempfile.mkdtemp(dir=scratch)))
            if attempt or self.version.kernel_files() == compiled:  # else it had more to compile
                runs.append(run)
            spent = sum(run["seconds"] for run in runs)
            if len(runs) == self.bench.options.repeats or spent > _REPEAT_FOR:
                break
        found = sorted(runs, key=lambda run: run["seconds"])[(len(runs) - 1) // 2]
        if work.kind == "first":
            warm = self.command("run", cases[0], "--out", scratch / "warm")
            found["compile_seconds"] = found["seconds"] - warm.seconds
        if work.kind == "calculix":
            repeats = self.bench.options.repeats
            _, warm = self.task(self.version, "solve_warm", cases[0], str(scratch), repeats)
            self.command("export", cases[0], "--out", scratch / "job.inp")
            found["warm_seconds"] = statistics.median(warm)
            found["deck"] = _FIELD_CARDS.sub("", (scratch / "job.inp").read_text())
        return found | {"commit": self.version.label}

    def once(self, cases, folder):
        kind, out = self.work.kind, folder / "out"
        if kind == "study":
            timing, summaries = self.task(self.version, "study", cases, str(out), self.work.threads)
        else:
            options = ["--out", out, *["--no-pictures"] * (kind == "bare")]
            cache = folder / "kernels" if kind == "first" else None
            timing = self.command("run", cases[0], *options, cache=cache)
            summaries = [json.loads((out / "summary.json").read_text())]
        if None in summaries:
            raise RunFailedError(f"{self.version.label}: {summaries.count(None)} cases failed.")
        found = {"seconds": timing.seconds, "megabytes": timing.megabytes}
        found |= {key: [summary[key] for summary in summaries] for key in _FROM_SUMMARY}
        return found | {"final_force_kN": summaries[0]["final_force_kN"]}


def both(row, value, form):
    return " → ".join(f"{value(row[side]):{form}}" for side in SIDES)


def line(name, work, row):
    old, new = (row[side] for side in SIDES)
    peaks = max(zip(*(row[side]["peak_force_kN"] for side in SIDES), strict=True), key=_shift)
    stopped = {side: sum(s != "completed" for s in row[side]["status"]) for side in SIDES}
    remarks = [f"{side}: {count} stopped early" for side, count in stopped.items() if count]
    remarks += ["the peak that moved most"] * (work.kind == "study")
    return {
        "Row": name,
        "Run as": str(work),
        "Whole, s": both(row, lambda run: run["seconds"], ".1f"),
        "Times as fast": "none"
        if any(stopped.values())
        else f"{old['seconds'] / new['seconds']:.2f}",
        "Solving, s": both(row, lambda run: sum(run["solve_seconds"]), ".1f"),
        "Highest force, kN": "{:.1f} → {:.1f}".format(*peaks)
        + f" ({peaks[1] / peaks[0] - 1:+.1%})" * bool(peaks[0]),
        "Iterations": both(row, lambda run: sum(run["iterations"]), ","),
        "Elements": both(row, lambda run: sum(run["elements"]), ","),
        "Memory, MB": both(row, lambda run: run["megabytes"], ".0f"),
        "Commits": "; ".join([both(row, lambda run: run["commit"], ""), *remarks]),
    }


def _shift(peaks):
    return abs(peaks[1] - peaks[0]) / max(*peaks, 1e-9)


def power(sizes, values):
    """The exponent of the power law that fits best."""
    return statistics.linear_regression(
        *([math.log(v) for v in vs] for vs in (sizes, values))
    ).slope


def findings(rows, side):
    """What follows from more than the table's columns, for one side."""
    runs = {name: row[side] for name, row in rows.items()}
    if "first-run" in runs:
        yield f"The first run spends {runs['first-run']['compile_seconds']:.1f} s compiling."
    if {"Delft", "Delft-one-thread"} <= set(runs):
        gain = runs["Delft-one-thread"]["solve_seconds"][0] / runs["Delft"]["solve_seconds"][0]
        yield f"Delft is solved {gain:.2f} times as fast as on one thread."
    for name, run in runs.items():
        if job := run.get("calculix"):
            yield f"{name}: {_against_calculix(run, job)}"
    if len(grids := [name for name in BOLT_GRIDS if name in runs]) > 1:
        bolts = [math.prod(BOLT_GRIDS[name]) for name in grids]
        elements, seconds = (
            [runs[n][key][0] for n in grids] for key in ("elements", "solve_seconds")
        )
        memory = [runs[name]["megabytes"] for name in grids]
        steps = (
            f"{1e3 * (memory[at] - memory[at - 1]) / (elements[at] - elements[at - 1]):.0f}"
            for at in range(1, len(grids))
        )
        yield (
            f"From {bolts[0]} to {bolts[-1]} bolts, solving grows with the bolts to the power "
            f"{power(bolts, seconds):.2f}, and the elements to {power(elements, seconds):.2f}. "
            f"From size to size, memory grows by {', '.join(steps)} kB an element."
        )


def _against_calculix(run, job):
    took = f"CalculiX {job['build']} took {job['seconds']:.1f} s and {job['iterations']} iterations"
    if job["end"] != "finished" or run["status"] != ["completed"]:
        reached = max(job["travel_mm"], default=0)
        return f"{took} to {reached:.2f} mm. One of the two stopped early, so there is no ratio."
    return (
        f"{took}, which is {job['seconds'] / run['warm_seconds']:.1f} times our solving with the "
        f"kernels loaded ({run['warm_seconds']:.2f} s), and {job['seconds'] / run['seconds']:.1f} "
        f"times the whole command. Its last force is {job['force_kN'][-1]:.1f} kN, and ours "
        f"{run['final_force_kN']:.1f}."
    )


def parse_options():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help=f"names or patterns, of {', '.join(WORKLOADS)}")
    add("--baseline", default="43d2e69", metavar="COMMIT", help="version 0.1.0 by default")
    add("--out", type=Path, default=ROOT / "runs" / "speed", help="name it again to resume")
    add("--renew", action="append", default=[], choices=(*SIDES, "calculix"), help="may repeat")
    add("--travel", type=float, metavar="MM", help="shortens the row FEA2, and no other")
    add("--threads", type=int, default=2)
    add("--repeats", type=int, default=3)
    add("--ccx", nargs="+", default=["ccx"], metavar="PROGRAM", help="the builds of CalculiX")
    add("--smoke", action="store_true", help="tiny runs that only try the script")
    options = parser.parse_args()
    for pattern in options.rows:
        if not any(fnmatchcase(name, pattern) for name in WORKLOADS):
            parser.error(f"no row {pattern}; choose from {', '.join(WORKLOADS)}")
    if min(options.threads, options.repeats) < 1 or not 0 < (options.travel or 1) < math.inf:
        parser.error("--threads, --repeats and --travel must be above zero")
    options.rows = [n for n in WORKLOADS if any(fnmatchcase(n, p) for p in options.rows or "*")]
    if any(WORKLOADS[name].kind == "calculix" for name in options.rows):
        if not all(found := [shutil.which(program) for program in options.ccx]):
            parser.error("CalculiX is missing. On Debian: sudo apt-get install calculix-ccx")
        options.ccx = [str(Path(program).absolute()) for program in found]
    return options


def main():
    options = parse_options()
    try:
        bench = Bench(options)
    except subprocess.CalledProcessError:
        sys.exit(f"The commit {options.baseline} or the checkout could not be unpacked.")
    rows, lines, failures = {}, [], []
    for name in options.rows:
        work = WORKLOADS[name]
        if name == "FEA2" and options.travel:
            work = replace(work, travel=options.travel)
        if options.smoke:
            work = replace(work, mesh="coarse", travel=0.02 if work.fracture else 0.1)
        try:
            rows[name] = bench.row(name, work)
        except RunFailedError as error:
            failures.append(f"- {name} failed in {error}")
            continue
        lines.append(line(name, work, rows[name]))
        print(" | ".join(lines[-1].values()), file=sys.stderr, flush=True)
    print(f"Baseline → current, on {options.threads} threads\n")
    if lines:
        for cells in (lines[0], ["---"] * len(lines[0]), *(each.values() for each in lines)):
            print(f"| {' | '.join(cells)} |")
    print("", *(f"- {s.title()}. {text}" for s in SIDES for text in findings(rows, s)), sep="\n")
    print(*failures, sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
