"""The folder in which `phyg app` keeps a student's work.

    phyg-app.json          says that this is such a folder
    measurements/001.json  one measurement: its files, options, text, result and earlier versions
    files/                 the data, which are never changed: an edited table is a new file
    classes/               a class folder for each class that was started from the app

Each measurement has a file of its own, so that damage to one does not touch the others.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from phyg.acquisition.stored.results import kind_of, read_documents
from phyg.errors import InputError

MARKER, MEASUREMENTS, FILES, CLASSES = "phyg-app.json", "measurements", "files", "classes"
FOLDER_FORMAT, MEASUREMENT_FORMAT = "phyg.app/1", "phyg.app-measurement/1"

_FILE_NAME = re.compile(r"[0-9]{1,9}\.json")


@dataclass(frozen=True)
class StoredFile:
    """A `path` from the folder, with forward slashes, and the `name` by which the user knows it."""

    path: str
    name: str


@dataclass(frozen=True)
class Version:
    """All that the user has given to one measurement, at one moment. Options are as typed."""

    files: tuple[StoredFile, ...]
    method: str = ""  # empty until it is recognised or chosen
    options: Mapping[str, str] = field(default_factory=dict)
    attached: Mapping[str, str] = field(default_factory=dict)  # the options that are files
    writing: Mapping[str, str] = field(default_factory=dict)  # the student's own text
    # The rows ("5") and cells ("5:3") that the student left out. Such a cell is blank in the
    # file, and has its text here.
    left_out: Mapping[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.writing.get("title") or ", ".join(file.name for file in self.files)

    @property
    def paths(self) -> list[str]:
        return [*(file.path for file in self.files), *self.attached.values()]


@dataclass(frozen=True)
class Kept:
    """One measurement. `result` is the JSON of its present version, if that gave a value of g."""

    now: Version
    earlier: tuple[Version, ...] = ()  # to undo; the latest is last
    undone: tuple[Version, ...] = ()  # to redo; the next is last
    simulated: bool = False
    removed: bool = False
    result: Mapping[str, Any] | None = None

    @property
    def versions(self) -> tuple[Version, ...]:
        return (*self.earlier, self.now, *self.undone)

    def to_bytes(self) -> bytes:
        document = {"format": MEASUREMENT_FORMAT, **asdict(self)}
        return f"{json.dumps(document, indent=1, ensure_ascii=False)}\n".encode(errors="replace")


def is_app_folder(folder: Path) -> bool:
    """One from a newer phyg is refused. The marker holds nothing else, so it may be damaged."""
    if not (folder / MARKER).is_file():
        return False
    try:
        documents = read_documents(folder / MARKER)
    except InputError:
        return True
    return not documents or kind_of(documents[0], str(folder)) == "app"


def path_of(folder: Path, number: int) -> Path:
    return folder / MEASUREMENTS / f"{number:03}.json"


def numbers_in(folder: Path) -> list[int]:
    names = (path.name for path in (folder / MEASUREMENTS).glob("*.json"))
    numbers = {int(name.partition(".")[0]) for name in names if _FILE_NAME.fullmatch(name)}
    return sorted(number for number in numbers if path_of(folder, number).is_file())


def read_kept(path: Path) -> Kept:
    try:
        (document,) = read_documents(path)
        if kind_of(document, path.name) != "app-measurement":
            raise ValueError
        return _kept_from(document)
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        if isinstance(error, InputError) and error.code == "newer_format":
            raise
        raise InputError(
            "corrupt",
            "{path} is damaged, so this measurement cannot be opened. Its data are still in "
            "{files}: load them into the app again.",
            path=f"{MEASUREMENTS}/{path.name}",
            files=f"{path.parent.parent.name}/{FILES}",
        ) from None


def results_kept(folder: Path) -> list[tuple[str, Path, InputError | None]]:
    """The name and the file of each measurement with a result, and of each that is damaged."""
    found: list[tuple[str, Path, InputError | None]] = []
    for path in (path_of(folder, number) for number in numbers_in(folder)):
        try:
            kept = read_kept(path)
        except InputError as error:
            found.append((path.name, path, error))
        else:
            if kept.result and not kept.removed:
                found.append((kept.now.name, path, None))
    return found


def _kept_from(document: Mapping[str, Any]) -> Kept:
    result = document["result"]
    return Kept(
        _version_from(document["now"]),
        tuple(map(_version_from, document["earlier"])),
        tuple(map(_version_from, document["undone"])),
        document["simulated"] is True,
        document["removed"] is True,
        result if isinstance(result, dict) else None,
    )


def _version_from(row: Mapping[str, Any]) -> Version:
    files = tuple(StoredFile(_text(file["path"]), _text(file["name"])) for file in row["files"])
    texts = {
        part: {name: _text(text) for name, text in row[part].items()}
        for part in ("options", "attached", "writing", "left_out")
    }
    version = Version(files, _text(row["method"]), **texts)
    if not (files and all(map(_lies_in_files, version.paths))):
        raise ValueError
    return version


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError
    return value


def _lies_in_files(path: str) -> bool:
    first, *others = path.split("/")
    is_plain = not set(path) & set(":\\\0") and not {"", ".", ".."} & set(others)
    return first == FILES and bool(others) and is_plain
