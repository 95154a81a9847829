"""Lets a Case show itself in Jupyter. It cannot do so alone: its layer knows of no pictures."""

from boltsplice.cases import Case


def _case_html(case: Case) -> str:
    from boltsplice.post.report.notebook import case_html

    return case_html(case)


Case._repr_html_ = _case_html  # type: ignore[attr-defined]
