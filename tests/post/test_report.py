import base64
import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from pdf_text import pages_of
from synthetic import saved_result

import boltsplice
from boltsplice.cases import InputError
from boltsplice.cli import main
from boltsplice.post.report.figures import curve_figure
from boltsplice.post.report.surface import packed_surface
from boltsplice.post.report.tables import alerts
from boltsplice.post.system import MissingLibraryError

NAME = "</title><script>document.title='run'</script> =1+1 $x_{$ {{7*7}}"
CHROMIUM = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)
needs_browser = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")

# Uses the page as a reader would, and leaves what it saw in the document.
PROBE = """<script>
window.requestAnimationFrame = (draw) => draw();
addEventListener("load", () => {
  const canvas = document.getElementById("canvas"), views = {};
  const look = (name) => (views[name] = canvas.toDataURL());
  const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, 700).data;
  const reds = pixels.filter((_, i) => i % 4 == 0);
  const painted = reds.filter((red) => red < 255).length / reds.length;
  look("first");
  canvas.dispatchEvent(new PointerEvent("pointerdown", {clientX: 100, clientY: 100}));
  dispatchEvent(new PointerEvent("pointermove", {clientX: 180, clientY: 140}));
  dispatchEvent(new PointerEvent("pointerup"));
  look("dragged");
  document.getElementById("reset").click();
  const resets = canvas.toDataURL() == views.first;
  document.getElementById("field").selectedIndex = 1;
  document.getElementById("field").dispatchEvent(new Event("change"));
  look("strain");
  document.getElementById("zoom-in").click();
  look("zoomed");
  document.querySelector("#parts input").click();
  look("without the plate");
  document.body.textContent = JSON.stringify({
    painted, resets, views: new Set(Object.values(views)).size, title: document.title,
    heading: document.querySelector("h1").textContent, scripts: document.scripts.length,
    images: [...document.images].map((image) => image.naturalWidth),
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  });
});
</script>"""


def chromium(page, scratch, *options):
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking "
    flags += "disable-component-update disable-sync"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [CHROMIUM, *(f"--{flag}" for flag in flags.split()), *options]
    command += [f"--user-data-dir={scratch / 'profile'}", page.as_uri()]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout


def text_of(path):
    page = re.sub(r"<(script|style).*?</\1>", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """A real run with its report, under a name that is markup, a formula and mathematics."""
    case = boltsplice.load_case("B111").replace({"name": NAME})
    folder = tmp_path_factory.mktemp("report") / "run"
    result = boltsplice.run(case, model="M1", mesh="coarse", out=folder, pictures=False)
    with pytest.raises(SystemExit) as end:
        main(["report", str(folder), "--gamma-m2", "1.5", "--shank"])
    assert end.value.code == 0
    return result


@pytest.fixture
def no_renderer(monkeypatch):
    def refuse(*_, **__):
        raise MissingLibraryError("VTK cannot render")

    monkeypatch.setattr("boltsplice.post.view.rendering.Renderer.draw", refuse)


def test_the_report_holds_simulation_test_and_standards(solved):
    text = text_of(solved.folder / "report.html")
    for words in (
        f"Simulated peak {solved.peak_force_kN:.1f} kN",
        "Test peak 363.0 kN",
        "EN1993-1-8:2005 bearing 293.6",
        "2.444 × 0.5033 × 884 × 27 × 10 / 1.5 = 195.7 kN",
        "plain shank",
        "fy = 847 MPa is above 460 MPa",
        f"Force at 3 mm {boltsplice.read_outs(solved).force_at_3mm_kN:.1f} kN",
        "depends on the mesh",
        f"{solved.elements} elements",
        "Hourglass energy",
        "E = 210 GPa",
        "Spacing limits",
        *solved.assumptions,
    ):
        assert words in text


def test_the_pdf_of_a_run_has_its_results_and_pictures_and_leaves_the_page(solved):
    before = (solved.folder / "report.html").read_bytes()
    path = boltsplice.write_report(solved.folder, standards=["EN1993-1-8"], pdf=True)
    pages = pages_of(path)
    assert path == solved.folder / "report.pdf"
    assert f"{solved.design_resistance_kN:.1f} kN" in pages[0]
    assert f"Simulated peak {solved.peak_force_kN:.1f} kN" in pages[0]
    assert all(NAME in page for page in pages)
    text = " ".join(pages)
    assert "/ 1.25 = 234.9 kN" in text and "Hourglass energy" in text and "Drag to" not in text
    assert path.read_bytes().count(b"/DCTDecode") == 2  # stress and strain
    assert (solved.folder / "report.html").read_bytes() == before


def test_the_report_is_one_small_file_without_links_to_others(solved):
    page = (solved.folder / "report.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="(data:|#|.)', page)) == {"data:", "#"}
    assert "://" not in page
    assert len(page) < 1_000_000


def test_the_read_outs_file_keeps_its_format(solved):
    now = json.loads((solved.folder / "readouts.json").read_text())
    first = json.loads((Path(__file__).parents[1] / "fixtures" / "readouts-v1.json").read_text())
    assert first.keys() <= now.keys() and first["spring"].keys() <= now["spring"].keys()
    assert now == {"format_version": 1, **boltsplice.read_outs(solved).as_dict()}


def test_a_name_stays_text(solved):
    assert text_of(solved.folder / "report.html").count(NAME) == 2  # the title and the heading


@needs_browser
def test_in_a_browser_the_view_turns_and_the_name_does_not_run(solved, tmp_path):
    page = tmp_path / "alone.html"
    report = (solved.folder / "report.html").read_text(encoding="utf-8")
    page.write_text(report.replace("</body>", f"{PROBE}</body>"), encoding="utf-8")
    document = chromium(page, tmp_path, "--dump-dom")
    seen = json.loads(html.unescape(re.search(r"<body>(\{.*\})", document)[1]))
    assert (seen["heading"], seen["title"]) == (NAME, f"{NAME}: boltsplice report")
    assert seen["scripts"] == 3
    assert len(seen["images"]) >= 3 and all(seen["images"])
    assert 0.1 < seen["painted"] < 0.7
    assert seen["views"] == 5 and seen["resets"]
    assert seen["overflow"] == 0


@needs_browser
def test_the_report_prints(solved, tmp_path):
    chromium(solved.folder / "report.html", tmp_path, f"--print-to-pdf={tmp_path / 'report.pdf'}")
    assert 5 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "report.pdf").read_bytes())) <= 10


def test_the_curve_carries_the_test_point_and_the_standards(solved):
    figure = curve_figure(solved, boltsplice.check(solved.case), boltsplice.read_outs(solved))
    lines = {line.get_label(): line.get_xydata() for line in figure.axes[0].lines}
    assert lines["Test peak: 363 kN"].tolist() == [[6.4, 363]]
    assert lines["EN1993-1-8:2005, bearing: 293.6 kN"][0, 1] == pytest.approx(293, rel=0.005)
    end = lines["prEN1993-1-8:2021 bearing curve"][-1]
    assert end == pytest.approx((0.9 * 1.51 / 3 * 27, 0.9 * 1.51 * 27 * 10 * 0.884))


def test_the_3d_view_holds_the_skin_of_the_whole_joint(tmp_path):
    surface = packed_surface(saved_result(tmp_path, boltsplice.load_case("B206")), "peak")
    plate = surface["parts"][0]
    points = np.frombuffer(base64.b64decode(plate["points"]), "<i2").reshape(-1, 3)
    triangles = np.frombuffer(base64.b64decode(plate["triangles"]), "<u2")
    assert [part["name"] for part in surface["parts"]] == ["plate", "covers", "bolts"]
    assert len(triangles) == 3 * 2 * 2 * (4 * 4 + 4 * 2 + 4 * 2)  # a box of 4 x 4 x 2 elements
    size = np.ptp(points.astype(float), axis=0)
    assert size / size[2] * 10 == pytest.approx((86, 40, 10), rel=1e-3)  # stretched by 6 mm


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        (
            "B206",
            {"steps": 3},
            ["did not reach its end (stopped)", "not a peak", "3 mm not reached"],
        ),
        ("FEA2-27i-S355", {"bending": True}, ["50.0 kNm", "bolt 4: plate -1 mm", "after tearing"]),
        ("H08", {}, ["strip: a plate without bolts", "net-section"]),
    ],
)
def test_unfinished_bent_and_unbolted_runs_without_a_renderer(
    tmp_path, no_renderer, name, options, words
):
    case = boltsplice.load_case(name).replace({"analysis.fracture": "after tearing" in words})
    result = saved_result(tmp_path, case, **options)
    text = text_of(boltsplice.write_report(result))
    for each in (*words, "was left out: VTK cannot render"):
        assert each in text


def test_each_alert_is_given_once(tmp_path):
    result = saved_result(tmp_path, boltsplice.load_case("B111"), steps=3)
    result.summary["warnings"] = [result.end, "The peak was not passed, so...", "Too deep."]
    leads, texts = zip(*alerts(result), strict=True)
    assert leads[1:] == ("The peak was not passed.", "Warning.")
    assert (texts[0], texts[2]) == (result.end, "Too deep.")


def test_a_folder_without_results_is_refused(tmp_path):
    with pytest.raises(InputError, match="not a result folder"):
        boltsplice.write_report(tmp_path)
    with pytest.raises(InputError, match="no loaded increment"):
        boltsplice.write_report(saved_result(tmp_path, boltsplice.load_case("B111"), steps=1))
