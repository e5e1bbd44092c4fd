"""The class folder: recordings, `class.json` to name them, the secrets, and what can be undone."""

import json
import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from phyg.acquisition.stored.class_index import DAMAGE, INDEX, ClassIndex, read_index
from phyg.acquisition.stored.results import kind_of, read_documents
from phyg.errors import InputError
from phyg.saving import replace_files
from phyg.web.classroom.history import History
from phyg.web.lock import try_to_lock
from phyg.web.uploads import UploadStore

_PRIVATE, _PRIVATE_FORMAT = "private.json", "phyg.class-private/1"
_HISTORY = "history.json"
_CODE_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that looks like another


class ClassFolder:
    """Opens a class, new or interrupted, and holds it against a second `phyg class`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._writing():
            path.mkdir(parents=True, exist_ok=True)
            self.index = self._read_index()
            private = self._read_private()
            self.history = self._read_history()
            self._lock = _locked(path)
            self.store = UploadStore(path / "recordings")
        self.code: str = private.get("code") or "".join(
            secrets.choice(_CODE_LETTERS) for _ in range(8)
        )
        self.secret: str = private.get("secret") or secrets.token_urlsafe(18)
        self.port: int | None = private.get("port")
        self.keys: dict[str, dict[str, str | None]] = private.get("entries", {})
        self._saved_private: Mapping[str, object] = {}
        self._saved_index: ClassIndex | None = None

    def close(self) -> None:
        self._lock.close()

    def save(self, index: ClassIndex, keys: Mapping[int, Mapping[str, object]]) -> None:
        """Only what has changed is written."""
        private = {"code": self.code, "secret": self.secret, "port": self.port, "entries": keys}
        with self._writing():
            if private != self._saved_private:
                text = json.dumps({"format": _PRIVATE_FORMAT, **private}, indent=1)
                replace_files({self.path / _PRIVATE: text.encode()}, permissions=0o600)
                self._saved_private = private
            if index is not self._saved_index:
                replace_files({self.path / INDEX: index.to_bytes()})
                self._saved_index = index

    def save_history(self, history: History) -> None:
        self.history = history
        with self._writing():
            replace_files({self.path / _HISTORY: history.to_bytes()})

    def new_place(self, entry: int) -> Path:
        """An empty folder for an entry's next recording."""
        return self.store.new_place(f"{entry:03}")

    def relative(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def _read_index(self) -> ClassIndex | None:
        index = read_index(self.path)
        if index is None and (self.path / INDEX).exists():
            raise self._in_the_way(INDEX)
        return index

    def _read_private(self) -> dict[str, Any]:
        path = self.path / _PRIVATE
        if not path.exists():
            return {}
        private = next(iter(read_documents(path)), None)
        if not (private and kind_of(private, str(path)) == "class-private" and _sound(private)):
            raise self._in_the_way(_PRIVATE)
        return dict(private)

    def _read_history(self) -> History:
        """It means nothing without the index that it belongs to."""
        path = self.path / _HISTORY
        if not path.exists():
            return History()
        document: Any = next(iter(read_documents(path)), None)
        if kind_of(document, str(path)) != "class-history":
            raise self._in_the_way(_HISTORY)
        try:
            return History.of(document) if self.index else History()
        except DAMAGE:
            raise self._in_the_way(_HISTORY) from None

    def _in_the_way(self, name: str) -> InputError:
        return InputError(
            "not_a_class",
            "{path} is damaged, or was not written by phyg class. Move it away, or choose another "
            "{option.folder}.",
            path=str(self.path / name),
        )

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except PermissionError as error:
            raise InputError(
                "unwritable",
                "The class folder {folder} is locked or read-only. Close any program that has its "
                "files open, pause OneDrive, or choose another {option.folder}.",
                folder=self.path.name or str(self.path),
            ) from error
        except OSError as error:
            raise InputError(
                "unwritable",
                "The class folder {folder} cannot be written ({reason}). Free some space, or "
                "choose another {option.folder}.",
                folder=self.path.name or str(self.path),
                reason=error.strerror or type(error).__name__,
            ) from error


def _sound(private: Mapping[str, Any]) -> bool:
    entries, port = private.get("entries"), private.get("port")
    return (
        all(isinstance(private.get(key), str) for key in ("code", "secret"))
        and (port is None or (isinstance(port, int) and 0 < port < 65536))
        and isinstance(entries, dict)
        and all(isinstance(keys, dict) for keys in entries.values())
        and all(isinstance(v, str | None) for keys in entries.values() for v in keys.values())
    )


def _locked(folder: Path) -> IO[bytes]:
    if (lock := try_to_lock(folder)) is None:
        raise InputError(
            "class_running",
            "A class is already running in {folder}. Stop it first, or choose another "
            "{option.folder}.",
            folder=str(folder),
        )
    return lock
