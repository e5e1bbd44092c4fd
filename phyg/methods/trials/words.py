"""What the reports on a pendulum and on a drop share: the budget, and the line through trials."""

from collections.abc import Iterable, Mapping
from typing import Any

from phyg.gum import Budget
from phyg.methods.core.measurement import UNIT
from phyg.methods.trials.line import U_CLOCK, Line
from phyg.report import numbers
from phyg.report.budgets import conclusion, contribution
from phyg.report.document import Block, Heading, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.sentences import phrase

NOTICES = {
    "same_file": phrase("One recording was given more than once, so u is too small. Give it once."),
    "unchecked": phrase(
        "Two points always lie on a line, so nothing has been checked: a mistake in either would "
        "not show. Measure at a third distance."
    ),
    "units_assumed": phrase(
        "No unit is named for: {columns}. Lengths are taken in m, times in s and angles in degrees."
    ),
    "times_left_out": phrase(
        "Times left out because their row has no length or height: {count}. Write it in every row."
    ),
}


def short_name(source: str, longest: int = 24) -> str:
    """The end of a path is what tells files apart."""
    return source if len(source) <= longest else "…" + source[1 - longest :]


def line_data(line: Line) -> dict[str, Any] | None:
    if line.each_x.size == 1:
        return None
    return {
        "intercept": line.intercept.value if line.intercept else None,
        "intercept_u": line.intercept.u if line.intercept else None,
        "delay": line.delay.value if line.delay else None,
        "delay_u": line.delay.u if line.delay else None,
        "chi2": line.total_chi2,
        "dof": line.total_dof,
        "scatter": line.total_scatter,
        "residuals": line.misfit(line.each_distance, line.each_x),
    }


def each_size(sizes: Iterable[float], most: int = 4) -> str:
    """The different uncertainties among some distances."""
    shown = list(dict.fromkeys(number(size, ".3g") for size in sizes))
    return "; ".join(shown if len(shown) <= most else [*shown[: most - 1], "…"])


def repeats_working(line: Line, symbol: str) -> list[Block]:
    """How the repeats of each distance became one time."""
    if not line.levels.dof:
        return []
    text = say(
        "The repeats at each distance are averaged first. Scatter, Type A: beyond its known "
        "uncertainties a single {symbol} varies by s = {s} s, with ν = {dof}, and a mean of n "
        "by s/√n.",
        symbol=symbol,
        s=numbers.figures(line.levels.scatter),
        dof=line.levels.dof,
    )
    return [Paragraph(text)]


def line_working(line: Line, x: str, y: str) -> list[Block]:
    """From the trials to g. `x` and `y` are the symbols of the line's two variables."""
    g = f"{number(line.g.value, '.5f')} {UNIT}"
    if line.x.size == 1:
        ratio = f"{number(line.distance[0], '.6f')}/{number(line.x[0], '.7f')}"
        return [formula(f"g = {y}/({x}) = {ratio} = {g}")]
    if line.intercept:
        model = say(
            "The line {y} = g·{x} + q is fitted by generalised least squares. Its intercept, "
            "q = {q}, takes up any error that all the distances share.",
            x=x,
            y=y,
            q=numbers.stated(line.intercept.value, line.intercept.u, "m"),
        )
    elif line.delay:
        model = say(
            "The line {y} = g·{x} is fitted by generalised least squares, after a delay is taken "
            "from every time. The delay, {delay}, is fitted with it.",
            x=x,
            y=y,
            delay=numbers.stated(line.delay.value, line.delay.u, "s"),
        )
    else:
        model = say("The line {y} = g·{x} is fitted by generalised least squares.", x=x, y=y)
    headers = ["#", f"{x} (s²)", f"{y} (m)", "W (1/s²)", say("residual (mm)"), "u (mm)"]
    columns = (line.x, line.distance, line.weights, 1000 * line.residuals, 1000 * line.u)
    specs = (".7f", ".6f", ".5f", ".2f", ".2f")
    rows = [
        [str(i + 1), *(number(c[i], spec) for c, spec in zip(columns, specs, strict=True))]
        for i in range(line.x.size)
    ]
    blocks: list[Block] = [Paragraph(model), Table(headers, rows), formula(f"g = Σ W·{y} = {g}")]
    if line.dof:
        blocks.append(formula(f"χ² = {numbers.figures(line.chi2)}, ν = {line.dof}"))
    if line.scatter:
        extra = say(
            "Scatter, Type A: each point is given a further u = {u} mm, which brings χ² down to ν.",
            u=numbers.figures(1000 * line.scatter),
        )
        blocks.append(Paragraph(extra))
    return blocks


def budget_working(full: Budget, names: Mapping[str, str], notes: Mapping[str, str]) -> list[Block]:
    """`notes` says how each row was evaluated."""
    single = [row for row in full.components if row.unit and row.sensitivity and row.u_input]
    products = [formula(f"{say(names[row.name])}: {contribution(row, UNIT)}") for row in single]
    shared = say(
        "The inputs are taken as uncorrelated. One that several measurements share, such as a "
        "distance or the clock, enters once, so repeating does not reduce it. Each row is "
        "|c|·u(x), where c = ∂g/∂x, summed in quadrature over the measurements."
    )
    return [
        Heading(say("Uncertainty budget")),
        *(Paragraph(notes[row.name]) for row in full.components if row.name in notes),
        Paragraph(shared),
        *products,
        *conclusion(full, names),
    ]


def clock_note() -> str:
    return say("Clock, Type B: the phone's rate is taken as right to u = {u:g} %.", u=100 * U_CLOCK)
