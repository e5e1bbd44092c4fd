"""A class in progress: who has joined, and what each has measured. Any thread may call it."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from secrets import compare_digest

from phyg.acquisition.inputs import unique_name
from phyg.acquisition.live.address import candidates
from phyg.acquisition.live.capture import Capture
from phyg.acquisition.stored.class_index import Attempt, ClassIndex
from phyg.digits import as_text
from phyg.errors import InputError, PhygError
from phyg.live.analysis import Analysis
from phyg.live.job import CLOSING_SECONDS, CaptureJob, lacking
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.model import Consensus, Refusal, Round, reach_consensus
from phyg.methods.core.catalogue import default_method, method_named
from phyg.methods.core.options import coverage_in
from phyg.methods.core.record import Method
from phyg.methods.core.reference import local_reference
from phyg.options import Given, one_or_many
from phyg.web import limits
from phyg.web.classroom.analyst import Analyst, Task
from phyg.web.classroom.folder import ClassFolder
from phyg.web.classroom.participant import Measured, Participant
from phyg.web.server import Upload


class Room:
    """`given` are the place and the coverage. Reading the state takes no lock, and never waits."""

    def __init__(
        self, folder: ClassFolder, given: Given, language: str, method: Method | None = None
    ) -> None:
        """A resumed class goes on with its last round, unless `method` asks for another."""
        self.folder, self.given, self.language = folder, given, language
        self.reference, self.analyst = local_reference(given), Analyst()
        self.rounds = (
            tuple(map(method_named, folder.index.rounds))
            if folder.index
            else (method or default_method(),)
        )
        self.on_round: Callable[[Method], None] = lambda _: None
        self.lock = threading.RLock()
        self._jobs: set[CaptureJob] = set()
        self._entries = {
            listing.id: Participant.of(listing, folder.keys.get(str(listing.id), {}))
            for listing in (folder.index.listings if folder.index else ())
        }
        if method and method is not self.method:
            self._next_round(method)

    @property
    def round(self) -> int:
        return len(self.rounds)

    @property
    def method(self) -> Method:
        return self.rounds[-1]

    def resume(self) -> None:
        """Read the recordings of an interrupted class, and go on waiting for phones with none."""
        for entry in self.entries():
            for kept in (entry.results, entry.held):
                for number, measured in kept.items():
                    try:
                        kept[number] = self.measured(measured.attempt)
                    except PhygError as error:
                        entry.fail(error if number == self.round else None)
            if self.round not in entry.results:
                self._start(entry)
        self.save()

    def close(self) -> None:
        """End every capture in good order."""
        with self.lock:
            self.stop_all()
        deadline = time.monotonic() + CLOSING_SECONDS
        for job in self._jobs.copy():
            job.thread.join(max(0.0, deadline - time.monotonic()))
        self.analyst.close()

    def entries(self) -> list[Participant]:
        return [entry for entry in self._entries.copy().values() if not entry.removed]

    def entry(self, number: int) -> Participant:
        entry = self._entries.get(number)
        if entry is None or entry.removed:
            raise InputError("no_entry", "That entry is no longer in the class.")
        return entry

    def entry_of(self, token: str | None) -> Participant | None:
        """The entry that this browser used last."""
        own = (e for e in self.entries() if token and e.token and compare_digest(e.token, token))
        return max(own, key=lambda entry: (entry.last_seen, entry.id), default=None)

    def consensus(self, number: int, named: Mapping[Participant, str] | None = None) -> Consensus:
        """Of one round; of some entries under other names, if they are `named`."""
        results, refused = [], []
        for entry, name in (
            {e: e.name for e in self.entries()} if named is None else named
        ).items():
            if analysis := entry.latest(number):
                simulated = entry.simulated or analysis.entry.simulated
                results.append(
                    replace(analysis.entry, name=name, simulated=simulated, in_class=True)
                )
            elif (error := entry.error) and number == self.round:
                refused.append(Refusal(name, error))
        coverage, k = coverage_in(self.given)
        return reach_consensus(results, refused, reference=self.reference, coverage=coverage, k=k)

    def compare(self) -> Comparison:
        """The present round, with every round in its `rounds` if there are several."""
        rounds = [Round(n, one.name, self.consensus(n)) for n, one in enumerate(self.rounds, 1)]
        present = replace(rounds[-1].outcome, rounds=tuple(rounds) if len(rounds) > 1 else ())
        return Comparison.of(present, dict(self.given))

    def start_round(self, method: Method) -> None:
        """The captures under way end, and count for their own round."""
        with self.lock:
            self.stop_all()
            self._next_round(method)
            self.save()
            self.on_round(method)
            self.start_all()

    def _next_round(self, method: Method) -> None:
        """A round in which nobody has measured is not kept."""
        used = any(self.round in one.results or one.job or one.uploads for one in self.entries())
        if used and self.round >= limits.MAX_ROUNDS:
            raise InputError(
                "round",
                "A class has up to {limit} rounds. Start a new class for more.",
                limit=limits.MAX_ROUNDS,
            )
        self.rounds = (*(self.rounds if used else self.rounds[:-1]), method)
        for entry in self.entries():
            entry.error, entry.options = None, {}

    def upload(
        self,
        name: str,
        token: str | None,
        files: Sequence[Upload],
        texts: Mapping[str, str],
        attached: Mapping[str, Upload],
    ) -> Participant:
        """Returns only when the recording is on the disk, measured, and listed."""
        folder, place = self.folder, None
        with self.lock:
            attempt = Attempt(self.round, (), self._checked(texts))
            entry = self._join(name, token)
            entry.uploads += 1
        try:
            place = folder.new_place(entry.id)
            paths = tuple(folder.relative(file.path) for file in folder.store.add(files, place))
            others = folder.store.attach(attached, place / "options")
            beside = {option: folder.relative(path) for option, path in others.items()}
            measured = self.measured(replace(attempt, files=paths, attached=beside))
        except PhygError as error:
            with self.lock:
                entry.fail(error)
                entry.removed |= token is None  # nobody could come back to this entry
            if place:
                folder.store.discard(place)
            raise
        else:
            with self.lock:
                entry.leave_phone()
                entry.take(measured)
                entry.fail(None)
                self.save()
            return entry
        finally:
            with self.lock:
                entry.uploads -= 1

    def connect(
        self,
        name: str,
        token: str | None,
        address: str,
        texts: Mapping[str, str] | None = None,
        *,
        simulated: bool = False,
    ) -> Participant:
        """Poll the phone at an address. One phone is polled for one entry only."""
        candidates(address)  # which refuses what is not an address
        with self.lock:
            options = self.for_a_capture(texts or {})
            entry = self._join(name, token)
            for other in self.entries():
                if other is not entry and other.address and _same_phone(address, other.address):
                    other.stop()
                    other.address = None
            if entry.address != address:
                entry.leave_phone()
                entry.address, entry.simulated = address, simulated
            entry.options = options or entry.options
            self._start(entry)
            self.save()
            return entry

    def for_a_capture(self, texts: Mapping[str, str]) -> dict[str, str]:
        names = [option.name for option in self.method.live.options] if self.method.live else []
        return self._checked({name: texts[name] for name in names if name in texts})

    def _checked(self, texts: Mapping[str, str]) -> dict[str, str]:
        """Checked now, not after a minute of swinging; and kept in the units of the folder."""
        given = self.method.read(texts)
        return {name: "; ".join(map(as_text, one_or_many(x))) for name, x in given.items()}

    def stop_all(self) -> None:
        for entry in self.entries():
            entry.stop()

    def start_all(self) -> None:
        """A new measurement from each phone that has an address and is not measuring."""
        with self.lock:
            for entry in self.entries():
                self._start(entry)

    def can_start(self, entry: Participant) -> bool:
        return bool(entry.address and self.method.live and not lacking(self.method, entry.options))

    def accept_held(self, entry: Participant) -> None:
        with self.lock:
            entry.accept_held(self.round)
            self.save()

    def rename(self, entry: Participant, name: str) -> None:
        with self.lock:
            others = {other.name for other in self.entries() if other is not entry}
            entry.name = unique_name(limits.clean_name(name), others)
            self.save()

    def remove(self, entry: Participant) -> None:
        with self.lock:
            entry.leave_phone()
            entry.removed = True
            entry.results = {n: Measured(one.attempt) for n, one in entry.results.items()}
            self.save()

    def _join(self, typed: str, token: str | None) -> Participant:
        """The entry of this browser and this name, or a new one: students may share a browser."""
        name, entries = limits.clean_name(typed), self.entries()
        entry = next((e for e in entries if token and (e.token, e.typed) == (token, name)), None)
        if entry is None:
            if len(entries) >= limits.MAX_ENTRIES:
                raise InputError(
                    "class_full",
                    "The class has reached its limit of {limit} entries. Ask the teacher to "
                    "remove some.",
                    limit=limits.MAX_ENTRIES,
                )
            number = max(self._entries, default=0) + 1
            shown = unique_name(name, {entry.name for entry in entries})
            entry = self._entries[number] = Participant(number, shown, token=token, typed=name)
        entry.come_back()
        return entry

    def task(self, attempt: Attempt, language: str) -> Task:
        path, method = self.folder.path, self.rounds[attempt.round - 1]
        options = {**attempt.options_in(path), **self.given}
        return Task(method.name, attempt.data_in(path), options, language)

    def measured(self, attempt: Attempt) -> Measured:
        return Measured(attempt, self.analyst.analyze(self.task(attempt, self.language)))

    def _start(self, entry: Participant) -> None:
        """It waits for any capture from the same phone that is still ending."""
        if entry.live or not (entry.address and self.can_start(entry)):
            return
        self._jobs = {job for job in self._jobs if job.state != "finished"}
        ending = [
            job
            for job in self._jobs
            if job.stopping and _same_phone(job.request.address, entry.address)
        ]
        job = _ClassJob(self, entry, entry.address, ending)
        entry.follow(job, self.round)
        self._jobs.add(job)
        job.thread.start()

    def save(self) -> None:
        with self.lock:
            listed = [one for one in self._entries.values() if one.results or not one.removed]
            rounds = tuple(method.name for method in self.rounds)
            index = ClassIndex(rounds, tuple(entry.listing() for entry in listed))
            self.folder.save(index, {entry.id: entry.keys() for entry in self.entries()})


class _ClassJob(CaptureJob):
    """A capture for one entry. It is listed while it grows, so that a crash loses none of it."""

    def __init__(
        self, room: Room, entry: Participant, address: str, after: Sequence[CaptureJob]
    ) -> None:
        def new_file() -> Path:
            return room.folder.new_place(entry.id) / "live.csv"

        given = room.method.read({**entry.options, **room.given})
        request = limits.capture_request(address, room.method, given, new_file, room.language)
        super().__init__(request, after)
        self._room, self._entry = room, entry
        self._attempt = Attempt(room.round, (), entry.options)
        self._earlier: Measured | None = None
        self._final: Measured | None = None

    def _with_file(self, path: Path) -> Attempt:
        return replace(self._attempt, files=(self._room.folder.relative(path),))

    def on_connected(self, capture: Capture) -> None:
        self._earlier = self._earlier or self._entry.results.get(self._attempt.round)

    def on_preview(self, path: Path, so_far: Analysis) -> None:
        entry = self._entry
        with self._room.lock, suppress(InputError):  # a full disk; the capture reports that itself
            if entry.follows(self):
                before = entry.listing()
                entry.take(Measured(self._with_file(path), so_far))
                if entry.listing() != before:
                    self._room.save()

    def analyse(self, path: Path, capture: Capture) -> None:
        """The final result is read from the file, so that a comparison gives the very same."""
        if self._entry.follows(self):
            self._final = self._room.measured(self._with_file(path))

    def on_end(self) -> None:
        room, entry, number = self._room, self._entry, self._attempt.round
        if self.path:
            with suppress(OSError):
                self.path.parent.rmdir()  # if the capture came to nothing
        was_cancelled = self.stopping and self.error and self.error.code == "unreachable"
        with room.lock, suppress(InputError):  # a full disk; the file was listed while it grew
            if not entry.follows(self):
                return
            if self._final:
                entry.take(self._final)
            elif self._earlier:
                entry.results[number] = self._earlier
            elif self.state == "analysing":
                entry.results.pop(number, None)
            entry.fail(self.error if number == room.round and not was_cancelled else None)
            room.save()


def _same_phone(one: str, other: str) -> bool:
    return not set(candidates(one)).isdisjoint(candidates(other))
