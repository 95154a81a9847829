"""The examples of README.md and of every page in docs/ run, each page in a folder of its own.

- A block whose first line is a comment with a file name, such as ``# joint.toml``, is saved so.
  A ``csv`` block is saved under the name in the comment ``<!-- file: test.csv -->`` above it.
- ``python`` blocks share one namespace. In shell blocks the ``boltsplice`` lines run.
- A block below ``<!-- parse only -->`` is checked without running, as are the long commands.
- Every run is cut down to a millimetre of the coarsest model.
"""

import inspect
import re
import shlex
import subprocess
import tomllib
from contextlib import nullcontext, suppress
from pathlib import Path

import matplotlib
import pytest
import typer
from command_line import status_of
from PIL import Image

import boltsplice
from boltsplice import cases, cli, pipeline

ROOT = Path(__file__).parent.parent
PAGES = [*ROOT.glob("README.md"), *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:^<!-- ([^\n]*) -->\n+)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LONG_COMMANDS = {"calibrate", "serve", "study", "validate"}
COMMANDS = typer.main.get_command(cli.app).commands


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture
def cheap(monkeypatch, tmp_path):
    with_options = pipeline.with_options

    def cut_down(case, **options):
        case = with_options(case, **options)  # the example's own options must be valid
        case = with_options(case, mesh="coarse", travel=1.0, fracture=False)
        with suppress(boltsplice.InputError):
            case = with_options(case, model="M1")
        return case

    def view_without_drawing(folder, view, screenshot, animation):
        assert (folder / "fields.pvd").exists()
        if screenshot is not None:
            Image.new("RGB", (1, 1)).save(screenshot)

    monkeypatch.setattr(pipeline, "with_options", cut_down)
    monkeypatch.setattr(pipeline.running, "with_options", cut_down)
    monkeypatch.setattr(pipeline.running, "Renderer", nullcontext)
    monkeypatch.setattr("boltsplice.post.view.rendering.show", view_without_drawing)
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")


def shell_line(line, run, capsys):
    words = shlex.split(line.removeprefix("$ "), comments=True)
    if words[:1] == ["make"]:
        subprocess.run(["make", "--dry-run", *words[1:]], cwd=ROOT, check=True, capture_output=True)
    for script in (word for word in words if word.startswith("benchmarks/")):
        assert list(ROOT.glob(script)), line
    if not words or Path(words[0]).name != "boltsplice":
        return
    end = next((at for at, word in enumerate(words) if word in (">", "|", "&")), len(words))
    arguments, rest = words[1:end], words[end:]
    if "--help" in arguments or arguments[0].startswith("-") or run(arguments[0]):
        capsys.readouterr()
        status, printed = status_of(*arguments), capsys.readouterr()
        assert status == 0, f"{line}\n{printed.err}"
        if rest[:1] == [">"]:
            Path(rest[1]).write_text(printed.out, encoding="utf-8")
    else:
        COMMANDS[arguments[0]].make_context(arguments[0], arguments[1:])


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_examples_work(page, cheap, capsys):
    namespace = {"__name__": "__main__"}
    for mark, language, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        runs = mark != "parse only"
        named = re.fullmatch(r"file: (\S+)", mark) or re.match(r"# (\S+\.(?:toml|py))\n", code)
        if named:
            Path(named[1]).write_text(code, encoding="utf-8")
        if language == "toml":
            content = tomllib.loads(code)
            if runs and "plate" in content and not {"sweep", "base"} & set(content):
                boltsplice.case_from_mapping(content, Path())
        elif language == "python":
            compiled = compile(code, name_of(page), "exec")
            if runs:
                exec(compiled, namespace)
        elif language in ("", "sh", "bash", "shell", "console"):
            for line in code.replace("\\\n", " ").splitlines():
                if re.match(r"(\$ )?(\S*boltsplice|make|\S*python3?) ", line):
                    shell_line(line, lambda name, on=runs: on and name not in LONG_COMMANDS, capsys)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!\w+:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_source_files_that_a_page_names_exist(page):
    folders = "|".join(re.escape(path.name) for path in ROOT.iterdir() if path.is_dir())
    paths = re.findall(rf"(?<![\w/.])(?:{folders})/[\w/]+\.(?:py|csv)", page.read_text("utf-8"))
    assert [p for p in paths if not (ROOT / p).exists() and not p.startswith("runs/")] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_is_in_the_list_of_commands(name):
    assert f"`boltsplice {name}" in (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")


def public_callables():
    """What ``boltsplice.__all__`` holds, its classes' methods, and those for material files."""
    found = {name: getattr(boltsplice, name) for name in boltsplice.__all__}
    for name in ("load_material", "save_material"):
        found[name] = getattr(cases, name)
    for name, owner in list(found.items()):
        members = inspect.getmembers(owner, inspect.isroutine) if inspect.isclass(owner) else ()
        for member, method in members:
            if member[0] != "_" and str(getattr(method, "__module__", "")).startswith("boltsplice"):
                found[f"{name}.{member}"] = method
    return {name: each for name, each in found.items() if inspect.isroutine(each)}


@pytest.mark.parametrize("name", public_callables())
def test_a_public_function_describes_each_of_its_parameters(name):
    function = public_callables()[name]
    text = inspect.getdoc(function)
    assert text
    section = re.search(r"^Parameters\n-+\n(.*?)(?=^\w[\w ]*\n---|\Z)", text, re.M | re.S)
    entries = re.findall(r"^([\w*][^:\n]*).*\n +\S", section[1], re.M) if section else []
    described = {word.strip(" *") for entry in entries for word in entry.split(",")}
    assert described == set(inspect.signature(function).parameters) - {"self", "cls"}


def test_every_key_and_column_of_a_result_is_described(cheap):
    result = boltsplice.run("B111", measured=([0, 1, 2], [0, 100, 150]))
    page = (ROOT / "docs" / "results.md").read_text(encoding="utf-8")
    names = [*result.summary, *result.published, *result.measured, *result.curve]
    assert [name for name in names if f"`{name.replace('_1_', '_N_')}`" not in page] == []
