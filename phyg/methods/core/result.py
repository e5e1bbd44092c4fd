"""`Result`: a measurement of g that can show itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any, Generic, Self, cast

from phyg.methods.core.fingerprint import fingerprint
from phyg.methods.core.measurement import Details, Measurement
from phyg.methods.core.notices import RECORDING_NOTICES
from phyg.methods.core.reference import Reference
from phyg.methods.core.words import comparison_section, reference_data, sources_of
from phyg.report.cautions import warning_lines, warning_section, worded
from phyg.report.data import budget_data, plain
from phyg.report.document import GAP, Block, Source, View
from phyg.report.language import say
from phyg.report.shown import Shown
from phyg.report.sources import read_data, read_lines
from phyg.report.style import Figure
from phyg.version import __version__

if TYPE_CHECKING:
    import pandas as pd

RESULT_FORMAT = "phyg.result/1"


@dataclass(frozen=True)
class Presentation(Generic[Details]):
    """How one method's measurements are shown. A `Result` adds the warnings and the comparison.

    `notices` has the sentence for each of the method's own warnings, and `data` its own JSON.
    `advice` says what limits a result, from its budget alone.
    """

    title: str
    notices: Mapping[str, str]
    summary: Callable[[Measurement[Details]], Sequence[Block]]
    details: Callable[[Measurement[Details]], Sequence[Block]]
    data: Callable[[Measurement[Details]], dict[str, Any]]
    draw: Callable[[Figure, Measurement[Details]], None]
    advice: Callable[[Measurement[Details]], str]


@dataclass(frozen=True, eq=False, repr=False)
class Result(Measurement[object], Shown):
    """g with its uncertainty. `full.value` ± `full.U` is the interval that holds g."""

    _presentation: Presentation[Any] = field(default=cast("Any", None), kw_only=True)

    @classmethod
    def of(
        cls,
        measurement: Measurement[Details],
        presentation: Presentation[Details],
        reference: Reference | None,
        options: Mapping[str, object],
    ) -> Self:
        """Internal: wrap what a method measured. Local g joins it only here."""
        measured = replace(measurement, reference=reference, options=options)
        return cls(**vars(measured), _presentation=presentation)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        data = {
            "format": RESULT_FORMAT,
            "phyg": __version__,
            "method": self.method,
            "source": self.source,
            "unit": "m/s^2",
            "readings": asdict(self.readings) if self.readings else None,
            "basic": budget_data(self.basic) if self.basic else None,
            "full": budget_data(self.full),
            "reference": reference_data(self.reference, self.full, self.basic),
            "warnings": self.warnings,
            "recordings": [
                {
                    "source": recording.source,
                    "sha256": recording.sha256,
                    "sensor": recording.sensor,
                    "device": asdict(recording.device),
                    "pauses": recording.pauses,
                    "fingerprint": fingerprint(recording),
                }
                for recording in self.recordings
            ],
            "read": read_data(self._sources()),
            "options": self.options,
            **self._presentation.data(self),
        }
        return cast("dict[str, Any]", plain(data))

    def to_dataframe(self) -> "pd.DataFrame":
        """The budgets, a row for each component."""
        import pandas as pd

        rows = [
            (name, row.name, row.type, row.u, row.dof, budget.share(row))
            for name, budget in (("basic", self.basic), ("full", self.full))
            if budget
            for row in budget.components
        ]
        return pd.DataFrame(rows, columns=["budget", "component", "type", "u", "dof", "share"])

    def _sources(self) -> list[Source]:
        tables = [Source(name, sha256, read=read) for name, sha256, read in self._tables]
        return [*sources_of(self.recordings), *tables]

    def _view(self) -> View:
        shown = self._presentation
        warnings = worded(self.notices, {**RECORDING_NOTICES, **shown.notices})
        urgent = [warning for warning in warnings if warning["code"] == "implausible"]
        others = [warning for warning in warnings if warning not in urgent]

        def with_urgent(blocks: Sequence[Block]) -> list[Block]:
            """An impossible g is said right under the result, which is the first block."""
            return [blocks[0], *warning_lines(urgent), *blocks[1:]]

        return View(
            title=say(shown.title),
            summary=lambda: [
                *with_urgent(shown.summary(self)),
                GAP,
                *read_lines(self._sources()),
                *warning_lines(others),
            ],
            details=lambda: [
                *with_urgent(shown.details(self)),
                *comparison_section(self.reference, self.full, self.basic),
                *warning_section(others),
            ],
            data=self.to_dict,
            draw=lambda figure: shown.draw(figure, self),
            sources=self._sources(),
            options=self.options,
            warnings=warnings,
        )

    def __repr__(self) -> str:
        return f"<Result of {self.source!r}: g = {self.full.text}>"


def advice_of(result: Result) -> str:
    """For the front ends. It is no method, because it is not public."""
    return result._presentation.advice(result)
