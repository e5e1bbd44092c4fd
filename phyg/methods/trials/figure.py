"""What the figures of a pendulum and of a drop share."""

from collections.abc import Mapping

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.words import figure_title
from phyg.methods.trials.line import Line
from phyg.report.figures import draw_budget, lab_ticks, legend_above
from phyg.report.language import say
from phyg.report.style import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, Axes, Figure

COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)


def panels(
    figure: Figure, measurement: Measurement[object], names: Mapping[str, str], count: int = 3
) -> list[Axes]:
    """Draw the title and the budget, and return `count` empty panels."""
    figure.suptitle(figure_title(measurement))
    figure.subplots_adjust(0.085, 0.075, 0.975, 0.895, wspace=0.36, hspace=0.36)
    *empty, budget = (figure.add_subplot((count + 1) // 2, 2, i + 1) for i in range(count + 1))
    draw_budget(budget, {say("full"): measurement.full}, names)
    return empty


def draw_line(axes: Axes, line: Line, x: str, y: str) -> None:
    """The time squared against the distance, as a lab sheet has it. Repeats are drawn faintly."""
    axes.set_label("line")
    end = 1.08 * line.distance.max()
    start = line.intercept.value if line.intercept else 0.0
    fitted = [(distance - start) / line.g.value for distance in (0, end)]
    axes.plot([0, end], fitted, "k", linewidth=1, label=say("fit"))
    if line.levels.dof:
        axes.plot(line.each_distance, line.each_x, ".", color=SKY, ms=4, label=say("repeats"))
    u = line.u / line.g.value
    axes.errorbar(line.distance, line.x, u, fmt="o", color=BLUE, ms=4, label=say("measured"))
    axes.set(xlabel=f"{y} (m)", ylabel=f"{x} (s²)", xlim=(0, end))
    axes.set_title(f"{x} = ({y} − q)/g" if line.intercept else f"{x} = {y}/g")
    axes.legend(loc="upper left")
    lab_ticks(axes)


def draw_residuals(axes: Axes, line: Line, y: str) -> None:
    """In millimetres of the distance, which is what a user can go back and measure."""
    axes.set_label("residuals")
    axes.axhline(0, color="k", linewidth=1)
    residuals, u = 1000 * line.residuals, 1000 * line.u
    axes.errorbar(line.distance, residuals, u, fmt="o", color=BLUE, ms=4, capsize=3)
    axes.set(xlabel=f"{y} (m)", ylabel=say("residual (mm)"))
    axes.set_title(say("Measured − fitted: 0 within u"))
    lab_ticks(axes)


def draw_each_g(axes: Axes, line: Line, formula: str) -> None:
    """What each trial would give alone, in the order of the trials."""
    axes.set_label("trials")
    order = range(1, line.each_x.size + 1)
    axes.plot(order, line.each_distance / line.each_x, "o", color=BLUE, ms=4, label=say("measured"))
    axes.axhline(line.g.value, color="k", linewidth=1, label=say("fit"))
    axes.set(xlabel=say("number of the trial"), ylabel=f"{formula} ({UNIT})")
    axes.set_xlim(0, max(5, len(order) + 1))
    axes.set_title(f"{formula} = g")
    legend_above(axes, ncols=2)
    lab_ticks(axes)
