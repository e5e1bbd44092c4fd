"""The free flights in a track: without the hold before them, and the contacts between them."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from phyg.acquisition.recording import Floats

FEWEST_POINTS = 5  # a parabola leaves two of them to show the noise
_CLEAR = 5  # times the noise; a position that differs so much has moved
_MARGIN = 0.03  # of a fall; so near to the hand or the floor, the body may still touch it
_SMALLEST = 0.04  # of the highest fall; a lower bounce is mostly contact and noise
_AS_GOOD = 1.3  # times the scatter of the surely free points; more points must fit as well
_ROUGHEST = 0.015  # of a fall; a parabola that misses by more describes something else
_GAP = 0.25  # s; the body may have bounced unseen


@dataclass(frozen=True, eq=False)
class Track:
    """Positions in m, with a column for each axis. `up` is +1 or −1 for the vertical `axis`."""

    time: Floats
    positions: Floats
    axis: int
    up: int
    flights: list[slice]
    rows: NDArray[np.int_]  # of the table, which may have gaps

    @property
    def height(self) -> Floats:
        return np.asarray(self.up * self.positions[:, self.axis])

    @property
    def noise(self) -> float:
        return _noise(self.height)


def parabola(time: Floats, height: Floats) -> tuple[float, float]:
    """The downward acceleration, and the standard deviation of the residuals."""
    elapsed = time - time.mean()
    coefficients = np.polyfit(elapsed, height, 2)
    misfit = height - np.polyval(coefficients, elapsed)
    return -2 * float(coefficients[0]), math.sqrt(misfit @ misfit / (time.size - 3))


def find_track(time: Floats, positions: Floats) -> Track | None:
    """The vertical is the axis, and the direction, in which the flights fall furthest."""
    whole = np.isfinite(positions).mean(axis=0) > 1 / 2
    rows = np.flatnonzero(np.isfinite(positions[:, whole]).all(axis=1))
    time, positions = time[rows], positions[rows][:, whole]
    if time.size < FEWEST_POINTS:
        return None
    tracks = [
        Track(time, positions, axis, up, _flights(time, up * positions[:, axis]), rows)
        for axis in range(positions.shape[1])
        for up in (1, -1)
    ]
    return max((track for track in tracks if track.flights), key=_bending, default=None)


def _bending(track: Track) -> float:
    return sum(
        parabola(track.time[rows], track.height[rows])[0] * float(np.ptp(track.time[rows])) ** 2
        for rows in track.flights
    )


def _flights(time: Floats, height: Floats) -> list[slice]:
    noise = _noise(height)
    least = max(2 * _CLEAR * noise, _SMALLEST * float(np.ptp(height)))
    flights = []
    breaks = (np.diff(time) > _GAP) | (np.diff(time) <= 0)  # the clock restarts for another fall
    for rows in np.split(np.arange(time.size), np.flatnonzero(breaks) + 1):
        start = int(rows[0])
        for floor in _floors(height[rows], least):
            stop = int(rows[floor]) + 1
            bounced = start > rows[0]
            if found := _flight(time[start:stop], height[start:stop], noise, bounced):
                flights.append(slice(start + found.start, start + found.stop))
            start = stop - 1
    return flights


def _noise(height: Floats) -> float:
    """From third differences, in which a parabola leaves nothing."""
    if height.size < 2 * FEWEST_POINTS:
        return 0.0
    return float(np.median(np.abs(np.diff(height, 3)))) / 0.6745 / math.sqrt(20)


def _floors(height: Floats, least: float) -> list[int]:
    """The lowest point of each fall of at least this depth."""
    floors, top, lowest = [], 0, None
    for i, now in enumerate(height.tolist()):
        if lowest is None:
            top = i if now > height[top] else top
            lowest = i if now < height[top] - least else None
        elif now < height[lowest]:
            lowest = i
        elif now > height[lowest] + least:
            floors.append(lowest)
            top, lowest = i, None
    return floors if lowest is None else [*floors, lowest]


def _flight(time: Floats, height: Floats, noise: float, bounced: bool) -> slice | None:
    """The middle of the descent is surely free. Any more points must fit as well as it does."""
    top, floor = float(height.max()), float(height[-1])
    margin = max(_CLEAR * noise, _MARGIN * (top - floor))
    first = int(np.flatnonzero(height >= top - margin)[-1]) + 1
    stop = first + int(np.argmax(height[first:] <= floor + margin))
    sure = slice(first, stop)
    enough = stop - first >= FEWEST_POINTS
    scatter = max(noise, parabola(time[sure], height[sure])[1]) if enough else math.inf
    roughest = _ROUGHEST * (top - floor)

    def fits(rows: slice, limit: float) -> bool:
        if rows.stop - rows.start < FEWEST_POINTS:
            return False
        acceleration, misfit = parabola(time[rows], height[rows])
        bends = acceleration * float(np.ptp(time[rows])) ** 2 / 8 > _CLEAR * misfit
        return bends and misfit <= min(limit, roughest)

    if bounced:  # there is no hand, and a real flight is never quite a parabola
        rise = int(np.argmax(height > height[0] + margin))
        if fits(slice(rise, stop), roughest):
            return slice(rise, stop)
    limit = _AS_GOOD * scatter + 1e-9 * (top - floor)
    wider = (slice(a, b) for a in (0, first) for b in (height.size, stop))
    return next((rows for rows in wider if fits(rows, limit)), None)
