"""Options that mean the same in every command."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import click

from phyg.cli.declaring import Argument, Group, Option
from phyg.report.language import say


def parse_number(text: str | float) -> float:
    """A finite number, typed with a decimal point or a decimal comma."""
    typed = str(text).strip().replace("−", "-").replace(",", ".")
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", typed) or math.isinf(
        float(typed)
    ):
        raise click.BadParameter(say("{text!r} is not a number. Type one like 9.81.", text=text))
    return float(typed)


def _parse_percent(text: str) -> float:
    return parse_number(text.removesuffix("%"))


def _parse_probability(text: str) -> float:
    """0.95, 95 or 95%."""
    p = _parse_percent(text)
    return p / 100 if text.endswith("%") or p >= 50 else p


def number_option(name: str, *, metavar: str, help: str) -> Option:
    """An option that takes a number: `Annotated[float | None, number_option(...)]`."""
    return Option(name, metavar, parse_number, help=help)


Files = Annotated[
    list[Path],
    Argument(
        metavar="FILE...", help="Exports from phyphox: CSV, zip, folder, Excel or saved state."
    ),
]
Unit = Annotated[
    str | None, Option("--unit", metavar="g|m/s^2", help="The unit of a file that names none.")
]


@dataclass(frozen=True)
class Coverage(Group):
    coverage: Annotated[
        float | None,
        Option(
            "--coverage",
            metavar="P",
            kind=_parse_probability,
            help="Coverage probability, as 0.95 or 95%. Default: 95%.",
        ),
    ] = None
    k: Annotated[
        float | None, number_option("--k", metavar="K", help="A coverage factor, instead.")
    ] = None

    def __post_init__(self) -> None:
        from phyg.gum.coverage import expand

        expand(math.inf, self.coverage, self.k)


@dataclass(frozen=True)
class Place(Group):
    latitude: Annotated[
        float | None,
        number_option("--latitude", metavar="DEG", help="Compare with local g at this latitude."),
    ] = None
    altitude: Annotated[
        float | None,
        number_option("--altitude", metavar="M", help="Height above the sea. Default: 0."),
    ] = None
    reference: Annotated[
        float | None,
        number_option("--reference", metavar="G", help="Compare with this g, in m/s^2, instead."),
    ] = None

    def __post_init__(self) -> None:
        from phyg.methods.common.reference import local_reference

        local_reference(self.latitude, self.altitude, self.reference)


Resolution = Annotated[
    float | None, number_option("--resolution", metavar="STEP", help="The sensor's step, in m/s^2.")
]
Offset = Annotated[
    float | None,
    number_option("--offset", metavar="U", help="Standard uncertainty of the offset, in m/s^2."),
]
Gain = Annotated[
    float | None,
    Option(
        "--gain",
        metavar="PERCENT",
        kind=_parse_percent,
        help="Standard uncertainty of the gain, in percent.",
    ),
]


@dataclass(frozen=True)
class Still(Group):
    """The options of a resting measurement, from a file or live."""

    start: Annotated[
        float | None,
        number_option("--from", metavar="S", help="Use every reading from this time on."),
    ] = None
    end: Annotated[
        float | None, number_option("--to", metavar="S", help="Use every reading up to this time.")
    ] = None
    keep_all: Annotated[bool, Option("--keep-all", help="Use every reading, still or not.")] = False
    resolution: Resolution = None
    offset: Offset = None
    gain: Gain = None
    calibration: Annotated[
        Path | None,
        Option(
            "--calibration",
            metavar="FILE",
            help="Apply what phyg calibrate saved. --offset and --gain then say how far the "
            "sensor may have changed since.",
        ),
    ] = None

    def __post_init__(self) -> None:
        """Refuse now what would otherwise be refused only after a long read or capture."""
        from phyg.methods.calibration.file import load
        from phyg.methods.common.sensor import check_sensor_options
        from phyg.methods.still.signal import check_window

        check_window(self.start, self.end)
        check_sensor_options(self.resolution, self.offset, self.gain)
        if self.calibration is not None:
            load(self.calibration)
