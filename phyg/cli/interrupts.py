"""Ctrl-C, and the other polite ways to end a command that runs until it is stopped."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def terminate_as_interrupt() -> Iterator[None]:
    """A polite `kill`, or Ctrl-Break on Windows, does what Ctrl-C does."""
    main = threading.current_thread() is threading.main_thread()
    names = ("SIGINT", "SIGTERM", "SIGBREAK") if main else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    before = [signal.signal(number, signal.default_int_handler) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


@contextmanager
def until_interrupted() -> Iterator[None]:
    """After the block, wait for an interrupt, while a server runs."""
    with suppress(KeyboardInterrupt), terminate_as_interrupt():
        yield
        while True:
            time.sleep(0.5)
