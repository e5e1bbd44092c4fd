"""The panels that a pendulum and a drop share."""

import numpy as np

from phyg.methods.core.measurement import UNIT
from phyg.methods.trials.line import Line
from phyg.report.language import say
from phyg.report.panels import Curve, Mark, Panel, Points, Rule
from phyg.report.style import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION

COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)


def line_panels(line: Line, x: str, y: str, each_g: str = "") -> list[Panel]:
    """Those that show something. `each_g` is the formula for one trial, if that panel is wanted."""
    fitted = [_line(line, x, y)] if line.x.size > 1 else []
    trials = [_each_g(line, each_g)] if each_g and line.each_x.size > 1 else []
    return [*fitted, *trials, *([_residuals(line, y)] if line.dof else [])]


def _line(line: Line, x: str, y: str) -> Panel:
    """The time squared against the distance, as a lab sheet has it. Repeats are drawn faintly."""
    end = 1.08 * line.distance.max()
    start = line.intercept.value if line.intercept else 0.0
    marks: list[Mark] = [
        Curve([0, end], [(d - start) / line.g.value for d in (0, end)], say("fit"))
    ]
    if line.levels.dof:
        marks.append(Points(line.each_distance, line.each_x, say("repeats"), SKY, "dot"))
    marks.append(Points(line.distance, line.x, say("measured"), u=line.u / line.g.value))
    title = f"{x} = ({y} − q)/g" if line.intercept else f"{x} = {y}/g"
    return Panel("line", title, f"{y} (m)", f"{x} (s²)", marks, x_range=(0, end))


def _residuals(line: Line, y: str) -> Panel:
    """In millimetres of the distance, which is what a user can go back and measure."""
    marks: list[Mark] = [
        Rule("y", 0),
        Points(line.distance, 1000 * line.residuals, u=1000 * line.u),
    ]
    title = say("Measured − fitted: 0 within u")
    return Panel("residuals", title, f"{y} (m)", say("residual (mm)"), marks)


def _each_g(line: Line, formula: str) -> Panel:
    """What each trial would give alone, in the order of the trials."""
    order = np.arange(1, line.each_x.size + 1)
    marks: list[Mark] = [
        Points(order, line.each_distance / line.each_x, say("measured")),
        Rule("y", line.g.value, say("fit")),
    ]
    x, y = say("number of the trial"), f"{formula} ({UNIT})"
    return Panel("trials", f"{formula} = g", x, y, marks, x_range=(0, order.size + 1), counted=True)
