"""g from the height and the time of a fall."""

from pathlib import Path

from phyg import units
from phyg.acquisition.tables.choices import TableShape
from phyg.methods.core.record import Example, Method, TrialKeys
from phyg.methods.trials.options import MOSTLY_SHARED, check_u
from phyg.options import Option
from phyg.sentences import phrase

U_HEIGHT = 0.01  # m; a hand beside a tape, above a cushion
U_TRIGGER = 0.002  # s; between the release and its sound

HEIGHT = Option(
    "height",
    "Height, from the underside to the landing",
    "The distance fallen, as 1.2 or 120cm. Once, or once for each file or fall.",
    units.LENGTH,
    (0.05, 20),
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
    "A fall time from a stopwatch. Repeat it.",
    units.TIME,
    (0.05, 3),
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
    "Height of the stopwatch above the landing.",
    units.LENGTH,
    (0, 20),
    example="60cm",
    plain="the height of the microphone",
)
DELAY = Option(
    "delay",
    "Fit a delay of the timer",
    "Fit a delay of the timer, instead of an error of the heights.",
    "switch",
)
TABLE = TableShape(TIME, HEIGHT)

METHOD = Method(
    name="drop",
    command="drop",
    rank=4,
    label=phrase("drop"),
    summary=phrase("g from the time and the height of a fall."),
    description=phrase(
        'Record "Acceleration with g" in phyphox, hold the phone still, and drop it onto something '
        'soft. Or time a falling ball with the "Acoustic Stopwatch".'
    ),
    files=phrase("Acceleration or the acoustic stopwatch from phyphox, or a table of times."),
    examples=[
        Example(["fall.zip"], {"height": "120cm", "height_u": "5mm"}),
        Example([], {"time": ["449ms", "447ms"], "height": 1, "microphone": 0}),
        Example(["times.csv"], {"delay": True}),
    ],
    procedure="phyg.methods.drop.procedure",
    own_options=(HEIGHT, HEIGHT_U, TIME, TIME_U, MICROPHONE, DELAY),
    table=TABLE,
    steps=[
        phrase('In phyphox open "Acoustic Stopwatch", and press play.'),
        phrase("Let a ball fall from a measured height, with a sound at its release."),
    ],
    drawing=Path(__file__).with_name("drawing.svg"),
    shared_errors=dict.fromkeys(("height", "by_hand"), MOSTLY_SHARED)
    | dict.fromkeys(("trigger", "sound", "drag", "smoothing"), 1.0),
    trial_keys=TrialKeys("falls", "height", "time"),
)
