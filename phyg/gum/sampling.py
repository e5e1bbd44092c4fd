"""Propagation of distributions by the Monte Carlo method (JCGM 101)."""

import math
from dataclasses import dataclass, field

import numpy as np

from phyg.errors import InputError, Notice, UsageError
from phyg.gum.coverage import DEFAULT_COVERAGE, coverage_factor
from phyg.gum.quantity import Quantity, terms_of
from phyg.gum.rounding import significant
from phyg.gum.series import Floats
from phyg.keywords import checks_keywords

_MOST_TRIALS = 10**8
_FEWEST_OUTSIDE = 100  # trials beyond the ends of the interval
_TOLERANCE = 0.05  # of u: the most that JCGM 101 7.9.2 allows a u of two digits
_MOST_UNDEFINED = 1e-3


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    """A result's distribution, and whether the first-order interval stands for it.

    `interval` leaves equal probabilities on either side; `shortest` holds the same `p`.
    `deviation` is the larger distance between an end of `interval` and that of `first_order`.
    `holds` says whether it is within `tolerance`, and is None if the trials are too few to tell.
    """

    mean: float
    u: float
    p: float
    interval: tuple[float, float]
    shortest: tuple[float, float]
    first_order: tuple[float, float]
    deviation: float
    tolerance: float
    holds: bool | None
    trials: int
    seed: int
    notices: tuple[Notice, ...]
    values: Floats = field(repr=False)  # in ascending order


@checks_keywords
def monte_carlo(
    result: Quantity,
    *,
    trials: int = 1_000_000,
    seed: int = 0,
    coverage: float = DEFAULT_COVERAGE,
    digits: int | None = None,
) -> MonteCarlo:
    """Draw every elementary input, and send each trial through the model (JCGM 101 7 and 8).

    The first-order interval holds if both its ends are right to within 5 % of u or, if `digits`
    is given, to half a unit in the last of so many digits of u (JCGM 101 8.2).

    Returns a `MonteCarlo`. Raises `UsageError` if the trials are too few or too many, and
    `InputError` if the model often has no value.

    >>> found = gum.monte_carlo(gum.type_b.rectangular(0, 1))
    >>> [round(end, 2) for end in found.interval], found.holds
    ([-0.95, 0.95], False)
    """
    U = coverage_factor(coverage, result.dof) * result.u
    fewest = math.ceil(_FEWEST_OUTSIDE / min(coverage, 1 - coverage) - 1e-6)
    if not fewest <= trials <= _MOST_TRIALS:
        raise UsageError(
            "trials",
            "At this coverage the Monte Carlo method needs from {fewest} to {most} trials, not "
            "{trials}. Change the number of trials, or the coverage.",
            fewest=fewest,
            most=_MOST_TRIALS,
            trials=trials,
        )
    y, notices = _defined(result.sample(int(trials), seed=seed))
    y.sort()
    inside = round(coverage * y.size)  # JCGM 101 7.7
    low = (y.size - inside - 1) // 2
    with np.errstate(all="ignore"):
        narrowest = int(np.argmin(y[inside:] - y[:-inside]))
        scale = float(max(result.value - y[0], y[-1] - result.value)) or 1.0
        errors = (y - result.value) / scale
        mean, u = result.value + scale * float(errors.mean()), scale * float(errors.std(ddof=1))
    interval = float(y[low]), float(y[low + inside])
    first_order = result.value - U, result.value + U
    deviation = max(abs(a - b) for a, b in zip(interval, first_order, strict=True))
    tolerance = _tolerance(result, digits)
    # The count of trials beyond an end is binomial: three of its σ show how well the end is known.
    reach = math.ceil(3 * math.sqrt(low))
    noise = max(float(y[end + reach] - y[end - reach]) / 2 for end in (low, low + inside))
    holds = True if deviation <= tolerance else False if deviation > tolerance + noise else None
    notices += [
        Notice("no_variance", {"name": name, "dof": x.dof})
        for x, (name, _) in terms_of(result).items()
        if x.distribution == "normal" and x.dof <= 2 and x.u
    ]
    shortest = float(y[narrowest]), float(y[narrowest + inside])
    return MonteCarlo(
        *(mean, u, coverage, interval, shortest, first_order, deviation, tolerance, holds),
        *(int(trials), seed, tuple(notices), y),
    )


def _tolerance(result: Quantity, digits: int | None) -> float:
    if digits is None or not result.u:
        return max(_TOLERANCE * result.u, 4 * math.ulp(result.value))
    return 10.0 ** (significant(result.u, digits).adjusted() - digits + 1) / 2


def _defined(y: Floats) -> tuple[Floats, list[Notice]]:
    """The trials that gave a value. A few in the far tails may fail; more make it meaningless."""
    defined = np.isfinite(y)
    failed = y.size - int(np.count_nonzero(defined))
    if failed > _MOST_UNDEFINED * y.size:
        raise InputError(
            "undefined",
            "The model has no finite real value in {percent:.2g} % of the Monte Carlo trials: an "
            "input's distribution includes values where the formula is not defined. Give that "
            "input bounds, or more readings.",
            percent=100 * failed / y.size,
        )
    return (y[defined], [Notice("undefined_trials", {"count": failed})]) if failed else (y, [])
