"""How finely a number was written. A float alone forgets: 0.450 and 0.45 are the same float."""

from decimal import Decimal
from typing import Self


class Typed(float):
    """A number that remembers the `place` of its last digit: −3 for 0.450."""

    place: int

    def __new__(cls, value: float, place: int) -> Self:
        number = super().__new__(cls, value)
        number.place = place
        return number

    def __getnewargs__(self) -> tuple[float, int]:  # type: ignore[override]
        return float(self), self.place


def typed(text: str) -> Typed:
    """The number in a text that `float` accepts."""
    value, exponent = float(text), 0
    if "n" not in text.lower():  # inf and nan have no digits
        digits, _, power = text.strip().lower().partition("e")
        exponent = int(power or 0) - len(digits.partition(".")[2])
    return Typed(value, max(-400, min(exponent, 400)))


def place_of(number: float) -> int:
    """The place of the last digit as typed, or else of the last that is not zero."""
    if isinstance(number, Typed):
        return number.place
    exponent = Decimal(f"{number:.15g}").normalize().as_tuple().exponent
    if not isinstance(exponent, int):
        return 0
    return exponent if abs(number) >= 1e15 else min(exponent, 0)


def as_text(value: object) -> str:
    """An option's value as it can be typed again, with its digits and a decimal point."""
    if isinstance(value, Typed) and -15 < value.place < 0:
        written = f"{value:.{-value.place}f}"
        if float(written) == value:
            return written
    return f"{value:.15g}" if isinstance(value, float) else str(value)
