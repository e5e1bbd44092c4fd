"""The units that phyg knows in a header, a cell or an option.

`phyg.lab` knows every unit, but takes half a second to load them.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from phyg.digits import Typed, read_number

_PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "h": 1e2, "": 1.0, "d": 0.1, "c": 1e-2, "m": 1e-3}
_PREFIXES |= {"µ": 1e-6, "μ": 1e-6, "u": 1e-6, "n": 1e-9, "p": 1e-12}
# Any other unit of a first-year lab. 10T is ten periods, so a tesla needs its prefix.
_PREFIXED = re.compile(
    rf"([{''.join(_PREFIXES)}]??)((?:[msgAVNJWKLΩΩ]|Hz|Pa|rad|[Oo]hm|bar|mol|eV|(?<=.)[FHTCl])"
    r"(?:[/·*^²³]\S*)?|°[CF]|%)"
)
_LEAST_PERCENT = 50  # a probability typed as this or more is in percent


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity: the `unit` that phyg computes in, and the size of each that is typed."""

    unit: str
    factors: Mapping[str, float]

    def parse(self, text: str) -> Typed:
        """`99.4cm` or `0,994`, with its typed digits. Anything else is a ValueError."""
        found = read_number(text)
        factor = found and (
            self.factor(found.unit) if found.unit else self.bare_factor(found.value)
        )
        if not found or not factor or found.u is not None or math.isinf(found.value):
            raise ValueError(text)
        return scaled(found.value, factor)

    def factor(self, unit: str) -> float | None:
        """The size of a unit, in any of its spellings. None if it is of another dimension."""
        return self.factors.get(unit) or self.factors.get(symbol_of(unit))

    def bare_factor(self, number: float) -> float:
        """The factor for a number that comes with no unit."""
        return 1.0


class _Probability(Dimension):
    def bare_factor(self, number: float) -> float:
        return 0.01 if number >= _LEAST_PERCENT else 1.0


class _Angle(Dimension):
    def parse(self, text: str) -> Typed:
        """Also as maps write a latitude: 45°28' N, or S 33.9."""
        found = re.fullmatch(r"([NS]) ?(\d.*)|(\d.*?[^a-z]) ?([NS])", text.strip(), re.IGNORECASE)
        if not found:
            return super().parse(text)
        is_south = (found[1] or found[4]).upper() == "S"
        return super().parse("-" * is_south + (found[2] or found[3]))


NUMBER = Dimension("", {})
PERCENT = Dimension("%", {"%": 1.0})
PROBABILITY = _Probability("", {"%": 0.01})
LENGTH = Dimension(
    "m", {"m": 1.0, "km": 1000.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
)
TIME = Dimension("s", {"s": 1.0, "min": 60.0, "cs": 0.01, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9})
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
ANGLE = _Angle("°", {"°": 1.0, "rad": math.degrees(1)})
_SPELLINGS = {
    "s": "s sec secs second seconds secondi seconde secondes seconden seg segundo segundos sek "
    "sekunde sekunden sekunder с сек 秒",
    "ms": "ms msec millis millisec milliseconds millisecondi мс",
    "µs": "μs us micros microseconds",
    "ns": "nanos",
    "min": "mins minutes minuti",
    "m": "m metre metres meter meters metri metro metros mètres м",
    "cm": "cm cms centimetre centimetres centimeter centimeters centimetri centimetros см",
    "mm": "mm millimetre millimetres millimeter millimeters millimetri мм",
    "in": "inch inches",
    "ft": "feet foot",
    "°": "º deg degs degree degrees gradi grados graden graus grader",
    "rad": "rads radian radians radianti",
}
_SYMBOLS = {word: symbol for symbol, words in _SPELLINGS.items() for word in words.split()}


def symbol_of(unit: str) -> str:
    """`secs` is s, and `Metres` is m. Any other unit stays as it is."""
    return _SYMBOLS.get(unit.casefold().rstrip("."), unit)


def is_unit(text: str) -> bool:
    return bool(_PREFIXED.fullmatch(text) or _dimension_of(text))


def ratio(old: str, new: str) -> float | None:
    """How many of the new unit make one of the old. None if phyg cannot tell."""
    if old == new:
        return 1.0
    if dimension := _dimension_of(old):
        one, other = dimension.factor(old), dimension.factor(new)
        return float(Decimal(repr(one)) / Decimal(repr(other))) if other else None
    a, b = _PREFIXED.fullmatch(old), _PREFIXED.fullmatch(new)
    if not (a and b and a[2] == b[2]) or re.match(r"\w+[\^²³]", a[2]):
        return None
    return float(f"{_PREFIXES[a[1]] / _PREFIXES[b[1]]:.0e}")


def _dimension_of(unit: str) -> Dimension | None:
    return next((one for one in (LENGTH, TIME, ANGLE) if one.factor(unit)), None)


def scaled(number: Typed, factor: float) -> Typed:
    """In decimal arithmetic, so that 99.4 cm and 0.994 m are the same length."""
    value = Decimal(repr(float(number))) * Decimal(repr(factor))
    return Typed(float(value), number.place + round(math.log10(factor)))
