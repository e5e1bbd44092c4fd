"""The bundle's program: the `phyg` command, or the app if it has no arguments."""

import multiprocessing
import os
import sys
from contextlib import suppress


def _undo_pyinstaller_settings() -> None:
    # In a new folder at each start, matplotlib would list the system's fonts each time.
    os.environ.pop("MPLCONFIGDIR", None)
    if sys.platform == "linux":
        # The browser must load the system's libraries, not ours. Our own children set up anew.
        os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG", "")
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"


def _open_app() -> None:
    """A double click gives no options, so two of them may come from the environment."""
    sys.argv.append("app")
    for flag, variable in (("--folder", "PHYG_FOLDER"), ("--host", "PHYG_HOST")):
        if value := os.environ.get(variable):
            sys.argv += [flag, value]
    try:
        _run_command()
    except SystemExit as ending:
        if ending.code:
            _keep_window_open()
        raise
    except Exception:
        sys.excepthook(*sys.exc_info())
        _keep_window_open()
        sys.exit(1)


def _run_command() -> None:
    from phyg.cli.app import main

    main()


def _keep_window_open() -> None:
    """The window of a double click closes with the program, and the reason would be lost."""
    with suppress(EOFError, KeyboardInterrupt):
        input("Press Enter to close. / Premi Invio per chiudere. ")


if __name__ == "__main__":
    _undo_pyinstaller_settings()
    multiprocessing.freeze_support()  # a child process of the class does its work here, and ends
    if sys.argv[1:]:
        _run_command()
    else:
        _open_app()
