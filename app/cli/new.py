"""``boltsplice new``."""

import sys
from typing import Annotated

import typer


def command(
    name: Annotated[
        str, typer.Argument(help="A catalogue specimen to start from, or a name for your joint.")
    ],
) -> None:
    """Print a commented case file to start from."""
    from boltsplice.cases import case_template

    # TOML is UTF-8, whatever the terminal's code page.
    sys.stdout.buffer.write(case_template(name).encode())
