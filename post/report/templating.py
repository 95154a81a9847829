"""Fills the report's templates. They hold its content, for the PDF too."""

import re
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from ...cases import Case
from ..plots.drawing import draw_joint
from ..units import Units
from ..version import VERSION
from .checks import SIGNS, typeset
from .destination import MARK
from .figures import svg_uri

TEMPLATES = Path(__file__).parent / "templates"

_HEADINGS = {"characteristic": "R<sub>k</sub>", "design": "R<sub>d</sub>"}


def render(template: str, case: Case, **content: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(typeset=typeset, symbols=_symbols, heading=_heading)
    return environment.get_template(template).render(
        case=case,
        units=Units(case.units),
        version=VERSION,
        mark=MARK,
        drawing=svg_uri(draw_joint(case)),
        **content,
    )


def _symbols(text: str) -> Markup:
    """The symbols of a sentence as the formulas have them."""
    text = re.sub(r"\b(gamma|mu|psi)(?![a-z])", lambda name: SIGNS[name[0]], str(escape(text)))
    return Markup(re.sub(r"\b(\w)_([^\W_]+(?:,ser)?)\b", r"\1<sub>\2</sub>", text))


def _heading(text: str) -> str:
    """A heading of ``check``, capitalised or with its symbol."""
    first, _, unit = text.partition(" ")
    if first in _HEADINGS and " " not in unit and unit != "resistance":
        return Markup(f"{_HEADINGS[first]} {escape(unit)}")
    return text[:1].upper() + text[1:]
