"""Dropped files and folders become things to measure. No name from a page leaves the folder."""

import re
import shutil
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from phyg.acquisition.folders import find_inputs
from phyg.acquisition.inputs import WatchedFile, unique_name
from phyg.acquisition.limits import check_size
from phyg.report.terminal import printable
from phyg.web import limits
from phyg.web.server import Upload, no_file

_DEEPEST = 4  # folders; a phyphox export has one
_HIDDEN = re.compile(r"\..*|__MACOSX|thumbs\.db|desktop\.ini", re.IGNORECASE)


def as_item(path: Path, name: str) -> WatchedFile:
    return WatchedFile(path, name, lambda _: nullcontext(lambda _: None))


def unpack(uploads: Sequence[Upload], place: Path) -> list[WatchedFile]:
    """Write the files under `place`, and give what they hold, in the order in which it came."""
    root, written = place / "export", {}
    for number, (sent, file) in enumerate(uploads):
        parts = [part for part in re.split(r"[/\\]", sent) if part not in ("", ".", "..")] or [""]
        if len(uploads) > 1 and any(map(_HIDDEN.fullmatch, parts)):
            continue
        safe = [limits.safe_file_name(part) for part in parts[-_DEEPEST:]]
        path = root.joinpath(*safe)
        if path.exists() or any(folder.is_file() for folder in path.parents):
            path = place.joinpath(str(number), *safe)  # every export is "Raw Data.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        file.seek(0)
        with path.open("xb") as stream:
            shutil.copyfileobj(file, stream)
        written[path] = printable("/".join(parts))[-120:] or path.name
    if not written:
        raise no_file()
    check_size(
        next(iter(written)).name, sum(map(limits.unpacked_size, written)), limits.MAX_UNPACKED
    )
    items: list[WatchedFile] = []
    for path in _measurable(root, list(written)):
        name = written.get(path) or path.relative_to(root if path != root else place).as_posix()
        items.append(as_item(path, unique_name(name, [item.name for item in items])))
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
