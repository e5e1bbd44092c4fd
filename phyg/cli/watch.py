"""Shows a capture on standard error while it runs."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from phyg.acquisition.live.capture import Capture
from phyg.acquisition.live.running import run_to_end
from phyg.acquisition.recording import Recording
from phyg.cli.output import tell
from phyg.methods.still import progress
from phyg.report import terminal
from phyg.report.document import Paragraph
from phyg.report.language import say

_LOG_SECONDS = 5.0
_STYLES = {"result": "bold green", "warning": "yellow", "note": "dim"}


def watch(capture: Capture) -> Recording:
    """Run the capture to its end, which Ctrl-C brings forward."""
    display = _redrawn if sys.stderr.isatty() else _logged
    try:
        with terminate_as_interrupt(), display(capture) as glance:
            return run_to_end(capture, glance)
    finally:
        if capture.left_running:
            tell(say("The phone could not be told to stop. Press pause in phyphox."))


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
def _redrawn(capture: Capture) -> Iterator[Callable[[], None]]:
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    console = Console(stderr=True)
    encoding = "cp437" if console.legacy_windows else console.encoding
    shown = None

    def glance() -> None:
        nonlocal shown
        if (now := capture.snapshot()) is shown:
            return
        shown, width = now, max(40, min(console.width - 1, 100))
        lines = [
            Text(
                terminal.to_text([block], width, encoding),
                _STYLES.get(block.tone, "") if isinstance(block, Paragraph) else "",
            )
            for block in progress.screen(now)
        ]
        area.update(Text("\n").join(lines), refresh=True)

    with Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False) as area:
        yield glance


@contextmanager
def _logged(capture: Capture) -> Iterator[Callable[[], None]]:
    """For a pipe or a file: a line every few seconds, and one when trouble begins or ends."""
    logged, problem = time.monotonic(), None

    def glance() -> None:
        nonlocal logged, problem
        now = capture.snapshot()
        if now.state == "finished":
            return
        if (latest := progress.trouble(now)) != problem and (latest or now.state == "measuring"):
            tell(latest or say("Readings are coming."))
            problem = latest
        if not problem and time.monotonic() - logged > _LOG_SECONDS:
            tell(progress.log_line(now))
            logged = time.monotonic()

    yield glance
