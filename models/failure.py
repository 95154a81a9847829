"""Names the failure mode, from the torn elements or else from the last mechanism of flow."""

from dataclasses import dataclass

import numpy as np

from ..cases import Case
from ..materials.jit import Bools, Floats
from ..solver.hexahedron import mean_gradients
from .frames import FailureMode, Fields
from .specimen import Specimen

Verdict = tuple[FailureMode | None, str]

_CURLED = 0.35  # the slope to which a free end has turned out of its plane


@dataclass(frozen=True)
class _Sheet:
    """The plate or the cover, seen from its own free end."""

    name: str
    elements: Bools
    nodes: Bools
    x: Floats  # of every node of the model, from the sheet's free end
    rows: Floats  # of the holes, likewise


def _sheet(case: Case, specimen: Specimen, part: int) -> _Sheet:
    assert case.bolts and case.covers
    elements = specimen.scene.part == part
    nodes = np.zeros(len(specimen.model.points), bool)
    nodes[specimen.model.elements[elements]] = True
    x = specimen.model.points[:, 0] * (-1 if part else 1)
    first = case.covers.e1 if part else case.bolts.e1
    rows = first + case.bolts.p1 * np.arange(case.bolts.along)
    return _Sheet(specimen.scene.part_names[part], elements, nodes, x - x[nodes].min(), rows)


def _busiest_part(specimen: Specimen, before: Fields, after: Fields) -> int:
    """0, 1 or 2: whether the plate, the cover or the bolts did most of the plastic work."""
    model = specimen.model
    strength = np.array([max(m.flow.stress) if m.flow else 0.0 for m in model.materials])
    work = mean_gradients(model.points[model.elements])[0] * strength[model.material_index]
    # Where the plate and the cover are alike, the plate is the one to name.
    shares = np.bincount(np.minimum(specimen.scene.part, 2), work * (after.peeq - before.peeq), 3)
    return int(np.argmax(shares * [1.2, 1, 1]))


def _weakest_ligament(case: Case, specimen: Specimen, sheet: _Sheet, strain: Floats) -> int:
    """The row whose ligament is strained most, each judged by its least strained cross-section."""
    assert case.bolts
    x = sheet.x[specimen.model.elements[sheet.elements]]
    y = specimen.model.points[specimen.model.elements[sheet.elements], 1].mean(axis=1)
    lines = np.array([y for _, y in case.bolt_positions[: case.bolts.across]])
    in_band = np.abs(y[:, None] - lines).min(axis=1) < 0.75 * case.bolts.hole
    radius, scores = case.bolts.hole / 2, []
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


def _from_tears(case: Case, specimen: Specimen, sheet: _Sheet, after: Fields) -> Verdict | None:
    assert case.bolts
    torn = specimen.model.elements[sheet.elements & ~after.alive]
    x, y = sheet.x[torn], specimen.model.points[torn, 1]
    lines = np.array([y for _, y in case.bolt_positions[: case.bolts.across]])
    behind_end = x.min(axis=1) > sheet.rows[0] - case.bolts.hole
    edges = bool((behind_end & (np.abs(y).max(axis=1) > 0.499 * case.plate.width)).any())
    middles = (lines[1:] + lines[:-1])[:, None] / 2
    on_middle = (y.min(axis=1) <= middles + 1e-6) & (middles - 1e-6 <= y.max(axis=1))
    between = bool((on_middle & behind_end).any()) if len(middles) else None
    if verdict := _net_or_block(edges, between, "tension tear"):
        return verdict
    # The load is gone before a shear tear is through, so half the way to the end decides.
    if not (x < sheet.rows[0] / 2).any():
        return None
    at_end = x.min(axis=1) < x.min() + 0.1 * case.bolts.hole
    if np.abs(y[at_end].mean(axis=1)[:, None] - lines).min() < 0.2 * case.bolts.diameter:
        return "end", "splitting from the free end"
    return "end", "shear-out to the free end"


def _from_flow(
    case: Case, specimen: Specimen, sheet: _Sheet, before: Fields, after: Fields
) -> Verdict:
    """Material that stays with the bolts while the grip moves on has been cut loose."""
    assert case.bolts
    model, bolts = specimen.model, case.bolts
    y = model.points[:, 1]
    step = after.displacement[:, 0] - before.displacement[:, 0]
    shanks = np.concatenate([bolt.shank for bolt in specimen.bolts])
    step -= step[model.elements[shanks]].mean() if len(shanks) else 0.0
    grip = step[sheet.nodes & (sheet.x > sheet.x[sheet.nodes].max() - 1e-6)].mean()
    end = sheet.nodes & (sheet.x < sheet.rows[0] - bolts.hole / 2)

    def left_behind(lines: Floats) -> bool:
        distance = np.abs(y[:, None] - lines).min(axis=1)
        nearest = end & (distance < distance[end].min() + 0.05 * bolts.hole)
        return bool(step[nearest].mean() / grip < 0.5)

    lines = np.array([y for _, y in case.bolt_positions[: bolts.across]])
    between = left_behind((lines[1:] + lines[:-1]) / 2) if len(lines) > 1 else None
    edges = left_behind(np.array([-0.5, 0.5]) * case.plate.width)
    if verdict := _net_or_block(edges, between, "necking"):
        return verdict
    lift = np.abs(
        after.displacement[end, 2].mean()
        - after.displacement[np.concatenate([b.wall for b in specimen.bolts]), 2].mean()
    )
    if lift > _CURLED * sheet.rows[0] / 2:
        return "curling", "the free end curls out of its plane"
    if _weakest_ligament(case, specimen, sheet, after.peeq) == 0:
        return "end", "flow localises between the first hole and the free end"
    return "between-holes", "flow localises between the holes of a line"


def failure_mode(case: Case, specimen: Specimen, before: Fields, after: Fields) -> Verdict:
    """The mode and its description, from the end of a run and a state a little before it."""
    if not (after.peeq - before.peeq).any():
        return None, "nothing is yielding"
    if case.bolts is None:
        return "net-section", (
            "necking" if after.alive.all() else "tension tear"
        ) + " across the strip"
    part = _busiest_part(specimen, before, after)
    if part == 2:
        return "bolt-shear", "the bolts shear"
    sheet = _sheet(case, specimen, part)
    verdict = _from_tears(case, specimen, sheet, after)
    if verdict is None and specimen.arm is not None:
        verdict = "end", "the bolts that push towards the free end break through"
    mode, detail = verdict or _from_flow(case, specimen, sheet, before, after)
    return mode, f"{sheet.name}: {detail}"
