"""The mean of repeated readings of one quantity."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from phyg import gum
from phyg.errors import Notice
from phyg.gum import Budget, Component, type_a, type_b
from phyg.gum.series import Floats, autocorrelation
from phyg.lab.data import Variable

_UNLIKELY = 0.01
_FEWEST_FOR_CORRELATION = 20


@dataclass(frozen=True, eq=False)
class Mean:
    variable: Variable
    statistics: type_a.Statistics
    series: bool
    division: float | None
    budget: Budget
    notices: tuple[Notice, ...]


def mean_of(
    x: Variable,
    *,
    division: float | None = None,
    series: bool = False,
    coverage: float | None = None,
    k: float | None = None,
    notices: Sequence[Notice] = (),
) -> Mean:
    """The mean, with the scatter of the readings and the instrument's division in its budget."""
    found = type_a.correlated(x.values) if series else type_a.independent(x.values)
    rows = [
        Component(
            "repeatability", "A", found.u, found.dof, "normal", found.mean, found.u, 1.0, x.unit
        )
    ]
    if division is not None:
        u = type_b.division(0, division).u
        rows.append(Component("resolution", "B", u, math.inf, "rectangular", 0.0, u, 1.0, x.unit))
    budget = gum.combine(found.mean, rows, unit=x.unit, coverage=coverage, k=k)
    notices = [*notices]
    if not budget.u:
        notices.append(Notice("no_scatter"))
    if found.s:
        z = (x.values - found.mean) / found.s
        notices += _outlier(x.values, z) + ([] if series else _correlation(z))
    return Mean(x, found, series, division, budget, tuple(notices))


def _outlier(values: Floats, z: Floats) -> list[Notice]:
    """Grubbs's test at 1 %. The reading stays in: only the person who took it can tell."""
    n, worst = z.size, int(np.argmax(np.abs(z)))
    if n < 4:
        return []
    t = float(special.stdtrit(n - 2, _UNLIKELY / (2 * n)))
    limit = (n - 1) / math.sqrt(n) * math.sqrt(t**2 / (n - 2 + t**2))
    others = np.delete(values, worst)
    # Readings that differ by one digit of a display, such as 5 5 5 6, fail the test for nothing.
    last_digit = others.min() == others.max() and abs(values[worst] / 2) < abs(others[0])
    if abs(z[worst]) <= limit or (last_digit and abs(values[worst]) > abs(others[0] / 2)):
        return []
    return [Notice("outlier", {"number": worst + 1, "value": float(values[worst])})]


def _correlation(z: Floats) -> list[Notice]:
    r = float(autocorrelation(z, 1)[0])
    if z.size < _FEWEST_FOR_CORRELATION or r < max(0.1, 2.6 / math.sqrt(z.size)):
        return []
    return [Notice("correlated_readings", {"r": r})]
