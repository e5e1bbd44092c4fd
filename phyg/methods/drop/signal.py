"""The falls in a recording: when the hand let go, when the phone landed, what slowed it.

The readings are scaled to the support n: 1 in the hand and 0 in free fall. The sensor's offset
and gain cancel in n, and the phone accelerates downward at g·(1 − n).
"""

import math
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import STANDARD_GRAVITY, TINY, Floats, Recording, norm
from phyg.errors import InputError, Notice
from phyg.methods.drop.impact import first_contact, time_impact
from phyg.methods.resting.rest import spans
from phyg.methods.trials.timeline import unbroken_stretches

# Finding a flight
_HALF_G = 5.0  # m/s²; readings on the far side of this are nearer to free fall than to rest
_KNOCK = 14.0  # m/s²; without g a fall reads about g, so this much is an impact
_FAR_FROM_G = 2.0  # m/s²; without g, a plateau further than this from g is no fall
_SHORTEST = 0.12  # s: a fall of 7 cm
_FLIGHT_PARTS = 5  # a flight has a reading in each of so many parts, which are compared
_ROUGH = 1.0  # m/s² from one part to the next; a hand does that, but the air does not
_BOUNCES = 0.8  # s; a flight that starts so soon after another is a bounce
_BEFORE, _AFTER = 2.0, 0.3  # s around a flight, enough to hold the release and the impact

# The release
_HOLD = 0.6  # s before the release, in which the hand's movement is judged
_SHORTEST_HOLD = 0.1  # s; any less says nothing of the hand
_FEWEST_READINGS = 4  # in the hand and in flight: a line through them leaves two to show the noise
_HELD, _FREE = 0.97, 0.02  # of the support; within the noise of 1 and of 0
_RAMP_MARGIN = 0.3  # of the ramp's duration, added at each end to take in its tails
_LEAST_MARGIN = 0.015  # s; a sensor's filter gives even a sudden release tails this long
_HIDDEN_PUSH = 0.6  # of the hand's last speed: the part of a last push that the fitted line hides

# A throw
_THROW = 0.15  # m/s; a steady hand's speed varies by less
_STEADY_THROW = 3 * _THROW  # m/s; the same for a speed that is only inferred from the level
_SLOWEST = 0.075  # s; a release that is spread wider than this is a hand carrying the phone down
_GAIN_ERROR = 0.4  # m/s²; a held phone that reads further than this from g was accelerating
_LEAST_SPAN = 0.75 * STANDARD_GRAVITY  # from hand to flight; any less, and the hand was sinking
_PUSHED_DOWN = 0.3  # a support this far below zero is a finger pushing the phone

# The flight
_CLEAR_OF_IMPACT = 0.01  # s left out before the contact, into which a filter may smear it
U_DRAG = 0.2  # relative; drag grows as t² only roughly, since the phone turns
U_DRAG_ONE_COLUMN = 0.5  # relative; without axes, a spin cannot be told from drag


@dataclass(frozen=True, eq=False)
class Fall:
    """One fall, with times in seconds.

    `release` is the mean time at which the support went, and `ramp` the rms spread about it.
    `head_start` is the downward speed before the release, over g. `drag` is n just before the
    impact. `u_lag` allows for a sensor that smooths the release and the impact unequally.
    `signal_time` and `support` are for the figure.
    """

    source: str
    release: float
    u_release: float
    impact: float
    u_impact: float
    u_lag: float
    ramp: float
    head_start: float
    u_head_start: float
    drag: float
    u_drag: float
    signal_time: Floats
    support: Floats

    @property
    def time(self) -> float:
        return self.impact - self.release

    @property
    def step(self) -> float:
        """The time between readings."""
        return float(np.median(np.diff(self.signal_time)))


def find_falls(recording: Recording) -> tuple[list[Fall], list[Notice]]:
    """Every drop from rest. If there is none, the refusal says what was seen instead."""
    if recording.sensor in ("gyroscope", "gravity"):
        raise InputError(
            "wrong_sensor",
            "{source} is not a recording of acceleration, so it cannot time a fall. "
            'Record with the phyphox experiment "Acceleration with g".',
            source=recording.source,
        )
    with_g = recording.sensor == "accelerometer"
    falls, refused = [], []
    for time, values in unbroken_stretches(recording):
        landed = -math.inf
        for first, stop in _flights(time, values, with_g):
            if time[first] - landed > _BOUNCES:
                try:
                    falls.append(_time_fall(recording.source, time, values, first, stop, with_g))
                except InputError as error:
                    refused.append((time[stop - 1] - time[first], float(time[first]), error))
            landed = time[stop - 1]
    if not falls and refused:
        raise max(refused, key=lambda entry: entry[0])[2]
    if not falls:
        raise InputError(
            "no_fall",
            '{source} shows no free fall. Record "Acceleration with g", hold the phone still '
            "for two seconds, and let it fall half a metre or more onto something soft.",
            source=recording.source,
        )
    return falls, [
        Notice("flight_left_out", {"source": recording.source, "time": at}) for _, at, _ in refused
    ]


def _flights(time: Floats, values: Floats, with_g: bool) -> list[tuple[int, int]]:
    """Runs of readings that are nearer to free fall than to rest, and smooth as no hand is."""
    size = norm(values)
    falling = size < _HALF_G if with_g else (size > _HALF_G) & (size < _KNOCK)
    flights = []
    for first, stop in spans(falling):
        if time[stop - 1] - time[first] >= _SHORTEST and stop - first >= _FLIGHT_PARTS:
            level, part = size[first:stop], (stop - first) // _FLIGHT_PARTS
            smooth = np.median(np.abs(level[part:] - level[:-part])) < _ROUGH
            if smooth and (with_g or abs(np.median(level) - STANDARD_GRAVITY) < _FAR_FROM_G):
                flights.append((first, stop))
    return flights


def _time_fall(
    source: str, time: Floats, values: Floats, first: int, stop: int, with_g: bool
) -> Fall:
    at = float(time[first])
    if stop == time.size or at - time[0] < _SHORTEST_HOLD:
        raise _incomplete(source, at)
    low, high = np.searchsorted(time, [at - _BEFORE, time[stop] + _AFTER])
    time, values, first, stop = time[low:high], values[low:high], first - low, stop - low
    step = float(np.median(np.diff(time[first:stop])))
    upward = _upward(time, values, first, stop, with_g)
    begin, end = _ramp(time, upward, first, stop, step)
    hold = slice(int(np.searchsorted(time, time[begin] - _HOLD)), begin + 1)
    if time[begin] - time[hold.start] < _SHORTEST_HOLD or hold.stop - hold.start < _FEWEST_READINGS:
        raise _incomplete(source, at)
    rest, speed, u_speed, wander = _hand(time[hold], upward[hold])
    touched = first_contact(values, end, stop)
    flight = slice(end, int(np.searchsorted(time, time[touched - 1] - _CLEAR_OF_IMPACT, "right")))
    if flight.stop - flight.start < _FEWEST_READINGS:
        raise _too_short(source, at)

    zero, growth, u_growth, noise = _drag(time[flight] - at, upward[flight])
    span = rest - zero
    # A spinning phone spoils the first sign of a steady acceleration, and an offset the second.
    held = float(np.linalg.norm(values[hold].mean(axis=0))) - (STANDARD_GRAVITY if with_g else 0)
    unsteady = min(abs(span - STANDARD_GRAVITY), abs(held))
    excess = max(0.0, unsteady - _GAIN_ERROR) * (time[begin] - time[hold.start])
    pushed = span < _LEAST_SPAN or upward[begin:end].min() < zero - _PUSHED_DOWN * span
    if pushed or wander > _THROW or excess > _STEADY_THROW:
        raise _thrown(source, at)

    support = (upward - zero) / span
    ramp = slice(begin, end + 1)
    release, spread = _moments(
        time[ramp], support[ramp] - growth / span * _squared_since(time[ramp], at)
    )
    if spread > _SLOWEST:
        raise _thrown(source, at)
    impact, u_impact, u_lag = time_impact(time, values, touched, step)
    drag, u_fit = (x / span * (impact - at) ** 2 for x in (growth, u_growth))
    # Between two readings the support may have gone at any moment.
    u_between = float((np.diff(support[ramp]) ** 2 * np.diff(time[ramp])).max()) / math.sqrt(12)
    u_noise = noise / span * math.sqrt(2 * step * (time[end] - time[begin]))
    return Fall(
        source=source,
        release=release,
        u_release=math.hypot(u_between, u_noise),
        impact=impact,
        u_impact=u_impact,
        u_lag=u_lag,
        ramp=spread,
        head_start=-speed / span,
        u_head_start=math.hypot(u_speed, excess) / span,
        drag=drag,
        u_drag=math.hypot(u_fit, drag * (U_DRAG if values.shape[1] == 3 else U_DRAG_ONE_COLUMN)),
        signal_time=time[hold.start :],
        support=support[hold.start :],
    )


def _thrown(source: str, at: float) -> InputError:
    return InputError(
        "thrown",
        "In {source} the phone was thrown, or was moving when it was let go at {time:.1f} s, so h "
        "= ½gt² does not apply. Hold it still for two seconds, then open your fingers.",
        source=source,
        time=at,
    )


def _incomplete(source: str, at: float) -> InputError:
    return InputError(
        "fall_incomplete",
        "{source} has no readings just before or after the fall at {time:.1f} s. Start recording "
        "two seconds before you let go, and do not pause until the phone has landed.",
        source=source,
        time=at,
    )


def _too_short(source: str, at: float) -> InputError:
    return InputError(
        "fall_too_short",
        "In {source} the fall at {time:.1f} s has too few readings to be timed. Drop the phone "
        "from higher up, and open your fingers quickly.",
        source=source,
        time=at,
    )


def _squared_since(time: Floats, start: float) -> Floats:
    return np.asarray((time - start).clip(min=0) ** 2)


def _upward(time: Floats, values: Floats, first: int, stop: int, with_g: bool) -> Floats:
    """The reading along the vertical, apart from a constant."""
    if values.shape[1] == 1:
        return np.asarray(values[:, 0] if with_g else -np.abs(values[:, 0]))
    held = np.median(values[np.searchsorted(time, time[first] - _HOLD) : first], axis=0)
    up = held - np.median(values[first : (first + stop) // 2], axis=0)
    upward = values @ up / max(float(np.linalg.norm(up)), TINY)
    if not with_g:  # in flight the reading is −g, in whichever direction the phone has turned
        upward[first:stop] = -norm(values[first:stop])
    return np.asarray(upward)


def _ramp(time: Floats, upward: Floats, first: int, stop: int, step: float) -> tuple[int, int]:
    """The last reading that is surely in the hand, and the first that is surely in flight."""
    held = np.median(upward[np.searchsorted(time, time[first] - _HOLD) : first])
    free = np.median(upward[first:stop])
    support = (upward - free) / max(float(held - free), TINY)
    begin = int(np.flatnonzero(support[:first] >= _HELD).max(initial=0))
    end = first + int(np.argmax(support[first:stop] <= _FREE))
    margin = math.ceil(max(_LEAST_MARGIN, _RAMP_MARGIN * (time[end] - time[begin])) / step)
    return max(begin - margin, 0), min(end + margin, stop - 1)


def _hand(time: Floats, upward: Floats) -> tuple[float, float, float, float]:
    """The reading at rest; the last upward speed and its uncertainty; the range of speeds.

    A hand that stays in place has no lasting speed, so ∫reading dt follows a straight line.
    """
    integral = np.concatenate([[0.0], np.cumsum(np.diff(time) * (upward[1:] + upward[:-1]) / 2)])
    elapsed = time - time[0]
    rest, start = np.polyfit(elapsed, integral, 1)
    speed = integral - rest * elapsed - start
    u = math.hypot(float(speed.std()), _HIDDEN_PUSH * speed[-1])
    return float(rest), float(speed[-1]), u, float(np.ptp(speed))


def _drag(elapsed: Floats, upward: Floats) -> tuple[float, float, float, float]:
    """The zero, the growth and its uncertainty, and the noise, in reading = zero + growth·t².

    Drag grows as the square of the speed, so what does not is the sensor's own offset.
    """
    squares = elapsed**2
    growth, zero = np.polyfit(squares, upward, 1)
    noise = float(np.std(upward - zero - growth * squares, ddof=2))
    return zero, growth, noise / (squares.std() * math.sqrt(squares.size)), noise


def _moments(time: Floats, support: Floats) -> tuple[float, float]:
    """The mean and the rms spread of the times at which the support was withdrawn."""
    elapsed = time - time[0]
    mean = float(np.trapezoid(support, elapsed))
    variance = 2 * float(np.trapezoid(elapsed * support, elapsed)) - mean**2
    return float(time[0]) + mean, math.sqrt(max(variance, 0.0))
