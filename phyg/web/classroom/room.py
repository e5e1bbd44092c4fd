"""A class in progress: its index, its participants, and the way in which they change."""

import threading
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace

from phyg.acquisition.stored.class_index import Attempt, ClassIndex, Listing
from phyg.digits import as_text
from phyg.errors import InputError, PhygError
from phyg.live.analysis import Analysis
from phyg.live.job import CaptureJob
from phyg.methods.core.catalogue import method_named
from phyg.methods.core.record import Method
from phyg.methods.core.reference import local_reference
from phyg.options import Given, one_or_many
from phyg.web.classroom.analyses import Analyses
from phyg.web.classroom.folder import ClassFolder
from phyg.web.classroom.history import Action, Step
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.tries import Tries


class Room:
    """The state of a class. `given` are the place and the coverage. Any thread may call it.

    The `index` is replaced whole, under the `lock`. So reading takes no lock, and never waits.
    """

    def __init__(self, folder: ClassFolder, given: Given, language: str, first: Method) -> None:
        self.folder, self.given, self.language = folder, given, language
        self.reference = local_reference(given)
        self.analyses = Analyses(folder.path, given, language)
        self.index = folder.index or ClassIndex((first.name,))
        for name in self.index.rounds:
            method_named(name)  # which refuses a method that this phyg does not have
        self.participants = {
            listing.id: Participant.of(listing.id, folder.keys.get(str(listing.id), {}))
            for listing in self.index.listings
        }
        self.jobs: set[CaptureJob] = set()
        self.on_round: Callable[[Method], None] = lambda _: None
        self.lock, self._saving = threading.RLock(), threading.Lock()

    def snapshot(self) -> "Room":
        """A room to read from, in which no entry and no round comes or goes."""
        return copy(self)

    @property
    def round(self) -> int:
        return len(self.index.rounds)

    @property
    def method(self) -> Method:
        return method_named(self.index.rounds[-1])

    def method_of(self, number: int) -> Method:
        if not 1 <= number <= len(rounds := self.index.rounds):
            raise closed_round(number)
        return method_named(rounds[number - 1])

    def open_rounds(self) -> list[int]:
        return sorted({*self.index.reopened, self.round})

    def require_open(self, number: int | None) -> int:
        """The present round, unless another is named."""
        if number is not None and number not in self.open_rounds():
            raise closed_round(number)
        return number or self.round

    def round_of(self, entry: Participant) -> int:
        return entry.late_for or self.round

    def listings(self) -> list[Listing]:
        return [listing for listing in self.index.listings if not listing.removed]

    def listing(self, number: int) -> Listing:
        listing = self.index.listing(number)
        if listing is None or listing.removed:
            raise InputError("no_entry", "That entry is no longer in the class.")
        return listing

    def entries(self) -> list[Participant]:
        return [self.participants[listing.id] for listing in self.listings()]

    def entry(self, number: int) -> Participant:
        return self.participants[self.listing(number).id]

    def successor(self, number: int) -> Listing | None:
        """An entry's listing, or the one that it was merged into."""
        index = self.index
        listing = index.listing(number)
        for _ in index.listings:  # a damaged index might hold a circle
            if listing is None or listing.merged_into is None:
                break
            listing = index.listing(listing.merged_into)
        return listing

    def tries(self, number: int) -> Tries:
        return Tries(self.method_of(number), self.analyses)

    def latest(self, listing: Listing, number: int) -> Analysis | None:
        """An entry's result in a round. A capture that counts is taken as of its latest poll."""
        counted, entry = listing.counted(number), self.participants[listing.id]
        job, preview = entry.job, entry.preview(number)
        if counted and job and job.path and preview:
            is_running = counted.files == (self.folder.relative(job.path),)
            if is_running and (running := preview.analysis()):
                return running
        return self.analyses.known(counted)

    def read_results(self) -> None:
        """Analyse all that counts and has no analysis yet, as after a crash."""
        index = self.index
        for listing in self.listings():
            entry = self.participants[listing.id]
            for number, method in enumerate(index.rounds, start=1):
                try:
                    if counted := listing.counted(number):
                        self.analyses.of(method, counted)
                except PhygError as error:
                    if number == self.round_of(entry):
                        entry.fail(error)

    def revise(self, change: Callable[[], ClassIndex], action: Action | None = None) -> None:
        """Save the index that `change` gives. A teacher's `action` can then be undone.

        A change may need new analyses. So it is first tried without the lock, where it keeps
        nobody waiting. Under the lock it then finds them made.
        """
        change()
        with self.lock:
            before, after = self.index, change()
            if after != before:
                self.index = after
                if action:
                    self.record(Step.between(action, before, after))
        self.save()

    def edit(
        self, number: int, change: Callable[[Listing], Listing], action: Action | None = None
    ) -> None:
        """`revise`, for one entry."""
        self.revise(lambda: self.index.with_listings(change(self.listing(number))), action)

    def offer(self, number: int, method: Method, new: Attempt, *, growing: bool = False) -> Listing:
        """List an attempt that has just been measured, whatever has become of its entry."""

        def offered() -> ClassIndex:
            listing = self.successor(number)
            if listing is None or self.method_of(new.round) is not method:
                raise closed_round(new.round)
            changed = self.tries(new.round).offered(listing, new, growing=growing)
            return self.index.with_listings(changed)

        self.revise(offered)
        listing = self.successor(number)
        assert listing
        return listing

    def record(self, step: Step) -> None:
        self.folder.save_history(self.folder.history.with_step(step))

    def save(self) -> None:
        """Returns when all is on the disk. Threads that come together share one writing."""
        with self._saving:
            index = self.index
            keys = {
                listing.id: self.participants[listing.id].keys(simulated=listing.simulated)
                for listing in index.listings
            }
            self.folder.save(index, keys)

    def forget(self, number: int) -> None:
        """Strike out an entry that nobody can come back to, and that holds nothing."""
        with self.lock:
            kept = (one for one in self.index.listings if one.id != number or one.attempts)
            self.index = replace(self.index, listings=tuple(kept))


def checked_options(method: Method, texts: Mapping[str, str]) -> dict[str, str]:
    """Checked now, not after a minute of swinging; and kept in the units of the folder."""
    given = method.read(texts)
    return {name: "; ".join(map(as_text, one_or_many(x))) for name, x in given.items()}


def closed_round(number: int) -> InputError:
    return InputError(
        "round", "Round {number} is not open. Ask the teacher to reopen it.", number=number
    )
