"""Chooses columns of a lab table by name. A doubtful cell is refused or reported, never guessed."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.cells import (
    decimal_mark,
    is_number,
    is_word,
    join_spreads,
    tidy,
    to_number,
    typed_place,
)
from phyg.acquisition.tables.layout import SAMPLE_ROWS
from phyg.acquisition.tables.names import (
    column_named,
    columns_named,
    exact,
    listed,
    split_header,
    which_sheet,
)
from phyg.acquisition.tables.summaries import find_summaries
from phyg.acquisition.tables.table import Table
from phyg.digits import Typed
from phyg.errors import InputError, Notice

_PLACEHOLDER = re.compile(r"[-–—?/.]+|n\.?d\.?|n\.a\.?", re.IGNORECASE)
_NOTE = re.compile(r"(?![-+−]?[.,]?\d).*[^\W\d]{3}.*|(?![OolI]+$)\D+", re.DOTALL)
_MISTYPED_NUMBER = re.compile(r"[OolI][\d.,]*\d\d|[Oo][.,]\d")
_LISTED = 8


@dataclass(frozen=True, eq=False)
class Column:
    """`place` is that of the finest digit typed in it. `u` is from cells like `2.1 ± 0.1`."""

    name: str
    unit: str
    values: Floats
    place: int
    u: Floats | None = None

    @property
    def header(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


@dataclass(frozen=True, eq=False)
class ChosenColumns:
    """Columns of equal length, of a table with `width`. `notices` tell of every row left out."""

    columns: tuple[Column, ...]
    notices: tuple[Notice, ...]
    width: int


def choose_table(source: str, tables: Mapping[str, Table], names: Sequence[str | None]) -> str:
    """The name of the one table that has most of these columns."""
    found = {key: sum(bool(_matches(t, n)) for n in names) for key, t in tables.items()}
    best = [key for key in tables if found[key] == max(found.values())]
    if len(best) > 1 and found[best[0]] == len(names):
        raise which_sheet(source, best)
    return best[0]


def select(source: str, table: Table, names: Sequence[str | None]) -> ChosenColumns:
    """The rows that have a number in each named column. None names a table's only column."""
    return take(source, table, [_index(source, table, name) for name in names])


def take(
    source: str, table: Table, chosen: Sequence[int], *, ragged: bool = False
) -> ChosenColumns:
    """The rows with a number in each chosen column; if `ragged`, in any, with NaN in the rest."""
    summaries, notices = find_summaries(table, chosen)
    filled = np.array([np.isfinite(table.columns[i]) for i in chosen])
    filled[:, sorted(summaries)] = False
    for index, numbers in zip(chosen, filled, strict=True):
        found = _check_texts(source, table, index, numbers, summaries)
        notices += [notice for notice in found if notice not in notices]
    complete = np.asarray(filled.any(axis=0) if ragged else filled.all(axis=0))
    told = summaries | {
        int(n.figures["line"]) - table.first_line
        for n in notices
        if n.code in ("text_row", "stacked_tables")
    }
    notices += _gaps(table, complete, told)
    if table.cut_short:
        notices.append(Notice("last_row_cut"))
    columns = tuple(_column(source, table, index, complete) for index in chosen)
    return ChosenColumns(columns, (*table.notices, *notices), len(table.columns))


def _column(source: str, table: Table, index: int, rows: np.ndarray) -> Column:
    values = table.columns[index]
    first = np.flatnonzero(rows & np.isfinite(values))[:SAMPLE_ROWS].tolist()
    place = min((table.place(index, row) for row in first), default=0)
    return Column(
        *split_header(table.header(index)),
        values[rows],
        place,
        _spreads(source, table, index, rows),
    )


def _spreads(source: str, table: Table, index: int, rows: np.ndarray) -> Floats | None:
    spreads = table.spreads.get(index, {})
    u = np.full(len(table), np.nan)
    u[list(spreads)] = list(spreads.values())
    if not np.isfinite(u[rows]).any():
        return None
    if (lacking := rows & np.isfinite(table.columns[index]) & np.isnan(u)).any():
        raise InputError(
            "bad_cell",
            "{source}, line {line}, column {column!r}: this number has no ±, and others have. "
            "Give every one its uncertainty, or none.",
            source=source,
            line=table.first_line + int(lacking.argmax()),
            column=table.header(index),
        )
    return np.asarray(u[rows])


def _gaps(table: Table, complete: np.ndarray, told: set[int]) -> list[Notice]:
    """A notice of the rows that lack a number, unless they are empty and below all readings."""
    expected = np.cumsum(complete[::-1])[::-1] > 0
    for column in table.columns:
        expected |= np.isfinite(column)
    rows = [row for row in np.flatnonzero(expected & ~complete).tolist() if row not in told]
    lines = listed([str(table.first_line + row) for row in rows[: _LISTED + 1]], _LISTED)
    return [Notice("empty_cells", {"count": len(rows), "lines": lines})] if rows else []


def _matches(table: Table, name: str | None) -> list[int]:
    if name is None:
        return [i for i, column in enumerate(table.columns) if np.isfinite(column).any()]
    return columns_named(table, name)


def _index(source: str, table: Table, name: str | None) -> int:
    found = _matches(table, name)
    headers = [table.header(i) for i in range(len(table.columns))]
    if name is None and len(found) == 1 and _MISTYPED_NUMBER.fullmatch(headers[found[0]]):
        raise bad_cell(source, table.first_line - 1, "#1", headers[found[0]])
    if len(found) == 1:
        return found[0]
    if not len(table) or not (found or name):
        raise InputError(
            "no_numbers", "{source} has no numbers under its headers. Check it.", source=source
        )
    if name is None:
        raise InputError(
            "which_column",
            "{source} has these columns: {known}. Name one of them with {option.column}.",
            source=source,
            known=listed([headers[i] for i in found]),
        )
    return column_named(source, table, name)


def no_numbers(source: str, header: str) -> InputError:
    return InputError(
        "no_numbers",
        "Column {column!r} of {source} holds no numbers. Choose another, or leave only "
        "a number in each cell, with the unit in the header.",
        column=header,
        source=source,
    )


def _check_texts(
    source: str, table: Table, index: int, filled: np.ndarray, summaries: set[int]
) -> list[Notice]:
    """Refuse text where a number should be. A note above or below all numbers may stay."""
    rows = np.flatnonzero(filled)
    header, notices = table.header(index), []
    if not rows.size:
        doubtful = [text for text in table.texts.get(index, {}).values() if is_number(text)]
        if not doubtful:
            raise no_numbers(source, header)
    for row, text in table.texts.get(index, {}).items():
        if row in summaries or _PLACEHOLDER.fullmatch(text):
            continue
        if exact(text) in (exact(header), exact(split_header(header)[0])):
            notices.append(Notice("stacked_tables", {"line": table.first_line + row}))
            continue
        among_numbers = not rows.size or rows[0] < row < rows[-1]
        among_numbers |= any(np.isfinite(column[row]) for column in table.columns)
        if among_numbers and _starts_a_table(table, row):
            raise InputError(
                "bad_cell",
                "{source}, line {line}: {text!r} is not a number. If another table starts there, "
                "choose one with {option.rows}, as in {option.rows:1-{before}}. Otherwise delete "
                "that line.",
                source=source,
                line=table.first_line + row,
                text=text[:60],
                before=table.first_line + row - 1,
            )
        if among_numbers or not _NOTE.fullmatch(text):
            raise bad_cell(source, table.first_line + row, header, text)
        notices.append(Notice("text_row", {"line": table.first_line + row, "text": text[:40]}))
    return notices[:_LISTED]


def _starts_a_table(table: Table, row: int) -> bool:
    """Whether a row has no numbers, and several words or a blank row before it."""
    if not row or any(np.isfinite(column[row]) for column in table.columns):
        return False
    words = {texts[row] for texts in table.texts.values() if row in texts}
    after_gap = not any(np.isfinite(column[row - 1]) for column in table.columns)
    return all(map(is_word, words)) and (len(words) > 1 or after_gap)


def bad_cell(source: str, line: int, column: str, text: str) -> InputError:
    where = {"source": source, "line": line, "column": column, "text": text[:60]}
    if is_number(text):
        return InputError(
            "ambiguous_number",
            "{source}, line {line}, column {column!r}: in {text!r} the mark could be for decimals "
            "or for thousands. Name the decimal mark with {option.decimal}, and use no thousands "
            "mark.",
            **where,
        )
    return InputError(
        "bad_cell",
        "{source}, line {line}, column {column!r}: {text!r} is not a number. Correct the cell, "
        "or empty it to leave that row out.",
        **where,
    )


def typed_words(arguments: Sequence[str]) -> list[str]:
    """Each number of a command line: `1.5 2.5`, `1,5 2,5`, `1.5, 2.5` or `1.5,2.5,3.5`."""
    text = join_spreads(" ".join(arguments))
    words = [word for word in (word.rstrip(",") for word in re.split(r"[\s;]+", text)) if word]
    if len(words) == 1 and "±" not in text and (words[0].count(",") > 1 or "." in words[0]):
        return words[0].split(",")
    return words


def typed_numbers(arguments: Sequence[str]) -> list[Typed]:
    words = [tidy(word) for word in typed_words(arguments)]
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
                "{option.unit}.",
                text=word[:60],
            )
        numbers.append(Typed(number, typed_place(word)))
    return numbers
