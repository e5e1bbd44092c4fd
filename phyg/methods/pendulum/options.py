"""The options of a pendulum, and the defaults that their help states."""

from phyg import units
from phyg.methods.trials.options import check_u
from phyg.options import Given, Option
from phyg.sentences import phrase

# Nobody knows where a phone's centre of mass is. The lengths stated with three public recordings
# were wrong by 1, 2 and 3 cm.
U_LENGTH = 0.015  # m
U_TAPE = 0.003  # m; several lengths share U_LENGTH, and each has this besides
PHONE_GYRATION = 0.04  # m; it is 48, 43 or 21 mm, according to the axis
USUAL_RELEASE = 10  # degrees: wide enough to follow, and with a correction of only 0.4 % of g
BALL_RELEASE = 4  # degrees: a resting sensor cannot measure the angle, so its effect is kept small
_HEAVIEST_STRING = 0.1  # kg, beside a bob whose mass is not given


def _check_string(given: Given) -> None:
    most = min(given.number(MASS) or _HEAVIEST_STRING, 1)
    STRING_MASS.require_within(given.required(STRING_MASS), 0, most)


LENGTH = Option(
    "length",
    "Length, from the pivot to the centre of mass",
    "From the pivot to the centre of mass, as 0.994 or 99.4cm. Give one for all, or one for each "
    "file.",
    units.LENGTH,
    (0.005, 20),
    example="99.4cm",
    plain="the length",
    many=True,
    needed=True,
)
LENGTH_U: Option = Option(
    "length_u",
    "u of the length",
    phrase(
        "Standard uncertainty of the length. Default: {mm:g}mm. Using several lengths reduces its "
        "effect.",
        mm=1000 * U_LENGTH,
    ),
    units.LENGTH,
    example="2mm",
    plain="the uncertainty of the length",
    many=True,
    prominent=True,
    check=lambda given: check_u(given, LENGTH, LENGTH_U),
)
GYRATION = Option(
    "gyration",
    "Radius of gyration",
    phrase(
        "The radius of gyration, for example of a rod. Give 0 if the length is already the "
        "equivalent length. For a phone: {cm:g}cm.",
        cm=100 * PHONE_GYRATION,
    ),
    units.LENGTH,
    (0, 2),
    example="4cm",
    plain="the radius of gyration",
)
AMPLITUDE = Option(
    "amplitude",
    "Angle of release",
    "The angle of release, if there is no gyroscope.",
    units.ANGLE,
    (0.1, 90),
    example="8",
    plain="the angle of release",
)
MASS = Option(
    "mass",
    "Mass of the bob",
    "The bob's mass, as 0.19 or 190g.",
    units.MASS,
    (0.001, 50),
    example="190g",
    plain="the mass of the bob",
)
STRING_MASS = Option(
    "string_mass",
    "Mass of the string",
    "The mass of the whole hanging string, at its longest.",
    units.MASS,
    example="0.4g",
    plain="the mass of the string",
    check=_check_string,
)
BALL = Option(
    "ball",
    "Diameter, if the bob is a ball",
    "The diameter, if the bob is a ball and the phone lay still.",
    units.LENGTH,
    (0.003, 0.4),
    example="40mm",
    plain="the diameter of the ball",
    prominent=True,
)
TIME = Option(
    "time",
    "Times from a stopwatch",
    "A time from a stopwatch. Can be repeated.",
    units.TIME,
    (0.1, 10_000),
    example="20.1",
    many=True,
)
TIME_U = Option(
    "time_u",
    "u of the timing",
    "Standard uncertainty of each time.",
    units.TIME,
    (0, 10),
    example="0.1s",
)
SWINGS = Option(
    "swings",
    "Full swings in each time",
    "The number of full swings in each time. Default: 1.",
    units.NUMBER,
    (0.5, 10_000),
    example="10",
)
OF_THE_PENDULUM = (LENGTH, LENGTH_U, GYRATION, AMPLITUDE, MASS, STRING_MASS, BALL)
