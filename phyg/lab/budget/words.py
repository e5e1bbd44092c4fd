"""The view of a measurement model."""

import math
from dataclasses import replace
from itertools import combinations
from typing import Any

from phyg.errors import InputError, Notice
from phyg.gum import MonteCarlo, Quantity
from phyg.lab.budget import working
from phyg.lab.budget.inputs import Input
from phyg.lab.budget.model import Evaluation, Outcome
from phyg.lab.budget.reader import Output
from phyg.lab.formula import Formula, parse
from phyg.lab.typeset import equation
from phyg.lab.words import standard
from phyg.report import numbers
from phyg.report.budgets import budget_table, headline, totals, with_unit
from phyg.report.data import budget_data
from phyg.report.document import GAP, Block, Heading, Paragraph, Table
from phyg.report.language import number, say
from phyg.report.maths import symbol_text
from phyg.report.numbers import beside, short

_MOST_READINGS_SHOWN = 12


def notices_of(found: Evaluation) -> list[Notice]:
    notices = list(found.notices)
    for name, y in found.outcomes.items():
        for notice in y.budget.notices + (y.monte_carlo.notices if y.monte_carlo else ()):
            figures = {"output": name, "unit": y.budget.unit, **notice.figures}
            notices.append(Notice(notice.code, figures))
    return notices


def relation(name: str, output: Output) -> str:
    return f"{name} = {_whole_formula(output)}"


def _equation(name: str, output: Output) -> Paragraph:
    try:
        maths = equation(name, parse(_whole_formula(output)))
    except InputError:  # with its corrections, it is too long for one line of print
        maths = None
    return Paragraph(relation(name, output), "formula", maths)


def _whole_formula(output: Output) -> str:
    """The formula, with its corrections written in."""

    def bracketed(part: Formula) -> str:
        return part.text if len(part.steps) == 1 else f"({part.text})"

    text = " + ".join([output.formula.text, *map(bracketed, output.corrections.values())])
    if output.factors:
        text = " * ".join([f"({text})", *map(bracketed, output.factors.values())])
    return text


def summary(found: Evaluation) -> list[Block]:
    blocks: list[Block] = [Heading(found.model.title), GAP] if found.model.title else []
    for name, y in found.outcomes.items():
        blocks += [Heading(relation(name, found.model.outputs[name])), *_result(name, y)]
        blocks += (
            [GAP, budget_table(y.budget, {}, inputs=True), totals(y.budget)]
            if y.budget.components
            else []
        )
        blocks += [*_corrections(y), *_monte_carlo(y), GAP]
    blocks += _correlations(found)
    closing = [*_as_read(found), *_exact(found), *_meanings(found), *_why_wider(found)]
    return blocks + closing


def details(found: Evaluation) -> list[Block]:
    model = found.model
    outcomes = {name: _with_symbols(y) for name, y in found.outcomes.items()}
    blocks = [block for name, y in outcomes.items() for block in _result(symbol_text(name), y)]
    blocks.append(Heading(say("Model")))
    for name, output in model.outputs.items():
        blocks += (
            [Paragraph(f"{symbol_text(name)}: {output.description}")] if output.description else []
        )
        blocks.append(_equation(name, output))
    blocks += [*_meanings(found), Heading(say("Inputs")), *working.inputs(model)]
    for name, y in found.outcomes.items():
        blocks.append(Heading(say("Budget of {name}", name=symbol_text(name))))
        blocks += working.rows(name, y, model)
        blocks += _corrections(y) or (
            [] if y.raw else [Paragraph(say("No correction is applied."))]
        )
        if y.budget.components:
            blocks.append(budget_table(outcomes[name].budget, {}, inputs=True))
            blocks += working.combined(name, y, model)
        blocks += _monte_carlo(y)
    blocks += [*_why_wider(found), Heading(say("Correlations")), *_correlations(found)]
    if not _input_pairs(found):
        blocks.append(Paragraph(say("The inputs are taken as independent.")))
    return blocks


def _with_symbols(y: Outcome) -> Outcome:
    """Its rows under the names that the typeset formula shows."""
    rows = tuple(replace(row, name=working.row_name(row.name)) for row in y.budget.components)
    pairs = tuple(
        (working.row_name(a), working.row_name(b), r) for a, b, r in y.budget.correlations
    )
    return replace(y, budget=replace(y.budget, components=rows, correlations=pairs))


def _stated(x: Quantity) -> str:
    return numbers.stated(x.value, x.u, x.unit)


def _result(name: str, y: Outcome) -> list[Block]:
    blocks: list[Block] = [standard(name, y.budget)]
    if y.budget.u:
        blocks.append(Paragraph(headline(name, y.budget).text))
    if y.raw:
        text = say("Without the corrections: {name} = {raw}", name=name, raw=_stated(y.raw))
        blocks.append(Paragraph(text))
    return blocks


def _corrections(y: Outcome) -> list[Block]:
    lines = [
        say("Correction {name}, added: {value}", name=name, value=_stated(x))
        for name, x in y.corrections.items()
    ]
    lines += [
        say("Correction factor {name}: {value}", name=name, value=_stated(x))
        for name, x in y.factors.items()
    ]
    return [Paragraph(line) for line in lines]


def _monte_carlo(y: Outcome) -> list[Block]:
    found = y.monte_carlo
    if found is None:
        return []
    width = (found.interval[1] - found.interval[0]) / 4
    rows = [
        [label, *(beside(end, width, 3) for end in interval)]
        for label, interval in [
            (say("Monte Carlo, symmetric"), found.interval),
            (say("Monte Carlo, shortest"), found.shortest),
            (say("first order"), found.first_order),
        ]
    ]
    unit = y.budget.unit
    headers = [say("{p} interval", p=numbers.probability(found.p))]
    headers += [with_unit(say("from"), unit), with_unit(say("to"), unit)]
    text = say(
        "Monte Carlo, {trials} trials with seed {seed}: mean and u are {result}",
        trials=found.trials,
        seed=found.seed,
        result=numbers.stated(found.mean, found.u, unit),
    )
    return [GAP, Paragraph(text), Table(headers, rows), _verdict(found, unit)]


def _why_wider(found: Evaluation) -> list[Block]:
    """Few readings make the Monte Carlo u larger than u_c, even for a linear model."""
    few = any(
        row.distribution == "normal" and row.dof < 30 and y.budget.share(row) > 0.05
        for y in found.outcomes.values()
        for row in y.budget.components
        if y.monte_carlo
    )
    why = say(
        "Monte Carlo draws a normal input with finite ν from Student's t (JCGM 101 6.4.9), whose "
        "standard deviation is u·√(ν/(ν − 2))."
    )
    return [Paragraph(why, "note")] if few else []


def _verdict(found: MonteCarlo, unit: str) -> Paragraph:
    gap = {"gap": short(found.deviation, 2, unit), "limit": short(found.tolerance, 2, unit)}
    if found.holds:
        return Paragraph(
            say(
                "The first-order interval is valid: it differs by {gap}, and the limit is {limit}.",
                **gap,
            )
        )
    if found.holds is None:
        text = say(
            "The first-order interval differs by {gap}. That is too near the limit of {limit} to "
            "decide. Use more {option.trials}.",
            **gap,
        )
        return Paragraph(text)
    text = say(
        "The first-order interval is not valid: it differs by {gap}, and the limit is {limit}. "
        "Report the Monte Carlo interval.",
        **gap,
    )
    return Paragraph(text, "warning")


def _as_read(found: Evaluation) -> list[Block]:
    """Each input, so that one that was misread can be seen."""

    def written(name: str, x: Input) -> str:
        unit = f" {x.unit.symbol}".rstrip()
        if len(x.readings) > _MOST_READINGS_SHOWN:
            return say("{name}, {count} readings", name=name, count=len(x.readings))
        values = " ".join(map(numbers.as_typed, x.readings or [x.value]))
        u = math.hypot(*(part.quantity.u for part in x.parts.values()))
        return f"{name} = {values}{f' ± {short(u)}' if u and not x.readings else ''}{unit}"

    inputs = "; ".join(written(name, x) for name, x in found.model.inputs.items())
    return [Paragraph(say("Read as: {inputs}.", inputs=inputs), "note")]


def _exact(found: Evaluation) -> list[Block]:
    names = ", ".join(name for name, x in found.model.inputs.items() if not x.parts)
    return [Paragraph(say("Taken as exact: {names}.", names=names))] if names else []


def _meanings(found: Evaluation) -> list[Block]:
    """The two names in a formula that a reader might take for something else."""
    model = found.model
    steps = [step for y in model.outputs.values() for f in y.formulas for step in f.steps]
    notes = []
    if any(step.operation == "log" for step in steps):
        notes.append(say("log is the natural logarithm. For base 10, write log10."))
    if any(step.text == "e" for step in steps) and "e" not in {*model.inputs, *model.outputs}:
        notes.append(say("e is Euler's number, because no input has that name."))
    return [Paragraph(note, "note") for note in notes]


def _input_pairs(found: Evaluation) -> list[tuple[str, str, float]]:
    pairs = {
        frozenset((a, b)): (a, b, r)
        for y in found.outcomes.values()
        for a, b, r in y.budget.correlations
    }
    return list(pairs.values())


def _output_pairs(found: Evaluation) -> list[tuple[str, str, float]]:
    pairs = combinations(enumerate(found.outcomes), 2)
    return [(a, b, float(found.correlation[i, j])) for (i, a), (j, b) in pairs]


def _correlations(found: Evaluation) -> list[Block]:
    blocks: list[Block] = []
    for title, pairs in [
        (say("correlation of inputs"), _input_pairs(found)),
        (say("correlation of outputs"), _output_pairs(found)),
    ]:
        rows = [[f"{a}, {b}", number(r, "z.3f")] for a, b, r in pairs]
        blocks += [Table([title, "r"], rows), GAP] if rows else []
    return blocks


def data(found: Evaluation) -> dict[str, Any]:
    def pairs(listed: list[tuple[str, str, float]]) -> list[dict[str, Any]]:
        return [{"between": [a, b], "r": r} for a, b, r in listed]

    return {
        "title": found.model.title,
        "outputs": {
            name: _output_data(found.model.outputs[name], y) for name, y in found.outcomes.items()
        },
        "correlations": {
            "inputs": pairs(_input_pairs(found)),
            "outputs": pairs(_output_pairs(found)),
        },
    }


def _output_data(output: Output, y: Outcome) -> dict[str, Any]:
    def quantity(x: Quantity) -> dict[str, Any]:
        return {"value": x.value, "u": x.u, "text": numbers.stated(x.value, x.u, x.unit, mark=".")}

    keys = ["mean", "u", "p", "interval", "shortest", "first_order", "deviation", "tolerance"]
    keys += ["holds", "trials", "seed"]
    return {
        "formula": output.formula.text,
        "unit": output.unit.text,
        "rows": y.rows,
        **budget_data(y.budget),
        "covariance_share": y.budget.covariance_share,
        "order": y.budget.order,
        "u_second_order": y.budget.u_second_order,
        "raw": y.raw and quantity(y.raw),
        "corrections": {name: quantity(x) for name, x in y.corrections.items()},
        "factors": {name: quantity(x) for name, x in y.factors.items()},
        "monte_carlo": y.monte_carlo and {key: getattr(y.monte_carlo, key) for key in keys},
    }
