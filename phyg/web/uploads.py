"""The store for files that come from a page. No name from a page leaves its folder."""

import itertools
import re
import shutil
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from phyg.acquisition.folders import find_inputs
from phyg.acquisition.inputs import WatchedFile, unique_name
from phyg.acquisition.limits import check_size
from phyg.errors import InputError
from phyg.report.terminal import printable
from phyg.saving import flush_to_disk
from phyg.web import limits
from phyg.web.server import Upload, no_file

_DEEPEST = 4  # folders; a phyphox export has one
_HIDDEN = re.compile(r"\..*|__MACOSX|thumbs\.db|desktop\.ini", re.IGNORECASE)


class UploadStore:
    """Each upload gets a folder of its own, its place, in `root`. Any thread may call it."""

    def __init__(self, root: Path) -> None:
        self._root, self._lock = root, threading.Lock()
        self._sizes = {place: _size_of(place) for place in root.glob("*")}

    def new_place(self, prefix: str = "upload") -> Path:
        """An empty folder. Earlier ones are never written over."""
        with _storing():
            self._root.mkdir(exist_ok=True)
            for place in (self._root / f"{prefix}-{n}" for n in itertools.count(1)):
                with suppress(FileExistsError):
                    place.mkdir()
                    break
        return place

    def add(self, uploads: Sequence[Upload], place: Path) -> list[WatchedFile]:
        """Returns when the files are on the disk. If it fails, the caller discards the place."""
        size = limits.upload_size(uploads)
        with self._lock:
            if sum(self._sizes.values()) + size > limits.MAX_STORED:
                raise InputError(
                    "class_full",
                    "The stored files have reached the limit of {limit:.0f} GB. Remove some.",
                    limit=limits.MAX_STORED / 1e9,
                )
            self._sizes[place] = self._sizes.get(place, 0) + size
        with _storing():
            return _unpack(uploads, place)

    def attach(self, uploads: Mapping[str, Upload], place: Path) -> dict[str, Path]:
        """Store the files that are given for options, each under the option's name."""
        return {name: self.add([one], place / name)[0].path for name, one in uploads.items()}

    def discard(self, place: Path) -> None:
        shutil.rmtree(place, ignore_errors=True)
        with self._lock:
            self._sizes = {p: n for p, n in self._sizes.items() if not p.is_relative_to(place)}


def _size_of(place: Path) -> int:
    return sum(file.stat().st_size for file in place.rglob("*") if file.is_file())


@contextmanager
def _storing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            "unwritable",
            "The file cannot be stored ({reason}). Free some space, and send it again.",
            reason=error.strerror or type(error).__name__,
        ) from error


def _unpack(uploads: Sequence[Upload], place: Path) -> list[WatchedFile]:
    """Write the files under `place`, and give what they hold, in the order in which it came."""
    root, written = place / "export" if len(uploads) > 1 else place, {}
    depth = _DEEPEST if len(uploads) > 1 else 1
    for number, (sent, file) in enumerate(uploads):
        parts = [part for part in re.split(r"[/\\]", sent) if part not in ("", ".", "..")] or [""]
        if len(uploads) > 1 and any(map(_HIDDEN.fullmatch, parts)):
            continue
        safe = [limits.safe_file_name(part) for part in parts[-depth:]]
        path = root.joinpath(*safe)
        if path.exists() or any(folder.is_file() for folder in path.parents):
            path = place.joinpath(str(number), *safe)  # every export is "Raw Data.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        file.seek(0)
        with path.open("xb") as stream:
            shutil.copyfileobj(file, stream)
            flush_to_disk(stream)
        written[path] = printable("/".join(parts))[-120:] or path.name
    if not written:
        raise no_file()
    check_size(
        next(iter(written)).name, sum(map(limits.unpacked_size, written)), limits.MAX_UNPACKED
    )
    items: list[WatchedFile] = []
    for path in _measurable(root, list(written)):
        name = written.get(path) or path.relative_to(root if path != root else place).as_posix()
        items.append(WatchedFile(path, unique_name(name, [item.name for item in items])))
    return items


def _measurable(root: Path, files: list[Path]) -> list[Path]:
    """The files themselves, except that those of an unpacked export stand for their folder."""
    if len(files) == 1:
        return files
    found = [one.path for one in find_inputs(root) if not one.error]
    holders = (next((one for one in found if one == f or one in f.parents), None) for f in files)
    doubles = [file if root not in file.parents else None for file in files]
    chosen = [holder or double for holder, double in zip(holders, doubles, strict=True)]
    paths = [path for path in dict.fromkeys(chosen) if path]
    only_files = [file for file in files if root in file.parents]
    return [
        only_files[0] if path == root and len(only_files) == 1 else path for path in paths
    ] or files
