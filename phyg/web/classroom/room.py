"""A class in progress: who has joined, and what each has measured. Any thread may call it."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from secrets import compare_digest
from typing import IO, Any

from phyg.acquisition.inputs import options_given, unique_name
from phyg.acquisition.live.address import candidates
from phyg.acquisition.stored.class_index import ATTEMPT_OPTIONS, ROUND_METHODS, Attempt, ClassIndex
from phyg.errors import InputError, PhygError, without_frames
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.model import Consensus, Refusal, Round, reach_consensus
from phyg.methods.core.reference import local_reference
from phyg.methods.pendulum.options import PendulumOptions
from phyg.web import limits
from phyg.web.analysis import Analysis
from phyg.web.classroom.analyst import Analyst
from phyg.web.classroom.folder import ClassFolder
from phyg.web.classroom.seat import Measured, Seat
from phyg.web.visit import CLOSING_SECONDS, Errand, Visit


class Room:
    """`options` are those of `phyg.compare`. Reading the state takes no lock, and never waits."""

    def __init__(
        self,
        folder: ClassFolder,
        options: Mapping[str, Any],
        language: str,
        method: str | None = None,
    ) -> None:
        """A resumed class goes on with its last round, unless `method` asks for another."""
        self.folder, self.options, self.language = folder, options, language
        self.reference = local_reference(*map(options.get, ("latitude", "altitude", "reference")))
        self.analyst = Analyst(options, language)
        self.rounds = folder.index.rounds if folder.index else (method or "still",)
        self.on_round: Callable[[str], None] = lambda _: None
        self._lock = threading.RLock()
        self._seats: dict[int, Seat] = {}
        self._visits: set[Visit] = set()
        for listing in folder.index.listings if folder.index else ():
            keys = folder.keys.get(str(listing.id), {})
            seat = self._seats[listing.id] = Seat.of(listing)
            seat.token, seat.typed, seat.address = map(keys.get, ("token", "typed", "address"))
            seat.options = _options_from(keys)
        if method and method != self.method:
            self._next_round(method)

    @property
    def round(self) -> int:
        return len(self.rounds)

    @property
    def method(self) -> str:
        return self.rounds[-1]

    def resume(self) -> None:
        """Read the recordings of an interrupted class, and go on waiting for phones with none."""
        for seat in self.seats():
            for kept in (seat.results, seat.held):
                for number, measured in kept.items():
                    try:
                        kept[number] = self._measured(measured.attempt)
                    except InputError as error:
                        seat.error = without_frames(error) if number == self.round else None
            if self.round not in seat.results and self.can_start(seat):
                self._begin(seat)
        self._save()

    def close(self) -> None:
        """End every capture in good order."""
        with self._lock:
            self.stop_all()
        deadline = time.monotonic() + CLOSING_SECONDS
        for visit in self._visits.copy():
            visit.thread.join(max(0.0, deadline - time.monotonic()))
        self.analyst.close()

    def seats(self) -> list[Seat]:
        return [seat for seat in self._seats.copy().values() if not seat.removed]

    def seat(self, number: int) -> Seat:
        seat = self._seats.get(number)
        if seat is None or seat.removed:
            raise InputError("no_entry", "That entry is no longer in the class.")
        return seat

    def seat_of(self, token: str | None) -> Seat | None:
        """The entry that this browser used last."""
        own = (s for s in self.seats() if token and s.token and compare_digest(s.token, token))
        return max(own, key=lambda seat: (seat.used, seat.id), default=None)

    def consensus(self, number: int, named: Mapping[Seat, str] | None = None) -> Consensus:
        """Of one round; of some seats under other names, if they are `named`."""
        entries, refused = [], []
        for seat, name in ({s: s.name for s in self.seats()} if named is None else named).items():
            if analysis := seat.latest(number):
                simulated = seat.simulated or analysis.entry.simulated
                entries.append(replace(analysis.entry, name=name, simulated=simulated))
            elif (error := seat.error) and number == self.round:
                refused.append(Refusal(name, error))
        coverage = {key: self.options.get(key) for key in ("coverage", "k")}
        return reach_consensus(entries, refused, reference=self.reference, **coverage)

    def compare(self) -> Comparison:
        """The present round, with every round in its `rounds` if there are several."""
        rounds = [Round(n, method, self.consensus(n)) for n, method in enumerate(self.rounds, 1)]
        present = replace(rounds[-1].outcome, rounds=tuple(rounds) if len(rounds) > 1 else ())
        return Comparison.of(present, options_given(self.options))

    def start_round(self, method: str) -> None:
        """The captures under way end, and count for their own round."""
        with self._lock:
            self.stop_all()
            self._next_round(method)
            self._save()
            self.on_round(method)
            self.start_all()

    def _next_round(self, method: str) -> None:
        """A round in which nobody has measured is not kept."""
        used = any(self.round in seat.results or seat.visit for seat in self.seats())
        if method not in ROUND_METHODS or (used and self.round >= limits.MAX_ROUNDS):
            raise InputError(
                "round",
                "A class has up to {limit} rounds, each with one of these methods: {known}.",
                limit=limits.MAX_ROUNDS,
                known=", ".join(ROUND_METHODS),
            )
        self.rounds = (*(self.rounds if used else self.rounds[:-1]), method)
        for seat in self.seats():
            seat.error, seat.options = None, {}

    def upload(
        self,
        name: str,
        token: str | None,
        files: Sequence[tuple[str, IO[bytes]]],
        options: Mapping[str, float],
    ) -> Seat:
        """Returns only when the recording is on the disk, measured, and listed."""
        with self._lock:
            seat = self._join(name, token)
            seat.uploads += 1
            number, options = self.round, self._for_this_round(options)
        paths: list[Path] = []
        try:
            paths = self.folder.store(seat.id, files)
            measured = self._measured(Attempt(number, tuple(map(self._relative, paths)), options))
        except PhygError as error:
            with self._lock:
                seat.error = without_frames(error)
                if token is None:  # nobody could come back to this entry
                    seat.removed = True
                if paths:
                    self.folder.discard(paths)
            raise
        else:
            with self._lock:
                self._leave(seat)
                seat.take(measured)
                seat.error = None
                self._save()
            return seat
        finally:
            with self._lock:
                seat.uploads -= 1

    def connect(
        self,
        name: str,
        token: str | None,
        address: str,
        options: Mapping[str, float] | None = None,
        *,
        simulated: bool = False,
    ) -> Seat:
        """Poll the phone at an address. One phone is polled for one entry only."""
        candidates(address)  # which refuses what is not an address
        with self._lock:
            seat = self._join(name, token)
            for other in self.seats():
                if other is not seat and other.address and _same_phone(address, other.address):
                    self.stop(other)
                    other.address = None
            if seat.address != address:
                self._leave(seat)
                seat.address, seat.simulated = address, simulated
            seat.options = self._for_this_round(options or {}) or seat.options
            if self.can_start(seat):
                self._start(seat)
            self._save()
            return seat

    def stop(self, seat: Seat) -> None:
        seat.again = False
        if visit := seat.visit:
            visit.stop()

    def stop_all(self) -> None:
        for seat in self.seats():
            self.stop(seat)

    def start_all(self) -> None:
        """A new measurement from each phone that has an address and is not measuring."""
        with self._lock:
            for seat in self.seats():
                if self.can_start(seat):
                    self._start(seat)

    def can_start(self, seat: Seat) -> bool:
        return bool(seat.address) and (self.method != "pendulum" or "length" in seat.options)

    def accept_held(self, seat: Seat) -> None:
        with self._lock:
            seat.accept_held(self.round)
            self._save()

    def rename(self, seat: Seat, name: str) -> None:
        with self._lock:
            others = {other.name for other in self.seats() if other is not seat}
            seat.name = unique_name(limits.clean_name(name), others)
            self._save()

    def remove(self, seat: Seat) -> None:
        with self._lock:
            self._leave(seat)
            seat.removed = True
            seat.results = {n: Measured(one.attempt) for n, one in seat.results.items()}
            self._save()

    def _join(self, typed: str, token: str | None) -> Seat:
        """The entry of this browser and this name, or a new one: students may share a browser."""
        name, seats = limits.clean_name(typed), self.seats()
        seat = next((s for s in seats if token and (s.token, s.typed) == (token, name)), None)
        if seat is None:
            if len(seats) >= limits.MAX_ENTRIES:
                raise InputError(
                    "class_full",
                    "The class has reached its limit of {limit} entries. Ask the teacher to "
                    "remove some.",
                    limit=limits.MAX_ENTRIES,
                )
            number = max(self._seats, default=0) + 1
            shown = unique_name(name, {seat.name for seat in seats})
            seat = self._seats[number] = Seat(number, shown, token=token, typed=name)
        seat.used, seat.error = time.time(), None
        return seat

    def _for_this_round(self, options: Mapping[str, float]) -> dict[str, float]:
        """Only a pendulum takes any. They are checked now, not after a minute of swinging."""
        if self.method != "pendulum":
            return {}
        lengths, lengths_u = (
            [options[key]] if key in options else [] for key in ("length", "length_u")
        )
        PendulumOptions(lengths, lengths_u, ball=options.get("ball"), swings=options.get("swings"))
        return dict(options)

    def _measured(self, attempt: Attempt) -> Measured:
        paths = [self.folder.path / file for file in attempt.files]
        return Measured(
            attempt, self.analyst.analyze(self.rounds[attempt.round - 1], paths, attempt.options)
        )

    def _start(self, seat: Seat) -> None:
        if seat.visit:
            seat.again = seat.visit.stopping
        else:
            self._begin(seat)

    def _begin(self, seat: Seat) -> None:
        assert seat.address
        options = {key: value for key, value in seat.options.items() if key != "swings"}
        attempt, address = Attempt(self.round, (), options), seat.address
        visit = Visit(
            Errand(address, self.method, {**self.options, **options}, self.language),
            lambda: self.folder.new_place(seat.id) / "live.csv",
            on_result=partial(self._list, seat, attempt),
            on_end=partial(self._conclude, seat, attempt, seat.results.get(self.round)),
            after=[
                v for v in self._visits if v.stopping and _same_phone(v.errand.address, address)
            ],
        )
        seat.visit, seat.visit_round, seat.error, seat.again = visit, self.round, None, False
        self._visits.add(visit)
        visit.thread.start()

    def _leave(self, seat: Seat) -> None:
        """Stop polling for this seat. What its visit still captures is saved, but not listed."""
        self.stop(seat)
        seat.visit, seat.address = None, None

    def _list(
        self, seat: Seat, attempt: Attempt, visit: Visit, path: Path, so_far: Analysis
    ) -> None:
        """From now on a crash loses nothing of this capture."""
        with self._lock, suppress(InputError):  # a full disk; the capture reports that itself
            if seat.visit is visit:
                before = seat.listing()
                seat.take(Measured(replace(attempt, files=(self._relative(path),)), so_far))
                if seat.listing() != before:
                    self._save()

    def _conclude(
        self,
        seat: Seat,
        attempt: Attempt,
        earlier: Measured | None,
        visit: Visit,
        path: Path | None,
    ) -> None:
        """The final result is read from the file, so that `phyg compare` gives the very same."""
        measured, error = None, visit.error
        if visit.path:
            with suppress(OSError):
                visit.path.parent.rmdir()  # if the capture came to nothing
        try:
            if path and seat.visit is visit:
                measured = self._measured(replace(attempt, files=(self._relative(path),)))
        except InputError as refusal:
            error = refusal
        if error and error.code == "unreachable" and visit.stopping:
            error = None
        with self._lock:
            if seat.visit is visit:
                if measured:
                    seat.take(measured)
                elif earlier:
                    seat.results[attempt.round] = earlier
                elif path:
                    seat.results.pop(attempt.round, None)
                seat.visit = None
                seat.error = (
                    without_frames(error) if error and attempt.round == self.round else None
                )
                with suppress(InputError):  # a full disk; the file was listed while it grew
                    self._save()
                again, seat.again = seat.again, False
                if again and self.can_start(seat):
                    self._begin(seat)
            self._visits.discard(visit)

    def _relative(self, path: Path) -> str:
        return path.relative_to(self.folder.path).as_posix()

    def _save(self) -> None:
        with self._lock:
            seats = [seat for seat in self._seats.values() if seat.results or not seat.removed]
            keys = {
                # A simulated phone ends with this process, and its port goes to someone else.
                s.id: {
                    "token": s.token,
                    "typed": s.typed,
                    "address": None if s.simulated else s.address,
                    **{name: repr(float(value)) for name, value in s.options.items()},
                }
                for s in self.seats()
            }
            self.folder.save(ClassIndex(self.rounds, tuple(seat.listing() for seat in seats)), keys)


def _same_phone(one: str, other: str) -> bool:
    return not set(candidates(one)).isdisjoint(candidates(other))


def _options_from(keys: Mapping[str, str | None]) -> dict[str, float]:
    with suppress(ValueError):
        return {name: float(text) for name in ATTEMPT_OPTIONS if (text := keys.get(name))}
    return {}
