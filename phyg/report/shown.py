"""What every result of the library can do: print itself, plot, and write its report."""

from abc import ABC, abstractmethod
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias, overload

from phyg.keywords import checks_keywords
from phyg.options import Glossary
from phyg.report import figures, terminal
from phyg.report.audiences import Report
from phyg.report.cautions import Caution
from phyg.report.data import plain
from phyg.report.document import StudentText, View
from phyg.report.language import addressing, speaking
from phyg.report.style import Axes, Figure
from phyg.report.writers import write_report
from phyg.report.writers.html import fragment

FilePath: TypeAlias = str | PathLike[str]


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
        """Returns what `--json` prints, as a dictionary."""
        return dict(plain(self._view().data()))

    @overload
    def plot(
        self, path: FilePath | None = None, *, lang: str = "en", panel: str | None = None
    ) -> Figure: ...
    @overload
    def plot(
        self, path: FilePath | None = None, *, lang: str = "en", panel: str | None = None, ax: Axes
    ) -> Axes: ...
    @checks_keywords
    def plot(
        self,
        path: FilePath | None = None,
        *,
        lang: str = "en",
        panel: str | None = None,
        ax: "Axes | None" = None,
    ) -> "Figure | Axes":
        """Draw the figure, or one `panel` of it. A notebook shows it.

        With a `path` (.png, .svg or .pdf) it is saved too. With `ax`, one panel is drawn into
        those matplotlib axes: the main one, unless you name another.

        Returns the new figure, or `ax`. Raises `UsageError` for an unknown panel, and lists the
        panels; and `InputError` if the file cannot be written.

        >>> result = phyg.analyze("data/simulated-rest.csv")
        >>> len(result.plot("histogram.png", panel="histogram").axes)
        1
        """
        with speaking(lang):
            return figures.plot(self._view(), panel, path, ax)

    @checks_keywords
    def report(
        self,
        path: FilePath,
        *,
        lang: str = "en",
        title: str | None = None,
        author: str | None = None,
    ) -> None:
        """Write a lab report: .html, .md or .tex.

        Returns nothing. Raises `UsageError` for another ending, and `InputError` if the file
        cannot be written.

        >>> phyg.analyze("data/simulated-rest.csv").report("report.html", author="Group 3")
        """
        with speaking(lang), addressing(Report(self._glossary())):
            write_report(self._view(), Path(path), StudentText(title or "", author or ""))

    def __str__(self) -> str:
        return terminal.to_text(self._view().summary())

    def _repr_html_(self) -> str:
        return fragment(self._view().summary())


def view_of(result: Shown) -> View:
    """For the front ends. It is no method, because it is not public."""
    return result._view()
