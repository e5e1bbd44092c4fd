"""What a user says about a file, to overrule what phyg would make of it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypedDict

from phyg.errors import UsageError
from phyg.options import Option

_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


class Reading(TypedDict, total=False):
    """The keyword arguments of every public function that reads a file."""

    columns: str | Sequence[str] | None
    sheet: str | None
    header: bool | None
    rows: str | None
    decimal: str | None


COLUMNS = Option(
    "columns",
    "Columns",
    "The columns to read, by name or number. Default: found by phyg.",
    "text",
    example="1,2",
)
UNIT = Option(
    "unit",
    "Unit of the readings",
    "The unit of a file that names none.",
    "text",
    choices={"g": "g", "m/s^2": "m/s²"},
)
SHEET = Option("sheet", "Sheet", "The sheet, or the file in a zip or folder.", "text")
ROWS = Option("rows", "Rows", "The lines of the file that hold the table.", "text", example="5-12")
HEADER = Option(
    "header",
    "The first row names the columns",
    "Whether the first row names the columns, if it holds numbers.",
    "yes_or_no",
)
DECIMAL = Option(
    "decimal",
    "Decimal mark",
    "The decimal mark of the file.",
    "text",
    choices={"point": "1.5", "comma": "1,5"},
)
OF_ANY_TABLE = (SHEET, ROWS, HEADER, DECIMAL)
READING = (UNIT, COLUMNS, *OF_ANY_TABLE)


@dataclass(frozen=True)
class TableShape:
    """A method's table of times. Each of these is a column, unless the user gives the option."""

    time: Option | None = None
    distance: Option | None = None
    count: Option | None = None  # of the swings in each time


@dataclass(frozen=True)
class Choices:
    """`lines` are those of the file that hold the table, counted from 0. `mark` is "." or ","."""

    unit: str | None = None
    columns: tuple[str, ...] = ()
    sheet: str | None = None
    header: bool | None = None
    lines: tuple[int, int | None] | None = None
    mark: str | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """From the options that a user gave. Those that are not about reading are passed over."""
        unit, columns, sheet, rows, header, decimal = (given.get(one.name) for one in READING)
        if decimal is not None and decimal not in _MARKS:
            raise UsageError(
                "decimal", "{text!r} is no decimal mark. Give point or comma.", text=decimal
            )
        if isinstance(columns, str):  # a comma in brackets belongs to a unit
            columns = re.split(r",(?![^()\[\]]*[)\]])", columns)
        names = tuple(str(name).strip() for name in columns or ())
        lines = None if rows is None else _lines(str(rows))
        return cls(unit, names, sheet, header, lines, _MARKS.get(decimal or ""))

    @property
    def first(self) -> int:
        return self.lines[0] if self.lines else 0

    @property
    def stop(self) -> int | None:
        return self.lines[1] if self.lines else None


NO_CHOICES = Choices()


def _lines(text: str) -> tuple[int, int | None]:
    found = re.fullmatch(r"([1-9][0-9]{0,8})? ?[-–:] ?([1-9][0-9]{0,8})?", text.strip())
    first, last = (int(found[1] or 1), int(found[2] or 0)) if found else (0, 0)
    if not first or 0 < last < first:
        raise UsageError(
            "rows",
            "{text!r} is no range of rows. Give the first and the last line of the file, as in "
            "5-12, or the first alone, as in 5-.",
            text=text,
        )
    return first - 1, last or None
