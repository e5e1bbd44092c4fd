"""Finds a column or a sheet by the name that a user gives."""

import re
import unicodedata
from collections.abc import Sequence

from phyg.acquisition.tables.headers import split_header
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError
from phyg.spelling import nearest


def listed(texts: Sequence[str], most: int = 20) -> str:
    shown = ", ".join(text[:60] for text in texts[:most])
    return f"{shown}, …" if len(texts) > most else shown


def exact(text: str) -> str:
    """T² and T^2 are one name, but not t²."""
    return re.sub(r"[\s^]", "", unicodedata.normalize("NFKC", text))


def _loose(text: str) -> str:
    return exact(text).casefold()


def columns_named(table: Table, name: str) -> list[int]:
    """The columns that a name can mean, by the strictest reading that finds any."""
    bare = [split_header(header)[0] for header in table.headers]
    before_slash = [re.sub(r"(?<=[^\W\d])/.*", "", header) for header in table.headers]  # d/mm
    lower_rows = [split_header(header)[0] for header in table.head.own_names]
    for form in (exact, _loose):
        for headers in (table.headers, bare, before_slash, table.head.own_names, lower_rows):
            if found := [i for i, h in enumerate(headers) if h and form(h) == form(name)]:
                return found
    position = re.fullmatch(r"#?([1-9][0-9]{0,3})", name)
    return [int(position[1]) - 1] if position and int(position[1]) <= len(table.columns) else []


def column_named(source: str, table: Table, name: str) -> int:
    found = columns_named(table, name)
    headers = [table.header(i) for i in range(len(table.columns))]
    if len(found) == 1 or (found and tuple(found) in table.head.merged):
        return found[0]
    if found:
        raise InputError(
            "which_column",
            "{name!r} could be any of these columns of {source}: {known}. Give its number instead.",
            name=name,
            source=source,
            known=listed([f"{i + 1} = {headers[i]}" for i in found]),
        )
    by_name = {form: header for header in headers for form in (header, split_header(header)[0])}
    raise InputError(
        "no_column",
        "{source} has no column {name!r}. Did you mean {nearest!r}? Its columns are: {known}.",
        source=source,
        name=name,
        nearest=by_name.get(nearest(name, by_name), ""),
        known=listed(headers),
    )


def sheet_named(source: str, sheets: Sequence[str], name: str) -> str:
    for form in (str, _loose):
        for sheet in sheets:
            if form(sheet) in (form(name), form(name.removesuffix(".csv"))):
                return sheet
    raise which_sheet(source, sheets)


def which_sheet(source: str, sheets: Sequence[str]) -> InputError:
    return InputError(
        "which_sheet",
        "{source} has these tables: {known}. Name one of them with {option.sheet}.",
        source=source,
        known=listed(sheets),
    )
