"""A table of numbers, and how its rows are collected."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

import numpy as np

from phyg.acquisition import limits
from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.cells import (
    Cell,
    Row,
    is_comment,
    is_missing,
    is_number,
    is_plain,
    number_in,
    spread_of,
    to_number,
)
from phyg.acquisition.tables.choices import NO_CHOICES, Choices
from phyg.acquisition.tables.clocks import clock_seconds
from phyg.acquisition.tables.grid import Grid
from phyg.acquisition.tables.head import Head, find_head, has_words_before_numbers
from phyg.acquisition.tables.headers import read_header
from phyg.digits import EITHER, PLAIN, Typed, place_of
from phyg.errors import InputError, Notice
from phyg.units import ratio, scaled

RawColumn = Floats | list[str]  # numbers, or the cells of a column that holds text
Progress = Callable[[float], None]

_TEXTS_KEPT = 10_000


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of numbers, with NaN wherever a cell held none. Blank rows are kept, as NaN."""

    name: str
    headers: tuple[str, ...]  # "" where there was none
    columns: tuple[Floats, ...]
    # By column and row, each cell that was neither a number nor empty, up to ten thousand a column.
    texts: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    first_line: int = 1  # of the file, for row 0
    cut_short: bool = False  # the file ended in the middle of a row, which is left out
    clocks: Mapping[int, Floats] = field(default_factory=dict)  # the seconds of clock times
    notices: tuple[Notice, ...] = ()
    spreads: Mapping[int, Mapping[int, float]] = field(default_factory=dict)  # as in 2.1 ± 0.1
    grid: Grid = field(default_factory=lambda: Grid((), whole=False))  # the cells as they stood
    head: Head = field(default_factory=lambda: Head(0, (), "."))
    left_out: frozenset[int] = frozenset()  # the rows that the user left out, which are blank here

    def place(self, column: int, row: int) -> int:
        """The place of the last digit of a number, as it was written."""
        line, value = self.first_line - 1 + row, float(self.columns[column][row])
        cells = self.grid.rows[line] if line < len(self.grid.rows) else ()
        number = number_in(cells[column]) if column < len(cells) else None
        if not number or not math.isfinite(value):
            return place_of(value)
        converted = value / number.value if value and number.value else 1.0
        return number.value.place + round(math.log10(abs(converted)))

    def numeric(self) -> list[int]:
        """The columns that hold any number."""
        return [i for i, column in enumerate(self.columns) if np.isfinite(column).any()]

    def header(self, column: int) -> str:
        """A column without a name goes by its number."""
        text = self.headers[column]
        return text if text and read_header(text).name else f"#{column + 1} {text}".strip()

    def __len__(self) -> int:
        return self.columns[0].size if self.columns else 0


@dataclass(frozen=True)
class Sheet:
    """A table that has not been read yet, and the file on disk that holds it.

    A `spare` one is read only if the user names it.
    """

    name: str
    load: Callable[[Choices], Table]
    path: Path
    grid: Callable[[Choices], Grid] | None = None  # its cells, even if they make no table
    spare: bool = False


class TableBuilder:
    """Collects the body of a table, block by block."""

    def __init__(self, name: str, head: Head, grid: Grid | None = None) -> None:
        self.name = name
        self.head = head
        self.grid = grid or Grid((), whole=False)
        self.width = len(head.headers)
        self.rows = 0
        self._blocks: list[list[Floats]] = [[np.empty(0)] for _ in head.headers]
        self._texts: dict[int, dict[int, str]] = {}
        self._spreads: dict[int, dict[int, float]] = {}
        self._has_numbers: set[int] = set()
        self._clocks: dict[int, list[float]] = {column: [] for column in head.clocks}

    def add_columns(self, columns: Sequence[RawColumn]) -> None:
        for index, seconds in self._clocks.items():
            seconds += map(clock_seconds, columns[index])
        self._add(columns)

    def _add(self, columns: Sequence[RawColumn]) -> None:
        for index, column in enumerate(columns):
            numbers = self._from_texts(index, column) if isinstance(column, list) else column
            self._blocks[index].append(numbers)
        self.rows += len(columns[0])
        limits.check_rows(self.name, self.rows, self.width)

    def _from_texts(self, column: int, cells: list[str]) -> Floats:
        """Each distinct cell is converted once. A column of nothing but text is soon skipped."""
        texts = self._texts.setdefault(column, {})
        numbers = np.full(len(cells), np.nan)
        for start in range(0, len(cells), _TEXTS_KEPT):
            if len(texts) == _TEXTS_KEPT and column not in self._has_numbers:
                break
            part = cells[start : start + _TEXTS_KEPT]
            known = {cell: self._number(column, cell) for cell in set(part)}
            worded = (pair for pair in enumerate(part, self.rows + start) if known[pair[1]] is None)
            for row, cell in islice(worded, _TEXTS_KEPT - len(texts)):
                texts[row] = cell.strip()[:200]
            converted = np.array([known[cell] for cell in part], dtype=float)
            numbers[start : start + _TEXTS_KEPT] = converted
            if np.isfinite(converted).any():
                self._has_numbers.add(column)
                for row, cell in enumerate(part, self.rows + start):
                    self._note_spread(column, row, cell)
        return numbers

    def _number(self, column: int, cell: Cell) -> float | None:
        """In the column's unit. A cell in a unit that cannot be converted to it is text."""
        value = to_number(cell, self.head.mark, stated=self.head.mark_stated)
        if value is None or is_plain(cell) or not (number := number_in(cell)) or not number.unit:
            return value
        factor = ratio(number.unit, self.head.units.get(column, ""))
        lost_spread = number.u is not None and spread_of(number) is None
        return scaled(Typed(value, 0), factor) if factor and not lost_spread else None

    def _note_spread(self, column: int, row: int, cell: Cell) -> None:
        number = None if is_plain(cell) else number_in(cell)
        if number and (spread := spread_of(number)) is not None:
            factor = ratio(number.unit, self.head.units.get(column, "")) or 1.0
            self._spreads.setdefault(column, {})[row] = spread * factor

    def add_rows(self, rows: Iterable[Row]) -> None:
        """Add rows cell by cell: slow, but it takes whatever a cell holds."""
        numbers = [self._convert(self.rows + i, row) for i, row in enumerate(rows)]
        self._add(list(np.array(numbers, dtype=float).reshape(-1, self.width).T))

    def _convert(self, index: int, row: Row) -> list[float]:
        numbers = [math.nan] * self.width
        for column, seconds in self._clocks.items():
            seconds.append(clock_seconds(row[column]) if column < len(row) else math.nan)
        if is_comment(row):
            return numbers
        if self._is_misaligned(row):
            row = [" | ".join(map(str, row))] * self.width
        for column, cell in enumerate(row[: self.width]):
            if isinstance(cell, float):
                numbers[column] = cell
            elif PLAIN.fullmatch(cell) and not EITHER.fullmatch(cell):  # most cells, so it pays
                numbers[column] = float(cell.replace(",", "."))
            elif (number := self._number(column, cell)) is not None:
                numbers[column] = number
                self._note_spread(column, index, cell)
            elif len(texts := self._texts.setdefault(column, {})) < _TEXTS_KEPT:
                texts[index] = str(cell).strip()[:200]
        return numbers

    def _is_misaligned(self, row: Row) -> bool:
        """Whether cells were lost or gained, so that it is unknown which column each is in."""
        if len(row) < self.width and any(map(_holds_two_numbers, row)):
            return True
        if len(row) <= self.width:
            return len(row) < self.head.fewest and any(map(is_number, row))
        if self.head.fewest and has_words_before_numbers(row):
            return True
        numbers = [i for i, cell in enumerate(row) if is_number(cell)]
        return any(i >= self.width or i not in self.head.numeric for i in numbers)

    def finish(self, *, cut_short: bool = False) -> Table:
        columns = []
        while self._blocks:  # one column at a time, so that the data are never held twice
            blocks = [block for block in self._blocks.pop(0) if block.size] or [np.empty(0)]
            column = blocks[0] if len(blocks) == 1 else np.concatenate(blocks)
            infinite = np.isinf(column)
            columns.append(np.where(infinite, np.nan, column) if infinite.any() else column)
        return Table(
            name=self.name,
            headers=self.head.headers,
            columns=tuple(columns),
            texts={column: texts for column, texts in self._texts.items() if texts},
            first_line=self.head.start + 1,
            cut_short=cut_short,
            clocks={column: np.array(seconds) for column, seconds in self._clocks.items()},
            notices=self.head.notices,
            spreads=self._spreads,
            grid=self.grid,
            head=self.head,
        )


def _holds_two_numbers(cell: Cell) -> bool:
    words = str(cell).split()
    return len(words) > 1 and all(map(is_plain, words)) and not is_number(cell)


def table_from_grid(name: str, grid: Grid, choices: Choices = NO_CHOICES) -> Table:
    """The table in cells that are all in memory."""
    if choices.transpose:
        limits.check_columns(name, len(grid.rows))
        grid = grid.turned()
    span = range(choices.first, min(choices.stop, len(grid.rows)))
    gaps = {i for i in span if not choices.takes(i)} if len(choices.lines) > 1 else set()
    chosen = grid.without(gaps) if gaps else grid
    if choices.lines and not any(is_number(cell) for i in span for cell in chosen.rows[i]):
        raise InputError(
            "no_rows",
            "{source} has no numbers in the rows that you chose. Choose other lines with "
            "{option.rows}.",
            source=name,
        )
    return table_under(name, find_head(name, chosen, choices), grid, span.stop, gaps)


def table_under(name: str, head: Head, grid: Grid, stop: int, gaps: Collection[int] = ()) -> Table:
    """The rows of a grid from its head down to `stop`, with those in `gaps` left blank."""
    rows = [() if i in gaps else grid.rows[i] for i in range(head.start, stop)]
    while rows and all(map(is_missing, rows[-1])):
        rows.pop()
    builder = TableBuilder(name, head, grid)
    builder.add_rows(rows)
    table = builder.finish(cut_short=grid.cut_short)
    return replace(table, left_out=frozenset(i - head.start for i in gaps if i >= head.start))
