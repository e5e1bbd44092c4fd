"""The metadata of a capture: JSON in NAME.csv.meta, beside NAME.csv."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from phyg.acquisition.apps.phyphox_metadata import Metadata, device_from
from phyg.acquisition.recording import Device
from phyg.acquisition.tables.text import Member, encoding_of
from phyg.errors import InputError, Notice

FORMAT = "phyg.capture"
VERSION = 1

_LONGEST_FILE = 1_000_000
_FIGURES: dict[str, tuple[str, ...]] = {
    "phone_cleared": (),
    "experiment_changed": (),
    "phone_lost": (),
    "readings_missed": ("seconds",),
    "capture_unfinished": (),
}


@dataclass(frozen=True)
class Notes:
    """`first_row` is the CSV's first line of numbers, which ties the two files together."""

    device: Device = field(default_factory=Device)
    experiment: str | None = None
    first_row: str = ""
    pauses: Sequence[float] = ()
    notices: Sequence[Notice] = ()

    def to_json(self) -> str:
        return json.dumps({"format": f"{FORMAT}/{VERSION}", **asdict(self)}, indent=1) + "\n"


def notes_path(csv: Path) -> Path:
    return csv.with_name(csv.name + ".meta")


def capture_metadata(csv: Member) -> Metadata | None:
    """What lies beside a captured CSV; None if it is not one."""
    path = notes_path(csv.path)
    if len(path.name.encode(errors="replace")) > 255 or not path.is_file():
        return None
    try:
        notes = json.loads(_text(Member.on_disk(path), _LONGEST_FILE))
        kind, version = notes["format"].split("/")
        if kind != FORMAT:
            return None
        if int(version) <= VERSION:
            return _metadata(notes, _text(csv, 1000))
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        return Metadata(notices=(Notice("capture_metadata_ignored"),))
    raise InputError(
        "newer_format",
        "{source} was captured by a newer phyg (format {version}). Update phyg to read it.",
        source=csv.name,
        version=int(version),
    )


def _text(member: Member, size: int) -> str:
    head = member.head(size)
    return head.decode(encoding_of(head), errors="replace").removeprefix("\ufeff")


def _metadata(notes: Any, csv_head: str) -> Metadata:
    if notes["first_row"] not in csv_head:
        raise ValueError("these notes belong to another file")
    keys = {
        "deviceBrand": "brand",
        "deviceModel": "model",
        "accelerometer Name": "sensor_name",
        "accelerometer Resolution": "resolution",
    }
    device = device_from(
        {theirs: str(notes["device"][ours] or "") for theirs, ours in keys.items()}
    )
    notices = tuple(
        Notice(each["code"], {name: _finite(each["figures"][name]) for name in figures})
        for each in notes["notices"]
        if (figures := _FIGURES.get(each["code"])) is not None
    )
    starts = [("START", _finite(time)) for time in (0, *notes["pauses"])]
    return Metadata(device, starts, notices=notices)


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)
