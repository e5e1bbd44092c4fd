"""Chooses columns of a lab table by name. A doubtful cell is refused or reported, never guessed."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.cells import decimal_mark, is_number, to_number
from phyg.acquisition.tables.summaries import find_summaries
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError, Notice
from phyg.spelling import nearest

_UNIT = re.compile(r"(.+?)(?: ?\[([^\[\]]+)\]| ?\(((?:[^()]|\([^()]*\))+)\)| / (.+))")
_FUNCTION = re.compile(r"(?:u|σ|sigma|err|δ|Δ|ln|log|log10|exp|sin|cos|tan|sqrt)\([^()]*\)")
_PLACEHOLDER = re.compile(r"[-–—?/.]+|n\.?d\.?|n\.a\.?", re.IGNORECASE)
_NOTE = re.compile(r"(?![-+−]?[.,]?\d).*[^\W\d]{3}.*|(?![OolI]+$)\D+", re.DOTALL)
_MISTYPED_NUMBER = re.compile(r"[OolI][\d.,]*\d\d|[Oo][.,]\d")
_LISTED = 8


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    unit: str
    values: Floats


@dataclass(frozen=True, eq=False)
class ChosenColumns:
    """Columns of equal length. `notices` tell of every row that was left out."""

    columns: tuple[Column, ...]
    notices: tuple[Notice, ...]


def split_header(header: str) -> tuple[str, str]:
    """The name and unit in `t (s)`, `t [s]` or `t / s`. `u(t)` has no unit."""
    header = "".join(c for c in header[:200] if c.isprintable())
    found = _UNIT.fullmatch(header)
    if not found or _FUNCTION.fullmatch(header):
        return header, ""
    return found[1].strip(), (found[2] or found[3] or found[4]).strip()


def select(
    source: str, tables: Mapping[str, Table], names: Sequence[str | None], sheet: str | None = None
) -> ChosenColumns:
    """The rows that have a number in each named column. None names a table's only column."""
    table = _table(source, tables, names, sheet)
    chosen = [_index(source, table, name) for name in names]
    summaries, notices = find_summaries(table, chosen)
    filled = np.array([np.isfinite(table.columns[i]) for i in chosen])
    filled[:, sorted(summaries)] = False
    for index, numbers in zip(chosen, filled, strict=True):
        notices += _check_texts(source, table, index, numbers, summaries)
    complete = np.asarray(filled.all(axis=0))
    told = summaries | {
        int(n.figures["line"]) - table.first_line for n in notices if n.code == "text_row"
    }
    notices += _gaps(table, complete, told)
    if table.cut_short:
        notices.append(Notice("last_row_cut"))
    columns = (Column(*split_header(_header(table, i)), table.columns[i][complete]) for i in chosen)
    return ChosenColumns(tuple(columns), tuple(notices))


def _gaps(table: Table, complete: np.ndarray, told: set[int]) -> list[Notice]:
    """A notice of the rows that lack a number, unless they are empty and below all readings."""
    expected = np.cumsum(complete[::-1])[::-1] > 0
    for column in table.columns:
        expected |= np.isfinite(column)
    rows = [row for row in np.flatnonzero(expected & ~complete).tolist() if row not in told]
    lines = _listed([str(table.first_line + row) for row in rows[: _LISTED + 1]])
    return [Notice("empty_cells", {"count": len(rows), "lines": lines})] if rows else []


def _header(table: Table, index: int) -> str:
    return table.headers[index] or f"#{index + 1}"


def _listed(texts: Sequence[str], most: int = _LISTED) -> str:
    listed = ", ".join(text[:60] for text in texts[:most])
    return f"{listed}, …" if len(texts) > most else listed


def _exact(text: str) -> str:
    """T² and T^2 are one name, but not t²."""
    return re.sub(r"[\s^]", "", unicodedata.normalize("NFKC", text))


def _loose(text: str) -> str:
    return _exact(text).casefold()


def _matches(table: Table, name: str | None) -> list[int]:
    """The columns that a name can mean, by the strictest reading that finds any."""
    if name is None:
        return [i for i, column in enumerate(table.columns) if np.isfinite(column).any()]
    bare = [split_header(header)[0] for header in table.headers]
    before_slash = [re.sub(r"(?<=[^\W\d])/.*", "", header) for header in table.headers]  # d/mm
    for form in (_exact, _loose):
        for headers in (table.headers, bare, before_slash):
            if found := [i for i, h in enumerate(headers) if h and form(h) == form(name)]:
                return found
    position = re.fullmatch(r"#?([1-9][0-9]{0,3})", name)
    return [int(position[1]) - 1] if position and int(position[1]) <= len(table.columns) else []


def _table(
    source: str, tables: Mapping[str, Table], names: Sequence[str | None], sheet: str | None
) -> Table:
    if sheet is None:
        found = {key: sum(bool(_matches(t, n)) for n in names) for key, t in tables.items()}
        best = [key for key in tables if found[key] == max(found.values())]
        if len(best) == 1 or found[best[0]] < len(names):
            return tables[best[0]]
    elif best := [key for key in tables if key == sheet or _loose(key) == _loose(sheet)]:
        return tables[sheet if sheet in tables else best[0]]
    raise InputError(
        "which_sheet",
        "{source} has these tables: {known}. Name one of them with --sheet.",
        source=source,
        known=_listed(best or list(tables), 20),
    )


def _index(source: str, table: Table, name: str | None) -> int:
    found = _matches(table, name)
    headers = [_header(table, i) for i in range(len(table.columns))]
    if name is None and len(found) == 1 and _MISTYPED_NUMBER.fullmatch(headers[found[0]]):
        raise _bad_cell(source, table.first_line - 1, "#1", headers[found[0]])
    if len(found) == 1:
        return found[0]
    if not len(table) or not (found or name):
        raise InputError(
            "no_numbers", "{source} has no numbers under its headers. Check it.", source=source
        )
    if name is None:
        raise InputError(
            "which_column",
            "{source} has these columns: {known}. Name one of them with --column.",
            source=source,
            known=_listed([headers[i] for i in found], 20),
        )
    if found:
        raise InputError(
            "which_column",
            "{name!r} could be any of these columns of {source}: {known}. Give its number instead.",
            name=name,
            source=source,
            known=_listed([f"{i + 1} = {headers[i]}" for i in found]),
        )
    by_name = {form: header for header in headers for form in (header, split_header(header)[0])}
    raise InputError(
        "no_column",
        "{source} has no column {name!r}. Did you mean {nearest!r}? Its columns are: {known}.",
        source=source,
        name=name,
        nearest=by_name[nearest(name, by_name)],
        known=_listed(headers, 20),
    )


def _check_texts(
    source: str, table: Table, index: int, filled: np.ndarray, summaries: set[int]
) -> list[Notice]:
    """Refuse text where a number should be. A note above or below all numbers may stay."""
    rows = np.flatnonzero(filled)
    header, notices = _header(table, index), []
    if not rows.size:
        doubtful = [text for text in table.texts.get(index, {}).values() if is_number(text)]
        if not doubtful:
            raise InputError(
                "no_numbers",
                "Column {column!r} of {source} holds no numbers. Choose another, or leave only "
                "a number in each cell, with the unit in the header.",
                column=header,
                source=source,
            )
    for row, text in table.texts.get(index, {}).items():
        if row in summaries or _PLACEHOLDER.fullmatch(text) or _exact(text) == _exact(header):
            continue
        among_numbers = not rows.size or rows[0] < row < rows[-1]
        among_numbers |= any(np.isfinite(column[row]) for column in table.columns)
        if among_numbers or not _NOTE.fullmatch(text):
            raise _bad_cell(source, table.first_line + row, header, text)
        notices.append(Notice("text_row", {"line": table.first_line + row, "text": text[:40]}))
    return notices[:_LISTED]


def _bad_cell(source: str, line: int, column: str, text: str) -> InputError:
    where = {"source": source, "line": line, "column": column, "text": text[:60]}
    if is_number(text):
        return InputError(
            "ambiguous_number",
            "{source}, line {line}, column {column!r}: in {text!r} the mark could be for decimals "
            "or for thousands. Write all numbers with one decimal mark and no thousands mark.",
            **where,
        )
    return InputError(
        "bad_cell",
        "{source}, line {line}, column {column!r}: {text!r} is not a number. Correct the cell, "
        "or empty it to leave that row out.",
        **where,
    )


def typed_numbers(arguments: Sequence[str]) -> Floats:
    """Numbers from a command line: `1.5 2.5`, `1,5 2,5`, `1.5, 2.5` or `1.5,2.5,3.5`."""
    words = [word.rstrip(",") for word in re.split(r"[\s;]+", " ".join(arguments))]
    words = [word for word in words if word]
    if len(words) == 1 and (words[0].count(",") > 1 or "." in words[0]):
        words = words[0].split(",")
    mark = decimal_mark(words, point_may_group=False)
    numbers = []
    for word in words:
        number = to_number(word, mark)
        if is_number(word) and (number is None or word.count(",") + word.count(".") > 1):
            raise InputError(
                "ambiguous_number",
                "In {text!r} a mark could be for decimals, for thousands or between numbers. Use "
                "one decimal mark, no thousands mark, and spaces between the numbers.",
                text=word[:60],
            )
        if number is None or not np.isfinite(number):
            raise InputError(
                "bad_number",
                "{text!r} is not a finite number. Give only the readings, and their unit with "
                "--unit.",
                text=word[:60],
            )
        numbers.append(number)
    return np.array(numbers)
