"""What every result of the library can do: print itself, plot, and write its report."""

from abc import ABC, abstractmethod
from os import PathLike
from pathlib import Path
from typing import Any

from phyg.options import Glossary
from phyg.report import figures, terminal
from phyg.report.audiences import Report
from phyg.report.cautions import Caution
from phyg.report.data import plain
from phyg.report.document import StudentText, View
from phyg.report.language import addressing, speaking
from phyg.report.style import Figure
from phyg.report.writers import write_report
from phyg.report.writers.html import fragment


class Shown(ABC):
    """Every result is a frozen record with this base. It has only to say what its `View` is."""

    @abstractmethod
    def _view(self) -> View: ...

    def _glossary(self) -> Glossary:
        """What its report calls the options."""
        return Glossary()

    @property
    def warnings(self) -> list[Caution]:
        """Each warning's stable `code`, its `message`, and the `figures` in it."""
        return list(self._view().warnings)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return dict(plain(self._view().data()))

    def plot(
        self, path: str | PathLike[str] | None = None, *, lang: str = "en", panel: str | None = None
    ) -> Figure:
        """The figure, or one `panel` of it, also saved if a path (.png, .svg or .pdf) is given."""
        with speaking(lang):
            figure = figures.make(self._view(), panel)
            if path is not None:
                figures.save(figure, Path(path))
        return figure

    def report(
        self,
        path: str | PathLike[str],
        *,
        lang: str = "en",
        title: str | None = None,
        author: str | None = None,
    ) -> None:
        """Write a lab report: .html, .md or .tex."""
        with speaking(lang), addressing(Report(self._glossary())):
            write_report(self._view(), Path(path), StudentText(title or "", author or ""))

    def __str__(self) -> str:
        return terminal.to_text(self._view().summary())

    def _repr_html_(self) -> str:
        return fragment(self._view().summary())


def view_of(result: Shown) -> View:
    """For the front ends. It is no method, because it is not public."""
    return result._view()
