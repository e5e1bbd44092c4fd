"""Writing files whole or not at all."""

import errno
import os
import time
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO

from phyg.errors import InputError, UsageError

_WAITS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # s; a scan of a small file takes far less than their sum


def check_suffix(path: Path, suffixes: Collection[str]) -> str:
    """The path's extension, which picks the format, without its dot."""
    if path.suffix.lower() not in suffixes:
        raise UsageError(
            "extension",
            "The extension of {path} is not a format that phyg can write here. Use one of: "
            "{known}.",
            path=str(path),
            known=", ".join(suffixes),
        )
    return path.suffix.lower()[1:]


def check_folder(path: Path) -> None:
    """Refuse before the work is done, rather than after."""
    if not os.path.isdir(path.parent):  # noqa: PTH112 (Path.is_dir can raise)
        raise InputError(
            "unwritable",
            "{path} cannot be written: there is no folder {folder}. Create it, or choose another.",
            path=str(path),
            folder=str(path.parent),
        )


def write_whole(files: Mapping[Path, bytes]) -> None:
    """`replace_files`, with a refusal if the files cannot be written."""
    for path in files:
        check_folder(path)
    try:
        replace_files(files)
    except OSError as error:
        raise InputError(
            "unwritable",
            "{path} cannot be written ({reason}). Close any program that has it open, or choose "
            "a folder of your own.",
            path=str(error.filename2 or list(files)[-1]),
            reason=error.strerror or str(error),
        ) from error


def replace_files(files: Mapping[Path, bytes], permissions: int = 0o666) -> None:
    """Write each file under a temporary name, and rename them only when all are on the disk.

    Even after a power cut, a file is either the old one or the new one.
    """
    drafts = {path: path.with_name(f".phyg-{os.urandom(6).hex()}.part") for path in files}
    try:
        for path, draft in drafts.items():
            with open(draft, "xb", opener=partial(os.open, mode=permissions)) as stream:
                stream.write(files[path])
                flush_to_disk(stream)
        for path, draft in drafts.items():
            _replace(draft, path)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _replace(draft: Path, path: Path) -> None:
    """On Windows, an antivirus or OneDrive holds a new file for a moment."""
    for seconds in _WAITS:
        try:
            draft.replace(path)
        except PermissionError:
            time.sleep(seconds)
        else:
            return
    draft.replace(path)


def flush_to_disk(stream: IO[bytes]) -> None:
    stream.flush()
    try:
        os.fsync(stream.fileno())
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # some network folders cannot
            raise
