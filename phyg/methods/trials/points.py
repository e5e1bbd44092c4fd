"""The points of a line, distance = g·x, with all that can move them off it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.gum import Quantity
from phyg.methods.trials.errors import error_matrix
from phyg.methods.trials.repeats import Levels
from phyg.methods.trials.sizes import Guess
from phyg.methods.trials.timer import Timer

# What may be fitted beside g: an error that the distances share, a starting speed, a timer's delay.
Extra = Literal["offset", "speed", "delay"]

_SHIFT_PLACES = 3  # the law is linear over a millimetre, so later rounds can reuse its slope
_FINEST_TAPE = 0.0003  # m; a millimetre over √12


@dataclass(frozen=True)
class Stated:
    """A distance in m, and its u if one was given. Equal ones were measured once."""

    value: float
    u: float | None
    dof: float = math.inf  # of that u


@dataclass(frozen=True)
class Ruler:
    """How well a method's distances are usually known, in m. `row` is their row of the budget."""

    row: str
    shared: float
    own: float
    # With so many distances, a stated u no longer limits the shared error that is allowed for.
    doubted_from: float = math.inf


def _as_it_is(distance: float) -> tuple[Quantity, float]:
    return Quantity(distance, 0), 1.0


@dataclass(frozen=True, eq=False)
class Trials:
    """What a line is fitted to. There is a stated distance for each of the levels."""

    levels: Levels
    distances: Sequence[Stated]
    ruler: Ruler
    timer: Timer | None  # None if the times come from recordings
    per_square: float  # x = per_square·t²
    # The distance that the law holds for, and its derivative by the one that was measured.
    equivalent: Callable[[float], tuple[Quantity, float]] = _as_it_is


@dataclass(frozen=True)
class Estimates:
    """The parameters of distance = g·x + speed·t + offset, where t is the time less the delay."""

    g: float
    offset: float = 0.0
    speed: float = 0.0
    delay: float = 0.0


class Points:
    """The trials, made linear about some estimates. Every error is taken along the distance."""

    def __init__(self, trials: Trials, about: Estimates) -> None:
        self.trials, self.about = trials, about
        levels, stated = trials.levels, trials.distances
        shift = min(round(about.offset, _SHIFT_PLACES), min(one.value for one in stated) / 2)
        pairs = [trials.equivalent(one.value - shift) for one in stated]
        self.equivalents = [equivalent for equivalent, _ in pairs]
        self.per_distance = np.array([slope for _, slope in pairs])
        self.y = np.array([one.value for one in self.equivalents]) + shift * self.per_distance
        self.t = np.array([time.value for time in levels.times]) - about.delay
        self.x = trials.per_square * self.t**2
        self.per_time = 2 * about.g * trials.per_square * self.t + about.speed
        self.stated_u = np.array([one.u or 0.0 for one in stated])
        errors = error_matrix([*self.equivalents, *levels.times])
        misfits = errors[: self.y.size] - self.per_time[:, np.newaxis] * errors[self.y.size :]
        self._known = misfits @ misfits.T + np.diag((self.stated_u * self.per_distance) ** 2)

    def known(self, bias: float) -> Floats:
        """The covariance of the errors whose size is known, with the `bias` of the timer."""
        effect = bias * self.per_time * self.trials.levels.per_bias
        known = self._known + np.outer(effect, effect)
        floor = 1e-10 * known.diagonal() + (1e-9 * self.y) ** 2  # all errors may be shared
        return np.asarray(known + np.diag(floor))

    @property
    def timing(self) -> Guess:
        """The scatter of single readings. If none is usual, only the repeats can show one."""
        levels, timer = self.trials.levels, self.trials.timer
        effect = self.per_time * levels.per_scatter
        return Guess(timer.scatter if timer else 0.0, 0.0, effect, levels.scatter, levels.dof)

    @property
    def tape(self) -> Guess:
        """The own error of each distance that has no stated u. A single distance has none."""
        guessed = np.array([one.u is None for one in self.trials.distances]) & (self.y.size > 1)
        return Guess(self.trials.ruler.own, _FINEST_TAPE, guessed * self.per_distance)

    def design(self, extras: Sequence[Extra]) -> Floats:
        """A column for g and for each of the extras: what a unit of it adds to the distances."""
        columns = {"offset": self.per_distance, "speed": self.t, "delay": -self.per_time}
        return np.column_stack([self.x, *(columns[extra] for extra in extras)])

    def guide(self, extras: Sequence[Extra]) -> Floats:
        """The design, without the scatter of the times, which would flatten the line."""
        columns = {"offset": self.per_distance, "speed": self.t, "delay": np.sqrt(abs(self.y))}
        return np.column_stack([self.y, *(columns[extra] for extra in extras)])

    @property
    def misfit(self) -> Floats:
        return np.asarray(self.y - self.about.g * self.x)
