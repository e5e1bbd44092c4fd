"""Whether readings oscillate: most of an axis's variance lies in one narrow line."""

from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats

_FEWEST_READINGS = 128  # with fewer, noise alone can gather in one line
_SECONDS = 30  # that are looked at; over longer, a real oscillation's frequency wanders
_FEWEST_CYCLES = 4  # anything slower is a drift
_LINE_WIDTH = 0.05  # of the frequency, on each side
_PROMINENCE = 30  # times the median of the spectrum; noise reaches this once in 10⁹


@dataclass(frozen=True)
class SpectralLine:
    frequency: float
    amplitude: float


def spectral_line(values: Floats, rate: float) -> SpectralLine | None:
    """The strongest oscillation among the columns of `values`, if one dominates its column."""
    count = min(len(values), max(round(_SECONDS * rate), _FEWEST_READINGS))
    if count < _FEWEST_READINGS:
        return None
    start = (len(values) - count) // 2
    lines = []
    for axis in values[start : start + count].T:
        power = np.abs(np.fft.rfft((axis - axis.mean()) * np.hanning(count))) ** 2
        peak = int(power.argmax())
        width = max(2, round(_LINE_WIDTH * peak))
        in_line = power[max(peak - width, 0) : peak + width + 1].sum()
        stands_out = 2 * in_line > power.sum() and power[peak] > _PROMINENCE * np.median(power)
        if peak >= _FEWEST_CYCLES and stands_out:
            amplitude = np.sqrt(2 * axis.var() * in_line / power.sum())
            lines.append(SpectralLine(peak * rate / count, float(amplitude)))
    return max(lines, key=lambda line: line.amplitude, default=None)
