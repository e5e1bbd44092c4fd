"""`Result`: a measurement of g that can show itself."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from phyg.acquisition.inputs import Data
from phyg.acquisition.motion import Motion
from phyg.errors import InputError
from phyg.gum import Quantity
from phyg.gum.budget import interval_text
from phyg.gum.quantity import quantity_of
from phyg.methods.core.catalogue import glossary
from phyg.methods.core.fingerprint import fingerprint
from phyg.methods.core.highlights import Highlights
from phyg.methods.core.lab_report import lab_report
from phyg.methods.core.measurement import TYPED_TIMES, Measurement
from phyg.methods.core.notices import RECORDING_NOTICES
from phyg.methods.core.procedure import Presentation
from phyg.methods.core.record import Method
from phyg.methods.core.reference import ResultReference, local_reference
from phyg.methods.core.words import (
    by_the_textbook,
    compared,
    figure_title,
    known_about_g,
    legend,
    reference_data,
    sources_of,
)
from phyg.options import Glossary, one_or_many
from phyg.report.budgets import budget_panel, budget_table, folded, totals
from phyg.report.cautions import warning_lines, worded
from phyg.report.data import budget_data, plain
from phyg.report.document import GAP, Block, Paragraph, Source, View, spaced
from phyg.report.language import say
from phyg.report.panels import Panel
from phyg.report.shown import Shown
from phyg.report.sources import read_data, read_lines
from phyg.version import __version__

if TYPE_CHECKING:
    import pandas as pd

RESULT_FORMAT = "phyg.result/1"
SAID_FIRST = ("unit_chosen",)  # warnings of a choice on which the whole result rests
IMPOSSIBLE = "implausible"  # the code of the warning that g is none that the Earth has


@dataclass(frozen=True, eq=False, repr=False)
class Result(Measurement[object], Shown):
    """g by one method, with its uncertainty.

    Attributes
    ----------
    g, agrees
        The full answer as a `gum.Quantity`, and whether it agrees with local g.
    full, textbook
        The `gum.Budget` of each answer. `full.value` ± `full.U` is the interval for g.
    method, source, basic, readings, reference, warnings
        As in the JSON.
    """

    _presentation: Presentation[Any] = field(default=cast("Any", None), kw_only=True)
    # Once the readings are gone: the method's own part of the JSON.
    _own_data: Mapping[str, Any] | None = field(default=None, kw_only=True)

    @cached_property
    def g(self) -> Quantity:
        """g with its standard uncertainty, to calculate with.

        It counts as independent of other results. `compare` includes the errors that they share.
        """
        return quantity_of(self.full)

    @property
    def agrees(self) -> bool | None:
        """Whether the full answer agrees with local g. None if no place was given."""
        return self.reference.agrees(self.full) if self.reference else None

    def to_dict(self) -> dict[str, Any]:
        """Returns what `--json` prints, as a dictionary."""
        data = {
            "format": RESULT_FORMAT,
            "phyg": __version__,
            "method": self.method,
            "source": self.source,
            "unit": "m/s^2",
            "readings": asdict(self.readings) if self.readings else None,
            "basic": budget_data(self.basic) if self.basic else None,
            "textbook": budget_data(self.textbook) if self.textbook else None,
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
            **self._method_data(),
        }
        return cast("dict[str, Any]", plain(data))

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns the budgets as a pandas DataFrame, with a row for each component."""
        import pandas as pd

        rows = [
            (name, row.name, row.type, row.u, row.dof, budget.share(row))
            for name, budget in (("basic", self.basic), ("full", self.full))
            if budget
            for row in budget.components
        ]
        return pd.DataFrame(rows, columns=["budget", "component", "type", "u", "dof", "share"])

    def _method_data(self) -> Mapping[str, Any]:
        if self._own_data is not None:
            return self._own_data
        return self._presentation.data(self) if self._presentation.data else {}

    def _glossary(self) -> Glossary:
        return glossary()

    def _summary(self) -> list[Block]:
        """The answers; the comparison with local g; the method's findings; the budget; advice."""
        shown, full = self._presentation, self.full
        if shown.summary:
            return shown.summary(self)
        both = [known_about_g(full), *([by_the_textbook(self.textbook)] if self.textbook else [])]
        findings = shown.findings(self) if shown.findings else []
        budget: list[Block] = [budget_table(full, shown.components), totals(full), legend()]
        remarks = [Paragraph(text) for text in (difference_of(self), advice_of(self)) if text]
        return spaced(both, compared(self), findings, budget, remarks)

    def _panels(self) -> list[Panel]:
        shown = self._presentation
        own = shown.panels(self) if shown.panels else []
        if any(panel.name == "budget" for panel in own):
            return own
        return [*own, budget_panel({"": folded(self.full)}, shown.components)]

    def _sources(self) -> list[Source]:
        tables = [Source(name, sha256, read=read) for name, sha256, read in self._tables]
        return [*sources_of(self.recordings), *tables]

    def _view(self) -> View:
        shown = self._presentation
        warnings = worded(self.notices, {**RECORDING_NOTICES, **shown.notices})
        urgent = [warning for warning in warnings if warning["code"] == IMPOSSIBLE]
        first = [warning for warning in warnings if warning["code"] in SAID_FIRST]
        others = [warning for warning in warnings if warning not in urgent + first]

        def with_urgent(blocks: Sequence[Block]) -> list[Block]:
            """An impossible g is said right under the result, which is the first block."""
            return [blocks[0], *warning_lines(urgent), *blocks[1:]]

        return View(
            title=say(shown.title),
            summary=lambda: [
                *warning_lines(first),
                *with_urgent(self._summary()),
                GAP,
                *read_lines(self._sources()),
                *warning_lines(others),
            ],
            details=lambda: lab_report(self, shown, urgent + first, others),
            data=self.to_dict,
            all_panels=self._panels,
            caption=figure_title(self),
            sources=self._sources(),
            options=self.options,
            warnings=warnings,
        )

    def __repr__(self) -> str:
        source = self.source.replace(TYPED_TIMES, "typed times")
        return f"<Result of {source!r}: g = {interval_text(self.full)}>"


def measure(
    method: Method, data: "Data | Iterable[Data | Motion]", values: Mapping[str, Any]
) -> Result:
    """What every front end calls. `values` are the options, as the user gave them."""
    given, items, procedure = method.read(values), one_or_many(data), method.load()
    if method.one_file and len(items) != 1:
        raise InputError(
            "one_recording",
            "This method uses only one recording, but there are {count}. Give them one at a time.",
            count=len(items),
        )
    measured, options = procedure.measure(items, given), given.on_record(method.options)
    # Local g joins the measurement only here, when it has been made.
    local_g = local_reference(given)
    reference = ResultReference(local_g, measured.full) if local_g else None
    measured = replace(measured, reference=reference, options=options)
    return Result(**vars(measured), _presentation=procedure.presentation)


# The front ends use the next four. They are no methods of `Result`, because they are not public.


def difference_of(result: Result) -> str:
    """Why the full answer differs from the textbook's."""
    difference = result._presentation.difference
    return difference(result) if difference else ""


def advice_of(result: Result) -> str:
    """What limits the result, and what would improve it."""
    advice = result._presentation.advice
    return say(advice(result.full)) if advice else ""


def highlights_of(result: Result) -> Highlights:
    own = result._presentation.highlights
    found = own(result) if own else Highlights()
    recorded = sum(len(one) / one.rate_hz for one in result.recordings)
    return replace(found, seconds=found.seconds or recorded)


def without_readings(result: Result) -> Result:
    """A result that can no longer be plotted or reported, but holds hardly any memory."""
    nothing = np.empty(0)
    emptied = tuple(replace(one, time=nothing, values=nothing) for one in result.recordings)
    return replace(result, recordings=emptied, details=None, _own_data=result._method_data())
