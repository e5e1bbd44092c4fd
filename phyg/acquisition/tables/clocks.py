"""Columns that only run on: counters, and clocks, which may be written as 10:18:58.020."""

import math
import re

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.cells import Cell, tidy

_FEWEST_STEPS = 20  # fewer rising numbers may be lengths, or the times at them
_STEPS_BACK = 0.05  # of a clock's steps; a column with more is something else
_DAY = 86_400  # s
_TIME_OF_DAY = re.compile(
    r"(?:.{6,20}?[ T_])?(\d\d?):(\d\d):(\d\d)(?:([.,:])(\d{1,9}))? ?([AP]M)?"
    r" ?(?:Z|UTC|[-+]\d\d:?\d\d)?"
)
# Without its fraction, 10:18 could be hours and minutes.
_STOPWATCH = re.compile(r"(\d\d?):(\d\d)[.,](\d{1,9})")


def clock_seconds(cell: Cell) -> float:
    """Seconds since midnight, or on a stopwatch. NaN if the cell is no clock time."""
    text = tidy(cell) if isinstance(cell, str) else ""
    if found := _STOPWATCH.fullmatch(text):
        return 60 * int(found[1]) + float(f"{found[2]}.{found[3]}")
    if not (found := _TIME_OF_DAY.fullmatch(text)):
        return math.nan
    hours, minutes, seconds, mark, fraction, half = found.groups("")
    if mark == ":":  # milliseconds, which may lack their leading zeros
        fraction = fraction.zfill(3)
    hour = int(hours) % 12 + 12 * (half == "PM") if half else int(hours)
    return 3600 * hour + 60 * int(minutes) + float(f"{seconds}.{fraction}")


def is_clock(column: Floats) -> bool:
    """Whether a column rises as time does. A few steps back are a file's usual faults."""
    steps = np.diff(column[np.isfinite(column)])
    return bool(np.sum(steps > 0) >= _FEWEST_STEPS and np.mean(steps < 0) < _STEPS_BACK)


def elapsed(seconds: Floats) -> Floats:
    """Times of day as seconds from the first, running on past midnight."""
    return np.asarray(np.unwrap(seconds - seconds[0], period=_DAY))


def is_counter(column: Floats) -> bool:
    """Whether a column numbers its rows, or the rows of each group."""
    values = column[np.isfinite(column)]
    steps = np.diff(values)
    counts = values[0] in (0, 1) and np.isin(steps, (0, 1)).all() and steps.any()
    return bool(
        counts or (values[0] == 1 and steps.any() and ((steps == 1) | (values[1:] == 1)).all())
    )
