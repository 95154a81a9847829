"""Plates of any outline, with holes and slots anywhere."""

from dataclasses import replace

import numpy as np
import pytest

from boltsplice.meshing.density import PRESETS
from boltsplice.meshing.plate import estimate_elements, mesh_plate
from boltsplice.meshing.shape import Bore, PlateShape
from boltsplice.solver.hexahedron.reference import mean_gradients

RECTANGLE = (0, -60), (260, -60), (260, 60), (0, 60)
TAPER = (0, -50), (300, -130), (300, 130), (0, 50)
NOTCHED = (0, -60), (260, -60), (260, 100), (150, 100), (150, 60), (0, 60)
STAGGER = Bore(40, -30, 22), Bore(75, 30, 22), Bore(110, -30, 22), Bore(145, 30, 22)
DIAMOND = Bore(40, 0, 22), Bore(90, -35, 22), Bore(90, 35, 22), Bore(140, 0, 22)
SHAPES = {
    "stagger": (RECTANGLE, STAGGER, False),
    "notched": (NOTCHED, STAGGER, False),
    "gusset": (TAPER, DIAMOND, False),
    "half a gusset": (TAPER, DIAMOND, True),
    "slots along": (RECTANGLE, (Bore(50, 0, 22, (30, 0)), Bore(130, 0, 22, (30, 0))), True),
    "slots across": (RECTANGLE, (Bore(40, 0, 22, (0, 8)), Bore(100, 0, 22, (0, 8))), True),
}


def shape_of(outline, holes, half=False):
    return PlateShape(outline, holes, (-5, 5), outline[1][0], half)


def check(shape, density):
    mesh = mesh_plate(shape, density)
    x, y = np.transpose(shape.outline)
    area = (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    area -= sum(np.pi * h.diameter**2 / 4 + h.diameter * sum(h.slot) for h in shape.holes)
    volume = mean_gradients(mesh.solid.points[mesh.solid.elements])[0].sum()
    # A slot's straight sides are as far apart as the nodes of its ends.
    assert volume * (1 + shape.half_width) == pytest.approx(10 * area, rel=2e-4)
    assert mesh.solid.scaled_jacobians().min() > 0.2
    assert len(np.unique(mesh.solid.points.round(5), axis=0)) == len(mesh.solid.points)
    for hole, wall in zip(shape.holes, mesh.walls, strict=True):
        corners = mesh.solid.points[wall]
        areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
        share = (1 + np.sign(hole.y)) / 2 if shape.half_width else 1
        perimeter = np.pi * hole.diameter + 2 * sum(hole.slot)
        assert np.linalg.norm(areas, axis=1).sum() == pytest.approx(10 * share * perimeter, 0.01)
    return mesh


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("name", SHAPES)
def test_a_plate_has_its_volume_and_its_walls(name, preset):
    shape = shape_of(*SHAPES[name])
    count = len(check(shape, PRESETS[preset]).solid.elements)
    assert 0.4 < estimate_elements(shape, PRESETS[preset]) / count < 2.5


@pytest.mark.parametrize("seed", range(12))
def test_random_holes_mesh(seed):
    rng, holes = np.random.default_rng(seed), []
    for x, y in rng.uniform((20, -40), (200, 40), (12, 2)):
        if all(np.hypot(x - other.x, y - other.y) > 1.6 * 22 for other in holes):
            holes.append(Bore(x, y, 22))
    check(shape_of(NOTCHED, tuple(holes)), PRESETS["coarse"])


@pytest.mark.parametrize("name", ["notched", "gusset"])
def test_a_mirrored_and_renumbered_plate_gets_the_mirrored_mesh(name):
    shape = shape_of(*SHAPES[name])
    image = replace(
        shape,
        outline=tuple((x, -y) for x, y in shape.outline[::-1]),
        holes=tuple(hole._replace(y=-hole.y) for hole in shape.holes[::-1]),
    )
    own, other = (mesh_plate(s, PRESETS["coarse"]).solid.points for s in (shape, image))
    assert np.array_equal(np.unique(own, axis=0), np.unique(other * [1, -1, 1], axis=0))
