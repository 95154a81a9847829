"""The report of a case without a run, read back from its PDF."""

import base64
import html
import json
import re
from pathlib import Path

import pytest
from command_line import status_of
from pdf_text import pages_of

import boltsplice
from boltsplice import InputError, write_report
from boltsplice.cases.inputs.values import KIP

FIXTURES = Path(__file__).parents[1] / "fixtures"
JOINTS = FIXTURES / "joints"
LOAD_CASES = FIXTURES / "load_cases_v1.toml"
EN = {"standards": ["EN1993-1-8"]}
LAP = boltsplice.case_from_mapping(
    {
        "name": "lap",
        "plate": {"width": 150, "thickness": 12, "material": "S355"},
        "bolts": {"diameter": 20, "along": 2, "across": 2, "e1": 40, "p1": 60, "p2": 70},
        "covers": {"count": 2, "thickness": 8},
        "load": {"force": 350},
    }
)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def note(case, **options):
    return pages_of(write_report(case, pdf=True, **options))


def rows_of_check(capsys, *arguments):
    """The name, figures and clause of each line in the tables that ``check`` prints."""
    capsys.readouterr()
    assert status_of("check", *arguments) == 0
    for line in capsys.readouterr().out.splitlines():
        cells = re.split(r" {2,}", line.strip())
        if line.startswith("  ") and len(cells) > 3:
            figures = (c for c in cells[2:-1] if re.fullmatch(r"[\d.]+( kNm?)?|-", c))
            yield cells[0], " ".join(figures), re.sub(r"^(\[\d\])+ ", "", cells[-1])


@pytest.mark.parametrize(
    ("case", "options"),
    [
        (JOINTS / "beam-splice.toml", "--standard EN1993-1-8 --annex UK"),
        (JOINTS / "shear-tab-a36.toml", "--asd --hole-allowance 3"),
        ("L14", "--shank --gamma-m2 1.4"),
    ],
    ids=["splice", "inches", "specimen"],
)
def test_its_figures_and_clauses_are_those_that_check_prints(case, options, capsys):
    assert status_of("report", case, "--out", "note.pdf", *options.split()) == 0
    text = " ".join(pages_of("note.pdf"))
    rows = list(rows_of_check(capsys, case, *options.split()))
    assert len(rows) > 7
    for name, figures, clause in rows:
        name, figures, clause = map(re.escape, (name, figures, clause))
        either = f"· {clause} {figures}|{figures} {clause}"  # a splice's clause has its own line
        assert figures and re.search(rf"{name}[ \d]*, [a-z, ]+ ({either})", text), name


def test_every_load_case_has_every_check_in_the_cases_units(capsys):
    pages = note(LOAD_CASES, standards=["AISC360-22"])
    assert status_of("check", LOAD_CASES, "--json", "--standard", "AISC360-22") == 0
    loads = json.loads(capsys.readouterr().out)["load_cases"]
    _, *parts = re.split(r"AISC360-22, load case (gravity|uplift|wind 1.5)", " ".join(pages))
    for load in loads:
        pairs = zip(parts[::2], parts[1::2], strict=True)
        own = " ".join(text for name, text in pairs if name == load["load_case"])
        for check in load["checks"]:
            design = (
                check["design_kNm"] / 0.1129848 if check["lever_mm"] else check["design_kN"] / KIP
            )
            name, used = re.escape(check["check"]), check["utilisation"]
            assert re.search(rf"{name}.{{1,70}} {design:.1f} [\d.]+ {used:.2f} ", own), name
    assert len(loads) == 3
    assert not re.search(r"\d (kN|kNm|MPa)\b", " ".join(pages))
    assert pages[0].index("FAIL under AISC360-22: utilisation 1.42") < pages[0].index("uplift")
    assert "slip governs under AISC360-22 in the load case 'gravity'" in pages[0]
    assert "Out of range" in pages[0] and "below the standard's 32.0 kip" in pages[0]


def test_the_verdict_the_joint_and_the_working_follow_each_other():
    text = " ".join(note(LAP, **EN))
    places = [
        text.index(words)
        for words in (
            "PASS under EN1993-1-8:2005: utilisation 0.78",
            "The joint",
            "150 × 12 mm; S355",
            "Double shear, between two covers of 8 mm",
            "Design checks",
            "= 0.9 × 1272 × 490 / 1.25 = 448.8 kN",
            "Spacing limits",
        )
    ]
    assert places == sorted(places)
    assert "γM2" in text.replace(" ", "") and "true stress" not in text


@pytest.mark.parametrize(
    ("case", "verdict", "beside"),
    [
        (JOINTS / "forbidden-spacing.toml", "which forbids this joint", "Forbidden e1 = 15 mm"),
        (JOINTS / "no-length.toml", "utilisation at least 0.60", "Not checked buckling is not"),
        ("B111", "No verdict, as no design load", "Out of range plate and covers: fy = 847"),
        (LAP.replace({"load.force": 410}), "PASS under", "It fails under AISC360-22"),
    ],
    ids=["forbidden", "incomplete", "unloaded", "disputed"],
)
def test_what_qualifies_the_verdict_stands_beside_it(case, verdict, beside):
    page = write_report(case).read_text(encoding="utf-8")
    box = page[page.index('id="verdict"') : page.index("<th>Scope")]
    box = " ".join(html.unescape(re.sub("<[^>]*>", " ", box)).split())
    assert verdict in box and beside in box


def test_the_pdf_has_every_word_of_the_page():
    page = write_report(LAP).read_text(encoding="utf-8")
    printed = "".join(note(LAP)).replace(" ", "")
    texts = re.split("<[^>]*>", page[page.index("<body>") :])
    assert len(texts) > 500
    assert [t for t in texts if "".join(html.unescape(t).split()) not in printed] == []


def test_each_page_has_its_number_the_version_the_name_and_its_tables_heading():
    name = 'Čelna Ж-12 Δ #read("x") *a* $x_1$ <b> \\ // {{7*7}}'
    splice = boltsplice.load_case(JOINTS / "beam-splice.toml").replace({"name": name})
    pages = note(splice, **EN)
    for number, page in enumerate(pages, 1):
        assert name in page and f"boltsplice {boltsplice.__version__}" in page
        assert f"Page {number} of {len(pages)}" in page
    worked = [page for page in pages if "Also checked" in page]
    assert len(worked) >= 3
    for page in worked:  # and no check is parted from its working
        assert re.search("Action Resistance Utilisation Load factor At M kNm [a-z-]+, ", page)


def test_a_letter_without_a_font_is_refused_and_the_page_leaves_it_to_the_browser():
    case = LAP.replace({"load_cases": [{"name": n, "force": 9} for n in ("a", "b\u0378")]})
    with pytest.raises(InputError, match=r"No font on this machine has .*378.* as HTML"):
        write_report(case, pdf=True, **EN)
    assert not list(Path().iterdir())
    page = write_report(case, **EN).read_text(encoding="utf-8")
    drawing = base64.b64decode(re.search(r"svg\+xml;base64,([^\"]*)", page)[1]).decode()
    assert re.search("<text[^>]*>L2: b\u0378", drawing)


@pytest.mark.parametrize("suffix", ["html", "pdf"])
def test_it_replaces_an_earlier_report_and_no_other_file(suffix):
    options = {"pdf": suffix == "pdf", **EN}
    path = write_report(LAP, **options)
    first = path.read_bytes()
    assert write_report(LAP.replace({"load.force": 9}), **options) == Path(f"lap-report.{suffix}")
    assert path.read_bytes() != first
    for kept in (b"minutes", first + b"\n% signed\n%%EOF"):
        path.write_bytes(kept)
        with pytest.raises(InputError, match="is not a report as boltsplice wrote it"):
            write_report(LAP, **options)
        assert path.read_bytes() == kept


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("B111 --out note.docx", "ends in .html or .pdf"),
        ("B111 --pdf --out note.html", "ends in .pdf"),
        ("B1111", "neither a case file nor in the catalogue"),
        (".", "not a result folder"),
        ("H08 --standard Moze", "H08 has no check"),
    ],
)
def test_bad_input_writes_nothing(arguments, message, capsys):
    assert status_of("report", *arguments.split()) == 2
    assert message in capsys.readouterr().err and not list(Path().iterdir())


def test_a_large_eccentric_group_lists_only_its_weakest_bolts():
    changes = {"bolts.along": 4, "load.angle": 30, "load.eccentricity": 50}
    page = write_report(LAP.replace(changes), **EN).read_text(encoding="utf-8")
    others = re.search(r"Also checked: (.*?) · \d+ more, none of them weaker", page)[1]
    forces = [float(force) for force in re.findall(r"([\d.]+) kN", others)]
    assert len(forces) == 8 and forces == sorted(forces)
