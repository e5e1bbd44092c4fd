"""Type A evaluation: uncertainty from the statistics of repeated readings (GUM 4.2)."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from phyg.errors import InputError
from phyg.gum.correlated import member
from phyg.gum.functions import at_points, positional
from phyg.gum.quantity import Group, Quantity
from phyg.gum.series import Floats, effective_size, variance_of_mean
from phyg.keywords import checks_keywords

__all__ = [
    "Statistics",
    "correlated",
    "independent",
    "mean",
    "mean_of",
    "pooled",
    "pooled_s",
    "simultaneous",
]


@dataclass(frozen=True)
class Statistics:
    """The mean of n readings with experimental standard deviation s, and its uncertainty u."""

    n: int
    mean: float
    s: float
    u: float
    dof: float
    n_eff: float


def _checked(readings: ArrayLike) -> Floats:
    x = np.asarray(readings, dtype=float)
    if x.ndim != 1 or x.size < 2 or not np.isfinite(x).all():
        raise InputError(
            "too_few_readings",
            "A Type A evaluation needs a series of two or more readings, each a finite number. "
            "Repeat the measurement, or leave out the missing values.",
        )
    return x


def _centred(x: Floats) -> tuple[float, Floats, float]:
    """The mean, the deviations from it, and the scale of those: 1 unless squares would overflow."""
    with np.errstate(all="ignore"):
        deviations = x - x[0]  # so that equal readings give s = 0 exactly
        shift = float(deviations.mean())
        deviations -= shift
    largest = max(float(deviations.max()), -float(deviations.min()))
    if not largest < 1e307:
        raise InputError(
            "too_large", "The readings are too large to compute with. Use a larger unit."
        )
    if largest and not 1e-100 < largest < 1e100:
        return float(x[0]) + shift, deviations / largest, largest
    return float(x[0]) + shift, deviations, 1.0


@checks_keywords
def independent(readings: ArrayLike) -> Statistics:
    """The mean of independent readings, with u = s/√n and n − 1 degrees of freedom (GUM 4.2.3).

    Returns `Statistics`. Raises `InputError` unless there are two readings or more, all finite.

    >>> found = gum.type_a.independent([1, 2, 3])
    >>> found.n, found.mean, found.s
    (3, 2.0, 1.0)
    """
    x = _checked(readings)
    average, deviations, scale = _centred(x)
    n = x.size
    s = scale * math.sqrt(np.einsum("i,i", deviations, deviations) / (n - 1))
    return Statistics(n, average, s, s / math.sqrt(n), n - 1, n)


@checks_keywords
def correlated(readings: ArrayLike) -> Statistics:
    """The mean of a series whose neighbours are alike, with u ≈ s/√n_eff (GUM 4.2.7).

    Returns `Statistics`. Raises `InputError` unless there are two readings or more, all finite.

    >>> drifting = [1, 2, 3, 4, 5, 6, 7, 8]
    >>> gum.type_a.correlated(drifting).u > gum.type_a.independent(drifting).u
    True
    """
    x = _checked(readings)
    plain, (_, deviations, scale) = independent(x), _centred(x)
    n_eff = effective_size(deviations)
    u = scale * math.sqrt(variance_of_mean(deviations, n_eff))
    return Statistics(plain.n, plain.mean, plain.s, u, n_eff - 1, n_eff)


@checks_keywords
def mean(readings: ArrayLike, *, series: bool = False, unit: str = "") -> Quantity:
    """The mean as an input for propagation: `independent`, or `correlated` if it is a `series`.

    Returns a `Quantity`. Raises `InputError` unless there are two readings or more, all finite.

    >>> gum.type_a.mean([1, 2, 3], unit="s")
    <Quantity (2.00 ± 0.58) s; ± is one u, ν = 2>
    """
    found = correlated(readings) if series else independent(readings)
    return Quantity(found.mean, found.u, found.dof, unit=unit, type="A")


@checks_keywords
def pooled_s(series: Iterable[ArrayLike]) -> tuple[float, float]:
    """s_p = √(Σ ν s² / Σ ν) of several series, and its degrees of freedom Σ ν (GUM H.3.6).

    Returns that pair. Raises `InputError` unless each series has two readings or more, all finite.

    >>> s, dof = gum.type_a.pooled_s([[1, 2, 3], [10, 17, 24]])
    >>> round(s, 6), dof
    (5.0, 4)
    """
    found = [independent(readings) for readings in list(series) or [[]]]
    dof = sum(one.dof for one in found)
    return math.hypot(*(one.s * math.sqrt(one.dof / dof) for one in found)), dof


@checks_keywords
def pooled(readings: ArrayLike, s: float, dof: float = math.inf, *, unit: str = "") -> Quantity:
    """The mean of a few readings, or of one, whose s is known from before: s_p/√n (GUM 4.2.4).

    Returns a `Quantity`. Raises `InputError` if there is no reading, or if s is negative.

    >>> print(gum.type_a.pooled([9.7, 9.8, 9.8, 9.9], s=0.3, dof=24))
    9.80 ± 0.15
    """
    x = np.atleast_1d(np.asarray(readings, dtype=float))
    average = float(x[0]) if x.shape == (1,) else independent(x).mean
    return Quantity(average, s / math.sqrt(x.size), dof, unit=unit, type="A")


def _in_sets(readings: Mapping[str, ArrayLike]) -> list[Floats]:
    columns = [_checked(column) for column in list(readings.values()) or [[]]]
    if len({column.size for column in columns}) > 1:
        raise InputError(
            "not_simultaneous",
            "Simultaneous readings must come in complete sets, but the inputs have different "
            "numbers of readings: {counts}. Leave out the incomplete sets.",
            counts=", ".join(f"{name} {x.size}" for name, x in zip(readings, columns, strict=True)),
        )
    return columns


@checks_keywords
def simultaneous(
    readings: Mapping[str, ArrayLike], *, units: Mapping[str, str] | None = None
) -> dict[str, Quantity]:
    """The means of quantities that were read together, with their covariances (GUM 5.2.3).

    Together they have n − 1 degrees of freedom, and so has any result of them alone.

    Returns a `Quantity` for each name. Raises `InputError` unless each has the same number of
    readings, two or more.

    >>> means = gum.type_a.simultaneous({"V": [2, 4, 6], "I": [1, 2, 3]})
    >>> round(gum.correlation(means["V"], means["I"]), 6)
    1.0
    """
    columns = _in_sets(readings)
    # QR keeps the scalar products of the deviations, in as few dimensions as there are columns.
    deviations = np.column_stack([_centred(x)[1] for x in columns])
    vectors = np.asarray(np.linalg.qr(deviations, mode="r")).T
    group = Group(simultaneous=True)
    return {
        name: member(
            mean(x, unit=(units or {}).get(name, "")), group, vector / (math.hypot(*vector) or 1)
        )
        for name, x, vector in zip(readings, columns, vectors, strict=True)
    }


@checks_keywords
def mean_of(
    f: Callable[..., float], readings: Mapping[str, ArrayLike], *, unit: str = ""
) -> Quantity:
    """The mean of f over each set of simultaneous readings, not f of their means (GUM 4.1.4).

    Returns a `Quantity`. Raises `InputError` if a set is incomplete or f has no value for it, and
    `UsageError` if the names are not those of f's arguments.

    >>> print(gum.type_a.mean_of(lambda V, I: V / I, {"V": [1, 4, 9], "I": [1, 2, 3]}))
    2.00 ± 0.58
    """
    columns = _in_sets(readings)
    y = at_points(positional(f, list(readings)), columns, columns[0].size)
    if not np.isfinite(y).all():
        raise InputError(
            "undefined",
            "The function has no finite real value for set {number} of the readings. Check them.",
            number=int(np.argmin(np.isfinite(y))) + 1,
        )
    return mean(y, unit=unit)
