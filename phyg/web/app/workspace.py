"""One person's measurements. A change is on the disk when its call returns, and can be undone."""

import itertools
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from phyg.acquisition.stored.app_folder import Kept, Version
from phyg.errors import InputError
from phyg.methods.core.options import PLACE
from phyg.methods.core.result import Result
from phyg.report.language import addressing, speaking
from phyg.sentences import PYTHON
from phyg.web.app.folder import WorkFolder
from phyg.web.app.outcome import Outcome, outcome_of

EDITED_COPY = "edit"  # begins the name of the place of each edit of a table
_IN_MEMORY = 3  # results, with their readings; an older one is measured again when it is shown
_UNDO_STEPS = 100  # for each measurement; its file holds them all

Edit = Callable[[Version], Version]


class Workspace:
    """The measurements in a `folder`, by their numbers. Any thread may call it."""

    def __init__(self, folder: WorkFolder, language: str) -> None:
        self.folder, self._language = folder, language
        self._items = folder.load()
        self._numbers = itertools.count(max(self._items, default=0) + 1)
        self._outcomes: dict[int, tuple[Version, Outcome]] = {}
        self._typing: tuple[int, str] | None = None  # the text that the last edit was to
        self._lock = threading.RLock()

    def items(self) -> dict[int, Kept | InputError]:
        """One that cannot be opened is there as its refusal."""
        return self._items.copy()

    def item(self, number: int) -> Kept:
        if (item := self._items.get(number)) is None:
            raise InputError("no_entry", "That measurement is no longer in the list.")
        if isinstance(item, InputError):
            raise item
        return item

    def outcome(self, number: int) -> Outcome:
        with self._lock:
            kept = self.item(number)
            outcome = self._outcome_of(number, kept.now)
            if (result := self._json_of(outcome)) != kept.result:  # as after an update of phyg
                with suppress(InputError):
                    self._save(number, replace(kept, result=result))
            return outcome

    def place(self) -> dict[str, str]:
        """The latest place that gave a real result. One that was refused is never handed on."""
        names = [option.name for option in PLACE]
        for kept in self._latest_first():
            place = {name: text for name, text in kept.now.options.items() if name in names}
            if place and kept.result and not kept.simulated:
                return place
        return {}

    def author(self) -> str:
        return next(filter(None, (k.now.writing.get("author") for k in self._latest_first())), "")

    def add(self, version: Version, simulated: bool = False) -> int:
        with self._lock:
            number = next(self._numbers)
            self._measure_and_save(number, Kept(version, simulated=simulated))
            return number

    def add_unmeasured(self, version: Version) -> int:
        """For a capture that has only begun."""
        with self._lock:
            number = next(self._numbers)
            self._save(number, Kept(version))
            return number

    def change(self, number: int, edit: Edit, typing: str | None = None) -> None:
        """Edits that follow each other while `typing` in one place are undone as one."""
        with self._lock:
            kept = self.item(number)
            if (edited := edit(kept.now)) == kept.now:
                return
            goes_on = typing is not None and self._typing == (number, typing)
            earlier = kept.earlier if goes_on else (*kept.earlier, kept.now)[-_UNDO_STEPS:]
            self._measure_and_save(number, replace(kept, now=edited, earlier=earlier, undone=()))
            self._typing = None if typing is None else (number, typing)
            # Data that were brought or captured stay, even when no version leads back to them.
            places = self.folder.places_of(kept)
            self._discard({place for place in places if place.name.startswith(EDITED_COPY)})

    def undo(self, number: int) -> None:
        with self._lock:
            if (kept := self.item(number)).earlier:
                *earlier, now = kept.earlier
                undone = (*kept.undone, kept.now)
                self._measure_and_save(
                    number, replace(kept, now=now, earlier=tuple(earlier), undone=undone)
                )

    def redo(self, number: int) -> None:
        with self._lock:
            if (kept := self.item(number)).undone:
                *undone, now = kept.undone
                earlier = (*kept.earlier, kept.now)
                self._measure_and_save(
                    number, replace(kept, now=now, earlier=earlier, undone=tuple(undone))
                )

    def set_removed(self, number: int, removed: bool) -> None:
        with self._lock:
            self._save(number, replace(self.item(number), removed=removed))

    def delete(self, number: int) -> None:
        """For good, with the files that no other measurement uses."""
        with self._lock:
            kept = self.item(number)
            self.folder.delete(number)
            del self._items[number]
            self._outcomes.pop(number, None)
            self._discard(self.folder.places_of(kept))

    def _latest_first(self) -> list[Kept]:
        return [item for item in reversed(self.items().values()) if isinstance(item, Kept)]

    def _measure_and_save(self, number: int, kept: Kept) -> None:
        outcome, now = self._outcome_of(number, kept.now), kept.now
        if outcome.analyser and not now.method:
            now = replace(now, method=outcome.analyser.name)
            self._outcomes[number] = _measured_part(now), outcome
        self._save(number, replace(kept, now=now, result=self._json_of(outcome)))
        self._typing = None

    def _save(self, number: int, kept: Kept) -> None:
        self.folder.save(number, kept)
        self._items[number] = kept

    def _outcome_of(self, number: int, version: Version) -> Outcome:
        measured, outcome = self._outcomes.pop(number, (None, None))
        if outcome is None or measured != _measured_part(version):
            outcome = outcome_of(version, self.folder)
        latest = [*self._outcomes.items(), (number, (_measured_part(version), outcome))]
        self._outcomes = dict(latest[-_IN_MEMORY:])
        return outcome

    def _json_of(self, outcome: Outcome) -> Mapping[str, Any] | None:
        """As a program gets it, whoever asked for the measurement."""
        with speaking(self._language), addressing(PYTHON):
            return outcome.result.to_dict() if isinstance(outcome.result, Result) else None

    def _discard(self, places: set[Path]) -> None:
        """Only those that nothing uses. What a damaged measurement uses is unknown."""
        readable = self._latest_first()
        if places and len(readable) == len(self._items):
            for place in places.difference(*map(self.folder.places_of, readable)):
                self.folder.store.discard(place)


def _measured_part(version: Version) -> Version:
    """The student's text changes no result."""
    return replace(version, writing={})
