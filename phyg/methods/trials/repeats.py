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
from phyg.methods.trials.errors import error_matrix, linear


@dataclass(frozen=True, eq=False)
class Levels:
    """The mean time at each distance, and how the repeats scatter about those means."""

    times: Sequence[Quantity]
    index: NDArray[np.int_]  # the level of each trial
    each_time: Floats
    per_scatter: Floats  # the u of each mean, if single readings of the timer scatter by 1
    per_bias: Floats  # the error of each mean, if every reading is too long by 1
    scatter: float  # of a single reading, beyond its known uncertainty; pooled over the levels
    chi2: float  # of the trials about their means, if the timer scatters as usual
    dof: int

    @property
    def members(self) -> list[list[int]]:
        """The trials of each level."""
        return _members(self.index)


def combine_repeats(
    times: Sequence[Quantity],
    distances: Sequence[Hashable],
    *,
    counts: Sequence[float] | None = None,
    usual: float = 0.0,
) -> Levels:
    """Weighted means, and the scatter that brings χ² down to ν (Paule and Mandel's method).

    Each time is a reading divided by one of the `counts`. A reading has the `usual` scatter.
    """
    levels = {distance: level for level, distance in enumerate(dict.fromkeys(distances))}
    index = np.array([levels[distance] for distance in distances])
    t, dof = np.array([time.value for time in times]), len(times) - len(levels)
    share = 1 / np.array(counts) if counts else np.ones(t.size)
    variance = _own_variances(times, index) + (1e-12 * t) ** 2

    def solve(scatter: float) -> tuple[Floats, Floats, float]:
        precision = 1 / (variance + (scatter * share) ** 2)
        weights = precision / np.bincount(index, precision)[index]
        means = np.bincount(index, weights * t).astype(float)
        return weights, means, float(precision @ (t - means[index]) ** 2)

    scatter = 0.0
    if dof and solve(0.0)[2] > dof:
        scatter = paule_mandel(lambda extra: solve(extra)[2], dof, most=float((t / share).max()))
    weights, means, _ = solve(max(scatter, usual))
    combined = [
        linear(float(mean), [(times[i], weights[i]) for i in trials])
        for mean, trials in zip(means, _members(index), strict=True)
    ]
    return Levels(
        times=combined,
        index=index,
        each_time=t,
        per_scatter=np.sqrt(np.bincount(index, (weights * share) ** 2)),
        per_bias=np.bincount(index, weights * share).astype(float),
        scatter=scatter,
        chi2=solve(usual)[2] if dof else 0.0,
        dof=dof,
    )


def _members(index: NDArray[np.int_]) -> list[list[int]]:
    return [np.flatnonzero(index == level).tolist() for level in range(index.max() + 1)]


def _own_variances(times: Sequence[Quantity], index: NDArray[np.int_]) -> Floats:
    """An error that the repeats share cannot part them, except as far as it acts unequally."""
    variance = np.empty(len(times))
    for trials in _members(index):
        errors = error_matrix([times[i] for i in trials])
        shared = np.count_nonzero(errors, axis=0) > 1
        errors[:, shared] -= errors[:, shared].mean(axis=0)
        variance[trials] = (errors**2).sum(axis=1)
    return variance
