"""A table of anything against time: a magnetic field, light, or a position in a video."""

from collections.abc import Sequence

import numpy as np

from phyg.acquisition.apps.headers import names_acceleration, parse_header
from phyg.acquisition.apps.readings import in_seconds, unused_in
from phyg.acquisition.extract import Trace
from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.clocks import elapsed, is_clock
from phyg.acquisition.tables.names import column_named
from phyg.acquisition.tables.table import Table
from phyg.errors import Notice
from phyg.provenance import Provenance

FEWEST_READINGS = 50  # in a trace; a shorter table is one of lengths and times
_COUNTS = ("frame", "step", "index", "sample", "n")  # rise with time, but are no signal


def clock_of(table: Table) -> int | None:
    """The column that a trace's readings run along."""
    if len(table) < FEWEST_READINGS:
        return None
    roles = [parse_header(header).role for header in table.headers]
    timed = [i for i, role in enumerate(roles) if role == "time"]
    candidates = timed or [*table.clocks] or ([] if table.headers[0] else [0])
    return next((i for i in candidates if is_clock(table.clocks.get(i, table.columns[i]))), None)


def is_motion(header: str) -> bool:
    """Whether a column is of the phone's own acceleration or rotation."""
    parsed = parse_header(header)
    unnamed_unit = parsed.unit is None and bool(parsed.sensor or names_acceleration(header))
    return parsed.unit in ("m/s2", "rad/s") or unnamed_unit


def trace_in(source: str, table: Table, shown: str | None, names: Sequence[str]) -> Trace | None:
    """`names` are the time and the signals, if the user chose them."""
    clock = clock_of(table)
    signals = [column_named(source, table, name) for name in names] or [
        i
        for i, column in enumerate(table.columns)
        if np.isfinite(column).mean() > 0.5 and table.headers[i].casefold() not in _COUNTS
    ]
    if len(names) > 1:
        clock = signals[0]
    signals = [i for i in signals if i != clock and not is_clock(table.columns[i])]
    if clock is None or not signals:
        return None
    time = table.clocks.get(clock, table.columns[clock])
    values = np.column_stack([table.columns[i] for i in signals])
    good = np.isfinite(time) & np.isfinite(values).all(axis=1)
    if good.sum() < FEWEST_READINGS:
        return None
    notices = list(table.notices)
    if dropped := int((~good).sum()) + table.cut_short:
        notices.append(Notice("rows_dropped", {"rows": dropped}))
    if clock in table.clocks:
        seconds: Floats | None = elapsed(time[good])
    else:
        seconds = in_seconds(time[good], parse_header(table.headers[clock]), notices)
    if seconds is None:
        return None
    used = [clock, *signals]
    read = Provenance(shown, tuple(map(table.header, used)), unused_columns=unused_in(table, used))
    return Trace(seconds, values[good], source=source, read=read, notices=tuple(notices))
