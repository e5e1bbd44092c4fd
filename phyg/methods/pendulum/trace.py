"""The period of a bob that a resting sensor watches: a magnetometer, a light gate or a camera."""

import math
import re
from dataclasses import replace

import numpy as np

from phyg.acquisition.extract import Series, Trace
from phyg.acquisition.recording import Floats
from phyg.errors import InputError
from phyg.methods.pendulum.decay import Launch, decay_of
from phyg.methods.pendulum.oscillation import (
    FEWEST_WINDOWS,
    MOST_OF_IT,
    WORTH_LONGER_WINDOWS,
    Oscillation,
    fit_windows,
    free_run,
    oscillation_in,
)
from phyg.methods.pendulum.periods import Signal, Swing, expected_period
from phyg.methods.pendulum.phase import (
    DRIFT,
    change_of_period,
    own_time,
    refit,
    slope,
    u_change,
    u_slope,
    unexplained,
)
from phyg.methods.resting.rest import spans

_READINGS_A_CYCLE = 60  # of the expected period; faster readings are averaged down to about this
_SMOOTHING = 1 / 25  # of that period; it rounds a sharp dip, and removes the flicker of lamps
_REPEATS = 0.35  # the least autocorrelation of a signal that repeats; noise stays far below it
_AS_GOOD = 0.85  # of the highest peak of the autocorrelation; a shorter lag so high is the period
_SEARCH = (0.15, 2.5)  # the lags that are tried, in expected periods
_DETUNING = 0.06  # of the frequency; how far the spectrum's line may lie from the lag's
_WINDOW_CYCLES = (1, 2, 4, 8)  # a weak signal needs longer windows
_LIGHT_OR_PROXIMITY = re.compile(r"illuminance|proximity|\blx\b|\blux\b", re.IGNORECASE)
_FEWEST_TO_SEE_A_DIP = 30  # readings a cycle; fewer beat with the passages, and shift the period
_ON_A_GRID = 0.02  # of a step; a sensor that is polled keeps time so well
_ONE_SWING = 0.2  # a photogate's period further than this from the usual one missed a passage


def follow_trace(trace: Trace, length: float, launch: Launch) -> Swing:
    """A bob passes twice a cycle, so the signal repeats at T or T/2. `length` tells which."""
    expected = expected_period(length)
    _refuse_slow_sensor(trace, expected)
    time, columns = _evenly(trace, expected)
    lag, _, signal = max((_repetition(time, c, expected) for c in columns), key=lambda r: r[1])
    found = _longest_run(time, signal, _whole_period(lag, expected)) if lag else None
    if found is None:
        raise _no_swing(trace.source)
    inside = (time >= found.start) & (time <= found.end)
    _, windows, phase, _ = refit(time[inside], signal[inside, np.newaxis], found)
    span = (float(found.start), float(found.end))
    return _swing(trace.source, "trace", (time, signal), span, windows.time, phase, launch)


def follow_gate(gated: Series, length: float, launch: Launch) -> Swing:
    """Successive periods, or half periods, added up to the times of the passages."""
    clock, logged = gated.values["clock"], gated.values["period"]
    usual = float(np.median(logged))
    runs = spans(np.abs(logged - usual) < _ONE_SWING * usual)
    first, stop = max(runs, key=lambda run: run[1] - run[0], default=(0, 0))
    if stop - first < 2 * FEWEST_WINDOWS:
        raise _no_swing(gated.source)
    expected = expected_period(length)
    periods = logged[first:stop] * _whole_period(usual, expected) / usual
    # A gate may log a period at every passage, or at every other: the clock tells the pace.
    pace = (clock[stop - 1] - clock[first]) / periods[1:].sum()
    time = clock[first] + np.cumsum(periods * pace) - periods[0] * pace
    phase = 2 * np.pi * pace * np.arange(time.size, dtype=float)
    span = (float(time[0]), float(time[-1]))
    signal = (clock, logged)
    swing = _swing(gated.source, "periods", signal, span, time, phase, launch)
    mean = float(periods.mean())  # as a lab states it; the slope weighs the middle more
    cycles = round((swing.end - swing.start) / mean)
    return replace(swing, period=mean, factor=mean / swing.period_zero, cycles=cycles)


def repeats(trace: Trace, length: float) -> bool:
    """Whether some signal repeats about as a pendulum of this length would make it."""
    expected = expected_period(length)
    try:
        time, columns = _evenly(trace, expected)
    except InputError:
        return False
    return any(_repetition(time, column, expected)[0] for column in columns)


def _reports_changes(trace: Trace) -> bool:
    """A light or proximity sensor writes a row only when its reading changes."""
    return any(_LIGHT_OR_PROXIMITY.search(header) for header in trace.read.columns)


def _refuse_slow_sensor(trace: Trace, period: float) -> None:
    """A sensor with only two levels shows its pace only if its times lie on a grid."""
    steps = np.diff(trace.time)
    if not _reports_changes(trace) or not (steps > 0).any():
        return
    step = float(np.quantile(steps[steps > 0], 0.2))
    on_a_grid = np.mean(np.abs(steps / step - np.round(steps / step)) < _ON_A_GRID) > 0.9
    if step > period / _FEWEST_TO_SEE_A_DIP and (on_a_grid or np.unique(trace.values).size > 2):
        raise InputError(
            "sensor_too_slow",
            "The sensor in {source} gives only {rate:.2g} readings per second, and this swing "
            "needs {needed:.0f}. It would miss some passages of the bob, or record them at the "
            "wrong time. Use the magnetometer under a steel ball, a video, or a stopwatch.",
            source=trace.source,
            rate=1 / step,
            needed=_FEWEST_TO_SEE_A_DIP / period,
        )


def _whole_period(repeat: float, expected: float) -> float:
    return 2 * repeat if repeat < expected / math.sqrt(2) else repeat


def _no_swing(source: str) -> InputError:
    return InputError(
        "no_swing",
        "Nothing in {source} repeats as a swing does. Bring the sensor within a few centimetres of "
        "the bob, record for a minute, and check {option.length}. To choose the signal, give the "
        "columns of the time and the signal with {option.columns}.",
        source=source,
    )


def _evenly(trace: Trace, period: float) -> tuple[Floats, list[Floats]]:
    """The longest stretch without a pause or a gap of a cycle, on an even grid and smoothed."""
    from scipy.ndimage import gaussian_filter1d

    steps = np.diff(trace.time)
    paused = np.diff(np.searchsorted(trace.pauses, trace.time, side="right")) > 0
    runs = spans((steps > -period / 10) & (steps < period) & ~paused)
    first, stop = max(runs, key=lambda run: trace.time[run[1]] - trace.time[run[0]], default=(0, 0))
    order = first + np.argsort(trace.time[first : stop + 1], kind="stable")
    time, step = trace.time[order], period / _READINGS_A_CYCLE
    if time[-1] - time[0] < FEWEST_WINDOWS * period / 2:
        raise _no_swing(trace.source)
    edges = np.arange(time[0], time[-1], step)
    columns = []
    for values in trace.values[order].T:
        values = values - values.mean()
        between = values[:-1] if _reports_changes(trace) else (values[1:] + values[:-1]) / 2
        area = np.concatenate([[0.0], np.cumsum(np.diff(time) * between)])
        even = np.diff(np.interp(edges, time, area)) / step
        columns.append(gaussian_filter1d(even, _SMOOTHING * _READINGS_A_CYCLE))
    return edges[:-1] + step / 2, columns


def _repetition(time: Floats, signal: Floats, period: float) -> tuple[float, float, Floats]:
    """The shortest lag at which a signal repeats (0 if none), how well it does, and the signal."""
    from scipy.ndimage import maximum_filter1d, uniform_filter1d

    swinging = signal - uniform_filter1d(signal, 4 * _READINGS_A_CYCLE + 1)
    size = maximum_filter1d(np.abs(swinging), _READINGS_A_CYCLE)
    usual = float(np.quantile(size, 0.7)) or 1.0
    cut = swinging / np.maximum(size, usual)  # a knock is cut to size
    spectrum = np.abs(np.fft.rfft(cut, 2 * cut.size)) ** 2
    low, high = (round(share * _READINGS_A_CYCLE) for share in _SEARCH)
    likeness = np.fft.irfft(spectrum)[: min(high, cut.size // 2)] / (float(cut @ cut) or 1.0)
    is_peak = (likeness[1:-1] > likeness[:-2]) & (likeness[1:-1] >= likeness[2:])
    peaks = [lag for lag in np.flatnonzero(is_peak) + 1 if lag >= low and likeness[lag] > _REPEATS]
    if not peaks:
        return 0.0, 0.0, signal
    best = float(likeness[peaks].max())
    lag = next(lag for lag in peaks if likeness[lag] > _AS_GOOD * best)
    return float(lag * period / _READINGS_A_CYCLE), best, signal


def _longest_run(time: Floats, signal: Floats, period: float) -> Oscillation | None:
    """The free swing, in the stronger of the first two harmonics."""
    padded = 8 * signal.size
    power = np.abs(np.fft.rfft(signal, padded))
    multiple = np.fft.rfftfreq(padded, time[1] - time[0]) * period
    line = int(np.argmax(power * (np.abs(multiple / multiple.round().clip(1, 2) - 1) < _DETUNING)))
    harmonic = int(np.clip(round(multiple[line]), 1, 2))
    frequency = float(multiple[line]) / harmonic / period
    turns, best = (time - time[0]) * frequency, None
    for cycles in _WINDOW_CYCLES:
        so_far = (best.end - best.start) * frequency if best else 0.0
        if turns[-1] < FEWEST_WINDOWS * cycles or so_far > MOST_OF_IT * turns[-1]:
            break
        windows = fit_windows(time, signal[:, np.newaxis], turns, cycles)
        first, stop = free_run(windows, harmonic)
        if (
            stop - first >= FEWEST_WINDOWS
            and (stop - first) * cycles > WORTH_LONGER_WINDOWS * so_far
        ):
            run, only_axis = slice(first, stop), np.ones((1, 1))
            best = oscillation_in(windows, run, time, frequency, harmonic, only_axis)
    return best


def _swing(
    source: str,
    kind: Signal,
    signal: tuple[Floats, Floats],
    span: tuple[float, float],
    time: Floats,
    phase: Floats,
    launch: Launch,
) -> Swing:
    """A trace's own noise is no guide to its phase, so only the scatter of the phases counts."""
    omega, no_noise = slope(time, phase), np.zeros(time.size)
    decay = decay_of(time, phase, _u_from_neighbours(time, phase) / omega, launch)
    own = own_time(time, decay.amplitude)
    omega_zero, change = slope(own, phase), change_of_period(own, phase)
    u_omega, dof = u_slope(own, phase, no_noise)
    explained = math.hypot(u_change(u_omega / omega), DRIFT, decay.u_factor)
    period = 2 * np.pi / omega
    return Swing(
        source=source,
        period=period,
        u_period=period * u_omega / omega,
        factor=omega_zero / omega,
        u_factor=decay.u_factor,
        own_scale=False,
        amplitude=decay.amplitude,
        amplitude_source="decay" if launch.release is None else "option",
        start=span[0],
        end=span[1],
        cycles=round((span[1] - span[0]) / period),
        dof=dof,
        u_amplitude=decay.u_amplitude,
        change=period * change,
        unexplained=period * unexplained(change, explained),
        signal_kind=kind,
        signal_time=signal[0],
        signal=signal[1],
        time=time,
        phase=phase,
        expected_phase=phase.mean() + omega_zero * (own - own.mean()),
    )


def _u_from_neighbours(time: Floats, phase: Floats) -> float:
    """The u of the slope, from second differences, which a smooth decay does not enter."""
    lead = phase - slope(time, phase) * time
    noise = math.sqrt(np.mean(np.diff(lead, 2) ** 2) / 6)
    return noise / float(np.linalg.norm(time - time.mean()))
