"""g from the height and the time of a fall."""

from pathlib import Path

from phyg.methods.core.record import EXPORT_IT, Example, Method, TrialKeys
from phyg.methods.drop.options import OF_TIMED_FALLS, SCALE_U
from phyg.methods.drop.table import TABLE
from phyg.methods.trials.options import MOSTLY_SHARED
from phyg.sentences import phrase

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
    equipment=phrase("A tape measure, and a cushion for the phone or a steel ball to drop."),
    precision=phrase("About 15 % with the phone, and 2 % with a ball."),
    outline=[
        phrase(
            'Measure a height of about a metre above a thick cushion. Open "Acceleration with g".'
        ),
        phrase("Press play, hold the phone still for two seconds, and open your fingers."),
        EXPORT_IT,
    ],
    files=phrase(
        "Acceleration or the acoustic stopwatch from phyphox, a table of times, or positions from "
        "a video."
    ),
    examples=[
        Example(["fall.zip"], {"height": "120cm", "height_u": "5mm"}),
        Example([], {"time": ["449ms", "447ms"], "height": 1, "microphone": 0}),
        Example(["times.csv"], {"timer": "electronic"}),
        Example(["tracker.txt"], {"scale_u": "1%"}),
    ],
    procedure="phyg.methods.drop.procedure",
    own_options=(*OF_TIMED_FALLS, SCALE_U),
    table=TABLE,
    steps=[
        phrase('In phyphox open "Acoustic Stopwatch", and press play.'),
        phrase("Drop a ball from a measured height, so that its release makes a sound."),
    ],
    drawing=Path(__file__).with_name("drawing.svg"),
    shared_errors=dict.fromkeys(("height", "by_hand", "reaction", "aside", "scale"), MOSTLY_SHARED)
    | dict.fromkeys(("trigger", "sound", "drag", "smoothing"), 1.0),
    trial_keys=TrialKeys(
        "falls", "height", "time", headers=(phrase("height {n} (m)"), phrase("time {n} (s)"))
    ),
)
