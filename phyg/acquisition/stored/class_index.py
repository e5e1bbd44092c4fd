"""The rounds of a class and its recordings: `class.json`, which `phyg class` writes.

Version 1 has one round, at rest, and a `file` for each entry. Version 2 adds `rounds`, and each
entry's `attempts`, of which one counts in a round. Version 3 keeps every attempt, lets several
count together, and records what the teacher decided. Older versions are read as version 3.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, get_args

from phyg.acquisition.inputs import WatchedFile, unique_name
from phyg.acquisition.stored.results import kind_of, read_documents
from phyg.errors import InputError

INDEX = "class.json"
RULINGS = LEFT_OUT, PUT_BACK = "left_out", "put_back"
DAMAGE = (LookupError, TypeError, ValueError, AttributeError)  # what `index_from` may raise
_FORMAT = "phyg.class/3"

# One that is held was too short to replace the entry's result, or is still being measured.
Use = Literal["counted", "held", "unused"]


@dataclass(frozen=True)
class Attempt:
    """What one entry sent in one `round`, counted from 1. `files` are relative to the folder."""

    round: int
    files: tuple[str, ...]
    options: Mapping[str, str] = field(default_factory=dict)
    use: Use = "counted"
    attached: Mapping[str, str] = field(default_factory=dict)  # the options that are files

    def data_in(self, folder: Path) -> list[WatchedFile]:
        files: list[WatchedFile] = []
        for path in (folder / file for file in self.files):
            name = unique_name(path.name, [file.name for file in files])
            files.append(WatchedFile(path, name, export_only=True))
        return files

    def options_in(self, folder: Path) -> dict[str, object]:
        return {**self.options, **{name: folder / file for name, file in self.attached.items()}}


def joined(parts: Sequence[Attempt]) -> Attempt:
    """Attempts as one measurement. An option in which they differ gets a value for each file."""

    def text_of(name: str) -> str:
        given = [part.options[name] for part in parts if name in part.options]
        if len(set(given)) == 1:
            return given[0]
        texts = [(part.options.get(name, given[-1]), len(part.files)) for part in parts]
        return "; ".join(text if ";" in text else "; ".join([text] * n) for text, n in texts)

    return Attempt(
        parts[0].round,
        tuple(file for part in parts for file in part.files),
        {name: text_of(name) for part in parts for name in part.options},
        attached={name: file for part in parts for name, file in part.attached.items()},
    )


@dataclass(frozen=True)
class Listing:
    """One entry of a class: a student, or a group."""

    id: int
    name: str
    attempts: tuple[Attempt, ...] = ()
    simulated: bool = False
    removed: bool = False
    rulings: Mapping[int, str] = field(default_factory=dict)  # the teacher's, by round
    asks_for: int | None = None  # an earlier entry, which its student says is their own
    merged_into: int | None = None  # it is then removed too

    def parts(self, number: int, use: Use = "counted") -> list[Attempt]:
        return [one for one in self.attempts if (one.round, one.use) == (number, use)]

    def counted(self, number: int) -> Attempt | None:
        """All that counts in a round, as one measurement."""
        return joined(parts) if (parts := self.parts(number)) else None


@dataclass(frozen=True)
class ClassIndex:
    """`rounds` has the method of each round. The last is open, and so are the `reopened`."""

    rounds: tuple[str, ...]
    listings: tuple[Listing, ...] = ()
    reopened: frozenset[int] = frozenset()

    def listing(self, number: int) -> Listing | None:
        return next((one for one in self.listings if one.id == number), None)

    def with_listings(self, *changed: Listing) -> "ClassIndex":
        """Each takes the place of the listing with its id, or is added."""
        by_id = {listing.id: listing for listing in (*self.listings, *changed)}
        return replace(self, listings=tuple(by_id.values()))

    def document(self) -> dict[str, Any]:
        def entry(listing: Listing) -> dict[str, Any]:
            present = listing.parts(len(self.rounds))
            return {**asdict(listing), "file": present[0].files[0] if present else None}

        return {
            "format": _FORMAT,
            "rounds": [
                {"method": method, "reopened": number in self.reopened}
                for number, method in enumerate(self.rounds, start=1)
            ],
            "entries": [entry(listing) for listing in self.listings],
        }

    def to_bytes(self) -> bytes:
        return f"{json.dumps(self.document(), indent=1, ensure_ascii=False)}\n".encode()


def read_index(folder: Path) -> ClassIndex | None:
    """The index of a class folder, or None if this is another kind of folder."""
    path = folder / INDEX
    if not path.is_file():
        return None
    documents = read_documents(path)
    if documents and kind_of(documents[0], str(path)) != "class":
        return None
    try:
        return index_from(documents[0])
    except DAMAGE:
        raise InputError(
            "corrupt",
            "{path} is damaged, so the names of the students are unknown. Its recordings are safe: "
            "give their folder, {recordings}, to {command.compare}.",
            path=str(path),
            recordings=str(folder / "recordings"),
        ) from None


def index_from(document: Mapping[str, Any]) -> ClassIndex:
    """From a document of any version."""
    if document["format"] == "phyg.class/1":
        document = _from_1_to_2(document)
    if document["format"] == "phyg.class/2":
        document = _from_2_to_3(document)
    rounds = tuple(one["method"] for one in document["rounds"])
    _require(rounds and all(isinstance(name, str) for name in rounds))
    _require(type(document["entries"]) is list)
    listings = tuple(_listing(row, len(rounds)) for row in document["entries"])
    _require(len({listing.id for listing in listings}) == len(listings))
    reopened = (n for n, one in enumerate(document["rounds"], 1) if one.get("reopened") is True)
    return ClassIndex(rounds, listings, frozenset(reopened))


def _from_1_to_2(document: Mapping[str, Any]) -> dict[str, Any]:
    """An entry's `file` is what counts, since the first release changed that alone."""

    def entry(row: Mapping[str, Any]) -> dict[str, Any]:
        held = [one for one in row.get("attempts", []) if one.get("held") is True]
        counted = [] if row.get("file") is None else [{"round": 1, "files": [row["file"]]}]
        return {**row, "attempts": counted + held}

    entries = [entry(row) for row in document["entries"]]
    return {"format": "phyg.class/2", "rounds": [{"method": "still"}], "entries": entries}


def _from_2_to_3(document: Mapping[str, Any]) -> dict[str, Any]:
    """Options were numbers, and an attempt was either held or counted."""

    def attempt(row: Mapping[str, Any]) -> dict[str, Any]:
        options = {name: f"{value:.15g}" for name, value in row.get("options", {}).items()}
        return {**row, "options": options, "use": "held" if row.get("held") is True else "counted"}

    entries = [
        {**row, "attempts": [attempt(one) for one in row.get("attempts", [])]}
        for row in document["entries"]
    ]
    return {**document, "format": _FORMAT, "entries": entries}


def _require(sound: object) -> None:
    if not sound:
        raise ValueError


def _listing(row: Mapping[str, Any], rounds: int) -> Listing:
    attempts = tuple(_attempt(one, rounds) for one in row["attempts"])
    simulated, removed = (row.get(flag, False) for flag in ("simulated", "removed"))
    asks_for, merged_into = row.get("asks_for"), row.get("merged_into")
    rulings = {int(number): ruling for number, ruling in row.get("rulings", {}).items()}
    _require(isinstance(row["id"], int) and isinstance(row["name"], str))
    _require(isinstance(simulated, bool) and isinstance(removed, bool))
    _require(isinstance(asks_for, int | None) and isinstance(merged_into, int | None))
    _require(all(ruling in RULINGS for ruling in rulings.values()))
    return Listing(
        row["id"], row["name"], attempts, simulated, removed, rulings, asks_for, merged_into
    )


def _attempt(row: Mapping[str, Any], rounds: int) -> Attempt:
    files, options, attached = row["files"], row["options"], row.get("attached", {})
    _require(row["round"] in range(1, rounds + 1) and type(files) is list and files)
    _require(all(map(_stays_inside, [*files, *attached.values()])))
    _require(all(isinstance(text, str) for text in options.values()))
    _require(row["use"] in get_args(Use))
    return Attempt(int(row["round"]), tuple(files), options, row["use"], attached)


def _stays_inside(file: Any) -> bool:
    if not isinstance(file, str) or set(file) & set(":\\\0"):
        return False
    return not {"", ".."} & set(file.split("/"))
