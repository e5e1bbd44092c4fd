"""Writes a recording as phyphox would export it."""

from collections.abc import Iterator, Sequence

import numpy as np

from phyg.acquisition.recording import Floats, Recording

_WITH_G = ("Acceleration {} (m/s^2)", "Absolute acceleration (m/s^2)")
_HEADERS = {
    "accelerometer": _WITH_G,
    "gravity": _WITH_G,
    "linear_acceleration": ("Linear Acceleration {} (m/s^2)", _WITH_G[1]),
    "gyroscope": ("Gyroscope {} (rad/s)", "Absolute (rad/s)"),
    "magnetic_field": ("Magnetic field {} (µT)", "Absolute field (µT)"),
}
_ROWS_AT_A_TIME = 50_000


def headers_of(recording: Recording) -> list[str]:
    return sensor_headers(recording.sensor, recording.has_axes)


def sensor_headers(sensor: str, has_axes: bool) -> list[str]:
    axis, absolute = _HEADERS[sensor]
    return ["Time (s)", *(axis.format(name) for name in "xyz" if has_axes), absolute]


def columns_of(recording: Recording) -> Floats:
    axes = [recording.values] if recording.has_axes else []
    return np.column_stack([recording.time, *axes, recording.magnitude])


def csv_blocks(
    headers: Sequence[str], rows: Floats, delimiter: str = ",", decimal_mark: str = "."
) -> Iterator[str]:
    """A quoted header, then numbers with ten digits and a bare exponent: `-1.250000000E-2`."""
    yield delimiter.join(f'"{header}"' for header in headers) + "\n"
    line = delimiter.join(["%.9E"] * len(headers)) + "\n"
    for start in range(0, len(rows), _ROWS_AT_A_TIME):
        block = rows[start : start + _ROWS_AT_A_TIME]
        text = (line * len(block)) % tuple(block.ravel().tolist())
        text = text.replace("E+0", "E").replace("E+", "E").replace("E-0", "E-")
        yield text.replace("NAN", "NaN").replace(".", decimal_mark)


def to_csv(recording: Recording, delimiter: str = ",", decimal_mark: str = ".") -> str:
    return "".join(
        csv_blocks(headers_of(recording), columns_of(recording), delimiter, decimal_mark)
    )
