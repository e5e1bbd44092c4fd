"""The classes that a teacher starts from the app. Each is a class folder within the app's."""

import json
import threading
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from phyg.acquisition.stored.class_index import read_index
from phyg.acquisition.stored.results import kind_of, read_documents
from phyg.errors import InputError
from phyg.methods.core.options import PLACE
from phyg.options import read_options
from phyg.report.language import explain, say
from phyg.saving import write_whole
from phyg.web import limits
from phyg.web.classroom.lesson import open_class

_NOTE, _NOTE_FORMAT = "phyg-app-class.json", "phyg.app-class/1"  # its name and its place


class Classes:
    """They lie in `folder`. Nothing listens on `host` until one is started."""

    def __init__(self, folder: Path, host: str) -> None:
        self._folder, self._host, self._lock = folder, host, threading.RLock()
        self._running: dict[str, tuple[ExitStack, str]] = {}  # with the teacher's address

    @property
    def is_running(self) -> bool:
        return bool(self._running)

    def listed(self) -> list[dict[str, Any]]:
        """The latest first. A class's `key` is the name of its folder."""
        paths = sorted(self._paths(), key=lambda path: -path.stat().st_mtime)
        return [row for path in paths if (row := self._row(path))]

    def start(self, typed_name: str, place: Mapping[str, str]) -> None:
        name = limits.clean_name(typed_name)
        path = self._folder / limits.safe_file_name(name.replace("/", "-").replace("\\", "-"))
        if path.name.casefold() in (other.name.casefold() for other in self._paths()):
            raise InputError(
                "name", "There is already a class with this name. Resume it, or type another name."
            )
        self._open(path, place)
        note = json.dumps({"format": _NOTE_FORMAT, "name": name, "place": place})
        write_whole({path / _NOTE: note.encode()})

    def resume(self, key: str) -> None:
        if (path := self._folder / key) not in self._paths():
            raise InputError("no_entry", "That class is no longer in the list.")
        self._open(path, _note_in(path)[1])

    def end(self, key: str) -> None:
        with self._lock:
            if running := self._running.pop(key, None):
                running[0].close()

    def close(self) -> None:
        for key in list(self._running):
            self.end(key)

    def _paths(self) -> list[Path]:
        return [path for path in self._folder.glob("*") if path.is_dir()]

    def _open(self, path: Path, place: Mapping[str, str]) -> None:
        given = read_options(PLACE, place)
        with self._lock:
            if path.name not in self._running:
                stack = ExitStack()
                _, invitation = stack.enter_context(open_class(path, self._host, None, given))
                self._running[path.name] = stack, invitation.teacher_url

    def _row(self, path: Path) -> dict[str, Any] | None:
        try:
            if (index := read_index(path)) is None:
                return None
            groups = sum(not listing.removed for listing in index.listings)
            about = say(
                "groups: {groups}, rounds: {rounds}", groups=groups, rounds=len(index.rounds)
            )
        except InputError as error:
            about = explain(error)
        _, url = self._running.get(path.name, (None, None))
        return {"key": path.name, "name": _note_in(path)[0], "about": about, "url": url}


def _note_in(path: Path) -> tuple[str, dict[str, str]]:
    """A class that was made in the terminal has none, and goes by its folder's name."""
    with suppress(LookupError, TypeError, ValueError, AttributeError):
        (note,) = read_documents(path / _NOTE)
        if kind_of(note, _NOTE) == "app-class":
            return str(note["name"]), {name: str(text) for name, text in note["place"].items()}
    return path.name, {}
