"""Solve everything that docs/validation.md shows, into one folder that resumes.

    python benchmarks/validation_runs.py --out runs/validation --workers 2 [--groups L Delft]

The groups start in the order of GROUPS: the cheap ones first, and last those that no target needs.
"""

import argparse
from dataclasses import dataclass, field
from pathlib import Path

import boltsplice
from boltsplice.cli import study as terminal
from boltsplice.cli.terminal import BAD_INPUT, fail
from boltsplice.cli.validate import print_comparison
from boltsplice.validation import run_specimens, specimens

KK = ("KK-E2", "KK-G5", "KK-H3")
PARAMETRIC = (
    *("L01_1s", "L14_1s", "L18_1s", "L03_2s_t10-20", "L14_2s_t10-20"),
    *("L06_2s_t10-20_M27_b270", "L14_7bolts_1s_b250"),
)
DELFT = tuple(f"Delft-{name}" for name in ("A1-1", "A2-1", "A3-2", "A4-1", "B1", "B2", "B3"))
FEA = ("FEA1-S355", "FEA1-S690", "FEA2-27p-S355", "FEA2-66i-S690")
TORN = {"B109": "shear-out", "B111": "splitting", "B114": "net section"}


@dataclass(frozen=True)
class Group:
    """The arguments of one ``boltsplice validate``."""

    series: str
    only: tuple[str, ...] = ()
    options: dict = field(default_factory=dict)

    def entries(self, mesh=None):
        return specimens(self.series, self.only, **{"mesh": mesh} | self.options)

    def command(self, mesh=None):
        words = ["boltsplice validate", self.series.replace(",", " ")]
        words += [f"--only {','.join(self.only)}"] if self.only else []
        for name, value in ({"mesh": mesh} | self.options).items():
            words += [f"--{name}" + ("" if value is True else f" {value}")] if value else []
        return " ".join([*words, "--out runs/validation"])


GROUPS = {
    "strips": Group("strips"),
    "KY": Group("KY"),
    "AL": Group("AL"),
    "RE": Group("RE"),
    "B1-M1": Group("B1", options={"model": "M1"}),
    "B2-M1": Group("B2", options={"model": "M1"}),
    "B121": Group("B1", ("B121",), {"model": "M1", "travel": 30}),
    "B116": Group("B1", ("B116",), {"model": "M1", "mesh": "standard", "travel": 24}),
    "B116-fine": Group("B1", ("B116",), {"model": "M1", "mesh": "fine", "travel": 24}),
    "B1": Group("B1"),
    "B2": Group("B2"),
    "L": Group("L"),
    "KK": Group("KK", KK),
    "parametric": Group("parametric", PARAMETRIC),
    "Talja-double": Group("Talja-double"),
    "Delft": Group("Delft", DELFT),
    "FEA": Group("FEA", FEA),
    "B-fracture": Group("B1", tuple(TORN), {"fracture": True}),
    "KK-all": Group("KK"),
    "Delft-all": Group("Delft"),
    "FEA-all": Group("FEA"),
    "parametric-all": Group("parametric"),
}
DEFAULT_GROUPS = [name for name in GROUPS if name not in ("FEA-all", "parametric-all")]


def parser_for(doc):
    parser = argparse.ArgumentParser(description=doc.splitlines()[0])
    parser.add_argument("--out", type=Path, required=True, help="name it again to resume")
    parser.add_argument("--workers", type=int, help="one a core if left out")
    parser.add_argument("--scheduler", help="the address of a Dask scheduler")
    parser.add_argument("--mesh", choices=["coarse", "standard", "fine"])
    parser.add_argument("--retry", action="store_true", help="solve the stopped cases again")
    return parser


def solve(entries_of, arguments):
    try:
        done = terminal.until_interrupted(
            lambda: run_specimens(
                entries_of(),
                arguments.out,
                workers=arguments.workers,
                scheduler=arguments.scheduler,
                retry=arguments.retry,
                progress=terminal.print_progress,
            )
        )
    except (boltsplice.InputError, boltsplice.MissingLibraryError) as error:
        fail(str(error), BAD_INPUT)
    return done


def run_series(series, figures_of, doc):
    """The command line of one series' benchmark: its table, then its figures and their targets."""
    parser = parser_for(doc)
    parser.add_argument("--only", help="some specimens, by name or pattern, with commas between")
    arguments = parser.parse_args()
    done = solve(lambda: specimens(series, arguments.only, mesh=arguments.mesh), arguments)
    print_comparison(done.rows)
    for figure in figures_of(with_curves(done.rows, done.results)):
        print(f"{figure.what}: {figure.value} (target: {figure.target}; {figure.verdict})")
    terminal.finish(done)


def with_curves(rows, results):
    return [row | {"curve": r and r.curve} for row, r in zip(rows, results, strict=True)]


def planned(groups, mesh):
    """The groups' entries in the order of GROUPS, each run once."""
    entries = (entry for name in GROUPS if name in groups for entry in GROUPS[name].entries(mesh))
    return list({(entry.name, entry.case.analysis): entry for entry in entries}.values())


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument(
        "--groups",
        nargs="+",
        choices=GROUPS,
        default=DEFAULT_GROUPS,
        metavar="NAME",
        help=f"of {', '.join(GROUPS)}; all but the last two if left out",
    )
    arguments = parser.parse_args()
    terminal.finish(solve(lambda: planned(arguments.groups, arguments.mesh), arguments))
