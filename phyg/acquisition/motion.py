"""The data of a pendulum or a drop, from whatever a user gives."""

from collections.abc import Sequence
from dataclasses import replace

from phyg.acquisition.extract import Extract, as_trace
from phyg.acquisition.filling import extract_from
from phyg.acquisition.inputs import Data, as_recording, names_of
from phyg.acquisition.kinds import LabTable, Request, kind_of
from phyg.acquisition.opening import open_data
from phyg.acquisition.recording import Recording, Sensor
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.gathering import Labelled
from phyg.acquisition.tables.search import refuse_twice_given
from phyg.acquisition.tables.shapes import TableShape
from phyg.options import Given

Motion = Recording | Extract


def load_motion(
    items: Sequence[Data],
    given: Given,
    table: TableShape,
    prefer: Sensor = "accelerometer",
    *,
    phone_at_rest: bool = False,
) -> list[Motion]:
    """With `phone_at_rest`, whatever the phone recorded is a trace of a bob that passes it."""
    request = replace(request_for(given, table), prefer=prefer, phone_at_rest=phone_at_rest)
    loaded = []
    for place, item in enumerate(items):
        constants = {
            role: [values[place]] if len(values) == len(items) else values
            for role, values in request.constants.items()
        }
        loaded.append(_load(item, replace(request, constants=constants)))
    names = names_of(items, [one.source for one in loaded])
    return [replace(one, source=name) for one, name in zip(loaded, names, strict=True)]


def request_for(given: Given, table: TableShape) -> Request:
    shapes = table.all_shapes
    constants = {
        role.name: given.numbers(role.option) if role.option.many else [given.required(role.option)]
        for shape in shapes
        for role in shape.roles
        if role.option and given.has(role.option)
    }
    return Request(Choices.of(given), shapes, constants)


def _load(item: Data, request: Request) -> Motion:
    if isinstance(item, Extract):
        return item
    if isinstance(item, Recording):
        recording = as_recording(item, request.choices)
        return as_trace(recording) if request.phone_at_rest else recording
    with open_data(item, request.choices) as data:
        found = kind_of(data, request)
    if not isinstance(found, LabTable):
        return found
    table, outcome = found.arranged.table, found.arranged.outcome
    if outcome.problem:
        raise outcome.problem
    assert table is not None and outcome.way
    named = bool(request.choices.columns)
    refuse_twice_given(data.name, Labelled(table), outcome.way, request.constants, named)
    extract = extract_from(data.name, data.shown(found.sheet), found.arranged)
    return replace(extract, sha256=data.sha256())
