"""What the options and the records of the timed methods share."""

from phyg.errors import UsageError
from phyg.options import Given, Option
from phyg.sentences import phrase

# Groups were all told where to measure to, so most of the error of a distance is the same for all
# of them: 10 of the 15 mm of a pendulum's length.
MOSTLY_SHARED = 2 / 3
_LARGEST_U = 0.25  # of a distance; a larger u was probably meant in another unit


def check_u(given: Given, distance: Option, u: Option) -> None:
    """Refuse an uncertainty that is large beside the distances themselves."""
    assert distance.limits
    longest = max(given.numbers(distance), default=distance.limits[1])
    for size in given.numbers(u):
        u.require_within(size, 0, _LARGEST_U * longest)


def _check_timer(given: Given) -> None:
    if str(given[TIMER.name]) not in TIMER.choices:
        raise UsageError(
            "timer",
            "{text} is not a kind of timer. Give {option.timer:hand}, {option.timer:electronic} "
            "or {option.timer:sound}.",
            text=repr(given[TIMER.name])[:40],
        )


TIMER: Option = Option(
    "timer",
    "Timer",
    "What started and stopped the clock. If not given, the result says what was assumed.",
    "text",
    plain="the kind of timer",
    choices={
        "hand": phrase("a stopwatch, by hand"),
        "electronic": phrase("a light gate or a switch"),
        "sound": phrase("a microphone"),
    },
    check=_check_timer,
)
