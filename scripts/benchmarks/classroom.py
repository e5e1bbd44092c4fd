"""`phyg class` as a process, with up to a hundred simulated phones on loopback, then uploads."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import httpx
import numpy as np
import psutil

import phyg
from phyg.simulation.export import to_csv
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from phyg.simulation.server import PhoneServer

_RATE = 500  # Hz
_PAGE_PAUSE = 0.1  # s, as in teacher.js
_ENDING = 120  # s, for all captures to be saved and analysed
_WARM_UP = 10  # s, in which the phones join and get their first result


class _Class:
    def __init__(self, folder: Path, process: psutil.Process, addresses: dict[str, str]) -> None:
        self.folder, self.process = folder, process
        self.join, self.teacher = addresses["join_url"], addresses["teacher_url"]
        self.http = httpx.Client(trust_env=False, timeout=300)

    def rows(self) -> Any:
        """What the teacher's page asks for."""
        return self.http.get(f"{self.teacher}/state").json()["entries"]

    def upload(self, name: str, content: bytes) -> bool:
        files = {"file": ("Raw Data.csv", content)}
        return self.http.post(f"{self.join}/upload", data={"name": name}, files=files).is_success


@contextmanager
def _class() -> Iterator[_Class]:
    command = [
        sys.executable,
        "-m",
        "phyg",
        "class",
        "--json",
        "--host",
        "127.0.0.1",
        "--port",
        "0",
    ]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            [*command, "--folder", folder], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as process,
    ):
        try:
            assert process.stdout
            addresses = json.loads(process.stdout.readline())
            lesson = _Class(Path(folder), psutil.Process(process.pid), addresses)
            with lesson.http:
                yield lesson
        finally:
            process.terminate()


def _live(count: int, rate: int, seconds: float) -> None:
    """The lag is the age of the plot's stalest point, just before the page's next update."""
    sensors = [SimulatedSensor(rate_hz=rate, offset=(0, 0, i / count / 5)) for i in range(count)]
    phones = [
        SimulatedPhone(sensor, platform="ios" if i % 3 == 2 else "android", seed=i)
        for i, sensor in enumerate(sensors)
    ]
    with ExitStack() as stack:
        servers = [stack.enter_context(PhoneServer(phone)) for phone in phones]
        lesson = stack.enter_context(_class())
        for i, server in enumerate(servers):
            form = {"name": str(i), "address": server.address}
            lesson.http.post(f"{lesson.teacher}/phones", data=form)
        time.sleep(_WARM_UP)
        began, lags, sizes, shown = time.monotonic(), [], [], lesson.rows()
        lesson.process.cpu_percent()
        while time.monotonic() - began < seconds:
            time.sleep(_PAGE_PAUSE)
            rows = lesson.rows()
            taken = [_taken(phone) for phone in phones]
            lags.append(
                max(n - row.get("n", 0) for n, row in zip(taken, shown, strict=True)) / rate
            )
            sizes.append((sum(taken), lesson.process.memory_info().rss))
            shown = rows
        processor = lesson.process.cpu_percent()
        for phone in phones:
            phone.press_pause()
        lesson.http.post(f"{lesson.teacher}/stop")
        deadline = time.monotonic() + _ENDING
        while time.monotonic() < deadline:
            if all(row["state"] == "done" for row in lesson.rows()):
                break
            time.sleep(_PAGE_PAUSE)
        files = sorted(lesson.folder.glob("recordings/*/live.csv"))
        pairs = [
            (phyg.read(f).values, p.readings()[:, 1:]) for f, p in zip(files, phones, strict=True)
        ]

    served, saved = (sum(len(pair[i]) for pair in pairs) for i in (1, 0))
    same = all(a.shape == b.shape and np.allclose(a, b, rtol=1e-7, atol=0) for a, b in pairs)
    readings, memory = np.array(sizes, dtype=float).T
    half = len(readings) // 2
    slopes = [np.polyfit(readings[p], memory[p], 1)[0] for p in (slice(half), slice(half, None))]
    print(f"{count} at {rate} Hz for {seconds:.0f} s:")
    print(f"  readings served {served}, saved {saved}, the same one by one: {same}")
    median, high, worst = np.percentile(lags, [50, 99, 100])
    print(f"  page behind: median {median:.2f} s, 99 % {high:.2f} s, worst {worst:.2f} s")
    print(
        f"  memory {memory[0] / 1e6:.0f} to {memory[-1] / 1e6:.0f} MB; bytes a reading: "
        f"{slopes[0]:.0f} in the first half, {slopes[1]:.0f} in the second"
    )
    print(f"  processor: {processor:.0f} % of a core")


def _taken(phone: SimulatedPhone) -> int:
    with phone.present():
        return len(phone.buffers.rows)


def _export(seconds: float, seed: int) -> bytes:
    return to_csv(simulate_rest(SimulatedSensor(rate_hz=_RATE), seconds, 9.806, seed=seed)).encode()


def _uploads(count: int, seconds: float) -> None:
    exports = [_export(seconds, seed) for seed in range(count)]
    with _class() as lesson, ThreadPoolExecutor(count) as pool:
        began, waits = time.monotonic(), [0.0]
        replies = [pool.submit(lesson.upload, str(i), export) for i, export in enumerate(exports)]
        while not all(reply.done() for reply in replies):
            asked = time.monotonic()
            lesson.rows()
            waits.append(time.monotonic() - asked)
            time.sleep(0.05)
        took = time.monotonic() - began
        listed = len(lesson.http.get(f"{lesson.teacher}/results.json").json()["results"])
    print(
        f"{count} at once, {len(exports[0]) / 1e6:.1f} MB each: "
        f"{sum(reply.result() for reply in replies)} acknowledged and {listed} listed in "
        f"{took:.1f} s; the page's slowest answer took {max(waits):.2f} s"
    )


def run() -> None:
    print("Live phones. The lag leaves out the browser's drawing. One phone is the baseline.")
    _live(1, 200, 20)
    _live(100, 200, 120)
    _live(40, _RATE, 120)
    print("Uploads. One is the baseline.")
    _uploads(1, 60)
    _uploads(40, 60)
    _uploads(1, 2500)
