"""Time and peak memory against mesh size, up to ten times the standard mesh, as a Markdown table.

    python benchmarks/performance/scaling.py
    python benchmarks/performance/scaling.py --case L14 --model M2 --multiples 1 2 5

The plate's standard mesh is refined round the holes and through the thickness until the model has
the wanted multiple of its elements. Each size runs in a process of its own. The time is that of
meshing and solving, with the kernels compiled before. Linux and macOS only.
"""

import argparse
import itertools
import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import Any

import boltsplice

TIMED_PARTS = ("elements", "contact", "factorisation")


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def refine_standard_mesh(case: boltsplice.Case, multiple: float) -> None:
    """Change the preset, in this process only."""
    from boltsplice.meshing.density import PRESETS
    from boltsplice.models.simulation import build

    standard = PRESETS["standard"]
    wanted = multiple * len(build(case).model.elements)
    for divisions in itertools.count(standard.divisions):
        layers = 2 * round(standard.layers * divisions / standard.divisions / 2)
        PRESETS["standard"] = replace(standard, divisions=divisions, layers=layers)
        if len(build(case).model.elements) >= wanted:
            return


def measure(options: argparse.Namespace, multiple: float | None) -> dict[str, str]:
    """One row of the table. Without a multiple, the kernels are only compiled."""
    from boltsplice.kernels.threads import set_threads
    from boltsplice.models.simulation import Simulation

    set_threads(options.threads)
    changes = {"model": options.model, "mesh": "standard", "travel": options.travel}
    case = boltsplice.load_case(options.case).replace(
        {f"analysis.{key}": value for key, value in changes.items()}
    )
    list(Simulation(case.replace({"analysis.mesh": "coarse", "analysis.travel": 0.5})).frames())
    if multiple is None:
        return {}
    idle = peak_megabytes()
    refine_standard_mesh(case, multiple)

    started = time.perf_counter()
    simulation = Simulation(case)
    curve = [(frame.force_kN, frame.iterations) for frame in simulation.frames()]
    seconds = time.perf_counter() - started
    model, outcome, memory = simulation.meshed.model, simulation.outcome(), peak_megabytes()
    shares = {part.title(): outcome.seconds.get(part, 0.0) / seconds for part in TIMED_PARTS}
    shares["Rest"] = 1 - sum(shares.values())
    return {
        "Elements": f"{len(model.elements):,}",
        "Unknowns": f"{(~model.fixed).sum():,}",
        "Iterations": str(sum(iterations for _, iterations in curve)),
        "Time, s": f"{seconds:.1f}",
        **{f"{part}, %": f"{100 * share:.0f}" for part, share in shares.items()},
        "Peak memory, MB": f"{memory:.0f}",
        "Above a warm-up run, kB an element": f"{1e3 * (memory - idle) / len(model.elements):.0f}",
        "Highest force, kN": f"{max(force for force, _ in curve):.1f}"
        + ("" if outcome.completed else f" ({outcome.end})"),
    }


def in_new_process(*arguments: Any) -> dict[str, str]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--case", default="B111")
    parser.add_argument("--model", choices=("M1", "M2", "M3"), default="M1")
    parser.add_argument("--travel", type=float, default=10.0, metavar="MM")
    parser.add_argument("--multiples", type=float, nargs="+", default=[1, 2, 5, 10], metavar="N")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    try:
        in_new_process(options, None)  # compiling would count as memory
        print(
            f"{options.case} as {options.model} to {options.travel:g} mm, "
            f"{options.threads} threads\n"
        )
        for number, multiple in enumerate(options.multiples):
            row = in_new_process(options, multiple)
            if number == 0:
                print(f"| {' | '.join(row)} |\n|{'---:|' * len(row)}")
            print(f"| {' | '.join(row.values())} |", flush=True)
    except boltsplice.InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
