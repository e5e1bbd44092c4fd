"""The view of repeated readings of one quantity."""

from typing import Any

from phyg.lab.stats.model import Mean
from phyg.lab.words import MOST_ROWS, standard
from phyg.report import numbers
from phyg.report.budgets import budget_table, combination, headline, totals, with_unit
from phyg.report.data import budget_data
from phyg.report.document import GAP, Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, phrase, say
from phyg.report.numbers import as_typed, beside, short

COMPONENTS = {"repeatability": phrase("repeatability"), "resolution": phrase("resolution")}


def _result(mean: Mean) -> list[Block]:
    name, budget = mean.variable.name, mean.budget
    expanded = [Paragraph(headline(name, budget).text)] if budget.u else []
    return [standard(name, budget), *expanded]


def summary(mean: Mean) -> list[Block]:
    found, unit = mean.statistics, mean.variable.unit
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
    return [
        *_result(mean),
        Paragraph(line),
        GAP,
        budget_table(mean.budget, COMPONENTS),
        totals(mean.budget),
    ]


def details(mean: Mean) -> list[Block]:
    x, found = mean.variable, mean.statistics
    measurand = say("{name} is estimated by the mean of {n} readings.", name=x.name, n=found.n)
    return [
        *_result(mean),
        Heading(say("Readings")),
        Paragraph(measurand),
        *_readings(mean),
        Heading(say("Type A evaluation")),
        *_type_a(mean),
        Heading(say("Type B evaluation")),
        *_type_b(mean),
        Heading(say("Combined uncertainty")),
        Paragraph(say("The components are taken as independent. No correction is applied.")),
        budget_table(mean.budget, COMPONENTS),
        *combination(mean.budget),
    ]


def _readings(mean: Mean) -> list[Block]:
    x, found = mean.variable, mean.statistics
    if found.n > MOST_ROWS:
        span = say(
            "They run from {low} to {high}.",
            low=as_typed(x.values.min()),
            high=f"{as_typed(x.values.max())} {x.unit}".rstrip(),
        )
        return [Paragraph(span)]
    headers = ["i", with_unit("x_i", x.unit), with_unit("x_i − x̄", x.unit)]
    rows = [
        [str(i), as_typed(value), beside(value - found.mean, found.s, 3)]
        for i, value in enumerate(x.values.tolist(), start=1)
    ]
    return [Table(headers, rows)]


def _type_a(mean: Mean) -> list[Block]:
    found, unit = mean.statistics, mean.variable.unit
    n, s, u = found.n, short(found.s), short(found.u, 3, unit)
    squares = found.s * found.s * (n - 1)
    average = f"{beside(found.mean, mean.budget.u, 3)} {unit}".rstrip()
    total = f"{number(found.mean * n, '.12g')}/{n}"
    lines = [
        f"x̄ = Σx_i/n = {total} = {average}",
        f"s = √[Σ(x_i − x̄)²/(n − 1)] = √({short(squares, 4)}/{n - 1}) = {short(found.s, 3, unit)}",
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
        "Neighbouring readings may be alike (GUM 4.2.7). Their autocorrelation r(k), summed until "
        "it first turns negative, gives the number of independent readings that they are worth."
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
        "n": found.n,
        "n_eff": found.n_eff,
        "mean": found.mean,
        "s": found.s,
        "u_a": found.u,
        "division": mean.division,
        "u_b": None if mean.division is None else mean.budget["resolution"].u,
        **budget_data(mean.budget),
    }
