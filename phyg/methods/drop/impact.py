"""The moment at which a falling phone first touched something."""

import math

import numpy as np

from phyg.acquisition.recording import STANDARD_GRAVITY, Floats, norm

_CONTACT = 0.08 * STANDARD_GRAVITY  # the least jump between readings that counts as a touch
_ABOVE_NOISE = 3.5  # times the usual jump in flight, which noise alone seldom exceeds
_LEVEL_READINGS = 3  # the fewest whose median gives the level in flight, despite one wild reading
_RECENT_READINGS = 12  # the most that give it, since drag and spin change it slowly
_RISE_READINGS = 40  # even a soft cushion's force peaks within these, at 500 Hz
_STILL_RISING = 0.05  # of the force; a smaller gain from one reading to the next is its peak
# The next four are in units of the time between readings.
_ABRUPT = 0.5  # a rise that extrapolates to this long before a reading in flight is a jump
LAG_IF_ABRUPT = 0.25  # how unequally a filter may delay the release and a jump
LAG_IF_GENTLE = 0.1  # the same for a gentle rise, and how well its foot can be placed
USUAL_LAG = 0.12  # a filter delays the release by about so much more than the sharp impact


def first_contact(values: Floats, start: int, stop: int) -> int:
    """The first reading that jumps from those before it, and is not followed by more flight."""
    if stop - start <= _LEVEL_READINGS:
        return stop
    jumps = norm(np.diff(values[start : stop + 1], axis=0))
    least = max(_CONTACT, _ABOVE_NOISE * float(np.median(jumps)))
    touched = stop
    while touched > start + _LEVEL_READINGS:
        earlier = np.median(values[max(start, touched - _RECENT_READINGS) : touched - 1], axis=0)
        if np.linalg.norm(values[touched - 1] - earlier) < least:
            break
        touched -= 1
    return touched


def time_impact(
    time: Floats, values: Floats, touched: int, step: float
) -> tuple[float, float, float]:
    """The moment of first contact, its uncertainty, and that from the sensor's smoothing.

    A cushion's force rises over several readings, which are extrapolated back to nothing. If
    it rises at once, the contact lies anywhere between two readings.
    """
    in_flight = np.median(values[touched - _LEVEL_READINGS : touched], axis=0)
    force = norm(values[touched : touched + _RISE_READINGS] - in_flight)
    when, before = time[touched : touched + force.size], float(time[touched - 1])
    rises = np.diff(force)
    rising = int(np.argmin(np.append(rises > _STILL_RISING * force[1:], False)))
    feet = when[:rising] - force[:rising] * np.diff(when)[:rising] / rises[:rising]
    if rising < 2 or feet[0] < before - _ABRUPT * step:
        early = max(before, float(feet[0])) if rising else before
        return (early + when[0]) / 2, (when[0] - early) / math.sqrt(12), LAG_IF_ABRUPT * step
    # An edge that starts gently is a soft surface, or a smoothing sensor that is late anyway.
    lag = LAG_IF_GENTLE * step
    early = max(float(feet[0]), before - lag)
    late = max(early, float(feet[np.argmax(rises[:rising])]))
    return (early + late) / 2, math.hypot((late - early) / math.sqrt(12), lag), lag
