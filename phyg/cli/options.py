"""Options that mean the same in every command."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from phyg.cli.declaring import Group, argument, option, parse_number
from phyg.errors import UsageError


def _parse_percent(text: str) -> float:
    return parse_number(text.removesuffix("%"))


def _parse_probability(text: str) -> float:
    """0.95, 95 or 95%."""
    p = _parse_percent(text)
    return p / 100 if text.endswith("%") or p >= 50 else p


FILES = argument("FILE...", "Exports from phyphox: CSV, zip, folder, Excel or saved state.")
LIVE_METHOD = click.Choice(["still", "poses", "pendulum"])
UNIT = option("--unit g|m/s^2", "The unit of a file that names none.")


@dataclass(frozen=True)
class TableOptions(Group):
    """How to read any table."""

    sheet: str | None = option("--sheet NAME", "The sheet, or the file in a zip or folder.")
    rows: str | None = option("--rows FIRST-LAST", "The lines of the file that hold the table.")
    header: bool | None = option(
        "--header/--no-header", "Whether the first row names the columns, if it holds numbers."
    )
    decimal: str | None = option("--decimal point|comma", "The decimal mark of the file.")


@dataclass(frozen=True)
class RecordingOptions(TableOptions):
    """How to read a recording."""

    columns: str | None = option(
        "--columns T,X,Y,Z", "The columns to read, by name or number. Default: found by phyg."
    )
    unit: str | None = UNIT


@dataclass(frozen=True)
class Coverage(Group):
    coverage: float | None = option(
        "--coverage P", "Coverage probability, as 0.95 or 95%. Default: 95%.", _parse_probability
    )
    k: float | None = option("--k K", "A coverage factor, instead.")

    def __post_init__(self) -> None:
        from phyg.gum.coverage import expand

        expand(math.inf, self.coverage, self.k)


@dataclass(frozen=True)
class Place(Group):
    latitude: float | None = option("--latitude DEG", "The latitude, which gives local g.")
    altitude: float | None = option("--altitude M", "Height above the sea. Default: 0.")
    reference: float | None = option("--reference G", "Local g, in m/s^2, instead.")

    def __post_init__(self) -> None:
        from phyg.methods.core.reference import local_reference

        local_reference(self.latitude, self.altitude, self.reference)


REFERENCE = option("--reference VALUE", 'Compare with this, as 9.81 or "9.81 +- 0.01 m/s^2".')
_TRIALS, _MOST_TRIALS = 1_000_000, 10_000_000


@dataclass(frozen=True)
class MonteCarloOptions(Group):
    monte_carlo: bool = option("--monte-carlo", "Check the result by the Monte Carlo method.")
    trials: float | None = option("--trials N", "Monte Carlo trials. Default: a million.")
    seed: int | None = option("--seed N", "Monte Carlo seed. Default: 0.")

    def arguments(self) -> dict[str, Any]:
        trials = self.trials
        if trials is not None and not (trials.is_integer() and 0 < trials <= _MOST_TRIALS):
            raise UsageError(
                "trials",
                "--trials takes a whole number up to {most}, not {trials:g}. Try 1000000.",
                most=_MOST_TRIALS,
                trials=trials,
            )
        if self.monte_carlo or trials is not None or self.seed is not None:
            return {"trials": int(trials or _TRIALS), "seed": self.seed or 0}
        return {}


RESOLUTION = option("--resolution STEP", "The sensor's step, in m/s^2.")
OFFSET = option("--offset U", "Standard uncertainty of the offset, in m/s^2.")
GAIN = option("--gain PERCENT", "Standard uncertainty of the gain, in percent.", _parse_percent)


@dataclass(frozen=True)
class Still(Group):
    """The options of a resting measurement, from a file or live."""

    start: float | None = option("--from S", "Use every reading from this time on.")
    end: float | None = option("--to S", "Use every reading up to this time.")
    keep_all: bool = option("--keep-all", "Use every reading, still or not.")
    resolution: float | None = RESOLUTION
    offset: float | None = OFFSET
    gain: float | None = GAIN
    calibration: Path | None = option(
        "--calibration FILE",
        "Apply what phyg calibrate saved. --offset and --gain then say how far the "
        "sensor may have changed since.",
    )

    def __post_init__(self) -> None:
        """Refuse now what would otherwise be refused only after a long read or capture."""
        from phyg.methods.calibration.file import load
        from phyg.methods.resting.sensor import check_sensor_options
        from phyg.methods.still.signal import check_window

        check_window(self.start, self.end)
        check_sensor_options(self.resolution, self.offset, self.gain)
        if self.calibration is not None:
            load(self.calibration)
