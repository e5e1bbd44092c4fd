"""The ways of giving a table's columns the roles of a shape that its headers allow."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache

import numpy as np

from phyg.acquisition.tables.clocks import is_counter
from phyg.acquisition.tables.gathering import Labelled
from phyg.acquisition.tables.naming import REPEATS_AGREE
from phyg.acquisition.tables.roles import Support
from phyg.acquisition.tables.shapes import Role, Shape
from phyg.units import NUMBER

Roles = dict[int, str]  # the name of the role of each column

_UNNAMED_REPEATS_AGREE = 1.12  # where no name shows columns to be repeats, they must agree better
_FEWEST_FOR_A_MEAN = 3  # rows; in fewer, a column may equal the mean of others by chance
_FEWEST_UNLIKE_NAMES = 3  # Anna, Bo and Cy took turns; of two columns, one may be a prediction


class Candidates:
    """Every way for one shape. `given` are the roles that options have taken."""

    def __init__(self, source: Labelled, shape: Shape, given: Collection[str]) -> None:
        self.source = source
        self.shape = shape
        self.given = given
        self._numeric = source.table.numeric()
        self._allowed = {role: self._columns_for(role) for role in shape.roles}
        self._apart = cache(self._ratio)

    def __iter__(self) -> Iterator[Roles]:
        """Roles that take one column choose first. One that repeats takes a group of the rest."""
        open_roles = [role for role in self.shape.roles if role.name not in self.given]
        return self._assign(
            sorted(open_roles, key=lambda r: (r.repeats or r.many, not r.needed)), {}
        )

    def support(self, column: int, role: Role) -> Support:
        return self.source.labels[column].support(role, self.shape.roles)

    def named_for(self, role: Role) -> list[int]:
        return [i for i in self._allowed[role] if self.support(i, role) == Support.NAME]

    def _assign(self, roles: Sequence[Role], taken: Roles) -> Iterator[Roles]:
        if not roles:
            yield taken
            return
        for columns in self._choices(roles[0], taken):
            yield from self._assign(roles[1:], taken | dict.fromkeys(columns, roles[0].name))

    def _choices(self, role: Role, taken: Roles) -> Sequence[Sequence[int]]:
        free = [i for i in self._allowed[role] if i not in taken]
        if role.repeats:
            return self._with_values(free) or self._groups(free)
        if role.many:
            return [free] if free else [] if role.needed else [[]]
        if role.needed:  # the user may have forgotten the option that gives it
            return [[i] for i in free] + ([[]] if role.option else [])
        if named := [i for i in free if self.support(i, role) > Support.NONE]:
            return [named[:1]]
        names = {i: self.source.labels[i].header.name for i in free}
        return [[], *([i] for i in free if role.hints and re.fullmatch(role.hints, names[i]))]

    def _columns_for(self, role: Role) -> list[int]:
        """The columns that can have a role. If some are named for it, only those."""
        labels = self.source.labels
        support = {i: self.support(i, role) for i in self._numeric if not labels[i].is_computed}
        support = {i: s for i, s in support.items() if s and self._suits(i, role, s)}
        values = {i: s for i, s in support.items() if not labels[i].is_uncertainty}
        if max(values.values(), default=Support.NONE) == Support.NONE:
            values |= {i: s for i, s in support.items() if labels[i].is_difference}
        named = [i for i, s in values.items() if s == Support.NAME and not labels[i].is_mean]
        if role.repeats or role.many:  # "first (s)" may stand beside "time (s)"
            named += [i for i, s in values.items() if named and s > Support.NONE and i not in named]
        return sorted(named or values)

    def _suits(self, column: int, role: Role, support: Support) -> bool:
        """A count is whole, and no time. A column that counts the rows holds no trials."""
        label, values = self.source.labels[column], self.source.table.columns[column]
        if role.dimension is NUMBER:
            is_time = self.source.counts[column] or any(
                label.names(other) for other in self.shape.roles if other is not role
            )
            hinted = support < Support.NAME and not role.needed
            return not (np.nansum(values % 0.5) or is_time or (hinted and is_counter(values)))
        return not (role.repeats and is_counter(values) and not label.unit_for(role))

    def _with_values(self, free: Sequence[int]) -> list[list[int]]:
        """The columns whose headers give another role its value, as `L = 50 cm` does."""
        for role in self.shape.roles:
            is_open = role.needed and not role.repeats and role.name not in self.given
            if is_open and (columns := [i for i in free if self.source.header_value(i, role)]):
                return [columns]
        return []

    def _groups(self, free: Sequence[int]) -> list[list[int]]:
        """The columns that repeat one quantity. A mean of others is a group of its own."""
        groups: list[list[int]] = []
        for column in free:
            group = next((g for g in reversed(groups) if self._repeats(g, column)), None)
            if group:
                group.append(column)
            else:
                groups.append([column])
        return [part for group in groups for part in self._split(group)]

    def _repeats(self, group: Sequence[int], column: int) -> bool:
        one, other = self.source.labels[group[-1]], self.source.labels[column]
        same_name = bool(one.words) and one.words == other.words
        if one.is_mean or other.is_mean or not (same_name or column == group[-1] + 1):
            return False
        if any(map(self._divides_tables, range(group[-1] + 1, column))):
            return False
        if one.header.unit and other.header.unit and one.header.unit != other.header.unit:
            return False
        return self._apart(group[-1], column) < (
            REPEATS_AGREE if same_name else _UNNAMED_REPEATS_AGREE
        )

    def _divides_tables(self, column: int) -> bool:
        """Tables that stand side by side have an empty column between them, or lengths each."""
        single = (role for role in self.shape.roles if role.needed and not role.repeats)
        is_empty = column not in self._numeric and not self.source.table.headers[column]
        return is_empty or any(self.support(column, role) == Support.NAME for role in single)

    def _ratio(self, one: int, other: int) -> float:
        """The ratio within which two columns agree in most rows."""
        with np.errstate(all="ignore"):
            logs = np.log(self.source.table.columns[one] / self.source.table.columns[other])
        logs = np.sort(np.abs(logs[np.isfinite(logs)]))
        return float(np.exp(min(logs[logs.size * 2 // 3], 9))) if logs.size else np.inf

    def _split(self, group: list[int]) -> list[list[int]]:
        if len(group) > 2 and self._is_mean(group[-1], group[:-1]):
            group = group[:-1]
        elif len(group) > 2 and self._is_mean(group[0], group[1:]):
            group = group[1:]
        names = {self.source.labels[i].words for i in group}
        return (
            [[i] for i in group] if 1 < len(names) == len(group) < _FEWEST_UNLIKE_NAMES else [group]
        )

    def _is_mean(self, column: int, others: Sequence[int]) -> bool:
        table = self.source.table
        block = np.column_stack([table.columns[i] for i in (column, *others)])
        rows = np.flatnonzero(np.isfinite(block).all(axis=1))
        if rows.size < _FEWEST_FOR_A_MEAN:
            return False
        rounding = 0.51 * 10.0 ** min(min(table.place(column, row) for row in rows[:20]), 0)
        block = block[rows]
        would_show = np.median(np.ptp(block[:, 1:], axis=1)) > 4 * rounding
        misses = np.abs(block[:, 0] - block[:, 1:].mean(axis=1))
        return bool(would_show and (misses <= rounding + 1e-9).all())
