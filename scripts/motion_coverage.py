"""How often the 95 % intervals of `phyg pendulum` and `phyg drop` hold a known g.

Usage: python scripts/motion_coverage.py [RUNS [WORD]], where WORD picks the cases that have it.
"""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from phyg import drop, pendulum
from phyg.acquisition.recording import Recording, Sensor
from phyg.errors import InputError
from phyg.methods.core.result import Result
from phyg.simulation.drop import SimulatedDrop, simulate_drop, simulate_stopwatch, simulate_track
from phyg.simulation.pendulum import (
    SimulatedPendulum,
    simulate_count,
    simulate_magnetometer,
    simulate_pendulum,
)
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


def any_phone(rng: Generator) -> dict[str, Any]:
    """A phone, its strings and how it is tied, which the analysis is not told."""
    gyration = rng.uniform(0.025, 0.05)
    return {
        "gyration": gyration,
        "mass": rng.uniform(0.15, 0.23),
        "string_density": rng.uniform(1e-4, 8e-4),
        "displaced": rng.normal(1.1e-4, 1.5e-5),
        "carried": rng.normal(5.5e-5, 1.5e-5),
        "hinge": rng.uniform(0.03, 0.08) if rng.random() < 2 / 3 else None,
    }


def any_swing(rng: Generator, g: float, kind: Sensor, length: float, **fixed: Any) -> Recording:
    swinging = SimulatedPendulum(
        length=length,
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


def one_length(rng: Generator, g: float, kind: Sensor) -> Result:
    length, phone = rng.uniform(0.4, 1.5), any_phone(rng)
    recording = any_swing(rng, g, kind, length, **phone)
    length, gyration = rng.normal(length, 0.001), phone["gyration"] * rng.normal(1, 0.03)
    return pendulum(recording, length=length, length_u=0.001, gyration=gyration)


def all_defaults(rng: Generator, g: float) -> Result:
    """One length to a centre of mass that is guessed, and no other option."""
    length = rng.uniform(0.4, 1.5)
    recording = any_swing(rng, g, "gyroscope", length, **any_phone(rng))
    return pendulum(recording, length=rng.normal(length, 0.018))


def five_lengths(rng: Generator, g: float) -> Result:
    lengths, phone = np.linspace(0.6, 1.4, 5), any_phone(rng)
    recordings = [
        any_swing(rng, g, "gyroscope", length, amplitude=rng.uniform(5, 15), **phone)
        for length in lengths
    ]
    stated = rng.normal(lengths + rng.normal(0, 0.018), 0.0005)
    gyration = phone["gyration"] * rng.normal(1, 0.03)
    return pendulum(recordings, length=stated, length_u=0.0005, gyration=gyration)


def steel_ball(rng: Generator, diameter: float, length: float, **fixed: Any) -> SimulatedPendulum:
    """The air that moves along is Stokes's; a thread carries a little more."""
    air = rng.normal(1.2, 0.03) * math.pi * diameter**3 / 6
    layer = math.sqrt(3e-5 * math.sqrt(length / 9.8))
    return SimulatedPendulum(
        length=length,
        gyration=diameter / math.sqrt(10),
        mass=7800 * math.pi * diameter**3 / 6,
        displaced=air,
        carried=air * (0.5 + 4.5 * layer / diameter) * rng.uniform(1, 1.2),
        hinge=diameter / 2,
        friction=rng.uniform(0.001, 0.004),
        drag=rng.uniform(0.002, 0.01),
        **fixed,
    )


def ball(rng: Generator, g: float) -> Result:
    """Four lengths good to 0.3 mm, a ball of 40 mm released from about 4°, and a magnetometer."""
    lengths, thread, traces = np.linspace(1, 2.5, 4), rng.uniform(1e-5, 1e-4), []
    sensor = SimulatedSensor(rate_hz=float(rng.choice([50, 100])), noise=0.5, step=0.15)
    for length in lengths:
        swinging = steel_ball(
            rng, 0.04, length, amplitude=rng.normal(4, 0.4), string_density=thread
        )
        place, seed = (rng.uniform(0.04, 0.08), rng.normal(0, 0.02)), int(rng.integers(2**32))
        time, field = simulate_magnetometer(swinging, sensor, 120, g, place=place, seed=seed)
        headers = [f"Magnetic field {axis} (µT)" for axis in "xyz"]
        traces.append(pd.DataFrame(field, pd.Index(time, name="Time (s)"), headers))
    stated = rng.normal(lengths + rng.normal(0, 0.002), 0.0003)
    return pendulum(traces, length=stated, length_u=0.0003, ball=0.04, amplitude=4)


def timed_swings(rng: Generator, g: float, repeats: int, offset: float | None = None) -> Result:
    """Ten swings of a ball at five lengths, timed by hand to 0.1 s, with the angle by eye."""
    lengths, rows = np.linspace(0.5, 1.5, 5), []
    offset = rng.normal(0, 0.018) if offset is None else offset
    amplitude, bias = int(rng.integers(4, 13)), rng.normal(0, 0.04)
    for length in lengths:
        ten = 10 * _period(g, length, amplitude)
        stated = round(rng.normal(length + offset, 0.003), 3)
        rows += [(stated, time) for time in rng.normal(ten + bias, 0.1, repeats).round(2)]
    return pendulum(
        pd.DataFrame(rows, columns=["L (m)", "t (s)"]),
        swings=10,
        amplitude=amplitude * rng.normal(1, 0.1),
    )


def _period(g: float, length: float, amplitude: float) -> float:
    return _period_at_ten(float(length), float(amplitude)) * math.sqrt(10 / g)


@cache
def _period_at_ten(length: float, amplitude: float) -> float:
    """Of a steel ball where g is 10 m/s². Integrating it is slow, so runs share it."""
    rng = np.random.default_rng(round(1000 * length * amplitude))
    swinging = steel_ball(rng, 0.025, length, amplitude=amplitude, string_density=5e-5)
    return simulate_count(swinging, 2, 10) / 2


def close_lengths(rng: Generator, g: float) -> Result:
    """One time by hand at each of two lengths, 10 cm apart."""
    lengths, amplitude = np.array([1.0, 1.1]), int(rng.integers(4, 13))
    times = [10 * _period(g, length, amplitude) for length in lengths]
    read = rng.normal(np.array(times) + rng.normal(0, 0.04), 0.1).round(2)
    stated = rng.normal(lengths + rng.normal(0, 0.018), 0.003).round(3)
    return pendulum(time=read, length=stated, swings=10)


def photogate(rng: Generator, g: float) -> Result:
    """Eight lengths good to half a millimetre, which the analysis is not told."""
    lengths, amplitude = np.linspace(0.55, 1.0, 8), int(rng.integers(4, 9))
    times = np.repeat([_period(g, length, amplitude) for length in lengths], 4)
    stated = np.repeat(rng.normal(lengths + rng.normal(0, 0.018), 0.0005).round(4), 4)
    read = rng.normal(times, 1e-4).round(4)
    return pendulum(time=read, length=stated, amplitude=amplitude * rng.normal(1, 0.1))


def lap_clock(rng: Generator, g: float) -> Result:
    """Twenty-five laps by hand, on a clock that was started early."""
    length, amplitude = int(rng.integers(1, 10)), int(rng.integers(2, 6))
    counts = np.arange(1, 26)
    clock = rng.normal(counts * _period(g, length, amplitude) + rng.uniform(0, 1), 0.06)
    table = pd.DataFrame({"number of swings": counts, "time (s)": clock.round(2)})
    stated, angle = rng.normal(length, 0.002), amplitude * rng.normal(1, 0.1)
    return pendulum(table, length=stated, length_u=0.002, amplitude=angle)


def rod(rng: Generator, g: float) -> Result:
    """A rod of 1.2 m, hung by holes on both sides of its centre, down to 2 cm from it."""
    gyration, off_centre = 1.2 / math.sqrt(12), rng.normal(0, 0.001)
    holes = np.array([0.55, 0.45, 0.35, 0.25, 0.15, 0.08, -0.02, -0.12, -0.22, -0.32, -0.42, -0.52])
    true, amplitude = np.abs(rng.normal(holes + off_centre, 0.0005)), rng.uniform(3, 8)
    periods = 2 * np.pi * np.sqrt((true + gyration**2 / true) / g)
    ten = 10 * periods * (1 + math.radians(amplitude) ** 2 / 16) + rng.normal(0, 0.04)
    return pendulum(
        time=rng.normal(np.repeat(ten, 4), 0.1).round(2),
        length=np.repeat(np.abs(holes), 4),
        length_u=0.001,
        swings=10,
        gyration=gyration * rng.normal(1, 0.005),
        amplitude=amplitude * rng.normal(1, 0.1),
    )


def passing_shadow(rng: Generator, g: float, two_levels: bool) -> Result:
    """A ball over a light or proximity sensor of 20 to 50 Hz, which reports only changes."""
    length, amplitude = rng.uniform(0.8, 1.5), rng.normal(5, 0.5)
    time = np.arange(0, 90, 1 / rng.uniform(20, 50))
    place = np.sin(2 * np.pi * time / _period(g, length, amplitude) + rng.uniform(0, 6))
    shadow = np.exp(-(((place - rng.normal(0, 0.1)) / 0.25) ** 2))
    lux = 5.0 * (shadow < 0.5) if two_levels else rng.normal(300 - 150 * shadow, 2).round()
    changed = np.append(True, np.diff(lux) != 0)
    table = pd.DataFrame({"t (s)": time[changed], "Illuminance (lx)": lux[changed]})
    stated = rng.normal(length, 0.0005)
    return pendulum(table, length=stated, length_u=0.0005, ball=0.025, amplitude=5)


def two_gates(rng: Generator, g: float) -> Result:
    """Eight places of the lower gate. The upper one is 1 to 15 cm under the release."""
    above, distances = rng.uniform(0.01, 0.15), np.linspace(0.1, 0.8, 8)
    terminal = rng.uniform(40, 80)

    def passing(depth: float) -> float:
        return simulate_stopwatch(depth, g, depth / 2, terminal_speed=terminal)

    true = rng.normal(distances + rng.normal(0, 0.002), 0.0005)
    times = np.array([passing(above + distance) - passing(above) for distance in true])
    read = rng.normal(times, 2e-4).round(4)
    return drop(time=read, height=distances, timer="electronic")


def falls_by_hand(rng: Generator, g: float) -> Result:
    height = rng.uniform(1.5, 5)
    times = rng.normal(math.sqrt(2 * height / g) + rng.normal(0, 0.05), 0.06, 20).round(2)
    return drop(time=times, height=rng.normal(height, 0.01), timer="hand")


def video(rng: Generator, g: float, bounces: bool, scale_u: float | None = None) -> Result:
    """Any ball from a hand, filmed by a tilted camera, with a ruler that is not quite in place."""
    height, hold = rng.uniform(0.8, 2), float(rng.choice([0, rng.uniform(0, 0.5)]))
    time, true = simulate_track(
        height,
        g,
        float(rng.choice([30, 60, 120, 240])),
        hold + (2.5 if bounces else math.sqrt(2 * height / g) + rng.uniform(-0.03, 0.2)),
        hold=hold,
        restitution=rng.uniform(0.5, 0.85) if bounces else 0.0,
        terminal_speed=rng.uniform(18, 60),
    )
    tilt, scale = rng.normal(0, 0.04), rng.normal(1, (scale_u or 2) / 100) * rng.choice([1, -1])
    place = scale * np.outer(true, [math.sin(tilt), math.cos(tilt)])
    x, y = rng.normal(place, rng.uniform(0.0005, 0.003)).T
    return drop(pd.DataFrame({"t": time, "x": x, "y": y}), scale_u=scale_u)


def timed_falls(rng: Generator, g: float, repeats: int, delay: bool = False) -> Result:
    """Five heights good to 2 mm, and times that scatter by 20 ms. They share an error too."""
    heights, rows = np.linspace(0.5, 2.5, 5), []
    offset, late = (
        (0, rng.normal(0, 0.02)) if delay else (rng.normal(0, 0.02), rng.normal(0, 0.002))
    )
    for height in heights:
        heard = simulate_stopwatch(height, g, 0, terminal_speed=60) + late
        stated = rng.normal(height + offset, 0.002)
        rows += [(stated, time) for time in rng.normal(heard, 0.02, repeats).round(3)]
    table = pd.DataFrame(rows, columns=["h (m)", "t (s)"])
    return drop(table, height_u=0.002, microphone=0, delay=delay)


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
    "pendulum, all defaults": all_defaults,
    "pendulum, five lengths": five_lengths,
    "pendulum, ball": ball,
    **{f"pendulum, table of {n}": partial(timed_swings, repeats=n) for n in (1, 3, 30)},
    **{
        f"pendulum, table of {n}, {mm} mm short": partial(timed_swings, repeats=n, offset=-mm / 1e3)
        for n in (1, 3)
        for mm in (0, 15, 60)
    },
    "pendulum, two close lengths": close_lengths,
    "pendulum, photogate": photogate,
    "pendulum, lap clock": lap_clock,
    "pendulum, rod": rod,
    "pendulum, light": partial(passing_shadow, two_levels=False),
    "pendulum, proximity": partial(passing_shadow, two_levels=True),
    "drop, video": partial(video, bounces=False),
    "drop, video, bounces": partial(video, bounces=True),
    "drop, video, good scale": partial(video, bounces=False, scale_u=0.3),
    "drop, video, bounces, good scale": partial(video, bounces=True, scale_u=0.3),
    "drop, two gates": two_gates,
    "drop, by hand": falls_by_hand,
    "drop, with g": drops,
    "drop, without g": partial(drops, kind="linear_acceleration"),
    "drop, firm landing": partial(drops, contact=0.012),
    "drop, five heights": partial(drops, count=5),
    "drop, stopwatch": stopwatch,
    **{f"drop, table of {n}": partial(timed_falls, repeats=n) for n in (1, 3, 30)},
    "drop, table of 3, delay": partial(timed_falls, repeats=3, delay=True),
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
    columns = "holds g  refused  median u  mean error  rms error  largest u"
    print(f"{'case':32}  {columns}")
    for name, case in CASES.items():
        if word in name:
            rows = trial_errors(case, int(runs))
            error, u, expanded = rows[np.isfinite(rows[:, 0])].T
            print(
                f"{name:32} {np.mean(abs(error) <= expanded):8.1%} {len(rows) - error.size:8}"
                f" {np.median(u):9.3%} {error.mean():11.3%} {np.sqrt(np.mean(error**2)):10.3%}"
                f" {u.max():10.3%}",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
