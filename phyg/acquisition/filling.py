"""From a table whose layout is settled to what a method takes."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from phyg.acquisition.extract import Series, Timing, Timings
from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.arranging import Arranged
from phyg.acquisition.tables.gathering import Gathered, Labelled, columns_of, factor_of, for_each
from phyg.acquisition.tables.lab_columns import ChosenColumns, provenance, take
from phyg.acquisition.tables.names import listed
from phyg.acquisition.tables.shapes import AMPLITUDE, SWINGS, Role
from phyg.acquisition.tables.table import Table, table_under
from phyg.acquisition.tables.ways import Way
from phyg.digits import Typed
from phyg.errors import Notice
from phyg.units import LENGTH


def extract_from(name: str, shown: str | None, arranged: Arranged) -> Timings | Series:
    """`shown` is the table's own name, if its file has several."""
    table, way = arranged.table, arranged.outcome.way
    assert table is not None and way
    merged = _merged_columns(table, way)
    table = _filled_down(table, merged)
    order = [role.name for role in sorted(way.shape.all_roles, key=_place_in_a_list)]
    used = sorted(way.uses, key=lambda i: order.index(way.uses[i].role))
    chosen = take(name, table, used, ragged=True)
    notices = _assumptions(Labelled(table), way, arranged.turned_by_phyg)
    notices += [Notice("merged_cells", {"column": table.header(i)}) for i in merged]
    notices += chosen.notices

    found = _with_uncertainties(Labelled(table), way, chosen.rows)
    needed = [r.name for r in way.shape.roles if r.needed and r.name in found.values]
    filled = {
        n: np.isfinite(found.values[n]).reshape(found.rows.size, -1).any(axis=1) for n in needed
    }
    whole = np.all(list(filled.values()), axis=0)
    repeated = next((role for role in way.shape.roles if role.repeats), None)
    if repeated and (lost := int((filled[repeated.name] & ~whole).sum())):
        notices.append(Notice("times_left_out", {"count": lost}))
    lines = (found.rows[whole] + table.first_line).tolist()
    notices = [n for n in notices if n.code != "label_kept" or n.figures["line"] in lines]
    read = provenance(table, used, np.unique(found.rows[whole]), shown)
    read = replace(read, turned=bool(arranged.choices.transpose))
    places = _places(way, used, chosen)
    common = {"source": name, "read": read, "notices": tuple(notices)}
    common |= {"shape": way.shape.name, "agreement": way.agreement}
    if not repeated:
        values = {role: numbers[whole] for role, numbers in found.values.items()}
        return Series(values, lines, places, **common)  # type: ignore[arg-type]
    rows = _timings(table, way, found, places)
    left_out = _left_out(table, arranged, way, places)
    return Timings(rows, left_out, **common)  # type: ignore[arg-type]


def _place_in_a_list(role: Role) -> tuple[bool, bool]:
    """What a row says besides comes before its times, and their uncertainties come last."""
    return role.repeats, role.repeats and not role.needed


def _merged_columns(table: Table, way: Way) -> list[int]:
    """Those that are written once for several rows. A single gap is a missing number."""
    trials = [
        i for role in way.shape.roles if role.repeats for i in columns_of(way.uses, role.name)
    ]
    if not (trials and table.grid.whole):
        return []
    table = table_under(table.name, table.head, table.grid, table.head.start + len(table))
    timed = np.any([np.isfinite(table.columns[i]) for i in trials], axis=0)

    def is_merged(column: int) -> bool:
        written = np.isfinite(table.columns[column])[timed]
        before_a_gap = written[:-1] & ~written[1:]
        return bool(written[:1].any() and 2 * before_a_gap.sum() > written.sum())

    repeating = {role.name for role in way.shape.all_roles if role.repeats}
    return [i for i, use in way.uses.items() if use.role not in repeating and is_merged(i)]


def _filled_down(table: Table, columns: list[int]) -> Table:
    if not columns:
        return table
    grid, start = table.grid, table.head.start
    for column in columns:
        grid = grid.filled_down(column, start)
    gaps = [start + row for row in table.left_out]
    return table_under(table.name, table.head, grid, start + len(table), gaps)


def _with_uncertainties(source: Labelled, way: Way, rows: np.ndarray) -> Gathered:
    found = source.gather(way.shape, way.uses, rows)
    trials = found.rows.size // max(rows.size, 1)
    for role in way.shape.roles:
        if role.uncertainty and (u := source.uncertainties(role, way.uses, rows)) is not None:
            found.values[role.uncertainty.name] = for_each(u, max(trials, u.shape[1]))
    return found


def _places(way: Way, used: list[int], chosen: ChosenColumns) -> dict[str, int]:
    """That of the finest digit that was typed for each role, in SI units."""
    roles, places = {role.name: role for role in way.shape.all_roles}, dict[str, int]()
    for index, column in zip(used, chosen.columns, strict=True):
        use = way.uses[index]
        place = column.place + round(math.log10(factor_of(roles[use.role], use.unit)))
        places[use.role] = min(place, places.get(use.role, place))
    return places


def _timings(table: Table, way: Way, found: Gathered, places: Mapping[str, int]) -> list[Timing]:
    time = next(role.name for role in way.shape.roles if role.repeats)
    distance = next((r.name for r in way.shape.roles if r.dimension is LENGTH), "")
    fields = {"time": time, "time_u": f"{time}_u", "distance": distance}
    fields |= {"distance_u": f"{distance}_u", "amplitude": AMPLITUDE.name, "swings": SWINGS.name}
    cells = {
        field: _typed(found.values[role], places.get(role))
        for field, role in fields.items()
        if role in found.values
    }
    timings = []
    for i, (row, column) in enumerate(
        zip(found.rows.tolist(), found.columns.tolist(), strict=True)
    ):
        own = {field: values[i] for field, values in cells.items()}
        if (seconds := own.pop("time")) is not None and own.get("distance", 0) is not None:
            timings.append(Timing(seconds, **own, line=table.first_line + row, column=column + 1))
    return timings


def _typed(values: Floats, place: int | None) -> list[float | None]:
    """Rounded to what a float holds, so that 99.4 cm and 0.994 m are the same length."""
    tidy = (float(f"{x:.15g}") if math.isfinite(x) else None for x in values.tolist())
    return [x if x is None or place is None else Typed(x, place) for x in tidy]


def _left_out(
    table: Table, arranged: Arranged, way: Way, places: Mapping[str, int]
) -> list[Timing]:
    """The times in the rows of this table that the user has left out."""
    if not (arranged.choices.lines and table.grid.whole):
        return []
    start = table.head.start
    stop = next((part.stop for part in table.grid.sections() if start in part), start)
    full = table_under(table.name, table.head, table.grid, stop)
    rows = np.array(
        [i for i in range(len(full)) if not arranged.choices.takes(start + i)], dtype=int
    )
    return _timings(full, way, Labelled(full).gather(way.shape, way.uses, rows), places)


def _assumptions(source: Labelled, way: Way, turned: bool) -> list[Notice]:
    """What nobody stated, with an unusual unit first."""
    table, roles = source.table, {role.name: role for role in way.shape.roles}
    notices, usual = [], []
    for name, role in roles.items():
        columns = [i for i in columns_of(way.uses, name) if i in way.guessed]
        if columns and (unit := way.uses[columns[0]].unit) != role.guesses[0]:
            names = listed([table.header(i) for i in columns])
            notices.append(Notice("unit_chosen", {"columns": names, "unit": unit}))
        else:
            usual += columns
    if way.unnamed:
        notices.append(Notice("roles_assumed", {"columns": way.text}))
    if turned:
        notices.append(Notice("table_turned"))
    if usual:
        units = ", ".join(dict.fromkeys(way.uses[i].unit for i in usual))
        names = listed([table.header(i) for i in usual])
        notices.append(Notice("units_assumed", {"columns": names, "units": units}))
    return notices
