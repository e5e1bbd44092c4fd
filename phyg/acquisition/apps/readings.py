"""From columns of a table to a `Recording`: units, missing rows, and which sensor it really is."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from phyg.acquisition import refusals
from phyg.acquisition.apps.columns import select_columns
from phyg.acquisition.apps.headers import Header, parse_header, sensor_named
from phyg.acquisition.apps.unnamed import SAMPLE, SensorColumns
from phyg.acquisition.recording import (
    BEYOND_ANY_SENSOR,
    NOMINAL_RATE,
    STANDARD_GRAVITY,
    Floats,
    Recording,
    Sensor,
    norm,
)
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.clocks import elapsed
from phyg.acquisition.tables.headers import split_header
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError, Notice, UsageError
from phyg.provenance import Provenance

_UNIT_FACTORS = {"g": STANDARD_GRAVITY, "m/s^2": 1.0, "m/s2": 1.0, "m/s²": 1.0}
_UNIT_NAMES = {STANDARD_GRAVITY: "g", STANDARD_GRAVITY / 1000: "mg", 0.01: "cm/s²"}
_RAW_COUNTS = (30, 2**20)  # for 1 g; from a converter of 8 bits to one of 20
_WITHOUT_G = 3.0  # m/s²; over two seconds a hand's accelerations cancel to less, but g does not
_NEAR_G = (8.3, 11.3)  # m/s²; only to tell sensors apart


def unit_factor(unit: str | None) -> float | None:
    """m/s² in one of the user's units."""
    if unit is not None and unit not in _UNIT_FACTORS:
        raise UsageError("unit", "The unit {unit!r} is not known. Give g or m/s^2.", unit=unit)
    return None if unit is None else _UNIT_FACTORS[unit]


def recordings_in(table: Table, name: str, shown: str | None, choices: Choices) -> list[Recording]:
    """A recording for each sensor in a table. A fault in one sensor's columns spares the others.

    `name` is that of the sheet or file, and `shown` is what the result calls the table.
    """
    recordings, errors = [], []
    for selection in select_columns(table, choices.columns):
        try:
            recordings.append(_recording(table, selection, name, shown, unit_factor(choices.unit)))
        except InputError as error:
            errors.append(error)
    if errors and not any(reads_near_g(one.values, 1.0) for one in recordings):
        raise errors[0]
    return recordings


def _recording(
    table: Table, selection: SensorColumns, name: str, shown: str | None, factor: float | None
) -> Recording:
    """`factor` applies if the headers name no unit."""
    table = _with_units(table, selection.units)
    headers = [parse_header(table.headers[i]) for i in selection.values]
    stated = next((header.factor for header in headers if header.unit), None)
    if not stated:
        _refuse_raw_counts(table, selection)
    good = _good_rows(table, selection)
    rows = slice(None) if good.all() else good  # a slice copies nothing
    values = np.empty((int(good.sum()), len(headers)), order="F")
    for axis, (column, header) in enumerate(zip(selection.values, headers, strict=True)):
        scale = header.factor if header.unit else stated or factor or 1.0
        np.multiply(table.columns[column][rows], scale, out=values[:, axis])

    notices = list(table.notices)
    if factor == STANDARD_GRAVITY and not stated and reads_near_g(values, factor):
        values /= factor  # one --unit g serves a batch of files, and this one is in m/s²
        factor = 1.0
        notices.append(Notice("unit_ignored"))
    if (dropped := len(table) - len(values) - len(table.left_out) + table.cut_short) > 0:
        notices.append(Notice("rows_dropped", {"rows": dropped}))
    time = None
    if selection.time is not None and selection.time in table.clocks:
        time = elapsed(table.clocks[selection.time][rows])
        time = time if np.ptp(time) else None
    elif selection.time is not None:
        clock = parse_header(table.headers[selection.time])
        time = in_seconds(table.columns[selection.time][rows], clock, notices)
    if time is None:
        notices.append(Notice("no_time"))
    elif np.mean(time[1:] < time[:-1]) > 0.9:  # sorted with the newest first
        time, values = time[::-1], values[::-1]
    elif (back := np.diff(time).min()) < -0.1:
        notices.append(Notice("time_jumps_back", {"seconds": -float(back)}))

    sample = values[:: max(1, len(values) // 20_000)]
    written = next((header.sensor for header in headers if header.sensor), None)
    label = written or sensor_named(name)
    if label == "gyroscope" and any(header.unit == "m/s2" for header in headers):
        label = written = None
    if not (stated or factor) and label != "gyroscope":
        _require_unit_if_near_one(table.name, sample)
    recording = Recording(
        np.arange(len(values)) / NOMINAL_RATE if time is None else time,
        values,
        source=table.name,
        timed=time is not None,
    )
    sensor = _judge(sample, len(values) / recording.rate_hz, label, certain=written is not None)
    if sensor == "accelerometer" and written:
        notices.append(Notice("header_contradicted"))
    used = [i for i in (selection.time, *selection.values) if i is not None]
    names = [table.header(i) for i in used]
    if selection.assumed:
        notices.append(Notice("columns_assumed", {"columns": ", ".join(names)}))
    names[-len(headers) :] = [split_header(name)[0] for name in names[-len(headers) :]]
    unit = _unit_name(sensor, stated or factor or 1.0)
    read = Provenance(shown, tuple(names), unit, unused_columns=unused_in(table, used))
    return replace(recording, sensor=sensor, notices=tuple(notices), _read=read)


def _with_units(table: Table, units: Mapping[int, str]) -> Table:
    headers = list(table.headers)
    for column, unit in units.items():
        headers[column] = f"{split_header(table.header(column))[0]} ({unit})"
    return replace(table, headers=tuple(headers))


def unused_in(table: Table, used: Sequence[int]) -> tuple[str, ...]:
    """The other columns of numbers. The magnitude beside three axes only repeats them."""
    others = (i for i, column in enumerate(table.columns) if np.isfinite(column[:SAMPLE]).any())
    names = (table.header(i) for i in others if i not in used)
    return tuple(name for name in names if len(used) < 3 or parse_header(name).role != "magnitude")


def _unit_name(sensor: Sensor, factor: float) -> str:
    if sensor == "gyroscope":
        return "rad/s" if factor in (1.0, STANDARD_GRAVITY) else "°/s"
    return _UNIT_NAMES.get(factor, "m/s²")


def _refuse_raw_counts(table: Table, selection: SensorColumns) -> None:
    sample = np.column_stack([table.columns[i][:SAMPLE] for i in selection.values])
    sample = sample[np.isfinite(sample).all(axis=1)]
    if not sample.size or (sample % 1).any() or np.abs(sample).max() > _RAW_COUNTS[1]:
        return
    size = float(np.median(norm(sample)))
    if size > _RAW_COUNTS[0] and not reads_near_g(sample, 1000):  # 9812 has only lost its point
        raise InputError(
            "raw_counts",
            "{source} contains whole numbers near {size:.0f}. They are a sensor's raw counts, or "
            "are in a unit that the file does not state. Convert them to m/s² with the sensor's "
            "data sheet, or write the unit in the headers, as in ax (mg).",
            source=table.name,
            size=size,
        )


def _good_rows(table: Table, selection: SensorColumns) -> NDArray[np.bool_]:
    """The rows with a number in each column. A few bad ones are dropped; many mean damage."""
    good = np.ones(len(table), dtype=bool)
    spoilt: dict[int, str] = {}
    for column in (*selection.values, selection.time):
        if column is None:
            continue
        is_clock = column == selection.time and column in table.clocks
        numbers = table.clocks[column] if is_clock else table.columns[column]
        limit = 1e30 if column == selection.time else BEYOND_ANY_SENSOR
        if numbers.size and -limit < numbers.min() <= numbers.max() < limit:
            continue
        size = np.abs(numbers)
        good &= size < limit
        spoilt |= {row: text for row, text in table.texts.get(column, {}).items() if not good[row]}
        spoilt |= {
            int(row): f"{numbers[row]:.3g}" for row in np.flatnonzero(size >= limit)[:10_000]
        }
    if len(spoilt) > min(max(0.01 * len(table), 5), 9000) or (spoilt and not good.any()):
        row = min(spoilt)
        raise InputError(
            "damaged_numbers",
            'The numbers in {source} are damaged: line {line} has "{text}", which is not a '
            "reading. A spreadsheet does this when it mistakes the decimal mark for a thousands "
            "separator, or the number for a date. Use the original export, without opening and "
            "saving it.",
            source=table.name,
            line=table.first_line + row,
            text=spoilt[row][:40],
        )
    if table.headers[selection.values[0]] == "gFx":  # zeros, until the sensor's first reading
        good &= np.any([table.columns[i] != 0 for i in selection.values], axis=0)
    if not good.any():
        raise refusals.no_samples(table.name)
    return good


def in_seconds(clock: Floats, header: Header, notices: list[Notice]) -> Floats | None:
    """Times in seconds; None if the clock never moves."""
    if np.ptp(clock) == 0:
        return None
    factor, origin = header.factor, float(clock[0])
    if header.unit is None and abs(origin) > 1e11:  # since 1970: the size shows the unit
        factor = 1e-9 if origin > 1e17 else 1e-6 if origin > 1e14 else 1e-3
    elif header.unit is None and not (clock % 1).any() and np.median(np.diff(clock)) > 1:
        factor = 1e-9 if np.median(np.diff(clock)) > 1e5 else 1e-3
        notices.append(Notice("time_unit_assumed", {"unit": "ms" if factor == 1e-3 else "ns"}))
    if abs(origin) * factor > 1e8:
        clock = clock - origin
    return clock if factor == 1 else clock * factor


def reads_near_g(values: Floats, factor: float) -> bool:
    return bool(_NEAR_G[0] < np.median(norm(values[:20_000])) / factor < _NEAR_G[1])


def _require_unit_if_near_one(source: str, values: Floats) -> None:
    size = float(np.median(norm(values)))
    if 0.8 < size < 1.25:
        raise InputError(
            "unit_needed",
            "{source} does not state its unit, and its readings are about {size:.2f}. If they are "
            "in units of g, add {option.unit:g}.",
            source=source,
            size=size,
        )


def _judge(values: Floats, seconds: float, label: Sensor | None, *, certain: bool) -> Sensor:
    """The sensor that the readings show. A label settles what they leave open."""
    if label == "gyroscope" or (label == "gravity" and certain):
        return label
    size = norm(values)
    near_g = np.mean((size > _NEAR_G[0]) & (size < _NEAR_G[1]))
    if label == "linear_acceleration" and (near_g < 0.9 or (certain and seconds < 2)):
        return label  # in free fall it too reads g, but never for long
    if near_g < 0.1 and np.median(size) < 5:
        return "linear_acceleration"
    if near_g < 0.5 and _steady_part(values, seconds) < _WITHOUT_G:
        return "linear_acceleration"
    return "gravity" if _is_fused(values, size, label) else "accelerometer"


def _steady_part(values: Floats, seconds: float) -> float:
    """The usual length of the mean vector over two seconds; infinite if there are too few."""
    if seconds < 2 or len(values) < 10:
        return math.inf
    blocks = np.array_split(values, int(min(seconds / 2, len(values) / 10)))
    return float(np.median(norm(np.array([block.mean(axis=0) for block in blocks]))))


def _is_fused(values: Floats, size: Floats, label: Sensor | None) -> bool:
    """The Gravity sensor only turns a vector of fixed length, so |a| has none of the noise."""
    middle = float(np.median(size))
    spread = float(np.quantile(np.abs(size - middle), 0.9))
    if size.size < 10 or spread > (1e-3 if label == "gravity" else 5e-5):
        return False
    conventional = min(abs(middle - 9.81), abs(middle - STANDARD_GRAVITY)) < 5e-5
    turning = len(np.unique(values, axis=0)) > 50
    return label == "gravity" or conventional or turning
