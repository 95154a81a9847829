"""Names the failure mode, from the torn elements or else from the last mechanism of flow."""

from dataclasses import dataclass

import numpy as np

from ...cases.joint import Joint, Ply
from ...kernels.jit import Bools, Floats
from ...solver.hexahedron.reference import mean_gradients
from ..assembly import MeshedJoint
from .frames import FailureMode, Fields

Verdict = tuple[FailureMode | None, str]

_CURLED = 0.35  # the slope to which a free end has turned out of its plane


@dataclass(frozen=True)
class _PlyView:
    """A ply, seen from its own free end."""

    ply: Ply
    elements: Bools
    nodes: Bools
    x: Floats  # of every node of the model, from the free end
    rows: Floats  # of the holes, likewise
    lines: Floats  # the y of the holes
    hole: float
    bolt: float  # diameters


def _view(joint: Joint, meshed: MeshedJoint, part: int) -> _PlyView:
    ply, elements = meshed.plies[part], meshed.scene.part == part
    nodes = np.zeros(len(meshed.model.points), bool)
    nodes[meshed.model.elements[elements]] = True
    x = meshed.model.points[:, 0] * np.sign(ply.held_end - ply.free_end)
    rows = np.sort(np.abs(np.array(joint.rows) - ply.free_end))
    sizes = ply.holes[0].diameter, joint.fasteners[0].diameter
    return _PlyView(ply, elements, nodes, x - x[nodes].min(), rows, np.array(joint.lines), *sizes)


def _busiest_part(meshed: MeshedJoint, before: Fields, after: Fields) -> int:
    """The ply that did most of the plastic work; one past the last stands for the bolts."""
    model = meshed.model
    strength = np.array([max(m.flow.stress) if m.flow else 0.0 for m in model.materials])
    work = mean_gradients(model.points[model.elements])[0] * strength[model.material_index]
    # Where the plate and the cover are alike, the plate is the one to name.
    part = np.minimum(meshed.scene.part, len(meshed.plies))
    work *= (after.peeq - before.peeq) * np.where(part == 0, 1.2, 1.0)
    return int(np.bincount(part, work).argmax())


def _weakest_ligament(meshed: MeshedJoint, sheet: _PlyView, strain: Floats) -> int:
    """The row whose ligament is strained most, each judged by its least strained cross-section."""
    x = sheet.x[meshed.model.elements[sheet.elements]]
    y = meshed.model.points[meshed.model.elements[sheet.elements], 1].mean(axis=1)
    lines = sheet.lines
    in_band = np.abs(y[:, None] - lines).min(axis=1) < 0.75 * sheet.hole
    radius, scores = sheet.hole / 2, []
    for i, row in enumerate(sheet.rows):
        cuts = np.linspace(sheet.rows[i - 1] + radius if i else 0.0, row - radius, 12)[1:-1, None]
        cut = in_band & (x.min(axis=1) <= cuts) & (cuts <= x.max(axis=1))
        scores.append((cut * strain[sheet.elements]).max(axis=1).min())
    return int(np.argmax(scores))


def _net_or_block(edges: bool, between: bool | None, verb: str) -> Verdict | None:
    """From which ligaments of the last row have gone; ``between`` is None with one line."""
    if edges and between is not False:
        return "net-section", f"{verb} across the net section"
    if edges:
        return "block-tearing", f"{verb} from the outer bolts to the edges"
    if between:
        return "block-tearing", f"{verb} between the bolts"
    return None


def _from_tears(meshed: MeshedJoint, sheet: _PlyView, after: Fields) -> Verdict | None:
    torn = meshed.model.elements[sheet.elements & ~after.alive]
    x, y = sheet.x[torn], meshed.model.points[torn, 1]
    lines = sheet.lines
    behind_end = x.min(axis=1) > sheet.rows[0] - sheet.hole
    edges = bool((behind_end & (np.abs(y).max(axis=1) > 0.499 * sheet.ply.width)).any())
    middles = (lines[1:] + lines[:-1])[:, None] / 2
    on_middle = (y.min(axis=1) <= middles + 1e-6) & (middles - 1e-6 <= y.max(axis=1))
    between = bool((on_middle & behind_end).any()) if len(middles) else None
    if verdict := _net_or_block(edges, between, "tension tear"):
        return verdict
    # The load is gone before a shear tear is through, so half the way to the end decides.
    if not (x < sheet.rows[0] / 2).any():
        return None
    at_end = x.min(axis=1) < x.min() + 0.1 * sheet.hole
    if np.abs(y[at_end].mean(axis=1)[:, None] - lines).min() < 0.2 * sheet.bolt:
        return "end", "splitting from the free end"
    return "end", "shear-out to the free end"


def _from_flow(meshed: MeshedJoint, sheet: _PlyView, before: Fields, after: Fields) -> Verdict:
    """Material that stays with the bolts while the grip moves on has been cut loose."""
    model = meshed.model
    y = model.points[:, 1]
    step = after.displacement[:, 0] - before.displacement[:, 0]
    shanks = np.concatenate([bolt.shank for bolt in meshed.bolts])
    step -= step[model.elements[shanks]].mean() if len(shanks) else 0.0
    grip = step[sheet.nodes & (sheet.x > sheet.x[sheet.nodes].max() - 1e-6)].mean()
    end = sheet.nodes & (sheet.x < sheet.rows[0] - sheet.hole / 2)

    def left_behind(lines: Floats) -> bool:
        distance = np.abs(y[:, None] - lines).min(axis=1)
        nearest = end & (distance < distance[end].min() + 0.05 * sheet.hole)
        return bool(step[nearest].mean() / grip < 0.5)

    lines = sheet.lines
    between = left_behind((lines[1:] + lines[:-1]) / 2) if len(lines) > 1 else None
    edges = left_behind(np.array([-0.5, 0.5]) * sheet.ply.width)
    if verdict := _net_or_block(edges, between, "necking"):
        return verdict
    lift = np.abs(
        after.displacement[end, 2].mean()
        - after.displacement[np.concatenate([b.wall for b in meshed.bolts]), 2].mean()
    )
    if lift > _CURLED * sheet.rows[0] / 2:
        return "curling", "the free end curls out of its plane"
    if _weakest_ligament(meshed, sheet, after.peeq) == 0:
        return "end", "flow localises between the first hole and the free end"
    return "between-holes", "flow localises between the holes of a line"


def failure_mode(joint: Joint, meshed: MeshedJoint, before: Fields, after: Fields) -> Verdict:
    """The mode and its description, from the end of a run and a state a little before it."""
    if not (after.peeq - before.peeq).any():
        return None, "nothing is yielding"
    if not joint.fasteners:
        return "net-section", (
            "necking" if after.alive.all() else "tension tear"
        ) + " across the strip"
    part = _busiest_part(meshed, before, after)
    if part == len(meshed.plies):
        return "bolt-shear", "the bolts shear"
    sheet = _view(joint, meshed, part)
    verdict = _from_tears(meshed, sheet, after)
    if verdict is None and meshed.arm is not None:
        verdict = "end", "the bolts that push towards the free end break through"
    mode, detail = verdict or _from_flow(meshed, sheet, before, after)
    return mode, f"{sheet.ply.name}: {detail}"
