"""g from position against time: y = y₀ + v₀t + g·t²/2 in each flight."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from phyg.acquisition.extract import Series
from phyg.acquisition.recording import STANDARD_GRAVITY, Floats
from phyg.errors import InputError, Notice, UsageError, each_once
from phyg.gum import Budget, Component
from phyg.gum.consensus import random_effects
from phyg.methods.core.measurement import Measurement
from phyg.methods.core.reference import is_impossible
from phyg.methods.drop.model import NO_FALL, too_slow
from phyg.methods.drop.options import OF_TIMED_FALLS, SCALE_U, U_SCALE
from phyg.methods.drop.tracked.flights import FEWEST_POINTS, Track, find_track
from phyg.methods.trials.inputs import source_of, tables_read
from phyg.methods.trials.line import U_CLOCK
from phyg.methods.trials.mistakes import WRONG_UNIT
from phyg.methods.trials.sizes import GUESS_DOF, UNLIKELY
from phyg.methods.trials.textbook import budget_of
from phyg.options import Given
from phyg.sentences import OptionName, phrase

USUAL_TERMINAL_SPEED = 22.0  # m/s, of a tennis ball; a steel ball has 40, one for ping-pong 9
U_DRAG = 0.25  # relative, of a correction; perspective bends a track in much the same way
_SHOWS_DRAG = 3.0  # standard uncertainties
_MOST_TILT = 0.35  # of the vertical acceleration; a column with more is no horizontal axis
_FINEST = 1e-9  # m; computed positions have no noise at all
_MOST_CORRELATION = 0.9  # of neighbouring residuals


@dataclass(frozen=True, eq=False)
class Flight:
    """One parabola: depth = y₀ + v₀·t + a·t²/2, with t from the first of its `rows`."""

    source: str
    track: Track
    rows: slice
    lines: Sequence[int]  # of the whole track, in its file
    start: float  # y₀
    speed: float  # v₀
    vertical: float  # a
    u_plain: float  # of a, by ordinary least squares
    u: float  # allowing for residuals that are correlated
    acceleration: float  # with the part that a tilted camera puts on another axis
    residuals: Floats
    per_drag: float  # the change of a, for a drag of v²/(1 m)
    drag_shape: Floats  # what such a drag leaves in the residuals

    @property
    def time(self) -> Floats:
        return self.track.time[self.rows]

    @property
    def depth(self) -> Floats:
        return -self.track.height[self.rows]

    @property
    def dof(self) -> int:
        return self.residuals.size - 3

    @property
    def s(self) -> float:
        return math.sqrt(self.residuals @ self.residuals / self.dof)


@dataclass(frozen=True, eq=False)
class TrackedDetails:
    """Drag slows the body by `drag`·v². That is 0 unless the flights show it."""

    flights: Sequence[Flight]
    drag: float
    u_drag: float
    corrected: Sequence[float]  # the g of each flight
    scale_u: float


def measure_tracks(tables: Sequence[Series], given: Given) -> Measurement[TrackedDetails]:
    if given.among(OF_TIMED_FALLS):
        raise UsageError(
            "mixed_timing",
            "{source} has positions against time, which need no height and no timer. Leave out "
            "{option}.",
            source=tables[0].source,
            option=OptionName(next(iter(given.among(OF_TIMED_FALLS)))),
        )
    flights = [flight for table in tables for flight in _flights_of(table)]
    drag, u_drag = _drag(flights)
    corrected = [one.acceleration - drag * one.per_drag for one in flights]
    mean = random_effects(corrected, [one.u for one in flights]) if len(flights) > 1 else None
    g, u = (mean.value, mean.u) if mean else (corrected[0], flights[0].u)
    if g < NO_FALL * STANDARD_GRAVITY:
        raise too_slow(g)
    per_drag = np.dot(mean.weights if mean else [1], [one.per_drag for one in flights])
    scale_u = given.get(SCALE_U.name, U_SCALE) / 100
    dof = mean.dof if mean and mean.tau else sum(one.dof for one in flights)
    rows = [
        Component("scale", "B", g * scale_u, math.inf if given.has(SCALE_U) else GUESS_DOF),
        Component("drag", "B", abs(float(per_drag)) * u_drag, GUESS_DOF),
        Component("clock", "B", 2 * g * U_CLOCK),
        Component("scatter", "A", u, dof),
    ]
    full = budget_of(g, [row for row in rows if row.u], given)
    notices = each_once([notice for table in tables for notice in table.notices])
    if is_impossible(full):
        notices.append(_impossible(g))
    if mean and mean.tau > scale_u * g and mean.p_value < UNLIKELY:
        notices.append(Notice("flights_disagree", {"low": min(corrected), "high": max(corrected)}))
    return Measurement(
        method="drop",
        source=source_of([table.source for table in tables]),
        full=full,
        textbook=_textbook(flights, given),
        notices=tuple(notices),
        _tables=tables_read(tables),
        details=TrackedDetails(flights, drag, u_drag, corrected, scale_u),
    )


def _flights_of(table: Series) -> list[Flight]:
    track = find_track(table.values["time"], table.values["position"])
    if track is None:
        raise InputError(
            "no_fall",
            "No series of {count} or more positions in {source} follows a parabola, as a fall "
            "does. Check that the times increase, and name the time and the vertical position, as "
            "in {option.columns:time=1:s,position=3:m}.",
            count=FEWEST_POINTS,
            source=table.source,
        )
    lines = np.array(table.lines)[track.rows].tolist()
    return [_fit(table.source, track, rows, lines) for rows in track.flights]


def _fit(source: str, track: Track, rows: slice, lines: Sequence[int]) -> Flight:
    t, depth = track.time[rows] - track.time[rows.start], -track.height[rows]
    design = np.column_stack([np.ones(t.size), t, t**2 / 2])
    weights = np.linalg.pinv(design)
    start, speed, vertical = weights @ depth
    residuals = depth - design @ (weights @ depth)
    s = math.sqrt(residuals @ residuals / (t.size - 3))
    per_noise = float(np.linalg.norm(weights[2]))
    sideways = np.delete(weights[2] @ track.positions[rows], track.axis)
    sideways = sideways[np.abs(sideways) < _MOST_TILT * vertical]
    # ∬ −v·|v| dt dt, for v = v₀ + a·t
    v = speed + vertical * t
    slowed = -(v**3) * np.abs(v) / (12 * vertical**2)
    return Flight(
        source=source,
        track=track,
        rows=rows,
        lines=lines,
        start=float(start),
        speed=float(speed),
        vertical=float(vertical),
        u_plain=s * per_noise,
        u=_noise(residuals, t.size - 3, track) * per_noise,
        acceleration=math.hypot(vertical, *sideways),
        residuals=residuals,
        per_drag=float(weights[2] @ slowed),
        drag_shape=slowed - design @ (weights @ slowed),
    )


def _noise(residuals: Floats, dof: int, track: Track) -> float:
    """The independent noise that would do as much harm. A few points may fit well by chance."""
    squares = max(float(residuals @ residuals), _FINEST**2)
    r = float(np.clip(residuals[1:] @ residuals[:-1] / squares, 0, _MOST_CORRELATION))
    return max(math.sqrt(squares / dof), track.noise) * math.sqrt((1 + r) / (1 - r))


def _drag(flights: Sequence[Flight]) -> tuple[float, float]:
    """The drag that the residuals show. If they show none, a usual ball's is its u."""
    shape = np.concatenate([one.drag_shape for one in flights])
    residuals = np.concatenate([one.residuals for one in flights])
    seen = float(shape @ residuals / (shape @ shape))
    dof = max(sum(one.dof for one in flights) - 1, 1)
    u = _noise(residuals - seen * shape, dof, flights[0].track) / float(np.linalg.norm(shape))
    if seen > _SHOWS_DRAG * u:
        return seen, math.hypot(u, U_DRAG * seen)
    return 0.0, STANDARD_GRAVITY / USUAL_TERMINAL_SPEED**2


def _textbook(flights: Sequence[Flight], given: Given) -> Budget:
    """One parabola's own u, or else the mean of several with s/√n."""
    each, n = [one.vertical for one in flights], len(flights)
    row = Component("scatter", "A", flights[0].u_plain, flights[0].dof)
    if n > 1:
        row = replace(row, u=statistics.stdev(each) / math.sqrt(n), dof=n - 1)
    return budget_of(statistics.fmean(each), [row], given)


def _impossible(g: float) -> Notice:
    scale = phrase("a ruler that is nearer to the camera than the fall, or further from it")
    rate = phrase("a wrong frame rate, as in a slow-motion video")
    off = abs(g / STANDARD_GRAVITY - 1)
    figures = {"g": g, "percent": 100 * off}
    return Notice(
        "implausible", {**figures, "first": scale, "second": rate, "third": WRONG_UNIT.words}
    )
