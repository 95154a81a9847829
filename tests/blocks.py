"""Small solver models made of boxes, for tests against closed forms."""

import numpy as np

from boltsplice.materials import FlowCurve, Material
from boltsplice.meshing.solid import Solid
from boltsplice.solver.model import Model

FLOW = FlowCurve((0.0, 0.02, 0.1, 0.4, 1.0), (355.0, 370.0, 520.0, 680.0, 800.0))
STEEL = Material(FLOW)
ELASTIC = Material()


def grid(x, y, z):
    """The hexahedra between the given planes."""
    points = np.stack(np.meshgrid(x, y, z, indexing="ij"), axis=-1).astype(float)
    number = np.arange(points.size // 3).reshape(points.shape[:3])
    low, high = slice(None, -1), slice(1, None)
    ring = (low, low), (high, low), (high, high), (low, high)
    corners = [number[i, j, k].ravel() for k in (low, high) for i, j in ring]
    return Solid(points.reshape(-1, 3), np.stack(corners, axis=1))


def box(counts, size=None, origin=(0, 0, 0)):
    """A box of ``counts`` elements, which are unit cubes unless its ``size`` is given."""
    spans = zip(origin, size or counts, counts, strict=True)
    return grid(*(np.linspace(start, start + length, n + 1) for start, length, n in spans))


def distorted(solid, seed=0, only=None):
    """Each node, or ``only`` the marked ones, moved by up to a quarter of a unit each way."""
    moves = np.random.default_rng(seed).uniform(-0.25, 0.25, solid.points.shape)
    return Solid(solid.points + (moves if only is None else moves * only[:, None]), solid.elements)


def joined(first, second):
    """Two separate bodies as one solid, and the mark of the second's nodes."""
    points = np.r_[first.points, second.points]
    solid = Solid(points, np.r_[first.elements, second.elements + len(first.points)])
    return solid, np.arange(len(points)) >= len(first.points)


def model_of(solid, material=STEEL, fixed=False, motion=0.0, driven=False, length=1.0, **more):
    """``fixed`` and ``motion`` broadcast to (nodes, 3), and ``driven`` marks nodes."""
    shape = solid.points.shape
    materials = {"materials": (material,), "material_index": np.zeros(len(solid.elements), int)}
    return Model(
        points=solid.points,
        elements=solid.elements,
        fixed=np.broadcast_to(fixed, shape).copy(),
        motion=np.broadcast_to(motion, shape).astype(float, order="C"),
        driven=np.flatnonzero(driven),
        length=length,
        **materials | more,
    )


def bar(solid, material=STEEL, sense=1.0, **more):
    """A box on three planes of rollers, whose far end is pulled along x, or pushed."""
    x = solid.points[:, 0]
    end = solid.at(0, x.max())
    fixed = np.c_[solid.at(0, 0) | end, solid.at(1, 0), solid.at(2, 0)]
    return model_of(solid, material, fixed, np.outer(x / x.max(), [sense, 0, 0]), end, **more)


def force_of(model, increment):
    """The force that does work on the travel."""
    return float(np.vdot(increment.forces[model.driven], model.motion[model.driven]))


def last(increments):
    return list(increments)[-1]


def as_matrices(stress):
    return stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def central_difference(function, point, direction, step):
    return (function(point + step * direction) - function(point - step * direction)) / (2 * step)
