"""What a phone's JSON replies mean. A reply of any other shape raises `Malformed`."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from phyg.acquisition.apps.phyphox_metadata import device_from
from phyg.acquisition.recording import Device, Floats

_MOST_CONTAINERS = 100_000  # these two bound the memory that parsing can take
_MOST_VALUES = 16_000_000
_NOT_A_NUMBER = (None, "nan", "inf", "-inf")
_LATEST = 1e8  # s: three years of measuring


class Malformed(Exception):
    """Not what phyphox would send."""


@dataclass(frozen=True)
class Status:
    """`timed` is set during a timed run; `counting` while its countdown shows."""

    session: str
    measuring: bool
    timed: bool
    counting: bool


@dataclass(frozen=True, eq=False)
class Batch:
    """Rows of the time and its values, NaN where a value is missing.

    `whole` marks the entire buffer, which Android also sends unasked after a clear.
    `missing` says that the open experiment lacks the buffers that were asked for.
    """

    status: Status
    rows: Floats
    whole: bool = False
    missing: bool = False


@dataclass(frozen=True)
class Timeline:
    """`began` is the system time of the first start, which only a clear changes.
    `resumed` holds the experiment time of each later start."""

    began: float | None
    resumed: tuple[float, ...]


def decode(body: bytes) -> Any:
    if body.count(b"[") + body.count(b"{") > _MOST_CONTAINERS or body.count(b",") > _MOST_VALUES:
        raise Malformed
    try:
        return json.loads(body.decode(errors="replace"), parse_int=float)
    except (ValueError, RecursionError) as error:
        raise Malformed from error


def mapping(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise Malformed
    return value


def objects(value: Any) -> list[dict[str, Any]]:
    if not isinstance(value, list):
        raise Malformed
    return [mapping(item) for item in value]


def text(value: Any) -> str:
    """A string that any file or terminal can take; empty for anything else."""
    return value.encode(errors="replace").decode() if isinstance(value, str) else ""


def status_from(reply: Any) -> Status:
    status = mapping(mapping(reply).get("status"))
    if not isinstance(status.get("measuring"), bool):
        raise Malformed
    countdown = status.get("countDown")
    return Status(
        text(status.get("session")),
        status["measuring"],
        status.get("timedRun") is True,
        isinstance(countdown, float) and countdown > 0,
    )


def batch_from(reply: Any, names: Sequence[str], *, timed: bool = True) -> Batch:
    """The buffers `names`, time first, cut to the shortest: iOS may be halfway through a row.

    Rows without a time are left out, since Android repeats them in every reply and iOS hides them.
    """
    status, buffers = status_from(reply), mapping(reply.get("buffer"))
    if not all(name in buffers for name in names):
        return Batch(status, np.empty((0, len(names))), missing=True)
    entries = [mapping(buffers[name]) for name in names]
    whole = [entry.get("updateMode") == "full" for entry in entries]
    if any(whole) != all(whole):
        raise Malformed
    columns = [_numbers(entry.get("buffer")) for entry in entries]
    return Batch(status, _rows(columns) if timed else columns[0][:, np.newaxis], all(whole))


def joined(parts: Sequence[Batch]) -> Batch:
    """One batch from those of single buffers, which were asked for in turn."""
    return Batch(parts[-1].status, _rows([part.rows[:, 0] for part in parts]), parts[0].whole)


def _rows(columns: Sequence[Floats]) -> Floats:
    shortest = min(column.size for column in columns)
    rows = np.column_stack([column[:shortest] for column in columns])
    return np.asarray(rows[np.abs(rows[:, 0]) < _LATEST])


def _numbers(values: Any) -> Floats:
    if not isinstance(values, list):
        raise Malformed
    if set(map(type, values)) - {float}:
        if not all(type(value) is float or value in _NOT_A_NUMBER for value in values):
            raise Malformed
        values = [value if type(value) is float else math.nan for value in values]
    numbers = np.array(values, dtype=float)
    numbers[np.isinf(numbers)] = math.nan
    return numbers


def timeline_from(reply: Any) -> Timeline:
    starts = [event for event in objects(reply) if event.get("event") == "START"]
    times: list[Any] = [s.get(key) for s in starts for key in ("systemTime", "experimentTime")]
    if not all(isinstance(time, float) and math.isfinite(time) for time in times):
        raise Malformed
    return Timeline(times[0] if times else None, tuple(times[3::2]))


def device_in(reply: Any) -> Device:
    properties = {key: text(value) for key, value in mapping(reply).items()}
    sensor = mapping(mapping(reply.get("sensors") or {}).get("accelerometer") or {})
    return device_from(properties | {f"accelerometer {k}": text(v) for k, v in sensor.items()})
