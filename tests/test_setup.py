"""What `scripts/run.py` says when the set-up fails."""

import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from scripts import environment

ROOT = Path(__file__).resolve().parents[1]


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("ERROR: No matching distribution found for scipy>=1.15.3", "no ready-made scipy for"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("not created successfully because ensurepip is not available", "python3-venv"),
        ("OSError: [WinError 5] Access is denied: 'numpy.pyd'", "folder of your own"),
        ("this system does not have Windows Long Path support enabled", "too long"),
        ("[SSL: CERTIFICATE_VERIFY_FAILED]\nNo matching distribution found for x", "intercepts"),
        ("something new", "lines above"),
    ],
)
def test_each_failure_is_named_and_the_internet_is_not_blamed(printed, expected):
    assert expected in environment.cause(printed)
    assert "internet" not in environment.cause(printed)


def test_a_32_bit_python_is_refused_before_anything_is_installed(monkeypatch):
    monkeypatch.setattr(sys, "maxsize", 2**31 - 1)
    with pytest.raises(SystemExit, match="32-bit"):
        environment.prepare("never-made")
    assert not (ROOT / "never-made").exists()


@pytest.mark.parametrize(("index", "expected"), [(True, "internet"), (False, "no ready-made")])
def test_pip_itself_is_understood(tmp_path, index, expected):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    settings = {key: value for key, value in os.environ.items() if not key.startswith("PIP_")}
    settings |= {"PIP_CONFIG_FILE": os.devnull, "PIP_RETRIES": "1", "no_proxy": "127.0.0.1"}
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        settings |= {"PIP_INDEX_URL": url} if index else {"PIP_NO_INDEX": "1"}
        command = [sys.executable, tmp_path / "scripts" / "run.py", "--version"]
        done = subprocess.run(command, env=settings, capture_output=True, text=True, timeout=200)
    assert done.returncode == 1
    assert expected in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr
