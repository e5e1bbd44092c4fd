"""The class folder: recordings, `class.json` to name them, and `private.json` for the secrets."""

import json
import secrets
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from phyg.acquisition.stored.class_index import INDEX, ClassIndex, read_index
from phyg.acquisition.stored.results import kind_of, read_documents
from phyg.errors import InputError
from phyg.saving import replace_files
from phyg.web.uploads import UploadStore

_PRIVATE, _PRIVATE_FORMAT = "private.json", "phyg.class-private/1"
_CODE_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that looks like another


class ClassFolder:
    """Opens a class, new or interrupted, and holds it against a second `phyg class`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._writing():
            path.mkdir(parents=True, exist_ok=True)
            self.index = self._read_index()
            private = self._read_private()
            self._lock = _locked(path)
            self.store = UploadStore(path / "recordings")
        self.code: str = private.get("code") or "".join(
            secrets.choice(_CODE_LETTERS) for _ in range(8)
        )
        self.secret: str = private.get("secret") or secrets.token_urlsafe(18)
        self.port: int | None = private.get("port")
        self.keys: dict[str, dict[str, str | None]] = private.get("entries", {})

    def close(self) -> None:
        self._lock.close()

    def save(self, index: ClassIndex, keys: Mapping[int, Mapping[str, object]]) -> None:
        private = {"code": self.code, "secret": self.secret, "port": self.port, "entries": keys}
        with self._writing():
            text = json.dumps({"format": _PRIVATE_FORMAT, **private}, indent=1)
            replace_files({self.path / _PRIVATE: text.encode()}, permissions=0o600)
            replace_files({self.path / INDEX: index.to_bytes()})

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
    """A lock that the system lifts when the process ends, however it ends."""
    file = (folder / ".lock").open("ab")
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError) as error:
        file.close()
        raise InputError(
            "class_running",
            "A class is already running in {folder}. Stop it first, or choose another "
            "{option.folder}.",
            folder=str(folder),
        ) from error
    except OSError:
        pass  # some network drives have no locks; better a class without one than no class
    return file
