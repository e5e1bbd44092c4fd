"""Analyses files away from the event loop.

Reading a large workbook holds Python's lock for seconds, which would freeze the projector even
from a thread. So large files go to a process of their own, one at a time.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any

from phyg.acquisition.files import read_export
from phyg.errors import InputError
from phyg.report.language import speaking
from phyg.web import limits
from phyg.web.analysis import Analysis, analysis_of

_LARGE = 6_000_000  # bytes unpacked; about two minutes at 500 Hz


class Analyst:
    def __init__(self, options: Mapping[str, Any], language: str) -> None:
        self._task = dict(options), language
        self._small = threading.Semaphore(2)
        self._large = threading.Lock()
        self._pool: ProcessPoolExecutor | None = None

    def analyze(self, path: Path) -> Analysis:
        """Blocks until it is this file's turn, and then until it is done."""
        if limits.unpacked_size(path) < _LARGE:
            with self._small:
                return _analyze(path, *self._task)
        with self._large:
            self._pool = self._pool or ProcessPoolExecutor(
                1, multiprocessing.get_context("spawn"), _end_with_parent
            )
            try:
                return self._pool.submit(_analyze, path, *self._task).result()
            except (BrokenProcessPool, MemoryError) as error:
                self.close()
                raise InputError(
                    "too_large",
                    "The teacher's computer ran out of memory reading {source}. Export a shorter "
                    "recording, as CSV.",
                    source=path.name,
                ) from error

    def close(self) -> None:
        pool, self._pool = self._pool, None
        if pool:
            pool.shutdown(cancel_futures=True)


def _analyze(path: Path, options: Mapping[str, Any], language: str) -> Analysis:
    with speaking(language):
        return analysis_of(read_export(path), options)


def _end_with_parent() -> None:
    """Leave Ctrl-C to the class, and do not outlive it if it crashes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
