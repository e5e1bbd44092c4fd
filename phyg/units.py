"""The few units in which measurements are typed.

`phyg.lab` knows every unit, but takes half a second to load them.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from phyg.digits import Typed, typed

_MEASURE = re.compile(r"([-+]?[\d.]{1,400}(?:[eE][-+]?\d{1,4})?)\s*(.*)")
_LEAST_PERCENT = 50  # a probability typed as this or more is in percent


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity: the `unit` that phyg computes in, and the size of each that is typed."""

    unit: str
    factors: Mapping[str, float]

    def parse(self, text: str) -> Typed:
        """`99.4cm` or `0,994`, with its typed digits. Anything else is a ValueError."""
        found = _MEASURE.fullmatch(text.strip().replace("−", "-").replace(",", "."))
        if not found or (found[2] and found[2] not in self.factors) or math.isinf(float(found[1])):
            raise ValueError(text)
        number = typed(found[1])
        return scaled(number, self.factors[found[2]] if found[2] else self.bare_factor(number))

    def bare_factor(self, number: float) -> float:
        """The factor for a number that comes with no unit."""
        return 1.0


class _Probability(Dimension):
    def bare_factor(self, number: float) -> float:
        return 0.01 if number >= _LEAST_PERCENT else 1.0


NUMBER = Dimension("", {})
PERCENT = Dimension("%", {"%": 1.0})
PROBABILITY = _Probability("", {"%": 0.01})
LENGTH = Dimension(
    "m", {"m": 1.0, "km": 1000.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
)
TIME = Dimension(
    "s",
    {"s": 1.0, "sec": 1.0, "min": 60.0, "cs": 0.01, "ms": 1e-3, "µs": 1e-6, "μs": 1e-6, "us": 1e-6},
)
MASS = Dimension("kg", {"kg": 1.0, "g": 0.001, "mg": 1e-6})
FREQUENCY = Dimension("Hz", {"Hz": 1.0, "kHz": 1000.0})
ACCELERATION = Dimension(
    "m/s²",
    {
        f"{length}/s{square}": LENGTH.factors[length]
        for square in ("^2", "²", "2")
        for length in ("m", "cm", "mm")
    },
)
_DEGREES = ("°", "º", "deg", "degree", "degrees", "gradi", "grados", "graden")
ANGLE = Dimension("°", {**dict.fromkeys(_DEGREES, 1.0), "rad": math.degrees(1)})


def scaled(number: Typed, factor: float) -> Typed:
    """In decimal arithmetic, so that 99.4 cm and 0.994 m are the same length."""
    value = Decimal(repr(float(number))) * Decimal(repr(factor))
    return Typed(float(value), number.place + round(math.log10(factor)))
