"""Correlation between quantities: declaring it, and reading it back (GUM 5.2)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from phyg.errors import InputError, UsageError
from phyg.gum.draws import square_root
from phyg.gum.quantity import Derived, Group, Member, Quantity, error_vectors, terms_of
from phyg.gum.series import Floats
from phyg.keywords import checks_keywords

_ROUNDING = 1e-10


@checks_keywords
def correlate(
    quantities: Sequence[Quantity], r: float | ArrayLike, *, simultaneous: bool = False
) -> tuple[Quantity, ...]:
    """Copies of independent inputs, correlated by the matrix r, or by one r for every pair.

    Use the copies from here on. `simultaneous` says that they are means of one set of
    simultaneous readings, and so share their degrees of freedom.

    Returns a tuple of quantities. Raises `InputError` if r is not a possible correlation, and
    `UsageError` if a quantity is a result or is correlated already.

    >>> a, b = gum.correlate([gum.Quantity(1, 0.1), gum.Quantity(2, 0.1)], 1.0)
    >>> print(a + b)
    3.00 ± 0.20
    """
    n = len(quantities)
    if len(set(quantities)) < n or any(isinstance(x, Derived | Member) for x in quantities):
        raise UsageError(
            "correlated_already",
            "A result, or an input that is correlated already, cannot be given new correlations. "
            "Correlate the original inputs, each only once and all in one call.",
        )
    alike = all(x.dof == quantities[0].dof and x.distribution == "normal" for x in quantities)
    if simultaneous and not alike:
        raise InputError(
            "not_simultaneous",
            "Means of simultaneous readings must have normal distributions and the same degrees of "
            "freedom, and these do not. Give each of them n − 1 degrees of freedom.",
        )
    matrix = np.asarray(r, dtype=float)
    if matrix.ndim == 0:
        matrix = np.where(np.eye(n, dtype=bool), 1.0, matrix)
    _check(matrix, n)
    group = Group(simultaneous)
    alone = np.count_nonzero(matrix, axis=1) == 1
    return tuple(
        replace(x) if apart and not simultaneous else member(x, group, direction)
        for x, direction, apart in zip(quantities, square_root(matrix), alone, strict=True)
    )


def _check(matrix: Floats, n: int) -> None:
    if not (np.abs(matrix) <= 1 + _ROUNDING).all():
        raise InputError(
            "correlation",
            "A correlation coefficient must lie between −1 and 1, and {r:g} does not. If it is a "
            "covariance, divide it by both standard uncertainties.",
            r=float(matrix[~(np.abs(matrix) <= 1 + _ROUNDING)][0]),
        )
    if (
        matrix.shape != (n, n)
        or np.abs(matrix - matrix.T).max() > _ROUNDING
        or np.abs(matrix.diagonal() - 1).max() > _ROUNDING
    ):
        raise InputError(
            "correlation",
            "The correlation matrix of {n} inputs must be {n} × {n} and symmetric, with 1 on its "
            "diagonal, and this one is not. Check its rows.",
            n=n,
        )
    lowest = float(np.linalg.eigvalsh(matrix)[0])
    if lowest < -_ROUNDING:
        raise InputError(
            "correlation",
            "These correlations cannot all be true at once: they would give some sum of the inputs "
            "a negative variance (eigenvalue {lowest:.2g}). Check their signs, give them more "
            "digits, and remember that a pair left out has r = 0.",
            lowest=lowest,
        )


def member(x: Quantity, group: Group, direction: Floats) -> Member:
    """The elementary input x as one of a correlated group."""
    return Member(**vars(x), group=group, direction=direction)


@checks_keywords
def correlation(a: Quantity, b: Quantity) -> float:
    """The correlation coefficient r of two inputs or results (GUM 5.2.2, H.9).

    Returns a number from −1 to 1. Raises nothing.

    >>> a, b = gum.Quantity(1, 3), gum.Quantity(2, 4)
    >>> round(gum.correlation(a, a + b), 6)
    0.6
    """
    if a is b:
        return 1.0
    if not (a.u and b.u):
        return 0.0
    first, second = error_vectors(terms_of(a)), error_vectors(terms_of(b))
    r = math.fsum((first[key] / a.u) @ (second[key] / b.u) for key in first if key in second)
    return max(-1.0, min(r, 1.0))


@checks_keywords
def covariance(a: Quantity, b: Quantity) -> float:
    """u(a, b) = r·u(a)·u(b).

    Returns a plain number. Raises nothing.

    >>> a, b = gum.Quantity(1, 3), gum.Quantity(2, 4)
    >>> round(gum.covariance(a, a + b), 6)
    9.0
    """
    return correlation(a, b) * a.u * b.u


def are_independent(quantities: Iterable[Quantity]) -> bool:
    """Whether no two of them have an uncertain input, or a group of inputs, in common."""
    vectors = [error_vectors(terms_of(x)) for x in quantities]
    groups = [group for one in vectors for group, vector in one.items() if vector.any()]
    return len(groups) == len(set(groups))


@checks_keywords
def correlation_matrix(quantities: Iterable[Quantity]) -> Floats:
    """r for every pair of inputs or results.

    Returns a square array. Raises nothing.

    >>> a = gum.Quantity(1, 3)
    >>> gum.correlation_matrix([a, -a]).tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    listed = list(quantities)
    return np.array([[correlation(a, b) for b in listed] for a in listed])
