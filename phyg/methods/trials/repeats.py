"""Repeats at one length or height become one time, before any line is fitted.

Their scatter lies in the time. Left in the fit, it would flatten the line and lower g.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from phyg.acquisition.recording import Floats
from phyg.gum import Quantity
from phyg.gum.consensus import paule_mandel
from phyg.methods.trials.errors import error_matrix, linear, named, pooled


@dataclass(frozen=True, eq=False)
class Levels:
    """The mean time at each distance. `index` gives the level of each trial.

    `scatter` is the standard deviation of a single time beyond its known uncertainty, pooled over
    the levels. `chi2` and `dof` are those of the trials about their means, without it.
    """

    times: Sequence[Quantity]
    index: NDArray[np.int_]
    each_time: Floats
    chi2: float
    dof: int
    scatter: float

    @property
    def members(self) -> list[list[int]]:
        """The trials of each level."""
        return [np.flatnonzero(self.index == level).tolist() for level in range(len(self.times))]


def combine_repeats(times: Sequence[Quantity], distances: Sequence[Hashable]) -> Levels:
    """Weighted means, with the scatter that brings χ² down to ν (Paule and Mandel's method)."""
    levels = {distance: level for level, distance in enumerate(dict.fromkeys(distances))}
    index = np.array([levels[distance] for distance in distances])
    t, dof = np.array([time.value for time in times]), len(times) - len(levels)
    variance = _own_variances(times, index) + (1e-12 * t) ** 2

    def solve(scatter: float) -> tuple[Floats, Floats, float]:
        precision = 1 / (variance + scatter**2)
        weights = precision / np.bincount(index, precision)[index]
        means = np.bincount(index, weights * t).astype(float)
        return weights, means, float(precision @ (t - means[index]) ** 2)

    chi2, scatter = solve(0.0)[2] if dof else 0.0, 0.0
    if chi2 > dof:
        scatter = paule_mandel(lambda extra: solve(extra)[2], dof, most=float(t.max()))
    weights, means, _ = solve(scatter)
    spreads = pooled(list(scatter * np.sqrt(np.bincount(index, weights**2))), max(dof, 1), "A")
    combined = []
    for level, (mean, spread) in enumerate(zip(means, spreads, strict=True)):
        parts = [(times[i], weights[i]) for i in np.flatnonzero(index == level).tolist()]
        combined.append(linear(float(mean), [*parts, (named("scatter", spread), 1.0)]))
    return Levels(combined, index, t, chi2, dof, scatter)


def _own_variances(times: Sequence[Quantity], index: NDArray[np.int_]) -> Floats:
    """An error that the repeats share cannot part them, except as far as it acts unequally."""
    variance = np.empty(len(times))
    for level in range(index.max() + 1):
        trials = np.flatnonzero(index == level).tolist()
        errors = error_matrix([times[i] for i in trials])
        shared = np.count_nonzero(errors, axis=0) > 1
        errors[:, shared] -= errors[:, shared].mean(axis=0)
        variance[trials] = (errors**2).sum(axis=1)
    return variance
