"""A private Python environment for this checkout, made on first use. Standard library only."""

import hashlib
import os
import platform
import re
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# The first that fits counts. Without a network, pip also says that it found no version.
_CAUSES = (
    (r"no space left|not enough space|disk quota", "The disk is full. Free 1 GB, and try again."),
    (r"ensurepip|no module named venv", "This Python lacks venv. On Linux, install python3-venv."),
    (
        r"long path|winerror 206|file name too long",
        "The path of this folder is too long. Move phyg to a shorter one, such as C:\\phyg.",
    ),
    (
        r"permission denied|access is denied|read-only file system|winerror 32",
        "A file cannot be written. Close any running phyg, or copy phyg to a folder of your own.",
    ),
    (
        r"certificate.verify.failed|proxyerror",
        "This network intercepts the download, with a proxy or a certificate of its own. "
        "Use another one for the first run, such as a phone's hotspot.",
    ),
    (
        r"connectionerror|connecttimeout|readtimeout|name resolution|network is unreachable",
        "The first run needs the internet. Connect, and try again.",
    ),
    (
        r"no matching distribution found for ([\w.-]+)",
        "There is no ready-made {0} for {system}. Install the previous version of Python from "
        "python.org, and run phyg with that.",
    ),
)


def prepare(name: str, extras: str = "") -> Path:
    """The environment's Python, with phyg installed. Once it is ready, no network is needed."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this runs before anything checks the version)
        sys.exit("phyg needs Python 3.11 or newer. Install it from python.org, and try again.")
    if sys.maxsize < 2**32:
        sys.exit(
            "This Python is 32-bit, and scipy and pandas are made only for 64-bit. "
            "Install the 64-bit one from python.org, and try again."
        )
    folder = ROOT / name
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = folder / "installed.txt"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return python

    print(f"Setting up {name}. This takes a minute or two, once.", file=sys.stderr, flush=True)
    if not (python.exists() and stamp.exists()):
        _step([sys.executable, "-m", "venv", "--clear", str(folder)], "The set-up failed.")
    install = [str(python), "-m", "pip", "install", "--disable-pip-version-check"]
    # Without a wheel, pip would compile for minutes, and then fail for want of a compiler.
    wheels = "--only-binary=numpy,scipy,pandas,matplotlib,python-calamine,pydantic-core"
    _step([*install, wheels, "-e", f".{extras}"], "phyg's dependencies could not be installed.")
    stamp.write_text(wanted)
    return python


def _step(command: list[str], failure: str) -> None:
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    if done.returncode:
        output = f"{done.stdout}\n{done.stderr}".strip()
        sys.exit("\n".join([*output.splitlines()[-5:], "", f"{failure} {cause(output)}"]))


def cause(output: str) -> str:
    """Why venv or pip failed, and what to do, from what it printed."""
    for signs, advice in _CAUSES:
        if found := re.search(signs, output, re.IGNORECASE):
            system = f"Python {platform.python_version()} on {platform.machine()}"
            return advice.format(*found.groups(), system=system)
    return "The lines above say why."


def hand_over(command: list[str]) -> None:
    """Let the command take this process's place, so that Ctrl-C and the exit status are its own."""
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows sends Ctrl-C to the child as well
    sys.exit(subprocess.call(command))
