"""The textbook's answer for a pendulum: g = 4π²L/T², or the slope of T² against L."""

import math
from collections.abc import Sequence
from dataclasses import replace

from phyg.gum import Quantity
from phyg.methods.pendulum.bob import Bob
from phyg.methods.pendulum.periods import Counted, Lapped, Period, Swing
from phyg.methods.trials import textbook
from phyg.methods.trials.points import Stated
from phyg.methods.trials.textbook import Series, Textbook
from phyg.options import Given


def textbook_answer(
    swings: Sequence[Period], lengths: Sequence[Stated], bob: Bob, given: Given
) -> Textbook:
    series = [
        _series([swings[i] for i in trials], lengths[trials[0]], bob)
        for trials in textbook.by_distance([one.value for one in lengths])
    ]
    if len(series) == 1:
        g = 4 * math.pi**2 * series[0].distance / series[0].time ** 2
        return textbook.at_one_distance(series[0], g, "length", given)
    squares = [one.time**2 for one in series]
    line = textbook.straight([one.distance for one in series], squares, textbook.u_between(series))
    return textbook.from_slope(series, line, lambda slope: 4 * math.pi**2 / slope, given)


def _series(swings: Sequence[Period], length: Stated, bob: Bob) -> Series:
    """Times of one count are kept as they were read. Any others are turned into periods."""
    first = swings[0]
    rows = [one.row for one in swings if isinstance(one, Counted) and one.cycles == first.cycles]
    if len(rows) == len(swings):
        times = [row.time for row in rows]
        stated = Quantity(0, first.u_period * first.cycles) if first.u_period else None
        step = textbook.step_as_typed(times)
        series = Series(length.value, length.u, times, first.cycles, stated, step)
    else:
        periods = [one.period for one in swings]
        series = Series(length.value, length.u, periods, time_u=_error_of(first))
    if bob.kind != "rigid":
        return series
    u = abs(1 - (bob.gyration.value / length.value) ** 2) * series.u_distance
    return replace(series, distance=bob.textbook_length(length.value), distance_u=u)


def _error_of(swing: Period) -> Quantity | None:
    if isinstance(swing, Lapped):
        return Quantity(0, swing.line.slope.u, swing.line.slope.dof, type="A")
    return Quantity(0, swing.u_period, swing.dof, type="A") if isinstance(swing, Swing) else None
