"""The options of a drop, and the defaults that their help states."""

from phyg import units
from phyg.methods.trials.options import TIMER, check_u
from phyg.options import Option
from phyg.sentences import phrase

U_HEIGHT = 0.01  # m; a hand beside a tape, above a cushion
U_TAPE = 0.005  # m; several heights share U_HEIGHT, and each has this besides
U_SCALE = 2.0  # %; two public videos give values of g that are nearly 3 % low
U_TRIGGER = 0.002  # s; between the release and the start of a timer

HEIGHT = Option(
    "height",
    "Height, from the underside to the landing",
    "The distance fallen, as 1.2 or 120cm. Give one for all, or one for each file or fall.",
    units.LENGTH,
    (0.005, 20),
    example="120cm",
    many=True,
    needed=True,
)
HEIGHT_U: Option = Option(
    "height_u",
    "u of the height",
    phrase("Standard uncertainty of the height. Default: {mm:g}mm.", mm=1000 * U_HEIGHT),
    units.LENGTH,
    example="5mm",
    plain="the uncertainty of the height",
    many=True,
    prominent=True,
    check=lambda given: check_u(given, HEIGHT, HEIGHT_U),
)
TIME = Option(
    "time",
    "Times from a stopwatch",
    "A fall time from a stopwatch. Can be repeated.",
    units.TIME,
    (0.005, 3),
    example="449ms",
    many=True,
)
TIME_U = Option(
    "time_u",
    "u of the timing",
    phrase(
        "Standard uncertainty of the stopwatch's delay. Default: {ms:g}ms.", ms=1000 * U_TRIGGER
    ),
    units.TIME,
    (0, 0.3),
    example="1ms",
)
MICROPHONE = Option(
    "microphone",
    "Height of the microphone",
    "Height of the microphone above the landing point. Half the height of the fall is best.",
    units.LENGTH,
    (0, 20),
    example="60cm",
    plain="the height of the microphone",
)
DELAY = Option(
    "delay",
    "Fit a delay of the timer",
    "Fit a delay that all the times share.",
    "switch",
)
SCALE_U = Option(
    "scale_u",
    "u of a video's scale",
    phrase(
        "Standard uncertainty of the scale of positions, in percent. Default: {percent:g}.",
        percent=U_SCALE,
    ),
    units.PERCENT,
    (0, 20),
    example="1%",
    plain="the uncertainty of the scale",
)
OF_TIMED_FALLS = (HEIGHT, HEIGHT_U, TIME, TIME_U, MICROPHONE, DELAY, TIMER)
