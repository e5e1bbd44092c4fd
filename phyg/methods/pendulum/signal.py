"""The period of a pendulum from one recording, as measured and at zero amplitude."""

import math
import sys
from dataclasses import dataclass
from typing import Literal

import numpy as np

from phyg.acquisition.recording import STANDARD_GRAVITY, TINY, Floats, Recording, norm
from phyg.acquisition.stillness import LOWEST_AT_REST
from phyg.errors import InputError
from phyg.methods.common.timeline import unbroken_stretches
from phyg.methods.pendulum.amplitude import (
    WIDEST,
    Kind,
    across_string,
    amplitude_from_motion,
    amplitude_from_tension,
    lengthening,
)
from phyg.methods.pendulum.oscillation import (
    FEWEST_CYCLES,
    Oscillation,
    find_oscillations,
    fit_windows,
)

AmplitudeSource = Literal["rotation", "without_g", "with_g", "one_column", "option"]


# Finding the swing
_WORKING_RATE = 50.0  # Hz; faster readings are averaged down to about this
_READINGS_A_CYCLE = 8  # the fewest that can show a cycle and its second harmonic
_SHORTEST = 1.0  # s; three cycles of the shortest pendulum
_NEAR = 0.3  # a frequency within this fraction of the length's own is the likely swing
_MERIT_IF_FAR = 0.05  # another must be twenty times as strong, since a length can be wrong
_MERIT_OF_TENSION = 3.0  # its beat is of second order, and so weak, but twisting cannot fake it
_OVERTONE = 0.03  # a frequency this near to twice or thrice a stronger one is its overtone
_SMALLEST = math.radians(0.2)  # any less is the trembling of a support

# Its period
_GUESS_DEGREE = 3  # a cubic follows the phase through a decay
_WINDOWS_A_TERM = 4  # in a polynomial through the phases, so that it cannot follow the noise
_U_RELEASE = 0.1  # relative; an angle judged by eye
_WIDEST_U = 0.5  # relative; a larger u of the amplitude would leave the formula's range
_MOST_DAMPING = 0.5  # of critical damping; more would not give three cycles, so it is noise
_TOP = 3.0  # rad; T is infinite at π
_MOST_CORRELATION = 0.9  # between windows; nearer to 1, its estimate is too unsure to divide by
_NOISE_DOF = 10  # at least, since the sensor's noise is known from every reading of a window
_CHANCE = 2.5  # standard uncertainties; a change of period within these needs no other cause


@dataclass(frozen=True, eq=False)
class Swing:
    """A free swing. Times are in seconds, and angles in radians.

    `period` = `period_zero` × `factor`, which is mostly the amplitude's doing and a little the
    damping's. `u_period` is from the scatter of the phase, and `u_factor` from the relative
    uncertainty `u_amplitude`. `change` is by how much the corrected period of the second half
    exceeds that of the first, and `unexplained` is the part of it that has no known cause.

    The arrays are for the figure: the `signal` that was followed, and for each window its
    middle time, amplitude, measured phase and the phase that the model expects.
    """

    source: str
    start: float
    end: float
    period: float
    u_period: float
    dof: float
    factor: float
    u_factor: float
    damping: float
    u_amplitude: float
    amplitude_source: AmplitudeSource
    change: float
    unexplained: float
    signal_time: Floats
    signal: Floats
    time: Floats
    amplitude: Floats
    phase: Floats
    expected_phase: Floats

    @property
    def period_zero(self) -> float:
        return self.period / self.factor

    @property
    def cycles(self) -> int:
        return round((self.end - self.start) / self.period)


@dataclass(frozen=True, eq=False)
class _Sighting:
    """An oscillation, with the stretch of readings and the signal in which it was seen."""

    oscillation: Oscillation
    time: Floats
    values: Floats
    signal: Floats
    score: float


def find_swing(recording: Recording, length: float, release: float | None = None) -> Swing:
    """`length` only says where to look first. `release` is the amplitude that the user gave."""
    kind = _kind(recording)
    seen = _best_sighting(recording, kind, length)
    found = seen.oscillation
    inside = (seen.time >= found.start) & (seen.time <= found.end)
    time, carrier = seen.time[inside], seen.signal @ found.directions

    # Fit again against the phase just found, so that each window holds whole cycles.
    degree = min(_GUESS_DEGREE, found.time.size // _WINDOWS_A_TERM + 1)
    guess = np.polynomial.Polynomial.fit(found.time, found.phase, degree)
    turns = (guess(time) - guess(found.start)) / (2 * np.pi)
    turns *= max(1.0, FEWEST_CYCLES * found.cycles / turns[-1])
    windows = fit_windows(time, carrier[inside], turns, found.cycles)
    steady = 2 * np.pi * found.cycles * (np.arange(windows.time.size) + 0.5)
    phase = steady + windows.phase(found.harmonic) / found.harmonic
    size = windows.amplitude(found.harmonic).clip(min=TINY)
    u_phase = np.minimum(windows.u / size, 1) / found.harmonic

    omega = _slope(windows.time, phase)
    source: AmplitudeSource = kind if recording.has_axes or kind == "with_g" else "one_column"
    if kind == "with_g":
        amplitude, u_amplitude = amplitude_from_tension(
            time, seen.values[inside], turns, found, omega
        )
    else:
        amplitude, u_amplitude = amplitude_from_motion(
            windows, found, kind, omega, recording.has_axes
        )
    if np.median(amplitude) < _SMALLEST:
        raise _no_swing(recording)
    damping = max(0.0, -_slope(windows.time, np.log(amplitude)))
    if release is not None and source != "rotation":
        # The swing is found about a cycle after its release.
        early = amplitude[0] * math.exp(damping * (found.cycles / 2 + 1) * 2 * np.pi / omega)
        amplitude, u_amplitude, source = amplitude * release / early, _U_RELEASE, "option"
    if amplitude.max() >= WIDEST:
        raise InputError(
            "swing_too_wide",
            "In {source} the phone swings beyond the horizontal, or spins. "
            "Release it from about 10°.",
            source=recording.source,
        )

    own = _own_time(windows.time, amplitude, damping / omega)
    wider = _own_time(windows.time, amplitude * (1 + min(u_amplitude, _WIDEST_U)), damping / omega)
    omega_zero = _slope(own, phase)
    u_omega, dof = _u_slope(own, phase, u_phase)
    change, u_change = _change(own, phase, u_omega / omega_zero)
    explained = math.hypot(u_change, _change(wider, phase, 0)[0] - change)
    period = 2 * np.pi / omega
    return Swing(
        source=recording.source,
        start=float(found.start),
        end=float(found.end),
        period=period,
        u_period=period * u_omega / omega_zero,
        dof=dof,
        factor=omega_zero / omega,
        u_factor=abs(_slope(wider, phase) - omega_zero) / omega,
        damping=damping,
        u_amplitude=u_amplitude,
        amplitude_source=source,
        change=period * change,
        unexplained=period * math.sqrt(max(0.0, change**2 - (_CHANCE * explained) ** 2)),
        signal_time=seen.time,
        signal=carrier[:, -1] * (1 if seen.signal.shape[1] > 1 else found.directions[0, 0]),
        time=windows.time,
        amplitude=amplitude,
        phase=phase,
        expected_phase=phase.mean() + omega_zero * (own - own.mean()),
    )


def _kind(recording: Recording) -> Kind:
    if recording.sensor == "gravity":
        raise InputError(
            "wrong_sensor",
            "{source} holds the Gravity sensor, which is computed and smoothed. "
            'Record the swing with the phyphox experiment "Gyroscope".',
            source=recording.source,
        )
    if recording.sensor == "gyroscope":
        return "rotation"
    level = np.linalg.norm(np.median(recording.values, axis=0))
    with_g = recording.sensor == "accelerometer" and (recording.has_axes or level > LOWEST_AT_REST)
    return "with_g" if with_g else "without_g"


def _no_swing(recording: Recording) -> InputError:
    return InputError(
        "no_swing",
        "{source} shows no free swing of {cycles} cycles or more. Record with the phyphox "
        'experiment "Gyroscope", release the phone from about 10°, and leave it for a minute.',
        source=recording.source,
        cycles=FEWEST_CYCLES,
    )


def _signals(values: Floats, kind: Kind) -> list[tuple[Floats, int, float]]:
    """Each signal that may show the swing, the harmonic at which it does, and its merit.

    With g, a hanging phone feels mostly the string's tension, which peaks twice a cycle. Across
    the string it feels almost nothing, unless its sensor is far from the centre of oscillation.
    """
    if values.shape[1] == 1:
        rectified = kind == "with_g" or values.min() >= 0
        return [(values, 2 if rectified else 1, 1.0)]
    if kind != "with_g":
        return [(values, 1, 1.0)]
    return [(norm(values)[:, np.newaxis], 2, _MERIT_OF_TENSION), (across_string(values), 1, 1.0)]


def _best_sighting(recording: Recording, kind: Kind, length: float) -> _Sighting:
    """The longest and strongest oscillation. A phone also twists and rocks, at other rates."""
    likely = math.sqrt(STANDARD_GRAVITY / length) / (2 * math.pi)
    near = ((1 - _NEAR) * likely, (1 + _NEAR) * likely)
    group = max(1, int(recording.rate_hz / _WORKING_RATE))
    sightings = []
    for all_times, all_values in unbroken_stretches(recording):
        count = all_times.size // group
        if count < _READINGS_A_CYCLE * FEWEST_CYCLES or all_times[-1] - all_times[0] < _SHORTEST:
            continue
        time = all_times[: count * group].reshape(count, group).mean(axis=1)
        values = all_values[: count * group].reshape(count, group, -1).mean(axis=1)
        for signal, harmonic, merit in _signals(values, kind):
            found = find_oscillations(time, signal, harmonic, near)
            for one in found:
                if not any(_is_overtone(one, other) for other in found):
                    score = merit * (one.end - one.start) * one.amplitude
                    score *= 1 if near[0] < one.frequency < near[1] else _MERIT_IF_FAR
                    sightings.append(_Sighting(one, time, values, signal, score))
    if not sightings:
        raise _no_swing(recording)
    return max(sightings, key=lambda sighting: sighting.score)


def _is_overtone(one: Oscillation, other: Oscillation) -> bool:
    ratio = one.frequency / other.frequency
    return one.amplitude < other.amplitude and min(abs(ratio / n - 1) for n in (2, 3)) < _OVERTONE


def _own_time(time: Floats, amplitude: Floats, damping_ratio: float) -> Floats:
    """∫(T₀/T) dt: the time in which a pendulum of no amplitude would make as many cycles."""
    pace = math.sqrt(1 - min(damping_ratio, _MOST_DAMPING) ** 2) / lengthening(
        amplitude.clip(max=_TOP)
    )
    return np.concatenate([[0.0], np.cumsum(np.diff(time) * (pace[1:] + pace[:-1]) / 2)])


def _slope(x: Floats, y: Floats) -> float:
    dx = x - x.mean()
    return float(dx @ y / (dx @ dx))


def _u_slope(time: Floats, phase: Floats, u_phase: Floats) -> tuple[float, float]:
    """From the scatter about a smooth curve, but no less than the sensor's noise implies."""
    degree = 2 if time.size >= 2 * _WINDOWS_A_TERM else 1
    residuals = phase - np.polynomial.Polynomial.fit(time, phase, degree)(time)
    dof, dx = time.size - degree - 1, time - time.mean()
    squares = max(float(residuals @ residuals), sys.float_info.min)
    rho = float(np.clip(residuals[1:] @ residuals[:-1] / squares, 0, _MOST_CORRELATION))
    worth = (1 - rho) / (1 + rho)  # of one window, in independent ones
    scatter = math.sqrt(squares / dof / worth / (dx @ dx))
    noise = float(np.linalg.norm(dx * u_phase) / (dx @ dx))
    return (scatter, max(1.0, dof * worth)) if scatter > noise else (noise, max(dof, _NOISE_DOF))


def _change(time: Floats, phase: Floats, u_whole: float) -> tuple[float, float]:
    """The relative change of period from the first half to the second, and its uncertainty.

    Half the windows over half the time give a slope √8 times less certain than the whole, and
    the difference of two such slopes is √2 times less certain again.
    """
    half = (time.size + 1) // 2
    first, second = _slope(time[:half], phase[:half]), _slope(time[-half:], phase[-half:])
    return first / second - 1, 4 * u_whole
