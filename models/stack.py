"""Meshes the plies of a bolt group in its own frame, and lays them on each other."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..cases import Case
from ..cases.group import BoltGroup
from ..cases.limits import check_elements
from ..cases.parts import Ply
from ..kernels.jit import Floats, Ints
from ..meshing.axis import MeshError
from ..meshing.density import BOLT_DIVISIONS, Density
from ..meshing.plate import PlateMesh, estimate_elements, mesh_plate
from ..meshing.shape import PlateShape
from ..meshing.solid import Solid
from ..solver.model import ContactPair
from . import parts
from .assembly import Assembly
from .clearance import elastic_motion, rigid_motion, take_up_clearance
from .friction import slip_weakening
from .grips import PlacedPly, is_tied
from .initial_gap import bow, initial_gap
from .meshed import BoltGauge, MeshedGroup
from .slack import splice_slack

SLIDE = 2.0  # hole diameters that a plate may slide under a head
_MOST_SQUEEZED = 0.7  # of the steel between a seam and the first holes, by the take-up
_BOLT_ELEMENTS = 30  # times the divisions cubed, for the size estimate


@dataclass(frozen=True)
class MeshedPly:
    """A ply, once it is in the assembly."""

    ply: Ply
    mesh: PlateMesh
    solid: Solid  # the mesh as it lies, once the bolts bear
    part: int
    first_node: int
    first_element: int

    def wall(self, number: int) -> Ints:
        """The nodes of a bolt's hole."""
        return np.unique(self.mesh.walls[number]) + self.first_node

    def near(self, faces: Ints, centre: tuple[float, float], distance: float) -> Ints:
        close = self.solid.distance_from(*centre)[faces].min(axis=1) < distance
        return np.asarray(faces[close] + self.first_node)


class Stack:
    """A group's plies in an assembly. Each model has a subclass that adds its kind of bolt."""

    def __init__(self, case: Case, group: BoltGroup, assembly: Assembly) -> None:
        self.case, self.group, self.assembly = case, group, assembly
        slack = splice_slack(case.joint)[group.name] if case.joint.members else None
        self.mirrors, self.take_up = assembly.local_mirrors, take_up_clearance(group, slack)
        self._first_node = len(assembly.points)
        plans = [
            (ply, self._shape(ply), self.density(ply))
            for ply in group.plies
            if ply.holes
            and ply.role != "omitted"
            and (2 not in self.mirrors or ply.extent(2)[1] > 0)
        ]
        bolts = sum(bolt.hold in ("head", "contact") for bolt in group.fasteners)
        size = sum(estimate_elements(shape, density) for _, shape, density in plans)
        each = _BOLT_ELEMENTS * BOLT_DIVISIONS[case.analysis.mesh] ** 3
        size += each * bolts // 2 ** len({1, 2} & {*self.mirrors})
        check_elements(len(assembly.elements) + size, case.name, case.analysis.fracture)

        self.plies = [self._add_ply(ply, mesh_plate(shape, fine)) for ply, shape, fine in plans]
        self.plates = [meshed for meshed in self.plies if meshed.ply.kind == "plate"]
        self.others = [meshed for meshed in self.plies if meshed.ply.kind != "plate"]
        self.rising = sorted(self.plies, key=lambda meshed: meshed.ply.origin[2])

    @property
    def friction(self) -> float:
        return self.case.analysis.friction

    @property
    def bowed(self) -> bool:
        """Whether a cover that spans a gap starts with a bow."""
        return self.case.joint.can_buckle and self.case.analysis.imperfection != 0

    def density(self, ply: Ply) -> Density:
        return parts.ply_density(self.case, self.group, ply, ply.holes[0].diameter)

    def lay_plies(self) -> tuple[int, ...]:
        """Add the contact between neighbouring plies. Returns the pairs on the plates' faces."""
        pairs = [(self._lay(*pair), pair) for pair in pairwise(self.rising)]
        return tuple(number for number, pair in pairs if any(p.ply.kind == "plate" for p in pair))

    def add_bolt(self, number: int) -> BoltGauge:
        raise NotImplementedError

    def fixed_pins(self) -> list[tuple[float, float, float]]:
        """The x, y and radius of each bolt that is modelled as a rigid cylinder."""
        return [
            (float(x), float(y), bolt.diameter / 2)
            for bolt, (x, y) in zip(self.group.fasteners, self.take_up.centres, strict=True)
            if bolt.hold == "rigid"
        ]

    def finish(self) -> tuple[MeshedGroup, list[PlacedPly]]:
        """Add the contacts and the fasteners. One beyond the mirror takes its image's gauge."""
        group, faying = self.group, self.lay_plies()
        origins = [bolt.origin[:2] for bolt in group.fasteners]
        images = [(x, abs(y) if 1 in self.mirrors else y) for x, y in origins]
        gauges = {at: self.add_bolt(n) for n, at in enumerate(images) if at == origins[n]}
        bearing = (meshed for meshed in self.plies if meshed.ply.role == "bears")
        walls = (meshed.wall(number) for meshed in bearing for number in range(len(origins)))
        meshed = MeshedGroup(
            group,
            {meshed.part: meshed.ply for meshed in self.plies},
            slice(self._first_node, len(self.assembly.points)),
            self.mirrors,
            tuple(
                replace(gauges[at], mirrored=at != own)
                for at, own in zip(images, origins, strict=True)
            ),
            faying,
            tuple(wall for wall in walls if len(wall)),
        )
        tied = (self._placed(each) for each in self.others if self._is_tied(each.ply))
        meshed = replace(meshed, seam=np.concatenate([meshed.seam, *(ply.end for ply in tied)]))
        return meshed, [self._placed(each) for each in self.plies]

    def _placed(self, meshed: MeshedPly) -> PlacedPly:
        ply, group = meshed.ply, self.group
        supports = () if ply.role == "clamps" else ply.supports
        return PlacedPly(
            (group.name, ply.name), group.frame, meshed.mesh.solid, meshed.first_node, supports
        )

    def _shape(self, ply: Ply) -> PlateShape:
        """A leg that shares a seam with a plate is meshed as one piece with it."""
        group, shape = self.group, parts.ply_shape(self.case.joint, self.group, ply, self.mirrors)
        grown = [s.ply[1] for s in self.case.joint.seams if s.other == (group.name, ply.name)]
        if (leg := next((leg for leg in group.legs if leg.name in grown), None)) is None:
            return shape
        heel = leg.extent(1)[0]
        reach = max((z - ply.origin[2] for z in leg.extent(2)), key=abs)
        outline = tuple((x, min(y, heel)) for x, y in shape.outline)
        return replace(shape, outline=outline, leg=reach - math.copysign(ply.thickness / 2, reach))

    def _is_tied(self, ply: Ply) -> bool:
        return is_tied(self.case.joint.seams, (self.group.name, ply.name))

    def _moved_into_bearing(self, ply: Ply, points: Floats) -> Floats:
        """A cover or filler, moved through the clearance. The end at a seam stays where it is."""
        shift = rigid_motion(self.take_up.taken_up, points)
        if tied := self._is_tied(ply):
            edge = min(hole.ends[0][0] for hole in ply.holes) - ply.holes[0].diameter / 2
            if shift[:, 0].max() > _MOST_SQUEEZED * (edge - ply.held_end):
                raise MeshError(f"the bolts of the {self.group.name} slide almost to the gap")
            shift *= np.clip((points[:, :1] - ply.held_end) / (edge - ply.held_end), 0, 1)
        moved = points - np.c_[shift, np.zeros(len(points))]
        if tied and self.bowed:
            moved[:, 2] += bow(self.group, ply, points)
        if not self.case.joint.imperfection:
            moved[:, 2] += initial_gap(self.group, ply, moved, self.take_up.centres)
        return np.asarray(moved)

    def _add_ply(self, ply: Ply, mesh: PlateMesh) -> MeshedPly:
        assembly, solid, joint = self.assembly, mesh.solid, self.case.joint
        ends = [np.flatnonzero(solid.at(0, each.edge[0][0])) for each in ply.supports]
        placed = solid
        if ply.kind != "plate":
            placed = Solid(self._moved_into_bearing(ply, solid.points), solid.elements)
        name = parts.part_name(joint, self.group, ply)
        part, first_element = assembly.part_count, len(assembly.elements)
        first = assembly.add_ply(name, ply, placed)
        if any(each.name == joint.motion.support for each in ply.supports):
            assembly.motion[first:, :2] = rigid_motion(elastic_motion(self.group), solid.points)
        if ply.role == "clamps":  # it is free along the bolts
            assembly.fixed[first + ends[0], :2] = True
        return MeshedPly(ply, mesh, placed, part, first, first_element)

    def faying(self, meshed: MeshedPly, faces: Ints) -> Ints:
        """Those of a ply's faces that may touch its neighbour. A member runs on far beyond it."""
        if meshed.ply.elastic_length:
            reach = max(cover.free_end for cover in self.group.covers)
            reach += SLIDE * meshed.ply.holes[0].diameter + self.slots(0)
            faces = faces[meshed.solid.points[faces, 0].min(axis=1) < reach]
        return faces + meshed.first_node

    def _lay(self, lower: MeshedPly, upper: MeshedPly) -> int:
        """Pair two faying surfaces. The slave is a plate, as it is finest, or the inner ply."""
        faces = self.faying(lower, lower.mesh.top), self.faying(upper, upper.mesh.bottom)
        inner = min(lower, upper, key=lambda m: (m.ply.kind != "plate", abs(m.ply.origin[2])))
        slave, master = faces[::-1] if inner is upper else faces
        exposed = self.exposed(inner, range(len(self.group.fasteners)))
        fall = slip_weakening(self.case) if self.friction else None
        return self.assembly.add_contact(
            ContactPair(slave, master, self.friction, exposed, weakening=fall)
        )

    def exposed(self, meshed: MeshedPly, numbers: Iterable[int]) -> Ints:
        """The elements round some holes, whose faces a tear may lay bare."""
        solid = meshed.solid
        near = np.zeros(len(solid.points), bool)
        for number in numbers:
            reach = (1 + SLIDE) * meshed.ply.hole_of(number).diameter + self.slots(number)
            near |= solid.distance_from(*self.take_up.centres[number]) < reach
        return np.flatnonzero(near[solid.elements].any(axis=1)) + meshed.first_element

    def slots(self, number: int) -> float:
        """How much further than in round holes a bolt can slide."""
        plies = self.group.plate, self.group.covers[0]
        return max(math.hypot(*ply.hole_of(number).slot) for ply in plies)
