"""Finds time and axes by physics, in a table whose headers do not name them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from phyg.acquisition.recording import Floats, norm
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError

SAMPLE = 2000  # rows that are looked at

_MOST_COLUMNS = 16  # every four of them are tried together
_ROUNDING = 0.002  # of |a|: how far a magnitude column may be from its axes, at two decimals
_AT_REST = ((9.0, 10.6), (0.92, 1.08))  # |a| in m/s², or else in g


@dataclass(frozen=True)
class SensorColumns:
    """The columns of one sensor: x, y and z, or the magnitude alone; and their time, if any.

    They are `assumed` if other columns could have been meant.
    """

    values: tuple[int, ...]
    time: int | None
    assumed: bool = False
    units: Mapping[int, str] = field(default_factory=dict)  # that the user gave to columns


def rises(column: Floats, *, fractional: bool = False) -> bool:
    """Whether a column could be a time or a counter."""
    times = column[:SAMPLE][np.isfinite(column[:SAMPLE])]
    if times.size < 2 or np.abs(times).max() > 1e30 or (fractional and not (times % 1).any()):
        return False
    steps = np.diff(times)
    return bool(np.mean(steps >= 0) > 0.98 and np.mean(steps > 0) > 0.1)


def by_numbers(table: Table) -> SensorColumns | None:
    """Time is the column that rises; the axes are those that explain a magnitude, or hold g."""
    rising, rest = _rising_and_rest(table)
    time = _time(table, rising)
    if axes := _explaining_a_magnitude(table, rest, rest):
        return SensorColumns(axes, time)
    if len(rest) not in (1, 3):  # leave out settings, flags and numbers of runs
        rest = [i for i in rest if _is_measured(table.columns[i][:SAMPLE])]
    if len(rest) == 3 and time is not None and not any(table.headers):
        return SensorColumns(tuple(rest), time)
    # With so little to go by, the numbers themselves must look like a phone at rest.
    if len(table) < 10 or (any(table.headers) and not rising and time is None):
        return None
    if len(rest) in (1, 3):
        return SensorColumns(tuple(rest), time) if _holding_g(table, [tuple(rest)]) else None
    candidates = _holding_g(table, list(combinations(rest[:_MOST_COLUMNS], 3)))
    if len(candidates) > 1 and len(rest) % 3 == 0:  # sensors side by side
        sensors = list(zip(rest[::3], rest[1::3], rest[2::3], strict=True))
        candidates = _holding_g(table, sensors) or candidates
    if len(candidates) > 1:
        raise InputError(
            "ambiguous_columns",
            "In {source}, the axes could be {one} or {other}. Name the time and the axes with "
            "{option.columns}, as in {option.columns:1,2,3,4}.",
            source=table.name,
            one=", ".join(map(table.header, candidates[0])),
            other=", ".join(map(table.header, candidates[1])),
        )
    return SensorColumns(candidates[0], time, assumed=True) if candidates else None


def axes_of(table: Table, magnitude: int) -> tuple[int, ...] | None:
    """The three columns whose length a named magnitude is."""
    return _explaining_a_magnitude(table, _rising_and_rest(table)[1], [magnitude])


def _rising_and_rest(table: Table) -> tuple[list[int], list[int]]:
    filled = [
        i
        for i, column in enumerate(table.columns)
        if 2 * np.isfinite(column[:SAMPLE]).sum() > min(len(table), SAMPLE)
    ]
    rising = [i for i in filled if rises(table.columns[i])]
    return rising, [i for i in filled if i not in rising]


def _time(table: Table, rising: Sequence[int]) -> int | None:
    """Seconds, else a clock, else milliseconds. A column that counts the rows is no time."""
    seconds = [i for i in rising if rises(table.columns[i], fractional=True)]
    filled = {i: table.columns[i][:SAMPLE][np.isfinite(table.columns[i][:SAMPLE])] for i in rising}
    ticks = [i for i in rising if np.median(np.diff(filled[i])) != 1]
    return next(iter([*seconds, *table.clocks, *ticks]), None)


def _is_measured(column: Floats) -> bool:
    values = column[np.isfinite(column)]
    return bool((values % 1).any() and values.min() < values.max())


def _explaining_a_magnitude(
    table: Table, columns: Sequence[int], magnitudes: Sequence[int]
) -> tuple[int, ...] | None:
    """The three columns whose length best matches a fourth.

    The first that match will not do: with the phone near an axis, that axis nearly equals |a|.
    """
    misfits: dict[tuple[int, ...], float] = {}
    for axes in combinations(columns[:_MOST_COLUMNS], 3) if len(columns) > 3 else ():
        length = _length(table, axes)
        for column in set(magnitudes) - set(axes):
            misfit = np.abs(length - _sample(table, column)) / length.clip(min=1e-9)
            if np.median(misfit * length) < max(0.02, _ROUNDING * np.median(length)):
                misfits[axes] = min(float(np.quantile(misfit, 0.9)), misfits.get(axes, np.inf))
    candidates = _holding_g(table, list(misfits)) or (list(misfits) if len(columns) == 4 else [])
    return min(candidates, key=misfits.__getitem__, default=None)


def _holding_g(table: Table, groups: Sequence[tuple[int, ...]]) -> list[tuple[int, ...]]:
    sizes = {group: np.median(_length(table, group)) for group in groups}
    for low, high in _AT_REST:
        if found := [group for group in groups if low < sizes[group] < high]:
            return found
    return []


def _sample(table: Table, column: int) -> Floats:
    return np.nan_to_num(table.columns[column][:SAMPLE]).clip(-1e30, 1e30)


def _length(table: Table, columns: Sequence[int]) -> Floats:
    return norm(np.column_stack([_sample(table, i) for i in columns]))
