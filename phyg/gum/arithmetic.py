"""The operations on quantities: their derivatives, and the label of the result's unit.

Each goes by the name of its function in numpy.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from phyg.errors import InputError
from phyg.gum import labels
from phyg.units import symbol_of

_OF_AN_ANGLE = ("sin", "cos", "tan")
_TO_DEGREES = ("degrees", "rad2deg")
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}
_TO_RADIANS = ("radians", "deg2rad", "arcsin", "arccos", "arctan")
_HYPERBOLIC = ("sinh", "cosh", "tanh", "arcsinh", "arccosh", "arctanh")
_LOGARITHMIC = ("exp", "expm1", "log", "log10", "log2", "log1p")
# These are differentiated numerically, as a user's function is.
OF_ONE = (*_OF_AN_ANGLE, *_TO_DEGREES, *_TO_RADIANS, *_ROOTS, *_HYPERBOLIC, *_LOGARITHMIC)
OF_TWO = ("hypot", "arctan2")


def slopes(name: str, first: float, second: float) -> list[float]:
    """∂y/∂a and ∂y/∂b for + − × ÷ and a power. They are not finite where they do not exist."""
    a, b = np.float64(first), np.float64(second)
    pair: tuple[Any, Any]
    with np.errstate(all="ignore"):
        if name == "power":
            pair = (b * a ** (b - 1) if b else 0, a**b * np.log(a) if a else 0)
        elif name == "divide":
            pair = (1 / b, -a / b / b)
        else:
            pair = {"add": (1, 1), "subtract": (1, -1), "multiply": (b, a)}[name]
    return [float(slope) for slope in pair]


def unit_of(name: str, units: Sequence[str], values: Sequence[float]) -> str:
    """From the label and the estimate of each operand."""
    first, last = units[0], units[-1]
    if name in ("add", "subtract", *OF_TWO):
        shared = labels.of_sum(first, last)
        return "" if name == "arctan2" else shared
    if name in ("multiply", "divide"):
        return labels.of_product((first, 1), (last, 1 if name == "multiply" else -1))
    if name in ("power", *_ROOTS):
        return labels.of_product((first, _ROOTS.get(name, values[-1])))
    if name in _OF_AN_ANGLE and symbol_of(first) == "°":
        raise InputError(
            "dimension",
            "{function} takes radians, and this angle is in degrees. Convert it first, with "
            "np.radians.",
            function=name,
        )
    return "°" if name in _TO_DEGREES else ""
