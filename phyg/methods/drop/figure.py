"""The panels of a drop: the fall with its release and impact, or the line through several."""

from collections.abc import Sequence

from phyg.methods.core.measurement import Measurement
from phyg.methods.drop.model import DropDetails
from phyg.methods.drop.signal import Fall
from phyg.methods.drop.words import X, Y
from phyg.methods.trials.figure import COLOURS, line_panels
from phyg.report.language import say
from phyg.report.panels import Mark, Panel, Points, Rule, Stretches
from phyg.report.style import GREEN, GREY, VERMILION

_CEILING = 1.6  # of the support; the impact is drawn at this edge


def panels(measurement: Measurement[DropDetails]) -> list[Panel]:
    drop = measurement.details
    felt = [fall for fall in drop.falls if isinstance(fall, Fall)]
    if not felt:
        return line_panels(drop.line, X, Y, "2h/t₀²")
    if len(felt) == 1:
        return [_whole(felt), _release(felt[0]), _impact(felt[0])]
    return [*line_panels(drop.line, X, Y), _whole(felt)]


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


def _step(fall: Fall) -> float:
    return float(fall.signal_time[-1] - fall.signal_time[0]) / fall.signal_time.size


def _release(fall: Fall) -> Panel:
    reach = max(4 * fall.ramp, 6 * _step(fall))
    marks = _close_up(fall, fall.release, fall.u_release, reach, GREEN)
    title = say("Release: the mean time at which n falls")
    return Panel("release", title, _since(fall.release), say("support n"), marks)


def _impact(fall: Fall) -> Panel:
    marks = _close_up(fall, fall.impact, fall.u_impact, max(0.02, 5 * _step(fall)), VERMILION)
    title = say("Impact: where n starts to rise")
    return Panel("impact", title, _since(fall.impact), say("support n"), marks)


def _since(time: float) -> str:
    return say("t − {time:.4f} s (ms)", time=time)


draw = panels
