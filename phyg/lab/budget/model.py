"""Works out a model: the budget of each output, its corrections, and the Monte Carlo check."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from phyg import gum
from phyg.errors import InputError, Notice, each_once
from phyg.gum import Budget, MonteCarlo, Quantity
from phyg.gum.series import Floats
from phyg.lab.budget.reader import Model, Output
from phyg.lab.budget.rows import Known, corrected, each_row, mean_over_rows, notice_if_rows_differ
from phyg.lab.budget.section import at
from phyg.lab.formula import Formula, Step, powers_of
from phyg.lab.units import Unit

_LARGEST_RADIANS = 1.6  # a right angle; a first-year lab seldom gives a wider one in radians


@dataclass(frozen=True)
class Outcome:
    """One output. `raw` is what it would be with no correction, here or in any output it uses.

    `powers` has the power of each input, if the relative form of GUM 5.1.6 gives this budget.
    """

    result: Quantity
    budget: Budget
    raw: Quantity | None
    corrections: Mapping[str, Quantity]
    factors: Mapping[str, Quantity]
    powers: Mapping[str, float] | None
    monte_carlo: MonteCarlo | None
    rows: Floats | None  # its value for each row, if it is their mean


@dataclass(frozen=True, eq=False)
class Evaluation:
    """`correlation` is between the outputs. `notices` concern the model, not one output."""

    model: Model
    outcomes: Mapping[str, Outcome]
    correlation: Floats
    notices: tuple[Notice, ...]


def evaluate(
    model: Model,
    *,
    coverage: float | None = None,
    k: float | None = None,
    trials: int | None = None,
    seed: int = 0,
) -> Evaluation:
    """`coverage` or `k` overrides the model's own. With `trials`, Monte Carlo runs too."""
    if coverage is None and k is None:
        coverage, k = model.coverage, model.k
    known: Known = {name: (x.total(), x.unit) for name, x in model.inputs.items()}
    uncorrected: Known = {}
    outcomes, results, notices = {}, [], [*model.notices, *_notices(model)]
    for name, output in model.outputs.items():
        with at(f"outputs.{name}", options=True):
            raw, rows = None, None
            if output.per_row:
                result = mean_over_rows(name, model, corrected(output), known)
                rows = each_row(model, output, corrected(output), known)
            else:
                result = _propagate(corrected(output), output.names, known, output.unit)
            if output.corrections or output.factors or set(output.names) & set(uncorrected):
                bare = corrected(replace(output, corrections={}, factors={}))
                if output.per_row:
                    raw = mean_over_rows(name, model, bare, known)
                else:
                    raw = _propagate(bare, output.formula.names, known | uncorrected, output.unit)
                uncorrected[name] = raw, output.unit
            budget = result.budget(
                coverage=coverage,
                k=k,
                truncate_dof=model.truncate_dof,
                second_order=model.second_order,
            )
            difference = replace(output.unit, offset=0.0)
            outcomes[name] = Outcome(
                result,
                budget,
                raw,
                {key: _of(f, known, difference) for key, f in output.corrections.items()},
                {key: _of(f, known, Unit()) for key, f in output.factors.items()},
                None if raw or output.per_row else _powers(output, model, budget),
                None if trials is None else _simulate(result, budget.p, trials, seed),
                rows,
            )
            notices += notice_if_rows_differ(name, model, budget, known)
        known[name] = result, output.unit
        results.append(result)
    return Evaluation(model, outcomes, gum.correlation_matrix(results), tuple(notices))


def _of(formula: Formula, known: Known, unit: Unit) -> Quantity:
    return _propagate(formula.evaluate, formula.names, known, unit)


def _propagate(
    compute: Callable[[Mapping[str, Any]], Any], names: Sequence[str], known: Known, unit: Unit
) -> Quantity:
    """Formulas work in SI, while inputs and result stay in their own units, as the budget does."""
    used = {name: known[name] for name in names if name in known}

    def f(*values: Any) -> Any:
        in_si = {name: used[name][1].to_si(x) for name, x in zip(used, values, strict=True)}
        return unit.from_si(compute(in_si))

    result: Quantity = gum.propagate(
        f, {name: x for name, (x, _) in used.items()}, unit=unit.symbol
    )
    return result


def _simulate(result: Quantity, p: float, trials: int, seed: int) -> MonteCarlo:
    if not 0.001 < p < 0.999999:
        raise InputError(
            "coverage",
            "The Monte Carlo method cannot find an interval of probability {p:.9g}. "
            "Choose a coverage such as 0.95.",
            p=p,
        )
    return gum.monte_carlo(result, trials=trials, seed=seed, coverage=p)


def _powers(output: Output, model: Model, budget: Budget) -> Mapping[str, float] | None:
    if budget.correlations or budget.order > 1 or not budget.value or output.unit.offset:
        return None
    if any(name in model.outputs for name in output.names):
        return None
    powers = powers_of(output.formula, model.inputs) or {}
    if any(model.inputs[name].unit.offset for name in powers):
        return None
    return {name: p for name, p in powers.items() if model.inputs[name].parts} or None


def _notices(model: Model) -> tuple[Notice, ...]:
    used = {name for output in model.outputs.values() for name in output.names}
    notices = []
    for name, x in model.inputs.items():
        if name not in used:
            notices.append(Notice("unused_input", {"name": name}))
        elif x.readings and not any(part.quantity.u for part in x.parts.values()):
            notices.append(Notice("equal_readings", {"name": name}))
    return (*notices, *_bare_angles(model))


def _bare_angles(model: Model) -> list[Notice]:
    """The inputs without a unit that go into a sine, and look like degrees."""
    notices = []

    def names_in(step: Step, operands: list[set[str]]) -> set[str]:
        """Those that reach this step as terms, or scaled by a number other than π/180."""
        if step.operation == "name":
            return {step.text}
        if step.operation in ("sin", "cos", "tan"):
            for name in sorted(operands[0] & model.inputs.keys()):
                x = model.inputs[name]
                if not x.unit.text and abs(x.value) > _LARGEST_RADIANS:
                    notices.append(Notice("angle_in_radians", {"name": name, "part": step.text}))
        scales = step.operation in ("*", "/") and not all(operands) and "180" not in step.text
        return set().union(*operands) if scales or step.operation in ("+", "-", "negate") else set()

    for output in model.outputs.values():
        for formula in output.formulas:
            formula.fold(names_in)
    return each_once(notices)
