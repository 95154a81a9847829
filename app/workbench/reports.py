"""Writes the report of a run or the calculation note of the draft, and hands it to the browser."""

import secrets
from pathlib import Path
from urllib.parse import quote

from aiohttp import web

from boltsplice.cases import Case
from boltsplice.workbench import jobs
from boltsplice.workbench.actions import Json, UnconfirmedError
from boltsplice.workbench.editor import Editor
from boltsplice.workbench.folder import Folder
from boltsplice.workbench.helper import Helper
from boltsplice.workbench.runs import run_path

# A report's own scripts run, but as those of a stranger to the workbench.
_APART = "sandbox allow-scripts allow-modals; default-src 'unsafe-inline' data:"


class Reports:
    """It has a helper of its own, so that the drawing does not wait for a report."""

    def __init__(self, folder: Folder, editor: Editor) -> None:
        self._folder, self._editor = folder, editor
        self._writer = Helper("report")
        self._written: dict[str, Path] = {}
        self.route = web.get("/reports/{key}/{name}", self._send)

    async def report(self, run: str | None, pdf: bool, confirmed: bool = False) -> Json:
        subject: Case | Path
        suffix, draft = ".pdf" if pdf else ".html", self._editor.draft
        if run:
            subject = run_path(self._folder, run)
            out = subject / f"report{suffix}"
        else:
            subject = self._editor.valid_case()
            out = self._folder.inside(Path(draft.base, f"{draft.stem}-report{suffix}"))
        name = self._folder.name_of(out)
        if out.exists() and not confirmed:
            raise UnconfirmedError(f"{name} exists. Replace it?")
        await self._writer.call(jobs.report, subject, out, self._editor.basis)
        self._written[key := secrets.token_hex(8)] = out
        return {"file": name, "address": f"/reports/{key}/{quote(out.name)}"}

    async def close(self) -> None:
        await self._writer.close()

    async def _send(self, request: web.Request) -> web.StreamResponse:
        path = self._written.get(request.match_info["key"])
        if path is None or not self._folder.holds(path):
            raise web.HTTPNotFound
        # Browsers do not show a PDF in a sandbox.
        policy = _APART if path.suffix == ".html" else "frame-ancestors 'none'"
        return web.FileResponse(path, headers={"Content-Security-Policy": policy})
