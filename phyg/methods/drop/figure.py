"""The panels of a drop: the fall with its release and impact, or the line through several."""

from collections.abc import Sequence

import numpy as np

from phyg.methods.core.measurement import Measurement
from phyg.methods.drop.model import DropDetails
from phyg.methods.drop.signal import Fall
from phyg.methods.trials import figure as shared
from phyg.methods.trials.figure import COLOURS, Plotted, cells_of
from phyg.report.language import say
from phyg.report.panels import Mark, Panel, Points, Rule, Stretches
from phyg.report.style import GREEN, GREY, VERMILION

_CEILING = 1.6  # of the support; the impact is drawn at this edge


def panels(measurement: Measurement[DropDetails]) -> list[Panel]:
    drop, line = measurement.details, measurement.details.line
    felt = [fall for fall in drop.falls if isinstance(fall, Fall)]
    if len(felt) == 1:
        return [_whole(felt), _release(felt[0]), _impact(felt[0])]
    cells = [[] if isinstance(one, Fall) else cells_of(one.source, one.row) for one in drop.falls]
    t, h = np.array([one.time for one in drop.falls]), np.array(drop.heights)
    labels, trials = ("h = (g/2)·t²", "t² (s²)", "h (m)"), Plotted(t**2, h, cells)
    if line.speed:
        labels, trials = ("h/t = v₀ + (g/2)·t", "t (s)", "h/t (m/s)"), Plotted(t, h / t, cells)
    straight = shared.textbook_line(drop.textbook.line, trials, drop.heights, labels)
    misfits = shared.residuals(line, drop.heights, trials, "h")
    if felt:
        return shared.in_order(straight, misfits, _whole(felt))
    return shared.in_order(straight, shared.each_g(line, trials), misfits)


def _whole(falls: Sequence[Fall]) -> Panel:
    marks: list[Mark] = [Rule("x", 0, dashed=True)]
    for i, fall in enumerate(falls):
        time, support = fall.signal_time - fall.release, fall.support.clip(-0.3, _CEILING)
        used, colour = time <= fall.time, COLOURS[i % len(COLOURS)]
        marks += [
            Points(time[~used], support[~used], "" if i else say("left out"), GREY, "x"),
            Points(time[used], support[used], "", colour, "dot"),
            Rule("x", fall.time, "", colour, dashed=True),
        ]
    title = say("In the hand n = 1; in free fall n = 0")
    return Panel("series", title, say("t since the release (s)"), say("support n"), marks)


def _close_up(fall: Fall, middle: float, u: float, reach: float, colour: str) -> list[Mark]:
    near = abs(fall.signal_time - middle) < reach
    return [
        Points(1000 * (fall.signal_time[near] - middle), fall.support[near]),
        Stretches([(-1000 * u, 1000 * u)], "± u", colour),
        Rule("x", 0, "", colour),
    ]


def _release(fall: Fall) -> Panel:
    reach = max(4 * fall.ramp, 6 * fall.step)
    marks = _close_up(fall, fall.release, fall.u_release, reach, GREEN)
    title = say("Release: the mean time at which n falls")
    return Panel("release", title, _since(fall.release), say("support n"), marks)


def _impact(fall: Fall) -> Panel:
    marks = _close_up(fall, fall.impact, fall.u_impact, max(0.02, 5 * fall.step), VERMILION)
    title = say("Impact: where n starts to rise")
    return Panel("impact", title, _since(fall.impact), say("support n"), marks)


def _since(time: float) -> str:
    return say("t − {time:.4f} s (ms)", time=time)
