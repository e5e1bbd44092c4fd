"""The rounds of a class and its recordings: `class.json`, which `phyg class` writes.

Version 1 has one round, at rest, and a `file` for each entry. Version 2 adds `rounds`, and each
entry's `attempts`. Version 3 allows any method and any option, kept as it was typed. A class is
written in the oldest version that it fits, for older readers.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from phyg.acquisition.inputs import WatchedFile, unique_name
from phyg.acquisition.stored.results import kind_of, read_documents
from phyg.errors import InputError

INDEX = "class.json"
RULINGS = LEFT_OUT, PUT_BACK = "left_out", "put_back"
_METHODS_OF_2 = {"still", "poses", "pendulum"}
_OPTIONS_OF_2 = {"length", "length_u", "swings", "ball"}  # each a single number


@dataclass(frozen=True)
class Attempt:
    """What one entry sent in one `round`, counted from 1. `files` are relative to the folder.

    One that is `held` was too short to displace the entry's result, and waits for the teacher.
    """

    round: int
    files: tuple[str, ...]
    options: Mapping[str, str] = field(default_factory=dict)
    held: bool = False
    attached: Mapping[str, str] = field(default_factory=dict)  # the options that are files

    def data_in(self, folder: Path) -> list[WatchedFile]:
        files: list[WatchedFile] = []
        for path in (folder / file for file in self.files):
            name = unique_name(path.name, [file.name for file in files])
            files.append(WatchedFile(path, name, export_only=True))
        return files

    def options_in(self, folder: Path) -> dict[str, object]:
        return {**self.options, **{name: folder / file for name, file in self.attached.items()}}


@dataclass(frozen=True)
class Listing:
    """One entry of a class."""

    id: int
    name: str
    attempts: tuple[Attempt, ...] = ()
    simulated: bool = False
    removed: bool = False
    rulings: Mapping[int, str] = field(default_factory=dict)  # the teacher's, by round

    def counted(self, number: int) -> Attempt | None:
        return next((one for one in self.attempts if one.round == number and not one.held), None)


@dataclass(frozen=True)
class ClassIndex:
    """`rounds` has the method of each round."""

    rounds: tuple[str, ...]
    listings: tuple[Listing, ...]

    @property
    def version(self) -> int:
        attempts = [one for listing in self.listings for one in listing.attempts]
        options = [pair for one in attempts for pair in {**one.options, **one.attached}.items()]
        if self.rounds == ("still",) and not options:
            return 1
        old_options = all(name in _OPTIONS_OF_2 and ";" not in text for name, text in options)
        return 2 if old_options and set(self.rounds) <= _METHODS_OF_2 else 3

    def to_bytes(self) -> bytes:
        def entry(listing: Listing) -> dict[str, Any]:
            present = listing.counted(len(self.rounds))
            return {**asdict(listing), "file": present.files[0] if present else None}

        index = {
            "format": f"phyg.class/{self.version}",
            "rounds": [{"method": method} for method in self.rounds],
            "entries": [entry(listing) for listing in self.listings],
        }
        return f"{json.dumps(index, indent=1, ensure_ascii=False)}\n".encode()


def read_index(folder: Path) -> ClassIndex | None:
    """The index of a class folder, or None if this is another kind of folder."""
    path = folder / INDEX
    if not path.is_file():
        return None
    documents = read_documents(path)
    if documents and kind_of(documents[0], str(path)) != "class":
        return None
    try:
        return _index_from(documents[0])
    except (LookupError, TypeError, ValueError, AttributeError):
        raise InputError(
            "corrupt",
            "{path} is damaged, so the names of the class are unknown. Its recordings are safe: "
            "give their folder, {recordings}, to {command.compare}.",
            path=str(path),
            recordings=str(folder / "recordings"),
        ) from None


def _require(sound: object) -> None:
    if not sound:
        raise ValueError


def _index_from(document: Mapping[str, Any]) -> ClassIndex:
    is_first = document["format"] == "phyg.class/1"
    rounds = ("still",) if is_first else tuple(one["method"] for one in document["rounds"])
    _require(
        rounds
        and all(isinstance(name, str) for name in rounds)
        and type(document["entries"]) is list
    )
    listings = tuple(_listing(row, len(rounds), is_first) for row in document["entries"])
    _require(len({listing.id for listing in listings}) == len(listings))
    return ClassIndex(rounds, listings)


def _listing(row: Mapping[str, Any], rounds: int, is_first: bool) -> Listing:
    attempts = [_attempt(one, rounds) for one in row.get("attempts", [])]
    if is_first:  # its `file` is what counts, since an older phyg may have changed that alone
        attempts = [one for one in attempts if one.held]
        attempts += (
            [] if row.get("file") is None else [_attempt({"round": 1, "files": [row["file"]]}, 1)]
        )
    flags = [row.get(flag, False) for flag in ("simulated", "removed")]
    _require(isinstance(row["id"], int) and isinstance(row["name"], str))
    _require(all(isinstance(flag, bool) for flag in flags))
    return Listing(row["id"], row["name"], tuple(attempts), *flags)


def _attempt(row: Mapping[str, Any], rounds: int) -> Attempt:
    files, attached = row["files"], row.get("attached", {})
    _require(row["round"] in range(1, rounds + 1) and type(files) is list and files)
    _require(all(map(_stays_inside, [*files, *attached.values()])))
    options = {name: str(value) for name, value in row.get("options", {}).items()}
    return Attempt(int(row["round"]), tuple(files), options, row.get("held") is True, attached)


def _stays_inside(file: Any) -> bool:
    if not isinstance(file, str) or set(file) & set(":\\\0"):
        return False
    return not {"", ".."} & set(file.split("/"))
