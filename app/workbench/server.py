"""Starts trame on this machine only, and connects the page to the workbench's parts."""

import asyncio
import os
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

from aiohttp import web
from trame.app import get_server
from trame_vtk.modules import common as vtk_components

from boltsplice.workbench import jobs
from boltsplice.workbench.actions import EXPECTED, answering
from boltsplice.workbench.checks import BASES
from boltsplice.workbench.editor import Editor
from boltsplice.workbench.folder import Folder
from boltsplice.workbench.form import suggestions
from boltsplice.workbench.guard import HOST, Guard
from boltsplice.workbench.helper import Helper
from boltsplice.workbench.reports import Reports
from boltsplice.workbench.results import Results
from boltsplice.workbench.runner import Runner

_PAGE = {
    "serve": {"page": str(Path(__file__).with_name("page"))},
    "module_scripts": ["page/main.js"],
    "styles": ["page/workbench.css"],
    "vue_use": ["boltsplice"],
    "state": {
        "trame__title": "boltsplice",
        "trame__favicon": "page/icon.svg",
        # Only fixed text may stand in a template: Vue would run what it finds there.
        "trame__template_main": "<work-bench />",
        "trame__template_error": "<lost-server />",
    },
}


def serve(path: Path, port: int, browser: bool) -> None:
    """Until Ctrl-C, which also stops a run and keeps what it has."""
    with suppress(KeyboardInterrupt):
        asyncio.run(_serve(Folder.at(path), port, browser))


async def _serve(folder: Folder, port: int, browser: bool) -> None:
    # With this variable trame reads neither our command line nor a user's own settings for it.
    os.environ["TRAME_ARGS"] = f"--host {HOST} --port {port} --server --timeout 0"
    server, guard = get_server("boltsplice", client_type="vue3"), Guard()
    server.enable_module(vtk_components)
    server.enable_module(_PAGE)

    def publish(**values: object) -> None:
        server.state.update(values)
        server.state.flush()

    publish(folder=str(folder.root), suggestions=suggestions(), bases=list(BASES.items()))
    viewer = Helper("viewer")
    editor = Editor(folder, publish, viewer)
    results = Results(folder, publish, viewer, editor)
    runner, reports = Runner(folder, publish, editor, results), Reports(folder, editor)
    for action in (*editor.actions, *results.actions, *runner.actions, reports.report):
        server.trigger(action.__name__)(answering(action))

    def bind(web_server: Any) -> None:
        guard.protect(web_server.app)
        web_server.app.add_routes([web.post("/paraview/", _session), reports.route])

    def announce(**_: object) -> None:
        address = f"http://{HOST}:{server.port}/?token="
        print(f"The workbench of {folder.root} is at\n\n    {address}{guard.token}\n")
        print("Ctrl-C ends it.", flush=True)
        if browser:  # a browser that runs in the terminal would not return
            threading.Thread(
                target=webbrowser.open, args=[address + guard.ticket], daemon=True
            ).start()

    async def load_viewer() -> None:
        await asyncio.sleep(0)  # after the first drawing
        with suppress(*EXPECTED):
            await viewer.call(jobs.load_viewer)

    server.controller.on_server_bind.add(bind)
    server.controller.on_server_ready.add(announce)
    loading = asyncio.create_task(load_viewer())
    try:
        await server.start(
            exec_mode="coroutine", backend="aiohttp", thread=True, show_connection_info=False
        )
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        raise OSError(f"Port {port} cannot be used: {reason}. Leave --port out.") from None
    finally:
        loading.cancel()
        await asyncio.gather(runner.close(), reports.close(), viewer.close())


async def _session(request: web.Request) -> web.Response:
    """trame's page first asks where its websocket is."""
    return web.json_response({"sessionURL": f"ws://{request.host}/ws"})
