"""The figure of a recording: its readings against time."""

from collections.abc import Mapping
from os import PathLike

from phyg.gum.series import Floats
from phyg.report.document import View
from phyg.report.figures import caption, plot, thinned
from phyg.report.language import say, speaking
from phyg.report.panels import Curve, Panel
from phyg.report.style import BLUE, GREEN, INK, ORANGE, Axes, Figure


def plot_readings(
    source: str,
    time: Floats | None,
    curves: Mapping[str, Floats],
    y_label: str,
    lang: str,
    path: str | PathLike[str] | None,
    ax: "Axes | None",
) -> "Figure | Axes":
    """The last of the `curves` is the magnitude. Without a `time`, the readings are numbered."""
    colours = (BLUE, ORANGE, GREEN, INK)[-len(curves) :]
    marks = []
    for (name, values), colour in zip(curves.items(), colours, strict=True):
        shown = thinned(values)
        marks.append(Curve(shown + 1 if time is None else time[shown], values[shown], name, colour))
    with speaking(lang):
        x_label = say("number of the reading") if time is None else "t (s)"
        panel = Panel("series", caption(source), x_label, y_label, marks)
        view = View(source, summary=tuple, details=tuple, data=dict, all_panels=lambda: [panel])
        return plot(view, panel.name, path, ax)
