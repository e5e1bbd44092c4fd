"""A value with its uncertainty, which remembers what it was computed from.

Every quantity traces back to elementary inputs. Two quantities that share one, or whose inputs
belong to one `Group`, are correlated, and nothing else records that: there is no global state.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from itertools import combinations
from numbers import Real
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from phyg.errors import InputError, Notice, UsageError
from phyg.gum import arithmetic
from phyg.gum.budget import Budget, Component
from phyg.gum.coverage import check_dof, expand
from phyg.gum.derivatives import derivative, second_order_u
from phyg.gum.distributions import Distribution, draw
from phyg.gum.draws import GroupSampler, Shape
from phyg.gum.functions import FormulaLost, Function, Kept, at_point, at_points
from phyg.gum.operators import Operators
from phyg.gum.rounding import check_result, dof_text, formatted, state
from phyg.gum.series import Floats
from phyg.keywords import ArgumentError, checks_keywords

_SECOND_ORDER_MATTERS = 0.05  # as a change in u: the most that rounding u to two digits makes
_BATCH = 1 << 16  # trials at a time: they stay in the cache, and memory does not grow with inputs
_MOST_INPUTS_CHECKED = 100  # The check of second-order terms costs 4n² evaluations.


@checks_keywords
@dataclass(frozen=True, eq=False)
class Quantity(Operators["Quantity"]):
    """An estimate with its standard uncertainty u and degrees of freedom.

    One object is one quantity: used twice, it is correlated with itself. `unit` is a label, and
    converts nothing. `beta` is the top of a trapezoidal distribution over its base.

    `+ - * / **`, `abs` and numpy's functions give a quantity that keeps its correlations with its
    operands. `<` and `>` compare the estimates. A format applies to both the value and u.

    Raises `InputError` if the value or u is not finite, u is negative, or `dof` is not positive.

    >>> area = Quantity(16.0, 0.8, unit="m²")
    >>> np.sqrt(area)
    <Quantity (4.00 ± 0.10) m; ± is one u, ν = ∞>
    >>> f"{area:.1f}"
    '(16.0 ± 0.8) m²'
    """

    value: float
    u: float
    dof: float = math.inf
    _: KW_ONLY
    unit: str = ""
    type: Literal["A", "B"] = "B"
    distribution: Distribution = "normal"
    beta: float = 0.0

    def __post_init__(self) -> None:
        for name in ("value", "u", "dof"):
            try:
                object.__setattr__(self, name, float(getattr(self, name)))
            except (TypeError, ValueError):
                raise ArgumentError(
                    "quantity",
                    "The {name} of a Quantity must be one plain number. Write it as "
                    'Quantity(9.81, 0.02, unit="m/s²").',
                    name=name,
                ) from None
        check_result(self.value, self.u)
        check_dof(self.dof)
        if self.distribution not in get_args(Distribution):
            raise InputError(
                "distribution",
                "There is no distribution {name!r}. Choose one of: {known}.",
                name=self.distribution,
                known=", ".join(get_args(Distribution)),
            )
        if not 0 <= self.beta <= 1:
            raise InputError(
                "beta",
                "β is the ratio of a trapezoid's top to its base, so it cannot be {beta:g}. Give a "
                "number from 0 to 1.",
                beta=self.beta,
            )

    @property
    def relative_u(self) -> float:
        """u/|value|; infinite for a value of zero."""
        return self.u / abs(self.value) if self.value else math.inf

    def __str__(self) -> str:
        return state(self.value, self.u, self.unit)

    def __repr__(self) -> str:
        return f"<Quantity {self}; ± is one u, ν = {dof_text(self.dof)}>"

    def __format__(self, spec: str) -> str:
        return formatted(self.value, self.u, self.unit, spec)

    @staticmethod
    def _operate(name: str, *operands: Any) -> "Quantity":
        """In a budget, the inputs are numbered in the order in which they entered."""
        if not all(isinstance(x, Quantity | Real) for x in operands):
            return NotImplemented  # type: ignore[no-any-return]
        a = operands[0]
        before = len(terms_of(a)) if isinstance(a, Quantity) else 0
        left = "x1" if isinstance(a, Quantity) and not isinstance(a, Derived) else "left"
        inputs = dict(zip((left, f"x{before + 1}"), operands, strict=False))
        values, function = estimates(inputs), getattr(np, name)
        unit = arithmetic.unit_of(name, [getattr(x, "unit", "") for x in operands], values)
        if name in arithmetic.OF_ONE + arithmetic.OF_TWO:
            return derive_numerically(function, inputs, unit)
        return derive(function, inputs, arithmetic.slopes(name, *values), unit)

    @checks_keywords
    def sample(self, size: int, *, seed: int = 0) -> Floats:
        """Random values from this quantity's distribution (JCGM 101 6.4).

        Returns an array. Raises `UsageError` if the seed is negative.

        >>> gum.Quantity(9.8, 0.1).sample(1000).shape
        (1000,)
        """
        if seed < 0:
            raise UsageError(
                "seed", "A seed must be a whole number, 0 or more, not {seed}.", seed=seed
            )
        rng = np.random.default_rng(seed)
        alone = [x for x in terms_of(self) if not isinstance(x, Member)]
        groups = list(_samplers([x for x in terms_of(self) if isinstance(x, Member)]))
        y = np.empty(size)
        with np.errstate(all="ignore"):
            for start in range(0, size, _BATCH):
                n = min(_BATCH, size - start)
                draws = {x: draw(x.distribution, x.beta, x.dof, n, rng) for x in alone}
                for members, sampler in groups:
                    draws.update(zip(members, sampler.draw(n, rng), strict=True))
                for x, z in draws.items():
                    z *= x.u
                    z += x.value
                y[start : start + n] = evaluate(self, draws, n)
        return y

    @checks_keywords
    def budget(
        self,
        *,
        coverage: float | None = None,
        k: float | None = None,
        truncate_dof: bool = False,
        second_order: bool = False,
    ) -> Budget:
        """The budget, with a row for each elementary input, at 95 % unless told otherwise.

        `truncate_dof` rounds ν_eff down to a whole number, as a printed table of t needs
        (GUM G.6.4). `second_order` adds the terms of the note to GUM 5.1.2 to u; without it, a
        notice says when they matter.

        Returns a `Budget`. Raises `UsageError` if both `coverage` and `k` are given, and
        `InputError` if second-order terms cannot describe the model.

        >>> gum.Quantity(9.8, 0.1).budget(k=2).U
        0.2
        """
        terms = terms_of(self)
        u_second = None
        if isinstance(self, Derived) and second_order:
            u_second = _second_order_u(self)
        elif isinstance(self, Derived) and len(terms) <= _MOST_INPUTS_CHECKED:
            with suppress(FormulaLost):
                u_second = _second_order_u(self)
        u, notices = self.u, []
        if second_order and u_second is not None:
            if math.isnan(u_second):
                raise InputError(
                    "second_order",
                    "Within the uncertainties the model is so far from linear that second-order "
                    "terms cannot describe it. Use the Monte Carlo method.",
                )
            u = u_second
        elif u_second is not None and math.isnan(u_second):
            notices.append(Notice("nonlinear"))
        elif u_second is not None and abs(u_second - u) > _SECOND_ORDER_MATTERS * u:
            notices.append(Notice("second_order", {"u": u, "u_second_order": u_second}))
        if any(_has_approximate_dof(x) for x in terms):
            notices.append(Notice("correlated_dof"))
        dof = self.dof
        if truncate_dof and 1 < dof < math.inf:
            dof = float(math.floor(dof * (1 + 1e-9)))  # 3.9999999999 is 4
        k, p = expand(dof, coverage, k)
        rows = tuple(
            Component(name, x.type, abs(c) * x.u, x.dof, x.distribution, x.value, x.u, c, x.unit)
            for x, (name, c) in terms.items()
        )
        return Budget(
            *(self.value, u, dof, k, p, rows, self.unit),
            correlations=_correlations(terms),
            u_second_order=u_second,
            order=2 if second_order else 1,
            notices=tuple(notices),
        )


@dataclass(frozen=True, eq=False)
class Group:
    """What correlated inputs share. `simultaneous` ones also share their degrees of freedom."""

    simultaneous: bool


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Member(Quantity):
    """An elementary input that is correlated with the others of its group.

    Its error is u·(direction·z), for the group's independent standard variables z. So r is a
    scalar product, and the variance of a difference keeps its digits even where r is nearly 1.
    """

    group: Group
    direction: Floats


class Term(NamedTuple):
    """How a result depends on one elementary input."""

    name: str
    sensitivity: float


Terms = Mapping[Quantity, Term]
Inputs = Mapping[str, Quantity | float]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Derived(Quantity):
    """The result of `function(*arguments)`."""

    function: Kept
    arguments: tuple[Quantity | float, ...]
    terms: Terms


_ALONE = np.ones(1)


def quantity_of(budget: Budget) -> Quantity:
    """A finished result, as an elementary input of further calculations."""
    kind: Literal["A", "B"] = "A" if all(row.type == "A" for row in budget.components) else "B"
    return Quantity(budget.value, budget.u, budget.dof, unit=budget.unit, type=kind)


def terms_of(quantity: Quantity) -> Terms:
    """The elementary inputs behind a quantity. An elementary one is its own, named x."""
    return quantity.terms if isinstance(quantity, Derived) else {quantity: Term("x", 1.0)}


def estimates(inputs: Inputs) -> list[float]:
    for name, x in inputs.items():
        if not isinstance(x, Quantity | Real):
            raise UsageError(
                "arguments",
                "The input {name} is a {kind}, not a Quantity or a number. Use type_a.mean for "
                "readings, or Quantity(value, u, dof).",
                name=name,
                kind=type(x).__name__,
            )
    return [x.value if isinstance(x, Quantity) else float(x) for x in inputs.values()]


def value_at_estimates(f: Function, inputs: Inputs) -> float:
    point = estimates(inputs)
    value = at_point(f, point)
    if math.isnan(value):
        raise InputError(
            "undefined",
            "The function has no finite real value at {point}. Look for a division by zero, a "
            "root or logarithm of a negative number, or an overflow.",
            point=", ".join(f"{name} = {x:g}" for name, x in zip(inputs, point, strict=True)),
        )
    return value


def derive(f: Function, inputs: Inputs, slopes: Sequence[float], unit: str = "") -> Quantity:
    """The result of f, which takes its inputs in order, given its sensitivity to each."""
    value = value_at_estimates(f, inputs)
    terms: dict[Quantity, Term] = {}
    direct = {name for name, x in inputs.items() if not isinstance(x, Derived)}
    taken: set[str] = set()
    for (name, x), slope in zip(inputs.items(), slopes, strict=True):
        if not isinstance(x, Quantity):
            continue
        if not math.isfinite(slope) and x.u:
            raise InputError(
                "no_derivative",
                "The function has no slope at {name} = {value:g}: it jumps, ends or is vertical "
                "there, so the law of propagation does not apply. Check that estimate, or write "
                "the model in other variables.",
                name=name,
                value=x.value,
            )
        for source, (label, c) in terms_of(x).items():  # the chain rule
            if source is x:
                label = name
            elif source in terms:
                label = terms[source].name
            else:
                while label in direct or label in taken:
                    label = f"{name}.{label}"
            before = terms[source].sensitivity if source in terms else 0.0
            terms[source] = Term(label, before + (slope * c if math.isfinite(slope) else 0.0))
            taken.add(label)
    u, dof = combined(terms)
    return Derived(
        *(value, u, dof),
        unit=unit,
        type="A" if all(x.type == "A" for x in terms) else "B",
        function=Kept(f),
        arguments=tuple(x if isinstance(x, Quantity) else float(x) for x in inputs.values()),
        terms=terms,
    )


def derive_numerically(f: Function, inputs: Inputs, unit: str) -> Quantity:
    """The same, with the sensitivities found from small steps in each input."""
    point = estimates(inputs)

    def sensitivity(i: int, x: Quantity) -> float:
        return derivative(lambda t: at_point(f, [*point[:i], t, *point[i + 1 :]]), x.value, x.u)

    value_at_estimates(f, inputs)
    slopes = [
        sensitivity(i, x) if isinstance(x, Quantity) else 0.0 for i, x in enumerate(inputs.values())
    ]
    return derive(f, inputs, slopes, unit)


def placement(x: Quantity) -> tuple[object, Floats]:
    """The group of an elementary input and its direction there. Most are a group of one."""
    return (x.group, x.direction) if isinstance(x, Member) else (x, _ALONE)


def error_vectors(terms: Terms) -> dict[object, Floats]:
    """For each group, the result's error per unit of each of its independent variables."""
    vectors: dict[object, Floats] = {}
    with np.errstate(all="ignore"):
        for x, (_, c) in terms.items():
            group, direction = placement(x)
            vectors[group] = vectors.get(group, 0.0) + c * x.u * direction
    return vectors


def combined(terms: Terms) -> tuple[float, float]:
    """u_c (GUM 5.2.2) and ν_eff (GUM G.4.1).

    Welch-Satterthwaite is 1/ν_eff = Σ share²/ν. Here a share includes the input's half of its
    covariance terms, and inputs from one set of simultaneous readings count as one.
    """
    vectors = error_vectors(terms)
    u = math.hypot(*(part for vector in vectors.values() for part in vector))
    if not 0 < u < math.inf:
        return u, math.inf
    shares: dict[tuple[object, float], float] = defaultdict(float)
    for x, (_, c) in terms.items():
        group, direction = placement(x)
        source = group if isinstance(group, Group) and group.simultaneous else x
        shares[source, x.dof] += c * x.u / u * float(direction @ vectors[group]) / u
    present = [(share, dof) for (_, dof), share in shares.items() if share]
    if len(present) == 1:
        return u, present[0][1]
    inverse = sum(share**2 / dof for share, dof in present)
    return u, max(1 / inverse, min(dof for _, dof in present)) if inverse else math.inf


def evaluate(quantity: Quantity, inputs: Mapping[Quantity, Floats], size: int) -> Floats:
    """The quantity for `size` sets of values of its elementary inputs, through every step."""
    known, pending = dict(inputs), [quantity]
    while pending:  # not recursive: a chain of results may be long
        step = pending.pop()
        if step in known or not isinstance(step, Derived):
            continue
        missing = [x for x in step.arguments if isinstance(x, Derived) and x not in known]
        if missing:
            pending += [step, *missing]
            continue
        columns = [known[x] if isinstance(x, Quantity) else np.array(x) for x in step.arguments]
        known[step] = at_points(step.function.get(), columns, size)
    return known[quantity]


def _samplers(members: Sequence[Member]) -> Iterator[tuple[list[Member], GroupSampler]]:
    """The members of each group, and what draws their errors."""
    for group in dict.fromkeys(x.group for x in members):
        own = [x for x in members if x.group is group]
        shapes = [Shape(x.distribution, x.beta, x.dof) for x in own]
        yield own, GroupSampler(shapes, np.array([x.direction for x in own]), group.simultaneous)


def _second_order_u(result: Derived) -> float:
    vectors = error_vectors(result.terms)
    if not vectors:
        return 0.0
    ends = np.cumsum([vector.size for vector in vectors.values()])[:-1]

    def f(z: Floats) -> Floats:
        variables = dict(zip(vectors, np.split(z, ends), strict=True))
        inputs = {}
        for x in result.terms:
            group, direction = placement(x)
            inputs[x] = x.value + x.u * (direction @ variables[group])
        return evaluate(result, inputs, z.shape[1])

    with np.errstate(all="ignore"):
        u = second_order_u(f, np.concatenate(list(vectors.values())))
    largest = max(abs(c * x.value) for x, (_, c) in result.terms.items())
    return result.u if abs(u - result.u) < 1e-12 * largest else u  # within rounding


def _has_approximate_dof(x: Quantity) -> bool:
    return isinstance(x, Member) and not x.group.simultaneous and math.isfinite(x.dof)


def _correlations(terms: Terms) -> tuple[tuple[str, str, float], ...]:
    members = [x for x in terms if isinstance(x, Member) and x.u]
    pairs = (
        (terms[a].name, terms[b].name, float(np.clip(a.direction @ b.direction, -1, 1)))
        for a, b in combinations(members, 2)
        if a.group is b.group
    )
    return tuple(pair for pair in pairs if abs(pair[2]) > 1e-12)
