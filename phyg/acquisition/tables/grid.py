"""Every cell of a table, at its row and its column."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile, zip_longest

from phyg.acquisition.tables.cells import Row, as_text, is_missing, is_number, is_word
from phyg.acquisition.tables.headers import read_header
from phyg.units import LENGTH

MOST_ROWS = 1200  # a longer text file is read in blocks, and its grid holds only the first rows


@dataclass(frozen=True, eq=False)
class Grid:
    """Row i is line i + 1 of the file, unless the grid has been turned."""

    rows: Sequence[Row]
    delimiter: str | None = None  # what divided the cells, if they come from text
    whole: bool = True
    cut_short: bool = False  # the file ends in the middle of a row, which is not here

    def texts(self) -> list[list[str]]:
        rows = [[as_text(cell) if cell == cell else "" for cell in row] for row in self.rows]
        width = max(map(len, rows), default=0)
        return [row + [""] * (width - len(row)) for row in rows]

    def turned(self) -> "Grid":
        return Grid(list(zip_longest(*self.rows, fillvalue="")))

    def without(self, rows: Collection[int]) -> "Grid":
        """With these rows blank, so that the others keep their numbers."""
        return replace(self, rows=[() if i in rows else row for i, row in enumerate(self.rows)])

    def filled_down(self, column: int, start: int) -> "Grid":
        """With a column's merged cells written out. A row without numbers ends a merged cell."""
        rows, above = list(self.rows[:start]), None
        for row in self.rows[start:]:
            cell = row[column] if column < len(row) else None
            if cell is not None and above is not None and is_missing(cell):
                row = [*row[:column], above, *row[column + 1 :]] if _has_numbers(row) else row
            above = row[column] if cell is not None and is_number(row[column]) else None
            rows.append(row)
        return replace(self, rows=rows)

    def folded(self) -> "Grid":
        """Text copied from a document may have one cell a line. The trials' numbers show it."""
        filled = [[cell for cell in row if cell != ""] for row in self.rows]
        cells = [row[0] for row in filled if row]
        width = len(list(takewhile(is_word, cells)))
        if width < 2 or len(cells) < 3 * width or any(len(row) > 1 for row in filled):
            return self
        counter = [as_text(cell) for cell in cells[width::width]]
        if counter != [str(i + 1) for i in range(len(counter))]:
            return self
        return Grid([cells[i : i + width] for i in range(0, len(cells), width)])

    def with_captions(self) -> "Grid":
        """Where lines such as `L = 50 cm` head groups of rows, a last column repeats them."""
        captions = {i: value for i, row in enumerate(self.rows) if (value := _caption(row))}
        heads = [i for i in captions if any(map(_has_numbers, self.rows[i + 1 : i + 3]))]
        if len({captions[i] for i in heads}) < 2 or heads != list(captions):
            return self
        width, value, rows = max(map(len, self.rows)), "", list[Row]()
        for i, row in enumerate(self.rows):
            value = captions.get(i, value)
            padded = [*row, *[""] * (width - len(row)), value if _has_numbers(row) else ""]
            rows.append(() if i in captions else padded)
        return Grid(rows)

    def sections(self) -> list[range]:
        """The rows of each table, where several are stacked under headers that differ."""
        starts, header, seen = [0], None, False
        for i, row in enumerate(self.rows):
            words = [cell for cell in row if is_word(cell)]
            if len(words) > 1 and not _has_numbers(row):
                if seen and words != header:
                    starts.append(i)
                header, seen = words, False
            seen |= _has_numbers(row)
        return [range(a, b) for a, b in zip(starts, [*starts[1:], len(self.rows)], strict=True)]


def _caption(row: Row) -> str:
    filled = [cell for cell in row if cell != ""]
    value = read_header(str(filled[0])).value if len(filled) == 1 and is_word(filled[0]) else None
    return f"{value.numeral} {value.unit}" if value and LENGTH.factor(value.unit) else ""


def _has_numbers(row: Row) -> bool:
    return any(map(is_number, row))
