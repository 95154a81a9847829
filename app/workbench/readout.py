"""A run's verdict, warnings and figures, in the report's words."""

from boltsplice.post.report import answers, tables
from boltsplice.post.results import load_cases
from boltsplice.post.results.splice_text import group_table
from boltsplice.post.view.fields import FIELDS, MODE
from boltsplice.workbench.actions import Json
from boltsplice.workbench.draft import mark_of
from boltsplice.workbench.opening import opened
from boltsplice.workbench.runs import noted_mark
from boltsplice.workbench.selection import Selection


def readout(selection: Selection) -> Json:
    top, loads, result = opened(selection)
    chosen = next(each for each in loads if each.result is result)
    others = [chosen, *(each for each in loads if each is not chosen)]
    verdict, said = load_cases.overall(top, loads), result.units.sentence
    alerts = [*tables.alerts(result), *tables.other_alerts(others)]
    alerts += [("", sentence) for sentence in answers.dissent(loads)]
    notes = [*chosen.verdict.notes, ("End", said(result.end))]
    if result.model_reason:
        notes.append(("Model", f"{result.model}. {said(result.model_reason)}"))
    notes.append(("Mesh", f"{result.mesh_preset}, {result.elements} elements"))
    details: list[object] = []
    if top.load_cases:
        header = "load case", "utilisation", "design resistance", "limited by", "verdict"
        details.append((header, list(load_cases.table(top, loads))))
    if result.case.member and result.resistance_kN > 0:
        details.append(group_table(result))
    return {
        "run": selection.run,
        "folder": selection.folder.name_of(top.folder),
        # The case.toml of a folder with load cases is only one of them.
        "mark": noted_mark(top.folder) or ("" if top.load_cases else mark_of(top.case)),
        "outcome": verdict.outcome,
        "verdict": verdict.sentence,
        "alerts": alerts,
        "figures": [*chosen.verdict.figures, *tables.headline(result)],
        "notes": notes,
        "load_case": result.load_case,
        "solved": [each.result.load_case for each in loads] if top.load_cases else [],
        "tables": details,
        "last": result.row("last"),
        "peak": result.row("peak"),
        "member": bool(result.case.member),
        "fields": [
            [name, field.title_in(result.units) or "Mesh"]
            for name, field in FIELDS.items()
            if name != MODE or result.has_buckling_mode
        ],
    }
