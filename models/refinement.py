"""Which plies of a large joint need a fine mesh: those that hand formulas put near to failing.

The formulas only place elements. No result is taken from them.
"""

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..cases import Case
from ..cases.description import Actions
from ..cases.group import BoltGroup
from ..cases.joint import Joint, SplicedMember
from ..cases.parts import Ply
from ..meshing.density import REFINEMENTS, Density
from .clearance import elastic_motion, rigid_motion
from .settings import SETTINGS

_FULL_BEARING, _CURLED_BEARING = 3.0, 2.0  # times fu d t
_SLOTTED_BEARING = 0.6  # of that in a round hole (EN 1993-1-8, Table 3.4)


class _Strengths(NamedTuple):
    """Of all the plies of one kind in a group, in kN."""

    least_net_section: float  # staggered holes, an outline and shear lag leave it uncertain
    net_section: float
    tear_out: float  # by the bolts, one by one or as a block


def has_many_holes(joint: Joint) -> bool:
    """Whether the part of it that is meshed has too many for a mesh that is fine throughout."""
    holes = 0.0
    for group in joint.groups:
        mirrors = [axis for axis in group.mirror_axes if axis == 1 or not group.compressed]
        plies = len(group.plates) + len(group.covers)
        holes += len(group.fasteners) * plies / 2 ** len(mirrors)
    many = holes >= SETTINGS.many_holes and len(joint.fasteners) >= SETTINGS.many_bolts
    return many or bool(joint.members)


def is_refined_locally(case: Case) -> bool:
    """A lap's fine mesh is fine throughout, so that it checks the formulas too.

    They do not know how screws and bare plates fail.
    """
    joint = case.joint
    if joint.members:
        return True
    unknown = any(bolt.kind == "screw" or bolt.hold == "rigid" for bolt in joint.fasteners)
    return has_many_holes(joint) and not unknown and case.analysis.mesh != "fine"


def _block_length(group: BoltGroup, ply: Ply, net: float) -> float:
    """A block's strength over fu t, in mm. It counts for more where the bolts also turn."""
    hole, lines, (low, high) = ply.holes[0].diameter, group.lines, ply.extent(1)
    depth = max(abs(x - ply.free_end) for x in group.rows) - hole / 2
    between = lines[-1] - lines[0] - (len(lines) - 1) * hole
    along = min(between, net - between) + 1.2 * depth if len(lines) > 1 else math.inf
    across = 0.6 * (between + min(lines[0] - low, high - lines[-1]) - hole / 2) + depth
    if not group.off_axis:
        return math.inf if group.compressed else along
    if not group.motion.free:
        return min(along, across)
    origins = np.array([bolt.origin[:2] for bolt in group.fasteners])
    mean = np.linalg.norm(rigid_motion(elastic_motion(group), origins), axis=1).mean()
    x, y = group.motion.shift
    return float(1 / (mean * max(max(x, 0.0) / along, abs(y) / across, 1e-9)))


def _bearing_length(group: BoltGroup, ply: Ply) -> float:
    """The bearing strength of all its holes over fu t, in mm."""
    hole, bolt, lines = ply.holes[0].diameter, group.fastener.diameter, group.lines
    to_end = sorted(abs(x - ply.free_end) for x in group.rows)
    pitch = min((b - a - hole / 2 for a, b in zip(to_end, to_end[1:], strict=False)), default=0.0)
    (low, high), nearest = ply.extent(1), to_end[0]
    if group.off_axis:
        nearest = min(nearest, lines[0] - low, high - lines[-1])
    elif group.compressed:  # its bolts push away from the free end
        nearest = math.inf
    inside = ply.kind == "plate" and group.shear_planes > 1
    most = _FULL_BEARING if inside or ply.thickness > SETTINGS.thin_ply * bolt else _CURLED_BEARING
    ends, inner = len(lines), len(group.fasteners) - len(lines)
    bearing = bolt * (ends * min(nearest / hole, most) + inner * min(pitch / hole, most))
    return bearing * (_SLOTTED_BEARING if any(ply.holes[0].slot) else 1.0)


def _ply_strengths(group: BoltGroup, ply: Ply) -> _Strengths:
    hole, width = ply.holes[0], ply.width - ply.split
    in_a_row = max(Counter(bolt.origin[0] for bolt in group.fasteners).values())
    net = width - len(group.lines) * (hole.diameter + abs(hole.slot[1]))
    is_rectangle = len({y for _, y in ply.outline}) == 2
    if ply.kind == "plate" and group.leg:
        width += group.leg.extent(2)[1] - group.leg.extent(2)[0]
    lengths = net * is_rectangle, width - in_a_row * hole.diameter
    each_mm = ply.thickness * ply.steel.fu / 1e3
    tear_out = min(_bearing_length(group, ply), _block_length(group, ply, net))
    return _Strengths(*(each_mm * length for length in (*lengths, tear_out)))


def _strengths(group: BoltGroup, kind: str) -> _Strengths:
    each = (_ply_strengths(group, ply) for ply in group.plies if ply.kind == kind)
    return _Strengths(*map(sum, zip(*each, strict=True)))


def _bolts_strength(group: BoltGroup) -> float:
    return len(group.fasteners) * group.fastener_strength


def _strength(group: BoltGroup) -> float:
    plies = [_strengths(group, kind) for kind in ("plate", "cover")]
    nets = [] if group.off_axis else [each.net_section for each in plies]
    return max(min(_bolts_strength(group), *nets, *(each.tear_out for each in plies)), 1e-9)


def _force(case: Case, member: SplicedMember, group: BoltGroup, load: Actions) -> float:
    """The flanges take the whole moment, and the web the whole shear."""
    section, moment = member.section, 1e3 * load.moment
    in_web = section.web * section.web_depth / section.area if case.web_splice else 0.0
    if group.name != member.groups[-1]:
        sense = -1 if group.name == member.groups[0] else 1
        force = load.axial * (1 - in_web) / 2 + sense * moment / section.lever
        return max(force, 0.0) if case.joint.ends_bear else abs(force)
    arm = max(math.dist(bolt.origin[:2], group.centre) for bolt in group.fasteners) or 1.0
    if case.flange_splice:
        return math.hypot(load.axial * in_web, load.shear, load.shear * group.centre[0] / arm)
    return math.hypot(load.axial, load.shear, moment / arm)


def _may_govern(case: Case, group: BoltGroup) -> bool:
    """Under the rising actions alone, or with the held ones."""
    joint = case.joint
    if not joint.drive.loads:
        return True
    along, across, moment = joint.drive.loads
    loads = [Actions(along, -across, moment / 1e3)] + [case.load.actions] * any(case.load.held)
    for load in loads:
        usages = {
            each.name: _force(case, member, each, load) / _strength(each)
            for member in joint.members
            for each in joint.groups
            if each.fasteners and each.name in member.groups
        }
        if round(usages[group.name] - SETTINGS.may_govern * max(usages.values()), 12) > 0:
            return True
    return False


def may_tear_out(case: Case, group: BoltGroup, ply: Ply) -> bool:
    if ply.kind == "filler" or not _may_govern(case, group):
        return False
    return _strengths(group, ply.kind).tear_out * SETTINGS.may_tear_out < _strength(group)


def local_density(case: Case, group: BoltGroup, ply: Ply) -> Density:
    """Of a ply whose bolts do not tear out."""
    densities = REFINEMENTS[case.analysis.mesh]
    if ply.kind == "filler" or not _may_govern(case, group):
        return densities.idle
    own, near = _strengths(group, ply.kind), _strength(group) / SETTINGS.may_govern
    thick = ply.thickness > ply.holes[0].diameter  # thin rings would be slivers, which hourglass
    if own.tear_out < near:
        density = densities.stretching
    elif group.off_axis and _bolts_strength(group) < near and not thick:
        density = densities.bearing
    else:
        density = densities.idle
    if own.least_net_section < near and (group.off_axis or not group.compressed):
        last = min(group.rows, key=lambda x: abs(x - ply.held_end))
        return replace(density, neck=(last, densities.neck))
    return density
