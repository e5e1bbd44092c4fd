"""The list of a class's recordings, `class.json`, which `phyg class` writes (docs/class.md)."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from phyg.acquisition.stored.results import kind_of, read_documents
from phyg.errors import InputError

FORMAT = "phyg.class/1"
INDEX = "class.json"


@dataclass(frozen=True)
class Listing:
    """One entry of a class. `file` is its recording, relative to the folder, once it has one."""

    id: int
    name: str
    file: str | None = None
    simulated: bool = False
    removed: bool = False


def index_bytes(listings: Iterable[Listing]) -> bytes:
    index = {"format": FORMAT, "entries": [asdict(listing) for listing in listings]}
    return f"{json.dumps(index, indent=1, ensure_ascii=False)}\n".encode()


def read_index(folder: Path) -> list[Listing] | None:
    """The entries of a class folder, or None if this is another kind of folder."""
    path = folder / INDEX
    if not path.is_file():
        return None
    documents = read_documents(path)
    if documents and kind_of(documents[0], str(path)) != "class":
        return None
    rows = documents[0].get("entries") if documents else None
    sound = isinstance(rows, list) and all(map(_is_listing, rows))
    if not sound or len({row["id"] for row in rows or ()}) < len(rows or ()):
        raise InputError(
            "corrupt",
            "{path} is damaged, so the names of the class are unknown. Its recordings are safe: "
            "give their folder, {recordings}, to phyg compare.",
            path=str(path),
            recordings=str(folder / "recordings"),
        )
    known = Listing.__dataclass_fields__
    return [Listing(**{key: row[key] for key in known if key in row}) for row in rows or ()]


def _is_listing(row: Any) -> bool:
    return (
        isinstance(row, dict)
        and isinstance(row.get("id"), int)
        and isinstance(row.get("name"), str)
        and all(isinstance(row.get(flag, False), bool) for flag in ("simulated", "removed"))
        and (row.get("file") is None or _stays_inside(row["file"]))
    )


def _stays_inside(file: Any) -> bool:
    if not isinstance(file, str) or set(file) & set(":\\\0"):
        return False
    return not {"", ".."} & set(file.split("/"))
