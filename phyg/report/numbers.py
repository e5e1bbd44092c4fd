"""Numbers as a report writes them, rounded by `phyg.gum` and in the reader's language."""

import math

from phyg.gum.rounding import RAISE, round_pair, significant, state
from phyg.report.language import decimal_mark, number


def stated(value: float, u: float, unit: str = "") -> str:
    """`(9.813 ± 0.013) m/s²`."""
    return state(value, u, unit, decimal_mark=decimal_mark())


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
    if math.isinf(value):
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
    return number(value + 0.0, ".15g")
