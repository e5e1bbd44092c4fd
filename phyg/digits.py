"""A number as people write it, with its digits, its unit and its ±.

This is the one grammar of files, options, forms and formulas. A float alone forgets how finely a
number was written: 0.450 and 0.45 are the same float.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

PLUS_MINUS = r"(?:±|\+/?-)"
PLAIN = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,4})?")
GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 is about one, or about a thousand

_LONGEST = 400  # characters
_SPELLINGS = str.maketrans(
    {"−": "-", "–": "-", "٫": ".", "\xa0": " ", "\u202f": " ", "\u2009": " ", "º": "°"}
    | {"’": "'", "′": "'", "″": '"', "”": '"'}
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u061c\x1a")  # invisible marks
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
)
_LOWER = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NUMBER = rf"(?:[-+]?[1-9]\d{{0,2}}(?:[.,' ]\d{{3}})+(?:[.,]\d+)?|{PLAIN.pattern})"
_UNIT = r"(?:1/|[^\W\d]|[°℃℉%‰])[^±+]*?"
_POWER = r"(?:(?:[eE]| ?[×xX*·] ?10(?:\^|\*\*|(?=[-⁻⁰¹²³⁴-⁹])))(?P<power>[-+⁻]?[\d⁰¹²³⁴-⁹]{1,3}))?"
_VALUE, _U = f"(?P<value>{_NUMBER})", f"(?P<u>{_NUMBER})"
_THEN_UNIT = f" ?(?P<unit>{_UNIT})?"
# These are compiled when first used, since most commands never need them.
_FORMS = (
    rf"{_VALUE}(?:\((?P<last_digits>\d+)\))?{_POWER}{_THEN_UNIT}",  # 5.31(12)e-7 m
    rf"{_VALUE} ?± ?{_U} ?(?P<u_unit>%)?{_THEN_UNIT}",  # 4.98 ± 2 % V
    rf"\( ?{_VALUE} ?± ?{_U} ?(?P<u_unit>%)? ?\){_POWER}{_THEN_UNIT}",  # (52,4 ± 0,1) g
    rf"{_VALUE} ?(?P<unit>{_UNIT}) ?± ?{_U} ?(?P<u_unit>{_UNIT})?",  # 1.5 m ± 2 mm
)
# Numbers that count in sixties, each with its unit and the sixtieths that its last part is of it.
# Without a fraction, 10:18 could be hours and minutes.
_SIXTIES = (
    (r"(?:00?:)?(?P<high>\d\d?):(?P<low>[0-5]\d[.,]\d{1,9})", "s", 1),
    (r"(?:(?P<high>\d\d?)' ?)?(?P<low>\d{1,3}(?:\"|'')\d{1,3})", "s", 1),
    (r"(?P<high>\d{1,3})° ?(?P<low>[0-5]?\d(?:[.,]\d+)?)'", "°", 60),
    (
        r"(?P<top>\d{1,3})° ?(?P<high>[0-5]?\d)' ?(?P<low>[0-5]?\d(?:[.,]\d+)?)(?:\"|'')",
        "°",
        3600,
    ),
)


class Typed(float):
    """A number that remembers the `place` of its last digit: −3 for 0.450."""

    place: int

    def __new__(cls, value: float, place: int) -> Self:
        number = super().__new__(cls, value)
        number.place = place
        return number

    def __getnewargs__(self) -> tuple[float, int]:  # type: ignore[override]
        return float(self), self.place


@dataclass(frozen=True)
class Written:
    """A number with all that was written beside it."""

    value: Typed  # a single point or comma is taken as its decimal mark
    numeral: str  # the value as it stood, for a reader that knows better which mark that is
    unit: str = ""
    u: Typed | None = None
    u_unit: str = ""  # if u has a unit of its own, or is in %


def read_number(text: str) -> Written | None:
    """`1,42 s`, `98 700`, `(52,4 ± 0,1) g`, `3.2 x 10^-19`, `0:15.56`, `18"42` or `45°28'`."""
    text = " ".join(plain_signs(text).split())
    if len(text) >= _LONGEST or not re.match(r"[-+( ]*[.,]?\d", text):
        return None
    if PLAIN.fullmatch(text):
        return Written(typed(text.replace(",", ".")), text)
    if in_sixties := _in_sixties(text):
        return in_sixties
    text = re.sub(PLUS_MINUS, "±", text)
    found = next(filter(None, (re.fullmatch(form, text) for form in _FORMS)), None)
    if not found:
        return None
    parts = {name: part for name, part in found.groupdict().items() if part}
    value, u = _numeral(parts["value"]), _numeral(parts["u"]) if "u" in parts else None
    if value is None or ("u" in parts and u is None):
        return None
    if "last_digits" in parts:
        u = typed(f"{parts['last_digits']}e{value.place}")
    if "power" in parts:
        power = int(parts["power"].translate(_LOWER))
        value = _shifted(value, power)
        u = u if u is None or "u_unit" in parts else _shifted(u, power)
    return Written(value, parts["value"], parts.get("unit", ""), u, parts.get("u_unit", ""))


def plain_signs(text: str) -> str:
    """Without invisible marks, and with typographic signs as a keyboard has them."""
    return text if text.isascii() and "\x1a" not in text else text.translate(_SPELLINGS)


def _numeral(text: str) -> Typed | None:
    if not PLAIN.fullmatch(text):
        if not (grouped := GROUPED.fullmatch(text)):
            return None
        text = text.replace(grouped[1], "")
    return typed(text.replace(",", "."))


def _shifted(number: Typed, power: int) -> Typed:
    return Typed(float(Decimal(repr(float(number))).scaleb(power)), number.place + power)


def _in_sixties(text: str) -> Written | None:
    sign = -1 if text[0] == "-" else 1
    for form, unit, parts_in_one in _SIXTIES:
        if found := re.fullmatch(form, text.lstrip("+-")):
            low = re.sub(r"\"|''", ".", found["low"])
            top, high = (int(found.groupdict().get(part) or 0) for part in ("top", "high"))
            total = (top * 60 + high) * 60 + Decimal(low.replace(",", "."))
            place = typed(low.replace(",", ".")).place - len(str(parts_in_one)) + 1
            return Written(Typed(sign * float(total / parts_in_one), place), "", unit)
    return None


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
