"""The rounds of a class and its recordings: `class.json`, which `phyg class` writes.

Version 1 has one round, at rest, and a `file` for each entry. Version 2 adds `rounds`, and each
entry's `attempts`. A class that fits version 1 is still written as that, for older readers.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from phyg.acquisition.stored.results import kind_of, read_documents
from phyg.errors import InputError

INDEX = "class.json"
ROUND_METHODS = ("still", "poses", "pendulum")
ATTEMPT_OPTIONS = ("length", "length_u", "swings", "ball")


@dataclass(frozen=True)
class Attempt:
    """What one entry sent in one `round`, counted from 1. `files` are relative to the folder.

    One that is `held` was too short to displace the entry's result, and waits for the teacher.
    """

    round: int
    files: tuple[str, ...]
    options: Mapping[str, float] = field(default_factory=dict)
    held: bool = False


@dataclass(frozen=True)
class Listing:
    """One entry of a class."""

    id: int
    name: str
    attempts: tuple[Attempt, ...] = ()
    simulated: bool = False
    removed: bool = False

    def counted(self, number: int) -> Attempt | None:
        return next((one for one in self.attempts if one.round == number and not one.held), None)


@dataclass(frozen=True)
class ClassIndex:
    """`rounds` has the method of each round."""

    rounds: tuple[str, ...]
    listings: tuple[Listing, ...]

    def to_bytes(self) -> bytes:
        def entry(listing: Listing) -> dict[str, Any]:
            present = listing.counted(len(self.rounds))
            return {**asdict(listing), "file": present.files[0] if present else None}

        index = {
            "format": f"phyg.class/{1 if self.rounds == ('still',) else 2}",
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
            "give their folder, {recordings}, to phyg compare.",
            path=str(path),
            recordings=str(folder / "recordings"),
        ) from None


def _require(sound: object) -> None:
    if not sound:
        raise ValueError


def _index_from(document: Mapping[str, Any]) -> ClassIndex:
    is_first = document["format"] == "phyg.class/1"
    rounds = ("still",) if is_first else tuple(one["method"] for one in document["rounds"])
    _require(rounds and set(rounds) <= set(ROUND_METHODS) and type(document["entries"]) is list)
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
    files, options = row["files"], row.get("options", {})
    _require(row["round"] in range(1, rounds + 1) and type(files) is list and files)
    _require(all(map(_stays_inside, files)) and set(options) <= set(ATTEMPT_OPTIONS))
    numbers = {name: float(value) for name, value in options.items()}
    return Attempt(int(row["round"]), tuple(files), numbers, row.get("held") is True)


def _stays_inside(file: Any) -> bool:
    if not isinstance(file, str) or set(file) & set(":\\\0"):
        return False
    return not {"", ".."} & set(file.split("/"))
