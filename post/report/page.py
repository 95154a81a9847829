"""report.html: simulation, test and standards in one file that needs no network."""

import os
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from itertools import groupby
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from ... import design
from ...cases import InputError
from ..files import write_atomic, write_json
from ..plots.drawing import draw_joint
from ..results.reading import StoredRun
from ..results.readouts import read_outs
from ..results.wording import measured_rows
from ..view.rendering import Renderer
from . import figures, tables
from .surface import packed_surface

REPORT = "report.html"
READ_OUTS = "readouts.json"

_RECOMMENDED = design.PartialFactors()
_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "phi": "φ", "pi": "π", "sqrt": "√"}


def write_report(
    result: StoredRun | str | os.PathLike[str],
    factors: design.PartialFactors = _RECOMMENDED,
    *,
    standards: Sequence[str] | None = None,
    threads: bool = True,
    hole_allowance: float = 0.0,
) -> Path:
    """Write report.html and readouts.json into a result folder, and return the report's path.

    Parameters
    ----------
    result
        A result, or its folder.
    factors, standards, threads, hole_allowance
        As for ``check``; the allowance is in mm.
    """
    if not isinstance(result, StoredRun):
        result = StoredRun.load(result)
    case = result.case
    if not result.increments:
        raise InputError(f"{result.folder} holds no loaded increment to report; run the case again")
    checks = design.check(
        case, factors, standards=standards, threads=threads, hole_allowance=hole_allowance
    )
    limits = design.spacing_limits(case, standards=standards)
    found = read_outs(result)
    increment = "last" if result.removed_elements else "peak"
    with ThreadPoolExecutor(1) as pool, Renderer() as renderer:  # its process works meanwhile
        pictures = pool.submit(figures.field_pictures, result, increment, renderer)
        page = _template().render(
            result=result,
            case=case,
            units=result.units,
            version=version("boltsplice"),
            alerts=list(tables.alerts(result)),
            headline=list(tables.headline(result)),
            inputs=list(tables.inputs(case)),
            read_outs=[*tables.read_out_rows(result, found)],
            measured=list(measured_rows(result)),
            bolt_rows=list(tables.bolt_rows(result)),
            quality=list(tables.quality(result)),
            drawing=figures.svg_uri(draw_joint(case)),
            curve=figures.svg_uri(figures.curve_figure(result, checks, found)),
            bolts=case.bolts and figures.svg_uri(figures.bolts_figure(result)),
            surface=packed_surface(result, increment),
            pictures=pictures.result(),
            torn=increment == "last",
            factors=factors,
            threads=threads,
            lowest=figures.lowest_resistances(checks),
            standards={name: list(own) for name, own in groupby(checks, lambda c: c.standard)},
            limits=limits,
        )
    write_json(result.folder / READ_OUTS, {"format_version": 1, **found.as_dict()})
    write_atomic(result.folder / REPORT, page)
    return result.folder / REPORT


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["typeset"] = _typeset
    return environment.get_template(REPORT)


def _typeset(formula: str) -> Markup:
    """A formula with Greek letters, subscripts and times signs, one step a line."""
    text = str(escape(formula.replace("; ", "\n"))).replace("**2", "²").replace("*", "×")
    text = re.sub(rf"\b({'|'.join(_GREEK)})(?![a-z])", lambda name: _GREEK[name[0]], text)
    text = re.sub(r"_(\w+)", r"<sub>\1</sub>", text)
    steps = text.replace(" kN", "\u00a0kN").splitlines()
    # A step that gives no force defines a symbol of the line above it.
    lines = (f'<div class="step{" where" * ("kN" not in step)}">{step}</div>' for step in steps)
    return Markup("".join(lines))
