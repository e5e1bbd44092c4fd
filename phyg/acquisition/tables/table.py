"""A table of numbers, found among the titles, headers and blank rows that people add."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np

from phyg.acquisition import limits, refusals
from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.cells import (
    Cell,
    decimal_mark,
    is_missing,
    is_number,
    is_text,
    to_number,
)
from phyg.errors import InputError

Row = Sequence[Cell]
RawColumn = Floats | list[str]  # numbers, or the cells of a column that holds text
Progress = Callable[[float], None]

SAMPLE_ROWS = 300  # enough of a file to see how it is laid out
_MAX_COLUMNS = 1000
_TEXTS_KEPT = 10_000
_STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d")


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of numbers, with NaN wherever a cell held none. Blank rows are kept, as NaN.

    A header is "" where there was none. `texts[column][row]` is what stood in a cell that was
    neither a number nor empty (the first ten thousand of a column). Row 0 is line `first_line`
    of the file. `cut_short` says that the file ended in the middle of a row, which is left out.
    """

    name: str
    headers: tuple[str, ...]
    columns: tuple[Floats, ...]
    texts: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    first_line: int = 1
    cut_short: bool = False

    def __len__(self) -> int:
        return self.columns[0].size if self.columns else 0


@dataclass(frozen=True)
class Sheet:
    """A table that has not been read yet, and the file on disk that holds it."""

    name: str
    load: Callable[[], Table]
    path: Path


@dataclass(frozen=True)
class Layout:
    """Where the data start among a table's rows, under which headers, with which decimal mark."""

    start: int
    headers: tuple[str, ...]
    mark: str | None


def find_layout(name: str, rows: Sequence[Row], *, point_may_group: bool = False) -> Layout:
    """Tell titles and headers from data, in the first rows of a table."""
    rows = [() if is_comment(row) and not _is_commented_header(row) else row for row in rows]
    with_numbers = [row for row in rows if any(map(is_number, row))]
    if not with_numbers:
        return _header_alone(name, rows)
    numeric = _numeric_columns(with_numbers)
    first = next((i for i, row in enumerate(rows) if _is_data(row, numeric)), None)
    if first is None or numeric[-1] >= _MAX_COLUMNS:
        raise refusals.not_a_table(name)
    header = next((i for i in range(first - 1, -1, -1) if _is_header(rows[i], numeric)), None)
    body = [row for row in rows[first:] if any(map(is_number, row))]
    width = Counter(map(_filled_width, body)).most_common(1)[0][0]
    if header is None:
        start, headers = _first_numeric_row(rows, first, numeric), [""] * max(map(len, body))
    else:
        start, headers = header + 1, _headers(rows, header, numeric)
        _check_width(name, headers, body, width)
        headers += [""] * (width - len(headers))
    mark = decimal_mark((cell for row in body for cell in row), point_may_group=point_may_group)
    return Layout(start, tuple(headers[:_MAX_COLUMNS]), mark)


def is_comment(row: Row) -> bool:
    return bool(row) and isinstance(row[0], str) and row[0].startswith(("# ", "//", "sep="))


def _is_commented_header(row: Row) -> bool:
    """numpy writes its header behind a `#`."""
    return len(row) > 1 and all(map(is_text, row))


def _header_alone(name: str, rows: Sequence[Row]) -> Layout:
    """No cell is a number: nothing stands under the header, or only numbers past reading."""
    worded = [
        i
        for i, row in enumerate(rows)
        if any(map(is_text, row)) and not _STARTS_AS_NUMBER.match(str(row[0]))
    ]
    if not 0 < len(worded) <= 3:
        raise refusals.not_a_table(name)
    headers = tuple(str(cell).strip() for cell in rows[worded[-1]][:_MAX_COLUMNS])
    return Layout(worded[-1] + 1, headers, ".")


def _filled_width(row: Row) -> int:
    return max((i + 1 for i, cell in enumerate(row) if cell != ""), default=0)


def _numeric_columns(rows: Sequence[Row]) -> list[int]:
    """The columns that hold mostly numbers, leaving out a few notes in the margin."""
    numbers = Counter(i for row in rows for i, cell in enumerate(row) if is_number(cell))
    texts = Counter(i for row in rows for i, cell in enumerate(row) if is_text(cell))
    most = max(numbers.values())
    dense = sorted(i for i, count in numbers.items() if 4 * count >= most)
    return [i for i in dense if numbers[i] >= texts[i]] or dense


def _cells(row: Row, columns: Sequence[int]) -> list[Cell]:
    return [row[i] for i in columns if i < len(row)]


def _is_data(row: Row, numeric: Sequence[int]) -> bool:
    cells = _cells(row, numeric)
    return sum(map(is_number, cells)) >= min(2, len(numeric)) and not any(map(is_text, cells))


def _is_header(row: Row, numeric: Sequence[int]) -> bool:
    """Words over most numeric columns. `12x` is a mistyped number, not a word."""
    words = [
        cell
        for cell in _cells(row, numeric)
        if is_text(cell) and not _STARTS_AS_NUMBER.match(str(cell))
    ]
    full_width_without_numbers = len(row) > numeric[-1] and not any(map(is_number, row))
    needed = len(numeric) if full_width_without_numbers else len(numeric) + 1
    names_most_columns = 2 * len(words) >= needed
    is_row_of_names = len(words) == len(row) >= 3
    return names_most_columns or is_row_of_names


def _first_numeric_row(rows: Sequence[Row], first: int, numeric: Sequence[int]) -> int:
    """Without a header, imperfect rows just above the first perfect one are data too."""
    while first and len(rows[first - 1]) >= len(rows[first]):
        if not any(_STARTS_AS_NUMBER.match(str(c)) for c in _cells(rows[first - 1], numeric)):
            break
        first -= 1
    return first


def _headers(rows: Sequence[Row], index: int, numeric: Sequence[int]) -> list[str]:
    """The header row, joined to the one above it if it only holds the units."""
    headers = [" ".join(str(cell).split()).removeprefix("# ") for cell in rows[index]]
    above = rows[index - 1] if index else ()
    if not (_is_header(above, numeric) and all(map(_looks_like_unit, _cells(headers, numeric)))):
        return headers
    names = [str(cell).strip() for cell in above]
    units = [unit.strip("()[]") for unit in headers] + [""] * len(names)
    return [f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=False)]


def _looks_like_unit(cell: Cell) -> bool:
    prefixed = r"[kcmµμun]?(?:s|m|g|A|V|N|J|W|K|Ω|Hz|Pa|rad)(?:[/·*^²³]\S*)?"
    return bool(re.fullmatch(rf"|[(\[].*[)\]]|°C?|%|{prefixed}", str(cell)))


def _check_width(name: str, headers: Sequence[str], body: Sequence[Row], width: int) -> None:
    """More numbers than headers: commas have split the numbers, or the header has slipped."""
    if sum(any(map(is_number, row[len(headers) :])) for row in body) * 2 > len(body):
        raise InputError(
            "ambiguous_columns",
            "{source} has {headers} headers over rows of {cells} cells, so its columns cannot be "
            "told apart; perhaps commas mark both decimals and columns. Use the original export, "
            "or give each column a header and separate the columns with semicolons.",
            source=name,
            headers=len(headers),
            cells=width,
        )


class TableBuilder:
    """Collects the body of a table, block by block."""

    def __init__(self, name: str, layout: Layout) -> None:
        self.name = name
        self.layout = layout
        self.width = len(layout.headers)
        self.rows = 0
        self._blocks: list[list[Floats]] = [[np.empty(0)] for _ in layout.headers]
        self._texts: dict[int, dict[int, str]] = {}
        self._has_numbers: set[int] = set()

    def add_columns(self, columns: Sequence[RawColumn]) -> None:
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
        return numbers

    def add_rows(self, rows: Iterable[Row]) -> None:
        """Add rows cell by cell: slow, but it takes whatever a cell holds."""
        numbers = [self._convert(self.rows + i, row) for i, row in enumerate(rows)]
        self.add_columns(list(np.array(numbers, dtype=float).reshape(-1, self.width).T))

    def _convert(self, index: int, row: Row) -> list[float]:
        numbers = [math.nan] * self.width
        if is_comment(row):
            return numbers
        if any(map(is_number, row[self.width :])):  # which cell belongs to which column?
            row = [" | ".join(map(str, row))] * self.width
        for column, cell in enumerate(row[: self.width]):
            number = to_number(cell, self.layout.mark)
            if number is not None:
                numbers[column] = number
            elif len(texts := self._texts.setdefault(column, {})) < _TEXTS_KEPT:
                texts[index] = str(cell).strip()[:200]
        return numbers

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
        )


def table_from_rows(name: str, rows: Sequence[Row]) -> Table:
    """The table in rows of cells that are all in memory."""
    end = len(rows)
    while end and all(map(is_missing, rows[end - 1])):
        end -= 1
    layout = find_layout(name, rows[: min(end, SAMPLE_ROWS)])
    builder = TableBuilder(name, layout)
    builder.add_rows(rows[layout.start : end])
    return builder.finish()
