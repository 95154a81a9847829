"""``python -m boltsplice`` is the ``boltsplice`` command."""

from boltsplice.cli import main

if __name__ == "__main__":
    main()
