"""g from trials that each say distance = g·x, where x is T²/4π² for a swing and t²/2 for a fall."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from phyg.acquisition.recording import Floats
from phyg.errors import InputError
from phyg.gum import Quantity
from phyg.gum.consensus import paule_mandel
from phyg.methods.trials.errors import error_matrix, linear, named
from phyg.methods.trials.repeats import Levels

Nuisance = Literal["offset", "delay"] | None

U_CLOCK = 5e-5  # relative; a phone's quartz keeps within about 100 parts in a million
_UNLIKELY = 0.01  # a χ² with less chance than this is not chance
_GROSS = 0.03  # of the distances; a larger scatter among typed times is a mistake, not noise
_DELAY_ROUNDS = 8  # of Newton's method, which doubles its correct digits in each


@dataclass(frozen=True, eq=False)
class Line:
    """distance = g·x + intercept, with a point for each of the `levels`.

    g = Σ w·distance, with the `weights` w. `u` is each point's uncertainty along the distance, and
    `scatter` is what was added to it because `chi2` was too large. A `delay` is fitted instead of
    an `intercept`, and has been taken from the times. `each_x` is the x of every single trial.
    """

    levels: Levels
    x: Floats
    distance: Floats
    u: Floats
    weights: Floats
    g: Quantity
    intercept: Quantity | None
    delay: Quantity | None
    chi2: float
    dof: int
    scatter: float
    each_x: Floats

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
        """The scatter of a single trial that its known uncertainties do not explain, in m."""
        per_second = np.mean(
            [2 * y / t.value for y, t in zip(self.distance, self.levels.times, strict=True)]
        )
        return math.hypot(self.scatter, float(per_second) * self.levels.scatter)

    @property
    def inconsistent(self) -> bool:
        return bool(self.total_dof and special.chdtrc(self.total_dof, self.total_chi2) < _UNLIKELY)

    @property
    def grossly_inconsistent(self) -> bool:
        return self.inconsistent and self.total_scatter > _GROSS * float(self.distance.mean())

    @property
    def unchecked(self) -> bool:
        """Whether the line passes through its points whatever they are."""
        return self.x.size > 1 and not self.dof


def fit_trials(
    levels: Levels,
    distances: Sequence[Quantity],
    law: Callable[[float, float], float],
    nuisance: Nuisance,
    *,
    expect_scatter: bool,
) -> Line:
    """Generalised least squares, since the points share inputs such as the clock.

    `law(distance, time)` is the method's g, which is distance/x. Scatter beyond the known
    uncertainties joins the budget (Paule and Mandel's method): always with `expect_scatter`, when
    it is taken to lie in the times, and otherwise only if χ² rules out chance.
    """
    times, y = (np.array([q.value for q in column]) for column in (levels.times, distances))
    per_square = 1 / law(1.0, 1.0)
    # The distances are set by the user, and the times scatter. Weighting by the distances keeps
    # that scatter from flattening the line, as it would in a plain regression on x.
    guide = _columns(nuisance, y, np.sqrt(y))
    if nuisance and np.cov(y, times)[0, 1] <= 1e-9 * y.std() * times.max():
        raise _no_slope()
    delay, dof = _rough_delay(times, y) if nuisance == "delay" else 0.0, y.size - guide.shape[1]
    for _ in range(_DELAY_ROUNDS if nuisance == "delay" else 1):
        t = times - delay
        x, dx_dt = per_square * t**2, 2 * per_square * t
        design = _columns(nuisance, x, -dx_dt)
        rough = float(np.linalg.solve(guide.T @ design, guide.T @ y)[0])
        errors = error_matrix([*distances, *levels.times])
        misfits = errors[: y.size] - (rough * dx_dt)[:, np.newaxis] * errors[y.size :]
        known = misfits @ misfits.T
        shape = y / y.mean() if expect_scatter else np.ones(y.size)
        weights, chi2, scatter = _weights(design, guide, y, known, shape, expect_scatter)
        g = float(weights[0] @ y)
        if min(g, rough, t.min()) <= 0:
            raise _no_slope()
        start, delay = delay, delay + (float(weights[1] @ y) / g if nuisance == "delay" else 0.0)

    def estimate(row: Floats, value: float) -> Quantity:
        parts = [
            *zip(distances, row, strict=True),
            *zip(levels.times, -g * dx_dt * row, strict=True),
        ]
        if scatter:
            spread = Quantity(0, scatter * math.sqrt(shape @ row**2), dof, type="A")
            parts.append((named("scatter", spread), 1.0))
        return linear(value, parts)

    return Line(
        levels=levels,
        x=x,
        distance=y,
        u=np.sqrt(known.diagonal()),
        weights=weights[0],
        g=estimate(weights[0], g),
        intercept=estimate(weights[1], float(weights[1] @ y)) if nuisance == "offset" else None,
        delay=estimate(weights[1] / g, delay) if nuisance == "delay" else None,
        chi2=chi2,
        dof=dof,
        scatter=scatter,
        each_x=per_square * (levels.each_time - start) ** 2,
    )


def _columns(nuisance: Nuisance, of_g: Floats, of_delay: Floats) -> Floats:
    """A column for each parameter of the line."""
    if nuisance is None:
        return of_g[:, np.newaxis]
    return np.column_stack([of_g, of_delay if nuisance == "delay" else np.ones(of_g.size)])


def _rough_delay(times: Floats, distances: Floats) -> float:
    """The intercept of t = delay + √(2h/g)."""
    return float(np.polyfit(np.sqrt(distances), times, 1)[1])


def _weights(
    design: Floats, guide: Floats, y: Floats, known: Floats, shape: Floats, expect_scatter: bool
) -> tuple[Floats, float, float]:
    """A row of weights for each parameter, χ², and the scatter, whose variance goes as `shape`."""
    dof = y.size - design.shape[1]
    floor = 1e-10 * known.max() + 1e-20  # keeps the matrix regular when all errors are shared

    def solve(scatter: float) -> tuple[Floats, float]:
        covariance = known + np.diag(floor + scatter**2 * shape)
        weighted = np.linalg.solve(covariance, guide).T
        weights = np.linalg.solve(weighted @ design, weighted).astype(float)
        residuals = y - design @ (weights @ y)
        return weights, float(residuals @ np.linalg.solve(covariance, residuals))

    weights, chi2 = solve(0.0)
    if not dof:
        return weights, 0.0, 0.0
    if chi2 <= (dof if expect_scatter else special.chdtri(dof, _UNLIKELY)):
        return weights, chi2, 0.0
    scatter = paule_mandel(lambda extra: solve(extra)[1], dof, most=10 * float(y.max()))
    return solve(scatter)[0], chi2, scatter


def _no_slope() -> InputError:
    return InputError(
        "no_slope",
        "The times do not grow with the lengths or heights, so no g fits them. "
        "Give the lengths or heights in the order of the files.",
    )
