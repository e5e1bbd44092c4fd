"""From columns of a table to a `Recording`: units, missing rows, and which sensor it really is."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from phyg.acquisition import refusals
from phyg.acquisition.apps.columns import SensorColumns
from phyg.acquisition.apps.headers import Header, parse_header, sensor_named
from phyg.acquisition.recording import (
    BEYOND_ANY_SENSOR,
    NOMINAL_RATE,
    STANDARD_GRAVITY,
    Floats,
    Recording,
    Sensor,
    norm,
)
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError, Notice, UsageError

_UNIT_FACTORS = {"g": STANDARD_GRAVITY, "m/s^2": 1.0, "m/s2": 1.0, "m/s²": 1.0}
_NEAR_G = (8.3, 11.3)  # m/s²; only to tell sensors apart


def unit_factor(unit: str | None) -> float | None:
    """m/s² in one of the user's units."""
    if unit is not None and unit not in _UNIT_FACTORS:
        raise UsageError("unit", "The unit {unit!r} is not known. Give g or m/s^2.", unit=unit)
    return None if unit is None else _UNIT_FACTORS[unit]


def to_recording(
    table: Table, selection: SensorColumns, name: str, factor: float | None
) -> Recording:
    """`name` is that of the sheet or file; `factor` applies if the headers name no unit."""
    headers = [parse_header(table.headers[i]) for i in selection.values]
    stated = next((header.factor for header in headers if header.unit), None)
    good = _good_rows(table, selection)
    rows = slice(None) if good.all() else good  # a slice copies nothing
    values = np.empty((int(good.sum()), len(headers)), order="F")
    for axis, (column, header) in enumerate(zip(selection.values, headers, strict=True)):
        scale = header.factor if header.unit else stated or factor or 1.0
        np.multiply(table.columns[column][rows], scale, out=values[:, axis])

    notices = []
    if factor == STANDARD_GRAVITY and not stated and reads_near_g(values, factor):
        values /= factor  # one --unit g serves a batch of files, and this one is in m/s²
        notices.append(Notice("unit_ignored"))
    if dropped := len(table) - len(values) + table.cut_short:
        notices.append(Notice("rows_dropped", {"rows": dropped}))
    time = None
    if selection.time is not None:
        clock = parse_header(table.headers[selection.time])
        time = _seconds(table.columns[selection.time][rows], clock, notices)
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
    return replace(recording, sensor=sensor, notices=tuple(notices))


def _good_rows(table: Table, selection: SensorColumns) -> NDArray[np.bool_]:
    """The rows with a number in each column. A few bad ones are dropped; many mean damage."""
    good = np.ones(len(table), dtype=bool)
    spoilt: dict[int, str] = {}
    for column in (*selection.values, selection.time):
        if column is None:
            continue
        numbers = table.columns[column]
        limit = 1e30 if column == selection.time else BEYOND_ANY_SENSOR
        if numbers.size and -limit < numbers.min() <= numbers.max() < limit:
            continue
        size = np.abs(numbers)
        good &= size < limit
        spoilt |= table.texts.get(column, {})
        spoilt |= {
            int(row): f"{numbers[row]:.3g}" for row in np.flatnonzero(size >= limit)[:10_000]
        }
    if len(spoilt) > min(max(0.01 * len(table), 5), 9000) or (spoilt and not good.any()):
        row = min(spoilt)
        raise InputError(
            "damaged_numbers",
            'The numbers in {source} are damaged: line {line} has "{text}", which is no '
            "reading. A spreadsheet does this when it takes the decimal mark for a thousands mark "
            "or a date. Use the original export, without opening and saving it.",
            source=table.name,
            line=table.first_line + row,
            text=spoilt[row][:40],
        )
    if not good.any():
        raise refusals.no_samples(table.name)
    return good


def _seconds(clock: Floats, header: Header, notices: list[Notice]) -> Floats | None:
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
            "{source} names no unit, and its readings are about {size:.2f}. "
            "If they are in units of g, add --unit g.",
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
    return "gravity" if _is_fused(values, size, label) else "accelerometer"


def _is_fused(values: Floats, size: Floats, label: Sensor | None) -> bool:
    """The Gravity sensor only turns a vector of fixed length, so |a| has none of the noise."""
    middle = float(np.median(size))
    spread = float(np.quantile(np.abs(size - middle), 0.9))
    if size.size < 10 or spread > (1e-3 if label == "gravity" else 5e-5):
        return False
    conventional = min(abs(middle - 9.81), abs(middle - STANDARD_GRAVITY)) < 5e-5
    turning = len(np.unique(values, axis=0)) > 50
    return label == "gravity" or conventional or turning
