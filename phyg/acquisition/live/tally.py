"""Running figures of a capture, at a cost that does not depend on its length.

They are a preview. The final result chooses its readings with the whole recording in view.
"""

import math
from collections import deque
from dataclasses import dataclass
from statistics import median

import numpy as np

from phyg.acquisition import stillness
from phyg.acquisition.recording import Floats, norm

_BLOCK_SECONDS = 0.25
_BLOCK_READINGS = (8, 2000)
_MOST_BARS = 32


@dataclass(frozen=True)
class Running:
    """|a| over the `n` still readings of the present pose, with u_a = s/√n.

    `counts` is its histogram, between `edges`. `trace` holds (n, mean, u_a) as n grew.
    """

    n: int
    mean: float
    s: float
    u_a: float
    counts: tuple[int, ...]
    edges: tuple[float, ...]
    trace: tuple[tuple[int, float, float], ...]


class _Pose:
    """Sums about the first block's level, and a fine histogram of everything plausible."""

    def __init__(self, block: Floats, size: Floats, down: Floats) -> None:
        self.down, self.level = down, float(np.quantile(size, 0.5, method="lower"))
        self.n, self.total, self.squares = 0, 0.0, 0.0
        self.trace: list[tuple[int, float, float]] = []
        # Bins that are no whole number of the sensor's steps would show as a comb.
        gaps = np.diff(np.unique(block[:, np.abs(down).argmax()]))
        step = max(float(gaps.min()) if gaps.size else 0.0, 1e-6)
        self.width = step * math.ceil(max(float(size.std()) / 6, 0.0005) / step)
        below = math.ceil((self.level - stillness.LOWEST_AT_REST + 1) / self.width)
        self.low = self.level - step / 2 - below * self.width
        self.counts = np.zeros(
            math.ceil((stillness.HIGHEST_AT_REST + 1 - self.low) / self.width), dtype=int
        )

    def add(self, size: Floats) -> None:
        deviation = size - self.level
        self.n += size.size
        self.total += float(deviation.sum())
        self.squares += float(deviation @ deviation)
        bins = ((size - self.low) / self.width).astype(int).clip(0, self.counts.size - 1)
        np.add.at(self.counts, bins, 1)
        if not self.trace or self.n > 1.1 * self.trace[-1][0]:
            mean, s = self._moments()
            self.trace.append((self.n, mean, s / math.sqrt(self.n)))

    def _moments(self) -> tuple[float, float]:
        shift = self.total / self.n
        variance = (self.squares - self.n * shift**2) / (self.n - 1)
        return self.level + shift, math.sqrt(max(variance, 0.0))

    def running(self) -> Running:
        first, last = np.flatnonzero(self.counts)[[0, -1]].tolist()
        merged = math.ceil((last + 1 - first) / _MOST_BARS)
        counts = np.add.reduceat(self.counts[: last + 1], np.arange(first, last + 1, merged))
        edges = self.low + self.width * (first + merged * np.arange(counts.size + 1))
        mean, s = self._moments()
        bars = tuple(counts.tolist()), tuple(edges.tolist())
        return Running(self.n, mean, s, s / math.sqrt(self.n), *bars, tuple(self.trace))


class Tally:
    """Judges the readings a quarter of a second at a time, and counts those that are still."""

    def __init__(self) -> None:
        self.still: bool | None = None
        self.rests: dict[float, float] = {}  # seconds of rest, by the z of the upward direction
        self._blocks, self._heaviest = 0, 0.0
        self._waiting: Floats | None = None
        self._pose: _Pose | None = None
        self._spreads: deque[float] = deque(maxlen=40)
        self._paces: deque[tuple[int, float]] = deque(maxlen=12)

    @property
    def rate_hz(self) -> float | None:
        seconds = sum(span for _, span in self._paces)
        return sum(n for n, _ in self._paces) / seconds if seconds > 1e-6 else None

    @property
    def weightless(self) -> bool:
        """Whether the phone has felt no weight from the start, for longer than any fall."""
        return self._blocks > 6 and self._heaviest < stillness.LOWEST_AT_REST / 2

    def running(self) -> Running | None:
        return self._pose.running() if self._pose else None

    def add(self, rows: Floats) -> None:
        """Rows of t, then x, y and z or |a|, all finite."""
        rows = rows if self._waiting is None else np.concatenate([self._waiting, rows])
        fewest, most = _BLOCK_READINGS
        while len(rows) > fewest:
            time = rows[: most + 1, 0]
            later = np.flatnonzero(time[fewest:] >= time[0] + _BLOCK_SECONDS)
            if not later.size and len(rows) <= most:
                break
            count = fewest + int(later[0]) if later.size else most
            self._paces.append((count, float(time[count] - time[0])))
            self._judge(rows[:count, 1:])
            rows = rows[count:]
        self._waiting = rows.copy()

    def _judge(self, block: Floats) -> None:
        mean, spread = block.mean(axis=0), math.sqrt(block.var(axis=0).mean())
        level = float(np.linalg.norm(mean))
        self._blocks, self._heaviest = self._blocks + 1, max(self._heaviest, level)
        if spread <= stillness.LOUDEST_NOISE:
            self._spreads.append(spread)
        calm = spread <= stillness.LOUDEST_NOISE and spread <= stillness.SPREAD_LIMIT * max(
            median(self._spreads), stillness.FAINTEST_NOISE
        )
        self.still = calm and stillness.LOWEST_AT_REST < level < stillness.HIGHEST_AT_REST
        if self.still:
            size, down = norm(block), mean / level
            if self._pose is None or self._pose.down @ down < stillness.SAME_POSE:
                self._pose = _Pose(block, size, down)
            self._pose.add(size)
            if down.size == 3:
                z = round(float(down[2]), 2)
                self.rests[z] = self.rests.get(z, 0.0) + self._paces[-1][1]
