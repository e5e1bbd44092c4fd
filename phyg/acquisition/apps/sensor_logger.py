"""An export of the app Sensor Logger: a CSV for each sensor, and Metadata.csv.

The files name no units. By the app's documentation (UNITS.md and CROSSPLATFORM.md), they are in
m/s² and rad/s with Android's signs, with one exception. On iOS, unless `standardisation` is on,
every acceleration has the opposite sign, and the uncalibrated one is in g.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from phyg.acquisition.apps.phyphox_metadata import Metadata, rows_of
from phyg.acquisition.recording import Device
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.table import Sheet, Table
from phyg.acquisition.tables.text import Member
from phyg.errors import InputError

METADATA = "Metadata.csv"

_UNCALIBRATED = "AccelerometerUncalibrated"
_WITH_G = ("TotalAcceleration", _UNCALIBRATED)  # the better first; "Accelerometer" lacks g
_SUM = "Accelerometer + Gravity"
_ACCELERATIONS = (*_WITH_G, "Accelerometer", "Gravity")
_HEADER_ALONE = 64  # bytes; a sensor that was switched off leaves at most its header

Facts = Mapping[str, str]


def facts_in(metadata: Member | None) -> Facts | None:
    """What Metadata.csv says; None if it is not this app's."""
    rows = rows_of(metadata)
    pairs = zip(*rows[:2], strict=False) if len(rows) > 1 else ()
    facts = {key.strip().lower(): value.strip() for key, value in pairs}
    return facts if {"device name", "platform"} <= facts.keys() else None


def open_export(
    sheets: Sequence[Sheet], sizes: Mapping[str, int], facts: Facts
) -> tuple[list[Sheet], Metadata]:
    """The sheets with their units and signs. Of those that hold g, all but the best are spare."""
    is_ios = facts["platform"].lower() == "ios"
    as_ios = is_ios and facts.get("standardisation", "").lower() != "true"
    by_name = {
        sheet.name: replace(sheet, load=partial(_load, sheet, as_ios))
        for sheet in sheets
        if sizes[sheet.name] > _HEADER_ALONE or len(sheets) == 1
    }
    if is_ios and {"Accelerometer", "Gravity"} <= by_name.keys():
        parts = by_name["Accelerometer"], by_name["Gravity"]
        by_name[_SUM] = Sheet(_SUM, partial(_total, *parts), parts[0].path)
    best = next((name for name in (*_WITH_G, _SUM, "Accelerometer") if name in by_name), None)
    wanted = (best, "Gyroscope") if best or "Gyroscope" in by_name else tuple(by_name)
    marked = [replace(sheet, spare=name not in wanted) for name, sheet in by_name.items()]
    return marked, Metadata(Device("Apple" if is_ios else None, facts["device name"][:100] or None))


def _load(sheet: Sheet, as_ios: bool, choices: Choices) -> Table:
    table = sheet.load(choices)
    if sheet.name not in _ACCELERATIONS:
        return table
    unit = "g" if as_ios and sheet.name == _UNCALIBRATED else "m/s^2"
    headers, columns = list(table.headers), list(table.columns)
    for axis in _axes(table):
        headers[axis] += f" ({unit})"
        columns[axis] = -columns[axis] if as_ios else columns[axis]
    return replace(table, headers=tuple(headers), columns=tuple(columns))


def _axes(table: Table) -> list[int]:
    return [i for i, header in enumerate(table.headers) if header[:2].strip() in ("x", "y", "z")]


def _total(linear: Sheet, gravity: Sheet, choices: Choices) -> Table:
    """iOS splits what the accelerometer reads into these two, so their sum gives it back."""
    one, other = linear.load(choices), gravity.load(choices)
    if one.headers != other.headers or not np.array_equal(one.columns[0], other.columns[0]):
        raise InputError(
            "without_g",
            "The Accelerometer and Gravity files of this export do not have the same times, so "
            "they cannot be added. In Sensor Logger, turn on the uncalibrated data, and record "
            "again.",
        )
    axes = _axes(one)
    columns = [c + other.columns[i] if i in axes else c for i, c in enumerate(one.columns)]
    return replace(one, columns=tuple(columns))
