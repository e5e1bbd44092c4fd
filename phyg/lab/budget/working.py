"""A model's working, with the user's own numbers, so that a student can check it by hand."""

from phyg.lab.budget.inputs import Input, Part
from phyg.lab.budget.model import Outcome
from phyg.lab.budget.reader import Model
from phyg.lab.units import Unit, si_unit
from phyg.lab.words import MOST_ROWS
from phyg.report import numbers
from phyg.report.budgets import combination
from phyg.report.document import Block, Paragraph, formula
from phyg.report.language import number, phrase, say
from phyg.report.numbers import as_typed, beside, short

_METHODS = {
    "readings": phrase("Type A, {n} readings: u = s/√n = {s}/√{n} = {u}"),
    "series": phrase(
        "Type A, {n} correlated readings with s = {s}, worth n_eff = {n_eff}: "
        "u = s·√[(n − 1)/(n·(n_eff − 1))] = {u}"
    ),
    "pooled": phrase("Type A, with a pooled standard deviation: u = s/√n = {s}/√{n} = {u}"),
    "u": phrase("Type {type}, given: u = {u}"),
    "relative_u": phrase("Type {type}, given as a fraction: u = {size} × {x} = {u}"),
    "expanded": phrase("Type B, from an expanded uncertainty: u = U/k = {size}/{k} = {u}"),
    "division": phrase("Type B, from the division: u = δ/√12 = {size}/√12 = {u}"),
    "bounds": phrase("Type B, recentred between bounds: u = ({upper} − {lower})/√12 = {u}"),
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
    blocks = [block for name, x in model.inputs.items() for block in _input(name, x)]
    used = [x.unit for x in model.inputs.values()] + [y.unit for y in model.outputs.values()]
    listed = "; ".join(dict.fromkeys(_in_si(x) for x in used if x.factor != 1 or x.offset))
    if listed:
        blocks.append(Paragraph(say("Formulas are worked in SI units: {units}.", units=listed)))
    return blocks


def _in_si(unit: Unit) -> str:
    factor, base = number(unit.factor, ".9g"), si_unit(unit.dimension).symbol
    if unit.offset:
        return f"x {unit.symbol} = ({factor}·x + {number(unit.offset, '.9g')}) {base}"
    return f"1 {unit.symbol} = {factor} {base}".rstrip()


def _input(name: str, x: Input) -> list[Block]:
    first = x.parts.get(name)
    value = beside(x.value, first.quantity.u, 3) if first and x.readings else as_typed(x.value)
    title = f"{name} = {value} {x.unit.symbol}".rstrip()
    lines = [_evaluation(part) for part in x.parts.values()] or [say("Taken as exact.")]
    if 0 < len(x.readings) <= MOST_ROWS:
        lines.insert(0, say("Readings: {readings}", readings="; ".join(map(as_typed, x.readings))))
    return [
        Paragraph(f"{title}: {x.description}" if x.description else title),
        *map(formula, lines),
    ]


def _evaluation(part: Part) -> str:
    x = part.quantity
    figures = {
        key: short(value) if key in ("s", "n_eff") else number(value, ".9g")
        for key, value in part.figures.items()
    }
    text = say(_METHODS[part.method], type=x.type, u=short(x.u, 3, x.unit), **figures)
    return f"{text}; ν = {numbers.dof(x.dof)}"


def combined(name: str, y: Outcome, model: Model) -> list[Block]:
    """From the contributions to U."""
    meaning = say(
        "c = ∂{name}/∂x is the sensitivity to the input x, in the unit of {name} per unit of x.",
        name=name,
    )
    on_dof = [say("ν_eff is rounded down to a whole number.")] if model.truncate_dof else []
    if y.budget.order > 1:
        on_dof.append(say("ν_eff is that of the first-order terms."))
    on_u = _relative_form(name, y, model)
    return [Paragraph(meaning), *combination(y.budget, inputs=True, on_u=on_u, on_dof=on_dof)]


def _relative_form(name: str, y: Outcome, model: Model) -> list[str]:
    if not y.powers:
        return []
    symbols, figures = [], []
    for x, power in y.powers.items():
        times = "" if abs(power) == 1 else f"{number(abs(power), '.4g')}·"
        symbols.append(f"({times}u({x})/{x})²")
        figures.append(f"({times}{short(100 * model.inputs[x].relative_u)} %)²")
    working = f"u_c/{name} = √[{' + '.join(symbols)}] = √[{' + '.join(figures)}]"
    result = f"{working} = {numbers.percent(y.budget.relative_u)}"
    return [say("For a product of powers (GUM 5.1.6): {working}", working=result)]
