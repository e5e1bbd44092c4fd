"""The figure for repeated readings."""

import math

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.lab.figure import MANY_POINTS, axis_label, result_label, slanted_ticks
from phyg.lab.stats.model import Mean
from phyg.report import numbers
from phyg.report.figures import caption, thinned
from phyg.report.language import say
from phyg.report.numbers import short
from phyg.report.style import BLUE, ORANGE, SKY, VERMILION, Figure


def draw(figure: Figure, mean: Mean) -> None:
    """The readings in their order, which shows drift, beside their histogram."""
    x, found, budget = mean.variable, mean.statistics, mean.budget
    figure.set_size_inches(11, 5)
    figure.set_layout_engine("constrained")
    figure.suptitle(result_label(x.name, budget))
    series, counts = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)

    shown = thinned(x.values)
    series.plot(shown + 1, x.values[shown], "o", color=BLUE, ms=5 if found.n < MANY_POINTS else 1.5)
    band = say("mean ± U ({p})", p=numbers.probability(budget.p))
    series.axhspan(
        found.mean - budget.U, found.mean + budget.U, color=ORANGE, alpha=0.3, label=band
    )
    series.axhline(found.mean, color=VERMILION)
    series.set_xlim(0, max(found.n + 1, 5))
    series.set(xlabel=say("number of the reading"), ylabel=axis_label(x))
    series.set_title(say("Expected: no trend"))

    edges = _edges(x.values, mean.division)
    heights = np.histogram(x.values, edges)[0]
    counts.stairs(heights, edges, fill=True, color=SKY, label=f"n = {found.n}")
    top = float(heights.max())
    if found.s:
        z = np.linspace(-3.5, 3.5, 141)
        peak = found.n * (edges[1] - edges[0]) / (found.s * math.sqrt(2 * math.pi))
        curve = caption(say("normal, s = {s}", s=short(found.s, 2, x.unit)))
        counts.plot(found.mean + found.s * z, peak * np.exp(-(z**2) / 2), "k", label=curve)
        top = max(top, min(peak, 2 * top))
    counts.set_ylim(0, max(5, 1.25 * top))
    counts.set(xlabel=axis_label(x), ylabel=say("readings in the bin"))
    counts.set_title(say("Expected: a normal distribution"))
    for axes in (series, counts):
        axes.legend(loc="upper right" if found.n > MANY_POINTS else "best")
        slanted_ticks(axes)


def _edges(values: Floats, division: float | None) -> Floats:
    """Bins that each span the same number of the readings' own steps, and so make no comb."""
    levels = np.unique(values)
    low, span = float(levels[0]), float(levels[-1] - levels[0])
    step = float(np.diff(levels).min()) if span else division or abs(low) / 10 or 1.0
    step = max(step, span * 1e-9, abs(low) * 1e-13)
    width = step * max(1, round(span / step / min(50, math.ceil(math.sqrt(values.size)) + 1)))
    return low - step / 2 + width * np.arange(math.floor((span + step / 2) / width) + 2)
