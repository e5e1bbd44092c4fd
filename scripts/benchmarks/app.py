"""`phyg app`: an upload beside `phyg analyze`, and an edit beside `phyg pendulum --plot`."""

import json
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx
from playwright.sync_api import sync_playwright

from benchmarks.analyze import median_seconds, write_recording

_PHYG = [sys.executable, "-m", "phyg"]
_ROWS, _UPLOADS = 30_000, 7
_TABLE_ROWS, _EDITS = 15, 9
# In ms, from a change to a cell until the result is saved, and it and its plot are painted.
_TIME_AN_EDIT = """async (text) => {
  const [cell, before] = [document.querySelectorAll("#grid tbody input")[5], full.textContent];
  const start = performance.now();
  cell.value = text;
  cell.dispatchEvent(new Event("change"));
  while (document.body.ariaBusy === "true") await new Promise((done) => setTimeout(done));
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  if (full.textContent === before) throw new Error("The result has not changed.");
  return performance.now() - start;
}"""


def run() -> None:
    with tempfile.TemporaryDirectory() as name, _app(Path(name) / "work") as url:
        _uploads(Path(name), url)
        _edits(Path(name), url)


@contextmanager
def _app(folder: Path) -> Iterator[str]:
    command = [*_PHYG, "app", "--json", "--port", "0", "--host", "127.0.0.1"]
    command += ["--folder", str(folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as app:
        try:
            assert app.stdout
            yield json.loads(app.stdout.readline())["url"]
        finally:
            app.terminate()


def _uploads(folder: Path, url: str) -> None:
    file = Path(write_recording(folder, _ROWS))
    (command,) = median_seconds(folder, [*_PHYG, "analyze", str(file), "--json"])
    with httpx.Client(trust_env=False, timeout=60) as http:
        times = [_upload(http, url, file) for _ in range(_UPLOADS)]
    first, usual = times[0], statistics.median(times)
    print(f"{_ROWS} rows: {usual:.2f} s in the app, the command {command:.2f} s, ", end="")
    print(f"ratio {usual / command:.2f}; the first upload {first / command:.2f}")


def _upload(http: httpx.Client, url: str, file: Path) -> float:
    start = time.perf_counter()
    http.post(f"{url}/measure", files={"file": (file.name, file.read_bytes())}).raise_for_status()
    return time.perf_counter() - start


def _edits(folder: Path, url: str) -> None:
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if chromium is None:
        print("An edit of a table is not timed: there is no Chromium on PATH.")
        return
    lengths = [0.3 + 0.1 * row for row in range(_TABLE_ROWS)]
    times = [20 * math.pi * math.sqrt(length / 9.81) for length in lengths]
    rows = [f"{length:.2f},{seconds:.2f}\n" for length, seconds in zip(lengths, times, strict=True)]
    file = folder / "times.csv"
    file.write_text("L (m),t (s)\n" + "".join(rows))
    plotting = [*_PHYG, "pendulum", str(file), "--swings", "10", "--plot", "g.png"]
    (command,) = median_seconds(folder, plotting)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.goto(url)
        page.set_input_files("#files", file)
        page.fill("#counting input", "10")
        page.keyboard.press("Enter")
        page.wait_for_selector("#main-panels .point")
        typed = [f"{times[1] + 0.4 * (1 - edit % 2):.2f}" for edit in range(_EDITS)]
        usual = statistics.median(page.evaluate(_TIME_AN_EDIT, text) / 1000 for text in typed)
    print(f"An edit of {_TABLE_ROWS} rows: redrawn in {usual:.2f} s, ", end="")
    print(f"the command with its plot {command:.2f} s, ratio {usual / command:.2f}")
