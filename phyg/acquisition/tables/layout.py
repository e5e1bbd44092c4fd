"""Tells titles and headers from data, in the first rows of a table."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from phyg.acquisition import refusals
from phyg.acquisition.tables.cells import (
    Cell,
    Row,
    decimal_mark,
    is_comment,
    is_number,
    is_text,
    is_word,
    looks_like_unit,
    starts_as_number,
    to_number,
    typed_place,
)
from phyg.acquisition.tables.choices import NO_CHOICES, Choices
from phyg.acquisition.tables.clocks import clock_seconds
from phyg.errors import InputError, Notice

SAMPLE_ROWS = 300  # enough of a file to see how it is laid out

_MAX_COLUMNS = 1000
_APART = 5  # times the range of the readings; a first row this far from them is hardly one of them


@dataclass(frozen=True)
class Layout:
    """Where the data start among a table's rows, under which headers, with which decimal mark.

    `numeric` and `clocks` are the columns of numbers and of clock times. A row with fewer than
    `fewest` cells has lost one, and nothing shows which. `sample` holds the first rows of data.
    """

    start: int
    headers: tuple[str, ...]
    mark: str | None
    numeric: Sequence[int] = ()
    clocks: Sequence[int] = ()
    fewest: int = 0
    sample: Sequence[Row] = ()
    notices: tuple[Notice, ...] = ()


def find_layout(
    name: str, rows: Sequence[Row], choices: Choices = NO_CHOICES, delimiter: str | None = None
) -> Layout:
    """`delimiter` is what divided the cells, if they come from text."""
    rows = [() if is_comment(row) and not _is_commented_header(row) else row for row in rows]
    with_numbers = [row for row in rows[choices.first :] if any(map(is_number, row))]
    if not with_numbers:
        return _header_alone(name, rows[choices.first :])
    numeric = _numeric_columns(with_numbers)
    first = next((i for i in range(choices.first, len(rows)) if _is_data(rows[i], numeric)), None)
    if first is None or numeric[-1] >= _MAX_COLUMNS:
        raise refusals.not_a_table(name)
    body = [row for row in rows[first:] if any(map(is_number, row))]
    cells = (cell for row in body for cell in row)
    mark = choices.mark or decimal_mark(cells, point_may_group=delimiter == ";")

    start, headers = _worded_header(rows, first, numeric)
    if delimiter == " " and len(headers) > max(map(len, body)):
        headers = []  # more words than columns: a title
    notices: tuple[Notice, ...] = ()
    if choices.header is False or not headers:
        start, headers = max(_first_numeric_row(rows, first, numeric), choices.first), []
        if choices.header is None and _are_names(name, rows, start, numeric, mark):
            notices = (Notice("header_assumed", {"line": start + 1}),)
        if choices.header or notices:
            start, headers = start + 1, _names(rows[start])
    start = max(start, choices.first)

    width = usual(map(_filled_width, body))
    if headers[:1] == [""] and is_comment(rows[start - 1]) and len(headers) == width + 1:
        headers = headers[1:]  # the # had a cell to itself
    if headers:
        _check_width(name, len(headers), body, None if choices.mark else delimiter)
    headers += [""] * ((width if headers else max(map(len, body))) - len(headers))
    fewest = numeric[-1] + 1 if delimiter == " " else 0
    return Layout(
        start,
        tuple(headers[:_MAX_COLUMNS]),
        mark,
        numeric,
        clock_columns(body, len(headers[:_MAX_COLUMNS])),
        fewest,
        rows[start:],
        notices,
    )


def usual(counts: Iterable[int]) -> int:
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


def _header_alone(name: str, rows: Sequence[Row]) -> Layout:
    """No cell is a number: nothing stands under the header, or only numbers past reading."""
    worded = [
        i
        for i, row in enumerate(rows)
        if any(map(is_text, row)) and not starts_as_number(row[0]) and not is_comment(row)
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
    """Words over most numeric columns."""
    words = sum(map(is_word, _cells(row, numeric)))
    full_width_without_numbers = len(row) > numeric[-1] and not any(map(is_number, row))
    needed = len(numeric) if full_width_without_numbers else len(numeric) + 1
    is_row_of_names = words == len(row) >= 3
    return 2 * words >= needed or is_row_of_names


def _first_numeric_row(rows: Sequence[Row], first: int, numeric: Sequence[int]) -> int:
    """Without a header, imperfect rows just above the first perfect one are data too."""
    while first and len(rows[first - 1]) >= len(rows[first]):
        if not any(map(starts_as_number, _cells(rows[first - 1], numeric))):
            break
        first -= 1
    return first


def _names(row: Row) -> list[str]:
    names = [f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split()) for cell in row]
    if is_comment(row):
        names[0] = names[0].lstrip("#/ ")
    return names


def _is_units(row: Row) -> bool:
    cells = [name for name in _names(row) if name not in ("", "-")]
    return bool(cells) and all(map(looks_like_unit, cells))


def _worded_header(
    rows: Sequence[Row], first: int, numeric: Sequence[int]
) -> tuple[int, list[str]]:
    """The row after the nearest header above the data, and the names, each with its unit."""
    for index in range(first - 1, -1, -1):
        names = _names(rows[index])
        if index and _is_units(rows[index]) and _is_header(rows[index - 1], numeric):
            above = _names(rows[index - 1])
            units = [name.strip("()[]-") for name in names] + [""] * len(above)
            pairs = zip(above, units, strict=False)
            return index + 1, [f"{name} ({unit})" if unit else name for name, unit in pairs]
        if _is_header(rows[index], numeric):
            return index + 1, names
    return first, []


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
    whole = all(typed_place(cell) >= 0 for cell in top)
    whole_over_decimals = whole and np.mean(readings % 1 != 0, axis=0).min() > 0.5
    if whole_over_decimals and steps.size >= 2 and (steps == 1).all():
        return True
    several = steps.size > 0
    if (whole_over_decimals and (several or apart.all())) or (several and apart.mean() > 0.5):
        raise InputError(
            "which_header",
            "Line {line} of {source} ({row}) is unlike the rows below it, so its numbers may be "
            "the names of the columns. Add {option.header:True} if they are, or "
            "{option.header:False} if they are readings.",
            line=index + 1,
            source=source,
            row=" | ".join(_names(rows[index]))[:60],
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
            "{source} has {headers} headers over rows of {cells} cells, so its columns cannot be "
            "told apart; perhaps commas mark both decimals and columns. Use the original export, "
            "or give each column a header and separate the columns with semicolons.",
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
