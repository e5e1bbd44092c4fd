"""One entry of a class, and what it has measured in each round."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from phyg.acquisition.stored.class_index import Attempt, Listing
from phyg.errors import InputError, PhygError, without_frames
from phyg.live.analysis import Analysis
from phyg.live.job import CaptureJob
from phyg.live.preview import Preview

_KEYS = ("token", "typed", "address")
_MUCH_SHORTER = 0.5  # of the result that it would displace
_LONG_ENOUGH = 30.0  # s; a measurement so long is a good one, whatever came before it


@dataclass(frozen=True, eq=False)
class Measured:
    """An attempt's `analysis` is None until its files are read, and if they cannot be."""

    attempt: Attempt
    analysis: Analysis | None = None


@dataclass(eq=False)
class Participant:
    """A student or a group. The room calls its methods under its lock.

    A later attempt replaces a round's result only once it has one of its own; if it fails, `error`
    says why. If it is much shorter, it is `held` for the teacher.
    """

    id: int
    name: str
    simulated: bool = False
    removed: bool = False
    token: str | None = None  # with the name as `typed`, how a student finds the entry again
    typed: str | None = None
    address: str | None = None
    options: Mapping[str, str] = field(default_factory=dict)  # as typed, for this round's captures
    results: dict[int, Measured] = field(default_factory=dict, init=False)
    held: dict[int, Measured] = field(default_factory=dict, init=False)
    error: InputError | None = field(default=None, init=False)
    uploads: int = field(default=0, init=False)  # being read
    last_seen: float = field(default=0.0, init=False)
    _jobs: dict[CaptureJob, int] = field(default_factory=dict, init=False)  # each with its round

    @classmethod
    def of(cls, listing: Listing, keys: Mapping[str, str | None]) -> "Participant":
        """From its `listing` and its `keys`, as they were saved."""
        token, typed, address = map(keys.get, _KEYS)
        options = {name: text for name, text in keys.items() if text and name not in _KEYS}
        flags = listing.simulated, listing.removed
        entry = cls(listing.id, listing.name, *flags, token, typed, address, options)
        for attempt in listing.attempts:
            (entry.held if attempt.held else entry.results)[attempt.round] = Measured(attempt)
        return entry

    def listing(self) -> Listing:
        attempts = tuple(one.attempt for one in (*self.results.values(), *self.held.values()))
        return Listing(self.id, self.name, attempts, self.simulated, self.removed)

    def keys(self) -> dict[str, str | None]:
        """A simulated phone ends with this process, and its port goes to someone else."""
        address = None if self.simulated else self.address
        return {**self.options, **dict(zip(_KEYS, (self.token, self.typed, address), strict=True))}

    def come_back(self) -> None:
        self.last_seen, self.error = time.time(), None

    def fail(self, error: PhygError | None) -> None:
        self.error = without_frames(error) if error else None

    @property
    def job(self) -> CaptureJob | None:
        """The latest live measurement, until it has finished."""
        return next((job for job in reversed([*self._jobs]) if job.state != "finished"), None)

    @property
    def live(self) -> bool:
        return (job := self.job) is not None and not job.stopping

    def follow(self, job: CaptureJob, number: int) -> None:
        self._jobs = {j: n for j, n in self._jobs.items() if j.state != "finished"} | {job: number}
        self.error = None

    def follows(self, job: CaptureJob) -> bool:
        return job in self._jobs

    def stop(self) -> None:
        for job in [*self._jobs]:
            job.stop()

    def leave_phone(self) -> None:
        """What its jobs still capture is saved, but not listed."""
        self.stop()
        self._jobs, self.address = {}, None

    def preview(self, number: int) -> Preview | None:
        """Of a capture under way in this round."""
        job = self.job
        return job.preview if job and self._jobs.get(job) == number else None

    def latest(self, number: int) -> Analysis | None:
        """The result of a round. A capture under way stands for it once it is long enough."""
        kept, preview = self.results.get(number), self.preview(number)
        running = preview.analysis() if preview else None
        if running and _displaces(running, kept):
            return running
        return kept.analysis if kept else None

    def take(self, measured: Measured) -> None:
        attempt = measured.attempt
        kept = self.results.get(attempt.round)
        is_same = kept is not None and kept.attempt.files == attempt.files
        if is_same or measured.analysis is None or _displaces(measured.analysis, kept):
            self.results[attempt.round] = replace(measured, attempt=replace(attempt, held=False))
            self.held.pop(attempt.round, None)
        else:
            self.held[attempt.round] = replace(measured, attempt=replace(attempt, held=True))

    def accept_held(self, number: int) -> None:
        if held := self.held.pop(number, None):
            self.results[number] = replace(held, attempt=replace(held.attempt, held=False))


def _displaces(new: Analysis, kept: Measured | None) -> bool:
    if kept is None or kept.analysis is None or kept.analysis.impossible:
        return True
    enough = min(_MUCH_SHORTER * kept.analysis.highlights.seconds, _LONG_ENOUGH)
    return new.highlights.seconds >= enough
