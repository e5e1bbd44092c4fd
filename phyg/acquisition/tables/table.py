"""A table of numbers, and how its rows are collected."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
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
    spread_of,
    to_number,
    typed_place,
)
from phyg.acquisition.tables.choices import NO_CHOICES, Choices
from phyg.acquisition.tables.clocks import clock_seconds
from phyg.acquisition.tables.layout import (
    SAMPLE_ROWS,
    Layout,
    find_layout,
    has_words_before_numbers,
)
from phyg.digits import place_of
from phyg.errors import InputError, Notice

RawColumn = Floats | list[str]  # numbers, or the cells of a column that holds text
Progress = Callable[[float], None]

_TEXTS_KEPT = 10_000


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of numbers, with NaN wherever a cell held none. Blank rows are kept, as NaN.

    A header is "" where there was none. `texts[column][row]` is what stood in a cell that was
    neither a number nor empty (the first ten thousand of a column). Row 0 is line `first_line`
    of the file. `cut_short` says that the file ended in the middle of a row, which is left out.
    `clocks` has the seconds of each column of clock times, and `typed` the first rows as written.
    `spreads[column][row]` is the uncertainty in a cell such as `2.1 ± 0.1`.
    """

    name: str
    headers: tuple[str, ...]
    columns: tuple[Floats, ...]
    texts: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    first_line: int = 1
    cut_short: bool = False
    clocks: Mapping[int, Floats] = field(default_factory=dict)
    typed: Sequence[Row] = ()
    notices: tuple[Notice, ...] = ()
    spreads: Mapping[int, Mapping[int, float]] = field(default_factory=dict)

    def place(self, column: int, row: int) -> int:
        """The place of the last digit of a number, as it was written."""
        cells = self.typed[row] if row < len(self.typed) else ()
        if column < len(cells) and is_number(cells[column]):
            return typed_place(cells[column])
        return place_of(float(self.columns[column][row]))

    def header(self, column: int) -> str:
        return self.headers[column] or f"#{column + 1}"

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
    spare: bool = False


class TableBuilder:
    """Collects the body of a table, block by block."""

    def __init__(self, name: str, layout: Layout) -> None:
        self.name = name
        self.layout = layout
        self.width = len(layout.headers)
        self.rows = 0
        self._blocks: list[list[Floats]] = [[np.empty(0)] for _ in layout.headers]
        self._texts: dict[int, dict[int, str]] = {}
        self._spreads: dict[int, dict[int, float]] = {}
        self._has_numbers: set[int] = set()
        self._clocks: dict[int, list[float]] = {column: [] for column in layout.clocks}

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
            known = {cell: to_number(cell, self.layout.mark) for cell in set(part)}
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

    def _note_spread(self, column: int, row: int, cell: Cell) -> None:
        if (spread := spread_of(cell)) is not None:
            self._spreads.setdefault(column, {})[row] = spread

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
            number = to_number(cell, self.layout.mark)
            if number is not None:
                numbers[column] = number
                self._note_spread(column, index, cell)
            elif len(texts := self._texts.setdefault(column, {})) < _TEXTS_KEPT:
                texts[index] = str(cell).strip()[:200]
        return numbers

    def _is_misaligned(self, row: Row) -> bool:
        """Whether cells were lost or gained, so that it is unknown which column each is in."""
        if len(row) <= self.width:
            return len(row) < self.layout.fewest and any(map(is_number, row))
        if self.layout.fewest and has_words_before_numbers(row):
            return True
        numbers = [i for i, cell in enumerate(row) if is_number(cell)]
        return any(i >= self.width or i not in self.layout.numeric for i in numbers)

    def finish(self, *, cut_short: bool = False) -> Table:
        columns = []
        while self._blocks:  # one column at a time, so that the data are never held twice
            blocks = [block for block in self._blocks.pop(0) if block.size] or [np.empty(0)]
            column = blocks[0] if len(blocks) == 1 else np.concatenate(blocks)
            infinite = np.isinf(column)
            columns.append(np.where(infinite, np.nan, column) if infinite.any() else column)
        return Table(
            self.name,
            self.layout.headers,
            tuple(columns),
            {column: texts for column, texts in self._texts.items() if texts},
            self.layout.start + 1,
            cut_short,
            {column: np.array(seconds) for column, seconds in self._clocks.items()},
            self.layout.sample,
            self.layout.notices,
            self._spreads,
        )


def table_from_rows(
    name: str, rows: Sequence[Row], choices: Choices = NO_CHOICES, delimiter: str | None = None
) -> Table:
    """The table in rows of cells that are all in memory."""
    end = min(len(rows), choices.stop or len(rows))
    while end and all(map(is_missing, rows[end - 1])):
        end -= 1
    if choices.lines and not any(is_number(c) for row in rows[choices.first : end] for c in row):
        raise InputError(
            "no_rows",
            "{source} has no numbers in the rows asked for. Choose {option.rows} among its lines.",
            source=name,
        )
    layout = find_layout(name, rows[: min(end, choices.first + SAMPLE_ROWS)], choices, delimiter)
    builder = TableBuilder(name, layout)
    builder.add_rows(rows[layout.start : end])
    return builder.finish()
