"""The figure for a drop: the fall with its release and impact, or the line through several."""

from collections.abc import Sequence

from phyg.methods.core.measurement import Measurement
from phyg.methods.drop.model import DropDetails
from phyg.methods.drop.signal import Fall
from phyg.methods.drop.words import COMPONENTS, X, Y
from phyg.methods.trials.figure import COLOURS, draw_each_g, draw_line, draw_residuals, panels
from phyg.report.figures import lab_ticks
from phyg.report.language import say
from phyg.report.style import BLUE, GREEN, GREY, VERMILION, Axes, Figure

_CEILING = 1.6  # of the support; the impact is drawn at this edge


def draw(figure: Figure, measurement: Measurement[DropDetails]) -> None:
    drop = measurement.details
    felt = [fall for fall in drop.falls if isinstance(fall, Fall)]
    if len(drop.falls) == 1 and not felt:
        draw_line(panels(figure, measurement, COMPONENTS, 1)[0], drop.line, X, Y)
        return
    first, second, third = panels(figure, measurement, COMPONENTS)
    if len(drop.falls) == 1:
        _whole(first, felt)
        _release(second, felt[0])
        _impact(third, felt[0])
        return
    draw_line(first, drop.line, X, Y)
    if felt:
        _whole(second, felt)
    else:
        draw_each_g(second, drop.line, "2h/t₀²")
    draw_residuals(third, drop.line, Y)


def _whole(axes: Axes, falls: Sequence[Fall]) -> None:
    axes.set_label("series")
    for i, fall in enumerate(falls):
        time, support = fall.signal_time - fall.release, fall.support.clip(-0.3, _CEILING)
        used, colour = time <= fall.time, COLOURS[i % len(COLOURS)]
        label = None if i else say("left out")
        axes.plot(time[~used], support[~used], "x", color=GREY, ms=3, label=label)
        axes.plot(time[used], support[used], ".", color=colour, ms=3)
        axes.axvline(fall.time, color=colour, linewidth=0.8, linestyle="--")
    axes.axvline(0, color="k", linewidth=0.8, linestyle="--")
    axes.set(xlabel=say("t since the release (s)"), ylabel=say("support n"))
    axes.set_title(say("In the hand n = 1; in free fall n = 0"))
    axes.legend(loc="upper left")
    lab_ticks(axes)


def _close_up(axes: Axes, fall: Fall, middle: float, u: float, reach: float, name: str) -> None:
    near = abs(fall.signal_time - middle) < reach
    colour = GREEN if middle == fall.release else VERMILION
    axes.plot(1000 * (fall.signal_time[near] - middle), fall.support[near], "o", color=BLUE, ms=4)
    axes.axvspan(-1000 * u, 1000 * u, color=colour, alpha=0.25, linewidth=0)
    axes.axvline(0, color=colour, linewidth=1, label=f"{name} ± u")
    axes.set(xlabel=say("t − {time:.4f} s (ms)", time=middle), ylabel=say("support n"))
    axes.legend(loc="center left")
    lab_ticks(axes)


def _step(fall: Fall) -> float:
    return float(fall.signal_time[-1] - fall.signal_time[0]) / fall.signal_time.size


def _release(axes: Axes, fall: Fall) -> None:
    reach = max(4 * fall.ramp, 6 * _step(fall))
    axes.set_label("release")
    axes.set_title(say("Release: the mean time at which n falls"))
    _close_up(axes, fall, fall.release, fall.u_release, reach, say("release"))


def _impact(axes: Axes, fall: Fall) -> None:
    axes.set_label("impact")
    axes.set_title(say("Impact: where n starts to rise"))
    _close_up(axes, fall, fall.impact, fall.u_impact, max(0.02, 5 * _step(fall)), say("impact"))
