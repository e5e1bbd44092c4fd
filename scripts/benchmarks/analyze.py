"""`phyg analyze` beside the scripts that people write instead, as whole processes."""

import compileall
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

import psutil

import phyg
from phyg.simulation.export import columns_of, csv_blocks, headers_of
from phyg.simulation.sensor import SimulatedSensor, simulate_rest

BARE = """
import sys, pandas as pd
a = pd.read_csv(sys.argv[1]).iloc[:, 4]
print(a.mean(), a.sem())
"""
USUAL = """
import sys, numpy as np, pandas as pd, matplotlib.pyplot as plt
from scipy import stats
a = pd.read_csv(sys.argv[1]).iloc[:, 4]
mean, s = stats.norm.fit(a)
x = np.linspace(a.min(), a.max(), 200)
plt.hist(a, bins=40, density=True)
plt.plot(x, stats.norm.pdf(x, mean, s))
plt.savefig("usual.png")
print(mean, a.sem())
"""
_ROUNDS = 7
_RATE = 500


def write_recording(folder: Path, rows: int) -> str:
    """A level that drifts is the slow case: its autocorrelation needs every lag."""
    seconds = rows / _RATE
    sensor = SimulatedSensor(rate_hz=_RATE, correlation=0.3, drift=0.02 / seconds)
    recording = simulate_rest(sensor, seconds, 9.806, taps=(0.2, seconds / 2))
    with (folder / f"{rows}.csv").open("w") as file:
        file.writelines(csv_blocks(headers_of(recording), columns_of(recording)))
    return file.name


def median_seconds(folder: Path, *commands: list[str]) -> list[float]:
    """The median time of each command. They take turns, after one round that is not counted."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(_ROUNDS + 1):
        for command, taken in zip(commands, times, strict=True):
            start = time.perf_counter()
            subprocess.run(command, cwd=folder, check=True, capture_output=True)
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def _peak_megabytes(command: list[str]) -> float:
    """The resident memory, sampled every millisecond in a run that is not timed."""
    peak = 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                peak = max(peak, process.memory_info().rss)
            except psutil.NoSuchProcess:
                break
            time.sleep(0.001)
    return peak / 1e6


def run() -> None:
    if find_spec("pyarrow"):  # pandas would load it, and the baselines would be slower
        sys.exit("Uninstall pyarrow from this environment first.")
    compileall.compile_dir(Path(phyg.__file__).parent, quiet=1)  # as pip has done for pandas
    analyze = [sys.executable, "-m", "phyg", "analyze"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for rows in (30_000, 300_000, 1_000_000, 3_000_000):
            file = write_recording(folder, rows)
            if rows == 30_000:
                usual = [sys.executable, "-c", USUAL, file]
                ours, theirs = median_seconds(folder, [*analyze, file, "--plot", "g.png"], usual)
                print(f"{rows} rows, --plot: {ours:.2f} s, usual script {theirs:.2f} s, ", end="")
                print(f"ratio {ours / theirs:.2f}")
            commands = [*analyze, file, "--json"], [sys.executable, "-c", BARE, file]
            ours, theirs = median_seconds(folder, *commands)
            peaks = [_peak_megabytes(command) for command in commands]
            print(
                f"{rows} rows, --json: {ours:.2f} s, bare pandas {theirs:.2f} s, ratio "
                f"{ours / theirs:.2f}; peak {peaks[0]:.0f} MB, bare pandas {peaks[1]:.0f} MB"
            )
        _text_column(folder, analyze)


def _text_column(folder: Path, analyze: list[str]) -> None:
    """The same readings, with and without a label that differs in every row."""
    plain = Path(write_recording(folder, 300_000))
    header, *rows = plain.read_text().splitlines()
    labelled = folder / "labelled.csv"
    lines = [f'{header},"Note"', *(f"{row},run A-{i}" for i, row in enumerate(rows)), ""]
    labelled.write_text("\n".join(lines))
    ours, theirs = median_seconds(
        folder, *([*analyze, str(f), "--json"] for f in (labelled, plain))
    )
    print(f"300000 rows with a text column: {ours:.2f} s, without {theirs:.2f} s, ", end="")
    print(f"ratio {ours / theirs:.2f}")
