"""A private Python environment for this checkout, made on first use. Standard library only."""

from __future__ import annotations  # so that an old Python lives to say that it is too old

import hashlib
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# Without a wheel, the installer would compile for minutes, and then fail for want of a compiler.
_COMPILED = ("numpy", "scipy", "pandas", "matplotlib", "python-calamine", "pydantic-core")
# What pip says that is worth showing while it works.
_PROGRESS = re.compile(r"Collecting [\w.-]+|Installing collected packages")
_SECONDS_PER_DOT = 2  # pip is silent for a long time while it unpacks

# The first that fits counts. Without a network, pip also says that it found no version.
_CAUSES = (
    (r"no space left|not enough space|disk quota", "The disk is full. Free 1 GB, and try again."),
    (r"ensurepip|no module named venv", "This Python lacks venv. On Linux, install python3-venv."),
    (
        r"long path|winerror 206|file name too long",
        "The path of this folder is too long. Move phyg to a shorter one, such as C:\\phyg.",
    ),
    (
        r"winerror (?:1260|4551)|group policy",
        "This computer's rules forbid programs in this folder. Ask whoever manages it.",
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
    usable = python.exists() and stamp.exists() and _has_its_base(folder)
    if usable and stamp.read_text() == wanted:
        return python

    _tell(f"Setting up {name}. This takes a few minutes, once, and needs the internet.\n")
    what = [*(f"--only-binary={package}" for package in _COMPILED), "-e", f".{extras}"]
    if not usable:
        venv = [sys.executable, "-m", "venv", "--clear", "--without-pip", str(folder)]
        _step("Making a private Python", venv)
    if not _installed_with_uv(python, what):
        _install_with_pip(python, what)
    stamp.write_text(wanted)
    _tell("The set-up is done.\n")
    return python


def _has_its_base(folder: Path) -> bool:
    """False if the Python that made it has been removed, or is on another computer."""
    settings = folder / "pyvenv.cfg"
    text = settings.read_text(encoding="utf-8", errors="replace") if settings.exists() else ""
    home = re.search(r"^home = (.*)$", text, re.MULTILINE)
    return home is not None and Path(home[1]).is_dir()


def _installed_with_uv(python: Path, what: list[str]) -> bool:
    """uv is quicker. But it does not read pip's settings, such as a school's proxy."""
    if not (uv := shutil.which("uv")):
        return False
    status, _ = _run("Installing with uv", [uv, "pip", "install", "--python", str(python), *what])
    _point_at_checkout(python)
    if status:
        _tell("uv failed, so pip will try.\n")
    return not status


def _install_with_pip(python: Path, what: list[str]) -> None:
    _step("Preparing pip", [str(python), "-m", "ensurepip", "--default-pip"])
    pip = [str(python), "-u", "-m", "pip", "install", "--disable-pip-version-check"]
    # Most of the libraries' modules are never imported, and compiling them takes most of the time.
    _step("Installing with pip", [*pip, "--no-compile", *what])
    _point_at_checkout(python)


def _point_at_checkout(python: Path) -> None:
    """The installer writes this folder's path in UTF-8, and Python 3.11 on Windows reads it in
    another encoding, which spoils any accent. A relative path has no accents."""
    folder = python.parents[1]
    for pattern in ("Lib/site-packages/*phyg.pth", "lib/*/site-packages/*phyg.pth"):
        for pointer in folder.glob(pattern):
            pointer.write_text(os.path.relpath(ROOT, pointer.parent), encoding="ascii")


def _step(title: str, command: list[str]) -> None:
    status, output = _run(title, command)
    if status:
        last_lines = output.strip().splitlines()[-5:]
        sys.exit("\n".join(["", *last_lines, "", f"The set-up failed. {cause(output)}"]))


def _run(title: str, command: list[str]) -> tuple[int, str]:
    """Its exit status and its output. Meanwhile the user sees that something is happening."""
    lines = []
    finished = threading.Event()

    def print_dots() -> None:
        while not finished.wait(_SECONDS_PER_DOT):
            _tell(".")

    _tell(f"{title} ")
    threading.Thread(target=print_dots, daemon=True).start()
    try:
        with subprocess.Popen(
            command,
            cwd=ROOT,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        ) as process:
            for line in process.stdout or ():
                lines.append(line)
                if news := _PROGRESS.match(line):
                    _tell(f"\n  {news[0]} ")
        return process.returncode, "".join(lines)
    except OSError as error:  # a school's rules may forbid programs in this folder
        return 1, str(error)
    finally:
        finished.set()
        _tell("\n")


def _tell(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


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
