"""What one person has brought and measured since the app was opened. Any thread may call it."""

import io
import itertools
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from phyg.acquisition.inputs import WatchedFile
from phyg.errors import InputError
from phyg.live.analysis import Analysis
from phyg.methods.core.recognise import Guess, recognise
from phyg.methods.core.record import Method
from phyg.methods.core.result import Result, measure
from phyg.options import Given
from phyg.simulation import examples
from phyg.web import limits
from phyg.web.server import Upload
from phyg.web.uploads import UploadStore

_WHOLE_RESULTS = 3  # are kept with their readings; an older one is measured again when it is shown


@dataclass(eq=False)
class Item:
    """Some files, with the method and the options by which they were last measured.

    `guess` is what phyg saw in them. `analysis` is None until they have given a result.
    """

    id: int
    files: list[WatchedFile]
    place: Path | None = None  # in the store
    simulated: bool = False
    guess: Guess | None = None
    method: Method | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    analysis: Analysis | None = None

    @property
    def name(self) -> str:
        return ", ".join(file.name for file in self.files)


class Workspace:
    """Uploads are kept in `folder`, which the caller removes."""

    def __init__(self, folder: Path) -> None:
        self.store = UploadStore(folder)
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
        if len(self._items) >= limits.MAX_ENTRIES:
            raise InputError(
                "class_full",
                "The app holds {count} measurements, and can take no more. Remove some.",
                count=len(self._items),
            )
        place = self.store.new_place()
        try:
            return self.add_files(self.store.add(uploads, place), place)
        except InputError:
            self.store.discard(place)
            raise

    def add_files(self, files: list[WatchedFile], place: Path | None = None) -> Item:
        item = Item(next(self._numbers), files, place)
        self._items[item.id] = item
        return item

    def add_text(self, name: str, text: str) -> Item:
        return self.add([(name, io.BytesIO(text.encode(errors="replace")))])

    def add_example(self, name: str) -> Item:
        item = self.add_text(f"simulated-{name}.csv", examples.example(name))
        item.simulated, item.method = True, self.recognise(item, Given())
        item.options = {**examples.OPTIONS[name], "reference": examples.TRUE_G}
        return item

    def attach(self, uploads: Mapping[str, Upload]) -> dict[str, Path]:
        return self.store.attach(uploads, self.store.new_place()) if uploads else {}

    def remove(self, number: int) -> None:
        self._whole.pop(number, None)
        if (item := self._items.pop(number, None)) and item.place:
            self.store.discard(item.place)

    def recognise(self, item: Item, given: Given) -> Method:
        with self._lock:
            item.guess = recognise(item.files, given)
        return item.guess.certain()

    def measure(self, item: Item, method: Method, options: Mapping[str, Any]) -> Result:
        """A refusal leaves the item's earlier result as it was."""
        given = method.read(options)
        with self._lock:
            result = measure(method, item.files, given)
            item.analysis, item.method, item.options = Analysis.of(result), method, given
            self._whole.pop(item.id, None)
            self._whole = dict([*self._whole.items(), (item.id, result)][-_WHOLE_RESULTS:])
        return result

    def result(self, item: Item) -> Result:
        if item.method is None or item.analysis is None:
            raise InputError("no_entry", "That measurement is no longer in the list.")
        return self._whole.get(item.id) or self.measure(item, item.method, item.options)
