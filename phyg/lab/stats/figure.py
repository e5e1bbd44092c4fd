"""The figure for repeated readings."""

import math

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.gum.type_a import Statistics
from phyg.lab.figure import axis_label, cells_of
from phyg.lab.stats.model import Mean
from phyg.lab.variable import LabData
from phyg.report import numbers
from phyg.report.figures import caption, thinned
from phyg.report.language import say
from phyg.report.numbers import short
from phyg.report.panels import Band, Curve, Histogram, Mark, Panel, Points, Rule
from phyg.report.style import ORANGE, VERMILION


def panels(mean: Mean, data: LabData) -> list[Panel]:
    """The readings in their order, which shows drift, and their histogram, as far as known."""
    series = [_series(mean, data)] if mean.variable.values.size else []
    return [*series, *([_histogram(mean, mean.statistics)] if mean.statistics else [])]


def _series(mean: Mean, data: LabData) -> Panel:
    x, budget, shown = mean.variable, mean.budget, thinned(mean.variable.values)
    ends = (0, max(x.values.size + 1, 5))
    within = say("mean ± U ({p})", p=numbers.probability(budget.p))
    u = None if x.u is None else x.u[shown]
    marks: list[Mark] = [
        Points(shown + 1, x.values[shown], u=u, cells=cells_of(data, shown)),
        Band(ends, [budget.value - budget.U] * 2, [budget.value + budget.U] * 2, within, ORANGE),
        Rule("y", budget.value, "", VERMILION),
    ]
    title, order = say("Expected: no trend"), say("number of the reading")
    return Panel("series", title, order, axis_label(x), marks, x_range=ends, counted=True)


def _histogram(mean: Mean, found: Statistics) -> Panel:
    """Of a summary there is only the normal curve, for bins of half a standard deviation."""
    x, width, top = mean.variable, found.s / 2, 0.0
    marks: list[Mark] = []
    if x.values.size:
        edges = _edges(x.values, mean.division)
        heights = np.histogram(x.values, edges)[0]
        marks.append(Histogram(heights, edges, f"n = {found.n}"))
        width, top = edges[1] - edges[0], float(heights.max())
    if found.s:
        z = np.linspace(-3.5, 3.5, 141)
        peak = found.n * width / (found.s * math.sqrt(2 * math.pi))
        normal = caption(say("normal, s = {s}", s=short(found.s, 2, x.unit)))
        marks.append(Curve(found.mean + found.s * z, peak * np.exp(-(z**2) / 2), normal))
        top = max(top, min(peak, 2 * top or peak))
    title, y = say("Expected: a normal distribution"), say("readings in the bin")
    return Panel("histogram", title, axis_label(x), y, marks, y_range=(0, max(4, 1.05 * top)))


def _edges(values: Floats, division: float | None) -> Floats:
    """Bins that each span the same number of the readings' own steps, and so make no comb."""
    levels = np.unique(values)
    low, span = float(levels[0]), float(levels[-1] - levels[0])
    step = float(np.diff(levels).min()) if span else division or abs(low) / 10 or 1.0
    step = max(step, span * 1e-9, abs(low) * 1e-13)
    width = step * max(1, round(span / step / min(50, math.ceil(math.sqrt(values.size)) + 1)))
    return low - step / 2 + width * np.arange(math.floor((span + step / 2) / width) + 2)
