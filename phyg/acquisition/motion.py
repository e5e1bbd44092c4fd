"""The data of a pendulum or a drop: a recording, a trace, a stopwatch's export or a lab table."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, cast

from phyg.acquisition import refusals
from phyg.acquisition.apps.frames import table_of
from phyg.acquisition.apps.headers import parse_header
from phyg.acquisition.apps.readings import reads_near_g
from phyg.acquisition.apps.stopwatch import sounds_in
from phyg.acquisition.apps.traces import FEWEST_READINGS, clock_of, is_motion, trace_in
from phyg.acquisition.extract import Extract, Sounds, as_trace
from phyg.acquisition.inputs import Data, WatchedFile, as_recording, names_of
from phyg.acquisition.recording import Recording, Sensor, provenance_of
from phyg.acquisition.sources import name_of, opened, read_tables, sha256_of, table_name
from phyg.acquisition.tables.choices import Choices, TableShape
from phyg.acquisition.tables.names import which_sheet
from phyg.acquisition.tables.table import Table
from phyg.acquisition.tables.timings import (
    Wanted,
    has_distances,
    has_periods,
    holds_timings,
    timings_in,
)
from phyg.errors import ABOUT_THE_FILE, InputError, UsageError
from phyg.options import Given
from phyg.provenance import Provenance

if TYPE_CHECKING:
    import pandas as pd

Motion = Recording | Extract


def load_motion(
    items: Sequence[Data],
    given: Given,
    shape: TableShape,
    prefer: Sensor = "accelerometer",
    *,
    phone_at_rest: bool = False,
) -> list[Motion]:
    """With `phone_at_rest`, whatever the phone recorded is a trace of a bob that passes it."""
    has_distance = shape.distance is not None and given.has(shape.distance)
    wanted = Wanted(not has_distance, given.number(shape.count) if shape.count else None)
    loaded = [_load(item, Choices.of(given), wanted, prefer, phone_at_rest) for item in items]
    names = names_of(items, [one.source for one in loaded])
    return [replace(one, source=name) for one, name in zip(loaded, names, strict=True)]


def _load(
    item: Data, choices: Choices, wanted: Wanted, prefer: Sensor, phone_at_rest: bool = False
) -> Motion:
    if isinstance(item, Extract):
        return item
    try:
        outcome: Recording | InputError = as_recording(item, choices, prefer)
    except InputError as error:
        if error.code in ABOUT_THE_FILE:
            raise
        outcome = error
    except UsageError as error:  # the columns of a lab table need not be two, three or four
        if error.code != "columns":
            raise
        outcome = refusals.not_a_table(_name(item))
    if isinstance(item, Recording) and isinstance(outcome, Recording):
        return as_trace(outcome) if phone_at_rest else outcome
    like_a_phone = isinstance(outcome, Recording) or outcome.code == "unit_needed"
    if isinstance(outcome, Recording) and _is_plainly_motion(outcome) and not phone_at_rest:
        return outcome
    found = _extract(item, choices, wanted, prefer == "gyroscope", phone_at_rest, like_a_phone)
    if found is None and isinstance(outcome, InputError):
        raise outcome
    return found or cast("Recording", outcome)


def _is_plainly_motion(recording: Recording) -> bool:
    """Three axes that hold g or a rotation, or are named as acceleration, can be nothing else."""
    read = provenance_of(recording)
    named = read is not None and any(map(is_motion, read.columns))
    felt = recording.sensor == "gyroscope" or reads_near_g(recording.values, 1.0)
    return recording.has_axes and len(recording) >= FEWEST_READINGS and (named or felt)


def _name(item: Data) -> str:
    if isinstance(item, WatchedFile):
        return item.name
    return name_of(Path(item)) if isinstance(item, str | os.PathLike) else "DataFrame"


def _extract(
    item: Data,
    choices: Choices,
    wanted: Wanted,
    swings: bool,
    phone_at_rest: bool,
    like_a_phone: bool,
) -> Extract | None:
    """What the tables hold; None if they are the phone's own motion, or nothing of use."""
    source, sha256, pauses = _name(item), None, cast("tuple[float, ...]", ())
    if isinstance(item, str | os.PathLike):
        path = Path(item)
        tables = {table_name(path, name): one for name, one in read_tables(path, choices).items()}
        sha256 = sha256_of(path) if path.is_file() else None
        with opened(path) as (_, metadata):
            pauses = metadata.pauses
    else:
        tables = {None: table_of(cast("pd.DataFrame", item), choices)}
    if not swings and (runs := sounds_in(tables.values())) is not None:
        read = Provenance(None, ("Acoustic Stopwatch",))
        return Sounds(runs, source=source, read=read, sha256=sha256)
    own = {name: t for name, t in tables.items() if _holds_motion(t)}
    if like_a_phone:  # with no names at all, a series that reads like a phone's is taken for one
        own |= {n: t for n, t in tables.items() if not any(t.headers) and len(t) >= FEWEST_READINGS}
    series = {name: t for name, t in tables.items() if _is_trace(t)}
    own = {name: t for name, t in own.items() if not has_distances(t) and not has_periods(t)}
    if own and not phone_at_rest:
        return None
    if series:
        name, table = _only(source, {n: t for n, t in series.items() if n not in own} or series)
        trace = trace_in(source, table, name, choices.columns) if swings else None
        return trace and replace(trace, sha256=sha256, pauses=pauses)
    if not any(len(table) for table in tables.values()):
        return None
    typed = {name: t for name, t in tables.items() if holds_timings(t) or not any(t.headers)}
    name, table = _only(source, typed or tables)
    return replace(timings_in(source, table, name, choices.columns, wanted), sha256=sha256)


def _holds_motion(table: Table) -> bool:
    """In a short table, a bare name such as "a" is no evidence."""
    with_units = [header for header in table.headers if parse_header(header).unit]
    return any(map(is_motion, table.headers if len(table) >= FEWEST_READINGS else with_units))


def _is_trace(table: Table) -> bool:
    has_signals = len(table.columns) > 1 and not has_distances(table) and not has_periods(table)
    return has_signals and clock_of(table) is not None


def _only(source: str, tables: Mapping[str | None, Table]) -> tuple[str | None, Table]:
    if len(tables) > 1:
        raise which_sheet(source, [name or source for name in tables])
    return next(iter(tables.items()))
