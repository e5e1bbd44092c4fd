"""The set-up of `scripts/run.py`, and the launchers that start it."""

import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from scripts import environment

ROOT = Path(__file__).resolve().parents[1]
LAUNCHER = "phyg.bat" if os.name == "nt" else "phyg.command"


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("ERROR: No matching distribution found for scipy>=1.15.3", "no ready-made scipy for"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("not created successfully because ensurepip is not available", "python3-venv"),
        ("OSError: [WinError 5] Access is denied: 'numpy.pyd'", "folder of your own"),
        ("this system does not have Windows Long Path support enabled", "too long"),
        ("[SSL: CERTIFICATE_VERIFY_FAILED]\nNo matching distribution found for x", "intercepts"),
        ("[WinError 1260] This program is blocked by group policy", "whoever manages"),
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
    settings |= {"UV_OFFLINE": "1", "UV_NO_CACHE": "1", "UV_NO_CONFIG": "1"}  # if uv is there
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        settings |= {"PIP_INDEX_URL": url} if index else {"PIP_NO_INDEX": "1"}
        command = [sys.executable, tmp_path / "scripts" / "run.py", "--version"]
        done = subprocess.run(command, env=settings, capture_output=True, text=True, timeout=200)
    assert done.returncode == 1
    assert expected in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr
    assert "Installing with pip" in done.stderr


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """An empty project, in a folder whose name neither ASCII nor Windows' Latin alphabet holds."""
    root = tmp_path / "Fisica è Ángel"
    root.mkdir()
    (root / "pyproject.toml").write_text("")
    (root / "only_here.py").write_text("print('found')")
    monkeypatch.setattr(environment, "ROOT", root)
    return root


@pytest.fixture
def installers(checkout, monkeypatch):
    """Stand-ins for uv and pip, which write the folder's path as the real ones do."""
    real, state = environment._run, SimpleNamespace(used=[], failing=None)

    def run(title, command):
        if "venv" in command:
            return real(title, command)
        if "install" in command:
            state.used.append(name := "uv" if command[0] == "uv" else "pip")
            if name == state.failing:
                return 1, "error"
            packages = next((checkout / "env").glob("**/site-packages"))
            (packages / "_phyg.pth").write_text(str(checkout), encoding="utf-8")
        return 0, ""

    monkeypatch.setattr(environment, "_run", run)
    monkeypatch.setattr(shutil, "which", lambda name: name)
    return state


@pytest.mark.parametrize(("failing", "used"), [(None, ["uv"]), ("uv", ["uv", "pip"])])
def test_uv_sets_up_once_and_pip_takes_over_if_it_fails(installers, failing, used):
    installers.failing = failing
    assert environment.prepare("env") == environment.prepare("env")
    assert installers.used == used


def test_the_checkout_is_found_from_any_folder_whatever_its_name(installers, checkout, tmp_path):
    python = environment.prepare("env")
    assert next(checkout.rglob("*.pth")).read_bytes().isascii()
    assert subprocess.check_output([python, "-m", "only_here"], cwd=tmp_path).strip() == b"found"


def test_an_environment_whose_python_has_gone_is_made_again(installers, checkout):
    environment.prepare("env")
    (checkout / "env" / "pyvenv.cfg").write_text(f"home = {Path('/no/such/python')}\n")
    subprocess.run([environment.prepare("env"), "-c", ""], check=True)
    assert installers.used == ["uv", "uv"]


@pytest.fixture
def launch(tmp_path):
    """Runs this system's launcher beside a stand-in for run.py, with only `folders` on the path."""
    scripts = tmp_path / "Laboratorio di fisica è (4B)" / "scripts"
    scripts.mkdir(parents=True)
    launcher = shutil.copy(ROOT / "scripts" / LAUNCHER, scripts)

    def launch(program, *folders):
        if program:
            (scripts / "run.py").write_text(program)
        path = os.pathsep.join(map(str, folders or [Path(sys.executable).parent]))
        homes = dict.fromkeys(("LOCALAPPDATA", "USERPROFILE"), str(tmp_path))
        words = [launcher, "--folder", "my work", "--host", "127.0.0.1"]
        return subprocess.run(
            subprocess.list2cmdline(words) if os.name == "nt" else words,
            shell=os.name == "nt",
            env=os.environ | homes | {"PATH": path},
            input="\n",
            capture_output=True,
            text=True,
            errors="replace",
            timeout=200,
        )

    return launch


@pytest.fixture
def stand_in(tmp_path):
    """A folder with a `python` like the Microsoft Store's, which only says where to get one."""
    (folder := tmp_path / "WindowsApps").mkdir()
    (folder / "python.bat").write_text("@echo Python was not found\n@exit /b 9009\n")
    (folder / "python3").write_text("#!/bin/sh\necho Python was not found\nexit 1\n")
    (folder / "python3").chmod(0o755)
    return folder


def test_the_launcher_opens_the_app_and_passes_its_arguments_on(launch):
    done = launch("import sys; print(sys.argv[1:])")
    assert done.returncode == 0
    assert done.stdout.strip() == "['app', '--folder', 'my work', '--host', '127.0.0.1']"


def test_the_launcher_waits_after_a_failure(launch):
    done = launch("raise SystemExit('The disk is full.')")
    assert done.returncode == 1
    assert "The disk is full." in done.stderr and "Press" in done.stdout


def test_a_launcher_that_was_copied_alone_says_so(launch):
    done = launch(None)
    assert done.returncode == 1 and "not beside this file" in done.stdout


def test_a_stand_in_for_python_is_passed_over(launch, stand_in):
    done = launch("print('started')", stand_in)
    assert "Python was not found" not in done.stdout + done.stderr
    # The launcher also looks where Python is usually installed, and may find a real one.
    assert ("started" if done.returncode == 0 else "Install one from python.org") in done.stdout
