"""Finds a free oscillation in a signal, and follows its phase and amplitude cycle by cycle."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from phyg.acquisition.recording import Floats
from phyg.methods.resting.rest import spans

FEWEST_CYCLES = 3
FEWEST_WINDOWS = 5  # of several cycles each; fewer can be a chance ripple
MOST_OF_IT = 0.7  # of the recording; a run so long is not bettered by longer windows
WORTH_LONGER_WINDOWS = 1.5  # times the run so far, since they follow the decay less closely

# The search of the spectrum.
_BAND = (0.08, 3.0)  # Hz: pendulums from 3 cm to 40 m
_WEAKEST_PEAK = 1e-3  # of the strongest one's power; weaker ones are its side lobes
_MOST_PEAKS, _STRONG_PEAKS = 10, 3  # the others are followed only near the expected frequency
_PEAK_WIDTH = 0.15  # of its frequency; the line of a swing of a few cycles is so wide
_WEAKEST_DIRECTION = 0.03  # of the strongest one's power; a weaker one adds only noise

# Following one frequency.
_WINDOW_CYCLES = (1, 2, 4, 8, 16)  # a weak signal needs longer windows
_WHOLE_WINDOW = 0.7  # of its readings; with fewer, a gap spoils the fit
_DETUNING = 0.08  # of the frequency; a run further from the peak belongs to another peak
_SHARP = 0.05  # relative noise; below it, longer windows would only hide what ended the run
_MOST_GROWTH = 1.2  # from end to end; a free swing only decays, though its plane may turn
_ROUGHNESS_A_CYCLE = 0.012  # a short run is smooth by chance more easily than a long one
_ROUGHEST = 0.06  # from window to window, beyond the noise; a hand is rougher

# What breaks a run of windows.
_CLEAR = 4.0  # an amplitude this many times its own noise has a phase that can be followed
_PROMINENT = 0.3  # of the loudest harmonic; a fainter one is the overtone of something else
_KNOCK = 3.0  # times the usual residual
_MISFIT = 0.05  # of the amplitude; the residual that decay and higher harmonics leave
_CHANCE = 4.5  # standard deviations; noise breaks fewer than one link in 100,000
_GROWTH = (-0.7, 0.15)  # of the amplitude's logarithm; beyond it, a catch or a push
_SURPRISE = (0.04, 0.25)  # the bounds of the allowed departure from the neighbours' change
_TRIMMED_RUN = 8  # windows; a run so long can spare its ends, which a hand may have touched


@dataclass(frozen=True, eq=False)
class Windows:
    """A Fourier series fitted to each of successive windows of whole cycles.

    `harmonics[window, n - 1, axis]` is the complex amplitude of harmonic n. `noise` is the
    rms residual, and `u` the uncertainty that it gives an amplitude.
    """

    cycles: int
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
    whole = n > _WHOLE_WINDOW * per_cycle * cycles
    return Windows(
        cycles=cycles,
        time=np.interp((np.arange(count) + 0.5) * cycles, turns, time),
        harmonics=fitted[:, : orders.size] + 1j * fitted[:, orders.size : -1],
        power=squares / n,
        noise=noise,
        u=np.where(whole, noise * np.sqrt(2 / n), np.inf),
    )


def oscillation_in(
    windows: Windows, run: slice, time: Floats, frequency: float, harmonic: int, directions: Floats
) -> Oscillation:
    """The swing in a run of windows, which were fitted to readings taken at `time`."""
    middle, lead = windows.time[run], windows.phase(harmonic)[run]
    return Oscillation(
        frequency=frequency,
        harmonic=harmonic,
        directions=directions,
        cycles=windows.cycles,
        start=time[0] + run.start * windows.cycles / frequency,
        end=min(time[-1], time[0] + run.stop * windows.cycles / frequency),
        time=middle,
        phase=2 * np.pi * frequency * (middle - time[0]) + lead / harmonic,
        amplitude=float(windows.amplitude(harmonic)[run].mean()),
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
    weakest, found = _WEAKEST_PEAK * left.max(), []
    for rank in range(_MOST_PEAKS):
        if left.max() <= weakest:
            break
        peak = float(frequency[left.argmax()])
        around = np.abs(frequency / peak - 1) < _PEAK_WIDTH
        left[around] = 0
        if rank >= _STRONG_PEAKS and not near[0] < peak < near[1]:
            continue
        strengths, axes = np.linalg.eigh((spectrum[around].conj().T @ spectrum[around]).real)
        directions = axes[:, strengths > _WEAKEST_DIRECTION * strengths[-1]]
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
        fewest = FEWEST_CYCLES if cycles == 1 else FEWEST_WINDOWS
        if turns[-1] < fewest * cycles or longest > MOST_OF_IT * turns[-1]:
            break
        windows = fit_windows(time, carrier, turns, cycles)
        first, stop = free_run(windows, harmonic)
        if stop - first < fewest or (stop - first) * cycles <= WORTH_LONGER_WINDOWS * longest:
            continue
        run = slice(first, stop)
        amplitude, lead = windows.amplitude(harmonic)[run], windows.phase(harmonic)[run]
        blur = windows.u[run] / amplitude
        detuning = np.diff(lead).mean() / (2 * np.pi * harmonic * cycles)
        if abs(detuning) > _DETUNING or not _is_regular(amplitude, lead, blur, cycles):
            continue
        longest = (stop - first) * cycles
        best = oscillation_in(windows, run, time, frequency, harmonic, directions)
        if np.median(blur) < _SHARP:
            break
    return best


def _is_regular(amplitude: Floats, phase: Floats, blur: Floats, cycles: int) -> bool:
    """A hand or a vibration can look smooth for a while, but not as smooth as a pendulum.

    `blur` is the relative noise of each window. The shorter the run, the cleaner it must be.
    """
    noise = math.sqrt(np.mean(blur**2))
    roughness = max(np.sqrt(np.mean(np.diff(x, 2) ** 2) / 6) for x in (np.log(amplitude), phase))
    grows = amplitude[-1] > amplitude[0] * (_MOST_GROWTH + 5 * noise)
    clean = max(noise, roughness) < _ROUGHNESS_A_CYCLE * amplitude.size * cycles
    return bool(clean and not grows and roughness < max(_ROUGHEST, 2 * noise))


def free_run(windows: Windows, harmonic: int) -> tuple[int, int]:
    """The longest run of windows in which phase and amplitude change smoothly."""
    from scipy.ndimage import median_filter

    def usual(values: Floats) -> Floats:
        return np.asarray(median_filter(values, 7, mode="mirror"))

    amplitude = windows.amplitude(harmonic).clip(min=1e-9)
    loudest = np.linalg.norm(windows.harmonics, axis=2).max(axis=1)
    good = (
        (amplitude > _CLEAR * windows.u) & (amplitude > _PROMINENT * loudest) & (amplitude > 1e-6)
    )
    good &= windows.noise < _KNOCK * usual(windows.noise) + _MISFIT * amplitude
    carrier = windows.harmonics[:, harmonic - 1]
    linked = good[1:] & good[:-1] & ((carrier[1:] * carrier[:-1].conj()).sum(axis=1).real > 0)
    if not linked.any():
        return 0, 0
    blur = np.minimum(usual(windows.u) / amplitude, 1 / _CLEAR)
    allowance = _CHANCE * np.hypot(blur[1:], blur[:-1])
    growth, advance = np.diff(np.log(amplitude)), np.diff(windows.phase(harmonic))
    linked &= (growth < _GROWTH[1] + allowance) & (growth > _GROWTH[0] - allowance)
    for change in (growth, advance):
        surprise = np.abs(change - usual(change))
        habit = np.quantile(surprise[linked], 0.7) if linked.any() else 0.0
        linked &= surprise < np.maximum(allowance, np.clip(6 * habit, *_SURPRISE))
    first, stop = max(spans(linked), key=lambda span: span[1] - span[0], default=(0, -1))
    stop += 1
    if stop - first >= _TRIMMED_RUN:
        first, stop = first + (first > 0), stop - (stop < good.size)
    return first, stop
