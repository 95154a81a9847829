"""``boltsplice evaluate``."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import boltsplice
from boltsplice.cli import options
from boltsplice.cli.terminal import note, print_table

if TYPE_CHECKING:
    from boltsplice.design import Evaluation, ModelTable

_COLUMN = "a heading, a column's number, or a formula of headings"
_PLAUSIBLE_B = (0.3, 3.0)


def command(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A CSV or xlsx file with one test a row.")
    ],
    test: Annotated[
        str, typer.Option(metavar="COLUMN", help=f"The tested or simulated resistance: {_COLUMN}.")
    ],
    model: Annotated[
        str, typer.Option(metavar="COLUMN", help=f"The model's prediction: {_COLUMN}.")
    ],
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE.png", help="Write the scatter plot (or svg, pdf).")
    ] = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write each row with its ratio.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print everything as JSON.")] = False,
    v_strength: Annotated[float, typer.Option(metavar="V", help="Variation of strength.")] = 0.07,
    v_thickness: Annotated[float, typer.Option(metavar="V", help="Of thickness.")] = 0.05,
    v_length: Annotated[float, typer.Option(metavar="V", help="Of each other length.")] = 0.005,
    lengths: Annotated[int, typer.Option(metavar="N", help="Such lengths in the model.")] = 2,
    decimal: options.DecimalOption = None,
    delimiter: options.DelimiterOption = None,
    encoding: options.EncodingOption = None,
    sheet: options.SheetOption = None,
) -> None:
    """Find the partial factor of a resistance model from tests, by EN 1990 Annex D."""
    from boltsplice import design
    from boltsplice.cases.records.tables import TableOptions

    plot = _output("--plot", plot, (".png", ".svg", ".pdf"), table)
    csv = _output("--csv", csv, (".csv",), table)
    reading = TableOptions(delimiter=delimiter, decimal=decimal, encoding=encoding, sheet=sheet)
    rows = design.read_model_table(table, test, model, reading)
    for remark in rows.notes:
        note(remark)
    variations = design.Variations(v_strength, v_thickness, v_length, lengths)
    found = design.annex_d(rows.tests, rows.predictions, variations)
    if not _PLAUSIBLE_B[0] < found.b < _PLAUSIBLE_B[1]:
        note(f"Warning: b = {found.b:.3g} is far from 1. Are both in the same unit?")

    if as_json:
        print(json.dumps({"format_version": 1, **found.as_dict(), "names": rows.names}, indent=2))
    else:
        _print(found, rows)
    if plot is not None:
        boltsplice.plot_scatter(found, plot, title=model if len(model) < 60 else f"{model[:57]}...")
        note(f"Wrote {plot}")
    if csv is not None:
        from boltsplice.post.files import write_csv

        lines = zip(rows.names, rows.tests, rows.predictions, _ratios(rows), strict=True)
        write_csv(csv, ("name", "test", "prediction", "ratio"), lines)
        note(f"Wrote {csv}")


def _output(option: str, path: Path | None, suffixes: tuple[str, ...], table: Path) -> Path | None:
    if path is None:
        return None
    path = path.expanduser()
    if path.suffix.lower() not in suffixes:
        raise boltsplice.InputError(f"{option} {path}: name a {' or '.join(suffixes)} file")
    if path.resolve() == table.expanduser().resolve():
        raise boltsplice.InputError(f"{option} {path} would overwrite the table; name another file")
    return path


def _ratios(rows: "ModelTable") -> list[float]:
    return [test / model for test, model in zip(rows.tests, rows.predictions, strict=True)]


def _print(found: "Evaluation", rows: "ModelTable") -> None:
    ranked = sorted(zip(_ratios(rows), rows.names, strict=True))
    lines = (
        ("b", found.b, "mean correction"),
        ("V_delta", found.v_delta, "scatter of the model"),
        ("V_rt", found.v_rt, "scatter of the basic variables"),
        ("V_r", found.v_r, "both together"),
        ("R_k", found.r_k, f"characteristic value over b r_t, with k_n = {found.k_n}"),
        ("R_d", found.r_d, f"design value over b r_t, with k_d,n = {found.k_dn}"),
        ("gamma_M", found.gamma_m, "R_k / R_d"),
        ("gamma_M*", found.gamma_m_star, "for the model as it stands, with the nominal strength"),
        ("lowest", ranked[0][0], f"test over prediction: {ranked[0][1]}"),
        ("highest", ranked[-1][0], f"test over prediction: {ranked[-1][1]}"),
    )
    cells = ((name, f"{value:.3f}", meaning) for name, value, meaning in lines)
    print_table(("n", str(found.n), "rows evaluated"), cells, right=(1,))
