"""The tables that a drop takes."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from phyg import units
from phyg.acquisition.tables import shapes
from phyg.acquisition.tables.shapes import Agreement, Role, Shape, TableShape
from phyg.methods.drop.options import HEIGHT, TIME
from phyg.methods.trials.table import ROUGH_G, square_root_law
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.acquisition.recording import Floats

_WITHIN = 1.8  # of g; a hand times a fall badly, and a pendulum in mm, taken in cm, gives half of g
_EVEN = 0.2  # of a step; a camera or a sensor keeps time better than this
_MOST_HEIGHTS = 20  # nobody times falls from more, at equal steps of the time

_HEIGHT = replace(
    shapes.DISTANCE, name="height", label=phrase("height"), option=HEIGHT, limits=(0.02, 20)
)
_TIME = replace(shapes.TIME, limits=(0.02, 5))


def _falls(values: Mapping[str, "Floats"]) -> Agreement:
    if "height" not in values:
        return Agreement.POSSIBLE
    return square_root_law(values["height"], values["time"], 2, _WITHIN)


def _track(values: Mapping[str, "Floats"]) -> Agreement:
    """A table of falls from several heights is a parabola too, but its times are not a clock's."""
    import numpy as np

    from phyg.methods.drop.tracked.flights import FEWEST_POINTS, find_track, parabola

    time, positions = values["time"], values["position"]
    steps = np.diff(time)
    if time.size < FEWEST_POINTS or np.median(steps) <= 0:
        return Agreement.NO
    if np.mean(np.abs(steps / np.median(steps) - 1) < _EVEN) < 3 / 4:
        return Agreement.NO
    if time.size <= _MOST_HEIGHTS and time.min() > 0:
        laws = (square_root_law(axis, time, 2, _WITHIN) for axis in positions.T)
        if max(laws) >= Agreement.SIZE:
            return Agreement.NO
    if (track := find_track(time, positions)) is None:
        return Agreement.NO
    each = [parabola(track.time[rows], track.height[rows])[0] for rows in track.flights]
    has_size = abs(math.log(np.median(each) / ROUGH_G)) < math.log(_WITHIN)
    return Agreement.FULL if has_size else Agreement.TREND


TRACK = Shape(
    "track",
    (
        replace(shapes.TIME, repeats=False),
        Role(
            "position",
            phrase("position"),
            units.LENGTH,
            words=rf"[xyz]|pos\w*|{shapes.DISTANCE.words}",
            guesses=("m", "cm", "mm"),
            many=True,
        ),
    ),
    _track,
)
FALLS = Shape("falls", (_HEIGHT, _TIME), _falls)
TABLE = TableShape(TIME, HEIGHT, shapes=(TRACK, FALLS))
