"""Which columns of a table hold a sensor's readings: by their headers, else by their numbers."""

import re
from collections.abc import Sequence

import numpy as np

from phyg.acquisition import refusals
from phyg.acquisition.apps.headers import Header, names_acceleration, parse_header, stem_of
from phyg.acquisition.apps.unnamed import SAMPLE, SensorColumns, axes_of, by_numbers, rises
from phyg.acquisition.recording import STANDARD_GRAVITY
from phyg.acquisition.tables.layout import stated_uses, states_roles
from phyg.acquisition.tables.names import column_named
from phyg.acquisition.tables.shapes import Role
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError, UsageError
from phyg.units import ACCELERATION, TIME, Dimension

_READING = Dimension("m/s²", {**ACCELERATION.factors, "g": STANDARD_GRAVITY})
_ROLES = [Role("time", "", TIME), *(Role(name, "", _READING) for name in "xyza")]
_ANGULAR = re.compile(r"angular velocity|centripet", re.IGNORECASE)


def select_columns(table: Table, names: Sequence[str] = ()) -> list[SensorColumns]:
    """One selection for each sensor in the table, or the one that the user's `names` make."""
    if states_roles(table, names):
        return [_by_role(table, names)]
    if names:
        return [_by_name(table, names)]
    headers = [parse_header(text) for text in table.headers]
    _refuse_empty_axes(table, headers)
    selections = _by_header(table, headers)
    if selections:
        return selections
    roles = {header.role for header in headers}
    if roles & {"x", "y", "z"} and any(header.unit == "m/s2" for header in headers):
        raise InputError(
            "missing_axis",
            "{source} is missing one of the axes x, y and z, and has no column of absolute "
            'acceleration, so any tilt of the phone would give a wrong g. Use "Export data" in the '
            "main menu of phyphox, not the export of one graph.",
            source=table.name,
        )
    if not len(table):
        raise refusals.not_a_table(table.name)
    selection = None if any(h.unit == "other" for h in headers) else by_numbers(table)
    if selection:
        return [selection]
    if any(table.headers):
        raise refusals.other_sensor(table.name, ", ".join(filter(None, table.headers)))
    raise InputError(
        "not_a_recording",
        "{source} has no header, and its columns do not look like time, x, y and z. Use the "
        "original export, or name the columns with {option.columns}.",
        source=table.name,
    )


def _refuse_empty_axes(table: Table, headers: Sequence[Header]) -> None:
    axes = [i for i, header in enumerate(headers) if header.role in ("x", "y", "z", "magnitude")]

    def is_filled(column: int) -> bool:
        return column in table.texts or bool(np.isfinite(table.columns[column]).any())

    if len(axes) >= 3 and not any(map(is_filled, axes)) and table.numeric():
        raise InputError(
            "no_samples",
            "In {source} the columns {columns} are empty. Check that the sensor was recording, and "
            "export its data again.",
            source=table.name,
            columns=", ".join(table.header(i) for i in axes),
        )


def _by_role(table: Table, entries: Sequence[str]) -> SensorColumns:
    uses = stated_uses(table.name, table, entries, _ROLES)
    places = {use.role: column for column, use in uses.items()}
    if len(places) < len(uses) or places.keys() - {"time"} not in ({"x", "y", "z"}, {"a"}):
        raise UsageError(
            "columns",
            "For a recording, {option.columns} needs one column for each of x, y and z, or one "
            "column for the magnitude a. A column for the time is optional.",
        )
    values, time = [places[name] for name in "xyza" if name in places], places.get("time")
    units = {column: use.unit for column, use in uses.items() if use.unit}
    return SensorColumns(tuple(values), time, units=units)


def _by_name(table: Table, names: Sequence[str]) -> SensorColumns:
    columns = [column_named(table.name, table, name) for name in names]
    if len(columns) > 4 or len(set(columns)) < len(columns):
        raise UsageError(
            "columns",
            "{option.columns} needs columns that are all different, in one of these orders: "
            "time,x,y,z or x,y,z or time,magnitude or the magnitude alone.",
        )
    time, values = (columns[0], columns[1:]) if len(columns) in (2, 4) else (None, columns)
    for header in map(table.header, values):
        if parse_header(header).unit in ("other", "s"):
            raise refusals.other_sensor(table.name, header)
    return SensorColumns(tuple(values), time)


def _axis_groups(table: Table, axes: Sequence[list[int]]) -> list[tuple[int, ...]]:
    """The x, y and z of each sensor. Among several, they belong together by name."""
    stems = [stem_of(header) for header in table.headers]
    groups = [
        group
        for stem in dict.fromkeys(stems)
        for group in zip(*([i for i in axis if stems[i] == stem] for axis in axes), strict=False)
    ]
    if groups or len({len(axis) for axis in axes}) > 1:
        return groups
    return list(zip(*axes, strict=True))


def _by_header(table: Table, headers: list[Header]) -> list[SensorColumns]:
    def having(role: str) -> list[int]:
        return [i for i, header in enumerate(headers) if header.role == role]

    groups = _axis_groups(table, [having(axis) for axis in "xyz"])
    if not groups and having("magnitude") and any(map(_ANGULAR.search, table.headers)):
        raise InputError(
            "other_sensor",
            "{source} contains a centripetal acceleration, without g, and an angular velocity. "
            'Record with the phyphox experiment "Acceleration with g".',
            source=table.name,
        )
    if not groups and any(headers[i].unit for i in having("magnitude")):
        groups = [(i,) for i in having("magnitude") if headers[i].unit]
    groups = groups or [(i,) for i in having("magnitude")]
    if groups and len(groups[0]) == 1 and (axes := axes_of(table, groups[0][0])):
        groups = [axes]

    clocks = [i for i in having("time") if np.isfinite(table.columns[i][:SAMPLE]).any()]
    in_seconds = [i for i in clocks if headers[i].unit or "seconds" in table.headers[i].lower()]
    clocks = in_seconds or clocks or list(table.clocks)
    if not clocks:  # a time whose header is in a language that we do not know
        unknown = [i for i, h in enumerate(headers) if h.role is None and h.unit is None]
        clocks = [i for i in unknown if rises(table.columns[i], fractional=True)]
    if not clocks:  # a column near 9.8 with no times and no such name is a list of results
        groups = [g for g in groups if len(g) == 3 or names_acceleration(table.headers[g[0]])]
    return [SensorColumns(group, _clock_for(group, clocks, len(groups))) for group in groups]


def _clock_for(group: tuple[int, ...], clocks: list[int], groups: int) -> int | None:
    """With several sensors side by side, each has its time on its left."""
    left = [i for i in clocks if i < min(group)] if groups > 1 else []
    return left[-1] if left else next(iter(clocks), None)
