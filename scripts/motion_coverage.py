"""How often the 95 % intervals of `phyg pendulum` and `phyg drop` hold a known g.

Usage: python scripts/motion_coverage.py [RUNS [WORD]], where WORD picks the cases that have it.
"""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from phyg.acquisition.recording import Recording, Sensor
from phyg.errors import InputError
from phyg.methods.common.result import Result
from phyg.methods.drop import drop
from phyg.methods.pendulum import pendulum
from phyg.simulation.drop import SimulatedDrop, simulate_drop, simulate_stopwatch
from phyg.simulation.pendulum import SimulatedPendulum, simulate_pendulum
from phyg.simulation.sensor import SimulatedSensor, Vector

Case = Callable[[Generator, float], Result]


def _vector(rng: Generator, mean: float, s: float) -> Vector:
    x, y, z = rng.normal(mean, s, 3)
    return x, y, z


def any_sensor(rng: Generator, kind: Sensor) -> SimulatedSensor:
    size = 0.1 if kind == "gyroscope" else 1.0  # rad/s beside m/s²
    return SimulatedSensor(
        rate_hz=float(rng.choice([50, 100, 200, 500])),
        noise=size * rng.uniform(0.005, 0.08),
        correlation=rng.uniform(0, 0.4),
        offset=_vector(rng, 0, 0.15 * size),
        gain=_vector(rng, 1, 0.015 if kind == "gyroscope" else 0.007),
        step=size * float(rng.choice([0.0024, 0.01, 0.04])),
    )


def any_swing(
    rng: Generator, g: float, kind: Sensor, length: float, gyration: float, **fixed: Any
) -> Recording:
    swinging = SimulatedPendulum(
        length=length,
        gyration=gyration,
        amplitude=rng.uniform(4, 45),
        friction=rng.uniform(0.002, 0.03),
        drag=rng.uniform(0.002, 0.04),
        release=rng.uniform(0, 0.3),
        twist=rng.uniform(0, 0.3),
        sensor_place=(rng.normal(0, 0.03), rng.normal(0, 0.015)),
        orientation=_vector(rng, 0, 2),
    )
    sensor, seconds, seed = any_sensor(rng, kind), rng.uniform(30, 60), int(rng.integers(2**32))
    return simulate_pendulum(replace(swinging, **fixed), sensor, seconds, g, kind=kind, seed=seed)


def one_length(rng: Generator, g: float, kind: Sensor, **fixed: Any) -> Result:
    length, gyration = rng.uniform(0.4, 1.5), rng.uniform(0.02, 0.05)
    recording = any_swing(rng, g, kind, length, gyration, **fixed)
    length, gyration = rng.normal(length, 0.001), gyration * rng.normal(1, 0.03)
    return pendulum(recording, length=length, length_u=0.001, gyration=gyration)


def five_lengths(rng: Generator, g: float, **fixed: Any) -> Result:
    lengths = np.linspace(0.6, 1.4, 5)
    recordings = [
        any_swing(rng, g, "gyroscope", length, 0.045, amplitude=rng.uniform(5, 15), **fixed)
        for length in lengths
    ]
    return pendulum(
        recordings, length=rng.normal(lengths + 0.012, 0.0005), length_u=0.0005, gyration=0.045
    )


def any_fall(
    rng: Generator, g: float, height: float, sensor: SimulatedSensor, kind: Sensor, **fixed: Any
) -> Recording:
    falling = SimulatedDrop(
        height=height,
        hold=rng.uniform(1, 2),
        tremor=rng.uniform(0, 0.2),
        release=float(rng.choice([0, *rng.uniform(0.04, 0.12, 4)])),
        terminal_speed=rng.uniform(13, 40),
        contact=rng.uniform(0.02, 0.1),
        lag=rng.uniform(0, 0.4) / sensor.rate_hz,
        limit=float(rng.choice([39, 78, 157])),
        spin=rng.uniform(0, 0.5),
        orientation=_vector(rng, 0, 2),
    )
    seed = int(rng.integers(2**32))
    return simulate_drop(replace(falling, **fixed), sensor, g, kind=kind, seed=seed)


def drops(
    rng: Generator, g: float, kind: Sensor = "accelerometer", count: int = 1, **fixed: Any
) -> Result:
    """One drop, or several from heights that are all wrong by 2 cm."""
    heights = np.linspace(0.5, 1.5, count) if count > 1 else rng.uniform(0.5, 1.5, 1)
    sensor = any_sensor(rng, kind)
    recordings = [any_fall(rng, g, height, sensor, kind, **fixed) for height in heights]
    stated = rng.normal(heights + (0.02 if count > 1 else 0), 0.005)
    return drop(recordings, height=stated, height_u=0.005)


def stopwatch(rng: Generator, g: float) -> Result:
    height, delay = rng.uniform(0.5, 2), rng.normal(0, 0.002)
    microphone = float(rng.choice([0, height]))
    heard = simulate_stopwatch(height, g, microphone, terminal_speed=rng.uniform(30, 80))
    times = rng.normal(heard + delay, 0.002, 5).round(3)
    stated = rng.normal(height, 0.002)
    return drop(time=times, height=stated, height_u=0.002, microphone=microphone)


CASES: dict[str, Case] = {
    "pendulum, gyroscope": partial(one_length, kind="gyroscope"),
    "pendulum, with g": partial(one_length, kind="accelerometer"),
    "pendulum, without g": partial(one_length, kind="linear_acceleration"),
    "pendulum, gyroscope, in air": partial(one_length, kind="gyroscope", air=7e-4),
    "pendulum, five lengths": five_lengths,
    "pendulum, five lengths, in air": partial(five_lengths, air=7e-4),
    "drop, with g": drops,
    "drop, without g": partial(drops, kind="linear_acceleration"),
    "drop, firm landing": partial(drops, contact=0.012),
    "drop, five heights": partial(drops, count=5),
    "drop, stopwatch": stopwatch,
}


def trial_errors(case: Case, runs: int) -> np.ndarray[Any, Any]:
    """For each seeded run: the error, u and U as fractions of g. NaN if it was refused."""
    rows = []
    for seed in range(runs):
        rng = np.random.default_rng(seed)
        g = rng.uniform(9.78, 9.83)
        try:
            full = case(rng, g).full
            rows.append([full.value / g - 1, full.u / g, full.U / g])
        except InputError:
            rows.append([math.nan] * 3)
    return np.array(rows)


def main(runs: str = "300", word: str = "") -> None:
    columns = "holds g  refused  median u  mean error  rms error  error < 0.2 %  u < 0.1 %"
    print(f"{'case':32}  {columns}")
    for name, case in CASES.items():
        if word in name:
            rows = trial_errors(case, int(runs))
            error, u, expanded = rows[np.isfinite(rows[:, 0])].T
            print(
                f"{name:32} {np.mean(abs(error) <= expanded):8.1%} {len(rows) - error.size:8}"
                f" {np.median(u):9.3%} {error.mean():11.3%} {np.sqrt(np.mean(error**2)):10.3%}"
                f" {np.mean(abs(error) < 0.002):14.1%} {np.mean(u < 0.001):10.1%}",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
