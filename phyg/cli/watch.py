"""A live measurement in the terminal, shown on standard error while it runs."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from phyg.acquisition.live.capture import Capture
from phyg.acquisition.motion import Motion
from phyg.cli.interrupts import terminate_as_interrupt
from phyg.cli.output import tell
from phyg.live import progress
from phyg.live.job import CaptureJob, CaptureRequest
from phyg.live.preview import Preview
from phyg.report import terminal
from phyg.report.document import Paragraph
from phyg.report.language import say

_LOG_SECONDS = 5.0
_GLANCE_SECONDS = 0.1


class TerminalJob(CaptureJob):
    """`connected` is called before the phone is started."""

    def __init__(
        self, request: CaptureRequest, connected: Callable[["TerminalJob", Capture], None]
    ) -> None:
        super().__init__(request)
        self._connected = connected
        self.capture: Capture | None = None
        self._motion: Motion | None = None

    def on_connected(self, capture: Capture) -> None:
        self.capture = capture
        self._connected(self, capture)

    def analyse(self, path: Path, capture: Capture) -> None:
        self._motion = capture.motion()

    def watch(self) -> Motion:
        """Run to the end. Ctrl-C brings that forward, in good order; a second one gives up."""
        display = _redrawn if sys.stderr.isatty() else _logged
        with terminate_as_interrupt(), ExitStack() as stack:
            stack.callback(self._wait_for_the_end)
            with suppress(KeyboardInterrupt):
                self.thread.start()
                glance = None
                while self.state != "finished":
                    if self.state == "capturing" and self.preview:
                        glance = glance or stack.enter_context(display(self.preview))
                        glance()
                    time.sleep(_GLANCE_SECONDS)
        if self._motion is None:
            raise self.error or KeyboardInterrupt()
        return self._motion

    def _wait_for_the_end(self) -> None:
        self.stop()
        while self.thread.is_alive():  # on Windows, Ctrl-C cannot interrupt a join
            time.sleep(_GLANCE_SECONDS / 5)
        if self.capture and self.capture.left_running:
            tell(say("phyg could not stop the phone. Press pause in phyphox."))


@contextmanager
def _redrawn(preview: Preview) -> Iterator[Callable[[], None]]:
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    console = Console(stderr=True)
    encoding = "cp437" if console.legacy_windows else console.encoding
    shown, guided = None, preview.live.ends_itself

    def glance() -> None:
        nonlocal shown
        if (now := preview.capture.snapshot()) is shown:
            return
        shown, width = now, max(40, min(console.width - 1, 100))
        lines = [
            Text(
                terminal.to_text([block], width, encoding),
                terminal.STYLES.get(block.tone, "") if isinstance(block, Paragraph) else "",
            )
            for block in (progress.guided_screen(preview) if guided else progress.screen(now))
        ]
        area.update(Text("\n").join(lines), refresh=True)

    with Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False) as area:
        yield glance


@contextmanager
def _logged(preview: Preview) -> Iterator[Callable[[], None]]:
    """For a pipe or a file: a line every few seconds, and one when trouble begins or ends."""
    logged, problem, told = time.monotonic(), None, ""
    guided = preview.live.ends_itself

    def glance() -> None:
        nonlocal logged, problem, told
        now = preview.capture.snapshot()
        if now.state == "finished":
            return
        if (latest := progress.trouble(now)) != problem and (latest or now.state == "measuring"):
            tell(latest or say("Readings are arriving."))
            problem = latest
        if guided and (instruction := preview.step().instruction) != told:
            tell(told := instruction)
        if not problem and time.monotonic() - logged > _LOG_SECONDS:
            tell(progress.guided_line(preview) if guided else progress.log_line(now))
            logged = time.monotonic()

    yield glance
