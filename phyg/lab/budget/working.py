"""A model's working, with the user's own numbers, so that a student can check it by hand."""

import math

from phyg.digits import Typed, place_of
from phyg.gum import Component, type_a
from phyg.gum.labels import quotient
from phyg.lab.budget.inputs import Input, Part
from phyg.lab.budget.model import Outcome
from phyg.lab.budget.reader import Model
from phyg.lab.budget.rows import leaves, readings_of
from phyg.lab.units import Unit, si_unit
from phyg.lab.words import MOST_ROWS, numbered_table
from phyg.report import maths, numbers
from phyg.report.budgets import combination, contribution, with_unit
from phyg.report.document import Block, Paragraph, formula
from phyg.report.language import number, say
from phyg.report.maths import Atom, Layout, decimal, symbol, symbol_text
from phyg.report.numbers import as_typed, beside, short
from phyg.sentences import phrase

_METHODS = {
    "readings": phrase("Type A, {n} readings: u = s/√n = {s}/√{n} = {u}"),
    "series": phrase(
        "Type A, {n} correlated readings with s = {s}, equivalent to n_eff = {n_eff} independent "
        "ones: u = s·√[(n − 1)/(n·(n_eff − 1))] = {u}"
    ),
    "pooled": phrase("Type A, with a pooled standard deviation: u = s/√n = {s}/√{n} = {u}"),
    "u": phrase("Type {type}, given: u = {u}"),
    "relative_u": phrase("Type {type}, given as a fraction: u = {size} × {x} = {u}"),
    "expanded": phrase("Type B, from an expanded uncertainty: u = U/k = {size}/{k} = {u}"),
    "division": phrase("Type B, from the division: u = δ/√12 = {size}/√12 = {u}"),
    "bounds": phrase(
        "Type B, with the estimate midway between the bounds: u = ({upper} − {lower})/√12 = {u}"
    ),
    "percent": phrase(
        "Type B, percent of the reading plus digits: u = ({size} % × {x} + {digits} × {step})/√3 "
        "= {u}"
    ),
    "rectangular": phrase("Type B, rectangular: u = a/√3 = {size}/√3 = {u}"),
    "triangular": phrase("Type B, triangular: u = a/√6 = {size}/√6 = {u}"),
    "trapezoidal": phrase(
        "Type B, trapezoidal: u = a·√((1 + β²)/6) = {size} × √((1 + {beta}²)/6) = {u}"
    ),
    "u-shaped": phrase("Type B, U-shaped: u = a/√2 = {size}/√2 = {u}"),
}


def inputs(model: Model) -> list[Block]:
    """Each input, how its uncertainty was evaluated, and the conversions of its unit."""
    blocks = [block for name, x in model.inputs.items() for block in _input(name, x, model)]
    used = [x.unit for x in model.inputs.values()] + [y.unit for y in model.outputs.values()]
    listed = "; ".join(dict.fromkeys(_in_si(x) for x in used if x.factor != 1 or x.offset))
    if listed:
        blocks.append(Paragraph(say("Formulas are calculated in SI units: {units}.", units=listed)))
    return blocks


def _in_si(unit: Unit) -> str:
    factor, base = number(unit.factor, ".9g"), si_unit(unit.dimension).symbol
    if unit.offset:
        return f"x {unit.symbol} = ({factor}·x + {number(unit.offset, '.9g')}) {base}"
    return f"1 {unit.symbol} = {factor} {base}".rstrip()


def row_name(name: str) -> str:
    """A budget's row is an input, or `input.source` for its further sources of uncertainty."""
    symbol, dot, source = name.partition(".")
    return symbol_text(symbol) + dot + source


def _input(name: str, x: Input, model: Model) -> list[Block]:
    first = x.parts.get(name)
    value = beside(x.value, first.quantity.u, 3) if first and x.readings else as_typed(x.value)
    title = f"{symbol_text(name)} = {value} {x.unit.symbol}".rstrip()
    lines = [_evaluation(part) for part in x.parts.values()] or [say("Taken as exact.")]
    if x.readings and all(y.per_row for y in model.outputs.values() if name in leaves(model, y)):
        # Its mean is not used, so neither that nor its scatter is shown.
        title, lines = with_unit(symbol_text(name), x.unit.symbol), lines[1:]
    if 0 < len(x.readings) <= MOST_ROWS:
        lines.insert(0, say("Readings: {readings}", readings="; ".join(map(as_typed, x.readings))))
    return [
        Paragraph(f"{title}: {x.description}" if x.description else title),
        *map(formula, lines),
    ]


def _evaluation(part: Part) -> str:
    x = part.quantity
    figures = {
        key: as_typed(value) if isinstance(value, Typed) else number(value, ".9g")
        for key, value in part.figures.items()
    }
    if "s" in figures:
        (figures["s"],) = numbers.operands(
            lambda s: s / math.sqrt(part.figures["n"]), part.figures["s"]
        )
        figures["n_eff"] = short(part.figures.get("n_eff", 0))
    text = say(_METHODS[part.method], type=x.type, u=short(x.u, 3, x.unit), **figures)
    return f"{text}; ν = {numbers.dof(x.dof)}"


def combined(name: str, y: Outcome, model: Model) -> list[Block]:
    """From the contributions to U."""
    meaning = say(
        "The sensitivity coefficient c = ∂{name}/∂x says how {name} changes with the input x.",
        name=symbol_text(name),
    )
    coefficients = [block for row in y.budget.components for block in _coefficient(name, y, row)]
    on_dof = [say("ν_eff is rounded down to a whole number.")] if model.truncate_dof else []
    if y.budget.order > 1:
        on_dof.append(say("ν_eff is that of the first-order terms."))
    on_u = _relative_form(name, y, model)
    total = combination(y.budget, inputs=True, on_u=on_u, on_dof=on_dof)
    return [Paragraph(meaning), *coefficients, *total]


def _coefficient(name: str, y: Outcome, row: Component) -> list[Block]:
    x, value = row.name.partition(".")[0], short(row.sensitivity or 0)
    if x == name:  # the scatter of the rows
        return []
    unit, partial = quotient(y.budget.unit, row.unit), Atom("operator", "∂")
    derivative = Layout(
        "fraction", (maths.row(partial, symbol(name)), maths.row(partial, symbol(x)))
    )
    product = contribution(row, y.budget.unit).replace("u(x)", f"u({row_name(row.name)})")
    typeset = maths.row(derivative, Atom("operator", "="), decimal(value), Atom("text", f" {unit}"))
    text = f"∂{symbol_text(name)}/∂{symbol_text(x)} = {value} {unit}".rstrip()
    return [Paragraph(text, "formula", typeset), formula(product)]


def rows(name: str, y: Outcome, model: Model) -> list[Block]:
    """The value for each row, of an output that is their mean."""
    if y.rows is None:
        return []
    found, unit = type_a.independent(y.rows), y.budget.unit
    (s,) = numbers.operands(lambda s: s / math.sqrt(found.n), found.s)
    lead = say(
        "{name} is calculated for each row, and these values are averaged (GUM 4.1.4).",
        name=symbol_text(name),
    )
    scatter = say(_METHODS["readings"], n=found.n, s=s, u=short(found.u, 3, unit))
    columns = [
        numbers.column(
            symbol_text(x),
            model.inputs[x].unit.symbol,
            values,
            min(map(place_of, model.inputs[x].readings)),
        )
        for x, values in readings_of(model, model.outputs[name]).items()
    ]
    columns.append(
        numbers.column(symbol_text(name), unit, y.rows, numbers.place_for(found.s or found.mean, 3))
    )
    table = [numbered_table(columns)] if found.n <= MOST_ROWS else []
    return [Paragraph(lead), *table, formula(scatter)]


def _relative_form(name: str, y: Outcome, model: Model) -> list[str]:
    if not y.powers:
        return []
    powers = list(y.powers.values())

    def combined_percent(*sizes: float) -> float:
        return math.hypot(*(power * size for power, size in zip(powers, sizes, strict=True)))

    sizes = [100 * model.inputs[x].relative_u for x in y.powers]
    if not all(map(math.isfinite, sizes)):
        return []
    symbols, figures = [], []
    for x, power, size in zip(
        map(symbol_text, y.powers),
        powers,
        numbers.operands(combined_percent, *sizes, digits=2),
        strict=True,
    ):
        times = "" if abs(power) == 1 else f"{number(abs(power), '.4g')}·"
        symbols.append(f"({times}u({x})/{x})²")
        figures.append(f"({times}{size} %)²")
    working = f"u_c/{symbol_text(name)} = √[{' + '.join(symbols)}] = √[{' + '.join(figures)}]"
    result = f"{working} = {numbers.percent(y.budget.relative_u)}"
    return [say("For a product of powers (GUM 5.1.6): {working}", working=result)]
