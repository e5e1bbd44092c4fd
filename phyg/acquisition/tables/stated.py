"""The roles of the columns that a user names without saying their roles: --columns L,t1,t2."""

from collections.abc import Collection, Sequence

from phyg.acquisition.tables.candidates import Roles
from phyg.acquisition.tables.gathering import Labelled
from phyg.acquisition.tables.roles import Label, Support
from phyg.acquisition.tables.shapes import Role, Shape
from phyg.errors import InputError


def roles_in_order(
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


def check_units(
    name: str, source: Labelled, shapes: Sequence[Shape], columns: Sequence[int]
) -> None:
    for column in columns:
        if all(source.labels[column].has_other_unit(role) for one in shapes for role in one.roles):
            raise InputError(
                "column_unit",
                "Column {column!r} of {source} is in no unit of length, time or angle that phyg "
                "knows. Choose another, or write its unit as m, cm, mm, s, ms or deg.",
                column=source.table.header(column),
                source=name,
            )
