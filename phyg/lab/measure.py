"""A number as a student writes it: `4.98 ± 0.02 V`, `131.7 mA +- 3 %` or `9.81(2) m/s^2`."""

import re
from dataclasses import dataclass
from typing import Any

from phyg.digits import PLUS_MINUS, Typed, typed
from phyg.gum.rounding import LOWER
from phyg.lab.units import convert
from phyg.units import scaled

NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:1/|[^\W\d]|[°℃℉%‰])[^±+]*?"
_POWER = r"(?:[eE]|[×x*·] ?10\^?)(?P<power>[-+]?\d{1,2}|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2})"
_SIZE = re.compile(rf"({NUMBER}) ?({_UNIT})?")
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?P<value>{NUMBER}) ?(?P<unit>{_UNIT})?",
        rf"(?P<value>{NUMBER})\((?P<digits>\d+)\) ?(?P<unit>{_UNIT})?",
        rf"(?P<value>{NUMBER}) ?± ?(?P<u>{NUMBER} ?%) ?(?P<unit>{_UNIT})?",
        rf"(?P<value>{NUMBER}) ?± ?(?P<u>{NUMBER}) ?(?P<unit>{_UNIT})?",
        rf"\((?P<value>{NUMBER}) ?± ?(?P<u>{NUMBER})\) ?(?:{_POWER})? ?(?P<unit>{_UNIT})?",
        rf"(?P<value>{NUMBER}) ?(?P<unit>{_UNIT}) ?± ?(?P<u>{NUMBER} ?(?:{_UNIT})?)",
    )
]


@dataclass(frozen=True)
class Measure:
    """`u` is as it was written, with any unit or % of its own."""

    value: Typed
    unit: str
    u: str | None


def parse_measure(text: str) -> Measure | None:
    text = re.sub(PLUS_MINUS, "±", " ".join(text.replace("−", "-").split()))
    found = next(filter(None, (form.fullmatch(text[:200]) for form in _FORMS)), None)
    if not found:
        return None
    parts, value = found.groupdict(), typed(found["value"].replace(",", "."))
    u = f"{parts['digits']}e{value.place}" if parts.get("digits") else parts.get("u")
    if power := parts.get("power"):
        factor = float(f"1e{power.translate(LOWER)}")
        value, u = scaled(value, factor), repr(scaled(typed(parts["u"].replace(",", ".")), factor))
    return Measure(value, (parts["unit"] or "").strip(), u)


def parse_size(text: str) -> tuple[Typed, str] | None:
    """An uncertainty, with its own unit or % if it has one."""
    found = _SIZE.fullmatch(" ".join(text.split())[:200])
    return (typed(found[1].replace(",", ".")), found[2] or "") if found else None


def size_in(size: Any, own_unit: str, value: Any, unit: str) -> Any:
    """An uncertainty in the unit of the value, or values, that it belongs to."""
    if own_unit == "%" != unit:
        return size / 100 * abs(value)
    return convert(size, own_unit, unit, difference=True)[0] if own_unit else size
