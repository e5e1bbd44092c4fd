"""The live phones of a class."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from phyg.acquisition.live.address import candidates
from phyg.acquisition.live.capture import Capture
from phyg.acquisition.stored.class_index import Attempt, Listing
from phyg.errors import InputError
from phyg.live.analysis import Analysis
from phyg.live.job import CLOSING_SECONDS, CaptureJob, lacking
from phyg.methods.core.record import Method
from phyg.web import limits
from phyg.web.classroom import identity, sending
from phyg.web.classroom.participant import Participant
from phyg.web.classroom.room import Room, checked_options
from phyg.web.classroom.tries import with_use

_MOST_POLLS = 100  # a second, for the whole class; more of them fill a core, and the board lags


def connect(
    room: Room,
    name: str,
    token: str | None,
    address: str,
    texts: Mapping[str, str] | None = None,
    number: int | None = None,
) -> Participant:
    """Join, and measure with the phone at an address, in the present round or round `number`."""
    with room.lock:
        number = room.require_open(number)
        options = capture_options(room.method_of(number), address, texts or {})
        entry = identity.join(room, name, token)
        poll(room, entry, address, options, number)
        return entry


def capture_options(method: Method, address: str, texts: Mapping[str, str]) -> dict[str, str]:
    """Refuses a wrong address or option, before anybody has joined."""
    candidates(address)
    names = [option.name for option in method.live.options] if method.live else []
    return checked_options(method, {name: texts[name] for name in names if name in texts})


def poll(
    room: Room, entry: Participant, address: str, options: Mapping[str, str], number: int
) -> None:
    """One phone is polled for one entry only."""
    with room.lock:
        for other in room.participants.values():
            if other is not entry and other.address and same_phone(address, other.address):
                other.stop()
                other.address = None
        sending.turn_to(room, entry, number)
        if entry.address != address or (options and options != entry.options):
            entry.stop()
        entry.address, entry.options = address, options or entry.options
        start(room, entry)
        room.save()


def can_start(room: Room, entry: Participant) -> bool:
    method = room.method_of(room.round_of(entry))
    ready = entry.address and method.live and not lacking(method, entry.options)
    return bool(ready) and not entry.live


def start(room: Room, entry: Participant) -> None:
    """A new capture, if the entry is ready. It waits for any of that phone that is still ending."""
    with room.lock:
        if not (entry.address and can_start(room, entry)):
            return
        room.jobs = {job for job in room.jobs if job.state != "finished"}
        ending = [
            job
            for job in room.jobs
            if job.stopping and same_phone(job.request.address, entry.address)
        ]
        job = _ClassJob(room, entry, entry.address, ending)
        entry.follow(job, room.round_of(entry))
        room.jobs.add(job)
        job.thread.start()


def resume(room: Room) -> None:
    """Go on waiting for the phones that have no result yet."""
    for listing in room.listings():
        if not listing.parts(room.round):
            start(room, room.participants[listing.id])


def end_all(room: Room) -> None:
    """End every capture in good order."""
    with room.lock:
        jobs = list(room.jobs)
        for job in jobs:
            job.stop()
    deadline = time.monotonic() + CLOSING_SECONDS
    for job in jobs:
        job.thread.join(max(0.0, deadline - time.monotonic()))


def same_phone(one: str, other: str) -> bool:
    return not set(candidates(one)).isdisjoint(candidates(other))


class _ClassJob(CaptureJob):
    """A capture for one entry. It is listed while it grows, so that a crash loses none of it."""

    def __init__(
        self, room: Room, entry: Participant, address: str, after: Sequence[CaptureJob]
    ) -> None:
        def new_file() -> Path:
            return room.folder.new_place(entry.id) / "live.csv"

        number = room.round_of(entry)
        method = room.method_of(number)
        given = method.read({**entry.options, **room.given})
        request = limits.capture_request(address, method, given, new_file, room.language)
        super().__init__(request, after)
        self._room, self._method = room, method
        self._attempt = Attempt(number, (), entry.options)
        self._earlier: list[Attempt] = []  # what counted before, in case this comes to nothing
        self._is_measured = False

    def period(self) -> float:
        polled = sum(job.state == "capturing" for job in self._room.jobs.copy())
        return max(super().period(), polled / _MOST_POLLS)

    def _owner(self) -> Participant | None:
        """It changes if two entries are merged. There is none if the capture was abandoned."""
        return next((e for e in self._room.participants.copy().values() if e.follows(self)), None)

    def _listing(self) -> Listing | None:
        return self._room.index.listing(owner.id) if (owner := self._owner()) else None

    def on_connected(self, capture: Capture) -> None:
        assert self.path
        self._attempt = replace(self._attempt, files=(self._room.folder.relative(self.path),))
        if listing := self._listing():
            self._earlier = self._earlier or listing.parts(self._attempt.round)

    def on_preview(self, path: Path, so_far: Analysis) -> None:
        self._room.analyses.keep(self._attempt, so_far)
        with suppress(InputError):  # a full disk; the capture reports that itself
            if listing := self._listing():
                self._room.offer(listing.id, self._method, self._attempt, growing=True)

    def analyse(self, path: Path, capture: Capture) -> None:
        """The final result is read from the file, so that a comparison gives the very same."""
        self._room.analyses.anew(self._method.name, self._attempt)
        self._is_measured = True

    def on_end(self) -> None:
        if self.path:
            with suppress(OSError):
                self.path.parent.rmdir()  # if the capture came to nothing
        if (entry := self._owner()) is None:
            return
        was_cancelled = self.stopping and self.error and self.error.code == "unreachable"
        with suppress(InputError):  # a full disk; the file was listed while it grew
            if self._is_measured:
                sending.take(self._room, entry, self._method, self._attempt)
                self._ask_for_next(entry)
            elif self._earlier or self.state == "analysing":
                self._room.edit(entry.id, self._as_before)
        if self._attempt.round != self._room.round_of(entry):
            entry.fail(None)
        elif self.error and not was_cancelled:
            entry.fail(self.error)

    def _as_before(self, listing: Listing) -> Listing:
        attempt = self._attempt
        had_counted = attempt in listing.attempts
        others = tuple(one for one in listing.attempts if one.files != attempt.files)
        return with_use(
            replace(listing, attempts=others), self._earlier if had_counted else [], "counted"
        )

    def _ask_for_next(self, entry: Participant) -> None:
        """The group now changes its length. A capture with the old one would spoil their result."""
        varied = self._method.live.varies if self._method.live else None
        with self._room.lock:
            if varied and entry.job is self and entry.options == self._attempt.options:
                entry.options = {k: text for k, text in entry.options.items() if k != varied.name}
                self._room.save()
