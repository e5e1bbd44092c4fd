"""The law of propagation of uncertainty (GUM 5), through any Python function."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

from phyg.errors import InputError
from phyg.gum import labels
from phyg.gum.coverage import expand
from phyg.gum.functions import Function, attempt, keys_of, output, positional
from phyg.gum.quantity import (
    Inputs,
    Quantity,
    derive,
    derive_numerically,
    estimates,
    value_at_estimates,
)
from phyg.keywords import checks_keywords


@overload
def propagate(f: Callable[..., float], inputs: Inputs, *, unit: str = "") -> Quantity: ...
@overload
def propagate(
    f: Callable[..., Mapping[str, float]], inputs: Inputs, *, unit: str = ""
) -> dict[str, Quantity]: ...
@overload
def propagate(
    f: Callable[..., Sequence[float]], inputs: Inputs, *, unit: str = ""
) -> tuple[Quantity, ...]: ...
@checks_keywords
def propagate(f: Function, inputs: Inputs, *, unit: str = "") -> Any:
    """f at the estimates of its inputs, with the uncertainty that they give it (GUM 5.1.2, 5.2.2).

    `inputs` maps the names of f's arguments to quantities, earlier results or exact numbers. If
    f returns a dict or a tuple, so does this, and the outputs keep their correlations.

    Returns a `Quantity`, or a dict or tuple of them. Raises `UsageError` if the names are not those
    of f's arguments, and `InputError` if f has no value or no slope at the estimates.

    >>> area = propagate(lambda a, b: a * b, {"a": Quantity(20.42, 0.26), "b": 10})
    >>> print(area)
    204.2 ± 2.6
    """
    call = positional(f, list(inputs))
    returned = attempt(call, estimates(inputs))
    keys = keys_of(returned)
    if keys is None:
        return derive_numerically(call, inputs, unit)
    results = {key: derive_numerically(output(call, key), inputs, unit) for key in keys}
    return results if isinstance(returned, Mapping) else tuple(results.values())


@checks_keywords
def power_product(
    factors: Mapping[str, tuple[Quantity, float]], *, constant: float = 1.0, unit: str = ""
) -> Quantity:
    """constant · Π x^p for named pairs (x, p), where u/|y| = √Σ (p·u(x)/x)² (GUM 5.1.6).

    Returns a `Quantity`. Raises `InputError` if the product has no finite value.

    >>> m, a = gum.Quantity(8, 0.32), gum.Quantity(2, 0.02)
    >>> print(gum.power_product({"m": (m, 1), "a": (a, -3)}))
    1.000 ± 0.050
    """
    powers = [power for _, power in factors.values()]
    inputs = {name: x for name, (x, _) in factors.items()}

    def product(*values: float) -> float:
        return constant * math.prod(x**power for x, power in zip(values, powers, strict=True))

    if not all(x.value for x in inputs.values()):  # zero has no relative uncertainty
        return derive_numerically(product, inputs, unit)
    y = value_at_estimates(product, inputs)
    return derive(product, inputs, [power * y / x.value for x, power in factors.values()], unit)


@dataclass(frozen=True)
class Correction:
    """A result before and after its correction for known systematic effects."""

    raw: Quantity
    corrected: Quantity

    def __str__(self) -> str:
        return f"{self.raw} → {self.corrected}"


@checks_keywords
def correct(
    raw: Quantity, *, add: Inputs | None = None, multiply: Inputs | None = None
) -> Correction:
    """(raw + the corrections in `add`) × the factors in `multiply` (GUM 3.2.3, B.2.23, B.2.24).

    The uncertainty of each correction enters the result, even where its estimate is 0 or 1.

    Returns a `Correction`. Raises `InputError` if two corrections have the same name.

    >>> print(gum.correct(gum.Quantity(10.0, 0.3), add={"zero": gum.Quantity(-1.0, 0.4)}))
    10.00 ± 0.30 → 9.00 ± 0.50
    """
    add, multiply = add or {}, multiply or {}
    inputs = {"raw": raw, **add, **multiply}
    if len(inputs) < 1 + len(add) + len(multiply):
        raise InputError(
            "correction", "Two corrections have the same name, or one is named raw. Rename it."
        )
    split = 1 + len(add)

    def corrected(*values: float) -> float:
        return sum(values[:split]) * math.prod(values[split:])

    return Correction(raw, derive_numerically(corrected, inputs, raw.unit))


@dataclass(frozen=True)
class Compatibility:
    """Two results are compatible if their difference is at most k times its own uncertainty."""

    difference: Quantity
    z: float
    k: float

    @property
    def compatible(self) -> bool:
        return abs(self.z) <= self.k

    def __bool__(self) -> bool:
        return self.compatible


@checks_keywords
def compatibility(
    a: Quantity, b: Quantity | float, *, coverage: float | None = None, k: float | None = None
) -> Compatibility:
    """Whether a and b agree, at 95 % unless told otherwise, given what they have in common.

    Returns a `Compatibility`, which is true if they do. Raises `InputError` if their units differ.

    >>> found = gum.compatibility(gum.Quantity(10.5, 0.3), gum.Quantity(10.0, 0.4))
    >>> bool(found), found.z
    (True, 1.0)
    """
    if isinstance(b, Quantity):
        labels.require_alike(a.unit, b.unit)
    d = derive(lambda a, b: a - b, {"a": a, "b": b}, [1.0, -1.0], a.unit)
    z = d.value / d.u if d.u else math.copysign(math.inf, d.value) if d.value else 0.0
    return Compatibility(d, z, expand(d.dof, coverage, k)[0])
