"""The panels of a fall that was tracked: its positions with their parabolas, and the residuals."""

from collections.abc import Sequence

import numpy as np

from phyg.methods.core.measurement import Measurement
from phyg.methods.drop.tracked.model import Flight, TrackedDetails
from phyg.methods.trials.figure import COLOURS
from phyg.report.language import say
from phyg.report.panels import Curve, Mark, Panel, Points, Rule, TableCell
from phyg.report.style import GREY

_CURVE_POINTS = 60


def panels(measurement: Measurement[TrackedDetails]) -> list[Panel]:
    flights = measurement.details.flights
    marks: list[Mark] = []
    misfits: list[Mark] = [Rule("y", 0)]
    for number, track in enumerate(dict.fromkeys(one.track for one in flights)):
        own = [one for one in flights if one.track is track]
        colour, unused = COLOURS[number % len(COLOURS)], np.ones(track.time.size, dtype=bool)
        for one in own:
            first, cells = one is flights[0], _cells(one)
            marks.append(
                Points(one.time, -one.depth, say("used") * first, colour, "dot", cells=cells)
            )
            marks.append(_curve(one, say("fit") * first))
            misfits.append(Points(one.time, -1000 * one.residuals, "", colour, "dot", cells=cells))
            unused[one.rows] = False
        if unused.any():
            label = say("not in free flight") * (number == 0)
            marks.append(Points(track.time[unused], track.height[unused], label, GREY, "x"))
    title = say("Each flight is a parabola")
    return [
        Panel("series", title, "t (s)", say("height (m)"), marks),
        Panel("residuals", say("Measured − fitted"), "t (s)", say("residual (mm)"), misfits),
    ]


def _cells(one: Flight) -> Sequence[Sequence[TableCell]]:
    return [[(one.source, line, None)] for line in one.lines[one.rows]]


def _curve(one: Flight, label: str) -> Curve:
    t = np.linspace(0, np.ptp(one.time), _CURVE_POINTS)
    return Curve(one.time[0] + t, -(one.start + one.speed * t + one.vertical * t**2 / 2), label)
