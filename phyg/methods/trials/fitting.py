"""Generalised least squares for a line, in which the error that its distances share is a prior.

That error is one more observation, 0 ± its usual size, which the points narrow. It is set free
only if the points contradict it, and so is a starting speed.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import linalg, special

from phyg.acquisition.recording import Floats
from phyg.errors import InputError
from phyg.gum.consensus import paule_mandel
from phyg.gum.coverage import coverage_factor
from phyg.methods.trials.points import Estimates, Extra, Points, Trials
from phyg.methods.trials.sizes import GUESS_DOF, LOOSE, UNLIKELY, Size, learn, projector, variances

Start = Literal["rest", "perhaps_moving", "delayed"]

_SURE = 2  # times what chance gives; needed where a mistake would cost most of the precision
_COSTLY = 8  # times the usual shared error; if the points fix it no better, g would be useless
_FLAT = 1e9  # m/s²; only times that are equal but for rounding give more
_SIZES_TRIED = 2001  # about every hundredth of a millimetre
_PER_GUESS = 1.4  # a known u gives the interval of a guessed one if it is so many times larger
_FEWEST_FOR_SPEED = 4  # distances; a parabola passes through any three
_ROUNDS, _SETTLED = 12, 1e-6  # of making the law linear, and the change of g at which it ends


@dataclass(frozen=True, eq=False)
class Errors:
    """The sizes of the errors that the points were asked about, and the covariance of all."""

    timing: Size
    tape: Size
    bias: float
    extra: float  # m; a scatter that nothing else explains
    covariance: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """Each parameter is the sum of the distances, weighted by its row of `weights`."""

    points: Points
    errors: Errors
    free: Sequence[Extra]
    prior: float  # the u of the shared error, unless that is free
    estimates: Estimates
    weights: dict[str, Floats]
    from_prior: dict[str, float]  # each parameter's sensitivity to the shared error


def solve(trials: Trials, start: Start) -> Solution:
    """The errors of the points depend on g and on the extras, so the fit is repeated."""
    estimates = _first_estimates(trials, start)
    for _ in range(_ROUNDS):
        points = Points(trials, estimates)
        free, prior = _choose(points, start)
        solution = _weigh(points, free, prior)
        before, estimates = estimates, solution.estimates
        soonest = min(time.value for time in trials.levels.times)
        if not 0 < estimates.g < _FLAT or estimates.delay >= soonest:
            raise no_slope()
        if abs(estimates.g - before.g) < _SETTLED * before.g:
            break
    return solution


def no_slope() -> InputError:
    return InputError(
        "no_slope",
        "The times do not increase with the lengths or heights, so no g fits them. Give the "
        "lengths or heights in the order of the files.",
    )


def _first_estimates(trials: Trials, start: Start) -> Estimates:
    y = np.array([trials.equivalent(one.value)[0].value for one in trials.distances])
    t = np.array([time.value for time in trials.levels.times])
    slope, delay = np.polyfit(np.sqrt(y), t, 1) if start == "delayed" else (1.0, 0.0)
    if slope <= 1e-9 * t.max():
        raise no_slope()
    return Estimates(float(np.median(y / (t - delay) ** 2)) / trials.per_square, delay=float(delay))


def _choose(points: Points, start: Start) -> tuple[list[Extra], float]:
    """The extras that must be free, and the u of the shared error if that need not be."""
    free, prior = _choose_offset(points, ["delay"] if start == "delayed" else [])
    if start == "perhaps_moving" and _can_fit(points, ["offset", "speed"], _FEWEST_FOR_SPEED):
        speed, _, by_chance = _shown(points, ["offset"], "speed")
        if speed > by_chance * (1 if "offset" in free else _SURE):
            return _choose_offset(points, ["speed"])
    return free, prior


def _choose_offset(points: Points, free: list[Extra]) -> tuple[list[Extra], float]:
    all_stated = all(one.u is not None for one in points.trials.distances)
    usual = points.trials.ruler.shared
    if not _can_fit(points, [*free, "offset"]):
        return free, 0.0 if all_stated else usual
    offset, u, by_chance = _shown(points, free, "offset")
    if all_stated and not free:
        doubted = points.y.size >= points.trials.ruler.doubted_from
        usual = usual * _PER_GUESS * LOOSE if doubted else _affordable(points, u)
    costly = "delay" in free or u > _COSTLY * points.trials.ruler.shared
    contradicted = abs(offset) > math.hypot(usual, by_chance * (_SURE if costly else 1))
    return ([*free, "offset"], 0.0) if contradicted else (free, usual)


def _can_fit(points: Points, extras: Sequence[Extra], fewest: int = 0) -> bool:
    guide = points.guide(extras)
    different = len({one.value for one in points.trials.distances})
    return different >= max(fewest, guide.shape[1]) and bool(np.linalg.cond(guide) < 1e5)


def _shown(points: Points, others: Sequence[Extra], extra: Extra) -> tuple[float, float, float]:
    """What the points alone say of an extra, if g and the others are free too.

    That is its value, its u, and the largest value that chance would give.
    """
    guide = points.guide([*others, extra])
    errors = _errors(points, guide, 0.0)
    left = projector(errors.covariance, guide[:, :-1]) @ guide[:, -1]
    u = 1 / math.sqrt(max(float(left @ guide[:, -1]), 1e-30))
    dof = math.inf
    if errors.extra or errors.timing.unusual or errors.tape.unusual:
        dof = max(points.y.size - guide.shape[1] + points.trials.levels.dof, 1)
    return float(left @ points.misfit) * u**2, u, coverage_factor(1 - UNLIKELY, dof) * u


def _affordable(points: Points, u_shown: float) -> float:
    """The shared error to allow for, beside uncertainties that the user stated.

    It is the usual one, or else the largest that leaves g as certain as the best point alone does.
    """
    covariance = _errors(points, points.guide(["offset"]), 0.0).covariance
    (row,) = _rows(covariance, points.design([]), points.guide([]))
    alone = float(np.min(covariance.diagonal() / points.y**2)) * points.about.g**2
    room = max(alone - float(row @ covariance @ row), 0.0)
    widest = points.trials.ruler.shared * _PER_GUESS
    sizes = np.linspace(0, widest, _SIZES_TRIED)
    leaning = 1 / (1 + (LOOSE * sizes / u_shown) ** 2)  # on the prior, against the points
    u_offset = np.hypot(leaning * sizes, (1 - leaning) * u_shown)
    fits = (float(row @ points.per_distance) * u_offset) ** 2 <= room
    return float(sizes[np.cumprod(fits).sum() - 1])


def _errors(points: Points, guide: Floats, prior: float) -> Errors:
    """The sizes that fit the residuals, when the columns of the `guide` are free."""
    timer, levels = points.trials.timer, points.trials.levels
    shared = (LOOSE * prior) ** 2 * np.outer(points.per_distance, points.per_distance)
    timing, tape = points.timing, points.tape
    known = points.known(timer.bias if timer else 0.0) + shared
    if timing.usual:
        by_time, by_tape = learn([timing, tape], known, guide, points.misfit)
    else:
        by_chance = special.chdtrc(max(levels.dof, 1), levels.chi2) > UNLIKELY
        by_time = Size(timing.seen, max(levels.dof, GUESS_DOF if by_chance else 1), levels.dof)
        (by_tape,) = learn([tape], known + variances([timing], [by_time.u]), guide, points.misfit)
    bias = timer.bias_beside(by_time.u) if timer else 0.0
    covariance = points.known(bias) + variances([timing, tape], [by_time.u, by_tape.u])
    unit, dof = np.eye(points.y.size), points.y.size - guide.shape[1]

    def chi2(extra: float) -> float:
        left = projector(covariance + shared + extra**2 * unit, guide)
        return float(points.misfit @ left @ points.misfit)

    extra = 0.0
    if dof and special.chdtrc(dof, max(chi2(0.0), 0.0)) < UNLIKELY:
        extra = paule_mandel(chi2, dof, most=10 * float(points.y.max()))
    return Errors(by_time, by_tape, bias, extra, covariance + extra**2 * unit)


def _rows(covariance: Floats, design: Floats, guide: Floats) -> Floats:
    weighted = np.linalg.solve(covariance, guide).T
    try:
        return np.linalg.solve(weighted @ design, weighted).astype(float)
    except np.linalg.LinAlgError:
        raise no_slope() from None


def _weigh(points: Points, free: Sequence[Extra], prior: float) -> Solution:
    """The prior weighs as if it were `LOOSE` times wider, so that it pulls little on good data."""
    errors = _errors(points, points.guide(free), prior)
    extras: list[Extra] = [*free, "offset"] if prior else [*free]
    design, guide, covariance = points.design(extras), points.guide(extras), errors.covariance
    if prior:
        observed = np.eye(len(extras) + 1)[-1]
        design, guide = np.vstack([design, observed]), np.vstack([guide, observed])
        covariance = linalg.block_diag(covariance, [(LOOSE * prior) ** 2])
    rows = dict(zip(["g", *extras], _rows(covariance, design, guide), strict=True))
    weights = {name: row[: points.y.size] for name, row in rows.items()}
    values = {name: float(row @ points.y) for name, row in weights.items()}
    found = Estimates(**values)
    return Solution(
        points=points,
        errors=errors,
        free=free,
        prior=prior,
        estimates=replace(found, delay=points.about.delay + found.delay),
        weights=weights,
        from_prior={name: -float(row[-1]) if prior else 0.0 for name, row in rows.items()},
    )
