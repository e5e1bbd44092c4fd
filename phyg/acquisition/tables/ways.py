"""One way of reading a table: the units that fit it best, and how well it then fits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from phyg.acquisition.tables.gathering import Labelled, Uses, columns_of, factor_of
from phyg.acquisition.tables.layout import Use, columns_text
from phyg.acquisition.tables.shapes import Agreement, Role, Shape
from phyg.units import symbol_of

_ROWS_JUDGED = 3000

Constants = Mapping[str, Sequence[float]]  # what options give, by role


@dataclass(frozen=True)
class Way:
    """One way of reading a table."""

    shape: Shape
    uses: Uses
    agreement: Agreement
    guessed: frozenset[int]  # the columns whose unit nobody named
    unnamed: bool = False  # the numbers alone gave some column its role
    lacks: bool = False  # a role is in neither the table nor the options

    @property
    def text(self) -> str:
        return columns_text({column + 1: use for column, use in self.uses.items()})


def judged(source: Labelled, shape: Shape, constants: Constants, uses: Uses) -> Way:
    """With the units that fit best, where neither the user nor a header names one."""
    roles = {role.name: role for role in shape.all_roles}
    units = {i: use.unit or source.labels[i].unit_for(roles[use.role]) for i, use in uses.items()}
    guesses = {
        role.name: _guesses(source, role, columns, units)
        for role in shape.roles
        if (columns := columns_of(uses, role.name))
    }
    guessed = frozenset(
        i
        for i, use in uses.items()
        if not units[i] and use.role in guesses and roles[use.role].guesses
        if not any(units[other] for other in columns_of(uses, use.role))
    )
    ways = []
    for guess in product(*guesses.values()):
        usual = dict(zip(guesses, guess, strict=True))
        full = {
            i: Use(use.role, symbol_of(units[i] or usual.get(use.role.removesuffix("_u"), "")))
            for i, use in uses.items()
        }
        agreement, lacks = _agreement(source, shape, constants, full)
        ways.append(Way(shape, full, agreement, guessed, lacks=lacks))
    return max(ways, key=lambda way: way.agreement)


def _guesses(
    source: Labelled, role: Role, columns: Sequence[int], units: Mapping[int, str]
) -> Sequence[str]:
    if named := [units[i] for i in columns if units[i]]:
        return named[:1]
    sizes = np.abs(source.table.columns[columns[0]])
    sizes = np.sort(sizes[np.isfinite(sizes)])
    if not (role.limits and sizes.size):
        return role.guesses or [""]
    low, high = role.limits
    usual, large = sizes[sizes.size // 2], sizes[sizes.size * 9 // 10]
    factors = {unit: factor_of(role, unit) for unit in role.guesses}
    within = [unit for unit, f in factors.items() if low <= f * usual and f * large <= high]
    return within or role.guesses[:1] or [""]


def _agreement(
    source: Labelled, shape: Shape, constants: Constants, uses: Uses
) -> tuple[Agreement, bool]:
    """How well the numbers fit, and whether a role is lacking."""
    rows = np.arange(min(len(source.table), _ROWS_JUDGED))
    values = source.gather(shape, uses, rows).values
    lacks = any(role.needed and role.name not in {*values, *constants} for role in shape.roles)
    values = {name: x for name, x in values.items() if name not in constants}
    filled = [np.isfinite(x).reshape(len(x), -1).any(axis=1) for x in values.values() if x.size]
    whole = np.all(filled, axis=0) if filled else np.zeros(0, dtype=bool)
    if not whole.any():
        return Agreement.NO, lacks
    values = {name: x[whole] for name, x in values.items()}
    for name, numbers in constants.items():
        if len(numbers) in (1, whole.sum()):
            values[name] = np.resize(np.array(numbers, dtype=float), whole.sum())
    with np.errstate(all="ignore"):
        return shape.fit(values), lacks
