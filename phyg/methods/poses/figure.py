"""The panels of several poses, which a calibration shares."""

from collections.abc import Sequence

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.poses.model import PosesDetails
from phyg.methods.poses.signal import Survey
from phyg.report.figures import thinned
from phyg.report.language import say
from phyg.report.panels import Mark, Panel, Points, Rule, Stretches
from phyg.report.style import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION

_ANY_POSE = (-13, 13)  # m/s²; a knock goes off this scale
_MOST_POINTS = 3000  # of each axis


def panels(measurement: Measurement[PosesDetails]) -> list[Panel]:
    survey, sphere = measurement.details.survey, measurement.details.sphere
    title = say("In every pose: |a − b| = g")
    return [levels_panel(survey, title, sphere.g, sphere.residuals, "g"), series_panel(survey)]


def series_panel(survey: Survey) -> Panel:
    """x, y and z, with the recordings laid end to end."""
    several = len(survey.recordings) > 1
    times, elapsed = {}, 0.0
    for recording in survey.recordings:
        times[recording] = recording.time + (elapsed - recording.time.min() if several else 0.0)
        elapsed = float(times[recording].max())
    time = np.concatenate(list(times.values()))
    marks: list[Mark] = []
    for axis, colour in enumerate((BLUE, GREEN, PURPLE)):
        values = np.concatenate([recording.values[:, axis] for recording in times])
        shown = thinned(values, _MOST_POINTS)
        marks.append(Points(time[shown], values[shown], "xyz"[axis], colour, "dot"))
    for used, label, colour in ((True, say("used"), SKY), (False, say("left out"), ORANGE)):
        spans, captions = [], []
        for pose in (pose for pose in survey.poses if used != bool(pose.left_out)):
            longest = max(pose.stretches, key=lambda span: span[1] - span[0])
            for first, stop in pose.stretches:
                spans.append((times[pose.recording][first], times[pose.recording][stop - 1]))
                captions.append(str(pose.number) if (first, stop) == longest else "")
        marks.append(Stretches(spans, label, colour, captions))
    title = say("In a pose: x, y and z are constant")
    x = say("t (s), recordings one after another") if several else "t (s)"
    return Panel("series", title, x, f"a ({UNIT})", marks, y_range=_ANY_POSE, wide=True)


def levels_panel(survey: Survey, title: str, g: float, residuals: Floats, name: str) -> Panel:
    used, out = [pose.number for pose in survey.used], [p for p in survey.poses if p.left_out]
    marks: list[Mark] = [
        Points(used, [pose.level for pose in survey.used], say("as read"), ORANGE, "square"),
        Points(used, g + residuals, say("corrected")),
        Points([p.number for p in out], [p.level for p in out], say("left out"), VERMILION, "x"),
        Rule("y", g, name, dashed=True),
    ]
    return by_pose(survey, "poses", title, f"|a| ({UNIT})", marks)


def by_pose(survey: Survey, name: str, title: str, y: str, marks: Sequence[Mark]) -> Panel:
    x_range = (0.5, len(survey.poses) + 0.5)
    return Panel(name, title, say("pose"), y, marks, x_range=x_range, counted=True)
