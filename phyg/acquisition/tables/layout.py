"""How a table is read, as plain data that can be shown, edited, stored and written as options."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from phyg.acquisition.tables.choices import as_ranges
from phyg.acquisition.tables.grid import Grid
from phyg.acquisition.tables.names import column_named, columns_named
from phyg.acquisition.tables.shapes import Role
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError, UsageError


@dataclass(frozen=True)
class Use:
    """What a column holds: the name of a role, and the unit of its numbers."""

    role: str
    unit: str = ""


@dataclass(frozen=True)
class Layout:
    """Columns and lines count from 1, in the turned grid if the table is `transposed`."""

    columns: Mapping[int, Use] = field(default_factory=dict)
    rows: frozenset[int] = frozenset()  # the lines in use, with those of the header
    transposed: bool = False
    sheet: str | None = None

    def toggled(self, line: int) -> "Layout":
        """With a line left out, or taken back."""
        return replace(self, rows=self.rows ^ {line})

    def with_use(self, column: int, role: str | None, unit: str = "") -> "Layout":
        others = {number: use for number, use in self.columns.items() if number != column}
        return replace(self, columns=others | ({column: Use(role, unit)} if role else {}))

    def options(self) -> dict[str, str]:
        """The texts of the options that read a table so."""
        texts = {
            "columns": columns_text(self.columns),
            "rows": ",".join(as_ranges(self.rows)),
            "transpose": "yes" if self.transposed else "no",
            "sheet": self.sheet,
        }
        return {name: text for name, text in texts.items() if text}


@dataclass(frozen=True)
class Proposal:
    """A table's cells, and how phyg would read them. With a `problem`, the layout is a guess."""

    grid: Grid
    layout: Layout
    headers: tuple[str, ...] = ()
    first_line: int = 1  # of the readings
    roles: tuple[Role, ...] = ()  # that a column can be given
    sheets: tuple[str, ...] = ()
    problem: InputError | None = None
    fits: bool = False  # the numbers, so read, have the size that the method expects


def columns_text(columns: Mapping[int, Use]) -> str:
    """As in length=1:cm,time=2-4:s."""
    parts = []
    for use, numbers in groupby(sorted(columns), columns.__getitem__):
        parts += [f"{use.role}={span}:{use.unit}".rstrip(":") for span in as_ranges(numbers)]
    return ",".join(parts)


def states_roles(table: Table, entries: Sequence[str]) -> bool:
    """Whether --columns gives roles. A header such as "L=50" is a name."""
    return bool(entries) and "=" in entries[0] and not columns_named(table, entries[0])


def stated_uses(
    source: str, table: Table, entries: Sequence[str], roles: Sequence[Role]
) -> dict[int, Use]:
    """The use of each column, counted from 0. An entry without a role has the one before it."""
    by_name, name = {role.name: role for role in roles}, ""
    uses: dict[int, Use] = {}
    for entry in entries:
        if "=" in entry and not columns_named(table, entry):
            name, entry = (part.strip() for part in entry.split("=", 1))
        if name not in by_name:
            raise UsageError(
                "columns",
                "A column cannot have the role {role!r} here. The roles are: {known}.",
                role=name[:40],
                known=", ".join(by_name),
            )
        unit = ""
        if ":" in entry and not columns_named(table, entry):
            entry, unit = (part.strip() for part in entry.rsplit(":", 1))
        _check_unit(by_name[name], unit)
        for column in _columns(source, table, entry):
            if uses.setdefault(column, Use(name, unit)) != Use(name, unit):
                raise UsageError(
                    "columns",
                    "Column {column} has two roles in {option.columns}. Give it one.",
                    column=column + 1,
                )
    return uses


def _check_unit(role: Role, unit: str) -> None:
    if unit and not role.dimension.factor(unit):
        raise UsageError(
            "columns",
            "{unit!r} is not a unit of {role}. Leave it out, or give one of: {known}.",
            unit=unit[:40],
            role=role.name,
            known=", ".join(role.dimension.factors) or "–",
        )


def _columns(source: str, table: Table, text: str) -> Sequence[int]:
    """Here a number is always a column's place, since the columns may be named 1, 2, 3."""
    found = re.fullmatch(r"#?([1-9]\d{0,3})(?:[-–]#?([1-9]\d{0,3}))?", text)
    if found and int(found[1]) <= (last := int(found[2] or found[1])) <= len(table.columns):
        return range(int(found[1]) - 1, last)
    first = column_named(source, table, text)
    return columns_named(table, text) or [first]
