"""The scatter plot of an EN 1990 Annex D evaluation."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...design import Evaluation
from . import curves as plots


def plot_scatter(
    evaluation: Evaluation,
    path: str | Path | None = None,
    *,
    title: str = "EN 1990 Annex D",
    axes: Axes | None = None,
) -> Figure:
    """Plot tests against predictions, with the mean, characteristic and design lines.

    Parameters
    ----------
    evaluation
        What ``annex_d`` returned. The axes are in the unit of its values.
    path
        A picture to write, in the format of its suffix.
    title
        The plot's heading.
    axes
        Matplotlib axes to draw on. With neither these nor a path, the plot is shown.
    """
    given = None if axes is None else [axes]
    return plots.present(lambda on: _draw(evaluation, on[0], title), path, given)


def _draw(found: Evaluation, axes: Axes, title: str) -> None:
    end = 1.05 * max(*found.tests, *found.predictions)
    label = rf"{found.n} results: $V_\delta$ = {found.v_delta:.3f}"
    axes.plot(found.predictions, found.tests, "o", color=plots.SIMULATION, mec="white", label=label)
    lines = (
        (1.0, "0.6", ":", "$r_e = r_t$"),
        (found.b, "0.1", "-", f"Mean: $b$ = {found.b:.3f}"),
        (found.b * found.r_k, plots.ABAQUS, "--", "Characteristic"),
        (
            found.b * found.r_d,
            plots.TEST,
            "-.",
            rf"Design: $\gamma_M^*$ = {found.gamma_m_star:.3f}",
        ),
    )
    for slope, colour, dashes, label in lines:
        axes.axline((0, 0), slope=slope, color=colour, ls=dashes, lw=1.2, zorder=1.8, label=label)
    plots.style(axes, title, "Prediction $r_t$", "Test or simulation $r_e$")
    axes.set(xlim=(0, end), ylim=(0, end), aspect="equal")
    axes.legend(fontsize=9, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
