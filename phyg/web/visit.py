"""One live measurement for a page: wait for the phone, then capture until it is done or stopped."""

import itertools
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from phyg.acquisition.apps.capture_notes import notes_path
from phyg.acquisition.live.capture import Capture
from phyg.acquisition.live.experiment import without_g
from phyg.acquisition.live.phone import Phone, Terms
from phyg.errors import InputError
from phyg.methods.guidance import SENSORS
from phyg.web import limits
from phyg.web.analysis import Analysis
from phyg.web.preview import Preview

CLOSING_SECONDS = 20.0  # how long a server that is closing waits for its visits to save
_RETRY_SECONDS = 1.0
_PERIOD = 0.5  # s, from poll to poll
_LONGEST_REST = 3.0  # s
GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly over a cycle, however many there are
_NUMBERS = itertools.count()
_REST_PER_POLL = 4  # times as long as the poll took


@dataclass(frozen=True)
class Errand:
    """What to measure at which `address`. `options` are the method's own."""

    address: str
    method: str
    options: Mapping[str, Any]
    language: str


class Visit:
    """Runs in its own thread, and saves to a path from `new_file`.

    `on_result` is called with the file whenever it gives a result, and `on_end` with the finished
    file, or None if nothing was captured. It begins `after` earlier visits to the same phone,
    whose last act is to pause it.
    """

    def __init__(
        self,
        errand: Errand,
        new_file: Callable[[], Path],
        on_result: Callable[["Visit", Path, Analysis], None],
        on_end: Callable[["Visit", Path | None], None],
        after: Sequence["Visit"] = (),
    ) -> None:
        self.errand = errand
        self.preview: Preview | None = None
        self.error: InputError | None = None
        self.began = time.monotonic()
        self._new_file, self._after = new_file, list(after)
        self._on_result, self._on_end = on_result, on_end
        self.path: Path | None = None
        self._wrong_session: str | None = None
        self._stopping = threading.Event()
        self.thread = threading.Thread(target=self._run, daemon=True)

    @property
    def stopping(self) -> bool:
        return self._stopping.is_set()

    def stop(self) -> None:
        self._stopping.set()

    def _run(self) -> None:
        """The student is changing apps, or has the wrong experiment open: keep trying."""
        file, terms = None, Terms(SENSORS[self.errand.method], limits.MAX_REPLY)
        try:
            while self._after:
                self._after.pop().thread.join()
            while not self.stopping and time.monotonic() - self.began < limits.MAX_LIVE_SECONDS:
                try:
                    with Phone(self.errand.address, _terms=terms) as phone:
                        file = self._capture_unless_wrong(phone)
                    break
                except InputError as error:
                    self.preview, self.error = None, error
                    self._stopping.wait(_RETRY_SECONDS)
        finally:
            self._on_end(self, file)

    def _capture_unless_wrong(self, phone: Phone) -> Path:
        """An old app shows the wrong experiment only in its readings. Once is enough to see it."""
        if phone.experiment is None and phone._status().session == self._wrong_session:
            raise without_g()
        try:
            return self._capture(phone)
        except InputError as error:
            if error.code == "without_g" and self.path:
                for file in (self.path, notes_path(self.path)):
                    with suppress(OSError):
                        file.unlink()
                self._wrong_session = phone._status().session
            raise

    def _capture(self, phone: Phone) -> Path:
        if self.path is None or self.path.exists():  # a try that left nothing leaves its place
            self.path = self._new_file()
        path, errand = self.path, self.errand
        capture = Capture(
            phone, save=path, duration=limits.MAX_LIVE_SECONDS, samples=limits.MAX_LIVE_READINGS
        )
        on_result = partial(self._on_result, self, path)
        with Preview(capture, errand.options, errand.language, on_result, errand.method) as preview:
            self.preview, self.error = preview, None
            self._poll(preview)
        if not (end := capture.snapshot()).n or end.error:
            capture.recording()  # which raises the reason
        if not capture.saved:  # the disk is full; what was written is still worth analysing
            self.error = InputError(
                "unwritable",
                "The capture could not be saved to the end. Free some space on the computer.",
            )
        return path

    def _poll(self, preview: Preview) -> None:
        """Each phone has its own moment in the cycle, so that polls do not queue.

        Slow polls mean a busy computer or a crowded Wi-Fi, and then they become fewer. That keeps
        the pages alive and loses nothing, since the phone keeps its readings.
        """
        capture, moment = preview.capture, next(_NUMBERS) * GOLDEN * _PERIOD
        durations = deque([0.0] * 3, maxlen=3)  # one slow poll means nothing
        while True:
            if preview.step().done:
                self.stop()
            if self.stopping:
                capture.stop()
            began = time.monotonic()
            if not capture.step():
                return
            durations.append(time.monotonic() - began)
            rest = _REST_PER_POLL * min(durations)
            if capture.snapshot().state == "lost":
                rest = max(rest, _RETRY_SECONDS)
            soonest = began + _PERIOD / 10
            due = soonest + (moment - soonest) % _PERIOD
            self._stopping.wait(max(due - time.monotonic(), min(rest, _LONGEST_REST)))
