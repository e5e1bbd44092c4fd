"""Use an installed phyg as a student and a teacher would. Standard library only.

The checks of the wheel and of the bundle share this. Every server is bound to 127.0.0.1.
"""

import json
import os
import random
import re
import subprocess
import sys
import threading
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urljoin

from environment import ROOT

LOOPBACK = "127.0.0.1"
PATIENCE = 300  # seconds; a first start on a busy computer is slow

_DATA = ROOT / "data"
_TRUE_G = 9.8062  # m/s²; of the simulated samples
_SAMPLES = {  # the options that each method's sample needs
    "still": ("simulated-rest.csv", {}),
    "poses": ("simulated-poses.csv", {}),
    "pendulum": ("simulated-pendulum.csv", {"length": "1 m"}),
    "drop": ("simulated-drop.csv", {"height": "1.2 m"}),
}
_PHONES = 3
_SENSOR_ERROR = 0.5  # m/s²; no simulated phone is wrong by more
_LARGE_ROWS = 200_000  # about 8 MB, which a class reads in a process of its own
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass(frozen=True)
class Installed:
    """A phyg command, with the scratch folder and the environment in which it runs."""

    program: Path
    folder: Path
    variables: Mapping[str, str]

    def run(self, *arguments: str | Path) -> str:
        """What it prints."""
        done = subprocess.run(
            [self.program, *arguments],
            cwd=self.folder,
            env=self.variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=PATIENCE,
        )
        expect(not done.returncode, f"phyg {arguments[0]} failed:\n{done.stderr}")
        return done.stdout

    @contextmanager
    def started(self, arguments: Sequence[str], *, quits: bool = False) -> Iterator[str]:
        """Yields the first line that it prints. After the block it is ended, unless it `quits`."""
        with subprocess.Popen(
            [self.program, *arguments],
            cwd=self.folder,
            env=self.variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
        ) as server:
            watchdog = threading.Timer(2 * PATIENCE, server.kill)
            watchdog.start()
            try:
                assert server.stdout
                line = server.stdout.readline().decode()
                expect(line, f"phyg {' '.join(arguments)} did not start.")
                yield line.strip()
                if quits:
                    expect(server.wait() == 0, "phyg did not quit cleanly.")
            finally:
                watchdog.cancel()
                server.terminate()

    @contextmanager
    def serving(self, command: str, *options: str, quits: bool = False) -> Iterator[dict[str, str]]:
        """Yields the addresses of the app or the class."""
        place = ["--folder", command, "--host", LOOPBACK, "--port", "0"]
        with self.started([command, *place, "--json", *options], quits=quits) as line:
            yield json.loads(line)


def clean_variables() -> dict[str, str]:
    """This environment, in English, and with nothing that leads Python to the checkout."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    return kept | {"LANGUAGE": "en"}


def expect(holds: object, failure: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {failure}")


def _form(url: str, file: Path | None, fields: Mapping[str, str]) -> urllib.request.Request:
    parts = {f'name="{name}"': value.encode() for name, value in fields.items()}
    if file:
        parts[f'name="file"; filename="{file.name}"'] = file.read_bytes()
    boundary, body = os.urandom(16).hex(), b""
    for names, content in parts.items():
        body += f"--{boundary}\r\nContent-Disposition: form-data; {names}\r\n\r\n".encode()
        body += content + b"\r\n"
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    return urllib.request.Request(url, body + f"--{boundary}--\r\n".encode(), headers)


def fetch(url: str, file: Path | None = None, **fields: str) -> bytes:
    """With a file or fields, it posts a form."""
    request = _form(url, file, fields) if file or fields else url
    try:
        with _DIRECT.open(request, timeout=PATIENCE) as reply:
            return bytes(reply.read())
    except HTTPError as error:
        sys.exit(f"FAILED: {url} gave {error.code}: {error.read(500).decode(errors='replace')}")


def take(phyg: Installed) -> None:
    """The whole tour. It ends the program at the first thing that is wrong."""
    for part in (_demo, _commands, _app, _class):
        started = time.monotonic()
        part(phyg)
        print(f"ok: {part.__doc__} ({time.monotonic() - started:.0f} s)", flush=True)


def _demo(phyg: Installed) -> None:
    """The demo, with a figure and a report in Italian."""
    phyg.run("demo", "--lang", "it", "--report", "g.html")
    report = (phyg.folder / "g.html").read_text(encoding="utf-8")
    expect("incertezza" in report, "The report is not in Italian.")
    expect(b"PNG" in (phyg.folder / "phyg-demo.png").read_bytes()[:4], "The figure is no PNG.")


def _commands(phyg: Installed) -> None:
    """Every command's help, units, a fit, and figures as PDF and SVG."""
    listed = phyg.run("--help")
    for file in (ROOT / "phyg" / "cli" / "commands").glob("[a-z]*.py"):
        expect(f"  {file.stem.rstrip('_')} " in listed, f"The command {file.stem} is missing.")
    speed = phyg.run("calc", "v = s / t", "s = 1500 +- 2 mm", "t = 2.00 +- 0.02 s", "--unit", "m/s")
    expect("0.750" in speed, f"1500 mm in 2 s gave: {speed}")
    spring = _DATA / "tables" / "simulated-spring.csv"
    phyg.run("fit", spring, "--x", "F", "--y", "L", "--plot", "fit.pdf")
    phyg.run("budget", _DATA / "models" / "cylinder.toml", "--monte-carlo", "--plot", "budget.svg")


def _app(phyg: Installed) -> None:
    """The app: its files, a result and a report for each method, a class, and Quit."""
    with phyg.serving("app", quits=True) as urls:
        url = urls["url"]
        _expect_page(url)
        for file in (ROOT / "phyg" / "web" / "static").iterdir():
            served = fetch(urljoin(url, f"/static/{file.name}"))
            expect(served == file.read_bytes(), f"{file.name} is not the checkout's.")
        for number, (method, (name, options)) in enumerate(_SAMPLES.items(), start=1):
            result = json.loads(fetch(f"{url}/measure", _DATA / name, keep="true", **options))
            expect(result["method"] == method, f"{name} was measured as {result['method']}.")
            _expect_true_g(result, name)
            report = fetch(f"{url}/items/{number}/report.html").decode()
            expect(name in report and "<img" in report, f"The report of {name} is incomplete.")
        (started,) = json.loads(fetch(f"{url}/classes", name="4B", latitude="45"))["classes"]
        _expect_page(started["url"])
        fetch(f"{url}/quit", unless_busy="")


def _class(phyg: Installed) -> None:
    """A class of simulated phones, a large upload, and a workbook written and read."""
    with phyg.serving("class", "--demo", str(_PHONES)) as urls:
        board = urls["teacher_url"]
        _expect_page(urls["join_url"])
        _expect_page(board)
        _wait_for_results(board, _PHONES)
        (phyg.folder / "class.xlsx").write_bytes(fetch(f"{board}/table.xlsx"))
        fetch(f"{urls['join_url']}/upload", _large_recording(phyg.folder), name="Large file")
        _wait_for_results(board, _PHONES + 1)
    readings = json.loads(phyg.run("stats", "class.xlsx", "--column", "full: g", "--json"))
    near_g = abs(readings["mean"] - _TRUE_G) < _SENSOR_ERROR
    expect(readings["n"] >= _PHONES and near_g, f"The workbook gave: {readings}")


def _expect_page(url: str) -> None:
    page = fetch(url).decode()
    scripts = re.findall(r"/plotly/[\w.]+\.js", page)
    expect("<html" in page and scripts, f"{url} is not a whole page.")
    expect(b"Plotly" in fetch(urljoin(url, scripts[0])), "plotly's script is missing.")


def _expect_true_g(result: Mapping[str, Any], name: str) -> None:
    budget = result["full"]
    expect(abs(budget["value"] - _TRUE_G) <= budget["U"], f"{name} gave {budget['text']}.")


def _wait_for_results(board: str, count: int) -> None:
    for _ in range(PATIENCE):
        if len(json.loads(fetch(f"{board}/results.json"))["results"]) == count:
            return
        time.sleep(1)
    sys.exit(f"FAILED: The class did not reach {count} results.")


def _large_recording(folder: Path) -> Path:
    """A simulated phone at rest, at 500 Hz."""
    noise = random.Random(0)
    rows = ["Time (s),Acceleration x (m/s^2),Acceleration y (m/s^2),Acceleration z (m/s^2)"]
    for row in range(_LARGE_ROWS):
        axes = (f"{noise.gauss(level, 0.02):.8f}" for level in (0, 0, _TRUE_G))
        rows.append(",".join([f"{row / 500:.3f}", *axes]))
    (path := folder / "large.csv").write_text("\n".join(rows), encoding="utf-8")
    return path
