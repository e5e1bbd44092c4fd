"""What the public functions accept as data, and what each item is called."""

import itertools
import os
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from phyg.acquisition.apps.frames import from_frame
from phyg.acquisition.apps.readings import reads_near_g, unit_factor
from phyg.acquisition.files import read_chosen
from phyg.acquisition.recording import STANDARD_GRAVITY, Recording, Sensor
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.table import Progress
from phyg.digits import Typed
from phyg.errors import Notice, UsageError
from phyg.units import Units, in_si

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = "str | os.PathLike[str] | Recording | pd.DataFrame"
Number: TypeAlias = float | str
Numbers: TypeAlias = Number | Iterable[Number]


@dataclass(frozen=True)
class WatchedFile:
    """A path from a front end, which shows the reading's progress, and has chosen its name."""

    path: Path
    name: str
    watch: Callable[[Path], AbstractContextManager[Progress]]

    def __fspath__(self) -> str:
        return str(self.path)


def as_recording(data: Data, choices: Choices, prefer: Sensor = "accelerometer") -> Recording:
    if isinstance(data, Recording):
        if choices != Choices(choices.unit):
            raise UsageError(
                "already_read",
                "A Recording has been read already, so its columns, sheet and rows cannot be "
                "chosen now. Give these to phyg.read.",
            )
        return _in_si(data, choices.unit)
    if isinstance(data, WatchedFile):
        with data.watch(data.path) as progress:
            recording = read_chosen(data.path, choices, prefer, progress)
        return replace(recording, source=data.name)
    if isinstance(data, str | os.PathLike):
        return read_chosen(Path(data), choices, prefer)
    import pandas as pd

    if not isinstance(data, pd.DataFrame):
        raise UsageError(
            "not_data",
            "phyg cannot measure an object of type {kind}. "
            "Give a path, a Recording or a pandas DataFrame.",
            kind=type(data).__name__,
        )
    return from_frame(data, choices)


def _in_si(recording: Recording, unit: str | None) -> Recording:
    """A recording that was made from arrays in g is converted, and any other is not."""
    if unit_factor(unit) != STANDARD_GRAVITY or recording.sensor == "gyroscope":
        return recording
    if recording.sha256 or reads_near_g(recording.values, 1.0):
        return replace(recording, notices=(*recording.notices, Notice("unit_settled")))
    return replace(recording, values=recording.values * STANDARD_GRAVITY)


def as_recordings(
    data: "Data | Iterable[Data]", choices: Choices, prefer: Sensor = "accelerometer"
) -> list[Recording]:
    """One recording or several, each under a name of its own."""
    items = one_or_many(data)
    recordings = [as_recording(item, choices, prefer) for item in items]
    names = names_of(items, [recording.source for recording in recordings])
    return [replace(one, source=name) for one, name in zip(recordings, names, strict=True)]


def one_or_many(given: object) -> list[Any]:
    """The items of a list, a generator or the like. Anything else is a single item."""
    is_table = getattr(given, "ndim", 1) != 1  # a DataFrame, or an array that is not a list
    if isinstance(given, Iterable) and not isinstance(given, str | bytes) and not is_table:
        return list(given)
    return [given]


def as_numbers(values: Numbers | None, units: Units) -> list[float]:
    """A number given as text may have one of the `units`, and keeps its typed digits."""

    def number(value: Any) -> float:
        try:
            if isinstance(value, str | Decimal):
                return in_si(str(value), units)
            return value if isinstance(value, Typed) else float(value)
        except (TypeError, ValueError):
            raise UsageError(
                "not_numbers",
                "{text} is not a number. Type one like 0.98, alone or with one of these units: "
                "{units}.",
                text=repr(value)[:40],
                units=", ".join(units),
            ) from None

    return [] if values is None else [number(value) for value in one_or_many(values)]


def one_each(name: str, values: Sequence[float], count: int) -> list[float]:
    """A value for each of `count` measurements, from one for all or one for each."""
    if len(values) not in (1, count):
        raise UsageError(
            "count_mismatch",
            "There are {given} values of {name} for {count} measurements. "
            "Give one for all, or one for each, in the same order.",
            name=name,
            given=len(values),
            count=count,
        )
    return list(values) * (count // len(values))


def as_number(value: Number | None, units: Units) -> float | None:
    return None if value is None else as_numbers([value], units)[0]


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


def options_given(arguments: Mapping[str, Any]) -> dict[str, object]:
    """The options that the user set, for the record, from the arguments of a public function."""
    return {
        name: value
        for name, value in {**arguments, **arguments.get("reading", {})}.items()
        if name not in ("data", "items", "reading")
        and value is not None
        and (value is not False or name == "header")
    }
