"""Shows a capture on standard error while it runs."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from phyg.acquisition.live.capture import Capture, Snapshot
from phyg.acquisition.live.running import run_to_end
from phyg.acquisition.recording import Recording
from phyg.cli.interrupts import terminate_as_interrupt
from phyg.cli.output import tell
from phyg.methods.still import progress
from phyg.report import terminal
from phyg.report.document import Block, Paragraph
from phyg.report.language import say

_LOG_SECONDS = 5.0


class Screen(NamedTuple):
    """A capture as lines to redraw, and as a line for a log, where a new `instruction` goes too."""

    blocks: Callable[[Snapshot], list[Block]] = progress.screen
    line: Callable[[Snapshot], str] = progress.log_line
    instruction: Callable[[], str] = str


_AT_REST = Screen()


def watch(capture: Capture, screen: Screen = _AT_REST) -> Recording:
    """Run the capture to its end, which Ctrl-C brings forward."""
    display = _redrawn if sys.stderr.isatty() else _logged
    try:
        with terminate_as_interrupt(), display(capture, screen) as glance:
            return run_to_end(capture, glance)
    finally:
        if capture.left_running:
            tell(say("The phone could not be told to stop. Press pause in phyphox."))


@contextmanager
def _redrawn(capture: Capture, screen: Screen) -> Iterator[Callable[[], None]]:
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
                terminal.STYLES.get(block.tone, "") if isinstance(block, Paragraph) else "",
            )
            for block in screen.blocks(now)
        ]
        area.update(Text("\n").join(lines), refresh=True)

    with Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False) as area:
        yield glance


@contextmanager
def _logged(capture: Capture, screen: Screen) -> Iterator[Callable[[], None]]:
    """For a pipe or a file: a line every few seconds, and one when trouble begins or ends."""
    logged, problem, told = time.monotonic(), None, ""

    def glance() -> None:
        nonlocal logged, problem, told
        now = capture.snapshot()
        if now.state == "finished":
            return
        if (latest := progress.trouble(now)) != problem and (latest or now.state == "measuring"):
            tell(latest or say("Readings are coming."))
            problem = latest
        if (instruction := screen.instruction()) != told:
            tell(told := instruction)
        if not problem and time.monotonic() - logged > _LOG_SECONDS:
            tell(screen.line(now))
            logged = time.monotonic()

    yield glance
