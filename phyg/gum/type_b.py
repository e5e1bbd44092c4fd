"""Type B evaluation: uncertainty from knowledge other than repeated readings (GUM 4.3).

A quantity's degrees of freedom are infinite, unless `dof` says how well its u is known.
"""

import math

from phyg.errors import InputError
from phyg.gum import distributions
from phyg.gum.coverage import coverage_factor
from phyg.gum.quantity import Quantity
from phyg.keywords import checks_keywords

__all__ = [
    "bounds",
    "certificate",
    "division",
    "dof_from_reliability",
    "interval",
    "percent_plus_digits",
    "rectangular",
    "resolution",
    "trapezoidal",
    "triangular",
    "u_shaped",
]


@checks_keywords
def resolution(step: float) -> float:
    """Standard uncertainty of a reading in steps of this size (GUM F.2.2.1).

    Returns δ/√12, as a plain number. Raises `InputError` if the step is negative or not finite.

    >>> round(gum.type_b.resolution(1.0), 2)
    0.29
    """
    check_widths(step)
    return step / math.sqrt(12)


def check_widths(*widths: float) -> None:
    for width in widths:
        if not 0 <= width < math.inf:
            raise InputError(
                "width",
                "A division, limit or uncertainty must be finite and not negative, and {width:g} "
                "is not. Give its size, without a sign.",
                width=width,
            )


def _bounded(
    shape: distributions.Distribution,
    value: float,
    half_width: float,
    dof: float,
    unit: str,
    beta: float = 0.0,
) -> Quantity:
    check_widths(half_width)
    u = half_width / distributions.half_width(shape, beta if 0 <= beta <= 1 else 0.0)
    return Quantity(value, u, dof, unit=unit, distribution=shape, beta=beta)


@checks_keywords
def division(value: float, step: float, *, dof: float = math.inf, unit: str = "") -> Quantity:
    """A reading from a scale or display with this division or last digit: u = δ/√12 (F.2.2.1).

    Returns a `Quantity`. Raises `InputError` if the step is negative, or if a number is not finite.

    >>> print(gum.type_b.division(152, 1, unit="mm"))
    (152.00 ± 0.29) mm
    """
    check_widths(step)
    return rectangular(value, step / 2, dof=dof, unit=unit)


@checks_keywords
def rectangular(
    value: float, half_width: float, *, dof: float = math.inf, unit: str = ""
) -> Quantity:
    """A value known only to lie within ±a: u = a/√3 (GUM 4.3.7).

    Returns a `Quantity`. Raises `InputError` if the half-width is negative, or if a number is not
    finite.

    >>> print(gum.type_b.rectangular(16.52, 0.40))
    16.52 ± 0.23
    """
    return _bounded("rectangular", value, half_width, dof, unit)


@checks_keywords
def bounds(lower: float, upper: float, *, dof: float = math.inf, unit: str = "") -> Quantity:
    """A value anywhere between two bounds, recentred: u = (upper − lower)/√12 (GUM 4.3.8).

    Returns a `Quantity`. Raises `InputError` if the bounds are in the wrong order, or not finite.

    >>> print(gum.type_b.bounds(16.40, 16.92))
    16.66 ± 0.15
    """
    if not lower <= upper:
        raise InputError(
            "bounds",
            "The lower bound, {lower:g}, is not below the upper one, {upper:g}. Give the lower "
            "bound first.",
            lower=lower,
            upper=upper,
        )
    return rectangular((lower + upper) / 2, (upper - lower) / 2, dof=dof, unit=unit)


@checks_keywords
def triangular(
    value: float, half_width: float, *, dof: float = math.inf, unit: str = ""
) -> Quantity:
    """A value within ±a, most likely at the centre: u = a/√6 (GUM 4.3.9).

    Returns a `Quantity`. Raises `InputError` if the half-width is negative, or if a number is not
    finite.

    >>> print(gum.type_b.triangular(100, 4))
    100.0 ± 1.6
    """
    return _bounded("triangular", value, half_width, dof, unit)


@checks_keywords
def trapezoidal(
    value: float, half_width: float, beta: float, *, dof: float = math.inf, unit: str = ""
) -> Quantity:
    """A value within ±a, equally likely within ±βa: u = a·√((1 + β²)/6) (GUM 4.3.9).

    Returns a `Quantity`. Raises `InputError` if the half-width is negative, or β is not from 0 to
    1.

    >>> print(gum.type_b.trapezoidal(100, 4, 0.5))
    100.0 ± 1.8
    """
    return _bounded("trapezoidal", value, half_width, dof, unit, beta)


@checks_keywords
def u_shaped(value: float, half_width: float, *, dof: float = math.inf, unit: str = "") -> Quantity:
    """A value that swings between ±a, as a room's temperature does: u = a/√2 (GUM H.1.3.4).

    Returns a `Quantity`. Raises `InputError` if the half-width is negative, or if a number is not
    finite.

    >>> print(gum.type_b.u_shaped(20, 0.5, unit="°C"))
    (20.00 ± 0.35) °C
    """
    return _bounded("u-shaped", value, half_width, dof, unit)


@checks_keywords
def certificate(
    value: float, expanded: float, k: float, *, dof: float = math.inf, unit: str = ""
) -> Quantity:
    """A value quoted with an expanded uncertainty U and its coverage factor: u = U/k (4.3.3).

    Returns a `Quantity`. Raises `InputError` if U is negative, or k is not positive.

    >>> print(gum.type_b.certificate(1000.000325, 0.000240, k=3, unit="g"))
    (1000.000325 ± 0.000080) g
    """
    check_widths(expanded)
    if not 0 < k < math.inf:
        raise InputError(
            "coverage", "A coverage factor must be positive, and {k:g} is not. Try 2.", k=k
        )
    return Quantity(value, expanded / k, dof, unit=unit)


@checks_keywords
def interval(
    value: float, half_width: float, confidence: float, *, dof: float = math.inf, unit: str = ""
) -> Quantity:
    """A value within ±a at a level of confidence such as 0.95: u = a/t (GUM 4.3.4, H.1.3.2).

    Returns a `Quantity`. Raises `InputError` if the half-width is negative, and `UsageError` if the
    confidence is not between 0 and 1.

    >>> print(gum.type_b.interval(10.000742, 0.000129, 0.99))
    10.000742 ± 0.000050
    """
    return certificate(value, half_width, coverage_factor(confidence, dof), dof=dof, unit=unit)


@checks_keywords
def percent_plus_digits(
    value: float,
    percent: float,
    digits: float = 0,
    step: float = 0,
    *,
    dof: float = math.inf,
    unit: str = "",
) -> Quantity:
    """A meter's ±(percent of reading + digits), where one digit is `step`: rectangular (4.3.7).

    Returns a `Quantity`. Raises `InputError` if a limit is negative, or `digits` has no `step`.

    >>> print(gum.type_b.percent_plus_digits(5.00, 0.8, digits=2, step=0.01, unit="V"))
    (5.000 ± 0.035) V
    """
    check_widths(percent, digits, step)
    if digits and not step:
        raise InputError(
            "width",
            "A limit of {digits:g} digits depends on the size of one digit. Give that step too.",
            digits=digits,
        )
    return rectangular(value, abs(value) * percent / 100 + digits * step, dof=dof, unit=unit)


@checks_keywords
def dof_from_reliability(relative: float) -> float:
    """Degrees of freedom of a u that is itself uncertain by this fraction: 0.25 gives 8 (G.4.2).

    Returns a plain number. Raises `InputError` if the fraction is negative.

    >>> gum.type_b.dof_from_reliability(0.25)
    8.0
    """
    check_widths(relative)
    return 0.5 / relative / relative if relative else math.inf
