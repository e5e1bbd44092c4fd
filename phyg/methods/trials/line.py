"""g from trials that each say distance = g·x, where x is T²/4π² for a swing and t²/2 for a fall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from phyg.acquisition.recording import Floats
from phyg.gum import Quantity
from phyg.methods.trials.errors import linear, named, pooled
from phyg.methods.trials.fitting import Solution, Start, solve
from phyg.methods.trials.points import Trials
from phyg.methods.trials.repeats import Levels
from phyg.methods.trials.sizes import GUESS_DOF, LOOSE, UNLIKELY, Size, projector, variances
from phyg.methods.trials.timer import Timer

U_CLOCK = 5e-5  # relative; a phone's quartz keeps within about 100 parts in a million
_GROSS = 0.03  # of the distances; a larger scatter among typed times is a mistake, not noise
_LEAST_CHECK = 0.5  # degrees of freedom; with less, the line follows its points wherever they are


@dataclass(frozen=True, eq=False)
class Line:
    """distance = g·x + intercept, with a point for each of the `levels`. Distances are in m."""

    levels: Levels
    x: Floats  # with the delay taken off, or the starting speed added
    distance: Floats
    u: Floats  # of each point, along the distance, without the bias that all times share
    weights: Floats  # g = Σ weight·(distance − intercept)
    each_x: Floats  # of every single trial
    g: Quantity
    intercept: Quantity | None  # the error that the distances share
    delay: Quantity | None
    speed: Quantity | None
    allowed: float  # the u of that shared error before the fit; 0 if the points contradicted it
    freed: bool
    timer: Timer | None
    timing: Size  # of a single reading of the timer, in s
    bias: float  # s
    tape: Size  # of each distance that has no stated u
    distance_u: Sequence[float]  # of each stated distance
    scatter: float  # what was added to each u, because nothing else explains the residuals
    chi2: float  # if the errors have their usual sizes
    dof: int
    unchecked: bool  # the line passes through its points, whatever they are
    inconsistent: bool

    def misfit(self, distance: Floats, x: Floats) -> Floats:
        return distance - self.g.value * x - (self.intercept.value if self.intercept else 0.0)

    @property
    def residuals(self) -> Floats:
        return self.misfit(self.distance, self.x)

    @property
    def each_distance(self) -> Floats:
        return self.distance[self.levels.index]

    @property
    def total_chi2(self) -> float:
        """Of the repeats about their means, and of the means about the line."""
        return self.chi2 + self.levels.chi2

    @property
    def total_dof(self) -> int:
        return self.dof + self.levels.dof

    @property
    def total_scatter(self) -> float:
        """The scatter of the single trials about the line, along the distance."""
        misfits = self.misfit(self.each_distance, self.each_x)
        return math.sqrt(misfits @ misfits / self.total_dof) if self.total_dof else 0.0

    @property
    def grossly_inconsistent(self) -> bool:
        return self.inconsistent and self.total_scatter > _GROSS * float(self.distance.mean())


def fit_trials(trials: Trials, start: Start = "rest") -> Line:
    """The line, with each parameter as a quantity that knows the inputs that it came from."""
    solution = solve(trials, start)
    points, errors, found = solution.points, solution.errors, solution.estimates
    levels = replace(trials.levels, times=_times(solution))
    parameters = _parameters(solution, levels.times)
    several = points.y.size > 1

    def x_of(t: Floats) -> Floats:
        return np.asarray(trials.per_square * t**2 + found.speed * t / found.g)

    x = x_of(points.t)
    weighted = np.linalg.solve(errors.covariance, points.y)
    of_bias = errors.bias * points.per_time * levels.per_bias
    chi2, redundancy, inconsistent = _agreement(solution)
    shared = solution.prior or trials.ruler.shared
    return Line(
        levels=levels,
        x=x,
        distance=points.y - (points.per_distance - 1) * found.offset,
        u=np.sqrt(np.maximum(errors.covariance.diagonal() - of_bias**2, 0)),
        weights=weighted / (weighted @ x),
        each_x=x_of(levels.each_time - points.about.delay),
        g=parameters["g"],
        intercept=parameters.get("offset") if several else None,
        delay=parameters.get("delay"),
        speed=parameters.get("speed"),
        allowed=solution.prior,
        freed="offset" in solution.free,
        timer=trials.timer,
        timing=errors.timing,
        bias=errors.bias,
        tape=errors.tape,
        distance_u=[
            math.hypot(shared, several * errors.tape.u) if one.u is None else one.u
            for one in trials.distances
        ],
        scatter=errors.extra,
        chi2=chi2,
        dof=points.y.size - 1 - len(solution.free),
        unchecked=several and redundancy < _LEAST_CHECK,
        inconsistent=inconsistent,
    )


def _times(solution: Solution) -> list[Quantity]:
    """The mean times, with the timer's scatter and bias."""
    trials, timing = solution.points.trials, solution.errors.timing
    levels, timer = trials.levels, trials.timer
    row = "scatter" if timing.from_data else "timing"
    spreads = pooled(list(timing.u * levels.per_scatter), timing.dof, _type(timing))
    if len(spreads) == 1:
        spreads = [Quantity(0, spreads[0].u, timing.dof, unit="s", type=_type(timing))]
    dof = GUESS_DOF if timer and timer.kind == "hand" else math.inf
    bias = named(
        timer.bias_row if timer else "trigger", Quantity(0, solution.errors.bias, dof, unit="s")
    )
    return [
        linear(time.value, [(time, 1.0), (named(row, spread), 1.0), (bias, share)])
        for time, spread, share in zip(levels.times, spreads, levels.per_bias, strict=True)
    ]


def _type(size: Size) -> Literal["A", "B"]:
    return "A" if size.from_data else "B"


def _parameters(solution: Solution, times: Sequence[Quantity]) -> dict[str, Quantity]:
    points, errors, trials = solution.points, solution.errors, solution.points.trials
    row, stated = trials.ruler.row, trials.distances
    tapes = pooled([errors.tape.u] * len(stated), errors.tape.dof, _type(errors.tape))
    own = [
        named("tape", tape)
        if one.u is None
        else named(row, Quantity(one.value, one.u, one.dof, unit="m"))
        for one, tape in zip(stated, tapes, strict=True)
    ]
    guessed = any(one.u is None for one in stated)
    per_own = points.per_distance * [one.u is not None or len(stated) > 1 for one in stated]
    estimate = stated[0].value if len(stated) == 1 else 0.0
    shared = Quantity(estimate, solution.prior, GUESS_DOF if guessed else math.inf, unit="m")
    extra = Quantity(0, errors.extra, max(len(stated) - 1 - len(solution.free), 1), type="A")

    def parameter(name: str, weights: Floats) -> Quantity:
        parts = [
            *zip(points.equivalents, weights, strict=True),
            *zip(own, weights * per_own, strict=True),
            *zip(times, -weights * points.per_time, strict=True),
            (named(row, shared), solution.from_prior[name]),
            (named("scatter", extra), float(np.linalg.norm(weights))),
        ]
        return linear(getattr(solution.estimates, name), parts)

    return {name: parameter(name, weights) for name, weights in solution.weights.items()}


def _agreement(solution: Solution) -> tuple[float, float, bool]:
    """χ² at the usual sizes; how far the points check each other; whether they disagree."""
    points, levels = solution.points, solution.points.trials.levels
    timing, tape = points.timing, points.tape
    own = points.known(solution.errors.bias)
    own += variances([timing, tape], [timing.usual or timing.seen, tape.usual])
    shared = (LOOSE * solution.prior) ** 2 * np.outer(points.per_distance, points.per_distance)
    left = projector(own + shared, points.guide(solution.free))
    dof = points.y.size - 1 - len(solution.free)
    chi2 = max(float(points.misfit @ left @ points.misfit), 0.0) if dof else 0.0
    allowance = LOOSE**2 if timing.usual or tape.effect.any() else 1.0
    total, total_dof = (chi2 + levels.chi2) / allowance, dof + levels.dof
    disagree = bool(total_dof and special.chdtrc(total_dof, total) < UNLIKELY)
    return chi2, float(np.sum(left * own)), disagree
