"""Finds a table's dialect by ruling out the others. If two remain and disagree, it asks."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from phyg.acquisition.tables.cells import (
    is_comment,
    is_number,
    is_word,
    looks_like_unit,
    starts_as_number,
    tidy,
)
from phyg.acquisition.tables.clocks import clock_seconds
from phyg.acquisition.tables.dialect import Dialect, split_at
from phyg.acquisition.tables.head import usual
from phyg.errors import InputError

_STRONG = "\t;|&"  # unlike commas and blanks, these never stand within a number
_ONE_COLUMN = Dialect("\0")
_ROWS_JUDGED = 30
_LONGEST_LINE = 20_000
_FRACTION = re.compile(r"0\d+|\d\d+[eE][-+−]?\d+")  # nobody writes a whole number so
_NUMBER_WITH_UNIT = re.compile(r"[-+−]?\d+,\d+ ?[^\d,]*")


@dataclass(frozen=True)
class _Way:
    """The `lines` of the body as one dialect splits them, and the line that heads them."""

    dialect: Dialect
    lines: Sequence[str]
    rows: Sequence[Sequence[str]]
    header: str

    @property
    def numbers(self) -> list[list[str]]:
        return [[tidy(cell) for cell in row if is_number(cell)] for row in self.rows]

    def accounted_for(self) -> int:
        """The rows that give a number, and leave none buried in a cell of text."""
        return sum(
            any(map(is_number, row)) and not any(self._is_torn(cell, line) for cell in row)
            for row, line in zip(self.rows, self.lines, strict=True)
        )

    def _is_torn(self, cell: str, line: str) -> bool:
        if f'"{cell}"' in line and line.strip() != f'"{cell}"':
            return False
        delimiter, words = self.dialect.delimiter, cell.split()
        if len(words) > 1 and all(map(is_number, words)):
            return delimiter == "," or not is_number(cell)
        if re.search(r'\s"|"\s', cell) or (delimiter in (" ", "  ") and cell.strip(",;|") != cell):
            return True
        if is_number(cell) or _NUMBER_WITH_UNIT.fullmatch(cell.strip()):
            return False
        pieces = re.split(r"[\t;|,]", cell)
        return len(pieces) > 1 and any(map(is_number, pieces)) and not _is_clock(cell)

    def fits_header(self) -> bool:
        if not self.header:
            return False
        if self.dialect == _ONE_COLUMN:  # "T, s" and "T (s, by hand)" may each be one name
            *name, last = split_at(re.sub(r"[(\[].*?[)\]]", "", self.header), ",") or [""]
            return not name or (len(name) == 1 and last[:1] == " " and looks_like_unit(last))
        names = self.dialect.split(self.header)
        widths = {len(row) for row in self.rows}
        return len(names) > 1 and (len(names) in widths or (widths == {1} and len(names) > 3))

    def is_strong(self) -> bool:
        return self.dialect.delimiter in _STRONG

    def is_regular(self) -> bool:
        return len({len(row) for row in self.rows}) == 1

    def keeps_spacing(self) -> bool:
        """False if it splits `1,5, 2,5` at every comma, though only some have a blank."""
        mixed = (", " in line and re.search(r"\d,\d", _unquoted(line)) for line in self.lines)
        return self.dialect.delimiter != "," or not all(mixed)

    def is_unmended(self) -> bool:
        return not self.dialect.mended

    def keeps_fractions_whole(self) -> bool:
        """False if a cell looks like the decimals of the one before it: 9,05."""
        return self.dialect.delimiter != "," or not any(
            re.fullmatch(r"[-+−]?\d+", whole) and _FRACTION.fullmatch(fraction)
            for row in self.rows
            for whole, fraction in pairwise(row)
        )


def sniff(name: str, lines: Sequence[str], mark: str | None = None) -> Dialect:
    """The dialect of these lines. `mark` is the decimal mark, if the user has named it."""
    lines = [line[:_LONGEST_LINE] for line in lines if line.strip()]
    ways = [way for way in _ways(lines, mark) if any(way.numbers)]
    if not ways:  # perhaps a header with nothing under it
        return Dialect(max("\t;,", key="".join(lines[-1:]).count))
    counts = [way.accounted_for() for way in ways]
    needed = min(max(counts), len(ways[0].rows) // 2 + 1)  # titles and totals may be odd
    ways = [way for way, count in zip(ways, counts, strict=True) if count >= needed]
    tests: Sequence[Callable[[_Way], bool]] = (
        _Way.fits_header,
        _Way.is_strong,
        _Way.is_unmended,
        _Way.keeps_spacing,
        _Way.is_regular,
        _Way.keeps_fractions_whole,
    )
    for test in tests:
        ways = [way for way in ways if test(way)] or ways
    best = ways[0]
    rivals = [way for way in ways if way.numbers != best.numbers]
    if best.dialect.delimiter != ",":  # what is left then is 100 200 as one number: it is two
        rivals = [way for way in rivals if way.dialect != _ONE_COLUMN]
    if rivals:
        raise _two_ways(name, best, rivals[0])
    if not (mark or best.header or best.keeps_fractions_whole()):
        raise _commas_for_both(name, best)
    return Dialect("\t") if best.dialect == _ONE_COLUMN else best.dialect


def _ways(lines: Sequence[str], mark: str | None) -> list[_Way]:
    """Every dialect that divides most rows or their header, in order of preference."""
    data = [i for i, line in enumerate(lines) if _holds_data(line)]
    if not data:
        return []
    if len(data) > 2 and not data[0] and _has_letters(lines[0]) > _has_letters(lines[-1]):
        data = data[1:]  # a header with numbers among its names
    elif len(data) > 2 and data[:2] != [0, 1] and not data[0] and _has_letters(lines[0]):
        data = data[1:]  # a title, above the header
    header = lines[data[0] - 1] if data[0] else ""
    body = [lines[i] for i in data[len(data) // 4 :][-_ROWS_JUDGED:]]  # clear of the titles
    dialects = [Dialect(delimiter) for delimiter in (*_STRONG, ",", ", ", " ", "  ")]
    dialects += [
        Dialect(inner, outer)
        for outer in ",;\t"
        if all(_is_wrapped(line, outer) for line in body)
        for inner in "\t;,"
        if inner != outer or body[0].startswith('"')
    ]
    ways = []
    for dialect in dialects:
        rows = [dialect.split(line) for line in body]
        divided = sum(len(row) > 1 for row in rows)
        if dialect.delimiter == " ":
            dialect = replace(dialect, width=usual(map(len, rows)))
        elif dialect.delimiter == "  " and len(dialect.split(header)) < 2:
            continue  # only a header can show that single blanks stand within cells
        elif dialect.delimiter == ", " and not any(
            "," in c and is_number(c) for r in rows for c in r
        ):
            continue  # a comma and a blank differ from a comma only beside decimal commas
        elif (divided or header.count(dialect.delimiter) > 2) and dialect.delimiter in header:
            divided = len(rows)
        if 2 * divided > len(rows):
            ways.append(_Way(dialect, body, rows, header))
    ways += [mended for way in ways if (mended := _to_fit(header, way))]
    ways.append(_Way(_ONE_COLUMN, body, [_one_cell(line) for line in body], header))
    return [way for way in ways if _agrees(way, mark)]


def _unquoted(line: str) -> str:
    return re.sub('"[^"]*"', "", line)


def _to_fit(header: str, way: _Way) -> _Way | None:
    """The way with its rows mended, if that gives each as many cells as the header has."""
    if way.dialect.delimiter not in (",", " ") or way.dialect.wrapper or way.fits_header():
        return None
    dialect = replace(way.dialect, width=len(way.dialect.split(header)), mended=True)
    if dialect.width < 2 or min(map(len, way.rows)) < dialect.width:
        return None
    mended = _Way(dialect, way.lines, [dialect.split(line) for line in way.lines], header)
    return mended if all(len(row) == dialect.width for row in mended.rows) else None


def _one_cell(line: str) -> list[str]:
    return [line.strip()]


def _holds_data(line: str) -> bool:
    """Whether numbers stand in this line by themselves, unlike those in "Run 1" or "m/s^2"."""
    if is_comment([line]):
        return False
    pieces = [tidy(piece) for piece in re.split(r'[\t;|&,"]', line)]
    words = [word for piece in pieces for word in piece.split()]
    numbers = sum(map(starts_as_number, words))
    if any(map(is_number, pieces)) or is_number(line):
        return True
    return numbers > 0 and (len(pieces) == 1 or 2 * numbers >= sum(map(is_word, words)))


def _has_letters(line: str) -> bool:
    return bool(re.search(r"[^\W\d_eE]", line))


def _is_wrapped(line: str, outer: str) -> bool:
    """Whether the first cell holds a whole row, and was not cut off from the rest of it."""
    first, *others = split_at(line, outer) or [""]
    if line.startswith('"'):
        return bool(re.match(rf'"(?:[^"]|"")*"(?:{outer}|\s*$)', line)) and _holds_a_row(first)
    return not any(others) and _holds_a_row(first)


def _holds_a_row(cell: str) -> bool:
    rows = (split_at(cell, delimiter) for delimiter in "\t;,")
    return not is_number(cell) and any(
        len(row) > 1 and 2 * sum(map(is_number, row)) > len(row) for row in rows
    )


def _is_clock(cell: str) -> bool:
    return not math.isnan(clock_seconds(cell))


def _agrees(way: _Way, mark: str | None) -> bool:
    """Whether a way of splitting leaves the commas the job that the user gave them."""
    has_decimal_commas = any("," in number for row in way.numbers for number in row)
    if mark == ",":
        return has_decimal_commas or way.dialect.delimiter != ","
    return not (mark and has_decimal_commas and not way.is_strong())


def _two_ways(name: str, one: _Way, other: _Way) -> InputError:
    row = next(i for i, numbers in enumerate(one.numbers) if numbers != other.numbers[i])
    if other.dialect.delimiter == ",":
        one, other = other, one
    figures = {
        "source": name,
        "line": one.lines[row].strip()[:60],
        "one": _shown(one.rows[row]),
        "other": _shown(other.rows[row]),
    }
    if one.dialect.delimiter == ",":
        return InputError(
            "ambiguous_columns",
            'In {source}, "{line}" can be read as {one} or as {other}. Add {option.decimal:point} '
            "for the first, or {option.decimal:comma} for the second.",
            **figures,
        )
    return InputError(
        "ambiguous_columns",
        'In {source}, "{line}" can be read as {one} or as {other}. Use only one kind of separator '
        "between the columns, and put text in quotes.",
        **figures,
    )


def _commas_for_both(name: str, way: _Way) -> InputError:
    return InputError(
        "ambiguous_columns",
        'In {source}, commas seem to mark both decimals and columns: "{line}". Separate the '
        "columns with semicolons; or, if these are whole numbers, add {option.decimal:point}.",
        source=name,
        line=way.lines[0].strip()[:60],
    )


def _shown(row: Sequence[str]) -> str:
    return " ".join(f"[{cell.strip()[:20]}]" for cell in row[:8])
