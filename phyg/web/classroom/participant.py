"""Who stands behind an entry of a class, and what they are doing now."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field

from phyg.errors import InputError, PhygError, without_frames
from phyg.live.job import CaptureJob
from phyg.live.preview import Preview

_KEYS = ("token", "typed", "address")


@dataclass(eq=False)
class Participant:
    """A browser and a phone. What they have measured is in the listing with the same `id`."""

    id: int
    token: str | None = None  # with the name as `typed`, how a student finds the entry again
    typed: str | None = None
    address: str | None = None
    options: Mapping[str, str] = field(default_factory=dict)  # as typed, for the next capture
    late_for: int | None = field(default=None, init=False)  # the reopened round that they are in
    error: InputError | None = field(default=None, init=False)  # why their last attempt failed
    uploads: int = field(default=0, init=False)  # being read
    last_seen: float = field(default=0.0, init=False)
    _jobs: dict[CaptureJob, int] = field(default_factory=dict, init=False)  # each with its round

    @classmethod
    def of(cls, number: int, keys: Mapping[str, str | None]) -> "Participant":
        """From its `keys`, as they were saved."""
        token, typed, address = map(keys.get, _KEYS)
        options = {name: text for name, text in keys.items() if text and name not in _KEYS}
        return cls(number, token, typed, address, options)

    def keys(self, *, simulated: bool) -> dict[str, str | None]:
        """A phone is polled again after a crash only if it is real, and in the present round."""
        identity = {"token": self.token, "typed": self.typed, "address": None}
        if simulated or self.late_for:
            return identity
        return {**self.options, **identity, "address": self.address}

    def come_back(self) -> None:
        self.last_seen, self.error = time.time(), None

    def turn_to(self, late_for: int | None) -> None:
        """Go to a reopened round, or with None to the present one."""
        self.late_for, self.error, self.options = late_for, None, {}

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

    def take_phone_of(self, other: "Participant") -> None:
        """With any capture that is under way. Its own phone stops."""
        self.stop()
        self._jobs, other._jobs = self._jobs | other._jobs, {}
        self.address, self.options, self.late_for = other.address, other.options, other.late_for

    def stop(self) -> None:
        for job in [*self._jobs]:
            job.stop()

    def abandon(self, number: int) -> None:
        """What its jobs of this round still capture is saved, but no longer counts."""
        for job in [job for job, n in self._jobs.items() if n == number]:
            job.stop()
        self._jobs = {job: n for job, n in self._jobs.items() if n != number}

    def preview(self, number: int) -> Preview | None:
        """Of a capture under way in this round."""
        job = self.job
        return job.preview if job and self._jobs.get(job) == number else None
