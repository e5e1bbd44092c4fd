"""Degrees of freedom and coverage factors (GUM Annex G)."""

import math
from collections.abc import Iterable

from scipy import special

from phyg.errors import InputError, UsageError
from phyg.keywords import checks_keywords

DEFAULT_COVERAGE = 0.95


@checks_keywords
def welch_satterthwaite(terms: Iterable[tuple[float, float]]) -> float:
    """Effective degrees of freedom of independent (u, dof) contributions (GUM G.2b).

    Returns ν_eff. Raises `InputError` if a `dof` is not positive.

    >>> round(gum.welch_satterthwaite([(0.25, 9), (0.57, 4), (0.82, 14)]))  # GUM G.4.1
    19
    """
    terms = list(terms)
    for _, dof in terms:
        check_dof(dof)
    u_c = math.hypot(*(u for u, _ in terms))
    inverse = sum((u / u_c) ** 4 / dof for u, dof in terms) if u_c else 0.0
    return 1 / inverse if inverse else math.inf


def check_dof(dof: float) -> None:
    if not dof > 0:
        raise InputError(
            "dof",
            "Degrees of freedom must be positive, and {dof:g} is not. Leave them out if the "
            "uncertainty is known exactly.",
            dof=dof,
        )


@checks_keywords
def coverage_factor(p: float, dof: float = math.inf) -> float:
    """k for the coverage probability p, from Student's t (GUM G.3). dof is not truncated.

    Returns k. Raises `UsageError` if p is not between 0 and 1, and `InputError` if `dof` is too
    small.

    >>> round(gum.coverage_factor(0.95, dof=4), 2)
    2.78
    """
    quantile = (1 + p) / 2
    if not 0.5 < quantile < 1:
        raise UsageError(
            "coverage",
            "A coverage probability must lie between 0 and 1, and {p:g} does not. Try 0.95.",
            p=p,
        )
    check_dof(dof)
    k = float(special.ndtri(quantile) if math.isinf(dof) else special.stdtrit(dof, quantile))
    if not k < 1e30:  # where the quantile routine stops at its own limit
        raise InputError(
            "dof",
            "{dof:g} degrees of freedom are too few to give an interval. Check them: n readings "
            "have n − 1.",
            dof=dof,
        )
    return k


@checks_keywords
def coverage_probability(k: float, dof: float = math.inf) -> float:
    """The probability p that ±k·u covers the measurand, from Student's t.

    Returns p. Raises `UsageError` if k is not positive, and `InputError` if `dof` is not.

    >>> round(gum.coverage_probability(2), 4)
    0.9545
    """
    if not 0 < k < math.inf:
        raise UsageError(
            "coverage", "A coverage factor must be positive, and {k:g} is not. Try 2.", k=k
        )
    check_dof(dof)
    return 1 - 2 * float(special.ndtr(-k) if math.isinf(dof) else special.stdtr(dof, -k))


def expand(dof: float, coverage: float | None, k: float | None) -> tuple[float, float]:
    """(k, p) from whichever of the two is given; 95 % if neither is."""
    if k is None:
        p = DEFAULT_COVERAGE if coverage is None else coverage
        return coverage_factor(p, dof), p
    if coverage is not None:
        raise UsageError(
            "coverage",
            "The coverage probability and k determine each other. Give only one of them.",
        )
    return k, coverage_probability(k, dof)
