"""Which columns hold the uncertainties of those that were chosen."""

from collections.abc import Sequence

import numpy as np

from phyg.acquisition.tables.gathering import Labelled, Uses, columns_of
from phyg.acquisition.tables.layout import Use
from phyg.acquisition.tables.roles import Support
from phyg.acquisition.tables.shapes import Role, Shape

_SMALL = 0.15  # of a value; an unnamed column that is larger is not taken for its uncertainty


def uncertainties_of(source: Labelled, shape: Shape, uses: Uses) -> dict[int, Use]:
    """A role gets one column for all of its own, or one for each, or none."""
    roles = {role.name: role for role in shape.roles if role.uncertainty}
    free = [i for i in source.table.numeric() if i not in uses]
    if any(label.words for label in source.labels):
        named = [i for i in free if source.labels[i].is_uncertainty]
        owners = {i: _owner(source, i, shape, uses) for i in named}
    else:
        owners = dict(_by_place(source, sorted(uses), free))
    found: dict[int, Use] = {}
    for name, role in roles.items():
        values = columns_of(uses, name)
        own = {i: owner for i, owner in owners.items() if owner is not None and owner in values}
        if len(own) in (1, len(values)):
            for i, owner in own.items():
                found[i] = Use(f"{name}_u", source.labels[i].unit_for(role) or uses[owner].unit)
    return found


def _owner(source: Labelled, column: int, shape: Shape, uses: Uses) -> int | None:
    """The column of the same name, or else the nearest one before it that its header allows."""
    labels, label = source.labels, source.labels[column]
    values = [i for i in source.table.numeric() if i in uses or not labels[i].is_uncertainty]
    nearest_first = sorted(values, key=lambda i: (i > column, abs(i - column)))
    roles = [role for role in shape.roles if label.support(role, shape.roles) > Support.NONE]
    if label.is_computed or (not roles and all(map(label.has_other_unit, shape.roles))):
        return None

    def can_have(i: int, role: Role) -> bool:
        if i in uses:
            return uses[i].role == role.name
        return labels[i].support(role, shape.roles) > Support.NONE

    allowed = [i for i in nearest_first if not roles or any(can_have(i, role) for role in roles)]
    by_name = [i for i in allowed if _is_named_in(labels[i].header.name, label.header.name)]
    return next(iter(by_name or allowed), None)


def _is_named_in(name: str, longer: str) -> bool:
    """T is named in ΔT, u(T) and T_err. It is not named in Δt, nor is t in std."""
    before, found, after = longer.partition(name) if name else ("", "", "")
    is_prefix = len(before) == 1 or not before[-1:].isalpha()
    return bool(found) and is_prefix and not after[:1].isalnum()


def _by_place(source: Labelled, used: Sequence[int], free: Sequence[int]) -> dict[int, int]:
    """Without headers, small numbers stand right after each value, or after all in their order."""

    def is_small(column: int, owner: int) -> bool:
        u, values = source.table.columns[column], np.abs(source.table.columns[owner])
        both = np.isfinite(u) & np.isfinite(values)
        small = both.any() and u[both].min() > 0 and np.median(u[both] - _SMALL * values[both]) < 0
        return bool(small and both.sum() == np.isfinite(values).sum())

    after_all = {used[-1] + 1 + place: owner for place, owner in enumerate(used)}
    are_neighbours = used[-1] - used[0] == len(used) - 1
    if are_neighbours and all(i in free and is_small(i, owner) for i, owner in after_all.items()):
        return after_all
    return {i: i - 1 for i in free if i - 1 in used and is_small(i, i - 1)}
