"""What the reports on a pendulum and on a drop share: the budget, and the line through trials."""

from collections.abc import Iterable, Mapping
from typing import Any

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.reference import ON_EARTH
from phyg.methods.trials.line import Line
from phyg.report import numbers
from phyg.report.budgets import label, largest_component
from phyg.report.document import Block, Paragraph, Table, formula
from phyg.report.language import number, say
from phyg.sentences import phrase

NOTICES = {
    "implausible": phrase(
        "On Earth g lies between {low:g} and {high:g} m/s². This result is {percent:.1f} % away, "
        "so something went wrong. These are the usual mistakes, starting with the one whose effect "
        "fits best: {first}; {second}; {third}. Find the mistake, and measure again.",
        low=ON_EARTH[0],
        high=ON_EARTH[1],
    ),
    "same_file": phrase("One recording was given more than once, so u is too small. Give it once."),
    "unchecked": phrase(
        "Two points always lie on a line, so nothing has been checked: a mistake in either would "
        "not show. Measure at a third distance."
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
        "intercept_free": line.freed,
        "speed": line.speed.value if line.speed else None,
        "speed_u": line.speed.u if line.speed else None,
        "residuals": line.misfit(line.each_distance, line.each_x),
    }


def each_size(sizes: Iterable[float], most: int = 4) -> str:
    """The different uncertainties among some distances."""
    shown = list(dict.fromkeys(number(size, ".3g") for size in sizes))
    return "; ".join(shown if len(shown) <= most else [*shown[: most - 1], "…"])


def timer_data(line: Line) -> dict[str, Any] | None:
    if line.timer is None:
        return None
    kind, assumed = line.timer.kind, line.timer.assumed
    return {"kind": kind, "assumed": assumed, "scatter": line.timing.u, "bias_u": line.bias}


def shared_error(line: Line) -> list[str]:
    """What the points say about an error that all their distances share."""
    if line.intercept is None:
        return []
    error = numbers.stated(line.intercept.value, line.intercept.u, "m")
    if line.freed:
        text = say(
            "The points show that all the distances share an error of {error}. That is more than "
            "was expected, so g comes only from the slope.",
            error=error,
        )
    else:
        text = say(
            "An error that all the distances share is included, with u = {u} mm. The fit estimates "
            "it as {error}.",
            u=numbers.figures(1000 * line.allowed),
            error=error,
        )
    return [text]


def differs(
    measurement: Measurement[object], line: Line, corrected: str, names: Mapping[str, str]
) -> str:
    """Why the full answer is not the textbook's. `corrected` lists its corrections, if any."""
    largest = label(largest_component(measurement.full), names)
    if line.x.size > 1 and not line.freed:
        how = say("weights the points on the assumption that the line passes near the origin")
    else:
        how = say("includes errors that repeating cannot show")
    if not corrected:
        return say(
            "The full answer differs because it {how}; its largest term is “{largest}”.",
            how=how,
            largest=largest,
        )
    return say(
        "The full answer differs because it corrects for {corrected}, and {how}; its largest term "
        "is “{largest}”.",
        corrected=corrected,
        how=how,
        largest=largest,
    )


def line_working(line: Line, x: str, y: str) -> list[Block]:
    """From the trials to g. `x` and `y` are the symbols of the line's two variables."""
    g = f"{number(line.g.value, '.5f')} {UNIT}"
    if line.x.size == 1:
        ratio = f"{number(line.distance[0], '.6f')}/{number(line.x[0], '.7f')}"
        return [formula(f"g = {y}/({x}) = {ratio} = {g}")]
    model = say(
        "The repeats at each distance are averaged. The line {y} = g·{x} + q is then fitted by "
        "generalised least squares, which gives each point a weight W.",
        x=x,
        y=y,
    )
    headers = ["#", f"{x} (s²)", f"{y} (m)", "W (1/s²)", say("residual (mm)"), "u (mm)"]
    columns = (line.x, line.distance, line.weights, 1000 * line.residuals, 1000 * line.u)
    specs = (".7f", ".6f", ".5f", ".2f", ".2f")
    rows = [
        [str(i + 1), *(number(c[i], spec) for c, spec in zip(columns, specs, strict=True))]
        for i in range(line.x.size)
    ]
    q = number(line.intercept.value if line.intercept else 0, ".6f")
    blocks: list[Block] = [Paragraph(" ".join([model, *shared_error(line)])), Table(headers, rows)]
    blocks.append(formula(f"q = {q} m, g = Σ W·({y} − q) = {g}"))
    if line.dof:
        blocks.append(formula(f"χ² = {numbers.figures(line.chi2)}, ν = {line.dof}"))
    return blocks
