"""The one thing that every source of data becomes."""

from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from phyg.errors import InputError, Notice
from phyg.keywords import checks_keywords
from phyg.provenance import Provenance

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Floats = NDArray[np.float64]
Sensor = Literal["accelerometer", "linear_acceleration", "gravity", "gyroscope"]

STANDARD_GRAVITY = 9.80665  # m/s² in one "g" as a unit (3rd CGPM); never used as a value of g
NOMINAL_RATE = 100.0  # Hz, to give an order to readings that came without their times
BEYOND_ANY_SENSOR = 2000.0  # m/s²; phones saturate below 320
TINY = 1e-9  # far below any reading; it keeps a division by a length from failing
_RATE_SAMPLE = 200_000  # readings
_HEADERS = {  # of each axis, and of the magnitude
    "accelerometer": ("Acceleration {} (m/s^2)", "Absolute acceleration (m/s^2)"),
    "linear_acceleration": (
        "Linear Acceleration {} (m/s^2)",
        "Absolute linear acceleration (m/s^2)",
    ),
    "gravity": ("Gravity {} (m/s^2)", "Absolute gravity (m/s^2)"),
    "gyroscope": ("Gyroscope {} (rad/s)", "Absolute (rad/s)"),
    "magnetic_field": ("Magnetic field {} (uT)", "Absolute field (uT)"),
}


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


@checks_keywords
@dataclass(frozen=True, eq=False, repr=False)
class Recording:
    """Readings of one sensor, in SI units.

    `values` has a row for each time: x, y and z, or the magnitude alone. `pauses` are the times
    at which the measurement was paused and resumed; `time` runs on as if they had not happened.
    Where the source had no times, `timed` is false and `time` only numbers the readings.

    Raises `InputError` if the arrays do not fit each other, or if a number is not finite.

    >>> phyg.Recording([0.0, 0.5, 1.0], [9.81, 9.80, 9.82])
    <Recording 'recording': accelerometer, N = 3 at 2 Hz, for 1 s>
    """

    time: Floats
    values: Floats
    sensor: Sensor = "accelerometer"
    source: str = "recording"
    device: Device = field(default_factory=Device)
    pauses: tuple[float, ...] = ()
    timed: bool = True
    sha256: str | None = None
    notices: tuple[Notice, ...] = ()
    _read: Provenance | None = field(default=None, kw_only=True)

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

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns the readings as a pandas DataFrame, under the headers that phyphox exports.

        >>> phyg.Recording([0.0, 0.5], [9.81, 9.80]).to_dataframe()
           Time (s)  Absolute acceleration (m/s^2)
        0       0.0                           9.81
        1       0.5                           9.80
        """
        import pandas as pd

        columns = [self.time, *self._curves().values()]
        named = list(zip(headers_of(self.sensor, self.has_axes), columns, strict=True))
        return pd.DataFrame(dict(named if self.timed else named[1:]))

    @checks_keywords
    def plot(
        self, path: str | PathLike[str] | None = None, *, lang: str = "en", ax: "Axes | None" = None
    ) -> "Figure | Axes":
        """Draw the readings against time. A notebook shows the figure.

        With a `path` (.png, .svg or .pdf) it is saved too. With `ax` it is drawn into those axes.

        Returns the new figure, or `ax`. Raises `UsageError` for another ending of the path, and
        `InputError` if the file cannot be written.

        >>> figure = phyg.read("data/simulated-rest.csv").plot("readings.png")
        """
        from phyg.report.readings import plot_readings

        time, y_label = self.time if self.timed else None, "{} ({})".format(*self._symbol_and_unit)
        return plot_readings(self.source, time, self._curves(), y_label, lang, path, ax)

    @property
    def _symbol_and_unit(self) -> tuple[str, str]:
        return ("ω", "rad/s") if self.sensor == "gyroscope" else ("a", "m/s²")

    def _curves(self) -> dict[str, Floats]:
        axes = dict(zip("xyz", self.values.T, strict=True)) if self.has_axes else {}
        return {**axes, f"|{self._symbol_and_unit[0]}|": self.magnitude}

    def __repr__(self) -> str:
        timing = " with no times"
        if self.timed and len(self) > 1:
            timing = f" at {self.rate_hz:.4g} Hz, for {np.ptp(self.time):.4g} s"
        return f"<Recording {self.source!r}: {self.sensor}, N = {len(self)}{timing}>"


def headers_of(sensor: str, has_axes: bool) -> list[str]:
    """As phyphox exports them: the time, any axes, and the magnitude."""
    axis, magnitude = _HEADERS[sensor]
    return ["Time (s)", *map(axis.format, "xyz" if has_axes else ""), magnitude]


def provenance_of(recording: Recording) -> Provenance | None:
    """What was read to make it. This is no attribute, because it is not public."""
    return recording._read


def norm(vectors: Floats) -> Floats:
    """The length of each row."""
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))
