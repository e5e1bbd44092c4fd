"""Finds a free oscillation in a signal, and follows its phase and amplitude cycle by cycle."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from phyg.acquisition.recording import Floats
from phyg.methods.common.rest import spans

FEWEST_CYCLES = 3

_BAND = (0.08, 3.0)  # Hz: pendulums from 3 cm to 40 m
_WINDOW_CYCLES = (1, 2, 4, 8, 16)  # a weak signal needs longer windows
_CLEAR = 4.0  # an amplitude this many times its own noise has a phase that can be followed


@dataclass(frozen=True, eq=False)
class Windows:
    """A Fourier series fitted to each of successive windows of whole cycles.

    `harmonics[window, n - 1, axis]` is the complex amplitude of harmonic n. `noise` is the
    rms residual, and `u` the uncertainty that it gives an amplitude.
    """

    time: Floats
    harmonics: NDArray[np.complex128]
    power: Floats
    noise: Floats
    u: Floats

    def amplitude(self, harmonic: int) -> Floats:
        return np.asarray(np.linalg.norm(self.harmonics[:, harmonic - 1], axis=1))

    def phase(self, harmonic: int) -> Floats:
        """Unwrapped. Squaring makes it blind to how the direction of the motion turns."""
        squares = (self.harmonics[:, harmonic - 1] ** 2).sum(axis=1)
        return np.asarray(np.unwrap(np.angle(squares)) / 2)


@dataclass(frozen=True, eq=False)
class Oscillation:
    """A free swing from `start` to `end`, seen at a `harmonic` of its own `frequency`.

    `directions` holds, as columns, the combinations of the signal's axes that carry it.
    `phase` is that of the swing itself, at the middle `time` of windows of `cycles` cycles.
    """

    frequency: float
    harmonic: int
    directions: Floats
    cycles: int
    start: float
    end: float
    time: Floats
    phase: Floats
    amplitude: float


def fit_windows(time: Floats, signal: Floats, turns: Floats, cycles: int) -> Windows:
    """`turns` counts cycles from 0 at each time. An unfinished last window is left out."""
    per_cycle = (time.size - 1) / (turns[-1] - turns[0])
    count = int((turns[-1] + 0.1) // cycles)
    inside = (turns >= 0) & (turns < count * cycles)
    time, signal, turns = time[inside], signal[inside], turns[inside]
    window = (turns // cycles).astype(int)
    orders = np.arange(1, int(np.clip((per_cycle - 3) // 2, 2, 4)) + 1)
    angles = 2 * np.pi * np.outer(orders, turns)
    terms = np.vstack([np.cos(angles), -np.sin(angles), np.ones(turns.size)])

    def sums(rows: Floats) -> Floats:
        return np.array([np.bincount(window, row, count) for row in rows], float).T

    normal = np.stack([sums(terms * term) for term in terms], axis=1)
    right = np.stack([sums(terms * axis) for axis in signal.T], axis=2)
    fitted = np.linalg.solve(normal + 1e-9 * np.eye(len(terms)), right)
    n = normal[:, -1, -1].clip(min=1)
    squares = sums(signal.T**2).sum(axis=1)
    left = (squares - (fitted * right).sum(axis=(1, 2))).clip(min=0)
    noise = np.sqrt(left / (n - len(terms)).clip(min=1) / signal.shape[1])
    whole = n > 0.7 * per_cycle * cycles
    return Windows(
        time=np.interp((np.arange(count) + 0.5) * cycles, turns, time),
        harmonics=fitted[:, : orders.size] + 1j * fitted[:, orders.size : -1],
        power=squares / n,
        noise=noise,
        u=np.where(whole, noise * np.sqrt(2 / n), np.inf),
    )


def find_oscillations(
    time: Floats, signal: Floats, harmonic: int, near: tuple[float, float]
) -> list[Oscillation]:
    """The longest free stretch at the three strongest frequencies, and at weaker ones `near`."""
    frequency, spectrum = _spectrum(time, signal, max(3.0, 1.5 / near[0]))
    frequency /= harmonic
    power = (np.abs(spectrum) ** 2).sum(axis=1)
    slowest = max(_BAND[0], (FEWEST_CYCLES - 0.2) / (time[-1] - time[0]))
    fastest = min(_BAND[1], frequency[-1] * harmonic / 4)
    is_peak = (power > np.roll(power, 1)) & (power >= np.roll(power, -1))
    left = np.where(is_peak & (frequency > slowest) & (frequency < fastest), power, 0)
    weakest, found = 1e-3 * left.max(), []
    for rank in range(10):
        if left.max() <= weakest:
            break
        peak = float(frequency[left.argmax()])
        around = np.abs(frequency / peak - 1) < 0.15
        left[around] = 0
        if rank >= 3 and not near[0] < peak < near[1]:
            continue
        strengths, axes = np.linalg.eigh((spectrum[around].conj().T @ spectrum[around]).real)
        directions = axes[:, strengths > 0.03 * strengths[-1]]
        if oscillation := _follow(time, signal, directions, peak, harmonic):
            found.append(oscillation)
    return found


def _spectrum(
    time: Floats, signal: Floats, seconds: float
) -> tuple[Floats, NDArray[np.complex128]]:
    """Only a first guess. Slow changes are taken off, and a launch or a catch is cut to size."""
    from scipy.ndimage import uniform_filter1d

    even, step = np.linspace(time[0], time[-1], time.size, retstep=True)
    values = np.column_stack([np.interp(even, time, axis) for axis in signal.T])
    values -= uniform_filter1d(values, max(3, round(seconds / step)), axis=0)
    size = np.linalg.norm(values, axis=1, keepdims=True)
    values /= np.maximum(size, max(float(np.quantile(size, 0.7)), 1e-6))
    padded = 2 ** math.ceil(math.log2(4 * time.size))
    frequency = np.asarray(np.fft.rfftfreq(padded, step), dtype=float)
    return frequency, np.fft.rfft(values, padded, axis=0)


def _follow(
    time: Floats, signal: Floats, directions: Floats, frequency: float, harmonic: int
) -> Oscillation | None:
    turns, carrier = (time - time[0]) * frequency, signal @ directions
    best, longest = None, 0
    for cycles in _WINDOW_CYCLES:
        fewest = FEWEST_CYCLES if cycles == 1 else 5
        if turns[-1] < fewest * cycles or longest > 0.7 * turns[-1]:
            break
        windows = fit_windows(time, carrier, turns, cycles)
        first, stop = free_run(windows, harmonic)
        if stop - first < fewest or (stop - first) * cycles <= 1.5 * longest:
            continue
        run = slice(first, stop)
        amplitude, lead = windows.amplitude(harmonic)[run], windows.phase(harmonic)[run]
        blur = windows.u[run] / amplitude
        detuning = np.diff(lead).mean() / (2 * np.pi * harmonic * cycles)
        if abs(detuning) > 0.08 or not _is_regular(amplitude, lead, blur, cycles):
            continue
        longest = (stop - first) * cycles
        best = Oscillation(
            frequency=frequency,
            harmonic=harmonic,
            directions=directions,
            cycles=cycles,
            start=time[0] + first * cycles / frequency,
            end=min(time[-1], time[0] + stop * cycles / frequency),
            time=windows.time[run],
            phase=2 * np.pi * frequency * (windows.time[run] - time[0]) + lead / harmonic,
            amplitude=float(amplitude.mean()),
        )
        if np.median(blur) < 0.05:  # longer windows would only hide what ended the run
            break
    return best


def _is_regular(amplitude: Floats, phase: Floats, blur: Floats, cycles: int) -> bool:
    """A hand or a vibration can look smooth for a while, but not as smooth as a pendulum.

    `blur` is the relative noise of each window. The shorter the run, the cleaner it must be.
    """
    noise = math.sqrt(np.mean(blur**2))
    roughness = max(np.sqrt(np.mean(np.diff(x, 2) ** 2) / 6) for x in (np.log(amplitude), phase))
    grows = amplitude[-1] > amplitude[0] * (1.2 + 5 * noise)
    clean = max(noise, roughness) < 0.012 * amplitude.size * cycles
    return bool(clean and not grows and roughness < max(0.06, 2 * noise))


def free_run(windows: Windows, harmonic: int) -> tuple[int, int]:
    """The longest run of windows in which phase and amplitude change smoothly."""
    from scipy.ndimage import median_filter

    def usual(values: Floats) -> Floats:
        return np.asarray(median_filter(values, 7, mode="mirror"))

    amplitude = windows.amplitude(harmonic).clip(min=1e-9)
    loudest = np.linalg.norm(windows.harmonics, axis=2).max(axis=1)
    good = (amplitude > _CLEAR * windows.u) & (amplitude > 0.3 * loudest) & (amplitude > 1e-6)
    good &= windows.noise < 3 * usual(windows.noise) + 0.05 * amplitude
    carrier = windows.harmonics[:, harmonic - 1]
    linked = good[1:] & good[:-1] & ((carrier[1:] * carrier[:-1].conj()).sum(axis=1).real > 0)
    if not linked.any():
        return 0, 0
    blur = np.minimum(usual(windows.u) / amplitude, 1 / _CLEAR)
    allowance = 4.5 * np.hypot(blur[1:], blur[:-1])
    growth, advance = np.diff(np.log(amplitude)), np.diff(windows.phase(harmonic))
    linked &= (growth < 0.15 + allowance) & (growth > -0.7 - allowance)
    for change in (growth, advance):
        surprise = np.abs(change - usual(change))
        habit = np.quantile(surprise[linked], 0.7) if linked.any() else 0.0
        linked &= surprise < np.maximum(allowance, np.clip(6 * habit, 0.04, 0.25))
    first, stop = max(spans(linked), key=lambda span: span[1] - span[0], default=(0, -1))
    stop += 1
    if stop - first >= 8:  # a hand may have touched the edge of the first window, or of the last
        first, stop = first + (first > 0), stop - (stop < good.size)
    return first, stop
