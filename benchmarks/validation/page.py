"""Build the tables and plots of docs/validation.md, and the README's table, from validation.csv.

    python benchmarks/validation/page.py

It solves nothing. It rewrites what stands between `<!-- generated: NAME -->` and `<!-- end -->`,
and the model factors that the product reads.
"""

import re
import textwrap
from pathlib import Path

import figures
import model_factors
from figures import items, markdown_table, peak_errors, summary_line
from PIL import Image
from series import POOLS, SERIES, read_rows

from boltsplice.post.files import write_atomic
from boltsplice.post.plots.study import plot_parity

ROOT = Path(__file__).resolve().parents[2]
CSV = "docs/validation.csv"
PAGES = ("README.md", "docs/validation.md")
_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
_PLOTS_A_LINE, _PLOT_PIXELS, _PLOT_COLOURS = 3, 520, 64


def _factors(rows):
    lines, left_out = model_factors.derive(rows)
    said = textwrap.fill(" ".join(model_factors.omissions(left_out)), 110, break_on_hyphens=False)
    return f"{markdown_table(*model_factors.table(lines))}\n\n{said}"


def _plot_path(name):
    return f"images/validation-{name.lower()}.png"


def blocks(rows):
    """The text of each generated block, by its name."""
    by_series = {name: [row for row in rows if row["series"] == name] for name in SERIES}
    pools = {name: [row for row in rows if row["series"] in own] for name, own in POOLS.items()}
    lines = [summary_line(name, own) for name, own in (by_series | pools).items()]

    def listed(text, groups=by_series):
        return items({name: text(own) for name, own in groups.items()})

    plots = [
        f"![{name}]({_plot_path(name)})" for name, own in by_series.items() if peak_errors(own)
    ]
    return {
        "accuracy": figures.by_kind(rows),
        "summary": markdown_table(list(lines[0]), (line.values() for line in lines)),
        "outliers": listed(figures.outliers),
        "overall": figures.overall(by_series),
        "left_out": listed(figures.left_out),
        "formulas": listed(figures.formulas),
        "curves": figures.curve_table(by_series | pools),
        "missed": listed(figures.missed_points),
        "points": figures.single_points(by_series),
        "ranges": listed(figures.within_ranges, by_series | pools),
        "abaqus": listed(figures.against_abaqus),
        "factors": _factors(rows),
        "plots": markdown_table(
            [""] * _PLOTS_A_LINE,
            (plots[at : at + _PLOTS_A_LINE] for at in range(0, len(plots), _PLOTS_A_LINE)),
        ),
    }


def filled(text, generated):
    return _BLOCK.sub(lambda found: f"{found[1]}\n{generated[found[2]]}\n\n{found[3]}", text)


def draw(name, rows, path):
    path.parent.mkdir(exist_ok=True)
    plot_parity(rows, path, name)
    with Image.open(path) as full:
        small = full.convert("RGB")
    small.thumbnail((_PLOT_PIXELS, _PLOT_PIXELS), Image.Resampling.LANCZOS)
    small.quantize(_PLOT_COLOURS, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def write_pages(root=ROOT, plots=SERIES):
    """Renew both pages, the model factors, and the plots of the series named."""
    rows = read_rows(root / CSV)
    for name in plots:
        if peak_errors(own := [row for row in rows if row["series"] == name]):
            draw(name, own, root / "docs" / _plot_path(name))
    write_atomic(root / model_factors.FILE, model_factors.file_text(model_factors.derive(rows)[0]))
    generated = blocks(rows)
    for page in PAGES:
        write_atomic(root / page, filled((root / page).read_text(encoding="utf-8"), generated))


if __name__ == "__main__":
    write_pages()
    print(f"Renewed {' and '.join(PAGES)} from {CSV}")
