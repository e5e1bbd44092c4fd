"""`fit`: a straight line through two columns."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Unpack

from phyg.acquisition.inputs import Number, Numbers
from phyg.acquisition.tables.choices import NO_CHOICES, OF_ANY_TABLE, Choices, TableReading
from phyg.coverage_options import COVERAGE
from phyg.errors import InputError, UsageError
from phyg.gum import Quantity
from phyg.keywords import checks_keywords
from phyg.lab.arrays import (
    Array,
    as_text,
    column_text,
    is_table,
    require_same_rows,
    single,
    variable_from,
)
from phyg.lab.columns import LabTable, Request, variables_in
from phyg.lab.fit import figure, words
from phyg.lab.fit.model import Line, line_through
from phyg.lab.reference import compare_with
from phyg.lab.result import LabResult
from phyg.lab.variable import LabData
from phyg.options import Option, read_options, without_unset
from phyg.report.document import View
from phyg.report.figures import caption
from phyg.report.language import say
from phyg.units import NUMBER

_AT = Option("at", "", "", NUMBER, many=True)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FitResult(LabResult):
    """What `fit` returns. `slope` and `intercept` are quantities, which keep their correlation."""

    _line: Line
    _data: LabData

    @cached_property
    def slope(self) -> Quantity:
        return replace(self._line.fit.slope, unit=self._line.slope.unit)

    @cached_property
    def intercept(self) -> Quantity:
        return replace(self._line.fit.intercept, unit=self._line.intercept.unit)

    def _answers(self) -> dict[str, Quantity]:
        return {"slope": self.slope} | ({} if self._line.origin else {"intercept": self.intercept})

    def _own_view(self) -> View:
        line, data = self._line, self._data
        return View(
            title=say("Straight line of {y} against {x}", y=line.y.name, x=line.x.name),
            summary=lambda: words.summary(line),
            details=lambda: words.details(line),
            data=lambda: words.data(line),
            all_panels=lambda: figure.panels(line, data),
            caption=caption(words.relation(line), 80),
            sources=data.sources,
        )


@checks_keywords
def fit(
    *data: "LabTable | Array",
    x: str | int | Array | None = None,
    y: str | int | Array | None = None,
    ux: Number | Iterable[float] | None = None,
    uy: Number | Iterable[float] | None = None,
    origin: bool = False,
    rescale: bool = False,
    at: Numbers | None = None,
    reference: Number | Quantity | None = None,
    coverage: Number | None = None,
    k: Number | None = None,
    **reading: Unpack[TableReading],
) -> FitResult:
    """Fit a straight line Y = pX + q: `fit(x, y)` to arrays, or `fit(table, x=…, y=…)`.

    Parameters
    ----------
    data
        Two arrays, of numbers or of quantities. Or a table: a DataFrame or the path of a file.
    x, y
        In a table, a column's header or number (from 1), or a formula such as "T^2".
    ux, uy
        Standard uncertainties: one number, a percentage such as "2%", an array or a column.
    origin
        Fit Y = pX, through the origin.
    rescale
        Use `ux` and `uy` as weights only, and take the line's uncertainty from the scatter.
    at
        Values of X at which to predict Y.
    reference
        A value to compare the slope with; or "q = 0" for the intercept.
    coverage, k
        The coverage probability (0.95 unless given), or the coverage factor.
    sheet, rows, header, decimal, transpose
        As for `read`.

    Returns
    -------
    A result with `slope` and `intercept` (each a `gum.Quantity`) and `agrees`. It prints, plots
    and reports as a `Result` does.

    Raises
    ------
    InputError
        If the points cannot be read, or no line fits them.
    UsageError
        If an argument makes no sense.

    Examples
    --------
    >>> line = phyg.fit([1, 2, 3], [2.1, 3.8, 6.1], uy=0.2)
    >>> print(line.slope)
    2.00 ± 0.14
    """
    typed = {"at": at, "coverage": coverage, "k": k}
    given = read_options((_AT, *COVERAGE, *OF_ANY_TABLE), {**typed, **reading})
    found = _points(data, x, y, ux, uy, Choices.of(given))
    line = line_through(
        *found.variables,
        rescale=rescale,
        origin=origin,
        at=given.numbers(_AT),
        notices=found.notices,
        **given.among(COVERAGE),
    )
    known = as_text(reference, "reference")
    results = {"p": line.slope} if origin else {"p": line.slope, "q": line.intercept}
    chosen = {"x": single(x), "y": single(y), "ux": single(ux), "uy": single(uy)}
    fitting = {"rescale": rescale, "origin": origin, "reference": known}
    return FitResult(
        _command="fit",
        _notices=line.notices,
        _comparison=compare_with(known, results),
        _options=without_unset({**chosen, **fitting, **given}),
        _line=line,
        _data=found,
    )


def _points(data: tuple[Any, ...], x: Any, y: Any, ux: Any, uy: Any, choices: Choices) -> LabData:
    named = [one for one in (x, y) if one is not None]
    if len(data) == 1 and is_table(data[0]) and len(named) == 2:
        requests = [
            Request(column_text(data[0], x, "x"), as_text(ux, "ux"), "--ux", "u(X)"),
            Request(column_text(data[0], y, "y"), as_text(uy, "uy"), "--uy", "u(Y)"),
        ]
        return variables_in(data[0], requests, choices)
    arrays = [*data, *named]
    if len(arrays) != 2 or any(map(is_table, arrays)) or (data and x is not None):
        raise UsageError(
            "arguments",
            "Give two arrays, as in fit(x, y); or a table and two of its columns, as in "
            'fit(table, x="L", y="T^2").',
        )
    if choices != NO_CHOICES:
        raise UsageError(
            "already_read",
            "Arrays have no sheets, lines or decimal marks to choose. Select their points first.",
        )
    require_same_rows(*arrays, ux, uy)
    across, up = variable_from("x", arrays[0], ux, "ux"), variable_from("y", arrays[1], uy, "uy")
    if across.values.size != up.values.size:
        raise InputError(
            "count_mismatch",
            "There are {x} values of x and {y} of y. Give one y for each x.",
            x=across.values.size,
            y=up.values.size,
        )
    return LabData((across, up))
