"""What a lab command returns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from phyg.errors import Notice
from phyg.lab.reference import Comparison
from phyg.lab.words import NOTICES
from phyg.report import numbers
from phyg.report.cautions import Caution, warning_lines, warning_section, worded
from phyg.report.document import View
from phyg.report.numbers import short
from phyg.report.shown import Shown
from phyg.report.sources import read_data, read_lines
from phyg.version import __version__


@dataclass(frozen=True, eq=False)
class LabResult(Shown):
    """`view` is the command's own. The warnings and the frame of the JSON are added here."""

    command: str
    view: View
    notices: Sequence[Notice]
    comparison: Comparison | None = None

    def _view(self) -> View:
        own, warnings = self.view, [_warning(notice) for notice in self.notices]
        source = own.sources[0].name if own.sources else None
        frame = {"format": f"phyg.{self.command}/1", "phyg": __version__, "source": source}
        compared = self.comparison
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
