"""The tables that a pendulum takes."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from phyg.acquisition.tables import shapes
from phyg.acquisition.tables.shapes import Agreement, Shape, TableShape
from phyg.methods.pendulum.options import LENGTH, SWINGS, TIME
from phyg.methods.trials.table import ROUGH_G, square_root_law
from phyg.sentences import phrase

if TYPE_CHECKING:
    from phyg.acquisition.recording import Floats

_WITHIN = 1.5  # of g; inches taken for centimetres, or half swings for whole ones, are further off
_STEADY = 0.1  # the periods of one swing differ by less than this fraction
_SHORTEST = 0.1  # s; no pendulum is quicker
_LENGTH_IF_UNKNOWN = 0.3  # m; so that a lap clock is known, and its length is asked for
_GATE_STEPS = (0.2, 5.0)  # periods, from one reading of a photogate to the next

_LENGTH = replace(
    shapes.DISTANCE, name="length", label=phrase("length"), option=LENGTH, limits=(0.01, 20)
)
_TIME = replace(shapes.TIME, limits=(_SHORTEST, 1000))


def _periods(values: Mapping[str, "Floats"]) -> Agreement:
    if "length" not in values:
        return Agreement.POSSIBLE
    period = values["time"] / values.get("swings", 1.0)
    return square_root_law(values["length"], period, 4 * math.pi**2, _WITHIN)


def _gated(values: Mapping[str, "Floats"]) -> Agreement:
    import numpy as np

    from phyg.acquisition.tables.clocks import is_clock

    if not is_clock(values["clock"]):
        return Agreement.NO
    period = np.median(values["period"])
    is_steady = np.quantile(np.abs(values["period"] / period - 1), 0.9) < _STEADY
    in_step = _GATE_STEPS[0] < np.median(np.diff(values["clock"])) / period < _GATE_STEPS[1]
    return Agreement.FULL if is_steady and in_step and period > _SHORTEST else Agreement.NO


def _laps(values: Mapping[str, "Floats"]) -> Agreement:
    """At one length, a clock that rises with a count, by no less than about half a period."""
    import numpy as np

    counts, clock = np.diff(values["swings"]), np.diff(values["time"])
    length = values.get("length", np.array([_LENGTH_IF_UNKNOWN]))
    if np.ptp(length) or counts.size < 2 or counts.min() <= 0 or clock.min() <= 0:
        return Agreement.NO
    each, period = clock / counts, 2 * math.pi * math.sqrt(length[0] / ROUGH_G)
    is_steady = np.median(np.abs(each / np.median(each) - 1)) < _STEADY
    return Agreement.FULL if is_steady and np.median(each) > period / 3 else Agreement.NO


GATED = Shape(
    "gated",
    (
        replace(shapes.TIME, name="clock", label=phrase("clock"), guesses=("s",), repeats=False),
        replace(
            shapes.TIME,
            name="period",
            label=phrase("period"),
            words=r"t|p[eé]r[ií]od\w*",
            guesses=("s",),
            repeats=False,
        ),
    ),
    _gated,
)
LAPS = Shape("laps", (_LENGTH, shapes.AMPLITUDE, replace(shapes.SWINGS, needed=True), _TIME), _laps)
PERIODS = Shape(
    "periods", (_LENGTH, shapes.AMPLITUDE, replace(shapes.SWINGS, option=SWINGS), _TIME), _periods
)
TABLE = TableShape(TIME, LENGTH, SWINGS, shapes=(GATED, LAPS, PERIODS))
