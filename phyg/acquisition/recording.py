"""The one thing that every source of data becomes."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from phyg.errors import InputError, Notice
from phyg.provenance import Provenance

Floats = NDArray[np.float64]
Sensor = Literal["accelerometer", "linear_acceleration", "gravity", "gyroscope"]

STANDARD_GRAVITY = 9.80665  # m/s² in one "g" as a unit (3rd CGPM); never used as a value of g
NOMINAL_RATE = 100.0  # Hz, to give an order to readings that came without their times
BEYOND_ANY_SENSOR = 2000.0  # m/s²; phones saturate below 320
TINY = 1e-9  # far below any reading; it keeps a division by a length from failing
_RATE_SAMPLE = 200_000  # readings


@dataclass(frozen=True)
class Device:
    """What a phone says of itself. `resolution` is its accelerometer's step, in m/s²."""

    brand: str | None = None
    model: str | None = None
    sensor_name: str | None = None
    resolution: float | None = None

    @property
    def name(self) -> str | None:
        return " ".join(part for part in (self.brand, self.model) if part) or None


@dataclass(frozen=True, eq=False)
class Recording:
    """Readings of one sensor, in SI units.

    `values` has a row for each time: x, y and z, or the magnitude alone. `pauses` are the times
    at which the measurement was paused and resumed; `time` runs on as if they had not happened.
    Where the source had no times, `timed` is false and `time` only numbers the readings.
    """

    time: Floats = field(repr=False)
    values: Floats = field(repr=False)
    sensor: Sensor = "accelerometer"
    source: str = "recording"
    device: Device = field(default_factory=Device)
    pauses: tuple[float, ...] = ()
    timed: bool = True
    sha256: str | None = None
    notices: tuple[Notice, ...] = ()
    _read: Provenance | None = field(default=None, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        time, values = np.asarray(self.time, dtype=float), np.asarray(self.values, dtype=float)
        if values.ndim == 1:
            values = values[:, np.newaxis]
        fits = time.ndim == 1 and values.shape in ((time.size, 3), (time.size, 1))
        if not (fits and np.isfinite(time).all() and np.isfinite(values).all()):
            raise InputError(
                "bad_recording",
                "A recording needs n times and n rows of x, y and z, all finite numbers. "
                "Check the shapes of the arrays, and leave out the rows with NaN.",
            )
        object.__setattr__(self, "time", time)
        object.__setattr__(self, "values", values)

    def __len__(self) -> int:
        return self.time.size

    @property
    def has_axes(self) -> bool:
        return bool(self.values.shape[1] == 3)

    @cached_property
    def magnitude(self) -> Floats:
        """|a| = √(x² + y² + z²) of each reading."""
        return norm(self.values)

    @cached_property
    def rate_hz(self) -> float:
        """Readings per second, leaving out gaps and steps back in time."""
        steps = np.diff(self.time[:_RATE_SAMPLE])
        forward = steps[steps > 0]
        if forward.size == 0:
            return NOMINAL_RATE
        usual = steps[(steps >= 0) & (steps <= 20 * np.median(forward))]
        return float(np.clip(1 / max(usual.mean(), 1e-9), 1e-9, 1e9))


def provenance_of(recording: Recording) -> Provenance | None:
    """What was read to make it. This is no attribute, because it is not public."""
    return recording._read


def norm(vectors: Floats) -> Floats:
    """The length of each row."""
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))
