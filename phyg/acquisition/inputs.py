"""What the public functions accept as data, and what each item is called."""

import itertools
import os
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from phyg.acquisition.apps.frames import from_frame
from phyg.acquisition.apps.readings import reads_near_g, unit_factor
from phyg.acquisition.files import read_chosen, require_export
from phyg.acquisition.recording import STANDARD_GRAVITY, Recording, Sensor
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.table import Progress
from phyg.errors import Notice, UsageError
from phyg.sentences import OptionName

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = "str | os.PathLike[str] | Recording | pd.DataFrame"
Number: TypeAlias = float | str
Numbers: TypeAlias = Number | Iterable[Number]


@dataclass(frozen=True)
class WatchedFile:
    """A path from a front end, which has chosen its name, and may show the reading's progress."""

    path: Path
    name: str
    watch: Callable[[Path], AbstractContextManager[Progress]] | None = None
    export_only: bool = False  # it is somebody else's, and may be a table of results

    def __fspath__(self) -> str:
        return str(self.path)


def as_recording(data: Data, choices: Choices, prefer: Sensor = "accelerometer") -> Recording:
    if isinstance(data, Recording):
        if choices != Choices(choices.unit):
            raise UsageError(
                "already_read",
                "A Recording has been read already, so its columns, sheet and rows cannot be "
                "chosen now. Give these options to phyg.read.",
            )
        return _in_si(data, choices.unit)
    if isinstance(data, WatchedFile):
        with data.watch(data.path) if data.watch else nullcontext() as progress:
            recording = read_chosen(data.path, choices, prefer, progress)
        if data.export_only:
            require_export(recording)
        return replace(recording, source=data.name)
    if isinstance(data, str | os.PathLike):
        return read_chosen(Path(data), choices, prefer)
    return from_frame(require_frame(data), choices)


def require_frame(data: object) -> "pd.DataFrame":
    import pandas as pd

    if isinstance(data, Real):
        raise UsageError(
            "not_data",
            "The data must be a path, a Recording or a DataFrame, not numbers. For a pendulum or "
            "a drop, give the times as {option.time}.",
        )
    if not isinstance(data, pd.DataFrame):
        raise UsageError(
            "not_data",
            "phyg cannot measure an object of type {kind}. "
            "Give a path, a Recording or a pandas DataFrame.",
            kind=type(data).__name__,
        )
    return data


def _in_si(recording: Recording, unit: str | None) -> Recording:
    """A recording that was made from arrays in g is converted, and any other is not."""
    if unit_factor(unit) != STANDARD_GRAVITY or recording.sensor == "gyroscope":
        return recording
    if recording.sha256 or reads_near_g(recording.values, 1.0):
        return replace(recording, notices=(*recording.notices, Notice("unit_settled")))
    return replace(recording, values=recording.values * STANDARD_GRAVITY)


def as_recordings(items: Sequence[Data], choices: Choices) -> list[Recording]:
    """One recording or several, each under a name of its own."""
    recordings = [as_recording(item, choices) for item in items]
    names = names_of(items, [recording.source for recording in recordings])
    return [replace(one, source=name) for one, name in zip(recordings, names, strict=True)]


def one_each(name: str, values: Sequence[float], count: int) -> list[float]:
    """A value for each of `count` measurements, from one for all or one for each."""
    if len(values) not in (1, count):
        raise UsageError(
            "count_mismatch",
            "There are {given} values of {name} for {count} measurements. "
            "Give one for all, or one for each, in the same order.",
            name=OptionName(name),
            given=len(values),
            count=count,
        )
    return list(values) * (count // len(values))


def told_apart(names: Sequence[str], longer_names: Sequence[str]) -> list[str]:
    """Each name, or its longer form if it occurs twice: every export is "Raw Data.csv"."""
    counts = Counter(names)
    pairs = zip(names, longer_names, strict=True)
    return [name if counts[name] == 1 else longer for name, longer in pairs]


def names_of(items: Sequence[object], names: Sequence[str]) -> list[str]:
    """Files of one name go by their paths, and other data by their places in the list."""
    longer_names = [
        os.fspath(item) if isinstance(item, str | os.PathLike) else f"{name} [{place}]"
        for place, (item, name) in enumerate(zip(items, names, strict=True), start=1)
    ]
    return told_apart(names, longer_names)


def unique_name(name: str, taken: Collection[str]) -> str:
    """The name, with a number if it is taken."""
    numbered = (f"{name} ({number})" for number in itertools.count(2))
    return next(one for one in itertools.chain([name], numbered) if one not in taken)
