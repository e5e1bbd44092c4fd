"""A capture on disk: a CSV as phyphox writes it, valid at every moment, with its notes beside."""

import os
import time
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np

from phyg.acquisition.apps.capture_notes import Notes, notes_path
from phyg.acquisition.recording import Floats, headers_of, norm
from phyg.errors import InputError
from phyg.saving import replace_files

_SYNC_SECONDS = 10.0  # what a power cut can cost; a killed process loses nothing
_ROWS_AT_A_TIME = 50_000


def dated_name(folder: Path = Path()) -> Path:
    """A name that no capture in the folder has yet."""
    stem = time.strftime("phyg-%Y-%m-%d-%H%M%S")
    names = (folder / (f"{stem}-{n}.csv" if n > 1 else f"{stem}.csv") for n in count(1))
    return next(name for name in names if not _taken(name))


def _taken(path: Path) -> Path | None:
    return next((each for each in (path, notes_path(path)) if os.path.lexists(each)), None)


def require_free(path: Path) -> None:
    if taken := _taken(path):
        raise InputError(
            "exists",
            "{path} exists already, and a capture never overwrites a file. Choose another name.",
            path=str(taken),
        )


class CaptureFile:
    """Created at once, so that a bad path is refused before anything is measured."""

    def __init__(
        self, path: Path, has_axes: bool, notes: Notes, sensor: str = "accelerometer"
    ) -> None:
        require_free(path)
        self.path = path
        self._notes, self._first_row = notes, ""
        self._size, self._synced = 0, time.monotonic()
        headers = headers_of(sensor, has_axes)
        made = []
        try:
            with notes_path(path).open("x", encoding="ascii") as stream:
                made.append(notes_path(path))
                stream.write(notes.to_json())
            self._stream = path.open("xb", buffering=0)
            made.append(path)
            self._write(",".join(f'"{header}"' for header in headers) + "\n")
        except OSError as error:
            for each in made:
                with suppress(OSError):
                    each.unlink()
            raise InputError(
                "unwritable",
                "{path} cannot be written ({reason}). Save the capture in a folder of your own.",
                path=str(path),
                reason=error.strerror or str(error),
            ) from error

    def append(self, rows: Floats) -> None:
        """Rows of t, then x, y and z or |a|."""
        if rows.shape[1] == 4:
            rows = np.column_stack([rows, norm(rows[:, 1:])])
        for start in range(0, len(rows), _ROWS_AT_A_TIME):
            lines = _lines(rows[start : start + _ROWS_AT_A_TIME])
            self._write(lines)
            if not self._first_row:
                self._first_row = lines.partition("\n")[0]
        if time.monotonic() - self._synced > _SYNC_SECONDS:
            self._sync()

    def annotate(self, notes: Notes) -> None:
        """Replace the notes in one step, if they have changed."""
        notes = replace(notes, first_row=self._first_row)
        if notes == self._notes:
            return
        replace_files({notes_path(self.path): notes.to_json().encode()})
        self._notes = notes

    def close(self) -> None:
        """A capture with no rows leaves no files."""
        with suppress(OSError), self._stream:
            self._sync()
        if not self._first_row:
            for each in (self.path, notes_path(self.path)):
                with suppress(OSError):
                    each.unlink()

    def _sync(self) -> None:
        self._synced = time.monotonic()
        with suppress(OSError):  # some network folders cannot
            os.fsync(self._stream.fileno())

    def _write(self, lines: str) -> None:
        """All of the lines or none, even on a full disk."""
        left = memoryview(lines.encode())
        try:
            while left:
                left = left[self._stream.write(left) :]
        except OSError:
            self._stream.truncate(self._size)
            raise
        self._size += len(lines)


def _lines(rows: Floats) -> str:
    """Ten digits and a bare exponent: `-1.250000000E-2`."""
    line = ",".join(["%.9E"] * rows.shape[1]) + "\n"
    text = (line * len(rows)) % tuple(rows.ravel().tolist())
    return text.replace("E+0", "E").replace("E+", "E").replace("E-0", "E-").replace("NAN", "NaN")
