"""The stream of new rows from a phone, through pauses, lost contact and new sessions."""

import time
from contextlib import suppress
from typing import Literal

import numpy as np

from phyg.acquisition.live.cursor import OVERLAP, Cursor
from phyg.acquisition.live.phone import Phone
from phyg.acquisition.live.replies import Batch, Status
from phyg.acquisition.recording import Floats
from phyg.errors import InputError

PASSING_FAULTS = ("unreachable", "not_phyphox")

_TIMELINE_EVERY = 8  # polls; a brief pause shows nowhere else
_START_POLLS = 6  # within which a phone obeys a start, unless it counts down
_CLEAR_SECONDS = 3.0
_COUNTDOWN_SECONDS = 30.0  # ten times the app's usual delay; iOS does not say that it counts down


class Discontinued(Exception):
    """The run that was being followed is no longer on the phone."""

    def __init__(self, reason: Literal["phone_cleared", "experiment_changed"]) -> None:
        self.reason = reason


class Feed:
    """A poll that fails takes no rows, so it can simply be tried again.

    `origin` is the last time that was on the phone at the start. `missed` adds up the seconds
    that an experiment with short buffers dropped before they were fetched.
    """

    def __init__(self, phone: Phone, *, existing: bool, clear: bool) -> None:
        self._phone, self._link, self._experiment = phone, phone._link, phone._experiment
        self.started = False
        self._may_count_down_until = 0.0
        self.missed = 0.0
        self.resumed: tuple[float, ...] = ()
        self._polls, self._starting_until, self._out_of_touch = 0, 0, False
        if clear:
            self._clear()
        self._timeline = self._link.timeline()
        latest = self._link.latest(self._experiment.buffers[0])
        self.origin = float(latest.rows[-1, 0]) if len(latest.rows) else None
        self.status = latest.status
        self._cursor = Cursor(None, self._nothing())
        if not existing:
            after = self.origin - 2 * OVERLAP if self.origin and self.origin > 1 else None
            batch = self._link.rows(self._experiment, after)
            self._cursor = Cursor(None if batch.whole else after, batch.rows)
        self._start_wanted = not (self.status.measuring or self.status.counting)

    @property
    def has_axes(self) -> bool:
        return len(self._experiment.buffers) == 4

    @property
    def sensor(self) -> str:
        return self._experiment.sensor

    @property
    def starting(self) -> bool:
        """Whether a start is on its way."""
        return self._start_wanted or self._polls < self._starting_until

    def poll(self, *, last: bool = False) -> Floats:
        """The rows that have come since the previous poll. The `last` one starts nothing."""
        try:
            if self._start_wanted and not last:
                self._start()
            return self._poll()
        except InputError:
            self._out_of_touch = True
            raise

    def rewind(self) -> None:
        """Follow whatever the phone holds now, from its beginning."""
        found = self._link.experiment(), self._link.timeline(), self._phone._status()
        self._experiment, self._timeline, self.status = found
        self._cursor, self.origin = Cursor(None, self._nothing()), None
        self.started, self.resumed = False, ()
        self._start_wanted = not (self.status.measuring or self.status.counting)

    def release(self) -> None:
        """Stop the measurement if it is ours, and learn of any pause since the last look."""
        if self.started:
            self._phone.stop()
            self.started = False
        if not self._out_of_touch:
            with suppress(InputError, Discontinued):
                self._read_timeline(self.status)

    def _nothing(self) -> Floats:
        return np.empty((0, len(self._experiment.buffers)))

    def _clear(self) -> None:
        self._phone.clear()
        deadline = time.monotonic() + _CLEAR_SECONDS
        while self._phone.is_measuring() and time.monotonic() < deadline:
            time.sleep(0.05)

    def _start(self) -> None:
        """Never twice: during the delay of a timed run, iOS takes a second start as a cancel."""
        if (self._out_of_touch or self._may_count_down_until) and self._phone.is_measuring():
            self._start_wanted = False
            return
        if time.monotonic() < self._may_count_down_until:
            return
        if (self._phone.device.brand or "apple").casefold() == "apple":
            self._may_count_down_until = time.monotonic() + _COUNTDOWN_SECONDS
        try:
            self._phone.start()
        except InputError as error:
            self.started |= error.code == "unreachable"  # only the reply may have been lost
            raise
        self.started, self._start_wanted = True, False
        self._starting_until = self._polls + _START_POLLS

    def _poll(self) -> Floats:
        batch = self._fetch()
        before, now = self.status, batch.status
        returned = self._out_of_touch or now.session != before.session
        if batch.missing or now.session != before.session:
            self._require_same_experiment()
        self._polls += 1
        due = self._polls % _TIMELINE_EVERY == 0
        if returned or due or now.measuring != before.measuring:
            self._read_timeline(now)
        reached = self._cursor.known[-1:, 0].tolist()
        new = self._new_rows(batch)
        if self._timeline is None and now.measuring and not before.measuring:
            self.resumed += tuple(reached)
        if returned and before.measuring and not now.measuring and not before.timed:
            self._start_wanted = True  # a locked screen stopped it, not the user
        if now.measuring:
            self._starting_until, self._may_count_down_until = 0, 0.0
        self.status, self._out_of_touch = now, False
        return new

    def _fetch(self) -> Batch:
        # The failure may have been the app's answer to a question about a buffer that is gone.
        if self._out_of_touch:
            self._require_same_experiment()
        return self._link.rows(self._experiment, self._cursor.after)

    def _require_same_experiment(self) -> None:
        try:
            same = self._link.experiment() == self._experiment
        except InputError as error:
            if error.code in PASSING_FAULTS:
                raise
            same = False
        if not same:
            raise Discontinued("experiment_changed")

    def _read_timeline(self, now: Status) -> bool:
        """True if it proves that this is still the same run."""
        if self._timeline is None or (timeline := self._link.timeline()) is None:
            return False
        if self._timeline.began not in (None, timeline.began):
            raise self._gone(now)
        proved = self._timeline.began is not None
        self._timeline, self.resumed = timeline, timeline.resumed
        return proved

    def _gone(self, now: Status) -> Discontinued:
        reopened = now.session != self.status.session and self._experiment.title is None
        return Discontinued("experiment_changed" if reopened else "phone_cleared")

    def _new_rows(self, batch: Batch) -> Floats:
        unasked = batch.whole and self._cursor.after is not None
        if not unasked and (new := self._cursor.follow(batch.rows)) is not None:
            return new
        self._read_timeline(batch.status)
        whole = batch.rows if batch.whole else self._link.rows(self._experiment, None).rows
        new = self._cursor.find_in(whole)
        if new is None:
            new = self._after_gap(whole, batch.status)
        if len(new):
            self._cursor = Cursor(None, whole)
        return new

    def _after_gap(self, whole: Floats, now: Status) -> Floats:
        """The known rows are gone. If it is still the same run, its buffers overflowed."""
        if not self._read_timeline(now):
            raise self._gone(now)
        last = float(self._cursor.known[-1, 0])
        new = whole[whole[:, 0] > last]
        if len(new) and len(new) == len(whole):
            self.missed += float(new[0, 0]) - last
        return new
