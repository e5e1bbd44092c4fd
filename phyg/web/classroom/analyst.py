"""Analyses files away from the event loop.

Reading a large workbook holds Python's lock for seconds, which would freeze the projector even
from a thread. So large files go to a process of their own, one at a time.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from phyg.acquisition.inputs import WatchedFile
from phyg.errors import InputError
from phyg.live.analysis import Analysis
from phyg.methods.core.catalogue import method_named
from phyg.methods.core.recognise import other_method
from phyg.methods.core.result import Result, measure
from phyg.report.document import StudentText
from phyg.report.language import addressing, speaking
from phyg.sentences import PYTHON
from phyg.web import downloads, limits

_LARGE = 6_000_000  # bytes unpacked; about two minutes at 500 Hz


T = TypeVar("T")


@dataclass(frozen=True)
class Task:
    """Some files to measure, in a form that can go to another process."""

    method: str
    files: Sequence[WatchedFile]
    options: Mapping[str, Any]
    language: str


class Analyst:
    """Each call blocks until it is its files' turn, and then until they are done."""

    def __init__(self) -> None:
        self._small = threading.Semaphore(2)
        self._large = threading.Lock()
        self._pool: ProcessPoolExecutor | None = None

    def analyze(self, task: Task) -> Analysis:
        return self._in_turn(_analyze, task)

    def download(self, task: Task, name: str, author: str) -> tuple[bytes, str | None]:
        """The body and the media type of the report or a figure."""
        return self._in_turn(partial(_download, name, author), task)

    def _in_turn(self, work: Callable[[Task], T], task: Task) -> T:
        if sum(limits.unpacked_size(file.path) for file in task.files) < _LARGE:
            with self._small:
                return work(task)
        with self._large:
            self._pool = self._pool or ProcessPoolExecutor(
                1, multiprocessing.get_context("spawn"), _end_with_parent
            )
            try:
                return self._pool.submit(work, task).result()
            except (BrokenProcessPool, MemoryError) as error:
                self.close()
                raise InputError(
                    "too_large",
                    "The teacher's computer ran out of memory reading {source}. Export a shorter "
                    "recording, as CSV.",
                    source=task.files[0].name,
                ) from error

    def close(self) -> None:
        pool, self._pool = self._pool, None
        if pool:
            pool.shutdown(cancel_futures=True)


def _result(task: Task) -> Result:
    """A refusal says what the files show, if that belongs to another round."""
    method = method_named(task.method)
    try:
        return measure(method, task.files, task.options)
    except InputError as error:
        if guess := other_method(error, method, task.files, method.read(task.options)):
            raise InputError(
                error.code,
                "{refusal} {seen} That is not what this round measures.",
                refusal=error,
                seen=guess.seen,
            ) from None
        raise


def _analyze(task: Task) -> Analysis:
    with speaking(task.language), addressing(PYTHON):
        return Analysis.of(_result(task))


def _download(name: str, author: str, task: Task) -> tuple[bytes, str | None]:
    with speaking(task.language):
        result = _result(task)
        if name == "report.html":
            reply = downloads.report(result, text=StudentText(author=author))
        else:
            reply = downloads.figure(
                result, "png", "histogram" if name == "histogram.png" else None
            )
    return bytes(reply.body), reply.media_type


def _end_with_parent() -> None:
    """Leave Ctrl-C to the class, and do not outlive it if it crashes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
