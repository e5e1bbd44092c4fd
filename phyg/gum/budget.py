"""The uncertainty budget: a value, and where its uncertainty comes from."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from phyg.errors import Notice
from phyg.gum.coverage import expand, welch_satterthwaite
from phyg.gum.rounding import formatted, significant, state
from phyg.keywords import checks_keywords


@checks_keywords
@dataclass(frozen=True)
class Component:
    """One row of a budget. `u` is its contribution to the result, |c|·u(x) (GUM 5.1.3).

    The other fields describe the input x itself, where a report should show it.
    """

    name: str
    type: Literal["A", "B"]
    u: float
    dof: float = math.inf
    distribution: str = "normal"
    estimate: float | None = None
    u_input: float | None = None
    sensitivity: float | None = None
    unit: str = ""


@dataclass(frozen=True, repr=False)
class Budget:
    """A result with its combined standard uncertainty `u` and coverage `p` at the factor `k`.

    `correlations` holds (name, name, r) for each correlated pair of components. `u_second_order`
    is u with the second-order terms, where they were evaluated; `order` says whether `u` has them.
    """

    value: float
    u: float
    dof: float
    k: float
    p: float
    components: tuple[Component, ...]
    unit: str = ""
    correlations: tuple[tuple[str, str, float], ...] = ()
    u_second_order: float | None = None
    order: Literal[1, 2] = 1
    notices: tuple[Notice, ...] = ()

    @property
    def U(self) -> float:
        """The expanded uncertainty (GUM 6.2.1)."""
        return self.k * self.u

    @property
    def relative_u(self) -> float:
        """u/|value|; infinite for a value of zero."""
        return self.u / abs(self.value) if self.value else math.inf

    @property
    def text(self) -> str:
        """The value with its standard uncertainty, rounded."""
        return state(self.value, self.u, self.unit)

    def share(self, component: Component) -> float:
        """Returns the fraction of the variance that a component accounts for."""
        return (component.u / self.u) ** 2 if self.u else 0.0

    @property
    def covariance_share(self) -> float:
        """The fraction of the variance in the covariance terms (GUM 5.2.2). It may be negative."""
        signed = {
            row.name: math.copysign(math.sqrt(self.share(row)), row.sensitivity or 1)
            for row in self.components
        }
        return 2 * math.fsum(r * signed[a] * signed[b] for a, b, r in self.correlations)

    def __getitem__(self, name: str) -> Component:
        return {component.name: component for component in self.components}[name]

    def __contains__(self, name: object) -> bool:
        return any(component.name == name for component in self.components)

    __iter__ = None  # Python would try budget[0]; loop over `components` instead.

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        expanded = f"U = {significant(self.U):g} for {100 * self.p:.3g} %"
        return f"<Budget {self}; ± is one u, and {expanded}>"

    def __format__(self, spec: str) -> str:
        return formatted(self.value, self.u, self.unit, spec)


def interval_text(budget: Budget) -> str:
    """For a repr: the value ± U, and which ± that is."""
    interval, u = state(budget.value, budget.U, budget.unit), significant(budget.u)
    return f"{interval}; ± is U for {100 * budget.p:.3g} %, and one u is {u:g}"


@checks_keywords
def combine(
    value: float,
    components: Iterable[Component],
    *,
    unit: str = "",
    coverage: float | None = None,
    k: float | None = None,
) -> Budget:
    """The budget of independent components, added in quadrature (GUM 5.1.2).

    Returns a `Budget`. Raises `UsageError` if both `coverage` and `k` are given or one is out of
    range, and `InputError` if a `dof` is not positive.

    >>> rows = [gum.Component("scatter", "A", 0.3), gum.Component("scale", "B", 0.4)]
    >>> print(gum.combine(10.0, rows))
    10.00 ± 0.50
    """
    rows = tuple(components)
    dof = welch_satterthwaite((row.u, row.dof) for row in rows)
    k, p = expand(dof, coverage, k)
    return Budget(value, math.hypot(*(row.u for row in rows)), dof, k, p, rows, unit)


def z_score(result: Budget, reference: float, u_reference: float) -> float:
    """The difference of a result from a reference, in standard uncertainties of the two."""
    difference, u = result.value - reference, math.hypot(result.u, u_reference)
    if u == 0:
        return math.copysign(math.inf, difference) if difference else 0.0
    return difference / u
