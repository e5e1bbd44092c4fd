"""g from a phone at rest in several poses, so that its offset cancels."""

from pathlib import Path

from phyg.methods.core.record import ALLOW_REMOTE, EXPORT_IT, Chart, Column, Example, Live, Method
from phyg.methods.resting.options import OPEN_EXPERIMENT, PREPARATION, SENSOR
from phyg.sentences import phrase

POSE_SECONDS = 10  # of rest in each pose: enough to tell it from a hand that keeps still

METHOD = Method(
    name="poses",
    command="poses",
    rank=2,
    label=phrase("turned over"),
    summary=phrase("g from one phone at rest in several poses, so that its offset cancels."),
    description=phrase(
        'Record "Acceleration with g" with the phone face up, then face down, {seconds} seconds '
        "each, in one recording or two. More poses, on its edges, improve the result.",
        seconds=POSE_SECONDS,
    ),
    equipment=phrase("A phone and a firm table."),
    precision=phrase("About 1.5 %."),
    outline=[
        phrase('In phyphox open "Acceleration with g".'),
        phrase(
            "Press play. Lay the phone face up, and then face down, for {seconds} seconds each.",
            seconds=POSE_SECONDS,
        ),
        EXPORT_IT,
    ],
    examples=[Example(["up.csv", "down.csv"], {"latitude": 45.5})],
    procedure="phyg.methods.poses.procedure",
    own_options=SENSOR,
    steps=[
        OPEN_EXPERIMENT,
        ALLOW_REMOTE,
        phrase(
            "Lay it face up for {seconds} seconds, and then face down. The board shows ↑✓ and ↓✓ "
            "when each is done.",
            seconds=POSE_SECONDS,
        ),
    ],
    drawing=Path(__file__).with_name("drawing.svg"),
    live=Live(preparation=PREPARATION, options=SENSOR, meanwhile="still"),
    shared_errors={},
    reads_the_sensor=True,
    columns=[Column("offset", phrase("offset, face up (m/s²)"), ("offset", "vector", 2))],
    board_title=phrase("Without their offsets, the phones agree better"),
    chart=Chart(
        kind="bars",
        button=phrase("Offsets"),
        title=phrase("Each phone's own offset: why they disagreed at rest"),
        y=phrase("offset, face up (m/s²)"),
    ),
)
