"""`Capture`: readings from a phone, kept in memory and on disk as they come."""

import math
import os
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from phyg.acquisition import limits
from phyg.acquisition.apps.capture_notes import Notes
from phyg.acquisition.extract import Trace, as_trace
from phyg.acquisition.files import read
from phyg.acquisition.live.experiment import without_g
from phyg.acquisition.live.feed import PASSING_FAULTS, Discontinued, Feed
from phyg.acquisition.live.file import CaptureFile
from phyg.acquisition.live.options import PATIENCE
from phyg.acquisition.live.phone import Phone
from phyg.acquisition.live.tally import Running, Tally
from phyg.acquisition.recording import BEYOND_ANY_SENSOR, Floats, Recording, Sensor
from phyg.errors import InputError, Notice

State = Literal["starting", "measuring", "paused", "lost", "finished"]

POLL_SECONDS = 0.25
_LONGEST_WAIT = 2.0  # s, between tries to reach a lost phone
_BEYOND_ANY_FIELD = 1e5  # µT; near a magnet, phones saturate at about 5000
_AS_RECORDED: dict[str, Sensor] = {
    "gyroscope": "gyroscope",
    "linear_acceleration": "linear_acceleration",
}


@dataclass(frozen=True)
class Snapshot:
    """A capture at one moment.

    `n` readings have come, over `seconds` of the phone's time. `still` is None until it can be
    told. `fraction` is the part done, if an end was set. `silent_for` is the time since the last
    new reading, in seconds. `error` is why a finished capture has nothing to measure.
    `rests` pairs the z of each upward direction with the seconds that the phone has rested so.
    """

    state: State = "starting"
    n: int = 0
    seconds: float = 0.0
    rate_hz: float | None = None
    still: bool | None = None
    running: Running | None = None
    fraction: float | None = None
    silent_for: float = 0.0
    notices: tuple[Notice, ...] = ()
    error: InputError | None = None
    rests: tuple[tuple[float, float], ...] = ()
    sensor: str = "accelerometer"


class Capture:
    """One run of one phone. See `phyg.capture` for the options.

    Making it creates the file and marks the moment from which readings count; it raises
    `InputError` if either fails. Then one thread calls `run`, or `step` until that is false.
    Any thread may call `stop`, `snapshot` and `recording`.
    """

    def __init__(
        self,
        phone: Phone,
        *,
        save: str | os.PathLike[str] | None = None,
        duration: float | None = None,
        samples: int | None = None,
        existing: bool = False,
        clear: bool = False,
        patience: float | None = PATIENCE,
    ) -> None:
        self.phone = phone
        self.path = None if save is None else Path(save)
        self.left_running, self.sensor = False, phone._experiment.sensor
        self._duration, self._samples, self._patience = duration, samples, patience
        self._blocks: list[Floats] = []
        self._n = self._unusable = self._failures = 0
        self._span: tuple[float, float] | None = None
        self._tally, self._snapshot = Tally(), Snapshot()
        self._ending: list[Notice] = [Notice("capture_unfinished")]
        self._file_fault: Notice | None = None
        self._stopping = threading.Event()
        self._file: CaptureFile | None = None
        if self.path is not None:
            notes = Notes(phone.device, phone.experiment, notices=tuple(self._ending))
            self._file = CaptureFile(
                self.path, len(phone._experiment.buffers) == 4, notes, self.sensor
            )
        try:
            self._feed = Feed(phone, existing=existing, clear=clear)
        except BaseException:
            if self._file:
                self._file.close()
            raise
        self._has_axes, self._existing = self._feed.has_axes, existing
        self._heard = time.monotonic()

    @property
    def saved(self) -> bool:
        """Whether the file at `path` holds every reading so far."""
        return self._file is not None and self._file_fault is None and self._n > 0

    def snapshot(self) -> Snapshot:
        """The state after the last step. It costs nothing."""
        return self._snapshot

    def stop(self) -> None:
        """Ask for the end. The next step fetches what is left, and finishes."""
        self._stopping.set()

    def abandon(self) -> None:
        """Finish at once, if something has gone wrong. An empty file is removed."""
        if self._snapshot.state != "finished":
            self._finish(Notice("capture_unfinished"))

    def run(self) -> Recording:
        """Poll until the end, backing off while the phone is lost, and return `recording()`."""
        try:
            while self.step():
                wait = POLL_SECONDS * 2 ** min(max(self._failures - 1, 0), 8)
                self._stopping.wait(min(wait, _LONGEST_WAIT))
        finally:
            self.abandon()
        return self.recording()

    def step(self) -> bool:
        """Poll once. False when the capture has finished."""
        if self._snapshot.state == "finished":
            return False
        last = self._stopping.is_set()
        try:
            full = self._take(self._poll(last))
            self._failures = 0
        except Discontinued as end:
            self._feed.started = False  # whatever runs now is not ours to stop
            return self._finish(Notice(end.reason))
        except InputError as error:
            if error.code not in PASSING_FAULTS:
                return self._finish(Notice("phone_lost"), error)
            self._failures += 1
            given_up = self._stopping.is_set() and self._failures > 1
            if last or given_up or self._out_of_patience():
                return self._finish(Notice("phone_lost"), error)
            full = False
        if full or last:
            return self._finish()
        if self._out_of_patience():
            return self._finish(Notice("phone_lost"))
        self._publish(self._state())
        return True

    def recording(self) -> Recording:
        """The readings so far. Once a saved capture has finished, they are read back from its
        file, so that analysing either gives the very same result."""
        snapshot, blocks = self._snapshot, self._blocks[:]
        if snapshot.error or not blocks:
            raise snapshot.error or InputError(
                "no_samples",
                "No readings came from the phone. Check that the measurement is running in "
                "phyphox, with the screen on, and try again.",
            )
        rows = np.concatenate(blocks)
        is_field = self.sensor == "magnetic_field"  # its file would be judged as acceleration
        if snapshot.state == "finished" and self.saved and self.path and not is_field:
            with suppress(InputError):  # the file has been moved or deleted
                if len(stored := read(self.path)) == len(rows):
                    return stored
        dropped = [Notice("rows_dropped", {"rows": self._unusable})] if self._unusable else []
        return Recording(
            rows[:, 0],
            rows[:, 1:],
            _AS_RECORDED.get(self.sensor, "accelerometer"),
            source=self.path.name if self.path else self.phone.address,
            device=self.phone.device,
            pauses=self._pauses(),
            notices=(*dropped, *snapshot.notices),
        )

    def motion(self) -> Recording | Trace:
        """`recording`, or a trace if the sensor watches something other than the phone's motion."""
        recording = self.recording()
        return as_trace(recording) if self.sensor == "magnetic_field" else recording

    def _poll(self, last: bool) -> Floats:
        try:
            return self._feed.poll(last=last)
        except Discontinued:
            if self._n or last:
                raise
            self._feed.rewind()  # nothing to keep, so nothing to end
            if (self._feed.has_axes, self._feed.sensor) != (self._has_axes, self.sensor):
                raise
            return np.empty((0, 4 if self._has_axes else 2))

    def _take(self, rows: Floats) -> bool:
        """Keep new rows, up to the end that was set; true if that is reached."""
        if not len(rows):
            return False
        self._heard, full = time.monotonic(), False
        first = self._span[0] if self._span else float(rows[0, 0])
        if self._duration is not None:
            beyond = np.flatnonzero(rows[:, 0] >= self._zero(first) + self._duration)
            rows, full = (rows[: beyond[0]], True) if beyond.size else (rows, False)
        limit = _BEYOND_ANY_FIELD if self.sensor == "magnetic_field" else BEYOND_ANY_SENSOR
        usable = np.flatnonzero(np.abs(rows[:, 1:]).max(axis=1) < limit)
        room = int(self._samples or limits.MAX_ROWS - self._unusable) - self._n
        if usable.size >= room:
            usable, full = usable[: max(room, 1)], True
            rows = rows[: usable[-1] + 1]
        good = rows[usable]
        written = np.full_like(rows, math.nan)  # as the app writes a missing reading
        written[:, 0], written[usable] = rows[:, 0], good
        self._save(written)
        self._unusable += len(rows) - len(good)
        if len(good):
            self._blocks.append(good)
            self._n += len(good)
            self._span = first, float(good[-1, 0])
            self._tally.add(good)
        # An old app names its buffers alike with g and without, so only the readings can tell.
        if self.phone.experiment is None and self._tally.weightless:
            raise without_g()
        return full

    def _zero(self, first: float) -> float:
        """The time from which the duration counts: readings that were there already are extra."""
        origin = self._feed.origin
        return origin if self._existing and origin is not None else first

    def _save(self, rows: Floats) -> None:
        if self._file and not self._file_fault:
            try:
                self._file.append(rows)
            except OSError as error:
                reason = error.strerror or str(error)
                self._file_fault = Notice("capture_not_saved", {"reason": reason})

    def _out_of_patience(self) -> bool:
        return self._patience is not None and time.monotonic() - self._heard > self._patience

    def _state(self) -> State:
        if self._failures:
            return "lost"
        if self._feed.status.measuring:
            return "measuring"
        return "paused" if self._n and not self._feed.starting else "starting"

    def _pauses(self) -> tuple[float, ...]:
        first, last = self._span or (0.0, 0.0)
        # A start just after the first reading is only iOS handing over a sample from before it.
        return tuple(at for at in self._feed.resumed if first + 0.1 < at <= last)

    def _finish(self, notice: Notice | None = None, error: InputError | None = None) -> bool:
        self._ending = [notice] if notice else []
        try:
            if self._failures < 2:  # else it would only keep the user waiting
                with suppress(InputError):
                    self._feed.release()
        finally:
            self.left_running = self._feed.started
            self._publish("finished", error)
        return False

    def _publish(self, state: State, error: InputError | None = None) -> None:
        missed = self._feed.missed
        notices = [Notice("readings_missed", {"seconds": missed})] if missed else []
        if self._file:
            ending = [Notice("capture_unfinished")] if self._file_fault else self._ending
            notes = Notes(self.phone.device, self.phone.experiment, pauses=self._pauses())
            with suppress(OSError):  # tried again at the next step
                self._file.annotate(replace(notes, notices=(*notices, *ending)))
            if state == "finished":
                self._file.close()
        notices += self._ending if state == "finished" else []
        notices += [self._file_fault] if self._file_fault else []
        first, last = self._span or (0.0, 0.0)
        parts = [self._n / self._samples] if self._samples else []
        parts += [(last - self._zero(first)) / self._duration] if self._duration else []
        self._snapshot = Snapshot(
            state,
            self._n,
            last - first,
            self._tally.rate_hz,
            self._tally.still if self.sensor == "accelerometer" else None,
            self._tally.running(),
            min(max(0.0, *parts), 1.0) if parts else None,
            time.monotonic() - self._heard,
            tuple(notices),
            error if error and (not self._n or error.code == "without_g") else None,
            tuple(self._tally.rests.items()),
            self.sensor,
        )
