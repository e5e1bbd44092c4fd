"""Numbers as a report writes them, rounded by `phyg.gum` and in the reader's language."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal

from phyg.digits import Typed
from phyg.gum.rounding import RAISE, round_pair, round_to_place, significant, state
from phyg.report.language import decimal_mark, number

Cells = tuple[str, list[str]]  # a column's header, and its numbers

_PLAIN_POWERS = range(-3, 6)  # a column whose largest number is beyond these shares a power of ten
_MOST_OPERAND_DIGITS = 9  # a result that needs more lies on the very edge between two roundings


@dataclass(frozen=True)
class Rounding:
    """The significant digits of a stated uncertainty, and whether it is rounded up."""

    digits: int = 2
    up: bool = False


_USUAL = Rounding()
_rounding = ContextVar("rounding", default=_USUAL)


def current_rounding() -> Rounding:
    return _rounding.get()


@contextmanager
def rounded(rounding: Rounding) -> Iterator[None]:
    """Within this block, and in this thread or task only, results are rounded so."""
    token = _rounding.set(rounding)
    try:
        yield
    finally:
        _rounding.reset(token)


def stated(value: float, u: float, unit: str = "", *, mark: str | None = None) -> str:
    """`(9.813 ± 0.013) m/s²`."""
    how = current_rounding()
    mark = mark or decimal_mark()
    return state(value, u, unit, digits=how.digits, round_up=how.up, decimal_mark=mark)


def uncertainty(u: float, unit: str = "") -> str:
    """An uncertainty alone, rounded as it is in `stated`."""
    how = current_rounding()
    return short(float(round_pair(0, u, how.digits, round_up=how.up)[1]), how.digits, unit)


def digits_before_rounding(u: float) -> int:
    """Enough digits that a reader rounds them as phyg does: 0.1649 is not written 0.165 ≈ 0.16."""
    for digits in range(3, _MOST_OPERAND_DIGITS):
        if uncertainty(float(significant(u, digits))) == uncertainty(u):
            break
    return digits


def operands(f: Callable[..., float], *values: float, digits: int = 3) -> list[str]:
    """The numbers for a line of working, with enough digits to give its result on a calculator.

    The result is `f(*values)`, shown to so many `digits`.
    """

    def result(arguments: Iterable[float]) -> Decimal | None:
        try:
            found = f(*arguments)
        except (ArithmeticError, ValueError):
            return None
        return significant(found, digits) if math.isfinite(found) else None

    exact = result(values)
    for count in range(3, _MOST_OPERAND_DIGITS + 1):
        if result(float(significant(value, count)) for value in values) == exact:
            break
    return [short(value, count) for value in values]


def place_for(size: float, digits: int) -> int:
    """The place of the last of so many significant digits."""
    return significant(size, digits).adjusted() - digits + 1


def column(header: str, unit: str, values: Iterable[float], place: int) -> Cells:
    """Numbers to one decimal place, with a power of ten in the header if they are far from 1."""
    exact = [round_to_place(value, place) for value in values]
    power = max((value.adjusted() for value in exact if value), default=0)
    if power in _PLAIN_POWERS:
        power = 0
    elif power > 0 and place <= 0:  # the zeros that fill a large whole number are not significant
        place = min(int(value.normalize().as_tuple().exponent) for value in exact if value)
    if power:
        unit = f"10{str(power).translate(RAISE)} {unit}".rstrip()
    spec = f".{max(0, power - place)}f"
    cells = [number(value.scaleb(-power), spec) for value in exact]
    return f"{header} ({unit})" if unit else header, cells


def figures(value: float, digits: int = 2) -> str:
    """A number to so many significant digits, with a power of ten if it is far from 1."""
    if not math.isfinite(value):
        return "∞"
    rounded = significant(value, digits)
    if -7 <= rounded.adjusted() <= 6:
        return number(rounded, "f")
    return number(rounded, f".{digits - 1}e")


def percent(fraction: float) -> str:
    """A relative uncertainty: `3.6 %`."""
    return f"{figures(100 * fraction)} %"


def share(fraction: float) -> str:
    """A share of the variance: `89.1 %`."""
    return f"{number(100 * fraction, '.1f')} %"


def probability(p: float) -> str:
    """A coverage probability: `95 %`, `95.4 %`, `99.73 %`; never rounded up to 100."""
    decimals = max(1, math.ceil(-math.log10(max(1 - p, 1e-10))) - 1)
    return f"{number(min(round(100 * p, decimals), 100 - 1e-8), '.10g')} %"


def dof(value: float) -> str:
    """Degrees of freedom: `4`, `16.8`, `11999`, `3×10⁸`, `∞`."""
    if value > 1e12:  # beyond any count of readings, so only rounding kept it finite
        return "∞"
    if value >= 1e6:
        digit, power = f"{value:.0e}".split("e")
        return f"{digit}×10{str(int(power)).translate(RAISE)}"
    return number(value, ".0f") if value >= 100 else number(round(value, 1), "g")


def short(value: float, digits: int = 3, unit: str = "") -> str:
    """So many significant digits, with a power of ten wherever that is shorter."""
    text = figures(value, digits)
    if len(text.lstrip("-")) > digits + 5:
        text = number(significant(value, digits), f".{digits - 1}e")
    return f"{text} {unit}".rstrip()


def beside(value: float, u: float, digits: int = 2) -> str:
    """A value to the last of so many digits of its u."""
    if not u:
        return as_typed(value)
    rounded = round_pair(value, max(u, abs(value) * 1e-14), digits)[0]
    if -5 <= rounded.adjusted() <= 11:
        return number(rounded, "f")
    return number(rounded, "e") if rounded else "0"


def as_typed(value: float) -> str:
    """With the zeros that were typed at its end, if it remembers them."""
    if isinstance(value, Typed) and value and math.isfinite(value):
        digits = Decimal(repr(float(value))).adjusted() - value.place + 1
        if 0 < digits <= 15 and (value.place < 0 or abs(value) >= 1e7):
            return figures(value, digits)
    return number(value + 0.0, ".15g")
