"""The head of a table: which rows are titles and headers, and where the readings start."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TypeVar

import numpy as np

from phyg.acquisition import limits, refusals
from phyg.acquisition.tables.cells import (
    Cell,
    Row,
    as_text,
    decimal_mark,
    is_comment,
    is_number,
    is_plain,
    is_text,
    is_word,
    number_in,
    starts_as_number,
    to_number,
)
from phyg.acquisition.tables.choices import NO_CHOICES, Choices
from phyg.acquisition.tables.clocks import clock_seconds
from phyg.acquisition.tables.grid import Grid
from phyg.acquisition.tables.headers import read_header
from phyg.acquisition.tables.naming import Names, names_in, names_over
from phyg.digits import EITHER
from phyg.errors import InputError, Notice

SAMPLE_ROWS = 300  # enough of a file to see how it is laid out

_T = TypeVar("_T")
_APART = 5  # times the range of the readings; a first row this far from them is hardly one of them


@dataclass(frozen=True)
class Head:
    """What the first rows of a table show about all of it."""

    start: int  # the row of the first reading
    headers: tuple[str, ...]  # each with its unit, from whichever row or cell names that
    mark: str | None  # the decimal mark, unless it is in doubt
    mark_stated: bool = False
    numeric: Sequence[int] = ()  # the columns of numbers
    clocks: Sequence[int] = ()  # those of clock times
    fewest: int = 0  # a row with fewer cells has lost one, and nothing shows which
    own_names: Sequence[str] = ()  # in the lower row, where the headers span two
    merged: Sequence[tuple[int, ...]] = ()  # the columns that share one header
    units: Mapping[int, str] = field(default_factory=dict)  # to which a cell's own is converted
    notices: tuple[Notice, ...] = ()


def find_head(name: str, grid: Grid, choices: Choices = NO_CHOICES) -> Head:
    rows = [
        () if is_comment(row) and not _is_commented_header(row) else row
        for row in grid.rows[: min(choices.stop, choices.first + SAMPLE_ROWS)]
    ]
    with_numbers = [row for row in rows[choices.first :] if any(map(is_number, row))]
    if not with_numbers:
        return _header_alone(name, rows[choices.first :])
    numeric = _numeric_columns(with_numbers)
    limits.check_columns(name, numeric[-1] + 1)
    first = next((i for i in range(choices.first, len(rows)) if _is_data(rows[i], numeric)), None)
    if first is None:
        raise refusals.not_a_table(name)
    body = [row for row in rows[first:] if any(map(is_number, row))]
    cells = [cell for row in body for cell in row]
    mark = choices.mark or decimal_mark(cells, point_may_group=grid.delimiter == ";")
    names, notices = _find_names(name, rows, first, numeric, mark, choices)
    if grid.delimiter == " " and len(names.headers) > max(map(len, body)) and not notices:
        names = Names(max(_first_numeric_row(rows, first, numeric), choices.first))  # a title

    headers, width = list(names.headers), usual(map(_filled_width, body))
    if headers[:1] == [""] and is_comment(rows[names.start - 1]) and len(headers) == width + 1:
        headers = headers[1:]  # the # had a cell to itself
    if headers:
        _check_width(name, len(headers), body, None if choices.mark else grid.delimiter)
    headers += [""] * ((width if headers else max(map(len, body))) - len(headers))
    headers = headers[: limits.MAX_COLUMNS]
    start = max(names.start, choices.first)
    if grid.delimiter in ("|", "&") and rows[start : start + 1] == [[""]]:
        start += 1  # the rule under a header
    head = Head(
        start=start,
        headers=tuple(headers),
        mark=mark,
        mark_stated=choices.mark is not None,
        numeric=numeric,
        clocks=clock_columns(body, len(headers)),
        fewest=numeric[-1] + 1 if grid.delimiter == " " else 0,
        own_names=names.own,
        merged=names.merged,
        notices=notices,
    )
    head = with_units(head, rows[start:])
    return _doubting_thousands(head, body) if grid.delimiter == "," and not choices.mark else head


def _find_names(
    source: str,
    rows: Sequence[Row],
    first: int,
    numeric: Sequence[int],
    mark: str | None,
    choices: Choices,
) -> tuple[Names, tuple[Notice, ...]]:
    if choices.header is not False and (names := names_over(rows, first, numeric)):
        return names, ()
    start = max(_first_numeric_row(rows, first, numeric), choices.first)
    if choices.header:
        return Names(start + 1, names_in(rows[start])), ()
    if choices.header is None and _are_names(source, rows, start, numeric, mark):
        assumed = Notice("header_assumed", {"line": start + 1})
        return Names(start + 1, names_in(rows[start])), (assumed,)
    return Names(start), ()


def with_units(head: Head, rows: Sequence[Row]) -> Head:
    """A column whose header names no unit takes that of its cells, if most of them have one."""
    headers, units = list(head.headers), {}
    for column, text in enumerate(headers):
        header = read_header(text)
        if unit := header.unit or header.bare_unit:
            units[column] = unit
            continue
        cells = [row[column] for row in rows if column < len(row) and is_number(row[column])]
        own = [n.unit for cell in cells if not is_plain(cell) and (n := number_in(cell)) and n.unit]
        if 2 * len(own) > len(cells):
            units[column] = usual(own)
            headers[column] = f"{text} ({usual(own)})".strip()
    return replace(head, headers=tuple(headers), units=units)


def _doubting_thousands(head: Head, body: Sequence[Row]) -> Head:
    """Where commas divide the cells, "2,417" is how an English spreadsheet writes 2417."""
    commas = [(i, c) for row in body for i, c in enumerate(row) if "," in str(c) and is_number(c)]
    if head.mark != "," or not all(EITHER.fullmatch(as_text(cell)) for _, cell in commas):
        return head
    if not any(column in head.units for column, _ in commas):
        return replace(head, mark=None)
    notice = Notice("comma_as_decimal", {"text": as_text(commas[0][1])})
    return replace(head, notices=(*head.notices, notice))


def usual(counts: Iterable[_T]) -> _T:
    return Counter(counts).most_common(1)[0][0]


def clock_columns(rows: Sequence[Row], width: int) -> list[int]:
    """The columns that hold mostly clock times."""
    rows = rows[:20]
    times = Counter(
        i for row in rows for i, c in enumerate(row[:width]) if not math.isnan(clock_seconds(c))
    )
    return sorted(i for i, count in times.items() if 2 * count > len(rows))


def _is_commented_header(row: Row) -> bool:
    """numpy, and many a lab's own program, write the header behind a `#`."""
    return not any(map(is_number, row)) and (len(row) > 1 or str(row[0]).startswith("#"))


def _header_alone(name: str, rows: Sequence[Row]) -> Head:
    """No cell is a number: nothing stands under the header, or only numbers past reading."""
    worded = [
        i
        for i, row in enumerate(rows)
        if any(map(is_text, row)) and not starts_as_number(row[0]) and not is_comment(row)
    ]
    if not 0 < len(worded) <= 3:
        raise refusals.not_a_table(name)
    headers = tuple(str(cell).strip() for cell in rows[worded[-1]][: limits.MAX_COLUMNS])
    return Head(worded[-1] + 1, headers, ".")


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


def _first_numeric_row(rows: Sequence[Row], first: int, numeric: Sequence[int]) -> int:
    """Without a header, imperfect rows just above the first perfect one are data too."""
    while first and len(rows[first - 1]) >= len(rows[first]):
        if not any(map(starts_as_number, _cells(rows[first - 1], numeric))):
            break
        first -= 1
    return first


def _are_names(
    source: str, rows: Sequence[Row], index: int, numeric: Sequence[int], mark: str | None
) -> bool:
    """Whether a first row of numbers names the columns. Where that is in doubt, ask."""
    top = _cells(rows[index], numeric)
    if any(map(is_word, top)):  # as in: trial, 5, 10, 20
        return True
    below = [_cells(row, numeric) for row in rows[index + 1 :]]
    below = [row for row in below if len(row) == len(numeric) and all(map(is_number, row))]
    if len(below) < 2 or len(top) < len(numeric) or not all(map(is_number, top)):
        return False
    names = np.array([to_number(cell, mark) for cell in top], dtype=float)
    readings = np.array([[to_number(cell, mark) for cell in row] for row in below], dtype=float)
    with np.errstate(all="ignore"):
        steps = np.diff(names)
        apart = np.abs(names - readings[0]) > _APART * np.ptp(readings, axis=0)
    if not names.all() or not ((steps > 0).all() or (steps < 0).all()):
        return False
    whole = all((number := number_in(cell)) and number.value.place >= 0 for cell in top)
    whole_over_decimals = whole and np.mean(readings % 1 != 0, axis=0).min() > 0.5
    if whole_over_decimals and steps.size >= 2 and (steps == 1).all():
        return True
    several = steps.size > 0
    if (whole_over_decimals and (several or apart.all())) or (several and apart.mean() > 0.5):
        raise InputError(
            "which_header",
            "Line {line} of {source} ({row}) is different from the rows below it, so its numbers "
            "may be the names of the columns. Add {option.header:True} if they are, or "
            "{option.header:False} if they are readings.",
            line=index + 1,
            source=source,
            row=" | ".join(names_in(rows[index]))[:60],
        )
    return False


def _check_width(name: str, headers: int, body: Sequence[Row], delimiter: str | None) -> None:
    """More cells than headers: the delimiter has split some cells, or the header has slipped."""

    def overflows(row: Row) -> bool:
        if delimiter == " " and len(row) > headers:  # only a last column of words may have blanks
            return any(map(is_number, row[headers - 1 :])) or has_words_before_numbers(row)
        if delimiter == "," and len(row) > headers and _may_hold_decimal_commas(row):
            return True
        return any(map(is_number, row[headers:]))

    if 2 * sum(map(overflows, body)) > len(body):
        raise InputError(
            "ambiguous_columns",
            "In {source} the number of headers is {headers}, but the rows have {cells} cells, so "
            "phyg cannot separate the columns. Perhaps commas are used both for decimals and "
            "between columns. Use the original export, or give each column a header and separate "
            "the columns with semicolons.",
            source=name,
            headers=headers,
            cells=usual(map(len, body)),
        )


def has_words_before_numbers(row: Row) -> bool:
    """If blanks divide the cells, a blank among such words shifts the numbers to other columns."""
    return any(is_text(one) and is_number(following) for one, following in pairwise(row))


def _may_hold_decimal_commas(row: Row) -> bool:
    numbers = [str(cell) for cell in row if is_number(cell)]
    neighbours = any(is_number(a) and str(b).isdigit() for a, b in pairwise(row))
    return neighbours and not any("." in cell or "," in cell for cell in numbers)
