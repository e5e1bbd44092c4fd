"""The five operations on quantities: their derivatives, and the label of the result's unit."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from phyg.errors import InputError
from phyg.gum.rounding import RAISE

OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": np.power,
}


def slopes(symbol: str, first: float, second: float) -> list[float]:
    """∂y/∂a and ∂y/∂b of y = a ∘ b. They are not finite where they do not exist."""
    a, b = np.float64(first), np.float64(second)
    pair: tuple[Any, Any]
    with np.errstate(all="ignore"):
        if symbol == "**":
            pair = (b * a ** (b - 1) if b else 0, a**b * np.log(a) if a else 0)
        else:
            pair = {"+": (1, 1), "-": (1, -1), "*": (b, a), "/": (1 / b, -a / b / b)}[symbol]
    return [float(slope) for slope in pair]


def unit_of(symbol: str, a: str, b: str, *, exponent: float) -> str:
    """A unit is only a label, so unlike ones cannot be added."""
    if symbol in ("+", "-"):
        if a and b and a != b:
            raise InputError(
                "dimension",
                "A quantity in {first} cannot be added to one in {second}: units are only labels "
                "here. Give both in the same unit.",
                first=a,
                second=b,
            )
        return a or b
    if symbol == "**":
        power = f"{exponent:g}"
        raised = power.translate(RAISE) if exponent == round(exponent) else f"^{power}"
        return a and (a if a.isalpha() else f"({a})") + raised
    if symbol == "/":
        return quotient(a, b)
    return f"{_bracketed(a)}·{_bracketed(b)}" if a and b else a or b


def quotient(above: str, below: str) -> str:
    """The label of one unit over another."""
    if not below or above == below:
        return "" if below else above
    return f"{_bracketed(above) or 1}/{_bracketed(below)}"


def _bracketed(unit: str) -> str:
    return f"({unit})" if set(unit) & set("/*· ") else unit
