"""A class in progress: who has joined, and what each has measured. Any thread may call it."""

import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from secrets import compare_digest
from typing import IO, Any

from phyg.acquisition.inputs import options_given, unique_name
from phyg.acquisition.live.address import candidates
from phyg.acquisition.stored.class_index import Listing
from phyg.errors import InputError
from phyg.methods.common.reference import local_reference
from phyg.methods.consensus.comparison import Comparison
from phyg.methods.consensus.model import Refusal, reach_consensus
from phyg.web import limits
from phyg.web.analysis import Analysis
from phyg.web.classroom.analyst import Analyst
from phyg.web.classroom.folder import ClassFolder
from phyg.web.classroom.visit import Visit

_CLOSING_SECONDS = 20.0


@dataclass(eq=False)
class Seat:
    """One entry. Its `token` and the name as `typed` are how a student finds it again.

    `analysis` is that of `file`. A later attempt replaces both only once it has a result; if it
    fails, `error` says why.
    """

    id: int
    name: str
    file: str | None = None
    simulated: bool = False
    removed: bool = False
    token: str | None = None
    typed: str | None = None
    address: str | None = None
    analysis: Analysis | None = None
    error: InputError | None = None
    visit: Visit | None = None
    again: bool = False  # measure anew as soon as the visit has ended
    uploads: int = 0  # being read
    used: float = 0.0

    @property
    def live(self) -> bool:
        return self.again or bool((visit := self.visit) and not visit.stopping)

    def latest(self) -> Analysis | None:
        preview = visit.preview if (visit := self.visit) else None
        return (preview.analysis() if preview else None) or self.analysis


class Room:
    """`options` are those of `phyg.compare`. Reading the state takes no lock, and never waits."""

    def __init__(self, folder: ClassFolder, options: Mapping[str, Any], language: str) -> None:
        self.folder, self.options, self.language = folder, options, language
        self.reference = local_reference(*map(options.get, ("latitude", "altitude", "reference")))
        self._analyst = Analyst(options, language)
        self._lock = threading.RLock()
        self._seats: dict[int, Seat] = {}
        self._visits: set[Visit] = set()
        for listing in folder.listings:
            keys = folder.keys.get(str(listing.id), {})
            seat = self._seats[listing.id] = Seat(**vars(listing))
            seat.token, seat.typed, seat.address = map(keys.get, ("token", "typed", "address"))

    def resume(self) -> None:
        """Read the recordings of an interrupted class, and go on waiting for phones with none."""
        for seat in self.seats():
            try:
                if seat.file:
                    seat.analysis = self._analyst.analyze(self.folder.path / seat.file)
                elif seat.address:
                    self._begin(seat)
            except InputError as error:
                seat.error = _without_frames(error)
        self._save()

    def close(self) -> None:
        """End every capture in good order."""
        with self._lock:
            self.stop_all()
        deadline = time.monotonic() + _CLOSING_SECONDS
        for visit in self._visits.copy():
            visit.thread.join(max(0.0, deadline - time.monotonic()))
        self._analyst.close()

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

    def compare(self, named: Mapping[Seat, str] | None = None) -> Comparison:
        """The class as `phyg compare` would give it, or some seats under other names."""
        entries, refused = [], []
        for seat, name in ({s: s.name for s in self.seats()} if named is None else named).items():
            if analysis := seat.latest():
                simulated = seat.simulated or analysis.entry.simulated
                entries.append(replace(analysis.entry, name=name, simulated=simulated))
            elif error := seat.error:
                refused.append(Refusal(name, error))
        coverage = {key: self.options.get(key) for key in ("coverage", "k")}
        consensus = reach_consensus(entries, refused, reference=self.reference, **coverage)
        return Comparison.of(consensus, options_given(self.options))

    def upload(self, name: str, token: str | None, file_name: str, file: IO[bytes]) -> Seat:
        """Returns only when the recording is on the disk, measured, and listed."""
        with self._lock:
            seat = self._join(name, token)
            seat.uploads += 1
        path = None
        try:
            path = self.folder.store(seat.id, file_name, file)
            analysis = self._analyst.analyze(path)
        except InputError as error:
            with self._lock:
                seat.error = _without_frames(error)
                if token is None:  # nobody could come back to this entry
                    seat.removed = True
                if path:
                    self.folder.discard(path)
            raise
        else:
            with self._lock:
                self._leave(seat)
                seat.analysis, seat.file, seat.error = analysis, self._relative(path), None
                self._save()
            return seat
        finally:
            with self._lock:
                seat.uploads -= 1

    def connect(
        self, name: str, token: str | None, address: str, *, simulated: bool = False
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
                if seat.address:
                    self._start(seat)

    def rename(self, seat: Seat, name: str) -> None:
        with self._lock:
            others = {other.name for other in self.seats() if other is not seat}
            seat.name = unique_name(limits.clean_name(name), others)
            self._save()

    def remove(self, seat: Seat) -> None:
        with self._lock:
            self._leave(seat)
            seat.removed, seat.analysis = True, None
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

    def _start(self, seat: Seat) -> None:
        if seat.visit:
            seat.again = seat.visit.stopping
        else:
            self._begin(seat)

    def _begin(self, seat: Seat) -> None:
        assert seat.address
        visit = Visit(
            seat.address,
            partial(self.folder.new_place, seat.id),
            self.options,
            self.language,
            on_result=partial(self._list, seat),
            on_end=partial(self._conclude, seat, seat.file),
            after=[v for v in self._visits if v.stopping and _same_phone(v.address, seat.address)],
        )
        seat.visit, seat.error, seat.again = visit, None, False
        self._visits.add(visit)
        visit.thread.start()

    def _leave(self, seat: Seat) -> None:
        """Stop polling for this seat. What its visit still captures is saved, but not listed."""
        self.stop(seat)
        seat.analysis, seat.visit, seat.address = seat.latest(), None, None

    def _list(self, seat: Seat, visit: Visit, path: Path) -> None:
        """From now on a crash loses nothing of this capture."""
        with self._lock:
            if seat.visit is visit:
                seat.file = self._relative(path)
                self._save()

    def _conclude(self, seat: Seat, earlier: str | None, visit: Visit, path: Path | None) -> None:
        """The final result is read from the file, so that `phyg compare` gives the very same."""
        analysis, error = None, visit.error
        try:
            analysis = self._analyst.analyze(path) if path and seat.visit is visit else None
        except InputError as refusal:
            error = refusal
        if error and error.code == "unreachable" and visit.stopping:
            error = None
        with self._lock:
            if seat.visit is visit:
                seat.file = self._relative(path) if path and analysis else earlier
                seat.analysis, seat.visit = analysis or seat.analysis, None
                seat.error = error and _without_frames(error)
                with suppress(InputError):  # a full disk; the file was listed while it grew
                    self._save()
                if seat.again and seat.address:
                    self._begin(seat)
            self._visits.discard(visit)

    def _relative(self, path: Path) -> str:
        return path.relative_to(self.folder.path).as_posix()

    def _save(self) -> None:
        with self._lock:
            seats = [seat for seat in self._seats.values() if seat.file or not seat.removed]
            listings = [Listing(s.id, s.name, s.file, s.simulated, s.removed) for s in seats]
            keys = {
                # A simulated phone ends with this process, and its port goes to someone else.
                s.id: {
                    "token": s.token,
                    "typed": s.typed,
                    "address": None if s.simulated else s.address,
                }
                for s in self.seats()
            }
            self.folder.save(listings, keys)


def _same_phone(one: str, other: str) -> bool:
    return not set(candidates(one)).isdisjoint(candidates(other))


def _without_frames(error: InputError) -> InputError:
    """A copy to keep: the frames of its traceback would keep the whole recording in memory."""
    return InputError(error.code, error.template, **error.figures)
