"""The panels that a pendulum and a drop share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from phyg.acquisition.extract import Timing
from phyg.acquisition.recording import Floats
from phyg.methods.core.measurement import UNIT
from phyg.methods.trials.line import Line
from phyg.methods.trials.textbook import Straight, by_distance
from phyg.report.language import say
from phyg.report.panels import Curve, Mark, Panel, Points, Rule, TableCell
from phyg.report.style import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION

COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)


@dataclass(frozen=True, eq=False)
class Plotted:
    """Single trials as a student plots them, each with the cells that it came from."""

    x: Floats
    y: Floats
    cells: Sequence[Sequence[TableCell]]


def cells_of(source: str | None, row: Timing) -> list[TableCell]:
    return [(source, row.line, row.column)] if source and row.line else []


def textbook_line(
    line: Straight | None,
    trials: Plotted,
    distances: Sequence[float],
    labels: tuple[str, str, str],
) -> Panel:
    """The mean at each distance, and faintly its repeats. `labels` are the title, x and y."""
    end = 1.08 * float(trials.x.max())
    levels = by_distance(distances)
    marks: list[Mark] = []
    if line:
        ends = [line.intercept, line.intercept + line.slope.value * end]
        marks.append(Curve([0, end], ends, say("the textbook's line")))
    if line and len(levels) < trials.x.size:
        cells = [[cell for i in level for cell in trials.cells[i]] for level in levels]
        marks.append(Points(trials.x, trials.y, say("repeats"), SKY, "dot", cells=trials.cells))
        marks.append(Points(line.x, line.y, say("mean"), cells=cells))
    else:
        marks.append(Points(trials.x, trials.y, say("measured"), cells=trials.cells))
    return Panel("line", *labels, marks, x_range=(0, end), trivial=len(levels) == 1)


def residuals(line: Line, distances: Sequence[float], trials: Plotted, symbol: str) -> Panel:
    """In millimetres of the distance, which is what a user can go back and measure."""
    levels = line.levels.members
    cells = [[cell for i in level for cell in trials.cells[i]] for level in levels]
    x = [distances[level[0]] for level in levels]
    marks: list[Mark] = [
        Rule("y", 0),
        Points(x, 1000 * line.residuals, u=1000 * line.u, cells=cells),
    ]
    title, y = say("Measured − fitted: 0 within u"), say("residual (mm)")
    return Panel("residuals", title, f"{symbol} (m)", y, marks, trivial=line.x.size < 3)


def each_g(line: Line, trials: Plotted) -> Panel:
    """What each trial gives once the shared error is taken off, in the order of the trials."""
    order = np.arange(1, line.each_x.size + 1)
    shared = line.intercept.value if line.intercept else 0.0
    each = (line.each_distance - shared) / line.each_x
    marks: list[Mark] = [
        Points(order, each, say("measured"), cells=trials.cells),
        Rule("y", line.g.value, say("the full answer")),
    ]
    x, y = say("number of the trial"), f"g ({UNIT})"
    count = order.size
    title = say("g from each trial, after the corrections")
    return Panel(
        "trials", title, x, y, marks, x_range=(0, count + 1), counted=True, trivial=count == 1
    )


def in_order(line: Panel, *others: Panel) -> list[Panel]:
    """The first panel is the report's figure, so one that shows nothing comes last."""
    return sorted([line, *others], key=lambda panel: panel.trivial)
