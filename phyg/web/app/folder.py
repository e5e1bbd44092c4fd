"""Opens the app's folder, holds it against a second app, and writes to it."""

import json
import re
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from phyg.acquisition.inputs import WatchedFile
from phyg.acquisition.stored import app_folder
from phyg.acquisition.stored.app_folder import Kept, StoredFile, Version
from phyg.acquisition.stored.class_index import INDEX
from phyg.acquisition.stored.results import read_documents
from phyg.errors import InputError
from phyg.saving import replace_files
from phyg.web import network
from phyg.web.lock import try_to_lock
from phyg.web.uploads import UploadStore

_ADDRESS, _ADDRESS_FORMAT = ".address.json", "phyg.app-address/1"
_SECRET = re.compile(r"[\w-]{16,64}", re.ASCII)
_STARTING_SECONDS = 5.0  # that a second app gives the first to begin to answer


@dataclass(frozen=True)
class Address:
    """Where the app's page is. It is kept, so that an open tab works again after a restart."""

    port: int
    secret: str

    @property
    def url(self) -> str:
        return f"{network.origin(network.LOOPBACK, self.port)}/app/{self.secret}"


class AlreadyOpenError(Exception):
    """Another app works in the folder, and its page is at `url`."""

    def __init__(self, url: str) -> None:
        self.url = url


def usual_folder() -> Path:
    from platformdirs import user_documents_path

    return user_documents_path() / "phyg"


class WorkFolder:
    """The folder of one running app. `stored.app_folder` describes what is in it."""

    def __init__(self, path: Path) -> None:
        self.path = path = path.absolute()
        if (path / INDEX).exists():
            raise InputError(
                "unwritable",
                "{folder} contains a class. Choose another {option.folder} for the app.",
                folder=str(path),
            )
        with self._writing():
            is_new = not app_folder.is_app_folder(path)
            (path / app_folder.MEASUREMENTS).mkdir(parents=True, exist_ok=True)
            if (lock := try_to_lock(path)) is None:
                raise AlreadyOpenError(self._address_of_the_other().url)
            self._lock = lock
            if is_new:
                marker = json.dumps({"format": app_folder.FOLDER_FORMAT}) + "\n"
                replace_files({path / app_folder.MARKER: marker.encode()})
            self.store = UploadStore(path / app_folder.FILES)

    def close(self) -> None:
        self._lock.close()

    def last_address(self) -> Address | None:
        with suppress(LookupError, TypeError, ValueError):
            (saved,) = read_documents(self.path / _ADDRESS)
            if saved["port"] in range(1, 65536) and _SECRET.fullmatch(saved["secret"]):
                return Address(int(saved["port"]), saved["secret"])
        return None

    def publish(self, port: int) -> Address:
        last = self.last_address()
        address = Address(port, last.secret if last else secrets.token_urlsafe(18))
        text = json.dumps({"format": _ADDRESS_FORMAT, **vars(address)})
        with self._writing():
            replace_files({self.path / _ADDRESS: text.encode()}, permissions=0o600)
        return address

    def load(self) -> dict[int, Kept | InputError]:
        """Each measurement by its number, or why it cannot be opened."""
        found: dict[int, Kept | InputError] = {}
        for number in app_folder.numbers_in(self.path):
            try:
                found[number] = app_folder.read_kept(app_folder.path_of(self.path, number))
            except InputError as error:
                found[number] = error
        return found

    def save(self, number: int, kept: Kept) -> None:
        path = app_folder.path_of(self.path, number)
        with self._writing():
            path.parent.mkdir(exist_ok=True)
            replace_files({path: kept.to_bytes()})

    def delete(self, number: int) -> None:
        with self._writing():
            app_folder.path_of(self.path, number).unlink(missing_ok=True)

    def stored(self, file: WatchedFile) -> StoredFile:
        return StoredFile(self.relative(file.path), file.name)

    def relative(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def files_of(self, version: Version) -> list[WatchedFile]:
        return [WatchedFile(self.path / file.path, file.name) for file in version.files]

    def options_of(self, version: Version) -> dict[str, object]:
        attached = {name: self.path / path for name, path in version.attached.items()}
        return {**version.options, **attached}

    def places_of(self, kept: Kept) -> set[Path]:
        """The folders of the store that any of its versions uses."""
        paths = (path for version in kept.versions for path in version.paths)
        return {self.path.joinpath(*path.split("/")[:2]) for path in paths}

    def _address_of_the_other(self) -> Address:
        end = time.monotonic() + _STARTING_SECONDS
        while time.monotonic() < end:
            if (address := self.last_address()) and network.answers(address.port):
                return address
            time.sleep(0.2)
        raise InputError(
            "app_running",
            "Another phyg is working in {folder}, and its page does not answer here. Stop it "
            "first, or choose another {option.folder}.",
            folder=str(self.path),
        )

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                "unwritable",
                "Your work cannot be saved in {folder} ({reason}). Free some space, close any "
                "program that has its files open, or start the app in another folder.",
                folder=str(self.path),
                reason=error.strerror or type(error).__name__,
            ) from error
