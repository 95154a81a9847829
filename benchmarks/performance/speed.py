"""Times boltsplice and CalculiX on the same mesh, one after the other, with the same threads.

    python benchmarks/performance/speed.py                      # all three parts
    python benchmarks/performance/speed.py m2 --cap 900         # gives CalculiX 15 minutes
    python benchmarks/performance/speed.py m1 m2 --reuse        # times only boltsplice again

m1        B111 as M1, to 10 mm.
m2        L14 as M2, over the travel that CalculiX completes, up to 20 mm.
explicit  Element updates a second on the mesh for tearing of Delft-A1-1.

CalculiX solves the deck of `boltsplice export`: face-to-face penalty contact, SPOOLES, its default
tolerances, and automatic increments of up to 1.5 % of the bolt diameter; with twice that it can
give up, and node-to-face contact is slower. It writes no fields. If it is capped or gives up, its
time is that of its last converged increment. Our time is that of meshing and solving, with the
kernels compiled before, and without the result folder.

In the explicit part CalculiX has no contact, no damage and no set-up to pay for, so its rate is the
best it can do on that mesh. Our whole step includes contact. The models differ in that, so this
part compares no forces.
"""

import argparse
import hashlib
import json
import shutil
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import calculix
import numpy as np

import boltsplice
from boltsplice.kernels.threads import set_threads
from boltsplice.models.assembly import MeshedJoint
from boltsplice.models.deck.definition import ModelCards
from boltsplice.models.deck.steps import deck_text
from boltsplice.models.simulation import Simulation, build

STATIC_PARTS = {"m1": ("B111", "M1", 10.0), "m2": ("L14", "M2", 20.0)}
PARTS = (*STATIC_PARTS, "explicit")
FEWEST_ELEMENTS = 1000
STEPS_A_PRINT = 20
GRIP_SPEED = 1000.0  # mm/s, in CalculiX's explicit run


def stored(
    name: str, text: str, options: argparse.Namespace, measure: Callable[[Path], dict[str, Any]]
) -> dict[str, Any]:
    """Measure CalculiX on a deck or, with --reuse, read what was measured on the very same deck."""
    deck, record = options.out / f"{name}.inp", options.out / f"{name}.json"
    conditions = {
        "format_version": 1,
        "deck_sha256": hashlib.sha256(text.encode()).hexdigest(),
        "threads": options.threads,
    }
    if options.reuse and record.exists():
        saved = json.loads(record.read_text())
        if conditions.items() <= saved.items():
            print(f"  CalculiX's result is that of an earlier run, from {record}")
            return dict(saved["result"])
        print(f"  {record} is for another deck or number of threads")
    if not shutil.which("ccx"):
        sys.exit("CalculiX is missing. On Debian or Ubuntu: sudo apt-get install calculix-ccx")
    print(f"  CalculiX is running {deck}", flush=True)
    options.out.mkdir(parents=True, exist_ok=True)
    deck.write_text(text)
    result = measure(deck)
    record.write_text(json.dumps(conditions | {"result": result}) + "\n")
    return result


def time_ours(case: boltsplice.Case, travel: float) -> calculix.Job:
    case = case.replace({"analysis.travel": travel})
    started = time.perf_counter()
    simulation = Simulation(case)
    curve = [(f.displacement_mm, f.force_kN, f.iterations) for f in simulation.frames()]
    seconds = time.perf_counter() - started
    travels, forces, iterations = map(list, zip(*curve, strict=True))
    end = "finished" if simulation.outcome().completed else "stopped"
    return calculix.Job(seconds, end, travels, forces, sum(iterations))


def static_part(part: str, options: argparse.Namespace) -> bool:
    name, model, travel = STATIC_PARTS[part]
    travel = options.travel or travel
    changes = {"analysis.model": model, "analysis.mesh": options.mesh, "analysis.travel": travel}
    case = boltsplice.load_case(name).replace(changes)
    specimen = build(case)
    elements = len(specimen.model.elements)
    print(f"{name} as {model}: {options.mesh} mesh, {elements} elements, {options.threads} threads")
    if elements < FEWEST_ELEMENTS:
        print(f"  Under {FEWEST_ELEMENTS} elements: too few for a ratio worth quoting")

    def measure(deck: Path) -> dict[str, Any]:
        return asdict(calculix.run(deck, options.threads, options.cap))

    theirs = calculix.Job(**stored(part, deck_text(case, specimen, fields=False), options, measure))
    if not theirs.travel_mm:
        print(f"  CalculiX was {theirs.end} before its first increment; see {options.out}")
        return False
    reached = theirs.travel_mm[-1]
    time_ours(case, min(reached, 0.5))  # compiles and loads the kernels
    runs = [time_ours(case, reached) for _ in range(options.repeats)]
    ours = sorted(runs, key=lambda job: job.seconds)[len(runs) // 2]
    print_comparison(ours, theirs)
    return ours.end == "finished"


def print_comparison(ours: calculix.Job, theirs: calculix.Job) -> None:
    print(f"  {'':<12}{'end':>9}{'mm':>8}{'increments':>12}{'iterations':>12}{'seconds':>10}")
    for label, job in (("CalculiX", theirs), ("boltsplice", ours)):
        increments = np.count_nonzero(job.travel_mm)
        print(
            f"  {label:<12}{job.end:>9}{job.travel_mm[-1]:>8.2f}{increments:>12}"
            f"{job.iterations:>12}{job.seconds:>10.2f}"
        )
    if ours.end != "finished":
        print("  boltsplice did not get as far, so there is no ratio")
        return
    print(f"  Time of CalculiX over that of boltsplice: {theirs.seconds / ours.seconds:.1f}")
    print(f"  {'mm':>8}{'CalculiX kN':>14}{'boltsplice kN':>15}{'difference':>12}")
    wanted = np.array([0.25, 0.5, 0.75, 1.0]) * theirs.travel_mm[-1]
    for row in np.unique(np.searchsorted(theirs.travel_mm, wanted)):
        at, force = theirs.travel_mm[row], theirs.force_kN[row]
        own = np.interp(at, ours.travel_mm, ours.force_kN)
        print(f"  {at:>8.2f}{force:>14.1f}{own:>15.1f}{force / own - 1:>+12.1%}")


def explicit_deck(specimen: MeshedJoint) -> str:
    """The bare elements, pulled at a steady speed for far longer than they will be watched."""
    bare = replace(specimen.model, contacts=(), clamps=(), loose=(), ties=())
    cards = ModelCards(replace(specimen, model=bare))
    return (
        f"{cards.text}*AMPLITUDE, NAME=STEADY\n0., 0., 1., 1.\n"
        "*STEP, NLGEOM, INC=100000000\n*DYNAMIC, EXPLICIT\n1e-8, 1e-2\n"
        f"{cards.travel_cards(GRIP_SPEED, ', AMPLITUDE=STEADY')}"
        f"*NODE PRINT, NSET=GAUGE, FREQUENCY={STEPS_A_PRINT}\nU\n*END STEP\n"
    )


def our_explicit_steps(specimen: MeshedJoint, seconds: float) -> tuple[float, float, str]:
    """Seconds a step in the element kernel and in all, from the first steps' end on."""
    from boltsplice.solver.explicit.driver import Explicit

    driver = Explicit(specimen.model)
    increments = driver.increments(specimen.model.length)
    last = next(step for step in increments if step.iterations and step.travel)  # compiles
    started, before, steps = time.perf_counter(), driver.watch.seconds["elements"], 0
    for last in increments:
        steps += last.iterations
        if steps and time.perf_counter() - started > seconds:
            break
    whole, kernel = time.perf_counter() - started, driver.watch.seconds["elements"] - before
    note = f"{steps} steps, to {last.travel:.2f} mm, with {np.mean(last.peeq > 0):.0%} yielded"
    return kernel / steps, whole / steps, note


def explicit_part(options: argparse.Namespace) -> bool:
    case = boltsplice.load_case(options.explicit_case).replace({"analysis.fracture": True})
    specimen = build(case)
    elements = len(specimen.model.elements)
    print(f"{case.name}, explicit: {elements} elements, {options.threads} threads")

    def measure(deck: Path) -> dict[str, Any]:
        between = calculix.seconds_a_print(deck, options.threads, options.seconds)
        return {"seconds_a_step": between / STEPS_A_PRINT}

    theirs = stored("explicit", explicit_deck(specimen), options, measure)["seconds_a_step"]
    print(f"  {'':<26}{'million updates a second':>25}{'over CalculiX':>15}")
    print(f"  {'CalculiX, no contact':<26}{elements / theirs / 1e6:>25.3f}", flush=True)
    kernel, whole, note = our_explicit_steps(specimen, options.seconds)
    for label, ours in (("boltsplice, element kernel", kernel), ("boltsplice, whole step", whole)):
        print(f"  {label:<26}{elements / ours / 1e6:>25.3f}{theirs / ours:>15.1f}")
    print(f"  boltsplice made {note}")
    return True


def positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < kind(text) < float("inf"):
            raise ValueError(text)
        return kind(text)

    return positive_number


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add, real, whole = parser.add_argument, positive(float), positive(int)
    add("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    add("--out", type=Path, default=Path("runs/speed"), help="for CalculiX's files")
    add("--reuse", action="store_true", help="take CalculiX's result from there if it fits")
    add("--threads", type=whole, default=2, help="for each program; 2 by default")
    add("--cap", type=real, metavar="SECONDS", help="end CalculiX's static runs after this")
    add("--mesh", choices=("coarse", "standard", "fine"), default="standard")
    add("--travel", type=real, metavar="MM", help="in place of 10 and 20 mm")
    add("--repeats", type=whole, default=3, help="our static runs, of which the median counts")
    add("--explicit-case", default="Delft-A1-1", metavar="CASE")
    add("--seconds", type=real, default=30.0, help="how long each explicit run is watched")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no part {', '.join(sorted(unknown))}; choose from {', '.join(PARTS)}")
    set_threads(options.threads)
    try:
        done = [
            explicit_part(options) if part == "explicit" else static_part(part, options)
            for part in options.parts or PARTS
        ]
    except boltsplice.InputError as error:
        parser.error(str(error))
    sys.exit(0 if all(done) else 3)


if __name__ == "__main__":
    main()
