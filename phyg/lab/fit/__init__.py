"""`fit`: a straight line through two columns."""

from collections.abc import Mapping
from typing import Any

from phyg.lab.fit import figure, words
from phyg.lab.fit.model import line_through
from phyg.lab.reference import compare_with
from phyg.lab.result import LabResult
from phyg.lab.variable import LabData
from phyg.report.document import View
from phyg.report.figures import caption
from phyg.report.language import say


def fit(
    data: LabData, options: Mapping[str, object], reference: str | None = None, **arguments: Any
) -> LabResult:
    """`arguments` are those of `line_through`, and `options` are for the record."""
    line = line_through(*data.variables, notices=data.notices, **arguments)
    view = View(
        title=say("Straight line of {y} against {x}", y=line.y.name, x=line.x.name),
        summary=lambda: words.summary(line),
        details=lambda: words.details(line),
        data=lambda: words.data(line),
        all_panels=lambda: figure.panels(line, data),
        caption=caption(words.relation(line), 80),
        sources=data.sources,
        options=options,
    )
    results = {"p": line.slope} if line.origin else {"p": line.slope, "q": line.intercept}
    return LabResult("fit", view, line.notices, compare_with(reference, results))
