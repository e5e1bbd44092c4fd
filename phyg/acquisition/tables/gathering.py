"""The numbers that each role has, once the columns have been given their roles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.layout import Use
from phyg.acquisition.tables.roles import Label, label_of
from phyg.acquisition.tables.shapes import SWINGS, Role, Shape
from phyg.acquisition.tables.table import Table
from phyg.digits import Written

Uses = Mapping[int, Use]  # by column, counted from 0

_LEAST_COUNT = 4  # t2 and t3 are more often powers or trials than counts of swings


@dataclass(frozen=True, eq=False)
class Gathered:
    """An entry for each trial, or for each row if nothing repeats. NaN where a cell is empty."""

    values: dict[str, Floats]  # by role, in SI units
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]  # of the role that repeats


@dataclass(frozen=True, eq=False)
class Labelled:
    """A table, with what its headers say."""

    table: Table

    @cached_property
    def labels(self) -> list[Label]:
        return [label_of(header) for header in self.table.headers]

    @cached_property
    def counts(self) -> list[int | None]:
        """The swings that each header states. In t9, t10, t11 the numbers are those of trials."""

        def number(label: Label) -> int:
            return label.header.count or label.header.index or 0

        numbered = {(label.words, number(label)) for label in self.labels}

        def count(label: Label) -> int | None:
            in_series = any((label.words, number(label) + step) in numbered for step in (-1, 1))
            is_count = label.header.count or number(label) >= _LEAST_COUNT
            return number(label) if is_count and not in_series else None

        return [count(label) for label in self.labels]

    def header_value(self, column: int, role: Role) -> float | None:
        """In SI units, as 0.5 for the role of a length under `L = 50 cm`."""
        return _in_si(self.labels[column].header.value, role, "")

    def gather(self, shape: Shape, uses: Uses, rows: NDArray[np.intp]) -> Gathered:
        """A header may give a role too: with its value, or with its count of swings."""
        repeated = next((role for role in shape.roles if role.repeats), None)
        trials = columns_of(uses, repeated.name) if repeated else [0]
        values = {}
        for role in shape.roles:
            if own := columns_of(uses, role.name):
                block = self._block(own, role, uses, rows)
                values[role.name] = block if role.many else for_each(block, len(trials))
            elif repeated and any(stated := self._stated(trials, role)):
                values[role.name] = np.tile(np.array(stated, dtype=float), rows.size)
        found = np.repeat(rows, len(trials)), np.tile(trials, rows.size)
        return Gathered(values, *found)

    def uncertainties(self, role: Role, uses: Uses, rows: NDArray[np.intp]) -> Floats | None:
        """A row of them for each row: from their own columns, or from a ± in cells or headers."""
        if own := columns_of(uses, f"{role.name}_u"):
            return self._block(own, role, uses, rows)
        spreads = [self._spread(i, role, uses[i].unit) for i in columns_of(uses, role.name)]
        block = np.column_stack(spreads)[rows] if spreads else np.empty(0)
        return block if np.isfinite(block).any() else None

    def _block(self, own: Sequence[int], role: Role, uses: Uses, rows: NDArray[np.intp]) -> Floats:
        with np.errstate(over="ignore"):
            scaled = [self.table.columns[i][rows] * factor_of(role, uses[i].unit) for i in own]
        return np.column_stack(scaled)

    def _stated(self, trials: Sequence[int], role: Role) -> list[float | None]:
        if role.name == SWINGS.name:
            return [self.counts[i] for i in trials]
        return [self.header_value(i, role) for i in trials]

    def _spread(self, column: int, role: Role, unit: str) -> Floats:
        factor, in_header = factor_of(role, unit), self.labels[column].header.u
        spreads = np.full(len(self.table), _in_si(in_header, role, unit) or np.nan)
        if in_header and in_header.unit == "%":
            spreads = np.abs(self.table.columns[column]) * factor * in_header.value / 100
        for row, spread in self.table.spreads.get(column, {}).items():
            spreads[row] = spread * factor
        return spreads


def columns_of(uses: Uses, role: str) -> list[int]:
    return [column for column, use in uses.items() if use.role == role]


def factor_of(role: Role, unit: str) -> float:
    return role.dimension.factor(unit) or 1.0


def for_each(block: Floats, trials: int) -> Floats:
    """Row by row, with the number of a single column repeated for each trial."""
    return np.repeat(block, trials // block.shape[1], axis=1).ravel()


def _in_si(number: Written | None, role: Role, unit: str) -> float | None:
    factor = number and role.dimension.factor(number.unit or unit)
    return number.value * factor if number and factor else None
