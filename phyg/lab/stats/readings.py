"""The readings of `phyg stats`: typed, down a column, or along a row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from phyg.acquisition.inputs import one_each
from phyg.acquisition.tables.cells import is_number, spread_of, starts_as_number
from phyg.acquisition.tables.choices import NO_CHOICES, Choices
from phyg.acquisition.tables.head import usual
from phyg.acquisition.tables.headers import split_header
from phyg.acquisition.tables.lab_columns import bad_cell
from phyg.acquisition.tables.names import column_named, exact, listed
from phyg.acquisition.tables.table import Table
from phyg.acquisition.tables.typed import bad_number, typed_numbers, typed_readings, typed_words
from phyg.errors import InputError, UsageError
from phyg.lab.arrays import (
    as_text,
    doubts_about,
    is_table,
    items_of,
    require_same_rows,
    variable_from,
)
from phyg.lab.columns import LabTable, Request, open_table, variables_in, with_read
from phyg.lab.measure import parse_size, size_in
from phyg.lab.units import Unit, convert
from phyg.lab.variable import LabData, Variable
from phyg.units import ratio, scaled

_IN_NUMBERS = set("0123456789+-−.,;eE ±%/")


def readings_in(
    given: Any,
    choices: Choices,
    *,
    column: str | None = None,
    row: object = None,
    u: object = None,
    unit: str | None = None,
    name: str | None = None,
) -> LabData:
    """Readings in a table, as text or as numbers, converted to `unit` if both have one."""
    items = [] if given is None else items_of(given)
    about_a_file = column or row or choices != NO_CHOICES
    is_one = len(items) == 1 and is_table(items[0])
    if is_one and (about_a_file or not isinstance(items[0], str) or _is_file(items[0])):
        table, label = _with_row(items[0], row)
        data = _from_table(table, choices, column, label, as_text(u, "u"))
    elif about_a_file:
        raise UsageError(
            "arguments",
            "{option.column} and {option.sheet} work with only one file, but {count} arguments "
            "were given. Name one file, in quotes if it has spaces, or type the readings without "
            "these options.",
            count=len(items),
        )
    elif given is None or (len(items) and all(isinstance(one, str) for one in items)):
        data = LabData((_with_one_u(_typed(items), as_text(u, "u")),))
    else:
        require_same_rows(given, u)
        data = LabData((variable_from("x", items, u),), notices=doubts_about(given, unit))
    x, unit, notices = data.variables[0], " ".join((unit or "").split()), list(data.notices)
    if unit and x.unit and Unit(unit).symbol != x.unit:
        values, found = convert(x.values, x.unit, unit)
        sizes = None if x.u is None else convert(x.u, x.unit, unit, difference=True)[0]
        x, notices = replace(x, values=values, u=sizes, place=None), notices + found
    x = replace(x, name=name or x.name, unit=Unit(unit or x.unit).symbol)
    return replace(data, variables=(x,), notices=tuple(notices))


def _with_row(table: Any, row: object) -> tuple[LabTable, str | int | None]:
    """In a file a number is a line, and in a DataFrame a label of the index, as in pandas."""
    if not (hasattr(table, "loc") and isinstance(row, Integral)):
        return table, as_text(row, "row")
    if list(table.index).count(row) != 1:
        raise InputError(
            "no_rows",
            "The DataFrame's index does not have exactly one row {row}. Give one of its labels.",
            row=int(row),
        )
    return table.loc[[row]].reset_index(drop=True), 0


def _is_file(argument: str) -> bool:
    """A name, unless it is a list of numbers, perhaps with their units."""
    words = typed_words([argument])
    is_list = len(words) > 1 and all(map(is_number, words))
    return bool(set(argument) - _IN_NUMBERS) and not is_list


def _typed(arguments: Sequence[str]) -> Variable:
    """In the unit that most of them have."""
    readings = typed_readings(arguments)
    units = [one.unit for one in readings]
    unit = usual(units) if units else ""
    numbers, spreads = [], []
    for one, own in zip(readings, units, strict=True):
        if not (factor := ratio(own, unit)):
            raise bad_number(f"{one.numeral} {own}".strip())
        numbers.append(scaled(one.value, factor))
        spreads += [u * factor] if (u := spread_of(one)) is not None else []
    if len(spreads) not in (0, len(numbers)):
        raise UsageError(
            "arguments",
            "Some readings have a ± and others do not. Give a ± for all of them, or for none.",
        )
    place = min((number.place for number in numbers), default=0)
    sizes = np.array(spreads) if spreads else None
    return Variable("x", Unit(unit).symbol, np.array(numbers), sizes, place)


def _with_one_u(x: Variable, u: str | None) -> Variable:
    """`u` is one number or a percentage for all readings, or a number for each."""
    if u is None:
        return x
    if (size := parse_size(u)) and size[1] == "%":
        return replace(x, u=size_in(size[0], "%", x.values, x.unit))
    return replace(x, u=np.array(one_each("u", typed_numbers([u]), x.values.size), dtype=float))


def _from_table(
    data: LabTable, choices: Choices, column: str | None, row: str | int | None, u: str | None
) -> LabData:
    """`row` is a label or a line as the user wrote it, or else a position in the table."""
    if row is None and column is not None:
        return variables_in(data, [Request(column, u)], choices)
    names = Choices.of({"columns": column}).columns
    table, source = open_table(data, names or [None], choices)
    filled = np.isfinite(table.columns)
    lines = np.flatnonzero(filled.any(axis=0)) if len(table) else np.array([], dtype=int)
    if row is None and not (lines.size == 1 < filled.sum()):
        return variables_in(data, [Request(None, u)], choices)
    if isinstance(row, str):
        index = _row_named(source.name, table, row)
    else:
        index = int(lines[0]) if row is None else row
    chosen = [column_named(source.name, table, name) for name in names] or range(len(filled))
    x, used = _along(source.name, table, index, chosen)
    source = with_read(source, table, used, np.array([index]), line=table.first_line + index)
    return LabData(
        (_with_one_u(x, u),), (source,), table.notices, (table.first_line + index,) * len(used)
    )


def _row_named(source: str, table: Table, row: str) -> int:
    """By the label in it, or else by its line in the file."""
    labelled = {
        i
        for texts in table.texts.values()
        for i, text in texts.items()
        if exact(text) == exact(row)
    }
    if len(labelled) == 1:
        return labelled.pop()
    if row.isdecimal() and len(row) < 10 and 0 <= int(row) - table.first_line < len(table):
        return int(row) - table.first_line
    raise InputError(
        "no_rows",
        "{source} does not have exactly one row {row!r}. Give a row's label, or a line from "
        "{first} to {last}.",
        source=source,
        row=row,
        first=table.first_line,
        last=table.first_line + len(table) - 1,
    )


def _stem(header: str) -> str:
    """What repeats share: t, in t1, t2 and t3."""
    return " ".join(re.findall(r"[^\W\d_]+", split_header(header)[0]))


def _along(
    source: str, table: Table, row: int, chosen: Sequence[int]
) -> tuple[Variable, list[int]]:
    """The numbers of one row, if their headers show them to be repeats of one quantity."""
    texts = {i: table.texts[i][row] for i in chosen if row in table.texts.get(i, {})}
    used = [i for i in chosen if np.isfinite(table.columns[i][row])]
    for i, text in texts.items():
        if starts_as_number(text) or (used and used[0] < i < used[-1] and len(text) > 1):
            raise bad_cell(source, table.first_line + row, table.header(i), text)
    kinds = {(_stem(table.headers[i]), split_header(table.headers[i])[1]) for i in used}
    units = {unit for _, unit in kinds}
    if len(units) > 1 or (len(kinds) > 1 and len(chosen) == len(table.columns)):
        raise InputError(
            "which_column",
            "The row of {source} has numbers under different headers: {known}. Choose the repeated "
            "readings with {option.column}, as in {option.column:t1,t2,t3}.",
            source=source,
            known=listed([table.header(i) for i in used]),
        )
    stem, unit = kinds.pop() if len(kinds) == 1 else ("", next(iter(units), ""))
    name, label_unit = split_header(next(iter(texts.values()), stem or "x"))
    spreads = [table.spreads[i][row] for i in used if row in table.spreads.get(i, {})]
    variable = Variable(
        name,
        Unit(unit or label_unit).symbol,
        np.array([table.columns[i][row] for i in used]),
        np.array(spreads) if used and len(spreads) == len(used) else None,
        min((table.place(i, row) for i in used), default=0),
    )
    return variable, used
