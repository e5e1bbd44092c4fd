"""Which length or height belongs to each trial, and whether its numbers are in range."""

import math
import statistics
from collections.abc import Sequence

from phyg.acquisition.extract import Extract, Timing, Timings
from phyg.acquisition.inputs import one_each
from phyg.acquisition.motion import Motion
from phyg.acquisition.recording import STANDARD_GRAVITY
from phyg.errors import InputError, UsageError
from phyg.methods.core.measurement import TYPED_TIMES, TableRead
from phyg.methods.trials.points import Stated
from phyg.options import Given, Option, Uncertainty

MOST_TRIALS = 1000
_LONGEST_FALL = 1.5  # s; from 11 m, which no lab has
_FALL_OR_SWING = 1.6  # times the fall from that distance; half a swing takes 2.2 times as long


def stated_distances(
    given: Given,
    distance: Option,
    distance_u: Option,
    groups: Sequence[Sequence[Timing | None]],
) -> list[Stated]:
    """The distance of each trial. A group is a file's trials, with their rows if it is a table.

    A table's own distances stand. A given `u` replaces the table's.
    """
    values, u = given.numbers(distance), given.numbers(distance_u)
    rows = [row for group in groups for row in group]
    check_count(len(rows))
    own = [row.distance if row else None for row in rows]
    if None in own and not values:
        raise distance.missing()
    counts = [len(group) for group in groups]
    chosen = _spread(distance.name, values, counts) if values else own
    own_u = [row.distance_u if row else None for row in rows]
    given_u = _spread(distance_u.name, u, counts) if u else own_u
    return [
        _stated(mine or theirs or 0.0, size)
        for mine, theirs, size in zip(own, chosen, given_u, strict=True)
    ]


def _stated(distance: float, u: float | None) -> Stated:
    dof = u.dof if isinstance(u, Uncertainty) else math.inf
    return Stated(distance, None if u is None else float(u), dof)


def _spread(name: str, values: Sequence[float], counts: Sequence[int]) -> list[float]:
    """A value for each trial, from one for all, one for each file, or one for each trial."""
    if len(values) == len(counts):
        return [value for value, count in zip(values, counts, strict=True) for _ in range(count)]
    return one_each(name, values, sum(counts))


def check_count(count: int) -> None:
    if not 0 < count <= MOST_TRIALS:
        raise UsageError(
            "trial_count",
            "There are {count} measurements to combine. Give from 1 to {most}.",
            count=count,
            most=MOST_TRIALS,
        )


def check_row(
    source: str,
    row: Timing,
    symbol: str,
    distance: Option,
    time: Option,
    *others: tuple[str, float | None, Option],
) -> None:
    """A table's numbers have the limits of the options that they stand for."""
    ranges = [
        (name, value, option.limits or (0, math.inf), option.unit)
        for name, value, option in (
            (symbol, row.distance, distance),
            ("t", row.time, time),
            *others,
        )
    ]
    ranges.append((f"u({symbol})", row.distance_u, (0, row.distance or 0), distance.unit))
    ranges.append(("u(t)", row.time_u, (0, row.time), time.unit))
    for name, value, (low, high), unit in ranges:
        if value is not None and not low <= value <= high:
            raise InputError(
                "cell_out_of_range",
                "Line {line} of {source} has {name} = {value:g} {unit}, outside {low:g} to "
                "{high:g} {unit}. Correct the cell, or write its unit in the header, as in L (cm) "
                "or t (ms).",
                source=source,
                line=row.line or 0,
                name=name,
                value=value,
                low=low,
                high=high,
                unit=unit,
            )


def tables_read(data: Sequence[Motion]) -> tuple[TableRead, ...]:
    return tuple((one.source, one.sha256, one.read) for one in data if isinstance(one, Extract))


def source_of(names: Sequence[str | None]) -> str:
    return ", ".join(dict.fromkeys(name or TYPED_TIMES for name in names))


def times_a_fall(table: Timings) -> bool | None:
    """Whether a table's times are of falls rather than swings. None if they could be either."""
    ratios = [
        row.time / math.sqrt(2 * row.distance / STANDARD_GRAVITY)
        for row in table.rows
        if row.distance and row.distance > 0
    ]
    if ratios:
        return statistics.median(ratios) < _FALL_OR_SWING
    return False if statistics.median(row.time for row in table.rows) > _LONGEST_FALL else None
