"""Where results go: standard output and files. Progress and errors go to standard error."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Self

from phyg.cli.declaring import Group, option
from phyg.errors import PhygError, UsageError
from phyg.report import terminal
from phyg.report.data import to_json
from phyg.report.document import PLOT_SUFFIXES, REPORT_SUFFIXES
from phyg.report.language import current_language, explain, say
from phyg.saving import check_folder, check_suffix

if TYPE_CHECKING:
    from phyg.acquisition.inputs import WatchedFile
    from phyg.report.shown import Shown

_PATIENCE = 0.5  # seconds before a read counts as long


@dataclass(frozen=True)
class Output(Group):
    json: bool = option("--json", "Print JSON, one line per result.")
    plot: Path | None = option("--plot FILE", "Save the figure: .png, .svg or .pdf.")
    show: bool = option("--show", "Open the figure in a window.")
    report: Path | None = option("--report FILE", "Write a lab report: .html, .md or .tex.")
    panel: str | None = option("--panel NAME", "Draw only one panel, such as histogram.")
    title: str | None = option("--title TEXT", "The report's title.")
    author: str | None = option("--author NAME", "The report's author.")

    def __post_init__(self) -> None:
        for path, suffixes in ((self.plot, PLOT_SUFFIXES), (self.report, REPORT_SUFFIXES)):
            if path is not None:
                check_suffix(path, suffixes)
                check_folder(path)
        if self.panel and not (self.plot or self.show):
            raise UsageError("panel", "--panel chooses what --plot saves. Add --plot FILE.")
        if (self.title or self.author) and not self.report:
            raise UsageError("title", "--title and --author are for a report. Add --report FILE.")

    def numbered(self, number: int) -> Self:
        """For one result of several: g.png becomes g-2.png."""
        plot, report = (p and p.with_stem(f"{p.stem}-{number}") for p in (self.plot, self.report))
        return replace(self, plot=plot, report=report)

    def deliver(self, result: "Shown") -> None:
        """Print the result first, so that a file that cannot be written does not lose it."""
        from phyg.report import figures
        from phyg.report.shown import view_of

        if self.json:
            print(to_json(result.to_dict()), flush=True)
        else:
            terminal.show(view_of(result).summary(), sys.stdout)
        if self.plot:
            result.plot(self.plot, lang=current_language(), panel=self.panel)
            tell(say("Figure saved: {path}", path=str(self.plot)))
        if self.report:
            result.report(
                self.report, lang=current_language(), title=self.title, author=self.author
            )
            tell(say("Report saved: {path}", path=str(self.report)))
        if self.show:
            figures.show(view_of(result), self.panel)


def tell(text: str) -> None:
    """A line for the user on standard error, unwrapped so that paths can be copied."""
    print(terminal.for_encoding(text, sys.stderr.encoding or "utf-8"), file=sys.stderr, flush=True)


def refuse(error: PhygError, prefix: str = "phyg") -> None:
    tell(f"{prefix}: {explain(error)}")


def watched(files: Sequence[Path]) -> "list[WatchedFile]":
    """The files as data for the library, each read with a progress bar if that takes long."""
    from phyg.acquisition.inputs import WatchedFile, names_of
    from phyg.acquisition.sources import name_of

    names = names_of(files, [name_of(path) for path in files])
    return [WatchedFile(path, name, reading) for path, name in zip(files, names, strict=True)]


@contextmanager
def reading(path: Path) -> Iterator[Callable[[float], None]]:
    """A `progress` function for `phyg.read`, which shows itself once the read proves long."""
    started = time.monotonic()
    update: Callable[[float], None] | None = None

    def begin() -> Callable[[float], None]:
        text = say("Reading {path}", path=str(path))
        if not sys.stderr.isatty():
            tell(text)
            return lambda _: None
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

        columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
        bar = stack.enter_context(Progress(*columns, console=Console(stderr=True), transient=True))
        task = bar.add_task(terminal.for_encoding(text, sys.stderr.encoding), total=1)
        return lambda fraction: bar.update(task, completed=fraction)

    def progress(fraction: float) -> None:
        nonlocal update
        if update is None and fraction < 1 and time.monotonic() - started > _PATIENCE:
            update = begin()
        if update:
            update(fraction)

    with ExitStack() as stack:
        yield progress
