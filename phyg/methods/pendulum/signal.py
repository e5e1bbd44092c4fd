"""The period of a pendulum from one recording, as measured and at zero amplitude."""

import math
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import STANDARD_GRAVITY, Floats, Recording, norm
from phyg.acquisition.stillness import LOWEST_AT_REST
from phyg.errors import InputError
from phyg.methods.pendulum.amplitude import (
    WIDEST,
    Kind,
    across_string,
    amplitude_from_motion,
    amplitude_from_tension,
)
from phyg.methods.pendulum.options import USUAL_RELEASE
from phyg.methods.pendulum.oscillation import FEWEST_CYCLES, Oscillation, find_oscillations
from phyg.methods.pendulum.periods import U_RELEASE, AmplitudeSource, Swing
from phyg.methods.pendulum.phase import (
    DRIFT,
    change_of_period,
    fitted_scale,
    own_time,
    refit,
    slope,
    u_change,
    u_slope,
    unexplained,
)
from phyg.methods.trials.timeline import unbroken_stretches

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
_WIDEST_U = 0.5  # relative; a larger u of the amplitude would leave the formula's range
_OWN_SCALE = 0.7  # a fit that cuts u to this fraction knows more than the sensors have in common


@dataclass(frozen=True, eq=False)
class _Sighting:
    """An oscillation, with the stretch of readings and the signal in which it was seen."""

    oscillation: Oscillation
    time: Floats
    values: Floats
    signal: Floats
    score: float


def find_swing(
    recording: Recording, length: float, release: float | None = None, tilt: float = 1.0
) -> Swing:
    """`length` only says where to look first. `release` is the amplitude that the user gave.

    `tilt` is how many times further than its string the phone is expected to turn.
    """
    kind = _kind(recording)
    seen = _best_sighting(recording, kind, length)
    found = seen.oscillation
    inside = (seen.time >= found.start) & (seen.time <= found.end)
    time, carrier = seen.time[inside], seen.signal @ found.directions

    turns, windows, phase, u_phase = refit(time, carrier[inside], found)
    omega = slope(windows.time, phase)
    source: AmplitudeSource = kind if recording.has_axes or kind == "with_g" else "one_column"
    if kind == "with_g":
        amplitude, u_amplitude = amplitude_from_tension(
            time, seen.values[inside], turns, found, omega
        )
    else:
        amplitude, u_amplitude = amplitude_from_motion(
            windows, found, kind, omega, recording.has_axes
        )
    if kind == "rotation":
        amplitude = amplitude / tilt
    if np.median(amplitude) < _SMALLEST:
        raise _no_swing(recording)
    damping = max(0.0, -slope(windows.time, np.log(amplitude)))
    if release is not None and source != "rotation":
        # The swing is found about a cycle after its release.
        early = amplitude[0] * math.exp(damping * (found.cycles / 2 + 1) * 2 * np.pi / omega)
        amplitude, u_amplitude, source = amplitude * release / early, U_RELEASE, "option"
    if amplitude.max() * tilt >= WIDEST:
        raise InputError(
            "swing_too_wide",
            "In {source} the phone swings above the horizontal, or spins. Release it from about "
            "{angle:g}°.",
            angle=USUAL_RELEASE,
            source=recording.source,
        )

    def clock(scale: float) -> Floats:
        return own_time(windows.time, scale * amplitude, damping / omega)

    u_stated = min(u_amplitude, _WIDEST_U)
    noise = u_change(u_slope(clock(1), phase, u_phase)[0] / omega)
    scale = 1.0
    if source == "rotation":  # the other sensors' errors change with the amplitude
        as_stated, if_wider = (change_of_period(clock(size), phase) for size in (1, 1 + u_stated))
        scale, u_amplitude = fitted_scale(as_stated, if_wider, noise, u_stated)
    own, wider = clock(scale), clock(scale * (1 + min(u_amplitude, _WIDEST_U)))
    omega_zero, change = slope(own, phase), change_of_period(own, phase)
    u_omega, dof = u_slope(own, phase, u_phase)
    explained = math.hypot(noise, DRIFT, change_of_period(wider, phase) - change)
    period = 2 * np.pi / omega
    return Swing(
        source=recording.source,
        start=float(found.start),
        end=float(found.end),
        cycles=round(float(found.end - found.start) / period),
        period=period,
        u_period=period * u_omega / omega_zero,
        dof=dof,
        factor=omega_zero / omega,
        u_factor=abs(slope(wider, phase) - omega_zero) / omega,
        own_scale=u_amplitude < _OWN_SCALE * u_stated,
        u_amplitude=u_amplitude,
        amplitude_source=source,
        change=period * change,
        unexplained=period * unexplained(change, explained),
        signal_kind="rotation" if kind == "rotation" else "acceleration",
        signal_time=seen.time,
        signal=carrier[:, -1] * (1 if seen.signal.shape[1] > 1 else found.directions[0, 0]),
        time=windows.time,
        amplitude=scale * amplitude,
        phase=phase,
        expected_phase=phase.mean() + omega_zero * (own - own.mean()),
    )


def _kind(recording: Recording) -> Kind:
    if recording.sensor == "gravity":
        raise InputError(
            "wrong_sensor",
            "{source} contains data from the Gravity sensor, which is computed and smoothed. "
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
        'experiment "Gyroscope", release the phone from about {angle:g}°, and let it swing for a '
        "minute. If the phone lay still under a ball, add {option.ball}.",
        angle=USUAL_RELEASE,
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
