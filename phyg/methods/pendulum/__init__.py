"""g from the length and the period of a pendulum."""

import math
from pathlib import Path

from phyg.methods.core.record import ALLOW_REMOTE, Chart, Example, Live, Method, TrialKeys
from phyg.methods.pendulum import options
from phyg.methods.pendulum.table import TABLE
from phyg.methods.trials.options import MOSTLY_SHARED, TIMER
from phyg.sentences import phrase

METHOD = Method(
    name="pendulum",
    command="pendulum",
    rank=3,
    label=phrase("pendulum"),
    summary=phrase("g from the period and the length of a pendulum."),
    description=phrase(
        'Hang the phone from a string, record "Gyroscope" in phyphox, and let it swing from '
        "{angle} degrees for a minute. Or time any bob with a stopwatch. With several lengths, the "
        "fit reduces an error that they share.",
        angle=options.USUAL_RELEASE,
    ),
    equipment=phrase(
        "A string, a clamp and a tape measure. Also a bob and a stopwatch, or the phone as the bob."
    ),
    precision=phrase("About 4 % at one length, and 1 % at several."),
    outline=[
        phrase("Hang a small, heavy bob, and measure from the pivot to its centre."),
        phrase("Time ten full swings, three times, or hang the phone and record it."),
        phrase("Repeat with very different lengths, and load the table or the files here."),
    ],
    files=phrase(
        "Recordings of a swinging phone, signals from a swinging bob, or a table of times."
    ),
    examples=[
        Example(["swing.zip"], {"length": "98.5cm"}),
        Example(["a.zip", "b.zip", "c.zip"], {"length": [0.6, 1, 1.4]}),
        Example(["times.csv"], {"swings": 10}),
        Example(["magnetometer.zip"], {"length": 2.003, "ball": "40mm", "amplitude": 4}),
    ],
    procedure="phyg.methods.pendulum.procedure",
    own_options=(*options.OF_THE_PENDULUM, options.TIME, options.TIME_U, options.SWINGS, TIMER),
    table=TABLE,
    steps=[
        phrase(
            "Hang the phone from two strings. Find its centre of mass by balancing it on a pencil, "
            "and measure straight down from the pivot to that point."
        ),
        phrase('Switch to phyphox, and open "Gyroscope".'),
        ALLOW_REMOTE,
        phrase(
            "Pull it to one side by about {angle}°, and let it swing until the board shows ✓.",
            angle=options.USUAL_RELEASE,
        ),
    ],
    drawing=Path(__file__).with_name("drawing.svg"),
    live=Live(
        preparation=phrase(
            'In phyphox open "Gyroscope", or "Magnetometer" under a ball, and allow remote access '
            "in its menu."
        ),
        options=options.OF_THE_PENDULUM,
        sensors=("gyroscope", "magnetic_field", "accelerometer", "linear_acceleration"),
        varies=options.LENGTH,
        again=phrase("Measure another length"),
    ),
    shared_errors=dict.fromkeys(("length", "amplitude", "reaction"), MOSTLY_SHARED)
    | dict.fromkeys(("gyration", "air", "string", "support", "hinge", "trigger"), 1.0),
    trial_keys=TrialKeys(
        "swings",
        "length",
        "period",
        shows_trend=True,
        headers=(phrase("length {n} (m)"), phrase("period {n} (s)")),
    ),
    board_title=phrase("A length and a time: the sensor's errors do not matter"),
    chart=Chart(
        kind="line",
        button="T²–L",
        title=phrase("T² = 4π²·L/g, with a point for each length"),
        x="L (m)",
        y="T₀² (s²)",
        slope=lambda g: 4 * math.pi**2 / g,
        slope_unit="s²/m",
    ),
)
