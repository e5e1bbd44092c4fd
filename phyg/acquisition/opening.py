"""A file or a DataFrame, opened once, while phyg finds out what kind of data it holds."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path

from phyg.acquisition.apps.frames import sheet_of
from phyg.acquisition.apps.phyphox_metadata import Metadata
from phyg.acquisition.files import recording_in, require_export
from phyg.acquisition.inputs import Data, WatchedFile, as_recording, require_frame
from phyg.acquisition.recording import Recording, Sensor
from phyg.acquisition.sources import name_of, opened, sha256_of, table_name
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.table import Sheet


@dataclass(frozen=True)
class Opened:
    """Each of its sheets is parsed once, however often it is loaded."""

    name: str
    sheets: Sequence[Sheet]
    as_recording: Callable[[Sensor], Recording]
    path: Path | None = None
    metadata: Metadata = field(default_factory=Metadata)

    def shown(self, sheet: str) -> str | None:
        """The name of a sheet, unless the file has no other."""
        return table_name(self.path, sheet) if self.path else None

    def sha256(self) -> str | None:
        return sha256_of(self.path) if self.path and self.path.is_file() else None


@contextmanager
def open_data(item: Data, choices: Choices) -> Iterator[Opened]:
    if not isinstance(item, str | os.PathLike):
        sheet = sheet_of(require_frame(item), choices)
        yield Opened(sheet.name, [sheet], partial(as_recording, item, choices))
        return
    path = Path(item)
    file = item if isinstance(item, WatchedFile) else WatchedFile(path, name_of(path))
    watching = file.watch(path) if file.watch else nullcontext()
    with watching as progress, opened(path, progress) as (sheets, metadata):
        sheets = [replace(sheet, load=cache(sheet.load)) for sheet in sheets]

        def read(prefer: Sensor) -> Recording:
            recording = recording_in(path, (sheets, metadata), choices, prefer)
            if file.export_only:
                require_export(recording)
            return replace(recording, source=file.name)

        yield Opened(file.name, sheets, read, path, metadata)
