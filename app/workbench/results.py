"""The result's side of the page: which run is shown, and the curves that it is compared with."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from boltsplice.cases import Case
from boltsplice.cases.records import RecordOptions
from boltsplice.post.files import safe_name
from boltsplice.workbench import jobs
from boltsplice.workbench.actions import Json, Latest, Publish, problem
from boltsplice.workbench.editor import Editor
from boltsplice.workbench.folder import Folder, numbered
from boltsplice.workbench.helper import Helper
from boltsplice.workbench.runs import draft_of, list_runs
from boltsplice.workbench.selection import Selection

_TESTS = "measured"  # where a test's file is copied to


class Results:
    def __init__(self, folder: Folder, publish: Publish, viewer: Helper, editor: Editor) -> None:
        self._folder, self._publish, self._viewer, self._editor = folder, publish, viewer, editor
        self._selection = Selection(folder)
        self._running: Case | None = None
        self._refresh = Latest(self._present)
        publish(result=None, chart=None)
        self.show(next((each["name"] for each in list_runs(folder)), None))

    @property
    def actions(self) -> list[Callable[..., Any]]:
        comparing: list[Callable[..., Any]] = [self.overlay, self.add_test, self.compare]
        return [self.show, self.choose_basis, self.reopen, self.scene, self.list_files, *comparing]

    def show(self, run: str | None, load_case: str | None = None) -> None:
        self._select(run=run, load_case=load_case)

    def follow(self, running: Case | None) -> None:
        """While a case is solved, the chart has its axes."""
        self._running = running
        self._refresh()

    def choose_basis(self, basis: str) -> None:
        self._editor.refresh(basis)
        self._select(basis=basis)

    def reopen(self, run: str, confirmed: bool = False) -> None:
        self._editor.take(draft_of(self._folder, run), confirmed)

    async def scene(self, field: str, row: int, cut: bool, section: bool) -> Json:
        selection = self._selection
        found = await self._viewer.call(jobs.scene, selection, field, row, cut, section)
        return found | {"run": selection.run}

    def overlay(self, runs: list[str]) -> None:
        self._select(overlays=tuple(runs))

    def add_test(self, upload: Json) -> None:
        """Keep a copy of a test's file that the user gave the page, and overlay it."""
        name, content = upload["name"], upload["content"]
        for path in numbered(self._folder.subfolder(_TESTS) / safe_name(Path(name).name)):
            if not (path.exists() or path.is_symlink()):
                with path.open("xb") as file:
                    file.write(content)
                break
            if not path.is_symlink() and path.is_file() and path.read_bytes() == content:
                break
        self.compare(self._folder.name_of(path), {}, True)

    def compare(self, test: str | None, options: Mapping[str, str], remove_slip: bool) -> None:
        given: Json = {key: text.strip() for key, text in options.items() if text.strip()}
        path = self._folder.inside(test) if test else None
        self._select(test=path, test_options=RecordOptions(**given), remove_slip=remove_slip)

    def list_files(self) -> None:
        """Other programs may have added runs or tests."""
        tests = self._folder.files(".csv", ".tsv", ".txt", ".dat", ".xlsx")
        self._publish(runs=list_runs(self._folder), tests=list(map(self._folder.name_of, tests)))

    def _select(self, **changes: Any) -> None:
        chosen = self._selection = replace(self._selection, **changes)
        state = {
            "run": chosen.run,
            "overlays": list(chosen.overlays),
            "test": self._folder.name_of(chosen.test) if chosen.test else "",
            "options": {key: text for key, text in vars(chosen.test_options).items() if text},
            "remove_slip": chosen.remove_slip,
        }
        self._publish(selection=state)
        self.list_files()
        self._refresh()

    async def _present(self) -> None:
        selection, running = self._selection, self._running
        result = chart = None
        try:
            if selection.run and not running:
                result = await self._viewer.call(jobs.readout, selection)
            if selection.run or running:
                chart = await self._viewer.call(jobs.chart, selection, running)
        except Exception as error:
            result = {"run": selection.run, "problem": problem(error)}
        if not self._refresh.outdated:
            self._publish(result=result, chart=chart)
