"""A joint's lowest linear buckling load and its mode, from a model of its plies alone.

That model has no mirror plane, and is the same for every model type and mesh preset. Plies that
overlap stay in touch, and each bolt links them in their plane. Two covers then act as one deep
section, as they do in a run. Slack bolts could let them slide, so design does not count on that.
A splice's covers are free to lift between their first bolts, across the gap.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from ..cases import Case
from ..cases.group import BoltGroup
from ..cases.joint import Joint
from ..cases.model_types import everything_deforms
from ..cases.parts import Ply
from ..kernels.jit import Floats, Ints
from ..meshing.density import BUCKLING, BUCKLING_OF_SPLICES, BUCKLING_OF_STRUTS, Density
from ..solver.buckling import lowest_mode
from ..solver.coupling import affine_weights
from ..solver.model import ContactPair, Cylinder, Tie
from .assembly import Assembly
from .building import assemble
from .clearance import elastic_motion, rigid_motion
from .fasteners import against_spin
from .meshed import BoltGauge, MeshedJoint
from .readings.frames import BucklingMode
from .readings.stresses import mises
from .refinement import has_many_holes
from .stability import Stability
from .stack import MeshedPly, Stack


def _plies_alone(group: BoltGroup, spliced: bool) -> BoltGroup:
    """Without clearance, and with covers wherever the real joint has them.

    Only a splice keeps its fillers, as its covers must meet at the gap.
    """
    if spliced:
        plies = list(group.plies)
    elif group.bare:
        plies = [group.plate, replace(group.covers[0], role="omitted")]
    else:
        plies = [ply for ply in everything_deforms(group).plies if ply.kind != "filler"]
    for number, ply in enumerate(plies):
        holes = (
            hole._replace(x=bolt.origin[0], slot=(0.0, 0.0))
            for hole, bolt in zip(ply.holes, group.fasteners, strict=False)
        )
        plies[number] = ply = replace(ply, holes=tuple(holes))
        if ply.kind == "cover" and not (group.bare or spliced):
            level = np.sign(ply.origin[2]) * (group.plate.thickness + ply.thickness) / 2
            plies[number] = replace(ply, role="bears", origin=(0.0, 0.0, float(level)))
    hole = group.plate.holes[0].diameter
    pins = (
        replace(bolt, diameter=hole, hold="spring", preload=0, play=0) for bolt in group.fasteners
    )
    return replace(group, plies=tuple(plies), fasteners=tuple(pins))


class _LinkedPlies(Stack):
    friction, bowed = 0.0, False

    def __init__(self, case: Case, group: BoltGroup, assembly: Assembly, loose: bool) -> None:
        """If ``loose``, a splice's covers can lift. A lap's bolts link only the covers' mean."""
        spliced = bool(case.joint.members)
        super().__init__(case, _plies_alone(group, spliced), assembly)
        self._sliding, self._lifting = loose and not spliced, loose and spliced

    def density(self, ply: Ply) -> Density:
        joint = self.case.joint
        if joint.members:
            return BUCKLING_OF_SPLICES
        return BUCKLING_OF_STRUTS if has_many_holes(joint) and not joint.off_axis else BUCKLING

    def faying(self, meshed: MeshedPly, faces: Ints) -> Ints:
        if self._lifting:
            faces = faces[meshed.solid.points[faces, 0].min(axis=1) > self.group.rows[0] - 1e-6]
        return super().faying(meshed, faces)

    def exposed(self, meshed: MeshedPly, numbers: Iterable[int]) -> Ints:
        return np.empty(0, np.int64)

    def _bearing_side(self, meshed: MeshedPly, number: int, towards: Floats) -> Ints:
        """The faces of a hole's wall that lie in a direction from its centre."""
        wall = meshed.mesh.walls[number] + meshed.first_node
        outwards = self.assembly.points[wall, :2].mean(axis=1) - self.take_up.centres[number]
        return np.asarray(wall[outwards @ towards >= 0])

    def add_bolt(self, number: int) -> BoltGauge:
        assembly, centre = self.assembly, self.take_up.centres[number]
        [motion] = rigid_motion(elastic_motion(self.group), centre[None])
        wall = self._bearing_side(self.plates[0], number, -motion)
        [middle], outer = sorted((self.plates, self.others), key=lambda side: len(side) != 1)
        if not outer:
            radius = self.group.fasteners[number].diameter / 2
            assembly.add_contact(ContactPair(wall, Cylinder(centre[0], centre[1], radius)))
        for linked in [outer] if self._sliding and outer else [[each] for each in outer]:
            # Both sides are read at one point, so that turning the whole lap strains nothing.
            level = middle.ply.origin[2] + np.mean([each.ply.origin[2] for each in linked])
            point = np.r_[centre, level / 2]
            walls = [each.wall(number) for each in (middle, *linked)]
            weights = [affine_weights(assembly.points[nodes], point) for nodes in walls]
            signed = np.r_[weights[0], -np.concatenate(weights[1:]) / len(linked)]
            terms = tuple(np.concatenate(walls).tolist()), tuple(signed.tolist())
            assembly.ties += [Tie(*terms, axis) for axis in (0, 1)]
        if len(self.group.fasteners) == 1:  # a pack could spin about its only bolt
            packs = (each.wall(number) for each in self.others if each.ply.kind == "filler")
            assembly.ties += [against_spin(assembly, each, middle.wall(number)) for each in packs]
        return BoltGauge((), None, np.unique(wall), wall[:0, 0], 1)


def _model(case: Case, loose: bool) -> MeshedJoint:
    meshed = assemble(case, (), partial(_LinkedPlies, case, loose=loose), BUCKLING)
    if len(meshed.bolts) != 1:
        return meshed
    # The plate could turn about its only bolt, which is no buckling.
    held = tuple(replace(p, free=(*p.free[:5], False)) for p in meshed.model.references)
    return replace(meshed, model=replace(meshed.model, references=held))


def _analyse(case: Case, loose: bool) -> Stability | None:
    meshed = _model(case, loose)
    if (found := lowest_mode(meshed.model, normal=meshed.drive.frame.axes[2])) is None:
        return None
    critical = found.force * meshed.force_per_load / 1e3
    strengths = np.array([ply.steel.fy for ply in meshed.plies.values()])[meshed.scene.part]
    usage, held = (
        0.0 if stress is None else float(found.energy @ (mises(stress) / strengths))
        for stress in (found.stress, found.held_stress)
    )
    mode = BucklingMode(critical, meshed.scene, found.mode)
    in_member = bool(case.joint.members and found.energy[meshed.plate].sum() > 0.5)
    return Stability(mode, critical, usage, meshed.groups, found.held_share, held, in_member)


def stability_of(case: Case) -> Stability | None:
    """None where nothing is compressed."""
    return _stability(case, case.joint)


def starting_shape(case: Case, stability: Stability) -> Stability:
    """That whose mode the joint starts in. In it a splice's covers stay on their members."""
    return (_analyse(case, loose=False) if case.joint.members else None) or stability


@lru_cache(2)
def _stability(case: Case, joint: Joint) -> Stability | None:
    if joint.members:
        return _analyse(case, loose=True) if joint.can_buckle else None
    if not joint.can_buckle or (linked := _analyse(case, loose=False)) is None:
        return None
    if all(group.bare or group.shear_planes < 2 for group in joint.groups):
        return linked
    return (_analyse(case, loose=True) or linked)._replace(mode=linked.mode, groups=linked.groups)
