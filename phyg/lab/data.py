"""From files and typed numbers to the variables of `phyg stats` and `phyg fit`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from phyg.acquisition.sources import name_of, read_tables, sha256_of, table_name
from phyg.acquisition.tables.cells import is_number
from phyg.acquisition.tables.choices import NO_CHOICES, Choices
from phyg.acquisition.tables.lab_columns import (
    ChosenColumns,
    Column,
    choose_table,
    select,
    typed_numbers,
)
from phyg.errors import InputError, Notice, UsageError
from phyg.gum.series import Floats
from phyg.lab.units import Unit, parse_unit, same_dimension
from phyg.provenance import Provenance
from phyg.report.document import Source


@dataclass(frozen=True, eq=False)
class Variable:
    """Readings, and their standard uncertainties where these are known."""

    name: str
    unit: str
    values: Floats
    u: Floats | None = None
    place: int | None = None  # of the last digit, as the readings were typed


@dataclass(frozen=True)
class LabData:
    """Variables of equal length, where they came from, and what was left out on the way."""

    variables: tuple[Variable, ...]
    sources: tuple[Source, ...] = ()
    notices: tuple[Notice, ...] = ()


def readings_in(
    arguments: Sequence[str], column: str | None, unit: str | None, choices: Choices
) -> LabData:
    """Typed readings, or a column of the one file named, converted to `unit` if both have one."""
    unit = " ".join(unit.split()) if unit else None
    about_a_file = column or choices != NO_CHOICES
    if len(arguments) == 1 and (about_a_file or set(arguments[0]) - set("0123456789+-−.,;eE ")):
        found, source = _selected(Path(arguments[0]), [column], choices)
        (x,) = found.columns
        values = _converted(x, unit) if unit and x.unit else x.values
        place = x.place if values is x.values else None
        variable = Variable(x.name, _symbol(unit or x.unit), values, place=place)
        return LabData((variable,), (source,), found.notices)
    if about_a_file:
        raise UsageError(
            "arguments",
            "--column and --sheet choose from one file, and {count} arguments were given. Name "
            "one file, in quotes if it has spaces, or type the readings without these options.",
            count=len(arguments),
        )
    typed = typed_numbers(arguments)
    place = min((number.place for number in typed), default=0)
    return LabData((Variable("x", _symbol(unit or ""), np.array(typed), place=place),))


def points(path: Path, x: str, y: str, ux: str | None, uy: str | None, choices: Choices) -> LabData:
    """X and Y from a table. An uncertainty is a column's name, or one number for every point."""
    named = [u for u in (ux, uy) if u is not None and not is_number(u)]
    found, source = _selected(path, [x, y, *named], choices)
    columns = dict(zip(named, found.columns[2:], strict=True))

    def variable(column: Column, u: str | None) -> Variable:
        if u is None:
            uncertainties = None
        elif u in columns:
            uncertainties = _uncertainties(columns[u], column)
        else:
            uncertainties = np.full(column.values.size, _one_uncertainty(u))
        return Variable(
            column.name, _symbol(column.unit), column.values, uncertainties, column.place
        )

    variables = variable(found.columns[0], ux), variable(found.columns[1], uy)
    given = {"x": ux, "y": uy}
    constants = {axis: u for axis, u in given.items() if u is not None and u not in columns}
    shown = tuple((f"u({axis.upper()})", _one_uncertainty(u)) for axis, u in constants.items())
    assert source.read
    source = replace(source, read=replace(source.read, constants=shown))
    doubts = [
        Notice("constant_not_column", {"option": f"--u{axis}", "number": u})
        for axis, u in constants.items()
        if u.isdigit() and 0 < int(u) <= found.width and (x.strip("#") + y.strip("#")).isdigit()
    ]
    return LabData(variables, (source,), (*found.notices, *doubts))


def _one_uncertainty(text: str) -> float:
    u = float(typed_numbers([text])[0])
    if u < 0:
        raise UsageError(
            "width", "An uncertainty cannot be {u:g}. Give its size, without a sign.", u=u
        )
    return u


def _selected(
    path: Path, names: Sequence[str | None], choices: Choices
) -> tuple[ChosenColumns, Source]:
    name = name_of(path)
    try:
        tables = read_tables(path, choices)
    except InputError as error:
        if error.code not in ("not_a_recording", "no_samples"):
            raise
        raise InputError(
            "no_numbers",
            "{source} holds no table of numbers. Give a CSV or Excel file with a header over "
            "each column, and only a number in each cell below it.",
            source=name,
        ) from None
    sheet = choose_table(name, tables, names)
    found = select(name, tables[sheet], names)
    read = Provenance(table_name(path, sheet), tuple(column.header for column in found.columns))
    return found, Source(name, sha256_of(path) if path.is_file() else None, read=read)


def _symbol(unit: str) -> str:
    return Unit(unit).symbol


def _uncertainties(u: Column, of: Column) -> Floats:
    if u.unit == "%" != of.unit:
        return u.values / 100 * np.abs(of.values)
    return _converted(u, of.unit, difference=True) if u.unit and of.unit else u.values


def _converted(column: Column, unit: str, *, difference: bool = False) -> Floats:
    if _symbol(column.unit) == _symbol(unit):
        return column.values
    try:
        old, new = parse_unit(column.unit), parse_unit(unit)
        convertible = same_dimension(old.dimension, new.dimension)
    except InputError:
        convertible = False
    if not convertible or (old.offset != new.offset and not difference):
        raise InputError(
            "dimension",
            "Column {column!r} is in {found}, which phyg cannot convert to {wanted}. Correct "
            "the header, or use one unit for both.",
            column=column.name,
            found=column.unit,
            wanted=unit,
        )
    with np.errstate(over="ignore"):
        return column.values * (old.factor / new.factor)
