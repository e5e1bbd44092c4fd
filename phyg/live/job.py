"""One live measurement, as a state machine in a thread of its own.

    waiting -> capturing -> analysing -> finished

A capture that fails goes back to waiting, while there is time. Whatever else goes wrong, the job
goes to finished, with an `error`.
"""

import itertools
import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

from phyg.acquisition.apps.capture_notes import notes_path
from phyg.acquisition.live.address import candidates
from phyg.acquisition.live.capture import POLL_SECONDS, Capture
from phyg.acquisition.live.experiment import without_g
from phyg.acquisition.live.phone import Phone, Terms
from phyg.errors import InputError, PhygError, UsageError
from phyg.live.analysis import Analysis
from phyg.live.preview import Preview
from phyg.methods.core.record import Live, Method
from phyg.options import Given, Option
from phyg.report.language import speaking

State = Literal["waiting", "capturing", "analysing", "finished"]

CLOSING_SECONDS = 20.0  # how long a server that is closing waits for its jobs to save
_RETRY_SECONDS = 1.0
_LONGEST_REST = 3.0  # s
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly over a cycle, however many there are
_NUMBERS = itertools.count()
_REST_PER_POLL = 4  # times as long as the poll took


def live_part(method: Method) -> Live:
    if method.live is None:
        raise UsageError(
            "method",
            'The method "{label}" does not work with a live phone. Make a recording, and give phyg '
            "the file.",
            label=method.label,
        )
    return method.live


def lacking(method: Method, names: Mapping[str, object]) -> Option | None:
    """An option that a capture needs, and that is not among these."""
    return next((o for o in live_part(method).options if o.needed and o.name not in names), None)


@dataclass(frozen=True)
class CaptureRequest:
    """What to measure, from the phone at an `address`. Making it checks what can be checked."""

    address: str
    method: Method
    given: Given
    new_file: Callable[[], Path]
    language: str
    ends: Mapping[str, Any]  # the arguments of `Capture`, such as its duration
    ends_itself: bool = True  # once the method's steps are done
    keep_trying: float = 0.0  # s; the user may be changing apps, or have the wrong experiment open
    period: float = POLL_SECONDS
    largest_reply: int = Terms.largest_reply

    def __post_init__(self) -> None:
        candidates(self.address)  # which refuses what is not an address
        if option := lacking(self.method, self.given):
            raise option.missing()


class CaptureJob:
    """The life of one request. A front end extends it, to act at each change of state.

    It begins `after` earlier jobs for the same phone, whose last act is to pause it.
    """

    def __init__(self, request: CaptureRequest, after: Sequence["CaptureJob"] = ()) -> None:
        self.request, self.began = request, time.monotonic()
        self.state: State = "waiting"
        self.preview: Preview | None = None
        self.error: PhygError | None = None
        self.path: Path | None = None
        self._after = list(after)
        self._wrong_session: str | None = None
        self._stopping = threading.Event()
        self.thread = threading.Thread(target=self._run, daemon=True)

    def on_connected(self, capture: Capture) -> None:
        """The file is open, and the phone is about to be started."""

    def on_preview(self, path: Path, so_far: Analysis) -> None:
        """The readings so far give a result."""

    def analyse(self, path: Path, capture: Capture) -> None:
        """The capture has ended with some readings. A refusal becomes the job's `error`."""

    def on_end(self) -> None:
        """Called once, whatever happened."""

    def period(self) -> float:
        """Seconds from one poll to the next."""
        return self.request.period

    @property
    def stopping(self) -> bool:
        return self._stopping.is_set()

    def shown(self) -> Analysis | None:
        """The result so far."""
        return preview.shown() if (preview := self.preview) else None

    def stop(self) -> None:
        self._stopping.set()

    def _run(self) -> None:
        try:
            with speaking(self.request.language):
                while self._after:
                    self._after.pop().thread.join()
                if (capture := self._capture_patiently()) and self.path:
                    self.state = "analysing"
                    self.analyse(self.path, capture)
        except PhygError as error:
            self.error = error
        except Exception as error:  # a fault of phyg's own must not leave anyone waiting
            logging.getLogger(__name__).debug("The measurement failed", exc_info=True)
            self.error = InputError(
                "failed",
                "The measurement stopped unexpectedly ({reason}). Try again.",
                reason=type(error).__name__,
            )
        finally:
            try:
                self.on_end()
            finally:
                self.state = "finished"

    def _capture_patiently(self) -> Capture | None:
        request = self.request
        terms = Terms(live_part(request.method).sensors, request.largest_reply)
        while not self.stopping:
            try:
                with Phone(request.address, _terms=terms) as phone:
                    return None if self.stopping else self._capture_unless_wrong(phone)
            except InputError as error:
                self.state, self.preview, self.error = "waiting", None, error
                if time.monotonic() - self.began >= request.keep_trying:
                    raise
                self._stopping.wait(_RETRY_SECONDS)
        return None

    def _capture_unless_wrong(self, phone: Phone) -> Capture:
        """An old app shows the wrong experiment only in its readings. Once is enough to see it."""
        session = self._wrong_session
        if phone.experiment is None and session and phone._status().session == session:
            raise without_g()
        try:
            return self._capture(phone)
        except InputError as error:
            if error.code == "without_g" and self.path and self.request.keep_trying:
                for file in (self.path, notes_path(self.path)):
                    with suppress(OSError):
                        file.unlink()
                self._wrong_session = phone._status().session
            raise

    def _capture(self, phone: Phone) -> Capture:
        request = self.request
        if self.path is None or self.path.exists():  # a try that left nothing leaves its place
            self.path = request.new_file()
        capture = Capture(phone, save=self.path, **request.ends)
        on_result = partial(self.on_preview, self.path)
        try:
            with Preview(
                capture, request.method, request.given, request.language, on_result
            ) as preview:
                self.preview, self.error = preview, None
                self.on_connected(capture)
                self.state = "capturing"
                self._poll(preview)
        finally:
            capture.abandon()
        if not (end := capture.snapshot()).n or end.error:
            capture.recording()  # which raises the reason
        if not capture.saved:  # the disk is full; what was written is still worth analysing
            self.error = InputError(
                "unwritable",
                "The capture could not be saved completely. Free some space on the computer.",
            )
        return capture

    def _poll(self, preview: Preview) -> None:
        """Each phone has its own moment in the cycle, so that polls do not queue.

        Slow polls mean a busy computer or a crowded Wi-Fi, and then they become fewer. That keeps
        the pages alive and loses nothing, since the phone keeps its readings.
        """
        capture, phase = preview.capture, next(_NUMBERS) * _GOLDEN
        durations = deque([0.0] * 3, maxlen=3)  # one slow poll means nothing
        while True:
            if self.request.ends_itself and preview.step().done:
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
            period = self.period()
            soonest = began + period / 10
            due = soonest + (phase * period - soonest) % period
            self._stopping.wait(max(due - time.monotonic(), min(rest, _LONGEST_REST)))
