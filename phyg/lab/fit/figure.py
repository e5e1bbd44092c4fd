"""The figure for a straight line."""

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.lab.figure import axis_label, cells_of, result_label
from phyg.lab.fit.model import Line
from phyg.lab.variable import LabData
from phyg.report import numbers
from phyg.report.budgets import with_unit
from phyg.report.figures import caption, thinned
from phyg.report.language import say
from phyg.report.panels import Band, Curve, Mark, Panel, Points
from phyg.report.style import INK, ORANGE, VERMILION


def panels(line: Line, data: LabData) -> list[Panel]:
    """The points with their error bars, the line with its band, and the residuals."""
    x, y, fit = line.x, line.y, line.fit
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

    def marks(centre: Floats, values: Floats, u_x: Floats | None, u_y: Floats | None) -> list[Mark]:
        across, up = (None if u is None else u[shown] for u in (u_x, u_y))
        cells = cells_of(data, shown)
        return [
            Points(x.values[shown], values[shown], bars, u=up, u_x=across, cells=cells),
            Band(along, centre - band, centre + band, within, ORANGE),
            Curve(along, centre, "", VERMILION),
        ]

    main, left = marks(middle, y.values, x.u, uy), marks(0 * middle, fit.residuals, None, ud)
    if asked:
        found = [height for _, height in line.predictions]
        values, sizes = [one.value for one in found], [one.u for one in found]
        main.append(Points(asked, values, say("prediction ± u"), INK, "square", u=sizes))
    results = result_label("p", line.slope)
    if not line.origin:
        results += f";  {result_label('q', line.intercept)}"
    residual, title = with_unit(say("residual"), caption(y.unit, 20)), say("Expected: no trend")
    return [
        Panel("line", results, axis_label(x), axis_label(y), main, wide=True),
        Panel("residuals", title, axis_label(x), residual, left, wide=True),
    ]
