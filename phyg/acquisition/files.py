"""`read`: the recording in a file or folder."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Unpack, get_args

from phyg.acquisition import refusals
from phyg.acquisition.apps.headers import is_foreign, sensor_named
from phyg.acquisition.apps.phyphox_metadata import Metadata
from phyg.acquisition.apps.readings import reads_near_g, recordings_in, unit_factor
from phyg.acquisition.recording import Recording, Sensor, provenance_of
from phyg.acquisition.sources import (
    Contents,
    PathLike,
    chosen_sheets,
    name_of,
    opened,
    sha256_of,
    table_name,
)
from phyg.acquisition.tables.choices import READING, Choices, Reading
from phyg.acquisition.tables.table import Progress, Sheet
from phyg.errors import InputError, Notice, UsageError
from phyg.keywords import checks_keywords
from phyg.options import read_options

_SENSORS: tuple[Sensor, ...] = get_args(Sensor)
_IRRELEVANT = ("not_a_recording", "other_sensor")


@checks_keywords
def read(
    path: PathLike,
    *,
    unit: str | None = None,
    prefer: Sensor = "accelerometer",
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> Recording:
    """Read an export of phyphox (CSV, zip, folder, Excel, saved state), or a like table.

    Parameters
    ----------
    unit
        "g" or "m/s^2", for a file that names none.
    prefer
        The sensor to take, if it is there among several; `Recording.sensor` says what was.
    progress
        Called with the fraction read so far.
    columns
        The names or numbers of time, x, y and z; of x, y and z; of time and |a|; or of |a|.
    sheet, rows
        The sheet or the file within, and the lines that hold the table, as in "5-12".
    header, decimal
        Whether a first row of numbers names the columns; and "point" or "comma".

    Returns
    -------
    A `Recording`, in SI units.

    Raises
    ------
    InputError
        If the file is missing or damaged, or contains no recording.
    UsageError
        If an argument makes no sense.

    Examples
    --------
    >>> recording = phyg.read("data/simulated-rest.csv")
    >>> recording.sensor, recording.values.shape[1]
    ('accelerometer', 3)
    """
    if not isinstance(path, str | os.PathLike):
        raise UsageError(
            "not_data",
            "{command.read} takes the path of a file, not an object of type {kind}. A DataFrame "
            "can go straight to {command.analyze} and the other methods.",
            kind=type(path).__name__,
        )
    choices = Choices.of(read_options(READING, {"unit": unit, **reading}))
    return read_chosen(Path(path), choices, prefer, progress)


def read_chosen(
    path: Path, choices: Choices, prefer: Sensor = "accelerometer", progress: Progress | None = None
) -> Recording:
    unit_factor(choices.unit)
    if prefer not in _SENSORS:
        raise UsageError(
            "sensor",
            "There is no sensor {sensor!r}. Choose one of: {known}.",
            sensor=prefer,
            known=", ".join(_SENSORS),
        )
    with opened(path, progress) as contents:
        return recording_in(path, contents, choices, prefer)


def recording_in(path: Path, contents: Contents, choices: Choices, prefer: Sensor) -> Recording:
    """The best recording in a file that is open."""
    sheets, metadata = contents
    with ThreadPoolExecutor(1) as aside:
        sheets = chosen_sheets(name_of(path), sheets, choices)
        digests = {file: aside.submit(sha256_of, file) for file in {s.path for s in sheets}}
        sheet, recording = _choose(sheets, prefer, choices, path)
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
    sheets: Sequence[Sheet], prefer: Sensor, choices: Choices, path: Path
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
            name = table_name(path, sheet.name)
            recordings = recordings_in(sheet.load(choices), sheet.name, name, choices)
            found += [(sheet, recording) for recording in recordings]
        except InputError as error:
            if error.code == "too_large":
                raise
            if error.code in _IRRELEVANT or not (found and promise(sheet)):
                errors.append(error)

    wanted = [pair for pair in found if pair[1].sensor == prefer]
    faults = [error for error in errors if error.code not in _IRRELEVANT]
    if not wanted:
        if faults or not found:
            raise next(iter(faults or errors), refusals.not_a_table(name_of(path)))
        return min(found, key=lambda pair: order.index(pair[1].sensor))
    if prefer == "accelerometer":  # three unnamed axes may be the magnetometer's
        wanted = [pair for pair in wanted if reads_near_g(pair[1].values, 1.0)] or wanted
    sheet, recording = wanted[0]
    if others := len(wanted) - 1 + sum(error.code != "no_samples" for error in faults):
        read, used = provenance_of(recording), sheet.name
        if read and sum(other is sheet for other, _ in wanted) > 1:  # runs side by side
            used = read.columns[-1]
        notice = Notice("several_recordings", {"used": used, "others": others})
        recording = replace(recording, notices=(*recording.notices, notice))
    return sheet, recording


def require_export(recording: Recording) -> None:
    """Among other people's files, a table of results must not be taken for a recording."""
    if not (recording.timed or recording.has_axes):
        raise InputError(
            "not_a_recording",
            "{source} has neither times nor axes, so it may be a table of results. If it is a "
            "recording, measure it alone, save its result as JSON, and compare that.",
            source=recording.source,
        )
