"""The whole path as a user takes it, in Chromium. The tests share a server, but not a case."""

import http.client
import io
import re
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import numpy as np
import psutil
import pytest
from PIL import Image
from playwright.sync_api import expect
from served import CHROMIUM, browsing, serving

import boltsplice

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")

PATIENCE_MS = 180_000  # the first run on a machine compiles the solver
expect.set_options(timeout=PATIENCE_MS)
SMALL_SPLICE = Path(__file__).parents[1] / "fixtures" / "joints" / "small-splice.toml"
NAME = "<img src=x onerror=window.ran=1> {{ window.ran = 1 }}"
LAP = """\
# Checked on site.
[plate]
width = 120  # across
thickness = 10
material = "S355"

[bolts]
diameter = "M20"
across = 2
e1 = 30
p2 = 60

[analysis]
mesh = "coarse"
"""
LONG = f'{LAP}model = "M3"\nunload_at = {[n / 100 for n in range(1, 500)]}'  # it would take minutes


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbench")
    with serving(folder) as (process, address), browsing() as browser:
        browser.set_default_timeout(PATIENCE_MS)
        yield SimpleNamespace(folder=folder, process=process, address=address, browser=browser)


@pytest.fixture
def tab(server):
    """Opens tabs. None may fail in its scripts, run a name or ask another server for anything."""
    asked, errors = [], []

    def new_tab(address=server.address):
        page = server.browser.new_page()
        page.on("request", lambda request: asked.append(request.url))
        page.on("websocket", lambda socket: asked.append(socket.url))
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("console", lambda said: said.type == "error" and errors.append(said.text))
        page.goto(address)
        expect(page.locator(".workbench")).to_be_visible()
        page.keyboard.press("Escape")
        return page

    yield new_tab
    for page in server.browser.pages:
        assert page.evaluate("window.ran") is None
        page.close()
    assert {urlsplit(url).hostname for url in asked if not url.startswith("data:")} == {"127.0.0.1"}
    assert [
        text for text in errors if not re.search("inline script|WebSocket|Connection", text)
    ] == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def field(page, name):
    return page.locator(f'[id="{name}"]')


def start_from(page, entry):
    press(page, "Open")
    page.locator(".entry").get_by_text(entry, exact=True).click()
    page.wait_for_function(
        "!document.querySelector('.open') || document.querySelector('.question')"
    )
    if page.locator(".question").count():  # an earlier test left its edits
        press(page, "Yes")
    expect(page.locator("header .file")).to_contain_text(entry)


def open_text(server, page, name, text):
    (server.folder / name).write_text(text)
    start_from(page, name)


def run_to_the_end(page, name):
    press(page, "Run")
    expect(page.get_by_text(f"Saved in runs/{name}", exact=True)).to_be_visible()


def wait_for_increments(page):
    page.wait_for_function("document.querySelector('.alone polyline.run')?.points.length > 2")


def view_of(page):
    return np.asarray(
        Image.open(io.BytesIO(page.locator("#view").screenshot())).convert("RGB"), int
    )


def eventually(find):
    """What it gives once that is true."""
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while not np.any(found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def view_where(page, pixels):
    """The 3D view, once a hundredth of it is of such pixels."""
    return eventually(lambda: pixels(now := view_of(page)).mean() > 0.01 and now)


def changed_view(page, before):
    return view_where(page, lambda now: np.abs(now - before).max(axis=2) > 40)


def is_marked(picture):
    red, green, blue = picture.transpose(2, 0, 1)
    return (red > green + 90) & (blue > green + 70)


def answer_to(own, path, **headers):
    connection = http.client.HTTPConnection(own.hostname, own.port, timeout=60)
    connection.request("GET", path, headers={k.replace("_", "-"): v for k, v in headers.items()})
    response = connection.getresponse()
    connection.close()
    return response


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_from_a_file_to_a_report(server, tab, tmp_path):
    page = tab()
    open_text(server, page, "lap.toml", LAP)
    drawing = page.locator("#drawing:not(.lags) img")
    expect(drawing).to_be_visible()
    first_drawing = drawing.get_attribute("src")

    field(page, "bolts.e1").fill("-4")
    expect(page.locator(".field:has([aria-invalid=true])")).to_have_text(
        re.compile("End distance e1.*bolts.e1 = -4 must be positive.")
    )
    expect(page.get_by_role("button", name="Run", exact=True)).to_be_disabled()
    expect(page.locator("#checks.lags")).to_be_visible()
    field(page, "bolts.e1").fill("35")
    field(page, "load.force").fill("150")
    field(page, "name").fill(NAME)
    page.keyboard.press("Control+s")
    expect(page.get_by_role("status")).to_contain_text("Saved lap.toml")
    saved = server.folder / "lap.toml"
    assert set(LAP.replace("30", "35").splitlines()) < set(saved.read_text().splitlines())
    case = boltsplice.load_case(saved)
    assert (case.name, case.load.force) == (NAME, 150)
    expect(page.locator("#checks:not(.lags) .verdict")).to_have_text(
        boltsplice.assess(case).headline
    )
    expect(drawing).not_to_have_attribute("src", first_drawing)

    # The saved file gives the same run on the command line.
    run_to_the_end(page, run := "img_src_x_onerror_window_ran_1_window_ran_1-M2")
    command = [sys.executable, "-m", "boltsplice", "run", saved, "--no-pictures", "--out", tmp_path]
    subprocess.run(command, check=True, capture_output=True)
    result, again = map(boltsplice.load_result, (server.folder / "runs" / run, tmp_path))
    assert result.curve["force_kN"] == pytest.approx(again.curve["force_kN"], rel=1e-6)
    expect(page.locator("#figures")).to_contain_text(f"{again.peak_force_kN:.1f} kN")
    expect(page.locator("#figures")).to_contain_text(f"{again.design_resistance_kN:.1f} kN")
    expect(page.locator("#stale")).to_have_count(0)

    expect(page.locator(".ticks")).to_be_visible()
    picture = view_where(page, lambda now: np.ptp(now, axis=2) > 100)  # it has colours
    box = page.locator("#view").bounding_box()
    page.mouse.move(box["x"] + 200, box["y"] + 200)
    page.mouse.down()
    page.mouse.move(box["x"] + 300, box["y"] + 230, steps=6)
    page.mouse.up()
    picture = changed_view(page, picture)
    page.get_by_label("Section", exact=True).last.check()
    picture = changed_view(page, picture)
    page.get_by_label("Section", exact=True).last.uncheck()
    page.get_by_label("Increment").fill("2")
    expect(page.locator("#increment")).to_contain_text(f"{result.curve['force_kN'][2]:.1f} kN")
    plot = page.locator(".plot").bounding_box()
    page.mouse.click(plot["x"] + plot["width"] - 2, plot["y"] + 40)
    expect(page.get_by_label("Increment")).to_have_value(str(result.row("last")))

    # A bolt is marked from the table, and then found again by a click where its mark was.
    press(page, "Largest load")
    press(page, "top")
    page.get_by_role("tab", name="Bolts").click()
    page.locator("#bolts .picks").nth(1).click()
    marked = np.argwhere(is_marked(view_where(page, is_marked)))
    page.locator("#bolts .picks").nth(0).click()
    down, across = np.median(marked, axis=0)
    page.mouse.click(box["x"] + across, box["y"] + down)
    assert down < box["height"] / 2  # y points up in the plan
    expect(page.locator("#bolt")).to_contain_text("Bolt 2")
    expect(page.locator("#bolt")).to_contain_text(f"{result.bolt_forces_at_peak_kN[1]:.1f}")

    press(page, "Report as HTML")
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Open it").click()
    expect(popup.value.locator("h1")).to_contain_text(NAME)
    popup.value.close()
    assert (result.folder / "report.html").is_file()

    field(page, "analysis.travel").fill("1")
    expect(page.locator("#stale")).to_be_visible()
    run_to_the_end(page, f"{run}-2")
    expect(page.locator("#warnings")).to_contain_text("The peak was not passed")
    page.get_by_role("tab", name="Compare").click()
    page.locator("#compare .choice", has_text=f"{run} ").locator("input").check()
    expect(page.locator("polyline.overlay")).to_have_count(1)
    test = tmp_path / "test 1.csv"
    test.write_text("Weg [mm];Kraft [kN]\n0;0\n0,5;90\n1,0;140\n3,0;200\n6,0;190\n")
    page.locator("#compare input[type=file]").set_input_files(test)
    expect(page.locator("polyline.test")).to_have_count(1)
    expect(page.locator("#compare")).to_contain_text("200.0 kN")
    page.get_by_label("Run", exact=True).select_option(run)
    press(page, "Put its case in the form")
    press(page, "Yes")
    expect(page.locator("#stale")).to_have_count(0)
    expect(field(page, "analysis.travel")).to_have_value("")


def test_a_specimen_a_splice_in_inches_and_its_note(server, tab):
    page = tab()
    start_from(page, "B111")
    expect(field(page, "bolts.e1")).to_have_value("45.3")
    press(page, "Open")
    page.locator(".open input[type=file]").set_input_files(SMALL_SPLICE)
    expect(field(page, "member.section")).to_have_value("IPE 240")
    start_from(page, "girder-splice")
    expect(page.locator(".field:has([id='load.moment'])")).to_contain_text("kip-in")
    expect(page.locator("#checks:not(.lags) .verdict")).to_contain_text("under AISC360-22")
    press(page, "+ Load case")
    field(page, "load_cases[1].name").fill(NAME)
    expect(page.locator("#checks:not(.lags)")).to_contain_text(NAME)
    page.get_by_role("tab", name="Text").click()
    expect(page.get_by_label("The case file")).to_have_value(re.compile(r"\[\[load_cases]]"))
    press(page, "Undo")
    press(page, "Undo")
    example = Path(__file__).parents[2] / "examples" / "girder-splice.toml"
    expect(page.get_by_label("The case file")).to_have_value(example.read_text())

    press(page, "Calculation note as PDF")
    expect(page.get_by_role("status")).to_contain_text("Wrote girder-splice-report.pdf")
    address = page.get_by_role("link", name="Open it").evaluate("link => link.href")
    assert page.request.get(address).body().startswith(b"%PDF")
    press(page, "Calculation note as PDF")
    expect(page.get_by_role("dialog")).to_contain_text("girder-splice-report.pdf exists")


def test_a_run_outlives_its_tab_and_keeps_its_increments_however_it_ends(server, tab):
    page = tab()
    open_text(server, page, "long.toml", LONG)
    field(page, "bolts.e1").fill("33")
    press(page, "Run")
    expect(page.locator("#live")).to_be_visible()
    page.close()
    page = tab()
    expect(field(page, "bolts.e1")).to_have_value("33")
    wait_for_increments(page)
    press(page, "Stop")
    expect(page.locator("#warnings")).to_contain_text("did not reach its end")
    assert boltsplice.load_result(server.folder / "runs" / "long-M3").increments >= 2

    press(page, "Run")
    wait_for_increments(page)
    helpers = psutil.Process(server.process.pid).children()
    max(helpers, key=psutil.Process.create_time).kill()  # the solver, started anew after Stop
    expect(page.locator("#run-problem")).to_contain_text("Every increment up to there is kept")
    expect(page.get_by_text("Saved in runs/long-M3-2", exact=True)).to_be_visible()
    expect(page.locator("#warnings")).to_contain_text("did not reach its end")


def test_a_killed_server_leaves_no_process_and_starts_again_with_the_draft(
    tab, tmp_path, monkeypatch
):
    with serving(tmp_path) as (process, address):
        page = tab(address)
        field(page, "plate.width").fill("oops")
        expect(page.locator("#faults")).to_be_visible()
        helpers = psutil.Process(process.pid).children()
        process.send_signal(signal.SIGKILL)
        expect(page.get_by_text("The workbench has stopped.")).to_be_visible()
        assert len(helpers) == 2
        eventually(lambda: all(map(has_ended, helpers)))

    # This time it opens the browser, with an address that serves once.
    opened = tmp_path / "opened"
    monkeypatch.setenv("BROWSER", f"sh -c 'echo $0 > {opened}' %s")
    with serving(tmp_path, "--browser") as (process, address):
        eventually(lambda: opened.exists() and opened.read_text().endswith("\n"))
        expect(field(tab(ticket := opened.read_text().strip()), "plate.width")).to_have_value(
            "oops"
        )
        assert answer_to(urlsplit(address), f"/?{urlsplit(ticket).query}").status == 403
    assert process.returncode == 0


def test_only_its_own_page_with_the_token_gets_in(server):
    own = urlsplit(server.address)
    answer = partial(answer_to, own)
    listening = psutil.Process(server.process.pid).net_connections()
    assert [each.laddr.ip for each in listening if each.status == "LISTEN"] == ["127.0.0.1"]
    cookie = answer(f"/?{own.query}").headers["Set-Cookie"].partition(";")[0]
    socket = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec_WebSocket_Version": "13"}
    socket |= {"Sec_WebSocket_Key": "AAAAAAAAAAAAAAAAAAAAAA=="}
    origin = f"http://{own.netloc}"
    assert answer("/index.html", Cookie=cookie).status == 200
    assert answer("/ws", Cookie=cookie, Origin=origin, **socket).status == 101
    refused = [
        answer("/index.html"),
        answer("/page/main.js"),
        answer("/?token=guess"),
        answer("/index.html", Cookie=cookie + "x"),
        answer("/index.html", Cookie=cookie, Host=f"other.example:{own.port}"),
        answer("/ws", Origin=origin, **socket),
        answer("/ws", Cookie=cookie, **socket),
        answer("/ws", Cookie=cookie, Origin="http://127.0.0.1", **socket),
    ]
    assert [each.status for each in refused] == [403] * 8
    assert answer("/index.html?sessionURL=x", Cookie=cookie).headers["Location"] == "/"


def test_a_port_in_use_is_an_error(server, tmp_path):
    port = str(urlsplit(server.address).port)
    command = [
        sys.executable,
        "-m",
        "boltsplice",
        "serve",
        tmp_path,
        "--no-browser",
        "--port",
        port,
    ]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 1 and done.stderr.startswith(f"Error: Port {port} cannot be used")
