"""`phyg app`, from an upload to its answer, beside the whole of `phyg analyze --json`."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import httpx

from benchmarks.analyze import median_seconds, write_recording

_ROWS, _UPLOADS = 30_000, 7


def run() -> None:
    phyg = [sys.executable, "-m", "phyg"]
    with tempfile.TemporaryDirectory() as name:
        file = Path(write_recording(Path(name), _ROWS))
        (command,) = median_seconds(Path(name), [*phyg, "analyze", str(file), "--json"])
        serving = [*phyg, "app", "--json", "--port", "0"]
        with subprocess.Popen(serving, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as app:
            try:
                assert app.stdout
                url = json.loads(app.stdout.readline())["url"]
                with httpx.Client(trust_env=False) as http:
                    times = [_upload(http, url, file) for _ in range(_UPLOADS)]
            finally:
                app.terminate()
    first, usual = times[0], statistics.median(times)
    print(f"{_ROWS} rows: {usual:.2f} s in the app, the command {command:.2f} s, ", end="")
    print(f"ratio {usual / command:.2f}; the first upload {first / command:.2f}")


def _upload(http: httpx.Client, url: str, file: Path) -> float:
    start = time.perf_counter()
    http.post(f"{url}/measure", files={"file": (file.name, file.read_bytes())}).raise_for_status()
    return time.perf_counter() - start
