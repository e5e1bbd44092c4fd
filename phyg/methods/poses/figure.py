"""The figure for several poses, and the panels that a calibration shares with it."""

from collections.abc import Sequence

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.words import figure_title
from phyg.methods.poses.model import PosesDetails
from phyg.methods.poses.signal import Survey
from phyg.methods.poses.words import COMPONENTS
from phyg.report.figures import draw_budget, lab_ticks, thinned
from phyg.report.language import say
from phyg.report.style import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, Axes, Figure


def draw(figure: Figure, measurement: Measurement[PosesDetails]) -> None:
    found = measurement.details
    title = figure_title(measurement)
    levels, budget = lay_out(figure, title, found.survey, "budget")
    draw_levels(levels, found.survey, found.sphere.g, found.sphere.residuals, "g")
    levels.set_title(say("In every pose: |a − b| = g"))
    draw_budget(budget, {"": measurement.full}, COMPONENTS)


def lay_out(figure: Figure, title: str, survey: Survey, last: str) -> Sequence[Axes]:
    """The recordings across the top. The two axes below are returned; `last` names the second."""
    figure.suptitle(title)
    figure.subplots_adjust(0.075, 0.075, 0.975, 0.895, wspace=0.36, hspace=0.36)
    _series(figure.add_subplot(2, 1, 1, label="series"), survey)
    return figure.add_subplot(2, 2, 3, label="poses"), figure.add_subplot(2, 2, 4, label=last)


def _series(axes: Axes, survey: Survey) -> None:
    """x, y and z, with the recordings laid end to end."""
    several = len(survey.recordings) > 1
    elapsed = 0.0
    for recording in survey.recordings:
        time = recording.time + (elapsed - recording.time.min() if several else 0.0)
        elapsed = float(time.max())
        for name, colour, values in zip(
            "xyz", (BLUE, GREEN, PURPLE), recording.values.T, strict=True
        ):
            shown = thinned(values)
            axes.plot(
                time[shown], values[shown], ".", color=colour, ms=1.5, label=name, rasterized=True
            )
        for pose in (pose for pose in survey.poses if pose.recording is recording):
            colour, label = (ORANGE, say("left out")) if pose.left_out else (SKY, say("used"))
            for first, stop in pose.stretches:
                span = time[first], time[stop - 1]
                axes.axvspan(*span, color=colour, alpha=0.25, linewidth=0, label=label)
            first, stop = max(pose.stretches, key=lambda span: span[1] - span[0])
            axes.text(time[(first + stop) // 2], 11.5, str(pose.number), ha="center", size=9)
    handles, labels = axes.get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    axes.legend(once.values(), once, loc="upper left", ncols=5, markerscale=6)
    axes.set_xlabel(say("t (s), recordings end to end") if several else "t (s)")
    axes.set(ylabel=f"a ({UNIT})", ylim=(-13, 19))
    axes.set_title(say("In a pose: x, y and z are constant"))
    lab_ticks(axes)


def draw_levels(axes: Axes, survey: Survey, g: float, residuals: Floats, name: str) -> None:
    numbers, levels = [p.number for p in survey.used], [p.level for p in survey.used]
    axes.plot(numbers, levels, "s", color=ORANGE, label=say("as read"))
    axes.plot(numbers, g + residuals, "o", color=BLUE, label=say("corrected"))
    if out := [pose for pose in survey.poses if pose.left_out]:
        x, y = [pose.number for pose in out], [pose.level for pose in out]
        axes.plot(x, y, "x", color=VERMILION, label=say("left out"))
    axes.axhline(g, color="k", linewidth=0.8, linestyle="--", label=name)
    shown = np.array([g, *(g + residuals), *(pose.level for pose in survey.poses)])
    room = max(float(np.ptp(shown)), 0.01)
    axes.set(ylabel=f"|a| ({UNIT})", ylim=(shown.min() - 0.1 * room, shown.max() + 0.45 * room))
    axes.legend(loc="upper left", ncols=2)
    pose_axis(axes, survey)


def pose_axis(axes: Axes, survey: Survey) -> None:
    from matplotlib.ticker import MaxNLocator

    axes.set(xlabel=say("pose"), xlim=(0.5, len(survey.poses) + 0.5))
    axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10], integer=True))
    lab_ticks(axes, "y")
