"""Why a run has its model, what that model hides, and which to go on to."""

from boltsplice.cases import Case
from boltsplice.cases.model_choice import cheapest_model, cover_strength_ratio

_SAFE_COVERS = 2.0  # times the plate's strength


def model_reason(case: Case) -> str | None:
    """None where the user chose the model."""
    if case.bolts is None or case.covers is None or case.is_given("analysis.model"):
        return None
    return cheapest_model(case.plate, case.bolts, case.covers, case.analysis.loading).reason


def fuller_model(case: Case, finding: str) -> tuple[Case, str]:
    """The case in the model that can show what a run has found, and the reason for it."""
    reason = f"In {case.analysis.model} {finding}, and its bolts cannot yield."
    return case.replace({"analysis.model": "M3"}), reason


def hidden_limits(case: Case) -> dict[str, float]:
    """The force, in kN, at which covers fail that the model leaves elastic or out.

    It is their lowest characteristic resistance to bearing or rupture under prEN 1993-1-8.
    """
    bolts, covers, joint = case.bolts, case.covers, case.joint
    if bolts is None or covers is None or joint.covers[0].role == "bears" or joint.motion.turn:
        return {}
    if cover_strength_ratio(case.plate, bolts, covers) >= _SAFE_COVERS:
        return {}
    from boltsplice.design import check

    forces = [
        each.characteristic_kN
        for each in check(case, standards=["prEN1993-1-8:2021"])
        if each.check in ("bearing", "block-tearing", "net-section") and "cover" in each.part
    ]
    return {"covers": min(forces)} if forces else {}
