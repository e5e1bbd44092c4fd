"""The result of a capture that is still running."""

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Self

from phyg.acquisition.live.capture import Capture, Snapshot
from phyg.errors import InputError
from phyg.methods.guidance import Step, next_step
from phyg.report.language import speaking
from phyg.web.analysis import Analysis, analysis_of, brought_up_to_date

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

    `on_result` is called with each analysis. Until a second pose gives one, `first_pose` is the
    result at rest.
    """

    def __init__(
        self,
        capture: Capture,
        options: Mapping[str, Any],
        language: str,
        on_result: Callable[[Analysis], None] = lambda _: None,
        method: str = "still",
    ) -> None:
        self.capture, self.method = capture, method
        self.first_pose: Analysis | None = None
        self.error: InputError | None = None
        self._options, self._language, self._on_result = options, language, on_result
        self._full: Analysis | None = None
        self._latest: tuple[Analysis, Snapshot, Analysis] | None = None
        self._analysed, self._analysed_at = 0, 0.0  # readings, and their seconds
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._follow, daemon=True)
        # The running figures know nothing of a time window, or of a motion.
        windowed = any(options.get(key) is not None for key in ("start", "end"))
        self._unaided = windowed or method != "still"

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._thread.join()

    def analysis(self) -> Analysis | None:
        """As of the latest poll."""
        full, now = self._full, self.capture.snapshot()
        if full is None or now.running is None or self._unaided or now.n == self._analysed:
            return full
        based_on, polled, latest = self._latest or (None, None, full)
        if based_on is not full or polled is not now:
            with speaking(self._language):  # not that of whoever asks first
                latest = brought_up_to_date(full, now.running, self._options)
            self._latest = full, now, latest
        return latest

    def shown(self) -> Analysis | None:
        """The analysis, or the first pose while there is no other."""
        return self.analysis() or self.first_pose

    def step(self) -> Step:
        """What the user should do now."""
        return next_step(
            self.method, self.capture.snapshot(), self._full.entry if self._full else None
        )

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
        if self.method != "still":
            return now.state != "measuring" or now.seconds >= self._analysed_at + _EVERY
        growth = _GROWTH_UNAIDED if self.analysis() is self._full else _GROWTH
        return now.state != "measuring" or now.n >= growth * self._analysed

    def _analyse(self) -> None:
        now = self.capture.snapshot()
        try:
            full = self._so_far(self.method)
            self._full, self.error = full, None
            self._on_result(full)
        except InputError as error:
            self.error = error.with_traceback(None)
            if self.method == "poses":
                with suppress(InputError):
                    self.first_pose = self._so_far("still")
        self._analysed, self._analysed_at = now.n, now.seconds

    def _so_far(self, method: str) -> Analysis:
        full = analysis_of(self.capture.motion(), self._options, method)
        notices = tuple(notice for notice in full.result.notices if notice.code not in _NOT_YET)
        return replace(full, result=replace(full.result, notices=notices))
