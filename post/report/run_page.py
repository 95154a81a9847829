"""The report of a result folder: simulation, test and standards."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from ...cases import Case, InputError
from ...design import Assessment, has_bearing_curve, moment_curve
from ..results import interaction, load_cases
from ..results.ending import is_lower_bound
from ..results.formatting import edited_text, measured_rows
from ..results.reading import StoredRun, pictured_increment
from ..results.readouts import ReadOuts, read_outs
from ..results.splice_text import group_table
from ..view.rendering import Renderer
from . import answers, checks, figures, tables
from .surface import packed_surface
from .templating import render


def run_page(top: StoredRun, assess: Callable[[Case], Assessment]) -> tuple[str, ReadOuts]:
    """The page, and the read-outs of the load case that it shows."""

    def restate(run: StoredRun, case: Case) -> tuple[StoredRun, Assessment]:
        assessment = assess(case)
        return answers.refactored(run, case, assessment), assessment

    for run in (top, *load_cases.other_runs(top).values()):
        if run.case_edited:
            raise InputError(edited_text(run))
    loads = load_cases.solved(top, restate)
    result, assessment = loads[0].result, loads[0].assessment
    case = result.case
    if not result.increments:
        raise InputError(f"{result.folder} holds no loaded increment to report; run the case again")
    found = read_outs(result)
    lowest = figures.lowest_resistances(assessment.checks)
    increment = pictured_increment(result)
    with ThreadPoolExecutor(1) as pool, Renderer() as renderer:  # its process works meanwhile
        pictures = pool.submit(figures.field_pictures, result, increment, renderer)
        page = render(
            "report.html",
            case,
            result=result,
            verdict=load_cases.overall(top, loads),
            dissent=list(answers.dissent(loads)),
            load_cases=list(load_cases.table(top, loads)),
            alerts=[*tables.alerts(result), *tables.other_alerts(loads)],
            headline=list(tables.headline(result)),
            answers=list(answers.answers(result, assessment)),
            limits=list(answers.limits(result)),
            inputs=list(tables.inputs(case)),
            read_outs=[*tables.read_out_rows(result, found)],
            measured=list(measured_rows(result)),
            bolt_rows=list(tables.bolt_rows(result)),
            quality=list(tables.quality(result)),
            simulated=assessment,
            lowest=lowest,
            with_bearing_curve="prEN1993-1-8:2021" in lowest and has_bearing_curve(case),
            with_moment_curve=moment_curve(case) is not None,
            curve=figures.svg_uri(figures.curve_figure(result, assessment.checks, found)),
            bolts=case.all_bolts and figures.svg_uri(figures.bolts_figure(result)),
            groups=case.member and figures.svg_uri(figures.groups_figure(result)),
            group_table=case.member and group_table(result),
            interaction=top.interaction and figures.svg_uri(figures.interaction_figure(top)),
            rays=top.interaction and interaction.table(top),
            ray_notes=top.interaction and list(interaction.notes(top)),
            surface=packed_surface(result, increment),
            pictures=pictures.result(),
            lower_bound=is_lower_bound(result.summary),
            torn=increment == "last",
            **checks.content([(each.result.case, each.assessment) for each in loads]),
        )
    return page, found
