"""The names over a table's columns. A header may be merged, or span two rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest
from statistics import median

from phyg.acquisition.tables.cells import (
    Row,
    as_text,
    is_comment,
    is_number,
    is_word,
    looks_like_unit,
    number_in,
)
from phyg.acquisition.tables.headers import read_header
from phyg.units import is_unit

REPEATS_AGREE = 1.3  # columns further apart than this ratio are not repeats of one quantity
_ROWS_COMPARED = 30


@dataclass(frozen=True)
class Names:
    """The headers of a table, and the row that follows them."""

    start: int
    headers: Sequence[str] = ()
    own: Sequence[str] = ()  # those of the lower row alone, if there are two
    merged: Sequence[tuple[int, ...]] = ()  # the columns that share one header


def names_in(row: Row) -> list[str]:
    names = [as_text(cell) if cell == cell else "" for cell in row]
    return [name.lstrip("#/ ") for name in names] if is_comment(row) else names


def names_over(rows: Sequence[Row], first: int, numeric: Sequence[int]) -> Names | None:
    """The nearest header above the `first` row that is all numbers."""
    for index in range(first - 1, -1, -1):
        names = names_in(rows[index])
        if index and _is_units(names) and _is_header(rows[index - 1], numeric):
            units = [name.strip("()[]-") for name in names]
            names = [
                *map(_with_unit, names_in(rows[index - 1]), units + [""] * len(rows[index - 1]))
            ]
            return _completed(Names(index + 1, names), rows, index - 2, numeric)
        below = names_in(rows[index + 1])
        if _numbers_trials(names, below):
            return _stacked(names, Names(index + 2, below))
        if _is_header(rows[index], numeric):
            return _completed(Names(index + 1, names), rows, index - 1, numeric)
    return None


def _completed(names: Names, rows: Sequence[Row], above: int, numeric: Sequence[int]) -> Names:
    """With the row `above`, if that is part of the header, and with merged cells written out."""
    upper = names_in(rows[above]) if above >= 0 and not any(map(is_number, rows[above])) else []
    if _belongs_to(upper, names.headers, numeric):
        return _stacked(upper, names)
    headers, body = list(names.headers), rows[names.start : names.start + _ROWS_COMPARED]
    owners = list(range(len(headers)))
    for i in range(1, len(headers)):
        if not headers[i] and headers[i - 1] and _repeats(body, owners[i - 1], i):
            headers[i], owners[i] = headers[i - 1], owners[i - 1]
    return replace(names, headers=headers, merged=_spans(owners))


def _is_header(row: Row, numeric: Sequence[int]) -> bool:
    """Words over most numeric columns. A merged one stands over the blank cells after it."""
    words = sum(is_word(row[i]) for i in numeric if i < len(row))
    if len(row) <= numeric[-1] or any(map(is_number, row)):
        return 2 * words > len(numeric) or words == len(row) >= 3
    has_unit = any(is_unit(read_header(name).unit) for name in names_in(row))
    return 2 * words >= len(numeric) or words > 1 or (words == 1 and has_unit)


def _is_units(names: Sequence[str]) -> bool:
    cells = [name for name in names if name not in ("", "-")]
    return bool(cells) and all(map(looks_like_unit, cells))


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit and name and not read_header(name).unit else name


def _numbers_trials(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether 1, 2, 3 stand under one merged header."""
    numbered = [i for i, cell in enumerate(lower) if is_number(cell)]
    counts = [lower[i] for i in numbered] == [str(n + 1) for n in range(len(numbered))]
    if len(numbered) < 2 or not counts or any(map(is_number, upper)):
        return False
    over = [upper[i] if i < len(upper) else "" for i in numbered]
    return numbered[0] > 0 and bool(over[0]) and not any(over[1:])


def _belongs_to(upper: Sequence[str], lower: Sequence[str], numeric: Sequence[int]) -> bool:
    """Whether a row names what the lower one leaves unnamed. Otherwise it is a title."""
    if not any(upper[1:]):
        return False
    for i, (above, below) in enumerate(zip(upper, lower, strict=False)):
        header, own = read_header(above), read_header(below)
        says_more = (is_unit(header.unit) and not own.unit) or header.count or header.value
        if i in numeric and above and (not below or says_more):
            return True
    return False


def _stacked(upper: Sequence[str], lower: Names) -> Names:
    """`t (s)` over `1, 2, 3` gives `t 1 (s)`, `t 2 (s)` and `t 3 (s)`."""
    headers: list[str] = []
    owners: list[int] = []
    for i, (above, below) in enumerate(zip_longest(upper, lower.headers, fillvalue="")):
        owners.append(owners[-1] if below and not above and i else i)
        over = upper[owners[-1]] if owners[-1] < len(upper) else ""
        top, own = read_header(over), read_header(below)
        if not over or not below or (own.unit and not top.count and not top.value):
            headers.append(below or over)
        elif is_unit(top.unit) and top.u is None:
            headers.append(f"{top.name} {own.name} ({own.unit or top.unit})")
        else:
            headers.append(f"{over} {below}")
    own_names = [
        upper[owner] if is_number(below) and owner < len(upper) else below
        for owner, below in zip(owners, lower.headers, strict=False)
    ]
    return Names(lower.start, headers, own_names, _spans(owners))


def _spans(owners: Sequence[int]) -> list[tuple[int, ...]]:
    spans = (tuple(columns) for _, columns in groupby(range(len(owners)), owners.__getitem__))
    return [span for span in spans if len(span) > 1]


def _repeats(body: Sequence[Row], one: int, other: int) -> bool:
    """Whether a column without a header has numbers like those of another, in most of its rows."""
    pairs = [(number_in(row[one]), number_in(row[other])) for row in body if len(row) > other]
    ratios = [b.value / a.value for a, b in pairs if a and b and a.value]
    most_rows = 2 * len(ratios) > sum(a is not None for a, _ in pairs)
    return most_rows and 1 / REPEATS_AGREE < median(ratios) < REPEATS_AGREE
