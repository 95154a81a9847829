"""Nonlinear finite-element analysis of bolted steel splices.

Each name is imported on first use, so that commands which need no solver answer at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from boltsplice.post.version import VERSION

# A public name is listed twice: for type checkers here, and for the interpreter in _NAMES.
if TYPE_CHECKING:
    from boltsplice.calibration.fitting import calibrate as calibrate
    from boltsplice.calibration.inputs import Certificate as Certificate
    from boltsplice.calibration.inputs import Coupon as Coupon
    from boltsplice.calibration.inputs import ShearTest as ShearTest
    from boltsplice.calibration.result import Calibration as Calibration
    from boltsplice.cases import Case as Case
    from boltsplice.cases import InputError as InputError
    from boltsplice.cases import case_from_mapping as case_from_mapping
    from boltsplice.cases import catalogue as catalogue
    from boltsplice.cases import load_case as load_case
    from boltsplice.cases import series as series
    from boltsplice.cases.records import RecordOptions as RecordOptions
    from boltsplice.checking import assess as assess
    from boltsplice.checking import check as check
    from boltsplice.design import PartialFactors as PartialFactors
    from boltsplice.design import annex_d as annex_d
    from boltsplice.exporting import Deck as Deck
    from boltsplice.exporting import export as export
    from boltsplice.pipeline import Progress as Progress
    from boltsplice.pipeline import RunInterrupted as RunInterrupted
    from boltsplice.pipeline import run as run
    from boltsplice.post.plots.scatter import plot_scatter as plot_scatter
    from boltsplice.post.report.page import write_report as write_report
    from boltsplice.post.result import Result as Result
    from boltsplice.post.result import load_result as load_result
    from boltsplice.post.results.readouts import read_outs as read_outs
    from boltsplice.post.system import MissingLibraryError as MissingLibraryError
    from boltsplice.previews import draw as draw
    from boltsplice.previews import view_mesh as view_mesh
    from boltsplice.study.runner import Study as Study
    from boltsplice.study.runner import run_study as run_study
    from boltsplice.validation import validate as validate

__version__ = VERSION

_NAMES = {
    "calibration": ["calibrate"],
    "calibration.inputs": ["Certificate", "Coupon", "ShearTest"],
    "calibration.result": ["Calibration"],
    "cases": ["Case", "InputError", "case_from_mapping", "catalogue", "load_case", "series"],
    "cases.records": ["RecordOptions"],
    "checking": ["assess", "check"],
    "design": ["PartialFactors", "annex_d"],
    "exporting": ["Deck", "export"],
    "pipeline": ["Progress", "RunInterrupted", "run"],
    "post.plots.scatter": ["plot_scatter"],
    "post.report": ["write_report"],
    "post.result": ["Result", "load_result"],
    "post.results.readouts": ["read_outs"],
    "post.system": ["MissingLibraryError"],
    "previews": ["draw", "view_mesh"],
    "study": ["Study", "run_study"],
    "validation": ["validate"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import_module(f"{__name__}.previews")  # it teaches a Case to show itself
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
