"""What the figures of a pendulum and of a drop share."""

from collections.abc import Mapping

from phyg.methods.common.measurement import Measurement
from phyg.methods.common.trials import Line
from phyg.methods.common.words import figure_title
from phyg.report.figures import draw_budget, lab_ticks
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
    end = 1.08 * line.x.max()
    start = line.intercept.value if line.intercept else 0.0
    axes.plot([0, end], [start, start + line.g.value * end], "k", linewidth=1, label=say("fit"))
    axes.errorbar(line.x, line.distance, line.u, fmt="o", color=BLUE, ms=4, label=say("measured"))
    axes.set(xlabel=f"{x} (s²)", ylabel=f"{y} (m)", xlim=(0, end))
    axes.set_title(f"{y} = g·{x} + q" if line.intercept else f"{y} = g·{x}")
    axes.legend(loc="upper left")
    lab_ticks(axes)


def draw_residuals(axes: Axes, line: Line, x: str) -> None:
    axes.axhline(0, color="k", linewidth=1)
    axes.errorbar(
        line.x, 1000 * line.residuals, 1000 * line.u, fmt="o", color=BLUE, ms=4, capsize=3
    )
    axes.set(xlabel=f"{x} (s²)", ylabel=say("residual (mm)"))
    axes.set_title(say("Measured − fitted: 0 within u"))
    lab_ticks(axes)
