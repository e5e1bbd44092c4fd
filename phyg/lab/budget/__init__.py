"""`calc` and `budget`: the uncertainty of any formula, from statements or from a model file."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from phyg.acquisition.inputs import Number
from phyg.acquisition.tables.text import encoding_of
from phyg.coverage_options import COVERAGE
from phyg.errors import InputError, UsageError
from phyg.gum import Quantity
from phyg.keywords import keywords_of, require_keywords
from phyg.lab.arrays import as_text
from phyg.lab.budget import figure, words
from phyg.lab.budget.model import Evaluation, evaluate
from phyg.lab.budget.objects import with_originals, with_stand_ins
from phyg.lab.budget.reader import Model, read_model
from phyg.lab.budget.statements import model_of, names_in
from phyg.lab.reference import compare_with
from phyg.lab.result import LabResult
from phyg.options import Option, read_options, without_unset
from phyg.report.document import Source, View
from phyg.report.language import say
from phyg.units import NUMBER

if TYPE_CHECKING:
    import pandas as pd

_LARGEST_MODEL = 1_000_000  # bytes
_TRIALS = Option("trials", "", "", NUMBER)
_USUAL_TRIALS = 1_000_000  # as JCGM 101 7.2.1 suggests for a 95 % interval
_MOST_TRIALS = 10_000_000  # each output keeps them all, in 80 MB


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BudgetResult(LabResult):
    """What `calc` returns. `result["R"]` is the `gum.Quantity` that the formula for R gives."""

    _found: Evaluation
    _sources: Sequence[Source]
    _quantities: Mapping[str, Quantity]

    def __getitem__(self, name: str) -> Quantity:
        if name not in self._quantities:
            raise KeyError(f"No formula gives {name!r}. Choose from {list(self._quantities)}.")
        return self._quantities[name]

    __iter__ = None  # Python would try result[0]

    def _answers(self) -> Mapping[str, Quantity]:
        return self._quantities

    def _own_view(self) -> View:
        found = self._found
        return View(
            title=found.model.title or say("Uncertainty budget"),
            summary=lambda: words.summary(found),
            details=lambda: words.details(found),
            data=lambda: words.data(found),
            by_hand=figure.by_hand(found),
            sources=self._sources,
        )


def budget(path: Path, reference: str | None = None, **options: Any) -> BudgetResult:
    """The same as `calc`, from a model file."""
    model, source = load_model(path)
    return _result(model, [source, *model.sources], reference, _arguments(**options), {})


def calc(
    *statements: "str | Mapping[str, object] | pd.DataFrame",
    unit: str | None = None,
    reference: Number | Quantity | None = None,
    coverage: Number | None = None,
    k: Number | Quantity | None = None,
    monte_carlo: bool = False,
    trials: float | None = None,
    seed: int | None = None,
    **inputs: object,
) -> BudgetResult:
    """The uncertainty of a formula, with its budget. Units are converted and checked.

    Parameters
    ----------
    statements
        The formulas, as "R = V / I", and any inputs as text, as "V = 4.98 ± 0.02 V". A DataFrame
        gives its columns as repeated readings.
    inputs
        More inputs, each under its name in the formula: a `gum.Quantity`, an exact number, or an
        array of repeated readings. A plain number named k is the coverage factor.
    unit
        The unit of the result.
    reference
        A value to compare with, as 9.81 or "9.81 ± 0.01 m/s^2".
    coverage, k
        The coverage probability (0.95 unless given), or the coverage factor.
    monte_carlo, trials, seed
        Check the result by the Monte Carlo method, with a million trials unless told otherwise.

    Returns
    -------
    A result, in which `result["R"]` is a `gum.Quantity`. It has `agrees`, and it prints, plots and
    reports as a `Result` does.

    Raises
    ------
    InputError
        If a formula cannot be read or evaluated, or if its units do not fit.
    UsageError
        If a name has no value or has two, or if an argument makes no sense.

    Examples
    --------
    >>> current = phyg.gum.Quantity(100, 4, unit="mA")
    >>> print(phyg.calc("R = V / I", "V = 5.00 ± 0.15 V", I=current, unit="ohm")["R"])
    (50.0 ± 2.5) Ω
    """
    if isinstance(k, Quantity):  # such as a spring constant; no coverage factor has a u
        k, inputs = None, {**inputs, "k": k}
    arguments = _arguments(coverage, k, monte_carlo, trials, seed)
    if inputs:
        require_keywords("calc", inputs, [*keywords_of(calc), *names_in(statements)])
    model, originals = with_stand_ins(*model_of([*statements, inputs], unit))
    return _result(model, [], as_text(reference, "reference"), arguments, originals)


def _arguments(
    coverage: Number | None = None,
    k: Number | None = None,
    monte_carlo: bool = False,
    trials: float | None = None,
    seed: int | None = None,
) -> dict[str, Any]:
    """For `evaluate`."""
    given = read_options((*COVERAGE, _TRIALS), {"coverage": coverage, "k": k, "trials": trials})
    count = float(given.get(_TRIALS.name, _USUAL_TRIALS))
    if not (count.is_integer() and 0 < count <= _MOST_TRIALS):
        raise UsageError(
            "trials",
            "{option.trials} takes a whole number up to {most}, not {trials:g}. Try 1000000.",
            most=_MOST_TRIALS,
            trials=count,
        )
    if monte_carlo or trials is not None or seed is not None:
        return {**given, "trials": int(count), "seed": seed or 0}
    return given


def _result(
    model: Model,
    sources: Sequence[Source],
    reference: str | None,
    arguments: Mapping[str, Any],
    originals: Mapping[Quantity, Quantity],
) -> BudgetResult:
    found = evaluate(model, **arguments)
    outcomes = {name: found.outcomes[name] for name in model.results}
    return BudgetResult(
        _command="budget",
        _notices=words.notices_of(found),
        _comparison=compare_with(reference, {name: y.budget for name, y in outcomes.items()}),
        _options=without_unset({**arguments, "reference": reference}),
        _found=found,
        _sources=sources,
        _quantities={name: with_originals(y.result, originals) for name, y in outcomes.items()},
    )


def load_model(path: Path) -> tuple[Model, Source]:
    """The model in a TOML file, in whichever encoding it was saved."""
    try:
        with path.open("rb") as stream:
            content = stream.read(_LARGEST_MODEL + 1)
    except OSError as error:
        raise InputError(
            "not_found" if isinstance(error, FileNotFoundError) else "unreadable",
            "{path} cannot be read ({reason}). Name a model file, in quotes if it has spaces.",
            path=str(path),
            reason=error.strerror or str(error),
        ) from None
    text = content.decode(encoding_of(content), errors="replace")
    if len(content) > _LARGEST_MODEL or "\0" in text.rstrip("\0") or text.startswith("{\\rtf"):
        raise InputError(
            "not_a_model",
            "{source} is not a model: a model is a plain text file of at most 1 MB. Save it as "
            "plain text. For a table of readings, use {command.stats} or {command.fit}.",
            source=path.name,
        )
    return read_model(text, path.parent), Source(path.name, hashlib.sha256(content).hexdigest())
