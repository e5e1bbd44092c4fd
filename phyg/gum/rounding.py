"""Rounding a result for display (GUM 7.2.6): in decimal, half up, and only once."""

import math
import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, ROUND_UP, Context, Decimal, InvalidOperation
from functools import reduce
from typing import Literal, get_args

from phyg.errors import InputError, UsageError
from phyg.keywords import checks_keywords

Style = Literal["plus-minus", "concise", "value", "relative"]

_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)  # wide enough for any pair of doubles
_SURE_DIGITS = 15  # of a double; the rest is what its arithmetic has rounded
_GUARD_DIGITS = 9  # beyond the last one shown; a difference loses more than a double's last two
RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
RAISE, LOWER = str.maketrans("-0123456789", RAISED), str.maketrans(RAISED, "-0123456789")
_FOR_NUMBERS = re.compile(r"\.\d|[eEfFgGn%]$|^[+ ]$")  # a precision, a type or a sign
_LATEX = {
    **{special: "\\" + special for special in "#$%&_{} "},
    **{
        "\\": r"\backslash{}",
        "^": r"\wedge{}",
        "~": r"\sim{}",
        "·": r"\cdot{}",
        "°": r"{}^\circ{}",
    },
    **{"µ": r"\mu{}", "μ": r"\mu{}", "Ω": r"\Omega{}", "\u2126": r"\Omega{}", "Δ": r"\Delta{}"},
}


def _decimal(number: float) -> Decimal:
    """The number as it would be typed: 2.675, not the binary 2.67499…."""
    return Decimal(repr(float(number)))


def round_to_place(number: float, place: int) -> Decimal:
    """Round to a multiple of 10^place. Zero has no sign.

    The noise of binary arithmetic is removed first: a mean of 2.0124999999999997 is 2.0125.
    """
    exact = _decimal(number)
    noise = max(place - _GUARD_DIGITS, exact.adjusted() - _SURE_DIGITS + 1)
    if noise < place - 2:
        exact = exact.quantize(Decimal(1).scaleb(noise), context=_EXACT)
    rounded = exact.quantize(Decimal(1).scaleb(place), context=_EXACT)
    return rounded if rounded else rounded.copy_abs()


def significant(number: float, digits: int = 2) -> Decimal:
    """Round to so many significant digits: 0.0996 gives 0.10."""
    if number == 0:
        return Decimal(0)
    leading = round_to_place(number, _decimal(number).adjusted() - digits + 1).adjusted()
    return round_to_place(number, leading - digits + 1)


def round_pair(
    value: float, u: float, digits: int = 2, *, round_up: bool = False
) -> tuple[Decimal, Decimal]:
    """u to so many significant digits, and the value to the place of that rounded u."""
    if u == 0:
        return _decimal(value + 0.0).normalize(_EXACT), Decimal(0)
    rounded_u = _round_u(u, digits, round_up)
    return round_to_place(value, rounded_u.adjusted() - digits + 1), rounded_u


def _round_u(u: float, digits: int, round_up: bool) -> Decimal:
    if round_up:  # but 0.30000000000000004 is 0.30, not a reason for 0.31
        u = float(Context(prec=digits, rounding=ROUND_UP).plus(significant(u, digits + 7)))
    return significant(u, digits)


@checks_keywords
def state(
    value: float,
    u: float,
    unit: str = "",
    *,
    digits: int = 2,
    decimal_mark: str = ".",
    style: Style = "plus-minus",
    power: int | None = None,
    round_up: bool = False,
    latex: bool = False,
) -> str:
    """A result as it is written down (GUM 7.2.2), with u to so many significant `digits`.

    `power` is the power of ten that value and u share. Unless it is given, there is one only
    where plain digits would need a row of zeros. `latex` gives text for mathematics mode.

    Returns the text. Raises `InputError` if a number is not finite or u is negative, and
    `UsageError` for an unknown style.

    >>> [state(9.8125, 0.0125, "m/s²", style=style) for style in get_args(Style)]
    ['(9.813 ± 0.013) m/s²', '9.813(13) m/s²', '9.81 m/s²', '9.813 m/s² ± 0.13 %']
    """
    _check(value, u, digits, style, power)
    rounded, rounded_u = round_pair(value, u, digits, round_up=round_up)
    place = rounded_u.adjusted() - digits + 1
    if style == "value" and u:
        place = rounded_u.adjusted()
        rounded, rounded_u = round_to_place(value, place), Decimal(0)
    if power is None:
        leading = max(rounded.copy_abs(), rounded_u).adjusted()
        power = leading if leading < -4 or (place > 2 if u else leading > 15) else 0

    def written(number: Decimal) -> str:
        text = f"{number:f}".replace(".", decimal_mark)
        return text.replace(",", "{,}") if latex else text

    plus_minus, space = (r" \pm ", r"\,") if latex else (" ± ", " ")
    text = written(rounded.scaleb(-power, _EXACT))
    if u and style == "concise":
        text += f"({rounded_u.scaleb(-min(place, power), _EXACT):f})"
    elif u and style == "plus-minus":
        text += plus_minus + written(rounded_u.scaleb(-power, _EXACT))
        text = f"({text})" if unit or power else text
    if power:
        text += rf" \times 10^{{{power}}}" if latex else " × 10" + str(power).translate(RAISE)
    if unit:
        text += space + (_latex_unit(unit) if latex else unit)
    if u and style == "relative":
        percent = _round_u(100 * (u / abs(value)), digits, round_up)
        text += plus_minus + written(percent) + space + (r"\%" if latex else "%")
    return text


def formatted(value: float, u: float, unit: str, spec: str) -> str:
    """For a format string. ".2f" applies to both numbers, and ">20" to the usual text."""
    if not _FOR_NUMBERS.search(spec):
        return format(state(value, u, unit), spec)
    pair = f"{value:{spec}} ± {u:{spec.replace('+', '')}}"
    return f"({pair}) {unit}" if unit else pair


def dof_text(dof: float) -> str:
    return "∞" if math.isinf(dof) else f"{significant(dof, 3).normalize():f}"


def check_result(value: float, u: float) -> None:
    if not (math.isfinite(value) and 0 <= u < math.inf):
        raise InputError(
            "quantity",
            "{value:g} ± {u:g} is not a measurement. The value must be finite, and its "
            "uncertainty finite and not negative.",
            value=value,
            u=u,
        )


def _check(value: float, u: float, digits: int, style: str, power: int | None) -> None:
    check_result(value, u)
    if style not in get_args(Style) or not 1 <= digits <= 17 or abs(power or 0) > 330:
        raise UsageError(
            "style",
            "A result must have 1 to 17 digits of uncertainty, a power of ten within ±330, and one "
            "of these styles: {known}. Check those three.",
            known=", ".join(get_args(Style)),
        )
    if style == "relative" and u and not (value and 100 * (u / abs(value)) < math.inf):
        raise InputError(
            "relative", "A value of zero has no relative uncertainty. State it with ± instead."
        )


def _latex_unit(unit: str) -> str:
    """A unit set upright with its powers raised. Whatever else it holds stays text."""

    def convert(match: re.Match[str]) -> str:
        exponent = match[1] or match[2]
        return (
            f"{{}}^{{{exponent.translate(LOWER)}}}" if exponent else _LATEX.get(match[0], match[0])
        )

    return r"\mathrm{" + re.sub(rf"\^(-?\d+)|([{RAISED}]+)|.", convert, unit) + "}"


def _as_written(numbers: Iterable[str]) -> list[Decimal]:
    """Numbers with their significant figures, which a float would lose: "2.50" has three."""
    try:
        read = [Decimal(text.replace(",", ".").replace("−", "-")) for text in numbers]
    except (InvalidOperation, AttributeError):
        read = []
    if isinstance(numbers, str) or not read or not all(_in_range(number) for number in read):
        raise UsageError(
            "figures",
            "Significant figures are counted in numbers as they are written. Give a list of "
            'texts, such as ["2.50", "1.2e3"].',
        )
    return read


def _in_range(number: Decimal) -> bool:
    return number.is_finite() and abs(number.adjusted()) < 300 and len(str(number)) < 50


def _plain(number: Decimal) -> str:
    """Digits alone, unless zeros at the end would pass for significant ones."""
    number = number if number else number.copy_abs()
    return f"{number:e}" if int(number.as_tuple().exponent) > 0 else f"{number:f}"


@checks_keywords
def significant_sum(terms: Iterable[str]) -> str:
    """A sum or difference, kept to the last decimal place that every term has.

    Returns the text. Raises `UsageError` unless the terms are a list of numbers in quotes.

    >>> significant_sum(["12.52", "349.0", "-8.24"])
    '353.3'
    """
    numbers = _as_written(terms)
    coarsest = max(numbers, key=lambda number: int(number.as_tuple().exponent))
    return _plain(reduce(_EXACT.add, numbers).quantize(coarsest, context=_EXACT))


@checks_keywords
def significant_product(factors: Iterable[str], over: Iterable[str] | None = None) -> str:
    """A product or quotient, kept to as many significant figures as its poorest factor has.

    Returns the text. Raises `UsageError` unless the factors are a list of numbers in quotes, and
    `InputError` if a divisor is zero.

    >>> significant_product(["2.5", "3.42"], over=["0.1000"])
    '86'
    """
    above, below = _as_written(factors), [] if over is None else _as_written(over)
    if not all(below):
        raise InputError("undefined", "A divisor is zero. Check the numbers.")
    digits = min(len(number.as_tuple().digits) for number in above + below)
    exact = reduce(_EXACT.divide, below, reduce(_EXACT.multiply, above))
    rounded = Context(prec=digits, rounding=ROUND_HALF_UP).plus(exact)
    place = rounded.adjusted() - digits + 1 if rounded else 0
    return _plain(rounded.quantize(Decimal(1).scaleb(place), context=_EXACT))
