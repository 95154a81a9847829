"""The far end of a mesh for tearing, where rows and layers of elements merge."""

import math
from dataclasses import replace

import numpy as np
import pytest

from boltsplice.meshing.plate import mesh_plate
from boltsplice.meshing.shape import Bore, PlateShape
from boltsplice.meshing.tearing import for_tearing

HOLE = 13.0


def plate(thickness=6.0, far_end=300.0, halved=False, longest=math.inf):
    low, high = sorted((math.copysign(20.0, -far_end), far_end))
    outline = (low, -40.0), (high, -40.0), (high, 40.0), (low, 40.0)
    holes, z = (Bore(0.0, -15.0, HOLE), Bore(0.0, 15.0, HOLE)), (-thickness / 2, thickness / 2)
    z = (0.0, z[1]) if halved else z
    return PlateShape(outline, holes, z, far_end, halved, halved, longest=longest)


def skin_area(solid):
    corners = solid.points[solid.skin]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    return np.linalg.norm(normals, axis=1).sum() / 2


@pytest.mark.parametrize("halved", [False, True])
@pytest.mark.parametrize("far_end", [300.0, -300.0, 37.0])
@pytest.mark.parametrize("thickness", [2.0, 6.0, 10.0])
def test_the_merged_mesh_is_the_same_body_without_a_crack(thickness, far_end, halved):
    shape, density = plate(thickness, far_end, halved), for_tearing(1.0, HOLE, thickness)
    merged, plain = (
        mesh_plate(shape, each).solid for each in (density, replace(density, merge_from=math.inf))
    )
    assert skin_area(merged) == pytest.approx(skin_area(plain), rel=1e-9)
    assert merged.scaled_jacobians().min() > 0.2
    assert merged.at(0, far_end).sum() < plain.at(0, far_end).sum()
    if not halved:
        nodes = {tuple(point) for point in merged.points.round(5).tolist()}
        assert nodes == {(x, -y, -z) for x, y, z in nodes}


def test_a_plate_that_may_buckle_keeps_its_elements_short():
    solid = mesh_plate(plate(longest=10.0), for_tearing(1.0, HOLE, 6.0)).solid
    assert np.ptp(solid.points[solid.elements, 0], axis=1).max() < 13.0
