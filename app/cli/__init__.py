"""The ``boltsplice`` command: one module a command, each a thin layer over the Python API.

A command module imports what is heavy inside its function, so that ``--help`` answers at once.
"""

import atexit
import gc
import io
import signal
import sys
from importlib import import_module
from typing import Annotated

import typer

import boltsplice
from boltsplice.cli.terminal import BAD_INPUT, CANNOT_RUN, STOPPED_EARLY, fail, note
from boltsplice.interruption import interruptible
from boltsplice.post.system import MissingLibraryError

_COMMANDS = (
    *("list", "new", "draw", "run", "view", "export", "calibrate"),
    *("check", "report", "evaluate", "study", "validate", "serve"),
)
_OBJECTS_BETWEEN_COLLECTIONS = 100_000

app = typer.Typer(
    help="Nonlinear finite-element analysis of bolted steel splices.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for name in _COMMANDS:
    module = import_module(f"{__name__}.{'listing' if name == 'list' else name}")
    app.command(name)(module.command)


@app.callback(invoke_without_command=True)
def _options(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version:
        print(f"boltsplice {boltsplice.__version__}")
        raise typer.Exit


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit with its status. What the user can mend gets no traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page cannot print "Može"
    if arguments is None:  # the process is ours, and its libraries make many lasting objects
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    try:
        with interruptible(signal.SIGINT, signal.SIGTERM) as interruption:
            try:
                app(arguments, prog_name="boltsplice")
            except SystemExit as stop:  # Typer makes a status of its own from an interruption
                if stop.code not in (0, STOPPED_EARLY):
                    interruption.check()
                raise
    except KeyboardInterrupt:
        note("Interrupted.")
        raise SystemExit(STOPPED_EARLY) from None
    except boltsplice.InputError as error:
        fail(str(error), BAD_INPUT)
    except (MissingLibraryError, OSError) as error:
        fail(str(error), CANNOT_RUN)
