"""An uncertainty as a student writes it: `0.02`, `27 mohm` or `3 %`."""

from typing import Any

from phyg.digits import Typed, read_number
from phyg.lab.units import convert


def parse_size(text: str) -> tuple[Typed, str] | None:
    """An uncertainty, with its own unit or % if it has one."""
    found = read_number(text)
    return (found.value, found.unit) if found and found.u is None else None


def size_in(size: Any, own_unit: str, value: Any, unit: str) -> Any:
    """An uncertainty in the unit of the value, or values, that it belongs to."""
    if own_unit == "%" != unit:
        return size / 100 * abs(value)
    return convert(size, own_unit, unit, difference=True)[0] if own_unit else size
