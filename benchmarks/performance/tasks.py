"""Steps that speed.py runs inside one version of boltsplice. They use only its released names."""

import json
import sys
from pathlib import Path

import boltsplice
from boltsplice.cases import case_fields, case_to_toml


def write_cases(sources, folder, changes):
    """Case files with every default filled in. Keys that this version lacks are passed over."""
    changes = {key: value for key, value in changes.items() if key in case_fields()}
    if isinstance(sources, str):
        cases = [case for name in sources.split(",") for case in boltsplice.series(name)]
    else:
        cases = map(boltsplice.load_case, sources)
    paths = []
    for number, case in enumerate(cases):
        paths.append(str(Path(folder, f"{number:03}.toml")))
        Path(paths[-1]).write_text(case_to_toml(case.replace(changes)), encoding="utf-8")
    return paths


def solve_warm(case, folder, repeats):
    """The solver's seconds in each run after the first, which loads the kernels."""
    runs = (
        boltsplice.run(case, out=Path(folder, str(n)), pictures=False) for n in range(repeats + 1)
    )
    return [result.solve_seconds for result in runs][1:]


def study(cases, folder, workers):
    done = boltsplice.run_study(cases, folder, workers=workers)
    return [result and result.summary for result in done.results]


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*json.loads(sys.argv[2]))))
