"""The figure for a straight line."""

import numpy as np

from phyg.lab.figure import MANY_POINTS, axis_label, result_label, slanted_ticks
from phyg.lab.fit.model import Line
from phyg.lab.fit.words import relation
from phyg.report import numbers
from phyg.report.budgets import with_unit
from phyg.report.figures import caption, thinned
from phyg.report.language import say
from phyg.report.style import BLUE, ORANGE, VERMILION, Figure


def draw(figure: Figure, line: Line) -> None:
    """The points with their error bars, the line with its band, and the residuals."""
    x, y, fit = line.x, line.y, line.fit
    figure.set_size_inches(9, 7.5)
    figure.set_layout_engine("constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=[2, 1])
    main = figure.add_subplot(grid[0], label="line")
    residuals = figure.add_subplot(grid[1], label="residuals")
    asked = [at for at, _ in line.predictions]
    reach = [x.values.min(), x.values.max(), *asked, *([0.0] if line.origin else [])]
    low, high = min(reach), max(reach)
    along = np.linspace(low - (high - low) / 20, high + (high - low) / 20, 61)
    heights = [fit.predict(at) for at in along]
    middle = np.array([height.value for height in heights])
    band = line.slope.k * np.array([height.u for height in heights])

    shown = thinned(fit.residuals, 2000)
    uy = np.full(x.values.size, fit.s) if fit.u_residuals is None else y.u
    ud = uy if fit.u_residuals is None else fit.u_residuals
    bars = say("points ± s of the residuals") if fit.u_residuals is None else say("points ± u")
    within = say("line ± U ({p})", p=numbers.probability(line.slope.p))
    for axes, centre, values, across, up in [
        (main, middle, y.values, x.u, uy),
        (residuals, 0 * middle, fit.residuals, None, ud),
    ]:
        axes.fill_between(
            along, centre - band, centre + band, color=ORANGE, alpha=0.3, lw=0, label=within
        )
        axes.plot(along, centre, color=VERMILION, lw=1.2)
        few = x.values.size < MANY_POINTS
        axes.errorbar(
            *(x.values[shown], values[shown]),
            yerr=None if up is None else up[shown],
            xerr=None if across is None else across[shown],
            fmt="o",
            color=BLUE,
            ms=4 if few else 1.5,
            capsize=3 if few else 0,
            elinewidth=1 if few else 0.2,
            label=bars,
        )
    if asked:
        found = [height for _, height in line.predictions]
        marks = [h.value for h in found], [h.u for h in found]
        main.errorbar(asked, *marks, fmt="D", color="k", mfc="w", label=say("prediction ± u"))
    results = result_label("p", line.slope)
    if not line.origin:
        results += f";  {result_label('q', line.intercept)}"
    main.set(ylabel=axis_label(y), title=f"{caption(relation(line), 80)}\n{results}")
    main.legend(loc="upper left" if fit.slope.value > 0 else "upper right")
    residuals.set_ylabel(with_unit(say("residual"), caption(y.unit, 20)))
    slanted_ticks(main)
    residuals.set_xlim(main.get_xlim())
    slanted_ticks(residuals)
    for axes in (main, residuals):
        axes.set_xlabel(axis_label(x))
