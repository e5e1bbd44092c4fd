"""The figure for a measurement model."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import special

from phyg.gum import Budget, MonteCarlo, coverage_factor
from phyg.lab.budget import words
from phyg.lab.budget.model import Evaluation
from phyg.lab.figure import result_label
from phyg.report import numbers
from phyg.report.budgets import with_unit
from phyg.report.document import ByHand
from phyg.report.drawing import draw_budget
from phyg.report.figures import caption
from phyg.report.language import say
from phyg.report.maths import symbol_text
from phyg.report.style import BLUE, GREY, SKY, Axes, Figure
from phyg.report.ticks import lab_ticks

_MOST_BARS = 12

_CHARACTERS_ACROSS = 56  # longer labels of an axis would run into each other, unless slanted


def by_hand(found: Evaluation) -> ByHand:
    return ByHand(
        partial(_whole, found),
        lambda: {name: draw for row in _rows(found) for name, draw in row.items()},
    )


def _rows(found: Evaluation) -> list[dict[str, Callable[[Axes], None]]]:
    """A row for each output: its contributions and, after Monte Carlo, its distribution."""
    rows = []
    for name, y in found.outcomes.items():
        ending = "" if len(found.outcomes) == 1 else f"-{name}"
        row: dict[str, Callable[[Axes], None]] = {
            f"budget{ending}": partial(_contributions, found, name)
        }
        if y.monte_carlo and y.monte_carlo.interval[0] < y.monte_carlo.interval[1]:
            row[f"distribution{ending}"] = partial(_distribution, name, y.budget, y.monte_carlo)
        rows.append(row)
    return rows


def _whole(found: Evaluation, figure: Figure) -> None:
    rows = _rows(found)
    columns = max(map(len, rows))
    figure.set_size_inches(11 if columns == 2 else 8, 1 + 3.2 * len(rows))
    figure.set_layout_engine("constrained")
    figure.suptitle(caption(found.model.title or say("Uncertainty budget"), 80))
    grid = figure.add_gridspec(len(rows), columns)
    for place, row in enumerate(rows):
        for column, (name, draw) in enumerate(row.items()):
            axes = figure.add_subplot(grid[place, column])
            draw(axes)
            axes.set_label(name)


def _contributions(found: Evaluation, name: str, axes: Axes) -> None:
    budget = found.outcomes[name].budget
    if largest := sorted(budget.components, key=lambda component: -component.u)[:_MOST_BARS]:
        draw_budget(axes, {"": replace(budget, components=tuple(largest))}, {})
        axes.set_xlabel(with_unit("|c|·u", caption(budget.unit, 30)))
    else:
        axes.set_axis_off()
    relation = caption(words.relation(name, found.model.outputs[name]), 55)
    axes.set_title(f"{relation}\n{result_label(symbol_text(name), budget)}")


def _distribution(name: str, budget: Budget, found: MonteCarlo, axes: Axes) -> None:
    low, high = min(found.interval + found.first_order), max(found.interval + found.first_order)
    edges = np.linspace(low - (high - low) / 3, high + (high - low) / 3, 81)
    percent = 100 * np.diff(np.searchsorted(found.values, edges)) / found.values.size
    axes.stairs(percent, edges, fill=True, color=SKY, label="Monte Carlo")
    if reach := found.first_order[1] - budget.value:
        z = (edges - budget.value) / reach * coverage_factor(found.p, budget.dof)
        expected = 100 * np.diff(special.stdtr(min(budget.dof, 1e9), z))
        axes.plot((edges[1:] + edges[:-1]) / 2, expected, "k", lw=1.2, label=say("first order"))
    for ends, colour, style in [(found.interval, BLUE, "-"), (found.first_order, GREY, "--")]:
        for end in ends:
            axes.axvline(end, ymax=0.55, color=colour, ls=style)
    axes.set_ylim(0, 1.3 * percent.max())
    axes.set_xlabel(with_unit(name, caption(budget.unit, 30)))
    axes.set_ylabel(with_unit(say("trials in the bin"), "%"))
    axes.set_title(
        say(
            "{p} intervals: Monte Carlo solid, first order dashed",
            p=numbers.probability(found.p),
        )
    )
    axes.legend(loc="upper right")
    lab_ticks(axes)
    labels = axes.get_xticklabels()
    if len(labels) * max(len(label.get_text()) + 1 for label in labels) > _CHARACTERS_ACROSS:
        for label in labels:
            label.set(rotation=30, horizontalalignment="right", rotation_mode="anchor")
