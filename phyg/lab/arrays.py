"""Readings as a Python program has them: lists, arrays, pandas Series, and quantities."""

import os
from collections.abc import Iterable
from dataclasses import replace
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from phyg.acquisition.inputs import one_each
from phyg.acquisition.tables.headers import split_header
from phyg.digits import place_of
from phyg.errors import InputError, Notice, UsageError
from phyg.gum import Quantity, labels
from phyg.gum.correlated import are_independent
from phyg.gum.type_b import check_widths
from phyg.lab.measure import parse_size, size_in
from phyg.lab.units import Unit
from phyg.lab.variable import Variable
from phyg.options import one_or_many

Array: TypeAlias = Iterable[float] | Iterable[Quantity]

_MOST_TYPED_DIGITS = 10  # a number with more was computed, and a report rounds it
_SAMPLE = 1000  # readings that are looked at for their digits


def is_table(data: object) -> bool:
    """A path or a DataFrame."""
    return isinstance(data, str | os.PathLike) or hasattr(data, "columns")


def variable_from(name: str, data: object, u: object = None, option: str = "u") -> Variable:
    """`u` is one number or a percentage for all readings, or a number for each.

    The name of a Series is not used: pandas keeps the name "L (cm)" after a division by 100.
    """
    items = items_of(data)
    if len(items) and all(isinstance(one, Quantity) for one in items) and u is None:
        return _from_quantities(name, items)
    values = _numbers(name, items)
    x = Variable(name, "", values, place=_typed_place(values[:_SAMPLE].tolist()))
    if u is None:
        return x
    if isinstance(u, str) and (size := parse_size(u)) and size[1] in ("", "%"):
        u = size_in(*size, values, "")
    sizes = _numbers(option, items_of(u))
    check_widths(float(sizes.min(initial=0)))
    return replace(x, u=np.array(one_each(option, sizes.tolist(), values.size)))


def items_of(data: Any) -> Any:
    """A list; or, for an array of numbers, which may be long, an array of floats."""
    if getattr(data, "ndim", 0) == 1 and data.dtype.kind in "fiu":
        return np.ma.filled(np.ma.asarray(data, dtype=float), np.nan)
    return one_or_many(data)


def _numbers(name: str, items: Any) -> np.ndarray:
    for one in items if isinstance(items, list) else ():
        if not isinstance(one, Real) or isinstance(one, bool):
            raise UsageError(
                "not_numbers",
                "{name} cannot be read, because it has an object of type {kind} where a number "
                "should be. Give one list or one column of numbers.",
                name=name,
                kind=type(one).__name__,
            )
    values = np.array(items, dtype=float)
    if not np.isfinite(values).all():
        raise InputError(
            "bad_number",
            "Number {place} of {name} is missing or infinite. Leave it out, for example with "
            "dropna().",
            place=int(np.argmin(np.isfinite(values))) + 1,
            name=name,
        )
    return values


def _typed_place(values: list[float]) -> int | None:
    is_typed = all(float(f"{x:.{_MOST_TYPED_DIGITS}g}") == x for x in values)
    return min(map(place_of, values), default=0) if is_typed else None


def _from_quantities(name: str, quantities: list[Quantity]) -> Variable:
    if not are_independent(quantities):
        raise UsageError(
            "correlated_already",
            "The quantities in {name} share an uncertain input, so they are not separate "
            "readings. Leave that input out, and apply it to the result.",
            name=name,
        )
    unit = ""
    for one in quantities:
        unit = labels.of_sum(unit, one.unit)
    values, u = np.array([(one.value, one.u) for one in quantities]).T
    return Variable(name, unit, values, u)


def require_same_rows(*arrays: object) -> None:
    """pandas pairs two Series by their indexes, and a pairing by position could differ."""
    indexes = [one.index for one in arrays if _is_series(one)]  # type: ignore[attr-defined]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise InputError(
            "count_mismatch",
            "These Series have different indexes, so their rows may not belong together. Put them "
            "in one DataFrame. To pair them by position, give .to_numpy() of each.",
        )


def doubts_about(data: Any, unit: str | None) -> tuple[Notice, ...]:
    """A Series may or may not have been converted since it got its name."""
    named = split_header(str(data.name))[1] if _is_series(data) else ""
    if named and unit and Unit(named).symbol != Unit(unit).symbol:
        return (Notice("series_not_converted", {"name": str(data.name), "unit": unit}),)
    return ()


def _is_series(data: object) -> bool:
    return hasattr(data, "iloc") and not is_table(data)


def as_text(given: object, name: str) -> str | None:
    """A column's name, or one number or quantity, as it would be typed in the terminal."""
    if given is None or isinstance(given, str):
        return given
    if isinstance(given, Quantity):
        return f"{given.value!r} ± {given.u!r} {given.unit}".rstrip()
    if isinstance(given, Real):
        return str(given)
    raise UsageError(
        "arguments",
        "Here {name} takes text or a single number, not an object of type {kind}. With a table, "
        "give the name of a column.",
        name=name,
        kind=type(given).__name__,
    )


def column_text(table: Any, given: object, name: str) -> str | None:
    """A number counts the columns from 1, unless a DataFrame has it as the label of one."""
    known = list(getattr(table, "columns", ()))
    if isinstance(given, Real) and given in known:
        return f"#{known.index(given) + 1}"
    return as_text(given, name)


def single(given: object) -> object:
    """For the record of the options, which leaves out whole arrays."""
    return given if isinstance(given, str | Real) else None
