"""A fastener's own part of the model: its mesh, its steels and what holds it."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..cases.group import BoltGroup
from ..cases.parts import Fastener
from ..kernels.jit import Ints
from ..materials import Material
from ..meshing.bolt import BoltShape, mesh_bolt
from ..meshing.density import BOLT_DIVISIONS
from ..meshing.plan import Point
from ..solver.model import Bedding, Tie
from .assembly import Assembly
from .settings import SETTINGS

_mesh_bolt = lru_cache(8)(mesh_bolt)


@dataclass(frozen=True)
class PlacedBolt:
    """Its surfaces and elements, by the assembly's numbers."""

    shank: Ints
    under_head: Ints
    under_nut: Ints  # none when the mid-plane is a mirror
    in_grip: Ints
    planes: tuple[Ints, ...]  # the layer of elements across each shear plane, if it can yield
    bearing_radius: float  # of the head, or of its washer


def is_halved(bolt: Fastener, mirrors: tuple[int, ...]) -> bool:
    return 1 in mirrors and bolt.origin[1] == 0


def symmetry_factor(bolt: Fastener, mirrors: tuple[int, ...]) -> int:
    return 2 if is_halved(bolt, mirrors) else 1


def thread_bedding(group: BoltGroup, bolt: Fastener) -> Bedding | None:
    """Half of the compliance that a bolt's mesh lacks, for under its head and under its nut.

    By VDI 2230-1, 5.1.1, the engaged thread stretches as 0.5 d of its core does. The grip has
    another diameter of thread, where the mesh has the plain shank.
    """
    if bolt.ideal or bolt.kind == "screw":
        return None
    size, grip = bolt.diameter, sum(group.plies[number].thickness for number in bolt.plies)
    free = min(size, grip) * (1 / bolt.stress_area - 4 / (math.pi * size**2))
    compliance = (SETTINGS.engaged_thread * size / bolt.stress_area + free) / bolt.steel.solid.young
    rim = next((s for s in bolt.segments if s.kind == "washer"), bolt.head).diameter
    seat = math.pi / 4 * (rim**2 - group.covers[0].holes[0].diameter ** 2)
    return Bedding(2 / (compliance * seat), small_sliding=False)


def _shape(group: BoltGroup, bolt: Fastener, mirrors: tuple[int, ...]) -> BoltShape:
    faces = sorted({round(z, 9) for i in bolt.plies for z in group.plies[i].extent(2)})
    grip = [s for s in bolt.segments if s.kind in ("shank", "thread")]
    faces[0], faces[-1] = grip[0].start, grip[-1].end
    steps = tuple((s.diameter, s.end - s.start) for s in bolt.segments if s.end > faces[-1] + 1e-6)
    if 2 in mirrors:
        faces = [0.0, *(z for z in faces if z > 0)]
    halved = is_halved(bolt, mirrors)
    return BoltShape(bolt.diameter, tuple(faces), steps, 2 not in mirrors, halved, bolt.plastic)


def _steel_of_section(steel: Material, area: float, diameter: float, divisions: int) -> Material:
    """The steel that gives the meshed shank the strength of a section of this area."""
    assert steel.flow
    meshed = divisions * diameter**2 * math.sin(math.pi / 4 / divisions)
    stress = tuple(value * area / meshed for value in steel.flow.stress)
    return replace(steel, flow=replace(steel.flow, stress=stress))


def against_spin(assembly: Assembly, nodes: Ints, carrier: Ints | None = None) -> Tie:
    """Keeps a head, or a hole's wall, from turning about z other than with a ``carrier``."""

    def ends(nodes: Ints) -> tuple[list[int], float]:
        y, z = assembly.points[nodes, 1:].T
        level = np.flatnonzero(z.max() - z < 0.1 * np.ptp(z) + 1e-6 * np.ptp(y))
        furthest = level[[y[level].argmin(), y[level].argmax()]]
        return nodes[furthest].tolist(), float(np.ptp(y[furthest]))

    own, width = ends(nodes)
    if carrier is None:
        return Tie(tuple(own), (1.0, -1.0), 0)
    others, ratio = ends(carrier)[0], width / ends(carrier)[1]
    return Tie((*own, *others), (1.0, -1.0, -ratio, ratio), 0)


def place_bolt(
    assembly: Assembly,
    group: BoltGroup,
    number: int,
    centre: Point,
    preset: str,
    carrier: Ints | None = None,
    ringed: bool = True,
) -> PlacedBolt:
    """Add a deformable bolt to the assembly, without its contacts.

    It does not spin, other than with the nodes of its ``carrier``.
    """
    bolt, divisions = group.fasteners[number], BOLT_DIVISIONS[preset]
    shape = replace(_shape(group, bolt, assembly.local_mirrors), ringed=ringed)
    mesh = _mesh_bolt(shape, divisions)
    solid = mesh.solid.moved(*centre)
    in_grip = np.flatnonzero(mesh.in_grip) + len(assembly.elements)
    steels, choice = [Material()], np.zeros(len(solid.elements), int)
    planes = []
    if bolt.plastic:
        steel, z = bolt.steel.solid, solid.points[solid.elements, 2]
        for area in math.pi * bolt.diameter**2 / 4, bolt.stress_area:
            steels.append(_steel_of_section(steel, area, bolt.diameter, divisions))
        choice[mesh.in_grip] = 1
        for thread in (segment for segment in bolt.segments if segment.kind == "thread"):
            choice[mesh.in_grip & (z.max(axis=1) > thread.start) & (z.min(axis=1) < thread.end)] = 2
        for level in shape.interfaces[1:-1]:
            across = (z.min(axis=1) < level) & (level < z.max(axis=1))
            planes.append(np.flatnonzero(across) + len(assembly.elements))
    first = assembly.add(f"bolt {assembly.bolt_count + 1}", solid, steels, choice)

    top = np.flatnonzero(solid.at(2, solid.points[:, 2].max())) + first
    if bolt.hold == "head":
        # Ties keep the heads plane. Reference points would each cost a substitution an iteration.
        bottom = np.flatnonzero(solid.at(2, solid.points[:, 2].min())) + first
        for face in (top, bottom) if shape.nut else (top,):
            assembly.fixed[face, :2] = True
            assembly.ties += [Tie((n, int(face[0])), (1.0, -1.0), 2) for n in face[1:].tolist()]
        if shape.nut:  # no mirror plane holds it along its axis
            assembly.loose.append(first + np.arange(len(solid.points)))
    else:
        assembly.loose.append(first + np.arange(len(solid.points)))
        if not shape.half:  # frictionless contact would leave it free to spin
            assembly.ties.append(against_spin(assembly, top, carrier))
    surfaces = mesh.shank + first, mesh.under_head + first, mesh.under_nut + first
    return PlacedBolt(*surfaces, in_grip, tuple(planes), shape.steps[0][0] / 2)
