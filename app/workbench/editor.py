"""The form's side of the page: the draft, and the drawing and checks that follow each edit."""

import asyncio
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from boltsplice.cases import Case, InputError
from boltsplice.workbench import checks, editing, jobs
from boltsplice.workbench.actions import Json, Latest, Publish, UnconfirmedError, problem
from boltsplice.workbench.draft import Draft, mark_of
from boltsplice.workbench.folder import Folder
from boltsplice.workbench.form import form_of, mark_faults
from boltsplice.workbench.helper import Helper
from boltsplice.workbench.keys import Place, dotted
from boltsplice.workbench.starters import starter, starters, uploaded

_MOST_UNDONE = 200


class Editor:
    """``case`` is None while the draft has a fault.

    The drawing and the checks carry the ``revision`` that they are of, so that the page can grey
    out those that lag behind.
    """

    def __init__(self, folder: Folder, publish: Publish, viewer: Helper) -> None:
        self._folder, self._publish, self._viewer = folder, publish, viewer
        kept = Draft.kept(folder)
        self.draft = kept or starter(folder, "lap", "joint")
        self.case: Case | None = None
        self._last_valid: Case | None = None
        self.basis = ""
        self._earlier: deque[Draft] = deque(maxlen=_MOST_UNDONE)
        self._typing_in = ""
        self._revision = 0
        self._redraw, self._recheck = Latest(self._draw), Latest(self._check)
        publish(first_visit=kept is None, drawing=None, checks=None)
        self.refresh()

    @property
    def actions(self) -> list[Callable[..., Any]]:
        files: list[Callable[..., Any]] = [
            self.list_starters,
            self.open,
            self.open_upload,
            self.save,
        ]
        return [
            *files,
            self.type_in,
            self.type_text,
            self.add,
            self.remove,
            self.undo,
            self.refresh,
        ]

    def list_starters(self) -> Json:
        return starters(self._folder)

    def open(self, kind: str, name: str, confirmed: bool = False) -> None:
        self.take(starter(self._folder, kind, name), confirmed)

    def open_upload(self, upload: Json, confirmed: bool = False) -> None:
        self.take(uploaded(upload["name"], upload["content"]), confirmed)

    def take(self, draft: Draft, confirmed: bool) -> None:
        if self.draft.edited and not confirmed:
            raise UnconfirmedError(f"{self.draft.stem} has edits that are not saved. Drop them?")
        self._change(draft)

    def type_in(self, place: Place, typed: str) -> None:
        # Each keystroke starts from before the first, so a line keeps its comment while empty.
        start = self._earlier[-1] if dotted(place) == self._typing_in else self.draft
        self._edit(editing.with_typed(start.text, place, typed), dotted(place))

    def type_text(self, text: str) -> None:
        self._edit(text.replace("\u00a0", " "), "the text")

    def add(self, place: Place) -> None:
        self._edit(editing.with_added(self.draft.text, place))

    def remove(self, place: Place) -> None:
        self._edit(editing.without(self.draft.text, place))

    def undo(self) -> None:
        if self._earlier:
            self.draft, self._typing_in = self._earlier.pop(), ""
            self._keep()

    def save(self, name: str, confirmed: bool = False) -> str | None:
        before, self.draft = self.draft, self.draft.saved(self._folder, name, confirmed)
        # The earlier states of this case now belong to that file too.
        for index, each in enumerate(list(self._earlier)):
            if replace(each, text=before.text) == before:
                self._earlier[index] = replace(self.draft, text=each.text)
        self._typing_in = ""
        self._keep()
        return self.draft.file

    def valid_case(self) -> Case:
        """Read anew, as a material file may have changed."""
        self.refresh()
        return self.draft.case(self._folder)

    def _edit(self, text: str, typing_in: str = "") -> None:
        self._change(replace(self.draft, text=text), typing_in)

    def _change(self, draft: Draft, typing_in: str = "") -> None:
        if not typing_in or typing_in != self._typing_in:
            self._earlier.append(self.draft)
        self.draft, self._typing_in = draft, typing_in
        self._last_valid = self._last_valid if typing_in else None
        self._publish(first_visit=False)
        self._keep()

    def _keep(self) -> None:
        self.refresh()
        self.draft.keep(self._folder)

    def refresh(self, basis: str | None = None) -> None:
        draft, fault, form = self.draft, "", None
        self.basis = self.basis if basis is None else basis
        try:
            self.case = self._last_valid = draft.case(self._folder)
        except Exception as error:
            self.case, fault = None, problem(error)
        try:
            content = draft.content()
        except InputError:
            pass
        else:
            # A quoted "plate.width" overrides its table, which the form would not show.
            if not any("." in key for key in content):
                # While a value is half typed, the other fields keep their defaults.
                form = form_of(content, self._last_valid if self._typing_in else self.case)
                mark_faults(form, fault, self._typing_in)
        self._revision += 1
        state = {
            "text": draft.text,
            "stem": draft.stem,
            "file": draft.file,
            "edited": draft.edited,
            "can_undo": bool(self._earlier),
            "faults": fault.splitlines(),
            "mark": mark_of(self.case) if self.case else None,
            "revision": self._revision,
        }
        self._publish(draft=state, form=form, basis=self.basis)
        self._redraw()
        self._recheck()

    async def _draw(self) -> None:
        if case := self.case:
            drawing: Json = {"revision": self._revision}
            try:
                drawing["source"] = await self._viewer.call(jobs.drawing, case)
            except Exception as error:
                drawing["problem"] = problem(error)
            self._publish(drawing=drawing)

    async def _check(self) -> None:
        """The first standard is shown at once. A newer edit does not wait for the others."""
        if not (case := self.case):
            return
        state: Json = {"revision": self._revision, "standards": []}
        try:
            state["names"] = checks.standards_of(case, basis := self.basis)
            for name in state["names"]:
                found = await asyncio.to_thread(checks.checked, case, name, basis)
                state["standards"] = [*state["standards"], found]
                self._publish(checks=dict(state))
                while self._redraw.busy and not self._recheck.outdated:
                    await asyncio.sleep(0.01)  # the drawing goes before the other standards
                if self._recheck.outdated:
                    return
            self._publish(checks=state)
        except Exception as error:
            self._publish(checks=state | {"names": [], "standards": [], "problem": problem(error)})
