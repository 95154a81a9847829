"""Two classic problems of finite-strain plasticity, on ever finer meshes.

    python benchmarks/validation/outside.py

Both are from Simo and Armero (1992), and have their steel. docs/validation.md says where the
reference values come from.
"""

import numpy as np

from boltsplice.materials import FlowCurve, Material
from boltsplice.meshing.bolt import draw_discs
from boltsplice.meshing.plan import Plan
from boltsplice.meshing.solid import sweep
from boltsplice.solver.model import Model, Tie
from boltsplice.solver.newton import Newton

NECK_MM, CORNER_MM = 3.740, 6.94
RADIUS, HALF_LENGTH, WAIST = 6.413, 26.667, 0.982
_STRAINS = np.r_[0, np.geomspace(1e-3, 5, 120)]
_STRESSES = 450 + 265 * (1 - np.exp(-16.93 * _STRAINS)) + 129.24 * _STRAINS
STEEL = Material(FlowCurve(tuple(_STRAINS), tuple(_STRESSES)), young=206_900, poisson=0.29)


def model_of(points, elements, fixed, motion, driven, length, ties=()):
    index = np.zeros(len(elements), int)
    return Model(points, elements, (STEEL,), index, fixed, motion, driven, length, ties=ties)


def necking_bar(divisions):
    """Pulled by 7 mm at each end. Returns the elements, the peak in kN and the radius lost."""
    plan = draw_discs([RADIUS], divisions, half=True)
    quarter = Plan(plan.points, plan.quads[plan.points[plan.quads, 0].mean(axis=1) > 0])
    # As in the published mesh, half of the layers lie in the third next to the neck.
    levels = np.interp(np.linspace(0, 2, 8 * divisions + 1), (0, 1, 2), (0, 1 / 3, 1))
    solid = sweep(quarter, HALF_LENGTH * levels)
    points, share = solid.points.copy(), solid.points[:, 2] / HALF_LENGTH
    facet = np.pi / 4 / divisions  # the polygon gets the circle's area
    points[:, :2] *= (WAIST + (1 - WAIST) * share)[:, None] * np.sqrt(facet / np.sin(facet))
    end = solid.at(2, HALF_LENGTH)
    fixed = np.c_[solid.at(0, 0), solid.at(1, 0), solid.at(2, 0) | end]
    motion = np.outer(share, (0.0, 0.0, 1.0))
    model = model_of(points, solid.elements, fixed, motion, np.flatnonzero(end), RADIUS / 4)
    steps = list(Newton(model).increments(7.0))
    neck = solid.at(0, RADIUS) & solid.at(2, 0)
    peak = max(4 * step.forces[end, 2].sum() for step in steps) / 1e3
    return len(solid.elements), peak, -steps[-1].displacement[neck, 0].item()


def cooks_membrane(divisions):
    """In plane strain, under an even shear of 5 kN a mm. Returns the upper corner's rise in mm."""
    u, v = (each.ravel() for each in np.meshgrid(*[np.linspace(0, 1, divisions + 1)] * 2))
    first = np.arange(len(u)).reshape(divisions + 1, -1)[:-1, :-1].ravel()
    quads = first[:, None] + (0, 1, divisions + 2, divisions + 1)
    plan = Plan(np.c_[48 * u, 44 * u + v * (44 - 28 * u)], quads)
    solid = sweep(plan, np.array([0.0, 1.0]))
    edge = np.flatnonzero(solid.at(0, 48))
    weights = np.where(np.isin(solid.points[edge, 1], (44, 60)), 0.5, 1.0)
    # Prescribing the edge's mean rise loads it evenly.
    tie = Tie(tuple(edge.tolist()), tuple(weights / weights.sum()), 1, 1.0)
    fixed = np.c_[solid.at(0, 0), solid.at(0, 0), np.ones(len(solid.points), bool)]
    motion = np.outer((solid.points[:, 0] / 48) ** 2, (0.0, 1.0, 0.0))
    model = model_of(solid.points, solid.elements, fixed, motion, edge, 2.0, (tie,))
    corner = edge[solid.points[edge, 1].argmax()]
    curve = [
        (step.forces[edge, 1].sum(), step.displacement[corner, 1])
        for step in Newton(model).increments(8.5)
    ]
    return float(np.interp(5000, *np.transpose(curve)))


if __name__ == "__main__":
    for divisions in (2, 3, 4, 6):
        elements, peak, lost = necking_bar(divisions)
        print(
            f"Necking bar, {elements} elements: peak {peak:.2f} kN; the neck's radius shrinks by "
            f"{lost:.3f} mm, {lost / NECK_MM - 1:+.1%} against {NECK_MM:.3f}"
        )
    for divisions in (8, 16, 32, 64):
        rise = cooks_membrane(divisions)
        print(
            f"Cook's membrane, {divisions} x {divisions}: the corner rises by {rise:.3f} mm, "
            f"{rise / CORNER_MM - 1:+.1%} against {CORNER_MM}"
        )
