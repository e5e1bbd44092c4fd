"""Keeps a second phyg out of a folder that one is working in."""

import sys
from pathlib import Path
from typing import IO


def try_to_lock(folder: Path) -> IO[bytes] | None:
    """None if another process has the lock. It lasts until the file is closed.

    The system also lifts it when the process ends, however it ends.
    """
    file = (folder / ".lock").open("ab")
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        file.close()
        return None
    except OSError:
        pass  # some network drives have no locks; better to work without one than not at all
    return file
