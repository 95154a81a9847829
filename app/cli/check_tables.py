"""What ``boltsplice check`` prints."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from boltsplice.cli.terminal import print_table

if TYPE_CHECKING:
    from boltsplice.design import Assessment, Check, Verdict


def print_opening(found: "Assessment") -> None:
    print(f"{found.name}: {found.headline}")
    for sentence in filter(None, (*found.findings, *found.assumptions, found.stiffness_sentence)):
        print(sentence)
    if found.load_cases:
        _print_verdicts(found, [v for each in found.load_cases for v in each.verdicts[:1]], False)
    if len(found.verdicts) > 1:
        _print_verdicts(found, found.verdicts, True)


def _print_verdicts(found: "Assessment", verdicts: Sequence["Verdict"], by_standard: bool) -> None:
    from boltsplice.design.columns import verdict_columns

    names = {"standard": [each.standard for each in verdicts]} if by_standard else {}
    if found.load_cases:
        names["load case"] = [each.load_case or "" for each in verdicts]
    names["governing check"] = [each.check for each in verdicts]
    figures = verdict_columns(found, verdicts)
    columns = names | figures | {"": [each.remark for each in verdicts]}
    print()
    right = range(len(names), len(names) + len(figures))
    print_table(list(columns), zip(*columns.values(), strict=True), right)


def print_standards(found: "Assessment", formulas: bool) -> None:
    shown: dict[str, list[Check]] = {}
    names = [each.standard for each in found.checks] + [each.standard for each in found.omissions]
    for name in dict.fromkeys(names):
        checks = found.of(name)
        if checks and checks[0].research and not any(c[0].research for c in shown.values()):
            print("\nResearch models, for comparison only. They are not for design.")
        print()
        if not checks:
            print(f"{name}:", *(each for each in found.omissions if each.standard == name))
        elif twin := found.same_as(name):
            print(f"{name} gives the same as {twin}.")
        else:
            shown[name] = checks
            _print_checks(found, checks)
            _print_detailing(found, name)
            if formulas:
                _print_formulas(found, checks)
    print("\n(...) cannot govern: it holds only on a condition.")
    if not formulas:
        print("--formulas shows every formula with its numbers, and those conditions.")


def _print_checks(found: "Assessment", checks: list["Check"]) -> None:
    from boltsplice.design.columns import check_columns

    flags = list(dict.fromkeys(flag for each in checks for flag in each.flags))
    figures = check_columns(found, checks)

    def row(each: "Check", *numbers: str) -> list[str]:
        marks = "".join(f"[{n}]" for n, flag in enumerate(flags, 1) if flag in each.flags)
        return [
            (f"  ({each.check})" if each.informative else f"  {each.check}").ljust(27),
            each.part.ljust(6),
            *numbers,
            f"{'governs' if each.governs else '':7} {marks}",
            each.clause,
        ]

    title = checks[0].standard
    for verdict in found.verdicts if found.load_cases else ():
        title += f", {verdict.load_case}" * (verdict.standard == checks[0].standard)
    header = [title, "part", *figures, "", "clause"]
    print_table(header, map(row, checks, *figures.values()), right=range(2, 2 + len(figures)))
    for number, flag in enumerate(flags, 1):
        print(f"  [{number}] {'FORBIDDEN: ' * any(flag in c.violations for c in checks)}{flag}")


def _print_detailing(found: "Assessment", standard: str) -> None:
    limits = [limit for limit in found.spacing if limit.standard == standard]
    if limits and all(limit.met or limit.advisory for limit in limits):
        remarks = "".join(f"; but {each.text(found.notation)}" for each in limits if not each.met)
        print(f"  The spacing limits are met{remarks}.")
    for verdict in found.verdicts[1:]:  # the first one's are in the opening
        for demand in verdict.demands if verdict.standard == standard else ():
            print(f"  It asks for {demand}.")


def _print_formulas(found: "Assessment", checks: list["Check"]) -> None:
    def steps(formula: str) -> str:
        return textwrap.indent(formula.replace("; ", "\n"), " " * 6)

    for each in checks:
        print(f"\n  {each.check} (in {found.notation.formula_units}). {each.note}".rstrip())
        if moment := found.moment_step(each):
            print(steps(moment))
        if each.formula not in (detail.formula for detail in each.details):
            print(steps(each.formula.partition("; ")[0] if each.details else each.formula))
        for detail in each.details:
            print(f"    {detail.part}, {detail.name}{' (decides)' * detail.governs}")
            print(steps(detail.formula))
