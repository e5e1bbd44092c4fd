"""One live measurement in a class: wait for the phone, then capture until told to stop."""

import itertools
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from phyg.acquisition.live.capture import Capture
from phyg.acquisition.live.phone import Phone
from phyg.errors import InputError
from phyg.web import limits
from phyg.web.preview import Preview

_RETRY_SECONDS = 1.0
_PERIOD = 0.5  # s, from poll to poll
_LONGEST_REST = 3.0  # s
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly over a cycle, however many there are
_NUMBERS = itertools.count()
_REST_PER_POLL = 4  # times as long as the poll took


class Visit:
    """Runs in its own thread. `on_result` is called with the file as soon as it gives a result,
    and `on_end` with the finished file, or None if nothing was captured.

    It begins `after` earlier visits to the same phone, whose last act is to pause it.
    """

    def __init__(
        self,
        address: str,
        new_place: Callable[[], Path],
        options: Mapping[str, Any],
        language: str,
        on_result: Callable[["Visit", Path], None],
        on_end: Callable[["Visit", Path | None], None],
        after: Sequence["Visit"] = (),
    ) -> None:
        self.preview: Preview | None = None
        self.error: InputError | None = None
        self.began = time.monotonic()
        self.address, self._new_place, self._after = address, new_place, list(after)
        self._options, self._language = options, language
        self._on_result, self._on_end = on_result, on_end
        self._stopping = threading.Event()
        self.thread = threading.Thread(target=self._run, daemon=True)

    @property
    def stopping(self) -> bool:
        return self._stopping.is_set()

    def stop(self) -> None:
        self._stopping.set()

    def _run(self) -> None:
        """The student is changing apps, or has the wrong experiment open: keep trying."""
        file = None
        try:
            while self._after:
                self._after.pop().thread.join()
            while not self.stopping and time.monotonic() - self.began < limits.MAX_LIVE_SECONDS:
                try:
                    with Phone(self.address) as phone:
                        file = self._capture(phone)
                    break
                except InputError as error:
                    self.preview, self.error = None, error
                    self._stopping.wait(_RETRY_SECONDS)
        finally:
            self._on_end(self, file)

    def _capture(self, phone: Phone) -> Path:
        path = self._new_place() / "live.csv"
        try:
            capture = Capture(
                phone, save=path, duration=limits.MAX_LIVE_SECONDS, samples=limits.MAX_LIVE_READINGS
            )
            preview = Preview(
                capture, self._options, self._language, lambda: self._on_result(self, path)
            )
            with preview:
                self.preview, self.error = preview, None
                self._poll(capture)
        finally:
            with suppress(OSError):
                path.parent.rmdir()  # if it is empty
        if not (end := capture.snapshot()).n or end.error:
            capture.recording()  # which raises the reason
        if not capture.saved:  # the disk is full; what was written is still worth analysing
            self.error = InputError(
                "unwritable",
                "The capture could not be saved to the end. Free some space on the teacher's "
                "computer.",
            )
        return path

    def _poll(self, capture: Capture) -> None:
        """Each phone has its own moment in the cycle, so that polls do not queue.

        Slow polls mean a busy computer or a crowded Wi-Fi, and then they become fewer. That keeps
        the pages alive and loses nothing, since the phone keeps its readings.
        """
        moment = next(_NUMBERS) * _GOLDEN * _PERIOD
        durations = deque([0.0] * 3, maxlen=3)  # one slow poll means nothing
        while True:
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
