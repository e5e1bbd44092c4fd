"""g from a phone at rest: the mean length of what its accelerometer reads."""

import math
from pathlib import Path

from phyg import units
from phyg.errors import UsageError
from phyg.methods.core.record import ALLOW_REMOTE, EXPORT_IT, Example, Live, Method
from phyg.methods.resting.options import OPEN_EXPERIMENT, PREPARATION, SENSOR
from phyg.options import Given, Option
from phyg.sentences import phrase


def _check_window(given: Given) -> None:
    start, end = given.get(START.name, -math.inf), given.get(END.name, math.inf)
    if not start < end:
        raise UsageError(
            "window",
            "The time window from {start:g} s to {end:g} s is empty. Choose a start that is before "
            "the end.",
            start=start,
            end=end,
        )


def _check_calibration(given: Given) -> None:
    """Refuse now what would otherwise be refused only after a long read or capture."""
    from phyg.methods.calibration.procedure import as_constants

    as_constants(given[CALIBRATION.name])


START = Option(
    "start",
    "From",
    "Use every reading from this time on.",
    units.TIME,
    spelling="from",
    check=_check_window,
)
END = Option(
    "end",
    "To",
    "Use every reading up to this time.",
    units.TIME,
    spelling="to",
    check=_check_window,
)
KEEP_ALL = Option(
    "keep_all",
    "Use every reading",
    "Use every reading, even when the phone was not still.",
    "switch",
)
CALIBRATION = Option(
    "calibration",
    "Calibration file",
    "Apply the calibration that {command.calibrate} saved. {option.offset} and {option.gain} then "
    "say how much the sensor may have changed since the calibration.",
    "file",
    check=_check_calibration,
)
_OPTIONS = (START, END, KEEP_ALL, *SENSOR, CALIBRATION)

METHOD = Method(
    name="still",
    command="analyze",
    rank=1,
    label=phrase("at rest"),
    summary=phrase("g from a recording of a phone at rest, one result per file."),
    description=phrase(
        'Record "Acceleration with g" in phyphox for a minute, with the phone on a table, and '
        "export it."
    ),
    equipment=phrase("A phone and a firm table."),
    precision=phrase("About 4 %, or 2 % with an iPhone."),
    outline=[
        phrase('In phyphox open "Acceleration with g".'),
        phrase("Lay the phone on the table, press play, and wait for a minute."),
        EXPORT_IT,
    ],
    examples=[Example(["Raw Data.csv"], {"latitude": 45.5})],
    procedure="phyg.methods.still.procedure",
    own_options=_OPTIONS,
    one_file=True,
    steps=[
        OPEN_EXPERIMENT,
        ALLOW_REMOTE,
        phrase("Lay the phone on the table, and leave it there with phyphox showing."),
    ],
    drawing=Path(__file__).with_name("drawing.svg"),
    live=Live(preparation=PREPARATION, options=_OPTIONS, ends_itself=False),
    shared_errors={},
    reads_the_sensor=True,
    board_title=phrase("With offset and gain, the bars should contain g"),
)
