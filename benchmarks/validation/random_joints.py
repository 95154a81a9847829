"""Seeded random valid joints: 200 are meshed, and 40 of them solved on the coarse mesh.

    python benchmarks/validation/random_joints.py --out runs/random [--workers 2] [--retry]

It exits with status 1 unless every joint meshes, and all but one in 40 reach their peak or the
travel limit. The solving resumes; the meshing is done anew.
"""

import argparse
import random
import sys
from collections import Counter
from contextlib import suppress
from pathlib import Path

import boltsplice
from boltsplice.cli.study import print_progress, until_interrupted
from boltsplice.post.files import write_csv

SEED = 2008
MODELS = ("M1", "M2", "M3")
STEELS = ("S235", "S275", "S355", "S420", "S460", "S550", "S690")
HOLES = {12: 13, 16: 18, 20: 22, 24: 26, 27: 30, 30: 33, 36: 39}


def random_joint(index, seed=SEED):
    """The joint of that number, whatever other joints are made. The models take turns.

    Every second one has another pattern, outline, section, fastener or load.
    """
    draw = random.Random(f"{seed}-{index}")
    model = MODELS[index % len(MODELS)]
    diameter = draw.choice(list(HOLES))
    along, across, thickness = draw.randint(1, 7), draw.randint(1, 4), draw.randint(3, 30)

    def holes(least, most):
        return round(draw.uniform(least, most) * HOLES[diameter], 1)

    e2, p2 = holes(0.9, 3), holes(1.8, 4)
    other_edge = holes(0.9, 3) if draw.random() < 0.25 else e2
    content = {
        "name": f"random-{index:03d}",
        "plate": {
            "width": round(e2 + (across - 1) * p2 + other_edge, 1),
            "thickness": thickness,
            "material": draw.choice(STEELS),
        },
        "bolts": {
            "diameter": diameter,
            "hole": HOLES[diameter],
            "along": along,
            "across": across,
            "e1": holes(0.9, 5),
            "e2": e2,
            "p1": holes(1.8, 4),
            "p2": p2,
            "grade": draw.choice(("8.8", "10.9", "12.9")),
        },
        "analysis": {"model": model},
    }
    if model == "M3":
        count = draw.choice((1, 2))
        cover = max(3, round(thickness / count * draw.uniform(0.8, 1.5)))
        content["covers"] = {"count": count, "thickness": cover}
    grid = boltsplice.case_from_mapping(content)
    for changes in variations(grid, draw) if index % 2 else ():
        with suppress(boltsplice.InputError):  # it does not fit this grid, or its model
            return grid.replace(changes)
    return grid


def variations(grid, draw):
    """Every way to leave the plain grid, in a random order."""
    bolts, width, hole = grid.bolts, grid.plate.width, grid.bolts.hole

    def holes(least, most):
        return round(draw.uniform(least, most) * hole, 1)

    slot = {"length": holes(1.2, 2.5), "direction": draw.choice(("along", "across"))}
    end, flare = grid.joint.plate.held_end, holes(0.5, 4)
    places = [
        [x + holes(-0.3, 0.3), y + width / 2 + holes(-0.3, 0.3)] for x, y in grid.bolt_positions
    ]
    single = {"covers.count": 1, "covers.thickness": grid.plate.thickness, "analysis.model": "M3"}
    sheet = {"plate.thickness": 1 + bolts.along / 5, "bolts.diameter": 5.5, "bolts.hole": None}
    ways = [
        {"bolts.p1": [holes(1.8, 4) for _ in range(bolts.along - 1)]},
        {"bolts.stagger": round(bolts.p1 / 2, 1) or hole},
        {"bolts.positions": places},
        {"bolts.slot": slot},
        {"covers.slot": slot, "analysis.model": "M3"},
        {"plate.outline": [[0, 0], [end, -flare], [end, width + flare], [0, width]]},
        {"covers.width": width + holes(-1, 2), "covers.filler": holes(0.1, 0.6)},
        {"load.angle": draw.randint(-90, 90), "load.eccentricity": holes(-4, 4)},
        {"analysis.loading": "compression", "analysis.model": "M3"},
        single | {"plate.section": "angle", "plate.leg": holes(2.5, 5)},
        single | sheet | {"bolts.type": "screw", "covers.thickness": 2},
    ]
    return draw.sample(ways, len(ways))


def mesh_row(case):
    """Build the joint's whole model, which checks the quality of its mesh."""
    from boltsplice.models.simulation import build

    bolts = case.bolts
    row = [case.name, case.analysis.model, bolts.along, bolts.across, case.plate.thickness]
    try:
        return [*row, len(build(case).scene.hexahedra), ""]
    except Exception as error:  # any kind is a finding, and the other joints go on
        print(f"{case.name} does not mesh: {error!r}", flush=True)
        return [*row, None, repr(error)]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--out", type=Path, required=True, help="name it again to resume")
    parser.add_argument("--meshed", type=int, default=200, help="how many joints to mesh")
    parser.add_argument("--solved", type=int, default=40, help="how many to solve")
    parser.add_argument("--workers", type=int, help="one a core if left out")
    parser.add_argument("--retry", action="store_true", help="solve the stopped cases again")
    arguments = parser.parse_args()
    failed = False

    if arguments.meshed:
        arguments.out.mkdir(parents=True, exist_ok=True)
        rows = [mesh_row(random_joint(index)) for index in range(arguments.meshed)]
        header = ["name", "model", "along", "across", "thickness_mm", "elements", "error"]
        write_csv(arguments.out / "meshes.csv", header, rows)
        meshed = sum(not row[-1] for row in rows)
        print(f"{meshed} of {len(rows)} joints mesh on the standard preset.", flush=True)
        failed = meshed < len(rows)

    if arguments.solved:
        coarse = {"analysis.mesh": "coarse"}
        study = until_interrupted(
            lambda: boltsplice.run_study(
                [random_joint(index).replace(coarse) for index in range(arguments.solved)],
                arguments.out,
                workers=arguments.workers,
                retry=arguments.retry,
                progress=print_progress,
            )
        )
        ends = Counter()
        for row in study.rows:
            end = "travel limit" if row["status"] == "completed" else "neither"
            ends["peak" if row["peak_passed"] else end] += 1
            if row["status"] != "completed":
                print(f"{row['name']} ({row['model']}): {row['status']}. {row['message']}")
        print(
            f"Of {len(study.rows)} joints, {ends['peak']} passed their peak, "
            f"{ends['travel limit']} reached the travel limit and {ends['neither']} did neither."
        )
        failed |= 40 * ends["neither"] > len(study.rows)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
