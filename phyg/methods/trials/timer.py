"""What timed the trials, and the errors that such a timer usually has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from phyg.digits import place_of
from phyg.methods.trials.options import TIMER
from phyg.options import Given

HAND_BIAS = 0.05  # s; 600 public falls that were timed by hand are short by so much
BIAS_PER_SCATTER = 0.5  # the same falls scatter by twice their bias
_FEWEST_TO_SHOW_STEP = 3  # times; fewer often end in a zero by chance


@dataclass(frozen=True)
class Timer:
    """A kind of timer. The sizes are standard uncertainties of one time, in s."""

    kind: str
    scatter: float  # from one time to the next; 0 if every time comes with its own u
    bias: float  # the same in every time
    step: float  # its usual last digit
    assumed: bool = False
    most_bias: float = 0.0  # a large scatter may raise the bias so far

    @property
    def bias_row(self) -> str:
        return "reaction" if self.kind == "hand" else "trigger"

    def bias_beside(self, scatter: float) -> float:
        """A timer that was only assumed is judged by the scatter that its times show."""
        return max(self.bias, min(BIAS_PER_SCATTER * scatter, self.most_bias))

    def step_of(self, times: Sequence[float]) -> float:
        """The last digit of some times. Final zeros do not count, since a DataFrame has none."""
        seen = 10.0 ** min(place_of(float(time)) for time in times)
        return min(seen, self.step * (10 if len(times) >= _FEWEST_TO_SHOW_STEP else 1))


def timer_in(given: Given, timers: Mapping[str, Timer], default: str) -> Timer:
    """The timer that the user named. One that is assumed has a hand's bias only by its scatter."""
    if given.has(TIMER):
        return timers[given[TIMER.name]]
    timer = timers[default]
    least = 0.0 if timer.kind == "hand" else timer.bias
    return replace(timer, assumed=True, bias=least, most_bias=HAND_BIAS)
