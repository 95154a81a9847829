"""The public ``check``: that of ``design``, with a list that shows itself in Jupyter."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

from boltsplice import design
from boltsplice.cases import Case

Arguments = ParamSpec("Arguments")


class CheckList(list[design.Check]):
    case: Case

    def _repr_html_(self) -> str:
        from boltsplice.post.report.notebook import checks_html

        return checks_html(self, self.case)


def _listed(plain: Callable[Arguments, list[design.Check]]) -> Callable[Arguments, CheckList]:
    @wraps(plain)
    def check(*arguments: Arguments.args, **options: Arguments.kwargs) -> CheckList:
        checks = CheckList(plain(*arguments, **options))
        case: Any = arguments[0] if arguments else options["case"]
        checks.case = case
        return checks

    check.__module__ = __name__  # where pickle looks for it
    return check


check = _listed(design.check)
