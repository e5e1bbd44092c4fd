"""How the lines of a text table divide into cells."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass

from phyg.acquisition.tables.cells import is_number, is_text
from phyg.errors import InputError

_DELIMITERS = "\t;,| "  # in order of preference; the space stands for any run of blanks


@dataclass(frozen=True)
class Dialect:
    """`wrapper` is the outer delimiter, if a spreadsheet has put each whole row in one cell."""

    delimiter: str
    wrapper: str | None = None

    def split(self, line: str) -> list[str]:
        if self.wrapper:
            line = _unwrap(line, self.wrapper)
        cells = _split(line, self.delimiter)
        if len(cells) == 1 and line.startswith('"') and not is_number(cells[0]):
            return _split(cells[0], self.delimiter)  # this row alone is quoted whole
        return cells


def _split(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return _split_at_blanks(line) if delimiter == " " else line.split(delimiter)
    try:
        return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _split_at_blanks(line: str) -> list[str]:
    """A header keeps its unit, as in `Time (s)`, and a comment its mark."""
    if line.rstrip().endswith((")", "]")) and not line.lstrip()[0].isdigit():
        return [cell.strip() for cell in re.findall(r"[^)\]]*[)\]]", line)]
    cells = line.split()
    return [f"# {cells[1]}", *cells[2:]] if cells[:1] == ["#"] and cells[1:] else cells


def _unwrap(line: str, wrapper: str) -> str:
    return next(iter(_split(line, wrapper)), "")


def _score(dialect: Dialect, lines: Sequence[str]) -> tuple[float, int]:
    """The fraction of the cells that come out as numbers, and the number of those."""
    cells = [cell for line in lines for cell in dialect.split(line)]
    numbers, texts = sum(map(is_number, cells)), sum(map(is_text, cells))
    return numbers / max(numbers + texts, 1), numbers


def sniff(name: str, lines: Sequence[str]) -> Dialect:
    """The dialect that turns the most cells into numbers."""
    lines = [line[:20_000] for line in lines if line.strip()]
    body = [line for line in lines if any(c.isdigit() for c in line) and line[0] != "#"]
    body = body[len(body) // 2 :][-30:]  # the lower half is clear of titles and headers
    plain = [Dialect(d) for d in _DELIMITERS if any(d in line for line in body)]
    if plain[-1:] == [Dialect(" ")] and not _blanks_divide(body, plain[:-1]):
        plain.pop()
    wrapped = [
        Dialect(inner, outer)
        for outer in ",;\t"
        if body and all(_holds_a_row(_unwrap(line, outer)) for line in body)
        for inner in "\t;,"
        if inner != outer or body[0].startswith('"')
    ]
    candidates = [*plain, *wrapped, Dialect("\t")]
    best = max(candidates, key=lambda dialect: _score(dialect, body)[0])
    if _score(best, body)[0] == 0:  # no numbers: perhaps a header with nothing under it
        return Dialect(max("\t;,", key="".join(lines[-1:]).count))
    if best == Dialect(",") and all(map(is_number, body)):
        return _one_column_or_two(name, lines)
    return best


def _blanks_divide(body: Sequence[str], rivals: Sequence[Dialect]) -> bool:
    """Not where a line merely has one: `Run 1,9.8` is two cells, and `Mean: 14` is one."""
    rows = [line.split() for line in body[:-1] or body]
    if 2 * sum(len(row) > 1 for row in rows) <= len(rows):
        return False
    rivalled = any(_score(rival, body)[1] for rival in rivals)
    return not rivalled or all(is_number(cell) for row in rows for cell in row)


def _holds_a_row(cell: str) -> bool:
    rows = (_split(cell, delimiter) for delimiter in "\t;,")
    return not is_number(cell) and any(
        len(row) > 1 and 2 * sum(map(is_number, row)) > len(row) for row in rows
    )


def _one_column_or_two(name: str, lines: Sequence[str]) -> Dialect:
    """`9,81` is one number or two. Only a header or an exponent can tell which."""
    first = next(i for i, line in enumerate(lines) if is_number(line))
    if first:
        return Dialect("," if len(_split(lines[first - 1], ",")) > 1 else "\t")
    if any("," not in line or "E" in line or line.startswith('"') for line in lines):
        return Dialect("\t")
    raise InputError(
        "ambiguous_columns",
        'In {source}, "{line}" could be one number with a decimal comma, or two numbers. '
        "Add a first line that names each column.",
        source=name,
        line=lines[0].strip(),
    )
