"""One value from several results for the same measurand, and whether they agree."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from phyg.errors import InputError
from phyg.keywords import checks_keywords

_MAD_TO_S = 1.4826  # for a normal distribution


@dataclass(frozen=True)
class WeightedMean:
    """The mean of results weighted by 1/(u² + tau²). The `weights` add up to 1.

    `chi2`, with `dof` = n − 1, says how well the results agree by their stated uncertainties
    alone. `tau` is the standard deviation of the scatter that those do not explain.
    """

    value: float
    u: float
    weights: tuple[float, ...]
    chi2: float
    dof: int
    tau: float = 0.0

    @property
    def birge(self) -> float:
        """√(χ²/ν): near 1 if the stated uncertainties explain the scatter. NaN for one result."""
        return math.sqrt(self.chi2 / self.dof) if self.dof else math.nan

    @property
    def p_value(self) -> float:
        """The chance of so large a χ², were the stated uncertainties right."""
        return float(special.chdtrc(self.dof, self.chi2)) if self.dof else math.nan


@checks_keywords
def weighted_mean(values: ArrayLike, u: ArrayLike) -> WeightedMean:
    """The mean weighted by 1/u². It is right only if each u covers all of its result's error.

    Returns a `WeightedMean`. Raises `InputError` unless each finite value has a u above zero.

    >>> found = gum.weighted_mean([10.0, 15.0], [1.0, 2.0])
    >>> round(found.value, 3), round(found.u, 3)
    (11.0, 0.894)
    """
    return _weigh(*_checked(values, u))


@checks_keywords
def random_effects(values: ArrayLike, u: ArrayLike) -> WeightedMean:
    """The consensus of results that may differ by more than they state (Paule and Mandel, 1982).

    Each variance is raised by the one tau² that brings χ² down to n − 1.

    Returns a `WeightedMean`. Raises `InputError` unless each finite value has a u above zero.

    >>> found = gum.random_effects([5.0, 10.0, 15.0], [3.0, 3.0, 3.0])
    >>> round(found.value, 3), round(found.tau, 3)
    (10.0, 4.0)
    """
    x, stated = _checked(values, u)
    fixed = _weigh(x, stated)
    if not fixed.dof or fixed.chi2 <= fixed.dof:
        return fixed
    most = 2 * float(x.std(ddof=1))  # tau = s alone would explain all the scatter
    tau = paule_mandel(lambda tau: _weigh(x, np.hypot(stated, tau)).chi2, fixed.dof, most)
    wider = _weigh(x, np.hypot(stated, tau))
    return WeightedMean(wider.value, wider.u, wider.weights, fixed.chi2, fixed.dof, tau)


def paule_mandel(chi2_with: Callable[[float], float], dof: int, most: float) -> float:
    """The extra scatter, between 0 and `most`, that brings χ² down to its degrees of freedom."""
    too_little, enough = 0.0, most
    for _ in range(sys.float_info.mant_dig):  # each halving settles one binary digit
        middle = (too_little + enough) / 2
        if chi2_with(middle) > dof:
            too_little = middle
        else:
            enough = middle
    return enough


def robust_scores(values: ArrayLike, u: ArrayLike) -> tuple[float, ...]:
    """Each result's distance from the median, in its own u or the robust spread if that is larger.

    The median and the median absolute deviation are used so that outliers cannot hide each other.
    """
    x, stated = _checked(values, u)
    return tuple(((x - np.median(x)) / np.maximum(stated, robust_spread(x))).tolist())


def robust_spread(values: ArrayLike) -> float:
    """A standard deviation from the median absolute deviation, which outliers hardly change."""
    x = np.asarray(values, dtype=float)
    return _MAD_TO_S * float(np.median(np.abs(x - np.median(x))))


def _weigh(x: NDArray[np.float64], u: NDArray[np.float64]) -> WeightedMean:
    relative = (u.min() / u) ** 2
    weights = relative / relative.sum()
    mean = float(x[0] + weights @ (x - x[0]))
    chi2 = float(np.sum(((x - mean) / u) ** 2))
    u_mean = float(u.min() / math.sqrt(relative.sum()))
    return WeightedMean(mean, u_mean, tuple(weights.tolist()), chi2, x.size - 1)


def _checked(values: ArrayLike, u: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    x, stated = np.asarray(values, dtype=float), np.asarray(u, dtype=float)
    paired = x.ndim == 1 and x.size > 0 and x.shape == stated.shape
    if not (paired and np.isfinite(x).all() and np.isfinite(stated).all() and (stated > 0).all()):
        raise InputError(
            "results",
            "A consensus needs one or more finite values, each with an uncertainty above zero. "
            "Check the two lists.",
        )
    return x, stated
