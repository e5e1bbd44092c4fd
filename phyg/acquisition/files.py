"""`read`: the recording in a file or folder."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import get_args

from phyg.acquisition import refusals
from phyg.acquisition.apps.columns import select_columns
from phyg.acquisition.apps.headers import is_foreign, sensor_named
from phyg.acquisition.apps.phyphox_metadata import Metadata
from phyg.acquisition.apps.readings import to_recording, unit_factor
from phyg.acquisition.recording import Recording, Sensor
from phyg.acquisition.sources import PathLike, name_of, opened, sha256_of
from phyg.acquisition.tables.table import Progress, Sheet
from phyg.errors import InputError, Notice, UsageError

_SENSORS: tuple[Sensor, ...] = get_args(Sensor)
_IRRELEVANT = ("not_a_recording", "other_sensor")


def read(
    path: PathLike,
    *,
    unit: str | None = None,
    prefer: Sensor = "accelerometer",
    progress: Progress | None = None,
) -> Recording:
    """Read an export of phyphox (CSV, zip, folder, Excel, saved state), or a like table.

    `unit` is "g" or "m/s^2", for a file that names none. Among several sensors, `prefer` is
    taken if it is there; `Recording.sensor` says what was. `progress` is called with the
    fraction read so far.
    """
    path, factor = Path(path), unit_factor(unit)
    if prefer not in _SENSORS:
        raise UsageError(
            "sensor",
            "There is no sensor {sensor!r}. Choose one of: {known}.",
            sensor=prefer,
            known=", ".join(_SENSORS),
        )
    with opened(path, progress) as (sheets, metadata), ThreadPoolExecutor(1) as aside:
        digests = {file: aside.submit(sha256_of, file) for file in {s.path for s in sheets}}
        sheet, recording = _choose(sheets, prefer, factor, name_of(path))
        digest = digests[sheet.path].result()
    if not metadata.fits(float(recording.time[-1])):
        metadata = Metadata(notices=(Notice("metadata_ignored"),))
    return replace(
        recording,
        source=name_of(path),
        device=metadata.device,
        pauses=metadata.pauses,
        sha256=digest,
        notices=(*recording.notices, *metadata.notices),
    )


def _choose(
    sheets: Sequence[Sheet], prefer: Sensor, factor: float | None, source: str
) -> tuple[Sheet, Recording]:
    """Load sheets, the likeliest first, and keep the best recording among them."""
    order = [prefer, *(sensor for sensor in _SENSORS if sensor != prefer)]

    def promise(sheet: Sheet) -> int:
        if is_foreign(sheet.name):
            return len(order)
        return order.index(sensor_named(sheet.name) or "accelerometer")

    found: list[tuple[Sheet, Recording]] = []
    errors: list[InputError] = []
    for sheet in sorted(sheets, key=promise):
        if promise(sheet) and any(recording.sensor == prefer for _, recording in found):
            break
        try:
            table = sheet.load()
            for selection in select_columns(table):
                found.append((sheet, to_recording(table, selection, sheet.name, factor)))
        except InputError as error:
            if error.code == "too_large":
                raise
            if error.code in _IRRELEVANT or not (found and promise(sheet)):
                errors.append(error)

    wanted = [pair for pair in found if pair[1].sensor == prefer]
    faults = [error for error in errors if error.code not in _IRRELEVANT]
    if not wanted:
        if faults or not found:
            raise next(iter(faults or errors), refusals.not_a_table(source))
        return min(found, key=lambda pair: order.index(pair[1].sensor))
    sheet, recording = wanted[0]
    if others := len(wanted) - 1 + sum(error.code != "no_samples" for error in faults):
        notice = Notice("several_recordings", {"used": sheet.name, "others": others})
        recording = replace(recording, notices=(*recording.notices, notice))
    return sheet, recording


def read_export(path: Path, unit: str | None = None) -> Recording:
    """`read`, except that a table of results, with its column near 9.8, is not taken for one."""
    recording = read(path, unit=unit)
    if not (recording.timed or recording.has_axes):
        raise InputError(
            "not_a_recording",
            "{source} has neither times nor axes, so it may be a table of results. If it is a "
            "recording, save its result with phyg analyze --json, and compare that.",
            source=recording.source,
        )
    return recording
