"""Names the failure mode, from the torn elements or else from the last mechanism of flow."""

import numpy as np

from ...cases.polygons import contains, span
from ...kernels.jit import Floats
from ..meshed import MeshedGroup, MeshedJoint, to_local
from ..settings import SETTINGS
from .frames import Fields, Verdict
from .member_limit import member_zones
from .ply_view import PlyView
from .tears import from_tears, net_or_block

_WORK_WEIGHTS = {"plate": SETTINGS.plate_weight, "cover": 1.0, "filler": 0.0}


def _plastic_work(meshed: MeshedJoint, before: Fields, after: Fields) -> Floats:
    model = meshed.model
    strength = np.array([max(m.flow.stress) if m.flow else 0.0 for m in model.materials])
    return np.asarray(meshed.volumes * strength[model.material_index] * (after.peeq - before.peeq))


def _flowing_member(meshed: MeshedJoint, before: Fields, after: Fields) -> Verdict | None:
    """If most of the plastic work is done beyond the covers."""
    work, zones = _plastic_work(meshed, before, after), member_zones(meshed)
    if sum(work[zone].sum() for _, _, zone in zones) <= work.sum() / 2:
        return None
    member = max(zones, key=lambda each: work[each[2]].sum())[0]
    return "member", f"{member.name}: it yields beyond the covers"


def _lifts_off(sheet: PlyView, owner: MeshedGroup, fields: Fields) -> bool:
    """Whether a splice's cover is compressed at the gap, and has risen from its member there."""
    seam = owner.seam[sheet.nodes[owner.seam]]
    at_gap = sheet.elements & np.isin(sheet.hexahedra, seam).any(axis=1)
    if not len(seam) or fields.stress[at_gap, 0].min() > -sheet.ply.steel.fy / 2:
        return False
    plate, rise = owner.group.plate, np.sign(sheet.ply.origin[2]) * fields.displacement[:, 2]
    x, _, z = sheet.points[owner.nodes].T
    tip = rise[owner.nodes][(np.abs(x) < 1e-3 * sheet.hole) & (np.abs(z) < 0.4 * plate.thickness)]
    return bool(rise[seam].max() - tip.mean() > SETTINGS.lifted_cover * sheet.ply.thickness)


def most_plastic_work(
    meshed: MeshedJoint, before: Fields, after: Fields
) -> tuple[MeshedGroup, int | None]:
    """The group and the part of the ply that did most of the plastic work; None for its bolts."""
    part, work = meshed.scene.part, _plastic_work(meshed, before, after)
    for _, _, zone in member_zones(meshed):
        work[zone] = 0.0
    by_part = np.bincount(part, work)
    found: list[tuple[float, MeshedGroup, int | None]] = []
    for each in meshed.groups:
        found += [(_WORK_WEIGHTS[ply.kind] * by_part[n], each, n) for n, ply in each.plies.items()]
        in_bolts = np.unique(
            np.concatenate([part[bolt.shank] for bolt in each.bolts] or [part[:0]])
        )
        found.append((by_part[in_bolts].sum(), each, None))
    return max(found, key=lambda entry: entry[0])[1:]


def _weakest_ligament(sheet: PlyView, strain: Floats) -> tuple[float, bool]:
    """The strain of the most strained ligament before a hole, and whether it leads to the free end.

    Each is judged by its least strained cross-section.
    """
    x = sheet.x[sheet.hexahedra[sheet.elements]]
    y = sheet.points[sheet.hexahedra[sheet.elements], 1].mean(axis=1)
    radius, scores = (sheet.hole + abs(sheet.ply.holes[0].slot[0])) / 2, []
    for row, line in sheet.holes:
        ahead = (np.abs(sheet.holes[:, 1] - line) < 0.75 * sheet.hole) & (sheet.holes[:, 0] < row)
        start = sheet.holes[ahead, 0].max() + radius if ahead.any() else 0.0
        cuts = np.linspace(start, row - radius, 12)[1:-1, None]
        in_band = np.abs(y - line) < 0.75 * sheet.hole
        cut = in_band & (x.min(axis=1) <= cuts) & (cuts <= x.max(axis=1))
        scores.append(((cut * strain[sheet.elements]).max(axis=1).min(), not ahead.any()))
    return max(scores)


def _from_flow(sheet: PlyView, before: Fields, after: Fields) -> Verdict:
    """The mode from the last displacements: the part that stays with the bolts is tearing off."""
    y = sheet.points[:, 1]
    step = after.displacement[:, 0] - before.displacement[:, 0]
    shanks = np.concatenate([bolt.shank for bolt in sheet.bolts])
    step -= step[sheet.hexahedra[shanks]].mean() if len(shanks) else 0.0
    grip = step[sheet.nodes & (sheet.x > sheet.x[sheet.nodes].max() - 1e-6)].mean()
    end = sheet.nodes & (sheet.x < sheet.first_row - sheet.hole / 2)

    def left_behind(lines: Floats) -> bool:
        distance = np.abs(y[:, None] - lines).min(axis=1)
        nearest = end & (distance < distance[end].min() + 0.05 * sheet.hole)
        return bool(step[nearest].mean() / grip < 0.5)

    lines = sheet.lines
    between = left_behind((lines[1:] + lines[:-1]) / 2) if len(lines) > 1 else None
    toe, heel = span(sheet.ply.outline, sheet.ply.free_end, sheet.ply.free_end)
    if sheet.angle and left_behind(np.array([toe])):
        if len(sheet.holes) > 1 and not left_behind(np.array([heel])):
            return (
                "block-tearing",
                "necking from the last bolt to the toe, and shear along the bolts",
            )
        return "net-section", "necking from the last hole to the toe"
    verdict = net_or_block(left_behind(np.array([toe, heel])), between, "necking")
    walls = np.concatenate([bolt.wall for bolt in sheet.bolts])
    lift = after.displacement[end, 2] - after.displacement[walls, 2].mean()
    # A single lap's ends turn whatever fails, while a pair of covers stays flat unless it buckles.
    buckled = sheet.paired and np.abs(lift).max() > SETTINGS.lifted * sheet.ply.thickness
    if verdict and not (buckled and verdict[0] == "block-tearing"):
        return verdict
    if buckled or abs(lift.mean()) > SETTINGS.curled_slope * sheet.first_row / 2:
        return "curling", "the free end curls out of its plane"
    strain, leads_to_end = _weakest_ligament(sheet, after.peeq)
    if strain < SETTINGS.flowing_strain:
        return "bearing", "the holes elongate"
    if leads_to_end:
        return "end", "flow localises between the first hole and the free end"
    return "between-holes", "flow localises between the holes of a line"


def _off_axis(sheet: PlyView, before: Fields, after: Fields) -> Verdict:
    """For a load in any direction: whether the flow is at a hole, and where it leads."""
    corners = sheet.points[sheet.hexahedra[sheet.elements]]
    work = (sheet.volumes * (after.peeq - before.peeq))[sheet.elements]
    offsets = corners.mean(axis=1)[:, None, :2] - [hole[:2] for hole in sheet.ply.holes]
    distance = np.linalg.norm(offsets, axis=2)
    near = distance.min(axis=1) < 1.5 * sheet.hole + np.hypot(*sheet.ply.holes[0].slot) / 2
    if work[near].sum() < 0.5 * work.sum():
        return "net-section", "yielding across the section"
    number = int(np.bincount(distance.argmin(axis=1)[near], work[near]).argmax())
    own = near & (distance.argmin(axis=1) == number)
    towards = work[own] @ offsets[own, number]
    ahead = sheet.ply.holes[number][:2] + 2.5 * sheet.hole * towards / np.linalg.norm(towards)
    if contains(sheet.ply.outline, tuple(ahead)):
        return "bearing", f"hole {number + 1} elongates"
    return "end", f"bolt {number + 1} breaks through to the edge"


def _buckled_ply(meshed: MeshedJoint, before: Fields, after: Fields) -> str | None:
    """The ply that moves furthest out of its plane, if it does so faster than the grip advances."""
    step, model = after.displacement - before.displacement, meshed.model
    advance = to_local(meshed.drive.frame, step[model.driven])[:, :2]
    fastest, found = SETTINGS.buckling_speed * np.linalg.norm(advance, axis=1).mean(), None
    for each in meshed.groups:
        if meshed.joint.members and each.group.frame.axes[2] != meshed.drive.frame.axes[2]:
            continue  # a flange leaves its plane as the splice turns
        sideways = np.abs(each.vectors(step)[:, 2])[model.elements].mean(axis=1)
        for part in each.plies:
            if (own := sideways[meshed.scene.part == part].max()) > fastest:
                fastest, found = own, meshed.scene.part_names[part]
    return found


def _largest_tilt(sheet: PlyView, fields: Fields) -> float:
    """Of any fastener's axis, in degrees."""
    tilts = []
    for bolt in sheet.bolts:
        nodes = np.unique(sheet.hexahedra[bolt.shank])
        start = sheet.points[nodes] - sheet.points[nodes].mean(axis=0)
        gradient = np.linalg.lstsq(start, start + fields.displacement[nodes], rcond=None)[0]
        normal = np.cross(gradient[0], gradient[1])
        tilts.append(np.degrees(np.arctan2(np.hypot(*normal[:2]), normal[2])))
    return float(max(tilts))


def _of_ply(
    sheet: PlyView, owner: MeshedGroup, before: Fields, after: Fields, last: Fields
) -> Verdict:
    """The fields are in the frame of the ply's group."""
    group = owner.group
    if group.can_buckle and _lifts_off(sheet, owner, last):
        return "buckling", "it buckles across the gap"
    turns = group.motion.turn and len(owner.seam)
    if group.compressed or group.motion.shift[1] or group.eccentricity or turns:
        return _off_axis(sheet, before, after)
    if verdict := from_tears(sheet, after.alive):
        return verdict
    if group.motion.turn:
        return "end", "the bolts that push towards the free end break through"
    mode, detail = _from_flow(sheet, before, after)
    settled = mode == "net-section" or (mode == "curling" and sheet.paired)
    # A ligament in tension can tear before the block has begun to move.
    if not settled and (torn := from_tears(sheet, last.alive)) and torn[0] != "end":
        return torn
    return mode, detail


def of_group(meshed: MeshedJoint, name: str) -> str:
    """To follow a fastener, where there are several groups."""
    return f" of the {name}" if len(meshed.joint.groups) > 1 else ""


def failure_mode(meshed: MeshedJoint, before: Fields, after: Fields, last: Fields) -> Verdict:
    """The mode and its description, from two late states and the ``last`` one."""
    curls = all(each.group.curls for each in meshed.groups)
    if meshed.model.can_buckle and not curls and (ply := _buckled_ply(meshed, before, after)):
        return "buckling", f"{ply}: it buckles out of its plane"
    for each in (each for each in meshed.groups if each.group.bare):
        lift = np.abs(each.vectors(after.displacement[each.nodes])[:, 2]).max()
        if lift > SETTINGS.curled_slope * each.group.rows[0]:
            return "curling", f"{each.group.plate.name}: the free end curls out of its plane"
    if not (after.peeq - before.peeq).any():
        return None, "nothing is yielding"
    if verdict := _flowing_member(meshed, before, after):
        return verdict
    owner, part = most_plastic_work(meshed, before, after)
    if not owner.bolts and meshed.joint.members:
        return "member", f"{owner.group.name}: it yields"
    if not owner.bolts:
        pulled = "necking" if after.alive.all() else "tension tear"
        return "net-section", f"{'yielding' if owner.group.compressed else pulled} across the strip"
    kind = owner.group.fastener.kind
    if part is None:
        return "bolt-shear", f"the {kind}s{of_group(meshed, owner.group.name)} shear"
    sheet = PlyView(meshed, owner, part)
    before, after, last = map(owner.fields, (before, after, last))
    if kind == "screw" and (tilt := _largest_tilt(sheet, last)) > SETTINGS.pull_out_tilt:
        return "pull-out", f"the screws tilt by {tilt:.0f} degrees, and are drawn out"
    mode, detail = _of_ply(sheet, owner, before, after, last)
    return mode, f"{meshed.scene.part_names[part]}: {detail}"
