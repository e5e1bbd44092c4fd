"""The figure for repeated readings."""

import math

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.gum.type_a import Statistics
from phyg.lab.figure import MANY_POINTS, axis_label, result_label, slanted_ticks
from phyg.lab.stats.model import Mean
from phyg.report import numbers
from phyg.report.figures import caption, legend_above, thinned
from phyg.report.language import say
from phyg.report.numbers import short
from phyg.report.style import BLUE, ORANGE, SKY, VERMILION, Axes, Figure


def draw(figure: Figure, mean: Mean) -> None:
    """The readings in their order, which shows drift, beside their histogram, as far as known."""
    x, found = mean.variable, mean.statistics
    count = bool(x.values.size) + bool(found)
    figure.set_size_inches(11 if count == 2 else 7, 5)
    figure.set_layout_engine("constrained")
    figure.suptitle(result_label(x.name, mean.budget))
    if x.values.size:
        _series(figure.add_subplot(1, count, 1, label="series"), mean)
    if found:
        _histogram(figure.add_subplot(1, count, count, label="histogram"), mean, found)


def _series(axes: Axes, mean: Mean) -> None:
    x, budget, shown = mean.variable, mean.budget, thinned(mean.variable.values)
    u, size = None if x.u is None else x.u[shown], 5 if x.values.size < MANY_POINTS else 1.5
    axes.errorbar(shown + 1, x.values[shown], u, fmt="o", color=BLUE, ms=size, capsize=3)
    band = say("mean ± U ({p})", p=numbers.probability(budget.p))
    axes.axhspan(
        budget.value - budget.U, budget.value + budget.U, color=ORANGE, alpha=0.3, label=band
    )
    axes.axhline(budget.value, color=VERMILION)
    axes.set_xlim(0, max(x.values.size + 1, 5))
    axes.set(xlabel=say("number of the reading"), ylabel=axis_label(x))
    axes.set_title(say("Expected: no trend"))
    legend_above(axes)
    slanted_ticks(axes)


def _histogram(axes: Axes, mean: Mean, found: Statistics) -> None:
    """Of a summary there is only the normal curve, for bins of half a standard deviation."""
    x, width, top = mean.variable, found.s / 2, 0.0
    if x.values.size:
        edges = _edges(x.values, mean.division)
        heights = np.histogram(x.values, edges)[0]
        axes.stairs(heights, edges, fill=True, color=SKY, label=f"n = {found.n}")
        width, top = edges[1] - edges[0], float(heights.max())
    if found.s:
        z = np.linspace(-3.5, 3.5, 141)
        peak = found.n * width / (found.s * math.sqrt(2 * math.pi))
        curve = caption(say("normal, s = {s}", s=short(found.s, 2, x.unit)))
        axes.plot(found.mean + found.s * z, peak * np.exp(-(z**2) / 2), "k", label=curve)
        top = max(top, min(peak, 2 * top or peak))
    axes.set_ylim(0, max(4, 1.05 * top))
    axes.set(xlabel=axis_label(x), ylabel=say("readings in the bin"))
    axes.set_title(say("Expected: a normal distribution"))
    legend_above(axes)
    slanted_ticks(axes)


def _edges(values: Floats, division: float | None) -> Floats:
    """Bins that each span the same number of the readings' own steps, and so make no comb."""
    levels = np.unique(values)
    low, span = float(levels[0]), float(levels[-1] - levels[0])
    step = float(np.diff(levels).min()) if span else division or abs(low) / 10 or 1.0
    step = max(step, span * 1e-9, abs(low) * 1e-13)
    width = step * max(1, round(span / step / min(50, math.ceil(math.sqrt(values.size)) + 1)))
    return low - step / 2 + width * np.arange(math.floor((span + step / 2) / width) + 2)
