"""The times in a lab table, with their lengths or heights. Where columns are in doubt, it asks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from phyg.acquisition.extract import Gated, Timing, Timings
from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.lab_columns import Column, no_numbers, take
from phyg.acquisition.tables.names import column_named, listed, split_header
from phyg.acquisition.tables.roles import UNITS, Kind, Role, role_of
from phyg.acquisition.tables.table import Table
from phyg.digits import Typed
from phyg.errors import InputError, Notice, UsageError
from phyg.provenance import Provenance
from phyg.units import scaled

_REPEATS_AGREE = 1.3  # columns further apart than this ratio are not repeats of one time
_SAME_RATIO = 0.05  # a column of ten swings is within this fraction of ten times that of one
_STEPS_BACK = 0.05  # of a clock's steps; a column with more is something else
_FEWEST_GATED = 20  # successive periods; fewer cannot show how the swing decays
_NUMBER_AND_UNIT = re.compile(r"[\d.,]+\s*(\S+?)")


@dataclass(frozen=True)
class Wanted:
    """`distances` is false if the user gave them. `swings` is the count that each time covers."""

    distances: bool
    swings: float | None = None


@dataclass(frozen=True)
class _Plan:
    """The columns to read, by their places. `time_u` has one for all times, or one for each."""

    times: Sequence[int]
    time_u: Sequence[int]
    others: dict[str, int]
    clock: int | None


def holds_timings(table: Table) -> bool:
    roles = _roles(table, _numeric(table))
    return len(roles) == 1 or any(role.kind in ("time", "distance") for role in roles.values())


def has_distances(table: Table) -> bool:
    return any(r.kind == "distance" and r.named for r in _roles(table, _numeric(table)).values())


def has_periods(table: Table) -> bool:
    """Whether a column beside the clock holds times."""
    roles = _roles(table, _numeric(table))
    return any(role.kind == "time" and not is_clock(table.columns[i]) for i, role in roles.items())


def is_clock(column: Floats) -> bool:
    """Whether a column rises as time does. A few steps back are a file's usual faults."""
    values = column[np.isfinite(column)]
    steps = np.diff(values)
    return bool(np.sum(steps > 0) >= _FEWEST_GATED and np.mean(steps < 0) < _STEPS_BACK)


def timings_in(
    source: str, table: Table, shown: str | None, names: Sequence[str], wanted: Wanted
) -> Timings | Gated:
    """`names` are the columns that the user chose, if any. `shown` is the table's own name."""
    if not names:
        _refuse_units_in_cells(source, table)
    roles = _chosen_roles(source, table, names, wanted) if names else _roles(table, _numeric(table))
    plan = _plan(source, table, roles, wanted)
    used = [*plan.others.values(), *plan.times, *plan.time_u]
    used = used if plan.clock is None else [plan.clock, *used]
    chosen = take(source, table, used, ragged=True)
    columns = dict(zip(used, chosen.columns, strict=True))
    cells = {i: _cells(column, roles[i]) for i, column in columns.items()}
    notices = list(chosen.notices)
    bare = [columns[i].name for i in used if roles[i].factor is None and roles[i].kind != "swings"]
    if bare:
        notices.append(Notice("units_assumed", {"columns": listed(bare)}))
    read = Provenance(shown, tuple(column.header for column in chosen.columns))
    plan = _with_spreads(plan, columns, roles, cells)
    if plan.clock is not None:
        pairs = np.array([cells[plan.clock], cells[plan.times[0]]], dtype=float)
        time, periods = pairs[:, np.isfinite(pairs).all(axis=0)]
        return Gated(time, periods, source=source, read=read, notices=tuple(notices))
    rows = _rows(cells, plan)
    whole = [row for row in rows if row.distance is not None or "distance" not in plan.others]
    if len(whole) < len(rows):
        notices.append(Notice("times_left_out", {"count": len(rows) - len(whole)}))
    if not whole:
        raise _which_columns(source, table)
    return Timings(whole, source=source, read=read, notices=tuple(notices))


def _refuse_units_in_cells(source: str, table: Table) -> None:
    """A column of "50 cm" holds no numbers, and would be passed over as if it held remarks."""
    for index, texts in table.texts.items():
        kind = role_of(table.headers[index]).kind
        if kind in UNITS and not np.isfinite(table.columns[index]).any():
            units = (_NUMBER_AND_UNIT.fullmatch(text) for text in texts.values())
            if any(found and found[1] in UNITS[kind] for found in units):
                raise no_numbers(source, table.header(index))


def _cells(column: Column, role: Role) -> list[float | None]:
    return [
        scaled(Typed(value, column.place), role.factor or 1.0) if np.isfinite(value) else None
        for value in column.values.tolist()
    ]


def _with_spreads(
    plan: _Plan,
    columns: dict[int, Column],
    roles: dict[int, Role],
    cells: dict[int, list[float | None]],
) -> _Plan:
    """The ± parts of cells join `cells` as columns of their own, under negative numbers."""
    for i, column in columns.items():
        if column.u is not None:
            cells[~i] = _cells(replace(column, values=column.u), roles[i])
    if not plan.time_u and all(~i in cells for i in plan.times):
        plan = replace(plan, time_u=[~i for i in plan.times])
    if "distance" in plan.others and ~plan.others["distance"] in cells:
        plan = replace(plan, others={"distance_u": ~plan.others["distance"], **plan.others})
    return plan


def _rows(cells: dict[int, list[float | None]], plan: _Plan) -> list[Timing]:
    rows = []
    for row in range(len(cells[plan.times[0]])):
        others = {name: cells[column][row] for name, column in plan.others.items()}
        for repeat, column in enumerate(plan.times):
            time_u = cells[plan.time_u[repeat % len(plan.time_u)]][row] if plan.time_u else None
            if (time := cells[column][row]) is not None:
                rows.append(Timing(time, time_u, **others))
    return rows


def _numeric(table: Table) -> list[int]:
    """The columns of numbers, without any that only counts the rows."""

    def is_counter(index: int) -> bool:
        values = table.columns[index][np.isfinite(table.columns[index])]
        counts = values[0] in (0, 1) and np.isin(np.diff(values), (0, 1)).all()
        restarts = values[0] == 1 and ((np.diff(values) == 1) | (values[1:] == 1)).all()
        role = role_of(table.headers[index])
        return (counts or restarts) and role.factor is None and role.kind != "distance"

    filled = [i for i, column in enumerate(table.columns) if np.isfinite(column).any()]
    return [i for i in filled if not is_counter(i)] or filled


def _roles(table: Table, columns: Sequence[int]) -> dict[int, Role]:
    roles = {i: role_of(table.headers[i]) for i in columns}
    times = {i: role for i, role in roles.items() if role.kind == "time"}
    if times and all(role.is_uncertainty for role in times.values()):  # Δt is then the time itself
        roles |= {
            i: replace(r, is_uncertainty=False) for i, r in times.items() if r.stem[0] in "Δd"
        }
    if len(roles) == 1 and not table.headers[columns[0]]:  # a bare list
        return {i: replace(role, kind="time") for i, role in roles.items()}
    return roles


def _chosen_roles(
    source: str, table: Table, names: Sequence[str], wanted: Wanted
) -> dict[int, Role]:
    """The first is the distance, if one is wanted. Any other that does not say is a time."""
    roles = _roles(table, [column_named(source, table, name) for name in names])
    lacks_distance = wanted.distances and all(role.kind != "distance" for role in roles.values())
    for place, (index, role) in enumerate(roles.items()):
        if role.kind is None and split_header(table.headers[index])[1]:
            raise InputError(
                "column_unit",
                "Column {column!r} of {source} is in no unit of length, time or angle that phyg "
                "knows. Choose another, or write its unit as m, cm, mm, s, ms or deg.",
                column=table.header(index),
                source=source,
            )
        if place == 0 and lacks_distance and role.factor is None and len(roles) > 1:
            roles[index] = replace(role, kind="distance", is_uncertainty=False)
        elif role.kind in (None, "time"):
            roles[index] = replace(role, kind="time", stem="t", is_mean=False)
    return roles


def _plan(source: str, table: Table, roles: dict[int, Role], wanted: Wanted) -> _Plan:
    def of_kind(kind: Kind, uncertainty: bool = False) -> list[int]:
        return [i for i, r in roles.items() if r.kind == kind and r.is_uncertainty == uncertainty]

    def best(columns: list[int]) -> list[int]:
        return [i for i in columns if roles[i].named] or columns

    found = {
        "distance": best(of_kind("distance")),
        "distance_u": best(of_kind("distance", uncertainty=True)),
        "amplitude": best(of_kind("amplitude")),
        "swings": of_kind("swings"),
    }
    if not wanted.distances:
        if any(roles[i].named for i in found["distance"]):
            raise UsageError(
                "two_distances",
                "{source} has its own column {column!r}. Leave out the option that gives it "
                "again, or name the columns of times alone with {option.columns}.",
                source=source,
                column=table.header(found["distance"][0]),
            )
        found["distance"] = found["distance_u"] = []
    times, clock = of_kind("time"), None
    clocks = [i for i in times if is_clock(table.columns[i])]
    if clocks and len(times) > 1 and not found["distance"]:  # a gate's transit time rises too
        clock = max(clocks, key=lambda i: float(np.nanmax(table.columns[i])))
        times.remove(clock)
    chosen = _times(table, {i: roles[i] for i in times}, wanted.swings)
    time_u = of_kind("time", uncertainty=True)
    unexplained = wanted.distances and not found["distance"] and len(roles) > len(times) + 1
    in_doubt = not chosen or unexplained or any(len(columns) > 1 for columns in found.values())
    if in_doubt or len(time_u) not in (0, 1, len(chosen)) or (time_u and chosen != times):
        raise _which_columns(source, table)
    others = {name: columns[0] for name, columns in found.items() if columns}
    return _Plan(chosen, time_u, others, clock)


def _times(table: Table, roles: dict[int, Role], swings: float | None) -> list[int]:
    """The columns that repeat one time; none if the table leaves open which they are."""
    taken = {i: role for i, role in roles.items() if not role.is_mean} or roles
    size = {i: abs(float(np.nanmedian(table.columns[i]))) * (taken[i].factor or 1) for i in taken}
    groups: list[list[int]] = []
    for i, role in taken.items():
        alike = (
            group
            for group in groups
            if taken[group[0]].stem == role.stem
            and max(size[i], size[group[0]]) < _REPEATS_AGREE * min(size[i], size[group[0]])
        )
        if group := next(alike, None):
            group.append(i)
        else:
            groups.append([i])
    if len(groups) > 1 and swings not in (None, 1):
        assert swings is not None
        longer = [swings * size[group[0]] for group in groups]
        groups = [g for g in groups if np.isclose(size[g[0]], longer, rtol=_SAME_RATIO).any()]
    elif len(groups) > 1:
        groups = [group for group in groups if taken[group[0]].is_period]
    return groups[0] if len(groups) == 1 else []


def _which_columns(source: str, table: Table) -> InputError:
    return InputError(
        "which_columns",
        "{source} has these columns: {known}. Name those to use with {option.columns}: first the "
        "length or height, if it is there, then the times, as in {option.columns:1,2}.",
        source=source,
        known=listed([table.header(i) for i in range(len(table.columns))]),
    )
