"""Saved states of phyphox: XML with the data inside (to 1.2), or a zip of binary buffers (1.3)."""

from collections.abc import Callable, Mapping
from functools import partial
from xml.etree.ElementTree import Element, ParseError

import numpy as np

from phyg.acquisition import limits, refusals
from phyg.acquisition.apps.phyphox_metadata import Metadata, metadata_from, rows_of
from phyg.acquisition.recording import Floats
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.table import Sheet, Table
from phyg.acquisition.tables.text import Member

Buffers = Callable[[str], Floats]

_MAX_ELEMENTS = 200_000
_SENSORS = {  # the type of a sensor: the name and unit that an export would give it
    "accelerometer": ("Accelerometer", "m/s^2"),
    "linear_acceleration": ("Linear Acceleration", "m/s^2"),
    "gravity": ("Gravity", "m/s^2"),
    "gyroscope": ("Gyroscope", "rad/s"),
}


def open_xml_state(member: Member) -> tuple[list[Sheet], Metadata]:
    root = _parse(member)
    texts = {
        _text(container): container.get("init", "")
        for container in root.iterfind("{*}data-containers/{*}container")
    }

    def buffer(name: str) -> Floats:
        text = texts.get(name, "")
        limits.check_rows(member.name, text.count(",") + 1)
        try:
            return np.array(text.split(",") if text.strip() else [], dtype=float)
        except ValueError as error:
            raise refusals.corrupt(member.name) from error

    events = [
        [event.tag.rpartition("}")[2], event.get("experimentTime", "")]
        for event in root.iterfind("{*}events/*")
    ]
    return _sheets(root, buffer, member), metadata_from([], events)


def open_zipped_state(members: Mapping[str, Member]) -> list[Sheet]:
    experiment = members["experiment.phyphox"]
    index = {row[0]: row[1:] for row in rows_of(members["data/index.csv"])[1:] if len(row) == 3}

    def buffer(name: str) -> Floats:
        file, count = index.get(name, ("", "0"))
        if count == "0":
            return np.empty(0)
        data = members.get(f"data/{file.removeprefix('data/')}")
        if data is None or data.size % 8 or count != str(data.size // 8):
            raise refusals.corrupt(experiment.path.name)
        limits.check_rows(experiment.path.name, data.size // 8)
        return np.frombuffer(data.head(data.size), "<f8")

    return _sheets(_parse(experiment), buffer, experiment)


def _parse(member: Member) -> Element:
    from defusedxml import ElementTree

    limits.check_size(member.name, member.size, limits.MAX_DOCUMENT_BYTES)
    data = member.head(member.size)
    if data.count(b"<") > _MAX_ELEMENTS:
        raise refusals.corrupt(member.name)
    try:
        return ElementTree.fromstring(data.lstrip())
    except (ParseError, ValueError, LookupError) as error:  # entities are a ValueError
        raise refusals.corrupt(member.name) from error


def _text(element: Element) -> str:
    return (element.text or "").strip()


def _sheets(root: Element, buffer: Buffers, member: Member) -> list[Sheet]:
    """A sheet for each motion sensor, then one for each exported set that is not their copy."""
    layouts: list[tuple[str, dict[str, str]]] = []
    for sensor in root.iterfind("{*}input/{*}sensor"):
        if sensor.get("type") not in _SENSORS:
            continue
        name, unit = _SENSORS[sensor.attrib["type"]]
        outputs = {out.get("component"): _text(out) for out in sensor.iterfind("{*}output")}
        headers = {"t": "Time (s)", "abs": f"Absolute {name} ({unit})"}
        headers |= {axis: f"{name} {axis} ({unit})" for axis in "xyz"}
        layouts.append((name, {headers[c]: outputs[c] for c in headers if c in outputs}))
    wired = {buffer_name for _, columns in layouts for buffer_name in columns.values()}
    for exported in root.iterfind("{*}export/{*}set"):
        columns = {data.get("name", ""): _text(data) for data in exported.iterfind("{*}data")}
        if not wired.issuperset(columns.values()):
            layouts.append((exported.get("name", ""), columns))
    return [
        Sheet(name, partial(_table, member.path.name, columns, buffer), member.path)
        for name, columns in layouts[: limits.MAX_MEMBERS]
        if columns
    ]


def _table(source: str, names: Mapping[str, str], buffer: Buffers, _: Choices) -> Table:
    buffers: list[Floats] = []
    rows = 0
    for name in names.values():
        buffers.append(buffer(name))
        rows = max(rows, buffers[-1].size)
        limits.check_rows(source, rows, len(names))
    columns = tuple(np.full(rows, np.nan) for _ in buffers)
    for column, values in zip(columns, buffers, strict=True):
        column[: values.size] = np.where(np.isfinite(values), values, np.nan)
    return Table(source, tuple(names), columns)
