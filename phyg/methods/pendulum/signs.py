"""Whether some data show a pendulum."""

import math

import numpy as np

from phyg.acquisition.extract import Series, Timings, Trace
from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import Recording
from phyg.errors import InputError
from phyg.methods.core.procedure import Sign
from phyg.methods.pendulum.mistakes import is_kater
from phyg.methods.pendulum.signal import find_swing
from phyg.methods.pendulum.trace import repeats
from phyg.methods.resting.periodic import spectral_line
from phyg.methods.resting.rest import rests_of
from phyg.methods.trials.inputs import times_a_fall
from phyg.methods.trials.mistakes import are_bounces
from phyg.sentences import phrase

_FEWEST_CYCLES = 4  # fewer can be a hand that puts the phone down
_SMALLEST_SWING = math.radians(1)  # any less is the rocking of a table
_ROUGHEST = 0.15  # rad, from cycle to cycle; public swings stay under 0.06, and walks over 0.25
_USUAL_LENGTH = 0.6  # m; only where to look first
_ANY_LENGTH = (_USUAL_LENGTH, 6.0)  # m; the search about each covers a wide range of periods
_MOSTLY = 0.8  # of a recording; a phone that rests so long, and shows no line, has not swung
_SWING_BAND = (0.2, 6.0)  # Hz, of a swing or of its second harmonic


def sign(one: Motion) -> Sign | None:
    if isinstance(one, Recording):
        return _swing(one) if len(one) > 1 and _may_swing(one) else None
    if isinstance(one, Timings):
        times = phrase("The table contains the times of a pendulum.")
        is_other = times_a_fall(one) or are_bounces(one) or is_kater(one)
        return None if is_other else Sign(times)
    swings = isinstance(one, Trace) and any(repeats(one, length) for length in _ANY_LENGTH)
    trace = phrase("A signal repeats, as under a swinging bob.")
    return Sign(trace) if swings or isinstance(one, Series) else None


def _may_swing(recording: Recording) -> bool:
    resting = sum(stop - start for pose in rests_of(recording) for start, stop in pose)
    line = spectral_line(recording.values, recording.rate_hz)
    has_line = line is not None and _SWING_BAND[0] < line.frequency < _SWING_BAND[1]
    return has_line or resting < _MOSTLY * len(recording)


def _swing(recording: Recording) -> Sign | None:
    """A walker's steps repeat too, but not as evenly. Nor does a swing that is lost in noise."""
    try:
        swing = find_swing(recording, _USUAL_LENGTH)
    except InputError:
        return None
    if swing.cycles < _FEWEST_CYCLES or swing.amplitude.max() < _SMALLEST_SWING:
        return None
    is_even = bool(np.std(np.diff(swing.phase, 2)) < _ROUGHEST)
    is_long = swing.end - swing.start > np.ptp(recording.time) / 2
    return Sign(phrase("The phone swings."), certain=is_even) if is_even or is_long else None
