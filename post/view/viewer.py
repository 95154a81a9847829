"""Draw the joint with PyVista: a window, a picture or an animation."""

import io
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image, ImageDraw
from vtkmodules.vtkRenderingCore import vtkTextRenderer

from ..plots import curves as plots
from ..plots.run import plot_curve
from ..results import curves
from ..results.formatting import mode_text, row_text
from ..results.reading import StoredRun
from ..results.stress import Array
from .fields import FIELDS, MODE
from .rendering import CAMERAS, COVERS, SPLICE_OBLIQUE, View
from .surfaces import VALUE, Skins, whole_joint

_PICTURE_SIZE, _WINDOW_SIZE, _ANIMATION_SIZE = (1500, 950), (1400, 900), (960, 608)
_STEEL, _INK = "#b4bac2", "#22262b"
_LAST_LETTER = "\u017f"  # VTK's font is Latin, and silently drops any other letter
_SURFACE: dict[str, Any] = {
    "smooth_shading": True,
    "split_sharp_edges": True,
    "ambient": 0.3,
    "diffuse": 0.72,
}
_FEATURE_ANGLE = 50  # degrees between two faces for their edge to be drawn
_ANIMATION_FRAMES, _ANIMATION_MS, _LAST_FRAME_MS = 60, 80, 1500
_DOT, _BUTTON, _BUTTON_PITCH = 7, 18, 26  # pixels


class Stage:
    """A plotter that shows one view of a result, and can change to another."""

    def __init__(self, result: StoredRun, view: View, plotter: pv.Plotter) -> None:
        self.result, self.view, self.plotter = result, view, plotter
        self._actors: list[Any] = []
        self._ticks: Array | None = None
        # The other text renderer reads a name with $ or | in it as mathematics.
        vtkTextRenderer.GetInstance().SetDefaultBackend(vtkTextRenderer.FreeType)
        plotter.set_background("white")
        plotter.enable_parallel_projection()

    def joint(self, row: int | str) -> Skins:
        view = self.view
        return whole_joint(self.result, view.field, row, cut=view.cut, section=view.section)

    def hold_scale(self) -> None:
        """Keep one colour scale over all the increments."""
        self._ticks = self._scale([self.joint("peak"), self.joint("last")])

    def change(self, **changes: Any) -> None:
        self.view = replace(self.view, **changes)
        if "row" not in changes:
            self.hold_scale()
        self.draw()

    def draw(self) -> None:
        view, plotter, field = self.view, self.plotter, FIELDS[self.view.field]
        joint = self.joint(view.row)
        plotter.suppress_rendering = True
        plotter.remove_actor(self._actors, reset_camera=False)
        self._actors = []
        for title in list(plotter.scalar_bars.keys()):  # or the last field's scale stays under it
            plotter.remove_scalar_bar(title, render=False)
        ticks = self._scale([joint]) if self._ticks is None else self._ticks
        colours: dict[str, Any] = {
            "scalars": VALUE,
            "clim": (ticks[0], ticks[-1]),
            "cmap": "RdBu_r" if field.signed else "turbo",
        }
        if view.field == "mesh":
            colours = {"color": "#dbe9f4", "show_edges": True, "edge_color": "#5b6470"}
        bar = _scale_bar(field.title_in(self.result.units), len(ticks))
        self._add(joint.plate, **colours, scalar_bar_args=bar)
        self._add(joint.pins, color=_STEEL, specular=0.3)
        if view.covers == "solid":
            self._add(joint.covers, **colours, show_scalar_bar=False)
        elif view.covers == "translucent":
            self._add(joint.covers, color=_STEEL, opacity=0.1)
        if not (view.covers == "solid" or view.cut or view.section):
            # A solid head would hide the most strained steel.
            self._add(joint.bolts, color=_STEEL, opacity=0.35, specular=0.3)
        elif joint.bolts is not None and (joint.bolts[VALUE].any() or view.field == "mesh"):
            self._add(joint.bolts, **colours, show_scalar_bar=False)
        else:  # such as an elastic bolt's plastic strain, whose colour is that of the plate
            self._add(joint.bolts, color=_STEEL, specular=0.3)
        size = plotter.window_size[1] // 70
        caption = plotter.add_text(
            self._caption(), position=(0.02, 0.94), font_size=size, color=_INK, viewport=True
        )
        self._actors.append(caption)
        plotter.reset_camera_clipping_range()  # the camera may have been aimed at an empty stage
        plotter.suppress_rendering = False
        plotter.render()

    def aim(self, rows: list[int | str], left: float = 0.0) -> None:
        """Fill the picture with the joint as it is in ``rows``, clear of the ``left`` share."""
        joints = [self.joint(row) for row in rows]
        if self.view.covers == "hidden":
            joints = [replace(joint, covers=None) for joint in joints]
        points = np.vstack([part.points for j in joints for part in vars(j).values() if part])
        towards = np.array(CAMERAS[self.view.camera])
        if self.result.case.member and self.view.camera == "oblique":
            towards = np.array(SPLICE_OBLIQUE)
        towards /= np.linalg.norm(towards)
        right = np.cross((0, 1, 0) if self.view.camera == "top" else (0, 0, 1), towards)
        right /= np.linalg.norm(right)
        axes = np.array([right, np.cross(towards, right), towards])
        seen = points @ axes.T
        extent, centre = np.ptp(seen, axis=0), (seen.min(axis=0) + seen.max(axis=0)) / 2
        width, height = self.plotter.window_size
        # The caption and the scale take a quarter of the height, more of it below.
        span = max(extent[1] / 0.76, extent[0] / (0.94 - left) * height / width)
        focus = (centre - span * np.array([left / 2 * width / height, 0.03, 0])) @ axes
        self.plotter.camera_position = [focus + 4 * extent.max() * towards, focus, axes[1]]
        self.plotter.camera.parallel_scale = span / 2
        self.plotter.reset_camera_clipping_range()

    def picture(self) -> Image.Image:
        return Image.fromarray(np.asarray(self.plotter.screenshot()))

    def _add(self, surface: pv.PolyData | None, **look: Any) -> None:
        if surface is None:
            return
        edges = surface.extract_feature_edges(
            _FEATURE_ANGLE,
            boundary_edges=False,
            non_manifold_edges=False,
            manifold_edges=False,
            clear_data=True,
        )
        add = partial(self.plotter.add_mesh, reset_camera=False)
        self._actors.append(add(surface, feature_angle=_FEATURE_ANGLE, **(look | _SURFACE)))
        if edges.n_cells:
            faint = 0.3 if "opacity" in look else 1.0
            self._actors.append(add(edges, color=_INK, line_width=2, opacity=faint))

    def _scale(self, joints: list[Skins]) -> Array:
        """Round steps over the plates' range; an elastic bolt's stress would wash them out."""
        field = FIELDS[self.view.field]
        parts = [joint.plate for joint in joints]
        if self.view.covers == "solid":
            parts += [joint.covers for joint in joints]
        largest = max((float(np.abs(part[VALUE]).max()) for part in parts if part), default=0) or 1
        low, high = field.limits or (-largest if field.signed else 0.0, largest)
        return np.asarray(MaxNLocator(8, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))

    def _caption(self) -> str:
        state = row_text(self.result, self.view.row)
        if self.view.field == "mesh":
            state = f"{self.result.elements:,} elements in the meshed share"
        peak = self.result.peak_passed and self.view.row == self.result.row("peak")
        if self.view.field == MODE:
            state, peak = mode_text(self.result), False
        name, model = self.result.name, self.result.model
        title = f"{name} ({model})" if max(name, default="") <= _LAST_LETTER else model
        return f"{title}: {state}{', the peak' if peak else ''}"


def _scale_bar(title: str, labels: int) -> dict[str, Any]:
    place = {"position_x": 0.25, "position_y": 0.025, "width": 0.5, "height": 0.09}
    return {"title": f"{title}\n", "color": _INK, "fmt": "%.4g", "n_labels": labels, **place}


def _off_screen(result: StoredRun, view: View, size: tuple[int, int]) -> Stage:
    plotter = pv.Plotter(off_screen=True, window_size=list(size))
    plotter.theme.font.title_size = plotter.theme.font.label_size = size[1] // 40
    return Stage(result, view, plotter)


def screenshot(result: StoredRun, view: View, path: Path) -> None:
    stage = _off_screen(result, view, _PICTURE_SIZE)
    stage.draw()
    stage.aim([view.row])
    stage.picture().save(path, compress_level=3)


def _curve_panel(result: StoredRun) -> tuple[Image.Image, Array]:
    """The curve as a picture, and the pixel at which each increment lies."""
    figure = Figure(figsize=(5.6, _ANIMATION_SIZE[1] / 100), dpi=100, layout="constrained")
    axes, content = plot_curve(result, figure.subplots()), io.BytesIO()
    with plots.missing_glyphs_allowed():
        figure.savefig(content, format="png")
    panel = Image.open(content).convert("RGB")
    travel, _, load, _ = curves.plotted(result.curve)
    return panel, axes.transData.transform(np.c_[travel, load]) * (1, -1) + (0, panel.height)


def animation(result: StoredRun, view: View, path: Path) -> None:
    """The run as a film, beside its curve with a moving dot."""
    panel, pixels = _curve_panel(result)
    stage = _off_screen(result, view, _ANIMATION_SIZE)
    stage.hold_scale()
    stage.aim([0, "last"])
    images = []
    for row in np.unique(np.linspace(0, result.row("last"), _ANIMATION_FRAMES).round()):
        stage.change(row=int(row))
        joint, curve = stage.picture(), panel.copy()
        ImageDraw.Draw(curve).ellipse([*pixels[int(row)] - _DOT, *pixels[int(row)] + _DOT], _INK)
        images.append(Image.new("RGB", (joint.width + curve.width, joint.height), "white"))
        images[-1].paste(joint)
        images[-1].paste(curve, (joint.width, 0))
    durations = [_ANIMATION_MS] * (len(images) - 1) + [_LAST_FRAME_MS]
    images[0].save(path, save_all=True, append_images=images[1:], duration=durations, loop=0)


def window(result: StoredRun, view: View) -> Stage:
    """A window with its controls, ready to be shown."""
    plotter = pv.Plotter(window_size=list(_WINDOW_SIZE), title=f"boltsplice: {result.name}")
    stage = Stage(result, view, plotter)
    stage.change()
    stage.aim([0, "last"], left=0.16)
    places = ((15.0, 20.0 + _BUTTON_PITCH * line) for line in range(100))

    def labelled(text: str) -> dict[str, Any]:
        x, y = next(places)
        plotter.add_text(text, position=(x + _BUTTON_PITCH, y), font_size=8, color=_INK)
        return {"position": (x, y), "size": _BUTTON, "border_size": 2, "color_on": "#0072b2"}

    def choose(option: str, values: list[str], label: str) -> None:
        for value in reversed(values):
            select = partial(stage.change, **{option: value})
            chosen = value == getattr(view, option)
            plotter.add_radio_button_widget(select, option, value=chosen, **labelled(label % value))
        next(places)

    choose("covers", list(COVERS), "covers %s")
    plotter.add_checkbox_button_widget(
        lambda on: stage.change(section=on), value=view.section, **labelled("section at the bolts")
    )
    plotter.add_checkbox_button_widget(
        lambda on: stage.change(cut=on), value=view.cut, **labelled("mid-plane cut")
    )
    next(places)
    choose("field", [name for name in FIELDS if name != MODE or result.has_buckling_mode], "%s")
    if last := result.row("last"):
        plotter.add_slider_widget(
            lambda row: stage.change(row=round(row)) if round(row) != stage.view.row else None,
            (0, last),
            value=view.row,
            title="Increment",
            pointa=(0.62, 0.93),
            pointb=(0.96, 0.93),
            color=_INK,
            style="modern",
            fmt="%.0f",
            interaction_event="always",
        )
    return stage
