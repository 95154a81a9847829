"""A bolt on the z axis: a round shank with a round head, a nut and washers, all in one piece."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..kernels.jit import Bools, Floats, Ints
from .plan import Plan, Point, sketching
from .solid import Solid, sweep

_CORE_SIDE, _CORE_CORNER = 0.5, 0.6  # the core's outline, in shank radii
_LAYER, _HEAD_LAYER = 0.6, 1.0  # diameters, over the divisions
_SHEAR_LAYER = 0.06  # diameters: the layer across a shear plane, in which a bolt shears


@dataclass(frozen=True)
class BoltShape:
    diameter: float
    interfaces: tuple[float, ...]  # rising z of the plates' faces, from one end of the grip
    steps: tuple[tuple[float, float], ...]  # diameter and height: the washer, if any, then the head
    nut: bool  # without it, the bolt ends at the first interface, which is a mirror plane
    half: bool = False  # mesh y >= 0 only
    shears: bool = False  # give each shear plane a thin layer
    ringed: bool = True  # otherwise the shank is its core alone, with half as many elements


@dataclass(frozen=True)
class BoltMesh:
    solid: Solid
    shank: Ints
    under_head: Ints
    under_nut: Ints
    in_grip: Bools  # (elements,): between head and nut


def _polar(radius: float, octant: int) -> Point:
    angle = octant % 8 * math.pi / 4
    return radius * math.cos(angle), radius * math.sin(angle)


def draw_discs(radii: list[float], divisions: int, half: bool, ringed: bool = True) -> Plan:
    """A square core and rings out to the first radius, then more rings to each further one.

    Unless it is ``ringed``, the core is round and fills the first radius.
    """
    side, corner, centre = (_CORE_SIDE, _CORE_CORNER, None) if ringed else (1.0, 1.0, (0.0, 0.0))
    core = [_polar(radii[0] * (corner if k % 2 else side), k) for k in range(9)]
    with sketching(radii[-1]) as sketch:
        for k in range(0, 4 if half else 8, 2):
            corners = (0.0, 0.0), core[k], core[k + 1], core[k + 2]
            sides = (0, 1, None), (1, 2, centre), (3, 2, centre), (0, 3, None)
            sketch.patch(
                *(sketch.edge(corners[a], corners[b], divisions, centre=c) for a, b, c in sides)
            )
        for k in range(4 if half else 8):
            inner, start = (core[k], core[k + 1]), side * radii[0]
            for radius in radii if ringed else radii[1:]:
                outer = _polar(radius, k), _polar(radius, k + 1)
                fineness = 1.2 if radius == radii[0] else 0.6  # a head only bends
                rings = max(1, round((radius - start) / radii[0] * divisions * fineness))
                sketch.patch(
                    sketch.edge(inner[0], outer[0], rings),
                    sketch.edge(*outer, divisions, centre=(0.0, 0.0)),
                    sketch.edge(inner[1], outer[1], rings),
                    sketch.edge(*inner, divisions),
                )
                inner, start = outer, radius
        plan = sketch.mesh()
    plan.points[np.abs(plan.points) < 1e-7 * radii[0]] = 0.0
    return plan


def _levels(shape: BoltShape, divisions: int) -> Floats:
    low, *planes, high = shape.interfaces
    heights = np.cumsum([height for _, height in shape.steps])
    if shape.shears:
        thin = min(_SHEAR_LAYER * shape.diameter, np.diff(shape.interfaces).min())
        planes = [plane + side * thin / 2 for plane in planes for side in (-1, 1)]
    cuts = [*(low - heights[::-1] if shape.nut else ()), low, *planes, high, *(high + heights)]
    layers = []
    for a, b in pairwise(cuts):
        size = (_LAYER if low <= a < high else _HEAD_LAYER) * shape.diameter / divisions
        layers.append(np.linspace(a, b, max(1, min(2 * divisions, round((b - a) / size))) + 1)[1:])
    return np.concatenate([cuts[:1], *layers])


def mesh_pin(diameter: float, height: float, half: bool) -> Solid:
    """A plain cylinder on z = 0, of as few elements as can be."""
    return sweep(draw_discs([diameter / 2], 1, half), np.array([0.0, height]))


def mesh_bolt(shape: BoltShape, divisions: int) -> BoltMesh:
    """``divisions`` is the number of elements on an eighth of the circumference."""
    radius, (low, high) = shape.diameter / 2, (shape.interfaces[0], shape.interfaces[-1])
    radii = [radius]
    for diameter, _ in sorted(shape.steps):
        if diameter / 2 > radii[-1] + 0.05 * radius:
            radii.append(diameter / 2)
    plan = draw_discs(radii, divisions, shape.half, shape.ringed)

    heights = np.cumsum([height for _, height in shape.steps])
    levels = _levels(shape, divisions)
    middles = (levels[1:] + levels[:-1]) / 2
    beyond_grip = np.maximum(middles - high, low - middles)
    outlines = np.array([shape.diameter, *(diameter for diameter, _ in shape.steps)]) / 2
    outline = outlines[np.searchsorted([0.0, *heights], beyond_grip)]
    reach = np.linalg.norm(plan.points[plan.quads], axis=2).max(axis=1)
    solid = sweep(plan, levels, reach[:, None] < outline * (1 + 1e-6))

    z, slack = solid.points[:, 2], 1e-7 * radius
    on_shank = np.abs(solid.distance_from(0.0, 0.0) - radius) < 1e-6 * radius
    in_grip = (z > low - slack) & (z < high + slack)
    shank = solid.faces_on(on_shank & in_grip)
    return BoltMesh(
        solid,
        shank,
        solid.faces_on(solid.at(2, high)),
        solid.faces_on(solid.at(2, low) & shape.nut),
        np.asarray(in_grip[solid.elements].all(axis=1)),
    )
