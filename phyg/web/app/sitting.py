"""What one person has brought and measured since the app was opened. Any thread may call it."""

import io
import itertools
import shutil
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from phyg.acquisition.inputs import WatchedFile
from phyg.acquisition.tables.choices import ABOUT_READING, Choices
from phyg.errors import InputError
from phyg.methods.choice import measure, require_known
from phyg.methods.core.recognise import Guess, recognise
from phyg.methods.core.result import Result
from phyg.simulation import examples
from phyg.web import limits
from phyg.web.analysis import Analysis, reduced
from phyg.web.app.uploads import unpack
from phyg.web.server import Upload

_WHOLE_RESULTS = 3  # are kept with their readings; an older one is measured again when it is shown


@dataclass(eq=False)
class Item:
    """Some files, with the method and the options by which they were last measured.

    `guess` is what phyg saw in them. `analysis` is None until they have given a result.
    """

    id: int
    files: list[WatchedFile]
    simulated: bool = False
    guess: Guess | None = None
    method: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    analysis: Analysis | None = None

    @property
    def name(self) -> str:
        return ", ".join(file.name for file in self.files)


class Sitting:
    """Uploads are kept in `folder`, which the caller removes."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._stored = folder, 0
        self._items: dict[int, Item] = {}
        self._whole: dict[int, Result] = {}
        self._numbers = itertools.count(1)
        self._lock = threading.RLock()

    def items(self) -> list[Item]:
        return list(self._items.copy().values())

    def item(self, number: int) -> Item:
        if (item := self._items.get(number)) is None:
            raise InputError("no_entry", "That measurement is no longer in the list.")
        return item

    def add(self, uploads: Sequence[Upload]) -> Item:
        size, place = limits.upload_size(uploads), self._folder / str(next(self._numbers))
        if self._stored + size > limits.MAX_STORED or len(self._items) >= limits.MAX_ENTRIES:
            raise InputError(
                "class_full",
                "The app holds {count} measurements, and can take no more. Save what you need, "
                "and start it again.",
                count=len(self._items),
            )
        try:
            files = unpack(uploads, place)
        except (InputError, OSError) as error:
            shutil.rmtree(place, ignore_errors=True)
            if isinstance(error, InputError):
                raise
            raise InputError(
                "unwritable",
                "The file cannot be stored ({reason}). Free some space, and drop it again.",
                reason=error.strerror or type(error).__name__,
            ) from error
        self._stored += size
        return self.add_files(files)

    def add_files(self, files: list[WatchedFile]) -> Item:
        item = Item(next(self._numbers), files)
        self._items[item.id] = item
        return item

    def add_text(self, name: str, text: str) -> Item:
        return self.add([(name, io.BytesIO(text.encode(errors="replace")))])

    def add_example(self, name: str) -> Item:
        item = self.add_text(f"simulated-{name}.csv", examples.example(name))
        item.simulated = True
        item.options = {**examples.OPTIONS[name], "reference": examples.TRUE_G}
        return item

    def keep_calibration(self, upload: Upload) -> Path:
        limits.upload_size([upload])
        return unpack([upload], self._folder / str(next(self._numbers)))[0].path

    def remove(self, number: int) -> None:
        self._items.pop(number, None)
        self._whole.pop(number, None)

    def recognise(self, item: Item, options: Mapping[str, Any]) -> str:
        reading = {name: options[name] for name in ABOUT_READING if name in options}
        with self._lock:
            item.guess = recognise(item.files, Choices.of(**reading))
        return item.guess.certain()

    def measure(self, item: Item, method: str, options: Mapping[str, Any]) -> Result:
        """A refusal leaves the item's earlier result as it was."""
        require_known(method, options)
        with self._lock:
            result = measure(method, item.files, options)
            item.analysis, item.method, item.options = reduced(result), method, options
            self._whole.pop(item.id, None)
            self._whole = dict([*self._whole.items(), (item.id, result)][-_WHOLE_RESULTS:])
        return result

    def result(self, item: Item) -> Result:
        if item.method is None or item.analysis is None:
            raise InputError("no_entry", "That measurement is no longer in the list.")
        return self._whole.get(item.id) or self.measure(item, item.method, item.options)
