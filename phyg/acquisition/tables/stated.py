"""The ways of reading the columns that a user has named, with their roles or without."""

from collections.abc import Collection, Iterator, Sequence

from phyg.acquisition.tables.candidates import Roles
from phyg.acquisition.tables.gathering import Labelled, Uses, columns_of
from phyg.acquisition.tables.layout import Use, stated_uses, states_roles
from phyg.acquisition.tables.names import column_named
from phyg.acquisition.tables.roles import Label, Support
from phyg.acquisition.tables.shapes import Agreement, Role, Shape
from phyg.acquisition.tables.ways import Constants, Way, judged
from phyg.errors import InputError


def stated_ways(
    name: str, source: Labelled, shapes: Sequence[Shape], constants: Constants, named: Sequence[str]
) -> Iterator[Way]:
    stated: dict[int, Use] = {}
    if states_roles(source.table, named):
        offered = [role for shape in shapes for role in shape.all_roles]
        stated = stated_uses(name, source.table, named, offered)
    else:
        columns = [column_named(name, source.table, one) for one in named]
        merged = {span[0]: span for span in source.table.head.merged}
        columns = [i for first in columns for i in merged.get(first, [first])]
        _check_units(name, source, shapes, columns)
    for shape in shapes:
        roles: Roles | None = None
        if not stated:
            roles = _roles_in_order(source, shape, constants.keys(), list(dict.fromkeys(columns)))
        uses = stated or {i: Use(role) for i, role in (roles or {}).items()}
        if _fills(shape, uses):
            way = judged(source, shape, constants, uses)
            if way.agreement > Agreement.NO:
                yield way


def _fills(shape: Shape, uses: Uses) -> bool:
    """Whether each role has as many columns as it can have."""
    counts = {role.name: len(columns_of(uses, role.name)) for role in shape.all_roles}
    for role in shape.roles:
        count = counts[role.name]
        if (count > 1 and not (role.repeats or role.many)) or (
            role.needed and not count and not role.option
        ):
            return False
        if counts.get(f"{role.name}_u", 0) not in (0, min(count, 1), count):
            return False
    return sum(counts.values()) == len(uses)


def _roles_in_order(
    source: Labelled, shape: Shape, given: Collection[str], columns: Sequence[int]
) -> Roles | None:
    """A header decides if it can. The other columns take the roles that are left, in order."""
    roles = [role for role in shape.roles if role.name not in given]
    found = {i: name for i in columns if (name := _by_header(source.labels[i], roles))}
    rest = [i for i in columns if i not in found]
    lacking = [role for role in roles if role.needed and role.name not in found.values()]
    single = [role for role in lacking if not (role.repeats or role.many)]
    taker = next((role for role in roles if role.repeats or role.many), None)
    for role in single:
        if len(rest) > (taker in lacking) or (rest and not role.option):
            found[rest.pop(0)] = role.name
    if rest and not taker:
        return None
    found |= {i: taker.name for i in rest if taker}
    return {i: found[i] for i in columns}


def _by_header(label: Label, roles: Sequence[Role]) -> str | None:
    support = {role: label.support(role, roles) for role in roles}
    best = [role for role in roles if support[role] == max(support.values()) > Support.NONE]
    best = [role for role in best if role.needed] or best
    if len(best) != 1:
        return None
    return best[0].name + "_u" * (label.is_uncertainty and bool(best[0].uncertainty))


def _check_units(
    name: str, source: Labelled, shapes: Sequence[Shape], columns: Sequence[int]
) -> None:
    for column in columns:
        if all(source.labels[column].has_other_unit(role) for one in shapes for role in one.roles):
            raise InputError(
                "column_unit",
                "Column {column!r} of {source} is not in a unit of length, time or angle that phyg "
                "knows. Choose another, or write its unit as m, cm, mm, s, ms or deg.",
                column=source.table.header(column),
                source=name,
            )
