"""Chooses columns of a lab table by name. A doubtful cell is refused or reported, never guessed."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.cells import is_number, is_word, number_in
from phyg.acquisition.tables.choices import as_ranges
from phyg.acquisition.tables.clocks import is_counter
from phyg.acquisition.tables.head import SAMPLE_ROWS
from phyg.acquisition.tables.headers import split_header
from phyg.acquisition.tables.names import column_named, columns_named, exact, listed, which_sheet
from phyg.acquisition.tables.summaries import find_summaries
from phyg.acquisition.tables.table import Table
from phyg.digits import EITHER
from phyg.errors import InputError, Notice
from phyg.provenance import Provenance

_PLACEHOLDER = re.compile(r"[-–—?/.]+|n\.?d\.?|n\.a\.?", re.IGNORECASE)
_NOTE = re.compile(r"(?![-+−]?[.,]?\d).*[^\W\d]{3}.*|\w+ ?=.+|(?![OolI]+$)\D+", re.DOTALL)
_MISTYPED_NUMBER = re.compile(r"[OolI][\d.,]*\d\d|[Oo][.,]\d")
_LISTED = 8
_MOST_UNUSED = 10_000  # lines that are named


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
    """Columns of equal length, and the `notices` that tell of every row left out."""

    columns: tuple[Column, ...]
    notices: tuple[Notice, ...]
    places: Sequence[int]  # of those columns in the table
    rows: np.ndarray  # that were taken


def choose_table(source: str, tables: Mapping[str, Table], names: Sequence[str | None]) -> str:
    """The name of the one table that has most of these columns."""
    found = {key: sum(bool(_matches(t, n)) for n in names) for key, t in tables.items()}
    best = [key for key in tables if found[key] == max(found.values())]
    if len(best) > 1 and found[best[0]] == len(names):
        raise which_sheet(source, best)
    return best[0]


def select(source: str, table: Table, names: Sequence[str | None]) -> ChosenColumns:
    """The rows that have a number in each named column. None names a table's only column."""
    chosen = [_index(source, table, name) for name in names]
    spans = [s for s in table.head.merged for name in names if tuple(_matches(table, name)) == s]
    if not spans:
        return take(source, table, chosen)
    if len(set(spans)) > 1:
        raise InputError(
            "which_column",
            "In {source}, more than one of these names is the header of several columns. Give the "
            "number of a column instead, such as #2.",
            source=source,
        )
    repeats = [[one if i == spans[0][0] else i for i in chosen] for one in spans[0]]
    return _stacked([take(source, table, columns) for columns in repeats])


def _stacked(parts: Sequence[ChosenColumns]) -> ChosenColumns:
    """The repeats under a merged header, one below the other."""

    def joined(columns: Sequence[Column]) -> Column:
        spreads = [column.u for column in columns if column.u is not None]
        return replace(
            columns[0],
            values=np.concatenate([column.values for column in columns]),
            place=min(column.place for column in columns),
            u=np.concatenate(spreads) if len(spreads) == len(columns) else None,
        )

    return ChosenColumns(
        tuple(map(joined, zip(*(part.columns for part in parts), strict=True))),
        tuple(notice for part in parts for notice in part.notices),
        list(dict.fromkeys(i for part in parts for i in part.places)),
        np.concatenate([part.rows for part in parts]),
    )


def provenance(
    table: Table, columns: Sequence[int], rows: np.ndarray, shown: str | None
) -> Provenance:
    """What was read, with every column and line of numbers that was passed over."""
    passed = np.any([np.isfinite(column) for column in table.columns], axis=0)
    passed[rows] = False
    lines = set((np.flatnonzero(passed)[:_MOST_UNUSED] + table.first_line).tolist())
    last_of_header = table.first_line - 1 if any(table.headers) else 0
    for line, row in enumerate(table.grid.rows[:_MOST_UNUSED], start=1):
        outside = not 0 <= line - table.first_line < len(table) and line != last_of_header
        if (outside or line - table.first_line in table.left_out) and any(map(is_number, row)):
            lines.add(line)
    return Provenance(
        shown,
        tuple(_shown(table, i) for i in dict.fromkeys(columns)),
        unused_columns=tuple(_shown(table, i) for i in table.numeric() if i not in columns),
        unused_lines=tuple(as_ranges(lines)),
    )


def _shown(table: Table, column: int) -> str:
    name, unit = split_header(table.header(column))
    return f"{name} ({unit})" if unit else name


def take(
    source: str, table: Table, chosen: Sequence[int], *, ragged: bool = False
) -> ChosenColumns:
    """The rows with a number in each chosen column; if `ragged`, in any, with NaN in the rest."""
    summaries, notices = find_summaries(table, chosen)
    filled = np.array([np.isfinite(table.columns[i]) for i in chosen])
    filled[:, sorted(summaries)] = False
    for index, numbers in zip(chosen, filled, strict=True):
        found = _check_texts(source, table, index, numbers, summaries, len(chosen) > 1)
        notices += [notice for notice in found if notice not in notices]
    complete = np.asarray(filled.any(axis=0) if ragged else filled.all(axis=0))
    told = (
        summaries
        | table.left_out
        | {
            int(n.figures["line"]) - table.first_line
            for n in notices
            if n.code in ("text_row", "stacked_tables")
        }
    )
    notices += _gaps(table, complete, told)
    if table.cut_short:
        notices.append(Notice("last_row_cut"))
    columns = tuple(_column(source, table, index, complete) for index in chosen)
    return ChosenColumns(columns, (*table.notices, *notices), chosen, np.flatnonzero(complete))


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
            "{source}, line {line}, column {column!r}: this number has no ±, but others have one. "
            "Give an uncertainty for all the numbers, or for none.",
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
        numeric = table.numeric()
        readings = [i for i in numeric if not is_counter(table.columns[i])]
        return readings if len(readings) == 1 and len(table) > 2 else numeric
    return columns_named(table, name)


def _index(source: str, table: Table, name: str | None) -> int:
    found = _matches(table, name)
    headers = [table.header(i) for i in range(len(table.columns))]
    if name is None and len(found) == 1 and _MISTYPED_NUMBER.fullmatch(headers[found[0]]):
        raise bad_cell(source, table.first_line - 1, "#1", headers[found[0]])
    if len(found) == 1 or tuple(found) in table.head.merged:
        return found[0]
    if not len(table) or not (found or name):
        raise no_readings(source)
    if name is None:
        raise InputError(
            "which_column",
            "{source} has these columns: {known}. Name one of them, as in {option.column:{last}}.",
            last=split_header(headers[found[-1]])[0],
            source=source,
            known=listed([headers[i] for i in found]),
        )
    return column_named(source, table, name)


def no_readings(source: str) -> InputError:
    return InputError(
        "no_numbers", "{source} has no numbers under its headers. Check it.", source=source
    )


def no_numbers(source: str, header: str) -> InputError:
    return InputError(
        "no_numbers",
        "Column {column!r} of {source} contains no numbers. Choose another.",
        column=header,
        source=source,
    )


def _check_texts(
    source: str, table: Table, index: int, filled: np.ndarray, summaries: set[int], paired: bool
) -> list[Notice]:
    """Refuse text where a number should be. A note above or below all numbers may stay.

    Where columns are `paired`, so may a note that has a row to itself.
    """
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
        is_alone = sum(row in texts for texts in table.texts.values()) == 1
        among_numbers &= not (paired and is_alone and rows.size)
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
    number = number_in(text)
    if number and number.unit and not EITHER.fullmatch(number.numeral):
        return InputError(
            "bad_cell",
            "{source}, line {line}, column {column!r}: the unit of {text!r} is different from the "
            "unit of the column. Correct the cell, or write the column's unit in its header.",
            **where,
        )
    if number:
        return InputError(
            "ambiguous_number",
            "{source}, line {line}, column {column!r}: in {text!r} the mark could be for decimals "
            "or for thousands. Add {option.decimal:point} if the decimal mark is a point, or "
            "{option.decimal:comma} if it is a comma.",
            **where,
        )
    return InputError(
        "bad_cell",
        "{source}, line {line}, column {column!r}: {text!r} is not a number. Correct the cell, "
        "or empty it to leave that row out.",
        **where,
    )
