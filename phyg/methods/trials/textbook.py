"""The textbook's answer: what a student gets with a calculator, with no corrections."""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from phyg.coverage_options import coverage_in
from phyg.digits import place_of
from phyg.gum import Budget, Component, Quantity, combine, fit_line, type_b
from phyg.methods.core.measurement import UNIT
from phyg.options import Given

_TAPE_STEP = 0.001  # m; "1 m" was read from a tape in millimetres too
_WATCH_STEP = 0.01  # s; and "20 s" from a watch in hundredths


@dataclass(frozen=True)
class Series:
    """The times that were taken at one distance, each of `count` swings or of one fall."""

    distance: float
    distance_u: float | None
    times: Sequence[float]
    count: float = 1.0
    time_u: Quantity | None = None  # the error of a single time, if it is known without repeats
    step: float | None = None  # of the timer, if the times were read from one

    @property
    def mean(self) -> float:
        return statistics.fmean(self.times)

    @property
    def s(self) -> float:
        return statistics.stdev(self.times) if len(self.times) > 1 else 0.0

    @property
    def time(self) -> float:
        """Of one swing or fall."""
        return self.mean / self.count

    @property
    def distance_step(self) -> float:
        return min(10.0 ** place_of(self.distance), _TAPE_STEP)

    @property
    def u_distance(self) -> float:
        return type_b.resolution(self.distance_step) if self.distance_u is None else self.distance_u

    @property
    def time_errors(self) -> dict[str, Quantity]:
        """The errors of the mean, by their rows of the budget."""
        n, errors = len(self.times), {}
        if n > 1:
            errors["scatter"] = Quantity(0, self.s / math.sqrt(n), n - 1, type="A")
        elif self.time_u is not None:
            errors["timing"] = self.time_u
        if self.step:
            errors["resolution"] = type_b.division(0, self.step)
        return errors

    @property
    def u_mean(self) -> float:
        return math.hypot(*(error.u for error in self.time_errors.values()))


@dataclass(frozen=True, eq=False)
class Straight:
    """An ordinary least-squares line through these points."""

    x: Sequence[float]
    y: Sequence[float]
    slope: Quantity
    intercept: float
    s: float  # of the residuals; 0 if there are only two points


@dataclass(frozen=True, eq=False)
class Textbook:
    """The answer and what it came from. Several distances that give no slope have no `budget`."""

    budget: Budget | None
    series: Sequence[Series]
    line: Straight | None = None


def step_as_typed(times: Sequence[float]) -> float:
    return min(_WATCH_STEP, *(10.0 ** place_of(time) for time in times))


def straight(x: Sequence[float], y: Sequence[float], u_two: float = 0.0) -> Straight:
    """Two points leave no residuals, so their slope has the relative uncertainty `u_two`."""
    if len(x) == 2:
        slope = (y[1] - y[0]) / (x[1] - x[0])
        return Straight(x, y, Quantity(slope, abs(slope) * u_two), y[0] - slope * x[0], 0.0)
    fit = fit_line(x, y)
    return Straight(x, y, fit.slope, fit.intercept.value, fit.s)


def at_one_distance(one: Series, g: float, row: str, given: Given) -> Textbook:
    """g goes as distance/time², and `row` is the distance's row of the budget."""
    shape = "rectangular" if one.distance_u is None else "normal"
    rows = [Component(row, "B", g * one.u_distance / one.distance, distribution=shape)]
    rows += [
        Component(name, error.type, 2 * g * error.u / one.mean, error.dof, error.distribution)
        for name, error in one.time_errors.items()
    ]
    return Textbook(budget_of(g, rows, given), [one])


def from_slope(
    series: Sequence[Series], line: Straight, g_of: Callable[[float], float], given: Given
) -> Textbook:
    """`g_of(slope)` goes as the slope or as its inverse, so g has the slope's relative u."""
    if line.slope.value <= 0:
        return Textbook(None, series)
    g, slope = g_of(line.slope.value), line.slope
    row = Component("slope", slope.type, g * slope.relative_u, slope.dof)
    return Textbook(budget_of(g, [row], given), series, line)


def u_between(series: Sequence[Series]) -> float:
    """The relative u of the slope between the first and the last distance, by propagation."""
    first, last = series[0], series[-1]
    rise, run = last.time**2 - first.time**2, last.distance - first.distance
    u_rise = math.hypot(*(2 * one.time * one.u_mean / one.count for one in (first, last)))
    u_run = math.hypot(first.u_distance, last.u_distance)
    return math.hypot(u_rise / rise, u_run / run) if rise and run else 0.0


def budget_of(g: float, rows: Sequence[Component], given: Given) -> Budget:
    coverage, k = coverage_in(given)
    return combine(g, rows, unit=UNIT, coverage=coverage, k=k)


def by_distance(distances: Sequence[float]) -> list[list[int]]:
    """The trials at each different distance."""
    trials: dict[float, list[int]] = {}
    for i, distance in enumerate(distances):
        trials.setdefault(distance, []).append(i)
    return list(trials.values())
