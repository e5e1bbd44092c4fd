"""Which columns of a table hold a sensor's readings: by their headers, else by their numbers."""

from dataclasses import dataclass

import numpy as np

from phyg.acquisition import refusals
from phyg.acquisition.apps.headers import Header, names_acceleration, parse_header
from phyg.acquisition.recording import Floats, norm
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError

_SAMPLE = 2000


@dataclass(frozen=True)
class SensorColumns:
    """The columns of one sensor: x, y and z, or the magnitude alone; and their time, if any."""

    values: tuple[int, ...]
    time: int | None


def select_columns(table: Table) -> list[SensorColumns]:
    """One selection for each sensor in the table."""
    headers = [parse_header(text) for text in table.headers]
    selections = _by_header(table, headers)
    if selections:
        return selections
    roles = {header.role for header in headers}
    if roles & {"x", "y", "z"} and any(header.unit == "m/s2" for header in headers):
        raise InputError(
            "missing_axis",
            "{source} lacks one of the axes x, y and z, and has no absolute column, so the tilt "
            'of the phone would falsify g. Use "Export data" in the main menu of phyphox, not '
            "the export of one graph.",
            source=table.name,
        )
    if not len(table):
        raise refusals.not_a_table(table.name)
    selection = None if any(h.unit == "other" for h in headers) else _by_numbers(table)
    if selection:
        return [selection]
    if any(table.headers):
        raise refusals.other_sensor(table.name, ", ".join(filter(None, table.headers)))
    raise InputError(
        "not_a_recording",
        "{source} has no header, and its columns do not look like time, x, y and z. "
        "Use the original export, or add a first line that names the columns.",
        source=table.name,
    )


def _by_header(table: Table, headers: list[Header]) -> list[SensorColumns]:
    def having(role: str) -> list[int]:
        return [i for i, header in enumerate(headers) if header.role == role]

    groups: list[tuple[int, ...]] = list(zip(*map(having, "xyz"), strict=False))
    if not groups and any(headers[i].unit for i in having("magnitude")):
        groups = [(i,) for i in having("magnitude") if headers[i].unit]
    groups = groups or [(i,) for i in having("magnitude")]
    if groups and len(groups[0]) == 1 and (unnamed := _by_numbers(table)):
        groups = [unnamed.values] if len(unnamed.values) == 3 else groups

    clocks = [i for i in having("time") if np.isfinite(table.columns[i][:_SAMPLE]).any()]
    in_seconds = [i for i in clocks if headers[i].unit or "seconds" in table.headers[i].lower()]
    clocks = in_seconds or clocks
    if not clocks:  # a time whose header is in a language that we do not know
        unknown = [i for i, h in enumerate(headers) if h.role is None and h.unit is None]
        clocks = [i for i in unknown if _is_clock(table.columns[i], fractional=True)]
    if not clocks:  # a column near 9.8 with no times and no such name is a list of results
        groups = [g for g in groups if len(g) == 3 or names_acceleration(table.headers[g[0]])]
    return [SensorColumns(group, _clock_for(group, clocks, len(groups))) for group in groups]


def _clock_for(group: tuple[int, ...], clocks: list[int], groups: int) -> int | None:
    """With several sensors side by side, each has its time on its left."""
    left = [i for i in clocks if i < min(group)] if groups > 1 else []
    return left[-1] if left else next(iter(clocks), None)


def _is_clock(column: Floats, *, fractional: bool = False) -> bool:
    times = column[:_SAMPLE][np.isfinite(column[:_SAMPLE])]
    if times.size < 2 or np.abs(times).max() > 1e30 or (fractional and not (times % 1).any()):
        return False
    steps = np.diff(times)
    return bool(np.mean(steps >= 0) > 0.98 and np.mean(steps > 0) > 0.1)


def _by_numbers(table: Table) -> SensorColumns | None:
    """Time is the column that rises; a magnitude is the one that the three axes explain."""
    filled = [
        i
        for i, c in enumerate(table.columns)
        if np.isfinite(c[:_SAMPLE]).sum() * 2 > min(len(table), _SAMPLE)
    ]
    clocks = [i for i in filled if _is_clock(table.columns[i])]
    rest = [i for i in filled if i not in clocks]
    time = next((i for i in clocks if _is_clock(table.columns[i], fractional=True)), None)
    time = next(iter(clocks), None) if time is None else time
    if len(rest) == 4:
        for magnitude in rest:
            axes = [i for i in rest if i != magnitude]
            if np.nanmedian(np.abs(_length(table, axes) - _length(table, [magnitude]))) < 0.02:
                return SensorColumns(tuple(axes), time)
    if len(rest) not in (1, 3):
        return None
    if not any(table.headers) and len(rest) == 3 and time is not None:
        return SensorColumns(tuple(rest), time)
    # With so little to go by, the numbers themselves must look like a phone at rest.
    size = np.nanmedian(_length(table, rest))
    plausible = 9 < size < 10.6 or 0.92 < size < 1.08
    enough = len(table) >= 10 and (time is not None or not any(table.headers))
    return SensorColumns(tuple(rest), time) if plausible and enough else None


def _length(table: Table, columns: list[int]) -> Floats:
    sample = np.column_stack([table.columns[i][:_SAMPLE] for i in columns])
    return norm(np.nan_to_num(sample).clip(-1e30, 1e30))
