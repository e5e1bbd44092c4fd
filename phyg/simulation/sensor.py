"""A simulated accelerometer with known errors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats, Recording

Vector = tuple[float, float, float]

IPHONE_STEP = 9.81 / 65536  # m/s²

_TAP_SIZE = 3.0  # m/s²
_TAP_DECAY = 0.03  # s
_TAP_FREQUENCY = 37.0  # Hz


@dataclass(frozen=True)
class SimulatedSensor:
    """reading = gain · truth + offset + drift · t + noise, rounded to the step.

    `noise` is a standard deviation in m/s², with `correlation` between successive readings.
    `drift`, in m/s² per second, acts on z. A `step` of 0 leaves the readings unrounded.
    """

    rate_hz: float = 100.0
    noise: float = 0.02
    correlation: float = 0.0
    drift: float = 0.0
    offset: Vector = (0.0, 0.0, 0.0)
    gain: Vector = (1.0, 1.0, 1.0)
    step: float = 0.0024

    def times(self, seconds: float) -> Floats:
        return np.arange(round(seconds * self.rate_hz), dtype=float) / self.rate_hz

    def measure(self, time: Floats, truth: Floats, rng: np.random.Generator) -> Floats:
        """What the sensor reads when it feels `truth`: a row of x, y, z for each time."""
        readings = truth * self.gain + self.offset + self._noise(time.size, rng)
        readings[:, 2] += self.drift * time
        return np.round(readings / self.step) * self.step if self.step else readings

    def record(self, time: Floats, truth: Floats, seed: int = 0) -> Recording:
        values = self.measure(time, truth, np.random.default_rng(seed))
        return Recording(time, values, source="simulated")

    def _noise(self, n: int, rng: np.random.Generator) -> Floats:
        """A stationary first-order autoregressive series on each axis."""
        white = rng.normal(0, self.noise, (n, 3))
        if not self.correlation:
            return white
        from scipy.signal import lfilter

        white[1:] *= math.sqrt(1 - self.correlation**2)
        return np.asarray(lfilter([1.0], [1.0, -self.correlation], white, axis=0), dtype=float)


def resting(
    time: Floats, g: float, up: Vector = (0.0, 0.0, 1.0), taps: Sequence[float] = ()
) -> Floats:
    """What a resting phone feels: g along `up`, and a ringing tap at each of the times `taps`."""
    felt = np.full(time.size, float(g))
    for tap in taps:
        since = time[time >= tap] - time[time >= tap][:1]
        ringing = np.exp(-since / _TAP_DECAY) * np.cos(2 * np.pi * _TAP_FREQUENCY * since)
        felt[time >= tap] += _TAP_SIZE * ringing
    return np.outer(felt, np.array(up) / np.linalg.norm(up))


def simulate_rest(
    sensor: SimulatedSensor,
    seconds: float,
    g: float,
    *,
    up: Vector = (0.0, 0.0, 1.0),
    taps: Sequence[float] = (),
    seed: int = 0,
) -> Recording:
    """A recording of a phone at rest where the true value is `g`."""
    time = sensor.times(seconds)
    return sensor.record(time, resting(time, g, up, taps), seed)
