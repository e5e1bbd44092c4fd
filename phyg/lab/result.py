"""What a lab command returns."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from phyg.errors import Notice
from phyg.gum import Quantity
from phyg.lab.reference import Comparison
from phyg.lab.words import NOTICES
from phyg.report import numbers
from phyg.report.cautions import Caution, warning_lines, warning_section, worded
from phyg.report.document import View
from phyg.report.numbers import short
from phyg.report.shown import Shown
from phyg.report.sources import read_data, read_lines
from phyg.version import __version__


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LabResult(Shown):
    """The base of each command's result. It adds the warnings and the frame of the JSON."""

    _command: str
    _notices: Sequence[Notice]
    _comparison: Comparison | None
    _options: Mapping[str, object]

    @abstractmethod
    def _own_view(self) -> View: ...

    @abstractmethod
    def _answers(self) -> Mapping[str, Quantity]: ...

    @property
    def agrees(self) -> bool | None:
        """Whether the result agrees with the reference. None if no reference was given."""
        return self._comparison.agrees if self._comparison else None

    def __repr__(self) -> str:
        answers = ", ".join(f"{name} = {x}" for name, x in self._answers().items())
        return f"<{type(self).__name__}: {answers}; ± is one u>"

    def _view(self) -> View:
        own, warnings = self._own_view(), [_warning(notice) for notice in self._notices]
        source = own.sources[0].name if own.sources else None
        frame = {"format": f"phyg.{self._command}/1", "phyg": __version__, "source": source}
        compared = self._comparison
        return replace(
            own,
            summary=lambda: [
                *own.summary(),
                *([compared.verdict()] if compared else []),
                *read_lines(own.sources),
                *warning_lines(warnings),
            ],
            details=lambda: [
                *own.details(),
                *(compared.section() if compared else []),
                *warning_section(warnings),
            ],
            data=lambda: {
                **frame,
                **own.data(),
                "reference": compared and compared.data(),
                "read": read_data(own.sources),
                "warnings": warnings,
            },
            options=self._options,
            warnings=warnings,
        )


def _warning(notice: Notice) -> Caution:
    """The sentence gives each uncertainty rounded and with its unit; the figures stay numbers."""
    figures = dict(notice.figures)
    if notice.code == "second_order":
        for key in ("u", "u_second_order"):
            figures[key] = short(float(figures[key]), 2, str(figures["unit"]))
    if notice.code == "mean_of_rows":
        figures["mean"] = numbers.stated(
            float(figures["mean"]), float(figures["u"]), str(figures["unit"])
        )
    (warning,) = worded([replace(notice, figures=figures)], NOTICES)
    return warning | {"figures": notice.figures}
