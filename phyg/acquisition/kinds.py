"""Which kind of data a file holds: a recording, a trace, a stopwatch's export or a lab table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from phyg.acquisition import refusals
from phyg.acquisition.apps.headers import parse_header
from phyg.acquisition.apps.readings import reads_near_g
from phyg.acquisition.apps.stopwatch import sounds_in
from phyg.acquisition.apps.traces import FEWEST_READINGS, clock_of, is_motion, trace_in
from phyg.acquisition.extract import Sounds, Trace
from phyg.acquisition.opening import Opened
from phyg.acquisition.recording import Recording, Sensor, provenance_of
from phyg.acquisition.sources import chosen_sheets, load_each
from phyg.acquisition.tables.arranging import Arranged, arrange
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.clocks import is_clock
from phyg.acquisition.tables.lab_columns import no_readings
from phyg.acquisition.tables.layout import states_roles
from phyg.acquisition.tables.names import which_sheet
from phyg.acquisition.tables.roles import Support, label_of
from phyg.acquisition.tables.shapes import DISTANCE, TIME, Agreement, Shape
from phyg.acquisition.tables.table import Sheet, Table
from phyg.acquisition.tables.ways import Constants
from phyg.errors import ABOUT_THE_FILE, InputError, UsageError
from phyg.provenance import Provenance

_AXIS = re.compile(r"[xyza] ?=")  # a role in a recording


@dataclass(frozen=True)
class Request:
    """What a method asks of a file."""

    choices: Choices
    shapes: Sequence[Shape]
    constants: Constants
    prefer: Sensor = "accelerometer"
    phone_at_rest: bool = False  # so whatever it recorded is a trace of a bob that passes it

    @property
    def takes_traces(self) -> bool:
        return self.prefer == "gyroscope"


@dataclass(frozen=True)
class LabTable:
    """The best of a file's tables, which may not be settled yet."""

    sheet: str
    arranged: Arranged


def kind_of(data: Opened, request: Request) -> Recording | Sounds | Trace | LabTable:
    as_phone = _as_recording(data, request.prefer)
    if (
        isinstance(as_phone, Recording)
        and _is_plainly_motion(as_phone)
        and not request.phone_at_rest
    ):
        return as_phone
    sheets = _sheets(data, request)
    tables, _ = load_each(sheets, request.choices)
    if not request.takes_traces and (runs := sounds_in(tables.values())) is not None:
        read = Provenance(None, ("Acoustic Stopwatch",))
        return Sounds(runs, source=data.name, read=read, sha256=data.sha256())

    # With no names at all, a series that reads like a phone's is taken for one.
    like_a_phone = isinstance(as_phone, Recording) or as_phone.code == "unit_needed"
    signals = {name: t for name, t in tables.items() if not _names_trials(t, request.choices)}
    own = {name for name, table in signals.items() if _holds_motion(table, like_a_phone)}
    traces = {
        name: t for name, t in signals.items() if len(t.columns) > 1 and clock_of(t) is not None
    }
    if found := _lab_table(data, request, sheets, {*own, *traces}):
        return found
    if traces and request.takes_traces and (request.phone_at_rest or not own):
        name = _only(data, {n: t for n, t in traces.items() if n not in own} or traces)
        if trace := trace_in(data.name, traces[name], data.shown(name), request.choices.columns):
            return replace(trace, sha256=data.sha256(), pauses=data.metadata.pauses)
    if isinstance(as_phone, InputError):
        raise as_phone
    return as_phone


def _as_recording(data: Opened, prefer: Sensor) -> Recording | InputError:
    """Or why it is none, which is the refusal if the data are nothing else either."""
    try:
        return data.as_recording(prefer)
    except InputError as error:
        if error.code in ABOUT_THE_FILE:
            raise
        return error
    except UsageError as error:  # the columns of a lab table need not be two, three or four
        if error.code != "columns":
            raise
        return refusals.not_a_table(data.name)


def _sheets(data: Opened, request: Request) -> list[Sheet]:
    """A steel bob shows in the magnetometer, and not in the motion of a phone at rest."""
    magnetic = [sheet for sheet in data.sheets if "magnetometer" in sheet.name.casefold()]
    if magnetic and request.phone_at_rest and request.choices.sheet is None:
        return [min(magnetic, key=lambda sheet: len(sheet.name))]
    return chosen_sheets(data.name, data.sheets, request.choices)


def _lab_table(
    data: Opened, request: Request, sheets: Sequence[Sheet], signals: set[str]
) -> LabTable | None:
    """The sheet that fits best. Among `signals`, only one that plainly has a shape counts."""
    found = {}
    for sheet in sheets:
        try:
            one = arrange(data.name, sheet, request.choices, request.shapes, request.constants)
        except InputError as error:
            if len(sheets) == 1 and not signals and error.code != "not_a_recording":
                raise
            continue
        if len(sheets) == 1 and one.table is not None and not signals:
            _refuse_header_alone(data.name, one.table)
        has_cells = len(one.table) if one.table is not None else any(map(any, one.grid.rows))
        plainly_fits = one.outcome.way and one.outcome.way.agreement == Agreement.FULL
        if plainly_fits or (has_cells and not signals):
            found[sheet.name] = one
    if not found:
        return None

    def merit(name: str) -> tuple[object, ...]:
        return found[name].agreement, found[name].outcome.problem is None

    best = max(found, key=merit)
    equals = [name for name in found if merit(name) == merit(best)]
    if len(equals) > 1:
        outcome = replace(found[best].outcome, problem=which_sheet(data.name, equals))
        return LabTable(best, replace(found[best], outcome=outcome))
    return LabTable(best, found[best])


def _refuse_header_alone(source: str, table: Table) -> None:
    if not table.numeric() and any(label_of(text).names(TIME) for text in table.headers):
        raise no_readings(source)


def _is_plainly_motion(recording: Recording) -> bool:
    """Three axes that hold g or a rotation, or are named as acceleration, can be nothing else."""
    read = provenance_of(recording)
    named = read is not None and any(map(is_motion, read.columns))
    felt = recording.sensor == "gyroscope" or reads_near_g(recording.values, 1.0)
    return recording.has_axes and len(recording) >= FEWEST_READINGS and (named or felt)


def _names_trials(table: Table, choices: Choices) -> bool:
    """Whether a header names lengths, or times that are no clock, or the user has given roles."""
    labels = {i: label_of(table.headers[i]) for i in table.numeric()}
    has_distances = any(one.support(DISTANCE, ()) == Support.NAME for one in labels.values())
    times = [i for i, label in labels.items() if label.support(TIME, ()) > Support.NONE]
    has_periods = any(len(table) < FEWEST_READINGS or not is_clock(table.columns[i]) for i in times)
    has_periods &= sum(map(is_motion, table.headers)) < 3  # three axes, however few their rows
    gives_roles = states_roles(table, choices.columns) and not any(
        map(_AXIS.match, choices.columns)
    )
    return has_distances or has_periods or gives_roles


def _holds_motion(table: Table, like_a_phone: bool) -> bool:
    """In a short table, a bare name such as "a" is no evidence."""
    if len(table) < FEWEST_READINGS:
        return any(is_motion(header) for header in table.headers if parse_header(header).unit)
    return any(map(is_motion, table.headers)) or (like_a_phone and not any(table.headers))


def _only(data: Opened, tables: Mapping[str, Table]) -> str:
    if len(tables) > 1:
        raise which_sheet(data.name, list(tables))
    return next(iter(tables))
