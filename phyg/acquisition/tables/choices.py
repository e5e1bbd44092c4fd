"""What a user says about a file, to overrule what phyg would make of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, TypedDict

from phyg.errors import UsageError

_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


class Reading(TypedDict, total=False):
    """The keyword arguments of every public function that reads a file."""

    columns: str | Sequence[str] | None
    sheet: str | None
    header: bool | None
    rows: str | None
    decimal: str | None


ABOUT_READING = frozenset({"unit", *Reading.__annotations__})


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
    def of(
        cls,
        unit: str | None = None,
        *,
        columns: str | Sequence[str] | None = None,
        sheet: str | None = None,
        header: bool | None = None,
        rows: str | None = None,
        decimal: str | None = None,
    ) -> Self:
        """From the options as a user gives them."""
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
