"""Why a run has its model, and which to go on to."""

from boltsplice.cases import Case
from boltsplice.cases.model_choice import cheapest_model


def model_reason(case: Case) -> str | None:
    """None where the user chose the model."""
    if case.bolts is None or case.covers is None or case.is_given("analysis.model"):
        return None
    return cheapest_model(case.plate, case.bolts, case.covers, case.analysis.loading).reason


def fuller_model(case: Case, finding: str) -> tuple[Case, str]:
    """The case in the model that can show what a run has found, and the reason for it."""
    reason = f"In {case.analysis.model} {finding}, and its bolts cannot yield."
    return case.replace({"analysis.model": "M3"}), reason
