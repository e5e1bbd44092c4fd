"""What a simulated phone's sensor plays: rest, poses, a swing, or a recording."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from phyg.acquisition.recording import Floats, Recording, Sensor
from phyg.simulation.pendulum import (
    STEEL_BALL,
    SimulatedPendulum,
    simulate_magnetometer,
    simulate_pendulum,
)
from phyg.simulation.poses import FACES, simulate_poses
from phyg.simulation.sensor import SimulatedSensor, Vector, resting

_BLOCK = 4096  # readings made at a time, so that they do not depend on when they are asked for


_POSE_SECONDS = 13.0  # a little more than the guidance asks for
_SWING_SECONDS = 150.0


def at_rest(
    sensor: SimulatedSensor, g: float, up: Vector, seed: tuple[int, int]
) -> Iterator[Floats]:
    """Endless blocks of t, x, y and z, at slightly uneven times."""
    rng = np.random.default_rng(seed)
    start = 0
    while True:
        ticks = np.arange(start, start + _BLOCK) + 0.7 + rng.uniform(-0.05, 0.05, _BLOCK)
        time = ticks / sensor.rate_hz
        yield np.column_stack([time, sensor.measure(time, resting(time, g, up), rng)])
        start += _BLOCK


def turned_over(sensor: SimulatedSensor, g: float, seed: tuple[int, int]) -> Iterator[Floats]:
    """Face up and face down in turn, for as long as it is asked."""

    def once(number: int) -> Floats:
        both = simulate_poses(sensor, g, FACES[:2], seconds=_POSE_SECONDS, seed=number)
        return np.column_stack([both.time, both.values])

    return _again_and_again(once, sensor, seed)


def swinging(
    sensor: SimulatedSensor, g: float, length: float, kind: str, seed: tuple[int, int]
) -> Iterator[Floats]:
    """A pendulum that is launched anew every few minutes. A magnetometer lies under a ball."""

    def once(number: int) -> Floats:
        if kind == "magnetic_field":
            magnetometer = SimulatedSensor(rate_hz=min(sensor.rate_hz, 100), noise=0.4, step=0.15)
            ball = replace(STEEL_BALL, length=length)
            return np.column_stack(
                simulate_magnetometer(ball, magnetometer, _SWING_SECONDS, g, seed=number)
            )
        phone = SimulatedPendulum(length=length, gyration=0.04, hinge=0.05)
        gyroscope = SimulatedSensor(rate_hz=sensor.rate_hz, noise=0.004, step=0.001)
        feeling = gyroscope if kind == "gyroscope" else sensor
        swing = simulate_pendulum(
            phone, feeling, _SWING_SECONDS, g, kind=cast("Sensor", kind), seed=number
        )
        return np.column_stack([swing.time, swing.values])

    return _again_and_again(once, sensor, seed)


def _again_and_again(
    once: Callable[[int], Floats], sensor: SimulatedSensor, seed: tuple[int, int]
) -> Iterator[Floats]:
    rng, start = np.random.default_rng(seed), 0.0
    while True:
        rows = once(int(rng.integers(2**32)))
        rows[:, 0] += start + 1 / sensor.rate_hz
        start = float(rows[-1, 0])
        yield rows


def replayed(recording: Recording) -> Iterator[Floats]:
    """The recording's rows. A magnitude alone is played as z."""
    values = recording.values if recording.has_axes else recording.values * (0.0, 0.0, 1.0)
    yield np.column_stack([recording.time, values])


class Playback:
    """Hands out the rows of a signal as their times come."""

    def __init__(self, blocks: Iterator[Floats], start: float = 0.0) -> None:
        self.ended = False
        self._blocks, self._start = blocks, start
        self._rows, self._due = np.empty((0, 4)), np.empty(0)

    def until(self, time: float) -> Floats:
        parts = []
        while True:
            count = int(np.searchsorted(self._due, time + self._start, side="right"))
            parts.append(self._rows[:count])
            self._rows, self._due = self._rows[count:], self._due[count:]
            if len(self._rows):
                break
            if (block := next(self._blocks, None)) is None:
                self.ended = True
                break
            self._rows, self._due = block, np.maximum.accumulate(block[:, 0])
        return np.concatenate(parts)


class Buffers:
    """Rows of t, x, y, z and |a|. With a `capacity`, the oldest drop out."""

    def __init__(self, capacity: int = 0) -> None:
        self.capacity = capacity
        self.fresh = False  # the last row has come since the buffers were last served
        self._store = np.empty((1024, 6))  # the last column is the greatest time so far
        self._count = 0

    @property
    def rows(self) -> Floats:
        return self._store[self._first : self._count, :5]

    @property
    def _first(self) -> int:
        return max(0, self._count - self.capacity) if self.capacity else 0

    def append(self, rows: Floats) -> None:
        end = self._count + len(rows)
        if end > len(self._store):
            grown = np.empty((2 * end, 6))
            grown[: self._count] = self._store[: self._count]
            self._store = grown
        before = self._store[self._count - 1, 5] if self._count else -np.inf
        times = np.where(np.isnan(rows[:, 0]), np.inf, rows[:, 0])
        greatest = np.maximum(np.maximum.accumulate(times), before)
        size = np.linalg.norm(rows[:, 1:], axis=1)
        self._store[self._count : end] = np.column_stack([rows, size, greatest])
        self._count, self.fresh = end, True

    def skip_to(self, time: float) -> int:
        """How many of `rows` can be passed over in a search for times above `time`, or NaN."""
        low, high = self._first, self._count
        return bisect_right(self._store[:, 5], time, low, high) - low
