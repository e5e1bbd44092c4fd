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
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from phyg.acquisition.files import read_export
from phyg.acquisition.tables.choices import NO_CHOICES
from phyg.errors import InputError, PhygError
from phyg.methods.choice import measure
from phyg.methods.core.recognise import recognise
from phyg.methods.core.result import Result
from phyg.report.language import current_language, speaking
from phyg.web import downloads, limits
from phyg.web.analysis import Analysis, reduced

_LARGE = 6_000_000  # bytes unpacked; about two minutes at 500 Hz


T = TypeVar("T")


class Analyst:
    def __init__(self, options: Mapping[str, Any], language: str) -> None:
        self._options, self._language = dict(options), language
        self._small = threading.Semaphore(2)
        self._large = threading.Lock()
        self._pool: ProcessPoolExecutor | None = None

    def analyze(self, method: str, paths: Sequence[Path], options: Mapping[str, float]) -> Analysis:
        """Blocks until it is these files' turn, and then until they are done."""
        return self._in_turn(_analyze, method, paths, options)

    def download(
        self,
        method: str,
        paths: Sequence[Path],
        options: Mapping[str, float],
        name: str,
        author: str,
    ) -> tuple[bytes, str | None]:
        """The body and the media type of the report or a figure, in the language of the request."""
        return self._in_turn(
            partial(_download, current_language(), name, author), method, paths, options
        )

    def _in_turn(
        self,
        work: Callable[..., T],
        method: str,
        paths: Sequence[Path],
        options: Mapping[str, float],
    ) -> T:
        task = method, paths, {**self._options, **options}, self._language
        if sum(map(limits.unpacked_size, paths)) < _LARGE:
            with self._small:
                return work(*task)
        with self._large:
            self._pool = self._pool or ProcessPoolExecutor(
                1, multiprocessing.get_context("spawn"), _end_with_parent
            )
            try:
                return self._pool.submit(work, *task).result()
            except (BrokenProcessPool, MemoryError) as error:
                self.close()
                raise InputError(
                    "too_large",
                    "The teacher's computer ran out of memory reading {source}. Export a shorter "
                    "recording, as CSV.",
                    source=paths[0].name,
                ) from error

    def close(self) -> None:
        pool, self._pool = self._pool, None
        if pool:
            pool.shutdown(cancel_futures=True)


def _result(method: str, paths: Sequence[Path], options: Mapping[str, Any]) -> Result:
    try:
        return measure(method, [*map(read_export, paths)] if method == "still" else paths, options)
    except InputError as error:
        raise with_other_method(error, method, paths) from None


def with_other_method(error: InputError, method: str, paths: Sequence[Path]) -> InputError:
    """The refusal, with what the files show if that belongs to another round."""
    with suppress(PhygError):
        guess = recognise(paths, NO_CHOICES)
        if guess.method != method and guess.seen:
            return InputError(
                error.code,
                "{refusal} {seen} That is not what this round measures.",
                refusal=error,
                seen=guess.seen,
            )
    return error


def _analyze(
    method: str, paths: Sequence[Path], options: Mapping[str, Any], language: str
) -> Analysis:
    with speaking(language):
        return reduced(_result(method, paths, options))


def _download(
    language: str,
    name: str,
    author: str,
    method: str,
    paths: Sequence[Path],
    options: Mapping[str, Any],
    _: str,
) -> tuple[bytes, str | None]:
    with speaking(language):
        result = _result(method, paths, options)
        if name == "report.html":
            reply = downloads.report(result, author=author)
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
