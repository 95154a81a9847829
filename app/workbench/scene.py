"""One increment of a run for the 3D view: the skins as raw arrays, and each bolt's forces."""

from functools import lru_cache

import numpy as np
import pyvista as pv
from matplotlib import colormaps
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from boltsplice.cases.joint import Joint
from boltsplice.post.results.formatting import mode_text, row_text
from boltsplice.post.results.reading import StoredRun
from boltsplice.post.results.splice_text import bolts_by_group
from boltsplice.post.view.fields import FIELDS, MODE
from boltsplice.post.view.rendering import CAMERAS, SPLICE_OBLIQUE
from boltsplice.post.view.surfaces import VALUE, whole_joint
from boltsplice.workbench.actions import Json
from boltsplice.workbench.opening import opened
from boltsplice.workbench.selection import Selection

_CREASE = 50  # degrees between two faces for their edge to be drawn
_COLOURS = 32


def scene(selection: Selection, field: str, row: int, cut: bool, section: bool) -> Json:
    result = opened(selection).result
    ticks = _scale(result, field)
    skins = vars(whole_joint(result, field, row, cut=cut, section=section))
    parts = []
    for name, skin in ((name, skin) for name, skin in skins.items() if skin and skin.n_points):
        part = _arrays(skin, ticks, field) | {"name": "bolts" if name == "pins" else name}
        if part["name"] == "bolts":
            start = skin.point_data.get("start", skin.points)
            part["bolt"] = _raw(_nearest_bolt(result.case.joint, np.asarray(start)), "<u2")
        parts.append(part)
    colours = colormaps["RdBu_r" if FIELDS[field].signed else "turbo"](np.linspace(0, 1, _COLOURS))
    return {
        "parts": parts,
        "ticks": [] if field == "mesh" else [f"{tick:z.4g}" for tick in ticks],
        "colours": colours[:, :3].tolist(),
        "caption": mode_text(result) if field == MODE else row_text(result, row),
        "cameras": CAMERAS | ({"oblique": SPLICE_OBLIQUE} if result.case.member else {}),
        "bolts": bolt_table(result, row),
    }


@lru_cache(maxsize=16)
def _scale(result: StoredRun, field: str) -> list[float]:
    """Round values that span the plate at the peak and at the end, so that scrubbing keeps them."""
    plates = (whole_joint(result, field, row).plate for row in {result.row("peak"), -1})
    values = np.concatenate([[0.0], *(plate[VALUE] for plate in plates if plate)])
    reach = float(np.abs(values).max()) or 1.0
    low, high = FIELDS[field].limits or (-reach * FIELDS[field].signed, reach)
    return list(map(float, MaxNLocator(6, steps=(1, 2, 2.5, 5, 10)).tick_values(low, high)))


def _arrays(skin: pv.PolyData, ticks: list[float], field: str) -> Json:
    creases = skin.extract_feature_edges(_CREASE, boundary_edges=False, manifold_edges=False)
    edges = skin.extract_all_edges() if field == "mesh" else creases
    values = None
    if field != "mesh" and VALUE in skin.point_data:
        values = _raw((skin[VALUE] - ticks[0]) / (ticks[-1] - ticks[0]), "<f4")
    return {
        "points": _raw(skin.points, "<f4"),
        "triangles": _raw(skin.triangulate().faces, "<u4"),
        "values": values,
        "edge_points": _raw(edges.points, "<f4"),
        "edges": _raw(edges.lines, "<u4"),
    }


def _raw(values: ArrayLike, kind: str) -> bytes:
    return np.asarray(values).astype(kind).tobytes()


def _nearest_bolt(joint: Joint, points: NDArray[np.float64]) -> NDArray[np.intp]:
    """For each undeformed point, the number of the bolt whose axis is nearest, from 1."""
    distances = []
    for group in joint.groups:
        local = (points - group.frame.origin) @ np.transpose(group.frame.axes)
        for bolt in group.fasteners:
            ends = [z for each in bolt.segments for z in (each.start, each.end)] or [0.0]
            off = local - bolt.origin
            off[:, 2] = local[:, 2] - np.clip(local[:, 2], min(ends), max(ends))
            distances.append(np.linalg.norm(off, axis=1))
    return np.asarray(np.argmin(distances, axis=0) + 1)


def bolt_table(result: StoredRun, row: int) -> Json:
    units, each = result.units, {key: v[row] for key, v in result.per_bolt.items() if v.ndim == 2}
    x, y = each["shear_x_kN"], each["shear_y_kN"]
    columns = {
        "Shear": (np.hypot(x, y), "kN"),
        "Along": (x, "kN"),
        "Across": (y, "kN"),
        "Tension": (each["tension_kN"], "kN"),
        "Hole elongation": (each["hole_elongation_mm"], "mm"),
    }
    groups = bolts_by_group(result.case) if result.case.member else {"": range(len(x))}
    return {
        "columns": [[title, units.name(unit)] for title, (_, unit) in columns.items()],
        "groups": [name for name, bolts in groups.items() for _ in bolts],
        "rows": [[units.number(v[n], unit) for v, unit in columns.values()] for n in range(len(x))],
    }
