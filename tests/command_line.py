"""Run the ``boltsplice`` command inside the test's own process."""

from boltsplice.cli import main


def status_of(*arguments):
    try:
        main([str(argument) for argument in arguments])
    except SystemExit as stop:
        return stop.code or 0
    return 0
