"""The options of a capture."""

from phyg import units
from phyg.acquisition.limits import MAX_ROWS
from phyg.errors import UsageError
from phyg.options import Given, Option
from phyg.sentences import phrase

PATIENCE = 300.0  # s
_SECONDS = (0.001, 1e7)


def _check_samples(given: Given) -> None:
    if given.required(SAMPLES) % 1:
        raise UsageError("out_of_range", "{option.samples} takes a whole number, such as 5000.")


def _check_clear(given: Given) -> None:
    if given.has(EXISTING):
        raise UsageError(
            "existing_and_clear",
            "{option.clear} would delete the readings that {option.existing} asks for. Give only "
            "one of them.",
        )


DURATION = Option(
    "duration", "Duration", "Stop after this time. Default: stop at Ctrl-C.", units.TIME, _SECONDS
)
SAMPLES = Option(
    "samples",
    "Readings",
    "Stop after this many readings.",
    units.NUMBER,
    (2, MAX_ROWS),
    example="5000",
    check=_check_samples,
)
EXISTING = Option(
    "existing", "Earlier readings", "Add the readings already on the phone.", "switch"
)
CLEAR = Option(
    "clear", "Clear", "First delete the readings on the phone.", "switch", check=_check_clear
)
_WAIT = phrase("Stop if no reading arrives for this long. Default: {seconds:g}.", seconds=PATIENCE)
CAPTURE = (
    DURATION,
    SAMPLES,
    EXISTING,
    CLEAR,
    Option("patience", "Longest wait", _WAIT, units.TIME, _SECONDS),
)
