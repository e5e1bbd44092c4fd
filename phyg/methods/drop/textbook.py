"""The textbook's answer for a drop: g = 2h/t², or the slope of h against t²."""

from collections.abc import Sequence

from phyg.gum import Quantity
from phyg.methods.drop.clocked import HEARD_STEP, ClockedFall
from phyg.methods.drop.signal import Fall
from phyg.methods.trials import textbook
from phyg.methods.trials.points import Stated
from phyg.methods.trials.textbook import Series, Textbook
from phyg.options import Given


def textbook_answer(
    falls: Sequence[Fall | ClockedFall], heights: Sequence[Stated], moving: bool, given: Given
) -> Textbook:
    """If the body was `moving` at the start, the line is h/t = v₀ + g·t/2."""
    series = [
        _series([falls[i] for i in trials], heights[trials[0]])
        for trials in textbook.by_distance([one.value for one in heights])
    ]
    if len(series) == 1:
        g = 2 * series[0].distance / series[0].time ** 2
        return textbook.at_one_distance(series[0], g, "height", given)
    if len({one.time for one in series}) == 1:
        return Textbook(None, series)
    x, y = [one.time**2 for one in series], [one.distance for one in series]
    if moving:
        x, y = [one.time for one in series], [one.distance / one.time for one in series]
    line = textbook.straight(x, y, textbook.u_between(series))
    return textbook.from_slope(series, line, lambda slope: 2 * slope, given)


def _series(falls: Sequence[Fall | ClockedFall], height: Stated) -> Series:
    """The resolution of a dropped phone is the time between its readings."""
    first, times = falls[0], [fall.time for fall in falls]
    if isinstance(first, Fall):
        return Series(height.value, height.u, times, step=first.step)
    stated = Quantity(0, first.row.time_u) if first.row.time_u else None
    step = HEARD_STEP if first.heard else textbook.step_as_typed(times)
    return Series(height.value, height.u, times, time_u=stated, step=step)
