"""What the report's design checks show. The layout is in templates/checks.html."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from ...cases import Case
from ...design import Assessment, Check, SpacingLimit
from ...design.columns import check_columns
from ...design.factors import ASD
from ...design.load_cases import envelope
from ..plots.tearing import draw_tear
from .figures import Picture, svg_uri
from .opening import caveats, highest_utilisations, verdict_table, where
from .tables import load_text

_MOST_OTHERS = 8  # an eccentric group has one for each bolt in each ply
SIGNS = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "phi": "φ", "Phi": "Φ", "chi": "χ", "mu": "μ"},
    **{"lambda_bar": "λ\u0304", "lambda": "λ", "psi": "ψ", "pi": "π", "sqrt": "√"},
}


class Entry(NamedTuple):
    """A check with its figures. ``shown_in`` is an earlier load case with the same working."""

    check: Check
    figures: tuple[str, ...]
    formula: str
    shown_in: str | None
    others: list[str]


class Sheet(NamedTuple):
    """One standard's checks under one load. A ``twin`` is a standard that gives the same."""

    standard: str
    found: Assessment
    twin: str | None
    headings: list[str]
    entries: list[Entry]
    flags: list[str]
    violations: list[str]
    demands: tuple[str, ...]


def content(loads: Sequence[tuple[Case, Assessment]]) -> dict[str, Any]:
    """The names that the template needs, from each load case."""
    every = [found for _, found in loads]
    assessment = envelope(every) if len(loads) > 1 else every[0]
    governing = next(own for own, each in loads if each.load_case == assessment.load_case)
    common = [text for text in _basis(every[0]) if all(text in _basis(each) for each in every)]
    return {
        "assessment": assessment,
        "names": _standards(assessment),
        "american": {c.standard for c in assessment.checks if c.allowable_kN is not None},
        "caveats": list(caveats(assessment)),
        "by_standard": verdict_table(assessment, by_standard=True),
        "by_load": verdict_table(assessment, by_standard=False),
        "assumptions": common,
        "loads": [
            (found.load_case, load_text(case), [t for t in _basis(found) if t not in common])
            for case, found in loads
            if len(loads) > 1
        ],
        "highest": highest_utilisations(assessment),
        "sheets": [sheet for name in _standards(assessment) for sheet in _sheets(assessment, name)],
        "spacing": _spacing(assessment),
        "tear": _tear(governing, assessment),
    }


def _basis(found: Assessment) -> list[str]:
    return [*found.assumptions, *filter(None, [found.stiffness_sentence])]


def _standards(assessment: Assessment) -> list[str]:
    return list(dict.fromkeys(each.standard for each in assessment.checks))


def _sheets(assessment: Assessment, standard: str) -> Iterator[Sheet]:
    worked: dict[tuple[str, ...], str | None] = {}
    for found in assessment.load_cases or (assessment,):
        if not (checks := found.of(standard)):
            continue
        columns = check_columns(found, checks)
        entries = []
        for check, *figures in zip(checks, *columns.values(), strict=True):
            formula, others = _working(found, check), _others(found, check)
            alike = check.check, check.part, formula, check.note, *others
            entries.append(Entry(check, tuple(figures), formula, worked.get(alike), others))
            worked.setdefault(alike, found.load_case)
        flags = list(dict.fromkeys(flag for each in checks for flag in each.flags))
        violations = [text for each in checks for text in each.violations]
        demands = next((each.demands for each in found.verdicts if each.standard == standard), ())
        twin = found.same_as(standard)
        yield Sheet(standard, found, twin, list(columns), entries, flags, violations, demands)


def _working(found: Assessment, check: Check) -> str:
    """The formula, and then any step to the resistance. The figures beside it are not repeated."""
    steps = [*check.formula.split("; "), found.moment_step(check)]
    last = [step for step in steps if step.startswith("resistance = ") and step.count("=") > 1]
    own = [step for step in steps if step and not step.startswith(("action = ", "resistance = "))]
    return "; ".join(own + last)


def _others(found: Assessment, check: Check) -> list[str]:
    """The parts, bolts and paths whose working its formula does not show, the weakest first."""
    load, level = found.notation.load, ASD if found.asd and found.splice else 1.0
    others = [each for each in check.details if each.formula not in check.formula]
    others.sort(key=lambda each: (-(each.ratio() or 0.0), each.design_kN))
    texts = [
        f"{each.part}, {each.name}: "
        + ("" if each.action_kN is None else f"{load(each.action_kN, each.lever_mm)} against ")
        + load(each.design_kN / level, each.lever_mm)
        for each in others
    ]
    if len(texts) > _MOST_OTHERS + 1:
        texts[_MOST_OTHERS:] = [f"{len(texts) - _MOST_OTHERS} more, none of them weaker"]
    return texts


def _spacing(assessment: Assessment) -> dict[tuple[tuple[SpacingLimit, str], ...], list[str]]:
    """The standards that set the same limits. A limit names its load cases, unless it is of all."""
    loads = assessment.load_cases or (assessment,)
    every = dict.fromkeys(limit for each in loads for limit in each.spacing)
    alike = defaultdict(list)
    for name in dict.fromkeys(limit.standard for limit in every):
        limits = tuple(
            (replace(limit, standard=""), where(loads, [limit in each.spacing for each in loads]))
            for limit in every
            if limit.standard == name
        )
        alike[limits].append(name)
    return alike


def governing_tear(assessment: Assessment) -> Check | None:
    """Of the first standard's checks that have a path, the one that binds first."""
    checks = assessment.of(assessment.verdicts[0].standard) if assessment.verdicts else []
    with_path = [each for each in checks if each.path_mm and not each.informative]
    return min(with_path, key=lambda each: round(each.design_kN, 6), default=None)


def _tear(case: Case, assessment: Assessment) -> Picture | None:
    if (check := governing_tear(assessment)) is None:
        return None
    way = next(detail.name for detail in check.details if detail.governs)
    way = "" if way.replace(" ", "-") == check.check else f" ({way})"
    caption = (
        f"The weakest path under {check.standard}: {check.check} of the {check.part}{way}, at "
        f"{assessment.notation.load(check.design_kN, check.lever_mm)}. "
    )
    ending = "It governs." if check.governs else f"But {assessment.verdicts[0].check} governs."
    return Picture(svg_uri(draw_tear(case, check)), caption + ending)


def typeset(formula: str) -> Markup:
    """A formula with Greek letters, subscripts and times signs, one step a line."""
    text = str(escape(formula.replace("; ", "\n"))).replace("**2", "²").replace("**", "^")
    text = re.sub(rf"\b({'|'.join(SIGNS)})(?![a-z])", lambda name: SIGNS[name[0]], text)
    text = re.sub(
        r"_([A-Za-z0-9_]+)", lambda index: f"<sub>{index[1].replace('_', ',')}</sub>", text
    )
    steps = re.sub(r" (kNm?|kip)\b", "\u00a0\\1", text.replace("*", "×")).splitlines()
    # A step that gives no force defines a symbol of the line above it.
    indents = ("" if "\u00a0" in step else " where" for step in steps)
    lines = (f'<div class="step{c}">{step}</div>' for c, step in zip(indents, steps, strict=True))
    return Markup("".join(lines))
