"""`stats`: the mean of repeated readings."""

from collections.abc import Mapping
from typing import Any

from phyg.lab.figure import result_label
from phyg.lab.reference import compare_with
from phyg.lab.result import LabResult
from phyg.lab.stats import figure, words
from phyg.lab.stats.model import mean_of
from phyg.lab.variable import LabData
from phyg.report.document import View
from phyg.report.language import say


def stats(
    data: LabData, options: Mapping[str, object], reference: str | None = None, **arguments: Any
) -> LabResult:
    """`arguments` are those of `mean_of`, and `options` are for the record."""
    mean = mean_of(*data.variables, notices=data.notices, **arguments)
    view = View(
        title=say("Repeated readings of {name}", name=mean.variable.name),
        summary=lambda: words.summary(mean),
        details=lambda: words.details(mean),
        data=lambda: words.data(mean),
        all_panels=lambda: figure.panels(mean, data),
        caption=result_label(mean.variable.name, mean.budget),
        sources=data.sources,
        options=options,
    )
    comparison = compare_with(reference, {mean.variable.name: mean.budget})
    return LabResult("stats", view, mean.notices, comparison)
