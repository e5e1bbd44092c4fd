"""The export of phyphox's Acoustic or Motion Stopwatch: when it heard each sound."""

import math
import re
from collections.abc import Iterable

import numpy as np

from phyg.acquisition.apps.headers import parse_header
from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.table import Table
from phyg.errors import InputError

_COLUMN = re.compile(r"\W*(event time|start|stop \d|stop)\b", re.IGNORECASE)
_COLLISION = re.compile(r"Bounce 0 \(s\)")


def sounds_in(sheets: Iterable[Table]) -> list[list[float]] | None:
    """The times of the sounds in each run, in seconds. None if this is no stopwatch export.

    Most versions of the app write their running clock after the last sound, as if it were one
    more. So the last time of a run may be either. It is infinite where there is surely no clock.
    """
    tables = [_columns(table) for table in sheets]
    for columns in tables:  # the sheet "All"
        if "event time" in columns:
            events = columns["event time"]
            return [events[np.isfinite(events)].tolist()]
    for columns in tables:  # "Simple"; a user may have stacked the rows of several exports
        if {"start", "stop"} <= columns.keys():
            rows = np.column_stack([columns["start"], columns["stop"]])
            return [[*row.tolist(), math.inf] for row in rows if np.isfinite(row).all()]
    for columns in tables:  # "Multiple", where the places not yet used hold 0
        if {"start", "stop 1"} <= columns.keys():
            rows = np.column_stack([columns[name] for name in sorted(columns)])
            return [[row[0], *row[1:][row[1:] > 0]] for row in rows if np.isfinite(row[0])]
    return None


def _holes(table: Table, column: int) -> list[int]:
    """The rows that hold other numbers, but none in this column."""
    filled = np.isfinite(table.columns)
    return [int(row) for row in np.flatnonzero(filled.any(axis=0) & ~filled[column])]


def _columns(table: Table) -> dict[str, Floats]:
    if any(_COLLISION.match(header) for header in table.headers):
        raise InputError(
            "other_experiment",
            '{source} is from phyphox\'s "(In)elastic collision". The app calculated the heights '
            'from g = 9.81 m/s², so they cannot measure g. Instead, use "Acoustic Stopwatch" to '
            "time single falls from a measured height.",
            source=table.name,
        )
    columns = {}
    for i, header in enumerate(table.headers):
        if name := _COLUMN.match(header):
            column, texts = table.columns[i], dict(table.texts.get(i, {}))
            if name[1].casefold() == "event time":  # one lost sound would pair the wrong ones
                texts = dict.fromkeys(_holes(table, i), "") | texts
            if texts:
                raise InputError(
                    "damaged_numbers",
                    'Line {line} of {source} has "{text}", which is not a time. Use the original '
                    "export, or type the times with {option.time}.",
                    source=table.name,
                    line=table.first_line + min(texts),
                    text=texts[min(texts)][:40],
                )
            columns[name[1].casefold()] = column * parse_header(header).factor
    return columns
