"""The mean of repeated readings of one quantity."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from phyg import gum
from phyg.errors import InputError, Notice, UsageError
from phyg.gum import Budget, Component, type_a, type_b
from phyg.gum.series import Floats, autocorrelation
from phyg.lab.variable import Variable

_UNLIKELY = 0.01
_FEWEST_FOR_CORRELATION = 20


@dataclass(frozen=True, eq=False)
class Mean:
    """`statistics` is None for a single reading and for a `weighted` mean.

    A mean that was given as a summary has a `variable` without values.
    """

    variable: Variable
    statistics: type_a.Statistics | None
    weighted: gum.WeightedMean | None
    series: bool
    division: float | None
    budget: Budget
    notices: tuple[Notice, ...]


def from_summary(mean: float | None, s: float | None, n: float | None) -> type_a.Statistics:
    if mean is None or s is None or n is None or s < 0 or n < 2 or n != round(n):
        raise UsageError(
            "summary",
            "A summary needs {option.mean}, {option.s} and {option.n}, where s is not negative and "
            "n is a whole number, 2 or more.",
        )
    return type_a.Statistics(round(n), mean, s, s / math.sqrt(n), n - 1, n)


def mean_of(
    x: Variable,
    *,
    summary: type_a.Statistics | None = None,
    division: float | None = None,
    series: bool = False,
    coverage: float | None = None,
    k: float | None = None,
    notices: Sequence[Notice] = (),
) -> Mean:
    """The mean, with the scatter of the readings and the instrument's division in its budget."""
    if series and (summary or x.u is not None):
        raise UsageError(
            "series",
            "These readings have uncertainties, or are a summary, so {option.series} cannot "
            "be used. Leave it out.",
        )
    notices, found, weighted = [*notices], summary, None
    if x.u is not None:
        weighted = gum.weighted_mean(x.values, x.u)
        value, rows = weighted.value, [_row("weighted", "B", weighted.value, weighted.u, x.unit)]
        if weighted.dof and weighted.p_value < _UNLIKELY:
            notices.append(Notice("results_disagree", {"chi2": weighted.chi2, "dof": weighted.dof}))
    elif x.values.size == 1:
        if division is None:
            raise InputError(
                "too_few_readings",
                "One reading cannot show the scatter. Give two or more readings, or the "
                "instrument's smallest division with {option.division}.",
            )
        value, rows = float(x.values[0]), []
    else:
        found = summary or (type_a.correlated if series else type_a.independent)(x.values)
        row = _row("repeatability", "A", found.mean, found.u, x.unit)
        value, rows = found.mean, [replace(row, dof=found.dof)]
    if division is not None:
        row = _row("resolution", "B", 0.0, type_b.division(0, division).u, x.unit)
        rows.append(replace(row, distribution="rectangular"))
    budget = gum.combine(value, rows, unit=x.unit, coverage=coverage, k=k)
    if not budget.u:
        notices.append(Notice("no_scatter"))
    if found and found.s and not summary:
        z = (x.values - found.mean) / found.s
        notices += _outlier(x.values, z) + ([] if series else _correlation(z))
    return Mean(x, found, weighted, series, division, budget, tuple(notices))


def _row(name: str, kind: Literal["A", "B"], estimate: float, u: float, unit: str) -> Component:
    return Component(name, kind, u, math.inf, "normal", estimate, u, 1.0, unit)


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
