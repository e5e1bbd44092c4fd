"""One item of data, read as a method asks for it."""

from dataclasses import replace

from phyg.acquisition.extract import Extract, as_trace
from phyg.acquisition.filling import extract_from
from phyg.acquisition.inputs import Data, as_recording
from phyg.acquisition.kinds import LabTable, Request, kind_of
from phyg.acquisition.opening import open_data
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.gathering import Labelled
from phyg.acquisition.tables.search import refuse_twice_given
from phyg.acquisition.tables.shapes import TableShape
from phyg.options import Given


def request_for(given: Given, table: TableShape) -> Request:
    shapes = table.all_shapes
    constants = {
        role.name: given.numbers(role.option) if role.option.many else [given.required(role.option)]
        for shape in shapes
        for role in shape.roles
        if role.option and given.has(role.option)
    }
    return Request(Choices.of(given), shapes, constants)


def load(item: Data, request: Request) -> Recording | Extract:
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
