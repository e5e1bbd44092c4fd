"""A lap clock: one that runs on, and is read each time that the bob comes back.

The period is the slope of the clock against the count, so the clock's zero drops out.
"""

from collections.abc import Sequence

import numpy as np

from phyg.acquisition.extract import Timing
from phyg.acquisition.recording import Floats
from phyg.errors import InputError
from phyg.methods.pendulum.periods import expected_period
from phyg.methods.trials.textbook import Straight, straight

FEWEST_LAPS = 3  # two lie on any line
_FEWEST_UNCOUNTED = 5  # without a count, fewer can be repeats that rise by chance
_SHORTEST_LAP = 0.35  # of the period; repeats differ by far less than half a swing
_UNEVEN = 0.25  # of a lap; a hand is steadier
_SLIPPED = 0.45  # of a swing; a reading so far from its neighbour's has another count


def counts_of_laps(rows: Sequence[Timing], length: float) -> list[float] | None:
    """The count at each reading, or None if the rows are no lap clock."""
    clock = np.array([row.time for row in rows])
    counts = [row.swings for row in rows if row.swings is not None]
    if len(counts) == len(rows) >= FEWEST_LAPS and (np.diff(counts) > 0).all():
        return counts if (np.diff(clock) > 0).all() else None
    if len(set(counts)) > 1 or len(rows) < _FEWEST_UNCOUNTED or not runs_evenly(clock):
        return None
    is_long = np.median(np.diff(clock)) > _SHORTEST_LAP * expected_period(length)
    return [float(lap) for lap in range(len(rows))] if is_long else None


def runs_evenly(clock: Floats) -> bool:
    """Whether it rises in equal steps, apart from a few."""
    steps = np.diff(clock)
    lap = float(np.median(steps))
    return bool(steps.min() > 0 and np.mean(np.abs(steps - lap) < _UNEVEN * lap) > 3 / 4)


def line_of_laps(source: str | None, rows: Sequence[Timing], swings: Sequence[float]) -> Straight:
    """A lap that was missed shifts every later count, and would change the slope unseen."""
    clock = [row.time for row in rows]
    steps, between = np.diff(clock), np.diff(swings)
    period = float(np.median(steps / between))
    slips = np.abs(steps / period - between) / min(1.0, float(between.min()))
    if slips.max() > _SLIPPED:
        at = int(np.argmax(slips))
        raise InputError(
            "lap_missed",
            "From {start:g} s to {end:g} s the clock runs for {seen:.1f} periods, but the count "
            "rises by {counted:g}. A lap was missed or taken twice. Correct the counts from there "
            "on, or use the rows before or after it, with {option.rows}.",
            source=source or "",
            start=clock[at],
            end=clock[at + 1],
            seen=float(steps[at] / period),
            counted=float(between[at]),
        )
    return straight(swings, clock)
