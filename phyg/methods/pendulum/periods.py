"""A measured period, whether it was followed in a signal or counted against a stopwatch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from phyg.acquisition.extract import Timing
from phyg.acquisition.recording import STANDARD_GRAVITY, Floats
from phyg.methods.trials.textbook import Straight

AmplitudeSource = Literal[
    "rotation", "without_g", "with_g", "one_column", "option", "decay", "unknown"
]
Signal = Literal["rotation", "acceleration", "trace", "periods"]

U_RELEASE = 0.1  # relative; an angle judged by eye


def expected_period(length: float) -> float:
    """Of a simple pendulum at standard g. It only says where to look."""
    return 2 * math.pi * math.sqrt(length / STANDARD_GRAVITY)


@dataclass(frozen=True, eq=False)
class Period:
    """`period` = `period_zero` × `factor`, which is mostly the amplitude's doing.

    `u_factor` comes from the amplitude. That error is one for all periods, unless `own_scale`
    says that this swing has shown its own. `amplitude` is in radians, and empty if it is unknown.
    A period that was typed has no `source`.
    """

    source: str | None
    period: float
    u_period: float
    factor: float
    u_factor: float
    own_scale: bool
    amplitude: Floats
    amplitude_source: AmplitudeSource
    cycles: float

    @property
    def period_zero(self) -> float:
        return self.period / self.factor


@dataclass(frozen=True, eq=False)
class Counted(Period):
    """The time of so many `cycles`, from a `row`. `u_period` is 0 unless the user stated it."""

    row: Timing


@dataclass(frozen=True, eq=False)
class Lapped(Period):
    """A clock that was read as the swing went on. The period is the slope of its `line`."""

    rows: Sequence[Timing]
    line: Straight  # the clock against the count of swings
    dof: float


@dataclass(frozen=True, eq=False)
class Swing(Period):
    """A free swing, followed from `start` to `end`, in seconds.

    `u_period` is from the scatter of the phase, and `u_amplitude` is relative. `change` is by how
    much the corrected period of the second half exceeds that of the first, and `unexplained` is
    the part of it that has no known cause.

    The arrays are for the figure: the `signal` that was followed, and for each window its
    middle time, amplitude, measured phase and the phase that the model expects.
    """

    start: float
    end: float
    dof: float
    u_amplitude: float
    change: float
    unexplained: float
    signal_kind: Signal
    signal_time: Floats
    signal: Floats
    time: Floats
    phase: Floats
    expected_phase: Floats
