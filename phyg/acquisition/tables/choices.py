"""What a user says about a file, to overrule what phyg would make of it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Self, TypedDict

from phyg.errors import UsageError
from phyg.options import Option

_TO_THE_END = 10**9  # lines
_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


class TableReading(TypedDict, total=False):
    """The keyword arguments of every public function that reads a table."""

    sheet: str | None
    header: bool | None
    rows: str | None
    decimal: str | None
    transpose: bool | None


class Reading(TableReading, total=False):
    """Those of a function that reads a recording, or the data of a method."""

    columns: str | Sequence[str] | None


COLUMNS = Option(
    "columns",
    "Columns",
    "The columns to read, by name or number, or with their roles: length=1:cm,time=2-4.",
    "text",
    example="1,2",
)
UNIT = Option(
    "unit",
    "Unit of the readings",
    "The unit, if the file does not state one.",
    "text",
    choices={"g": "g", "m/s^2": "m/s²"},
)
SHEET = Option("sheet", "Sheet", "The sheet, or the file in a zip or folder.", "text")
ROWS = Option(
    "rows", "Rows", "The lines that contain the table: 5-12, or 1-4,6-9.", "text", example="5-12"
)
HEADER = Option(
    "header",
    "The first row names the columns",
    "Whether the first row gives the names of the columns, even though it contains numbers.",
    "yes_or_no",
)
DECIMAL = Option(
    "decimal",
    "Decimal mark",
    "The decimal mark of the file.",
    "text",
    choices={"point": "1.5", "comma": "1,5"},
)
TRANSPOSE = Option(
    "transpose",
    "The table is horizontal",
    "Whether to swap the table's rows and columns first. They are then numbered as they are after "
    "the swap.",
    "yes_or_no",
)
OF_ANY_TABLE = (SHEET, ROWS, HEADER, DECIMAL, TRANSPOSE)
READING = (UNIT, COLUMNS, *OF_ANY_TABLE)


@dataclass(frozen=True)
class Choices:
    """The options about reading, as the readers use them."""

    unit: str | None = None
    columns: tuple[str, ...] = ()
    sheet: str | None = None
    header: bool | None = None
    lines: tuple[range, ...] = ()  # that hold the table, counted from 0
    mark: str | None = None  # "." or ","
    transpose: bool | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """From the options that a user gave. Those that are not about reading are passed over."""
        unit, columns, sheet, rows, header, decimal, transpose = (
            given.get(one.name) for one in READING
        )
        if decimal is not None and decimal not in _MARKS:
            raise UsageError(
                "decimal", "{text!r} is not a decimal mark. Give point or comma.", text=decimal
            )
        if isinstance(columns, str):  # a comma in brackets belongs to a unit
            columns = re.split(r",(?![^()\[\]]*[)\]])", columns)
        names = tuple(str(name).strip() for name in columns or ())
        lines = () if rows is None else tuple(_range(part, rows) for part in str(rows).split(","))
        return cls(unit, names, sheet, header, lines, _MARKS.get(decimal or ""), transpose)

    @property
    def first(self) -> int:
        return min((lines.start for lines in self.lines), default=0)

    @property
    def stop(self) -> int:
        return max((lines.stop for lines in self.lines), default=_TO_THE_END)

    def takes(self, line: int) -> bool:
        return not self.lines or any(line in lines for lines in self.lines)


NO_CHOICES = Choices()


def _range(part: str, whole: object) -> range:
    found = re.fullmatch(r"([1-9][0-9]{0,8})? ?([-–:])? ?([1-9][0-9]{0,8})?", part.strip())
    first, dash, last = found.groups() if found else (None, None, None)
    lines = range(int(first or 1) - 1, int(last or _TO_THE_END) if dash else int(first or 0))
    if not lines or (last and not dash):
        raise UsageError(
            "rows",
            "{text!r} is not a range of rows. Give the first and the last line, as in 5-12, or "
            "several ranges, as in 1-4,6-9.",
            text=whole,
        )
    return lines


def as_ranges(numbers: Iterable[int]) -> list[str]:
    """1, 2, 3 and 7 give 1-3 and 7."""
    runs = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return [f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans]
