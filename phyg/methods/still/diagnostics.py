"""What a teacher would notice in a series of readings, and the curves that show it."""

import math

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.errors import Notice
from phyg.gum import series
from phyg.methods.core.measurement import Readings

_DRIFT_SHARE = 0.72  # of the variance of 8 block means; noise alone gets there once in a thousand
_SHORT_SECONDS = 5.0
_SHORT_READINGS = 50
_SKEWED, _PEAKED = 0.5, 0.8  # a skewness and an excess kurtosis that show in a histogram


def diagnose(magnitude: Floats, readings: Readings, drift: float) -> list[Notice]:
    n, s, step = readings.n, readings.s, readings.resolution
    notices = []
    if n < _SHORT_READINGS or (readings.rate_hz and n / readings.rate_hz < _SHORT_SECONDS):
        notices.append(Notice("short", {"n": n}))
    if n >= _SHORT_READINGS:
        means = np.array([block.mean() for block in np.array_split(magnitude, 8)])
        if drift > 0 and drift**2 > _DRIFT_SHARE * means.var(ddof=1):
            notices.append(Notice("drift", {"range": float(np.ptp(means))}))
        if readings.n_eff < n / 2:
            notices.append(Notice("correlated", {"n": n, "n_eff": readings.n_eff}))
    if s == 0 or (step and s < step):
        notices.append(Notice("noise_below_step"))
    elif n >= _SHORT_READINGS:
        notices += _far_from_normal(magnitude, readings)
    return notices


def _far_from_normal(magnitude: Floats, readings: Readings) -> list[Notice]:
    """Judged by size, not significance: with thousands of readings any test would reject."""
    z = (magnitude - readings.mean) / readings.s
    squares = z * z
    skewness, kurtosis = float(np.mean(squares * z)), float(np.mean(squares * squares)) - 3
    chance = math.sqrt(6 / readings.n)  # the standard error of the skewness; twice it, of kurtosis
    if abs(skewness) > _SKEWED + 3 * chance or abs(kurtosis) > _PEAKED + 6 * chance:
        return [Notice("not_normal", {"skewness": skewness, "kurtosis": kurtosis})]
    return []


def histogram(values: Floats, step: float | None, bins: int = 40) -> tuple[Floats, Floats]:
    """Counts and edges of at most about so many bins.

    Each bin spans a whole number of the sensor's steps, with its edges between them. Otherwise
    bins would hold unequal numbers of levels, and the histogram would look like a comb.
    """
    low, high = float(values.min()), float(values.max())
    width = (high - low) / min(bins, max(5, math.isqrt(values.size))) or step or 0.001
    start = low - width / 2
    if step:
        width = step * max(1, math.ceil(width / step - 1e-9))
        sample = values[:: max(1, values.size // 20_000)]
        phase = np.angle(np.exp(2j * np.pi * (sample - low) / step).mean()) / (2 * np.pi)
        start = low + (phase - 0.5) * step
    count = math.floor((high - start) / width) + 1
    counts, edges = np.histogram(values, count, (start, start + count * width))
    return counts.astype(float), edges


def allan_curve(values: Floats) -> tuple[Floats, Floats]:
    """Numbers of readings averaged, up to a quarter of all, and the Allan deviation at each."""
    sizes = np.unique(np.geomspace(1, max(1, values.size // 4), 20).astype(int))
    return sizes.astype(float), series.allan_deviation(values, sizes)
