"""Where a phone rested, and in which poses.

The recording is cut into blocks of half a second. Whole blocks are kept or dropped, by limits
that noise alone all but never reaches, so the tails of the noise stay and s is unbiased.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from phyg.acquisition import stillness
from phyg.acquisition.recording import Floats, Recording, norm

Mask = NDArray[np.bool_]
Span = tuple[int, int]  # readings start … stop − 1

_BLOCK_SECONDS = 0.5
_BLOCK_READINGS = 8
_MARGIN_SECONDS = 0.25  # left out on each side of a disturbance, which starts and ends gently
_FROZEN = 1e-9  # m/s²; the spread of equal readings
_PEAK_LIMIT = 6.5  # one reading's deviation: Gaussian noise exceeds it once in 10¹⁰
_MOST_POSES = 200
_LIFT = 0.15  # m/s²; a level this far from the pose's own is an acceleration
_GENTLE_LIFT = 0.05  # m/s²; likewise, from the level of the surrounding half minute
_NEIGHBOURS = 30  # blocks on each side
_BOBBING = 0.12  # m/s²; a level that changes this much from block to block is in motion


@dataclass(frozen=True, eq=False)
class Rest:
    """`poses` holds the still stretches of each pose, the pose held longest first.
    `accelerating` marks the readings that were quiet, but not at their pose's level."""

    poses: tuple[tuple[Span, ...], ...]
    accelerating: Mask


@dataclass(frozen=True, eq=False)
class _Blocks:
    """For each block and axis: the mean, standard deviation and largest deviation."""

    edges: NDArray[np.intp]
    mean: Floats
    s: Floats
    peak: Floats


def spans(mask: Mask) -> list[Span]:
    """The runs of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def mask_of(stretches: tuple[Span, ...], size: int) -> Mask:
    mask = np.zeros(size, dtype=bool)
    for start, stop in stretches:
        mask[start:stop] = True
    return mask


def find_rest(recording: Recording, step: float | None = None) -> Rest:
    """The still stretches of a recording of two or more readings; `step` is the sensor's."""
    blocks = _blocks(recording)
    level = norm(blocks.mean)
    quiet = (
        _quiet(blocks, step or 0.0)
        & (level > stillness.LOWEST_AT_REST)
        & (level < stillness.HIGHEST_AT_REST)
    )
    margin = max(1, round(_MARGIN_SECONDS * recording.rate_hz))
    accelerating = np.zeros_like(quiet)
    poses = []
    for pose in _poses(blocks.mean, _sustained(quiet)):
        steady = _steady(level, pose)
        accelerating |= pose & ~steady
        if stretches := _stretches(blocks.edges, _sustained(steady), margin):
            poses.append(stretches)
    poses.sort(key=lambda stretches: -sum(stop - start for start, stop in stretches))
    return Rest(tuple(poses), np.repeat(accelerating, np.diff(blocks.edges)))


def rests_of(recording: Recording) -> tuple[tuple[Span, ...], ...]:
    """The `poses` of any recording. One that cannot show a rest has none."""
    can_show = recording.sensor == "accelerometer" and len(recording) >= 2
    return find_rest(recording).poses if can_show else ()


def _blocks(recording: Recording) -> _Blocks:
    size = max(_BLOCK_READINGS, round(_BLOCK_SECONDS * recording.rate_hz))
    count = max(1, len(recording) // size)
    edges = np.arange(count + 1) * len(recording) // count
    starts, sizes = edges[:-1], np.diff(edges)
    means, deviations, peaks = [], [], []
    for axis in recording.values.T:
        mean = np.add.reduceat(axis, starts) / sizes
        squares = (axis - np.repeat(mean, sizes)) ** 2
        means.append(mean)
        deviations.append(np.sqrt(np.add.reduceat(squares, starts) / (sizes - 1)))
        peaks.append(np.sqrt(np.maximum.reduceat(squares, starts)))
    return _Blocks(edges, *(np.column_stack(parts) for parts in (means, deviations, peaks)))


def _quiet(blocks: _Blocks, step: float) -> Mask:
    """The blocks that hold nothing but the sensor's noise."""
    spread = np.sqrt(np.mean(blocks.s**2, axis=1))
    faintest = max(stillness.FAINTEST_NOISE, min(step / 2, stillness.LOUDEST_NOISE))
    # Start from the calmest two seconds in which the sensor was alive, and take in all like them.
    alive = spread[spread > _FROZEN] if np.mean(spread > _FROZEN) > 0.1 else spread
    window = 4 if alive.size >= 8 else 1
    noise = math.sqrt(np.convolve(alive**2, np.ones(window) / window, "valid").min())
    noise = min(noise, float(np.median(alive)))
    for _ in range(5):
        noise = math.sqrt(np.mean(alive[alive <= 2 * max(noise, faintest)] ** 2))
        if noise > stillness.LOUDEST_NOISE:  # only a sensor too coarse to flicker can have rested
            return np.asarray(spread <= _FROZEN)
    calm = spread <= stillness.SPREAD_LIMIT * max(noise, faintest)
    axis_noise = np.sqrt(np.mean(blocks.s[calm] ** 2, axis=0)).clip(min=faintest)
    return np.asarray(calm & (blocks.peak <= _PEAK_LIMIT * axis_noise).all(axis=1))


def _sustained(blocks: Mask) -> Mask:
    """Without lone blocks: an instant of calm amid motion is not rest."""
    if blocks.size < 4:
        return blocks
    padded = np.pad(blocks, 1)
    return np.asarray(blocks & (padded[:-2] | padded[2:]))


def _poses(means: Floats, quiet: Mask) -> list[Mask]:
    """The quiet blocks, grouped by the direction of gravity."""
    directions = means / norm(means).clip(min=1e-9)[:, np.newaxis]
    left = quiet.copy()
    poses: list[Mask] = []
    while left.any() and len(poses) < _MOST_POSES:
        start, stop = max(spans(left), key=lambda span: span[1] - span[0])
        poses.append(left & (directions @ directions[(start + stop) // 2] > stillness.SAME_POSE))
        left &= ~poses[-1]
    return poses


def _steady(level: Floats, pose: Mask) -> Mask:
    """The blocks of a pose at its usual |a|. A lift that gathers speed is quiet, but not these.

    The second, finer test is against the nearby level, so that a slow drift stays in, and so
    reaches the budget.
    """
    levels = level[pose]
    jitter = 1.05 * np.median(np.abs(np.diff(levels))) if levels.size > 4 else 0.0
    steady = np.zeros_like(pose)
    if jitter > _BOBBING:
        return steady
    limit = max(_LIFT, 6 * jitter)
    near = np.abs(levels - _usual_level(levels, limit)) <= limit
    padded = np.pad(levels[near], _NEIGHBOURS, "median", stat_length=7)
    nearby = np.median(sliding_window_view(padded, 2 * _NEIGHBOURS + 1), axis=1)
    near[near] = np.abs(levels[near] - nearby) <= max(_GENTLE_LIFT, 6 * jitter)
    steady[pose] = near
    return steady


def _usual_level(levels: Floats, limit: float) -> float:
    """The median, since a lift slows down as much as it speeds up. But a level at which the pose
    both begins and ends is rest, however long the ride between."""
    median, first, last = (
        float(np.quantile(part, 0.5, method="lower")) for part in (levels, levels[:3], levels[-3:])
    )
    return first if abs(first - last) < limit / 2 < abs(first - median) - limit / 2 else median


def _stretches(edges: NDArray[np.intp], blocks: Mask, margin: int) -> tuple[Span, ...]:
    """Runs of blocks as spans of readings, less a margin wherever they meet something else."""
    trimmed = (
        (int(edges[first]) + margin * (first > 0), int(edges[last]) - margin * (last < blocks.size))
        for first, last in spans(blocks)
    )
    return tuple((start, stop) for start, stop in trimmed if stop - start >= 2)
