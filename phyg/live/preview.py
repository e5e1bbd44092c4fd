"""The result of a capture that is still running."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Self, cast

from phyg.acquisition.live.capture import Capture, Snapshot
from phyg.errors import InputError, PhygError, without_frames
from phyg.live.analysis import Analysis
from phyg.methods.consensus.entries import entry_of
from phyg.methods.core.catalogue import method_named
from phyg.methods.core.procedure import SoFar, Step
from phyg.methods.core.record import Method
from phyg.methods.core.result import Result, measure
from phyg.options import Given
from phyg.report.language import addressing, say, speaking
from phyg.sentences import PYTHON

_GLANCE = 0.3  # s
_FIRST_AFTER = 1.5  # s of readings
_GROWTH = 3.0  # of N, between full analyses, while the running figures fill the gap
_GROWTH_UNAIDED = 1.2
_EVERY = 3.0  # s of readings, between analyses of a motion
_NOT_YET = ("short", "capture_unfinished", "few_cycles")
# One analysis of each kind at a time: the rest of the processor is for polling and the pages.
_FIRST, _LATER = threading.Lock(), threading.Lock()


class Preview:
    """Within a `with` block, analyses the capture now and then, in a thread of its own.

    `on_result` is called with each analysis. Until there is one, there may be a `stand_in` from
    another method: a phone that is to be turned over has a result at rest first.
    """

    def __init__(
        self,
        capture: Capture,
        method: Method,
        given: Given,
        language: str,
        on_result: Callable[[Analysis], None],
    ) -> None:
        assert method.live
        self.capture, self.live = capture, method.live
        self.stand_in: Analysis | None = None
        self.error: InputError | None = None
        self._method, self._procedure, self._given = method, method.load(), given
        self._language, self._on_result = language, on_result
        self._full: Analysis | None = None
        self._latest: tuple[Analysis, Snapshot, Analysis] | None = None
        self._analysed, self._analysed_at = 0, 0.0  # readings, and their seconds
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._follow, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._thread.join()

    def analysis(self) -> Analysis | None:
        """As of the latest poll."""
        full, now = self._full, self.capture.snapshot()
        if full is None or now.n == self._analysed:
            return full
        based_on, polled, latest = self._latest or (None, None, full)
        if based_on is not full or polled is not now:
            latest = full
            if updated := self._updated(full, now):
                result = cast("Result", updated[0])
                with speaking(self._language), addressing(PYTHON):  # not as whoever asks first
                    latest = Analysis(result, entry_of(result, full.entry.name), updated[1])
            self._latest = full, now, latest
        return latest

    def shown(self) -> Analysis | None:
        return self.analysis() or self.stand_in

    def step(self) -> Step:
        """What the user should do now."""
        now, so_far = self.capture.snapshot(), self._full.highlights if self._full else None
        if self._procedure.next_step:
            return self._procedure.next_step(now, so_far, self._given)
        return Step(say(self._method.summary), f"N = {now.n}", self._method.name)

    def _follow(self) -> None:
        while not self._closed.wait(_GLANCE):
            if self._due(self.capture.snapshot()):
                urgent = self._full is None
                with _FIRST if urgent else _LATER, speaking(self._language):
                    began = time.monotonic()
                    if not self._closed.is_set():
                        self._analyse()
                    if not urgent:  # phones that started together fall due together
                        self._closed.wait(min(4 * (time.monotonic() - began), _GLANCE))

    def _due(self, now: Snapshot) -> bool:
        if now.seconds < _FIRST_AFTER or now.n <= self._analysed:
            return False
        if self.live.ends_itself:
            return now.state != "measuring" or now.seconds >= self._analysed_at + _EVERY
        if now.state != "measuring" or now.n >= _GROWTH * self._analysed:
            return True
        return now.n >= _GROWTH_UNAIDED * self._analysed and not self._updated(self._full, now)

    def _updated(self, full: Analysis | None, now: Snapshot) -> SoFar | None:
        """A full analysis with the capture's running figures, if those fit it."""
        update = self._procedure.update
        if full is None or now.running is None or update is None:
            return None
        return update((full.result, full.highlights), now.running, self._given)

    def _analyse(self) -> None:
        now = self.capture.snapshot()
        try:
            full = self._so_far(self._method)
            self._full, self.error = full, None
            self._on_result(full)
        except PhygError as error:
            self.error = without_frames(error)
            if self.live.meanwhile:
                with suppress(PhygError):
                    self.stand_in = self._so_far(method_named(self.live.meanwhile))
        self._analysed, self._analysed_at = now.n, now.seconds

    def _so_far(self, method: Method) -> Analysis:
        full = Analysis.of(measure(method, [self.capture.motion()], self._given))
        notices = tuple(notice for notice in full.result.notices if notice.code not in _NOT_YET)
        return replace(full, result=replace(full.result, notices=notices))
