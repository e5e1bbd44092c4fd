"""The variables that a user asks of a table: columns, formulas of columns, and uncertainties."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from phyg.acquisition.apps.frames import sheet_of
from phyg.acquisition.inputs import require_frame
from phyg.acquisition.recording import Floats
from phyg.acquisition.sources import name_of, read_tables, sha256_of, table_name
from phyg.acquisition.tables.cells import is_plain
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.headers import split_header
from phyg.acquisition.tables.lab_columns import Column, choose_table, provenance, select
from phyg.acquisition.tables.names import columns_named
from phyg.acquisition.tables.roles import label_of
from phyg.acquisition.tables.table import Table
from phyg.acquisition.tables.typed import typed_numbers
from phyg.errors import InputError, Notice, UsageError, each_once
from phyg.lab.computed import compute
from phyg.lab.formula import CONSTANTS, Formula, parse
from phyg.lab.measure import parse_size, size_in
from phyg.lab.units import Unit, convert
from phyg.lab.variable import LabData, Variable
from phyg.provenance import Provenance
from phyg.report.budgets import with_unit
from phyg.report.document import Source
from phyg.sentences import OptionName

if TYPE_CHECKING:
    import pandas as pd

LabTable: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"

_BY_NUMBER = re.compile(r"#(\d{1,4})")  # in a formula, #2 is the second column
_NUMBERED = re.compile(r"column(\d{1,4})")


@dataclass(frozen=True)
class Request:
    """A column or a formula (None for a table's only column), and its uncertainty as given.

    `option` is the name under which that was given, and `symbol` what a report calls it.
    """

    what: str | None
    u: str | None = None
    option: str = "--u"
    symbol: str = "u"


def open_table(
    data: LabTable, names: Sequence[str | None], choices: Choices
) -> tuple[Table, Source]:
    """The one table of a file that has these columns, and where it came from."""
    try:
        table, source = _open(data, names, choices)
    except InputError as error:
        if error.code != "which_header" or not (turned := _across(data, names, choices)):
            raise
        return turned
    return (not _has_all(table, names) and _across(data, names, choices)) or (table, source)


def _across(
    data: LabTable, names: Sequence[str | None], choices: Choices
) -> tuple[Table, Source] | None:
    """The turned table, if these names stand at the start of its rows."""
    if choices.transpose is not None or choices.lines:
        return None
    if any(name is None or name.lstrip("#").isdigit() for name in names):
        return None
    with suppress(InputError):
        table, source = _open(data, names, replace(choices, transpose=True))
        if _has_all(table, names):
            return replace(table, notices=(*table.notices, Notice("table_turned"))), source
    return None


def _has_all(table: Table, names: Sequence[str | None]) -> bool:
    needed = [one for what in names for one in _needs(table, what) if one is not None]
    return all(set(columns_named(table, one)) & set(table.numeric()) for one in needed)


def _open(data: LabTable, names: Sequence[str | None], choices: Choices) -> tuple[Table, Source]:
    if not isinstance(data, str | os.PathLike):
        frame = sheet_of(require_frame(data), choices)
        read = Provenance(None, (), turned=bool(choices.transpose))
        return frame.load(choices), Source(frame.name, read=read)
    path = Path(data)
    name = name_of(path)
    try:
        tables = read_tables(path, choices)
    except InputError as error:
        if error.code not in ("not_a_recording", "no_samples"):
            raise
        raise InputError(
            "no_numbers",
            "{source} contains no table of numbers. Give a CSV or Excel file with a header over "
            "each column, and only a number in each cell below it.",
            source=name,
        ) from None
    needed = max(([n for what in names for n in _needs(t, what)] for t in tables.values()), key=len)
    sheet = choose_table(name, tables, needed)
    read = Provenance(table_name(path, sheet), (), turned=bool(choices.transpose))
    return tables[sheet], Source(name, sha256_of(path) if path.is_file() else None, read=read)


def with_read(
    source: Source, table: Table, columns: Sequence[int], rows: np.ndarray, **facts: Any
) -> Source:
    assert source.read
    read = provenance(table, columns, rows, source.read.table)
    return replace(source, read=replace(read, turned=source.read.turned, **facts))


def variables_in(data: LabTable, requests: Sequence[Request], choices: Choices) -> LabData:
    """The rows that have a number in every column that is needed."""
    table, source = open_table(data, [one.what for one in requests], choices)
    constants = {one.u: size for one in requests if one.u and (size := _constant(table, one.u))}
    wanted = [one.what for one in requests]
    wanted += [one.u for one in requests if one.u and one.u not in constants]
    names = list(dict.fromkeys(name for what in wanted for name in _needs(table, what)))
    found = select(source.name, table, names)
    columns = {name: as_variable(column) for name, column in zip(names, found.columns, strict=True)}
    notices, variables = list(found.notices), []
    for request in requests:
        x = _variable(table, request.what, columns, notices)
        if request.u in constants:
            number, unit = constants[request.u]
            u = Variable(request.u, unit, np.full(x.values.size, number))
            x = _with_uncertainty(x, u, request, notices)
        elif request.u:
            x = _with_uncertainty(
                x, _variable(table, request.u, columns, notices), request, notices
            )
        variables.append(x)
    by_number = all((one.what or "").strip("#").isdigit() for one in requests)
    notices += [
        Notice("constant_not_column", {"option": OptionName(one.option), "number": one.u})
        for one in requests
        if by_number and one.u and one.u.isdigit() and 0 < int(one.u) <= len(table.columns)
    ]
    shown = tuple(
        (with_unit(one.symbol, constants[one.u][1]), constants[one.u][0])
        for one in requests
        if one.u in constants
    )
    lines = (found.rows + table.first_line).tolist()
    source = with_read(source, table, found.places, found.rows, constants=shown)
    return LabData(tuple(variables), (source,), tuple(each_once(notices)), lines)


def as_variable(column: Column) -> Variable:
    return Variable(column.name, Unit(column.unit).symbol, column.values, column.u, column.place)


def _constant(table: Table, text: str) -> tuple[float, str] | None:
    """One number for every row, perhaps with a unit or %. A bare number is never a column."""
    size = (typed_numbers([text])[0], "") if is_plain(text) else None
    if not size and not columns_named(table, text):
        size = parse_size(text)
    if size and size[0] < 0:
        raise UsageError(
            "width", "An uncertainty cannot be {u:g}. Give its size, without a sign.", u=size[0]
        )
    return size


def _formula(table: Table, what: str | None) -> Formula | None:
    """None for the name of a column, which comes first, and for what can only be meant as one."""
    if what is None or columns_named(table, what):
        return None
    if not set(what) & set("+-*/^()²³·×") or _BY_NUMBER.fullmatch(what):
        return None
    name, unit = split_header(what)
    try:
        formula = parse(_BY_NUMBER.sub(r"column\1", what))
    except InputError:
        looks_like_header = unit and (" " in what or columns_named(table, name))  # "T (ms)"
        if looks_like_header or label_of(what).is_uncertainty:
            return None
        raise
    return formula if _operands(table, formula) else None


def _operands(table: Table, formula: Formula) -> dict[str, str]:
    """The name of the column behind each name in a formula."""
    headers = [split_header(header)[0] for header in table.headers]
    return {
        name: name if name in headers else _NUMBERED.sub(r"#\1", name)
        for name in formula.names
        if name not in CONSTANTS or name in headers
    }


def _needs(table: Table, what: str | None) -> list[str | None]:
    formula = _formula(table, what)
    return [*_operands(table, formula).values()] if formula else [what]


def _variable(
    table: Table, what: str | None, columns: Mapping[str | None, Variable], notices: list[Notice]
) -> Variable:
    formula = _formula(table, what)
    if formula is None:
        return columns[what]
    operands = {name: columns[column] for name, column in _operands(table, formula).items()}
    variable, found = compute(
        formula, {name: replace(x, name=name) for name, x in operands.items()}
    )
    notices += found
    return variable


def _with_uncertainty(
    x: Variable, u: Variable, request: Request, notices: list[Notice]
) -> Variable:
    """u belongs to x, unless its unit or name shows it to be an operand's: then it is carried."""
    if (u.values < 0).any():
        raise InputError(
            "fit_weights",
            "An uncertainty cannot be {u:g}. Give its size, without a sign.",
            u=u.values.min(),
        )
    owners = [one for one in x.operands if _belongs(u, one, x)]
    if x.formula and len(owners) == 1:
        carried = replace(owners[0], u=_sizes(u, owners[0]))
        operands = {one.name: carried if one is owners[0] else one for one in x.operands}
        notices.append(Notice("u_carried", {"u": u.name, "of": carried.name, "formula": x.name}))
        return compute(x.formula, operands)[0]
    if x.formula and not u.unit and not u.formula:
        notices.append(
            Notice("u_of_formula", {"option": OptionName(request.option), "formula": x.name})
        )
    return replace(x, u=_sizes(u, x))


def _belongs(u: Variable, operand: Variable, result: Variable) -> bool:
    name = re.escape(operand.name)
    if re.fullmatch(rf"(u|σ|sigma|err\w*?|δ|Δ|d)[ _(]*{name}\)?|{name}[ _](u|err\w*)", u.name):
        return True
    return u.unit != "%" and _converts(u.unit, operand.unit) and not _converts(u.unit, result.unit)


def _converts(old: str, new: str) -> bool:
    with suppress(InputError):
        return bool(old and new and convert(1.0, old, new, difference=True))
    return False


def _sizes(u: Variable, of: Variable) -> Floats:
    unit = u.unit if of.unit or u.unit == "%" else ""
    return np.asarray(size_in(u.values, unit, of.values, of.unit), dtype=float)
