"""Run and Stop. A run belongs to the server, so it goes on when its tab closes."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from boltsplice.cases import Case, InputError
from boltsplice.post.results import store
from boltsplice.workbench import jobs
from boltsplice.workbench.actions import EXPECTED, Json, Latest, Publish, problem
from boltsplice.workbench.draft import mark_of
from boltsplice.workbench.editor import Editor
from boltsplice.workbench.folder import Folder
from boltsplice.workbench.helper import Helper
from boltsplice.workbench.results import Results
from boltsplice.workbench.runs import discard_if_empty, new_run

_LOADING = "Loading the solver. The first start on a machine compiles it, which takes a minute"


class Runner:
    def __init__(self, folder: Folder, publish: Publish, editor: Editor, results: Results) -> None:
        self._folder, self._publish, self._editor, self._results = folder, publish, editor, results
        self._solver = Helper("solver")
        self._live: Json | None = None
        self._task: asyncio.Task[None] | None = None
        self._loaded = self._stopped = self._closed = False
        self._load = Latest(self._load_solver)
        publish(live=None, run_problem="")
        self._load()

    @property
    def actions(self) -> list[Callable[..., Any]]:
        return [self.run, self.stop]

    def run(self) -> None:
        if self._live:
            raise InputError("A run is going. Stop it first, or wait for it.")
        case = self._editor.valid_case()
        out = new_run(self._folder, self._editor.draft, case)
        doing = "Meshing" if self._loaded else _LOADING
        self._live = {"run": out.name, "mark": mark_of(case), "doing": doing, "points": []}
        self._stopped = False
        self._publish(live=self._live, run_problem="")
        self._results.follow(case)
        self._task = asyncio.create_task(self._solve(case, out))

    def stop(self) -> None:
        if self._live:
            self._stopped = True
            self._solver.stop()
            self._live = self._live | {"doing": "Stopping"}
            self._publish(live=self._live)

    async def close(self) -> None:
        self._closed = self._stopped = True
        await self._solver.close()

    async def _load_solver(self) -> None:
        with suppress(*EXPECTED):  # a run meets the same fault, and reports it
            if not self._closed:
                await self._solver.call(jobs.load_solver, self._folder)
                self._loaded = True

    async def _solve(self, case: Case, out: Path) -> None:
        fault = ""
        try:
            await self._solver.wait()
            if not self._stopped:
                await self._solver.call(jobs.solve, case, out, news=lambda n: self._grow(case, n))
        except Exception as error:
            fault = "" if self._stopped else problem(error)
        if (out / store.SUMMARY).exists():
            fault += " Every increment up to there is kept." * bool(fault)
            self._results.show(out.name)
        else:
            with suppress(OSError):
                discard_if_empty(out)
        self._live = None
        self._results.follow(None)
        self._publish(live=None, run_problem=fault)
        if not self._solver.is_alive:
            self._loaded = False
            self._load()

    def _grow(self, case: Case, news: Json) -> None:
        assert self._live
        if self._stopped:  # Stop came while its process was starting
            self._solver.stop()
        points = self._live["points"]
        if news["starts"]:  # another load case, or a model that takes the last one's place
            points = [[0.0, 0.0]]
            named = (each for each in case.load_cases if each.load.name == news["load_case"])
            self._results.follow(next(named, case))
        doing = "Stopping" if self._stopped else news["doing"]
        self._live = self._live | {"doing": doing, "points": points + news["points"]}
        self._publish(live=self._live)
