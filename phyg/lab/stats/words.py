"""The view of repeated readings of one quantity."""

import math
from typing import Any

import numpy as np

from phyg.gum.consensus import WeightedMean
from phyg.gum.type_a import Statistics
from phyg.lab.stats.model import Mean
from phyg.lab.variable import Variable
from phyg.lab.words import (
    MOST_ROWS,
    definition,
    numbered_table,
    operand_columns,
    standard,
    uncertainty_column,
    variable_column,
)
from phyg.report import numbers
from phyg.report.budgets import budget_table, combination, headline, totals
from phyg.report.data import budget_data
from phyg.report.document import GAP, Block, Heading, Paragraph, formula
from phyg.report.language import number, say
from phyg.report.numbers import as_typed, beside, short
from phyg.sentences import phrase

COMPONENTS = {
    "repeatability": phrase("repeatability"),
    "resolution": phrase("resolution"),
    "weighted": phrase("weighted mean"),
}


_WEIGHTED_KEYS = ("weights", "chi2", "dof", "p_value")


def _result(mean: Mean) -> list[Block]:
    name, budget = mean.variable.name, mean.budget
    expanded = [Paragraph(headline(name, budget).text)] if budget.u else []
    return [standard(name, budget), *expanded]


def summary(mean: Mean) -> list[Block]:
    table: list[Block] = [GAP, budget_table(mean.budget, COMPONENTS), totals(mean.budget)]
    return [*_result(mean), *_statistics(mean), *table]


def _statistics(mean: Mean) -> list[Block]:
    found, unit = mean.statistics, mean.variable.unit
    if mean.weighted and mean.weighted.dof:
        text = say(
            "Weighted mean of {n} results; χ² = {chi2} for ν = {dof}",
            n=mean.variable.values.size,
            chi2=short(mean.weighted.chi2),
            dof=mean.weighted.dof,
        )
        return [Paragraph(text)]
    if found is None:
        return []
    line = say(
        "n = {n}; mean = {mean}; s = {s}; {rule} = {u}",
        n=found.n,
        mean=f"{beside(found.mean, mean.budget.u, 3)} {unit}".rstrip(),
        s=short(found.s, 3, unit),
        rule="u_A" if mean.series else "u_A = s/√n",
        u=short(found.u, 3, unit),
    )
    if mean.series:
        line += f"; n_eff = {numbers.dof(found.n_eff)}"
    return [Paragraph(line)]


def details(mean: Mean) -> list[Block]:
    x, found = mean.variable, mean.statistics
    if mean.weighted:
        evaluation = [Heading(say("Readings")), *_weighted(x, mean.weighted)]
    elif found:
        measurand = say("{name} is estimated by the mean of {n} readings.", name=x.name, n=found.n)
        evaluation = [Heading(say("Readings")), Paragraph(measurand), *_readings(x, found)]
        evaluation += [Heading(say("Type A evaluation")), *_type_a(mean, found)]
    else:
        single = say("{name} was read once, so there is no Type A evaluation.", name=x.name)
        evaluation = [Heading(say("Readings")), Paragraph(single)]
    return [
        *_result(mean),
        *definition("x", x),
        *evaluation,
        Heading(say("Type B evaluation")),
        *_type_b(mean),
        Heading(say("Combined uncertainty")),
        Paragraph(say("The components are taken as independent. No correction is applied.")),
        budget_table(mean.budget, COMPONENTS),
        *combination(mean.budget),
    ]


def _readings(x: Variable, found: Statistics) -> list[Block]:
    if not x.values.size:
        return []
    if found.n > MOST_ROWS:
        span = say(
            "They range from {low} to {high}.",
            low=as_typed(x.values.min()),
            high=f"{as_typed(x.values.max())} {x.unit}".rstrip(),
        )
        return [Paragraph(span)]
    deviations = x.values - found.mean
    columns = [
        *operand_columns(x),
        variable_column("x_i", x),
        numbers.column("x_i − x̄", x.unit, deviations, numbers.place_for(found.s, 3)),
    ]
    return [numbered_table(columns)]


def _weighted(x: Variable, found: WeightedMean) -> list[Block]:
    assert x.u is not None
    weights = numbers.column("w_i/Σw", "", np.array(found.weights), -4)
    columns = [
        *operand_columns(x),
        variable_column("x_i", x),
        uncertainty_column("u_i", x),
        weights,
    ]
    lines = [
        f"w_i = 1/u_i²; x̄ = Σw_i·x_i/Σw = {beside(found.value, found.u, 3)} {x.unit}".rstrip(),
        f"u = 1/√Σw = {short(found.u, 3, x.unit)}",
        f"χ² = Σw_i·(x_i − x̄)² = {short(found.chi2)}; ν = n − 1 = {found.dof}",
    ]
    table = [numbered_table(columns)] if x.values.size <= MOST_ROWS else []
    lead = say("Each result is weighted by 1/u². Their errors are taken as independent.")
    return [Paragraph(lead), *table, *map(formula, lines)]


def _type_a(mean: Mean, found: Statistics) -> list[Block]:
    n, unit = found.n, mean.variable.unit
    u = short(found.u, 3, unit)
    (s,) = numbers.operands(lambda s: s / math.sqrt(n), found.s)
    (squares,) = numbers.operands(
        lambda sum_: math.sqrt(sum_ / (n - 1)), found.s * found.s * (n - 1)
    )
    average = f"{beside(found.mean, mean.budget.u, 3)} {unit}".rstrip()
    lines = [
        f"x̄ = Σx_i/n = {number(found.mean * n, '.12g')}/{n} = {average}",
        f"s = √[Σ(x_i − x̄)²/(n − 1)] = √({squares}/{n - 1}) = {short(found.s, 3, unit)}",
    ]
    if not mean.variable.values.size:
        lines = [
            f"x̄ = {as_typed(found.mean)} {unit}".rstrip(),
            f"s = {as_typed(found.s)} {unit}".rstrip(),
        ]
    if not mean.series:
        lines.append(f"u_A = s/√n = {s}/√{n} = {u}; ν = n − 1 = {n - 1}")
        return [
            Paragraph(say("The readings are taken as independent (GUM 4.2).")),
            *map(formula, lines),
        ]
    lines += [
        f"n_eff = n/[1 + 2Σ(1 − k/n)·r(k)] = {short(found.n_eff)}",
        f"u_A = s·√[(n − 1)/(n·(n_eff − 1))] = {u}; ν = n_eff − 1 = {numbers.dof(found.dof)}",
    ]
    why = say(
        "Neighbouring readings may be correlated (GUM 4.2.7). Their autocorrelation r(k), summed "
        "until it first turns negative, gives the equivalent number of independent readings."
    )
    return [Paragraph(why), *map(formula, lines)]


def _type_b(mean: Mean) -> list[Block]:
    if mean.division is None:
        return [Paragraph(say("No division was given, so the instrument adds nothing here."))]
    u = short(mean.budget["resolution"].u, 3, mean.variable.unit)
    return [
        Paragraph(say("The division δ gives a rectangular distribution (GUM F.2.2.1).")),
        formula(f"u_B = δ/√12 = {as_typed(mean.division)}/√12 = {u}"),
    ]


def data(mean: Mean) -> dict[str, Any]:
    found = mean.statistics
    return {
        "name": mean.variable.name,
        "unit": mean.variable.unit,
        "n": found.n if found else mean.variable.values.size,
        "n_eff": found.n_eff if found else None,
        "mean": mean.budget.value,
        "s": found.s if found else None,
        "u_a": found.u if found else None,
        "weighted": mean.weighted and {key: getattr(mean.weighted, key) for key in _WEIGHTED_KEYS},
        "division": mean.division,
        "u_b": None if mean.division is None else mean.budget["resolution"].u,
        **budget_data(mean.budget),
    }
