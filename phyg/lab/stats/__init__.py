"""`stats`: the mean of repeated readings."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Unpack

from phyg.acquisition.inputs import Number
from phyg.acquisition.tables.choices import OF_ANY_TABLE, Choices, TableReading
from phyg.coverage_options import COVERAGE
from phyg.errors import UsageError
from phyg.gum import Quantity
from phyg.gum.quantity import quantity_of
from phyg.keywords import checks_keywords
from phyg.lab.arrays import Array, as_text, column_text, single
from phyg.lab.columns import LabTable
from phyg.lab.figure import result_label
from phyg.lab.reference import compare_with
from phyg.lab.result import LabResult
from phyg.lab.stats import figure, words
from phyg.lab.stats.model import Mean, from_summary, mean_of
from phyg.lab.stats.readings import readings_in
from phyg.lab.variable import LabData
from phyg.options import Option, read_options, without_unset
from phyg.report.document import View
from phyg.report.language import say
from phyg.units import NUMBER

_NUMBERS = tuple(Option(name, "", "", NUMBER) for name in ("mean", "s", "n", "division"))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StatsResult(LabResult):
    """What `stats` returns. `mean` is a `gum.Quantity`, and `to_dict` has n, s and the budget."""

    _mean: Mean
    _data: LabData

    @cached_property
    def mean(self) -> Quantity:
        return quantity_of(self._mean.budget)

    def _answers(self) -> dict[str, Quantity]:
        return {"mean": self.mean}

    def _own_view(self) -> View:
        mean, data = self._mean, self._data
        return View(
            title=say("Repeated readings of {name}", name=mean.variable.name),
            summary=lambda: words.summary(mean),
            details=lambda: words.details(mean),
            data=lambda: words.data(mean),
            all_panels=lambda: figure.panels(mean, data),
            caption=result_label(mean.variable.name, mean.budget),
            sources=data.sources,
        )


@checks_keywords
def stats(
    data: "LabTable | Array | Iterable[str] | None" = None,
    *,
    column: str | int | None = None,
    row: str | int | None = None,
    u: Number | Iterable[float] | None = None,
    name: str | None = None,
    unit: str | None = None,
    division: Number | None = None,
    series: bool = False,
    mean: Number | None = None,
    s: Number | None = None,
    n: Number | None = None,
    reference: Number | Quantity | None = None,
    coverage: Number | None = None,
    k: Number | None = None,
    **reading: Unpack[TableReading],
) -> StatsResult:
    """The mean of repeated readings, with its uncertainty.

    Parameters
    ----------
    data
        A list or array of readings, or a table: a DataFrame or the path of a file. A list of
        quantities gives their weighted mean.
    column, row
        Where the readings are in a table: a column's header, number (from 1) or formula; or a
        row, by its line in a file or its label in a DataFrame's index.
    u
        The standard uncertainty of each reading, for a weighted mean. In a table, its column.
    name, unit
        Of the quantity. A table's header gives both, and `unit` then converts the readings.
    division
        The instrument's smallest division.
    series
        Allow for correlation between neighbouring readings.
    mean, s, n
        In place of the readings: their mean, their standard deviation and their number.
    reference
        A value to compare with, as 9.81 or "9.81 ± 0.01 m/s^2".
    coverage, k
        The coverage probability (0.95 unless given), or the coverage factor.
    sheet, rows, header, decimal, transpose
        As for `read`.

    Returns
    -------
    A result with `mean` (a `gum.Quantity`) and `agrees`. It prints, plots and reports as a
    `Result` does.

    Raises
    ------
    InputError
        If the readings cannot be read, or are too few.
    UsageError
        If an argument makes no sense.

    Examples
    --------
    >>> print(phyg.stats([2.01, 1.99, 2.02, 2.00], name="T", unit="s").mean)
    (2.0050 ± 0.0065) s
    """
    typed = {"mean": mean, "s": s, "n": n, "division": division, "coverage": coverage, "k": k}
    given = read_options((*_NUMBERS, *COVERAGE, *OF_ANY_TABLE), {**typed, **reading})
    is_summary = (mean, s, n) != (None, None, None)
    if is_summary == (data is not None) or (is_summary and u is not None):
        raise UsageError(
            "arguments",
            "Give the readings, or a file, or else their {option.mean}, {option.s} and {option.n}.",
        )
    if given.get("division", 1) <= 0:
        raise UsageError(
            "width",
            "A division must be positive, and {step:g} is not. Give the smallest step of the "
            "scale.",
            step=given["division"],
        )
    place: dict[str, Any] = {"column": column_text(data, column, "column"), "row": row}
    label = {"unit": as_text(unit, "unit"), "name": as_text(name, "name")}
    found = readings_in(data, Choices.of(given), u=u, **place, **label)
    summary = from_summary(*map(given.get, ("mean", "s", "n"))) if is_summary else None
    evaluated = mean_of(
        *found.variables,
        summary=summary,
        division=given.get("division"),
        series=series,
        notices=found.notices,
        **given.among(COVERAGE),
    )
    known = as_text(reference, "reference")
    chosen = {**place, "u": single(u), **label}
    return StatsResult(
        _command="stats",
        _notices=evaluated.notices,
        _comparison=compare_with(known, {evaluated.variable.name: evaluated.budget}),
        _options=without_unset({**chosen, **given, "series": series, "reference": known}),
        _mean=evaluated,
        _data=found,
    )
