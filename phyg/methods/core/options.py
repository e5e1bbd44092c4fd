"""The options that every method has: the place to compare with."""

from phyg import units
from phyg.acquisition.tables.choices import UNIT
from phyg.coverage_options import COVERAGE
from phyg.errors import UsageError
from phyg.options import Given, Option


def _check_place(given: Given) -> None:
    if given.has(REFERENCE) and (given.has(LATITUDE) or given.has(ALTITUDE)):
        raise UsageError(
            "two_references",
            "A reference value and a place both give local g. Give only one of them.",
        )
    if given.has(ALTITUDE) and not given.has(LATITUDE):
        raise UsageError(
            "no_latitude", "The altitude alone does not give local g. Add the latitude."
        )


LATITUDE = Option(
    "latitude",
    "Latitude",
    "The latitude, which gives local g.",
    units.ANGLE,
    (-90, 90),
    example="45.5",
)
ALTITUDE = Option(
    "altitude",
    "Altitude",
    "Height above sea level. Default: 0.",
    units.LENGTH,
    (-500, 12_000),
    example="120m",
    check=_check_place,
)
REFERENCE = Option(
    "reference",
    "Or local g",
    "Local g, in m/s^2, instead of the latitude.",
    units.ACCELERATION,
    (9, 11),
    example="9.806",
    check=_check_place,
)
PLACE = (LATITUDE, ALTITUDE, REFERENCE)


def shared_options(*values: object) -> dict[str, object]:
    """The arguments that every public function ends with, from `unit` to `reference`."""
    names = [option.name for option in (UNIT, *COVERAGE, *PLACE)]
    return dict(zip(names, values, strict=True))
