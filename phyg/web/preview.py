"""The result of a capture that is still running."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Self

from phyg.acquisition.live.capture import Capture, Snapshot
from phyg.errors import InputError
from phyg.report.language import speaking
from phyg.web.analysis import Analysis, analysis_of, brought_up_to_date

_GLANCE = 0.3  # s
_FIRST_AFTER = 1.5  # s of readings
_GROWTH = 3.0  # of N, between full analyses, while the running figures fill the gap
_GROWTH_UNAIDED = 1.2
_NOT_YET = ("short", "capture_unfinished")
# One analysis of each kind at a time: the rest of the processor is for polling and the pages.
_FIRST, _LATER = threading.Lock(), threading.Lock()


class Preview:
    """Within a `with` block, analyses the capture now and then, in a thread of its own."""

    def __init__(
        self,
        capture: Capture,
        options: Mapping[str, Any],
        language: str,
        on_first: Callable[[], None] = lambda: None,
    ) -> None:
        self.capture = capture
        self.error: InputError | None = None
        self._options, self._language, self._on_first = options, language, on_first
        self._full: Analysis | None = None
        self._latest: tuple[Analysis, Snapshot, Analysis] | None = None
        self._analysed = 0  # readings
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._follow, daemon=True)
        # The running figures know nothing of a time window.
        self._windowed = any(options.get(key) is not None for key in ("start", "end"))

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._thread.join()

    def analysis(self) -> Analysis | None:
        """As of the latest poll."""
        full, now = self._full, self.capture.snapshot()
        if full is None or now.running is None or self._windowed or now.n == self._analysed:
            return full
        based_on, polled, latest = self._latest or (None, None, full)
        if based_on is not full or polled is not now:
            with speaking(self._language):  # not that of whoever asks first
                latest = brought_up_to_date(full, now.running, self._options)
            self._latest = full, now, latest
        return latest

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
        growth = _GROWTH_UNAIDED if self.analysis() is self._full else _GROWTH
        return now.state != "measuring" or now.n >= growth * self._analysed

    def _analyse(self) -> None:
        n, first = self.capture.snapshot().n, self._full is None
        try:
            full = analysis_of(self.capture.recording(), self._options)
            notices = tuple(notice for notice in full.result.notices if notice.code not in _NOT_YET)
            self._full = replace(full, result=replace(full.result, notices=notices))
            self.error = None
            if first:
                self._on_first()
        except InputError as error:
            self.error = error.with_traceback(None)
        self._analysed = n
