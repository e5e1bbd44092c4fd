"""What a user can tell phyg about an accelerometer."""

from phyg import units
from phyg.options import Option
from phyg.sentences import phrase

RESOLUTION = Option(
    "resolution",
    "The sensor's step",
    "The sensor's step, in m/s^2.",
    units.ACCELERATION,
    (1e-9, 5),
    example="0.0024",
    plain="the sensor's step",
)
OFFSET = Option(
    "offset",
    "u of the offset",
    "Standard uncertainty of the offset, in m/s^2.",
    units.ACCELERATION,
    (0, 5),
    example="0.05",
)
GAIN = Option(
    "gain",
    "u of the gain",
    "Standard uncertainty of the gain, in percent.",
    units.PERCENT,
    (0, 50),
    example="0.5%",
)
SENSOR = (RESOLUTION, OFFSET, GAIN)

OPEN_EXPERIMENT = phrase('Switch to phyphox, and open "Acceleration with g".')
PREPARATION = phrase('In phyphox open "Acceleration with g", and allow remote access in its menu.')
