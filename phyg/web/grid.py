"""A table as static/grid.js shows it: its cells, and how phyg reads each row and column."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

from phyg.acquisition.inputs import WatchedFile
from phyg.acquisition.proposals import propose
from phyg.acquisition.tables.choices import READING
from phyg.acquisition.tables.layout import Proposal
from phyg.acquisition.tables.shapes import Role, Shape, TableShape
from phyg.errors import PhygError
from phyg.methods.core.record import Method
from phyg.options import Given, Option
from phyg.report.language import say
from phyg.sentences import phrase

TYPED = "table.csv"  # the name of a table that began as an empty grid
EDITED = "-edited"  # ends the name of the copy in which a file's table is edited

_REPEATS = 3  # columns of an empty grid, for a reading that is usually repeated
_WORDS = {
    "unused": phrase("not used"),
    "column": phrase("column"),
    "row": phrase("row"),
    "unit": phrase("unit of column"),
    "sheet": phrase("Sheet"),
    "leave_out": phrase("Leave out"),
    "take_back": phrase("Put back"),
    "add_column": phrase("Add a column"),
    "turn": phrase("Swap rows and columns"),
    "type_here": phrase("Type your readings, or paste them from a spreadsheet."),
    "tap_row": phrase("Tap the number of a row to leave it out, or to put it back."),
    "too_long": phrase("This table is too long to edit here. These are its first rows."),
}
NO_USE = {"role": "", "unit": ""}

GridData = dict[str, Any]


def grid_data(file: WatchedFile, method: Method, texts: Mapping[str, str]) -> GridData | None:
    """None if the file holds no lab table, or the method takes none."""
    if method.table is None:
        return None
    proposal = proposal_for(file, method.table, texts, method.own_options)
    if proposal is None and is_from_a_grid(file):  # whatever was typed, it can be typed over
        proposal = proposal_for(file, None, texts)
    if proposal is None:
        return None
    data = described(proposal, file, texts) | {"roles": _roles_data(method.table)}
    for column, use in proposal.layout.columns.items():
        data["uses"][column - 1] = {"role": use.role, "unit": use.unit}
    if file.name == TYPED:
        _label_typed_columns(data, method.table)
    return data


def is_from_a_grid(file: WatchedFile) -> bool:
    return file.name == TYPED or file.name.endswith(f"{EDITED}.csv")


def proposal_for(
    file: WatchedFile,
    shape: TableShape | None,
    texts: Mapping[str, str],
    options: Sequence[Option] = (),
) -> Proposal | None:
    """A wrong option must not hide the table, since that is where it is put right."""
    given = Given()
    for option in (*options, *READING):
        try:
            if (value := option.read(texts.get(option.name))) is not None:
                given[option.name] = value
        except PhygError:
            continue
    for tried in (given, given.among(options)):
        try:
            return propose(file, tried, shape)
        except PhygError:
            continue
    return None


def described(proposal: Proposal, file: WatchedFile, texts: Mapping[str, str]) -> GridData:
    """With no roles on offer, and none given."""
    cells, layout = proposal.grid.texts(), proposal.layout
    return _grid(cells) | {
        "lines": sorted(line for line in layout.rows if line <= len(cells)),
        "first_line": proposal.first_line,
        "whole": proposal.grid.whole,
        "transposed": layout.transposed,
        "sheets": proposal.sheets,
        "sheet": layout.sheet,
        "is_typed": file.name == TYPED,
        "says_columns": "columns" in texts,
        "says_rows": "rows" in texts,
    }


def empty_grid(method: Method) -> GridData | None:
    """It has a header, so that the table also makes sense as a file."""
    if method.table is None:
        return None
    headers, roles = _empty_columns(method.table), _roles_data(method.table)
    return _grid([list(headers)]) | {"roles": roles, "uses": list(headers.values())}


def as_csv(cells: Sequence[Sequence[str]]) -> str:
    """As static/sheet.js writes it. Semicolons leave the comma free to be a decimal mark."""
    text = io.StringIO()
    csv.writer(text, delimiter=";", quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(cells)
    return text.getvalue()


def _grid(cells: list[list[str]]) -> GridData:
    return {
        "words": {key: say(words) for key, words in _WORDS.items()},
        "cells": cells,
        "roles": [],
        "uses": [NO_USE] * max(map(len, cells), default=0),
        "by_columns": True,  # if not, each role is an option, which takes a column's name
        "computed": [],
        "lines": [1],
        "first_line": 2,
        "left_out": [],
        "whole": True,
        "transposed": False,
        "sheets": [],
        "sheet": None,
        "is_typed": True,
        "says_columns": False,
        "says_rows": False,
    }


def _roles_data(table: TableShape) -> list[dict[str, Any]]:
    """Those that every table needs come first."""
    usual = sorted(_typed_shape(table).all_roles, key=lambda role: not role.needed)
    roles: dict[str, Role] = {}
    for role in (*usual, *(role for shape in table.all_shapes for role in shape.all_roles)):
        roles.setdefault(role.name, role)
    return [
        {
            "name": name,
            "label": say(one.label),
            "units": one.units,
            "repeats": one.repeats or one.many,
        }
        for name, one in roles.items()
    ]


def _typed_shape(table: TableShape) -> Shape:
    """The simplest with repeated readings. The others come from instruments, as files."""
    repeated = [shape for shape in table.all_shapes if any(one.repeats for one in shape.roles)]
    return min(
        repeated or table.all_shapes, key=lambda shape: sum(role.needed for role in shape.roles)
    )


def _empty_columns(table: TableShape) -> dict[str, dict[str, str]]:
    """The use of each column of an empty grid, by its header."""
    columns: dict[str, dict[str, str]] = {}
    for role in _typed_shape(table).roles:
        if role.needed:
            unit = role.guesses[0] if role.guesses else role.dimension.unit
            names = [f"t{n}" for n in range(1, _REPEATS + 1)] if role.repeats else [_symbol(role)]
            columns |= {f"{name} ({unit})": {"role": role.name, "unit": unit} for name in names}
    return columns


def _symbol(role: Role) -> str:
    """Its initial, which suits every language, if the reader knows it by that."""
    initial = role.name[0]
    return initial.replace("l", "L") if re.fullmatch(role.words, initial) else role.name


def _label_typed_columns(data: GridData, table: TableShape) -> None:
    """The reader gives no role to a column without numbers, and none at all to half a table."""
    known = {header.partition(" (")[0]: use for header, use in _empty_columns(table).items()}
    is_unread = not data["says_columns"] and not any(use["role"] for use in data["uses"])
    header, *rows = data["cells"] or [[]]
    for i, cell in enumerate(header):
        name, _, unit = cell.removesuffix(")").partition(" (")
        if name in known and (is_unread or not any(row[i] for row in rows)):
            data["uses"][i] = known[name] | {"unit": unit}
            data["first_line"], data["lines"] = 2, sorted({1, *data["lines"]})


def is_unfinished(data: GridData) -> bool:
    """Whether it has no readings yet, or none for one of its roles."""
    filled = {use["role"] for use in filled_uses(data).values()}
    return not filled or bool({use["role"] for use in data["uses"]} - filled - {""})


def filled_uses(data: GridData) -> dict[int, dict[str, str]]:
    """The use of each column that holds something below its header, by its number."""
    rows, uses = data["cells"][data["first_line"] - 1 :], enumerate(data["uses"])
    return {i + 1: use for i, use in uses if any(row[i] for row in rows)}
