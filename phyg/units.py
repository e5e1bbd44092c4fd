"""The few units in which lengths, times, masses and angles are typed, with their SI values.

`phyg.lab` knows every unit, but takes half a second to load them.
"""

import math
import re
from collections.abc import Mapping
from decimal import Decimal

from phyg.digits import Typed, typed

Units = Mapping[str, float]

LENGTHS: Units = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
TIMES: Units = {"s": 1.0, "sec": 1.0, "cs": 0.01, "ms": 1e-3, "µs": 1e-6, "μs": 1e-6, "us": 1e-6}
MASSES: Units = {"kg": 1.0, "g": 0.001, "mg": 1e-6}
ANGLES: Units = {  # in degrees
    **dict.fromkeys(("°", "º", "deg", "degree", "degrees", "gradi", "grados", "graden"), 1.0),
    "rad": math.degrees(1),
}
_MEASURE = re.compile(r"(.*?[\d.])\s*([^\W\d]*|°)")


def in_si(text: str, units: Units) -> Typed:
    """`99.4cm` or `0,994`, with its typed digits. Anything else is a ValueError."""
    found = _MEASURE.fullmatch(text.strip().replace("−", "-").replace(",", "."))
    if not found or (found[2] and found[2] not in units):
        raise ValueError(text)
    return scaled(typed(found[1]), units.get(found[2], 1.0))


def scaled(number: Typed, factor: float) -> Typed:
    """In decimal arithmetic, so that 99.4 cm and 0.994 m are the same length."""
    value = Decimal(repr(float(number))) * Decimal(repr(factor))
    return Typed(float(value), number.place + round(math.log10(factor)))
