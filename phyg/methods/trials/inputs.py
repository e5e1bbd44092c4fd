"""Which length or height belongs to each trial, and the warnings that all trials share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.extract import Extract, Timing
from phyg.acquisition.inputs import one_each
from phyg.acquisition.motion import Motion
from phyg.errors import InputError, Notice, UsageError
from phyg.gum import Budget
from phyg.methods.core.measurement import TableRead
from phyg.methods.trials.line import Line

Limits = tuple[float, float, str]  # the least, the most, and their unit

MOST_TRIALS = 1000
ON_EARTH = (9.76, 9.84)  # m/s²; from the highest tropical peak to the Arctic Sea


@dataclass(frozen=True)
class Stated:
    """A distance in m, and its u if one was given. Equal ones were measured once."""

    value: float
    u: float | None


def stated_distances(
    name: str,
    values: Sequence[float],
    u: Sequence[float],
    groups: Sequence[Sequence[Timing | None]],
) -> list[Stated]:
    """The distance of each trial. A group is a file's trials, with their rows if it is a table.

    A table's own distances stand. A given `u` replaces the table's.
    """
    rows = [row for group in groups for row in group]
    check_count(len(rows))
    own = [row.distance if row else None for row in rows]
    if None in own and not values:
        raise missing_distance(name)
    counts = [len(group) for group in groups]
    given = _spread(name, values, counts) if values else own
    own_u = [row.distance_u if row else None for row in rows]
    given_u = _spread(f"{name}_u", u, counts) if u else own_u
    return [
        Stated(float(mine or theirs or 0), None if size is None else float(size))
        for mine, theirs, size in zip(own, given, given_u, strict=True)
    ]


def missing_distance(name: str) -> UsageError:
    return UsageError(
        "option_needed",
        "--{option} is missing. Give it in metres, or with a unit, as in --{option} 99.4cm.",
        option=name,
    )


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


def check_cell(source: str, name: str, value: float | None, limits: Limits) -> None:
    """`require_within`, for a number that came from a table."""
    low, high, unit = limits
    if value is not None and not low <= value <= high:
        raise InputError(
            "cell_out_of_range",
            "{source} has {name} = {value:g} {unit}, outside {low:g} to {high:g} {unit}. Correct "
            "the cell, or write its unit in the header, as in L (cm) or t (ms).",
            source=source,
            name=name,
            value=value,
            low=low,
            high=high,
            unit=unit,
        )


def tables_read(data: Sequence[Motion]) -> tuple[TableRead, ...]:
    return tuple((one.source, one.sha256, one.read) for one in data if isinstance(one, Extract))


def common_notices(
    data: Sequence[Motion],
    g: Budget,
    line: Line,
    stated: Sequence[float],
    implied: Callable[[float], float],
) -> list[Notice]:
    """Those of the files, each once, and those of the result.

    `stated` is the distance of each point of the line. `implied(x)` is the distance that the
    timing would have where g is standard.
    """
    notices: list[Notice] = []
    for one in data:
        notices += [notice for notice in one.notices if notice not in notices]
    digests = [one.sha256 for one in data if one.sha256]
    if len(set(digests)) < len(digests):
        notices.append(Notice("same_file"))
    if g.value + g.U < ON_EARTH[0] or g.value - g.U > ON_EARTH[1]:
        fitting = np.array([implied(x) for x in line.x])
        worst = int(np.argmax(np.abs(fitting - stated)))
        figures = {"g": g.value, "implied": float(fitting[worst]), "stated": stated[worst]}
        notices.append(Notice("implausible", figures))
    if line.unchecked:
        notices.append(Notice("unchecked"))
    return notices


def source_of(names: Sequence[str | None]) -> str:
    return ", ".join(dict.fromkeys(name or "--time" for name in names))
