"""The sensor's step, from the lattice on which its readings fall."""

import numpy as np

from phyg.acquisition.recording import Floats

_SAMPLE = 50_000
_FINEST = 2e-5  # m/s²; anything finer is the rounding of a float, not the step of a sensor


def lattice_step(values: Floats) -> float | None:
    """The step of the axis that carries most of g, or else of another; None if there is none."""
    sample = values[:: max(1, len(values) // _SAMPLE)]
    axes = np.argsort(-np.abs(sample.mean(axis=0)))
    return next((step for axis in axes if (step := _step(sample[:, axis]))), None)


def _step(readings: Floats) -> float | None:
    levels = np.unique(readings)
    gaps = np.diff(levels)
    gaps = gaps[gaps > _FINEST / 5]
    if gaps.size == 0:
        return None
    repeats = readings.size >= 3 * (gaps.size + 1)
    smallest = np.quantile(gaps, 0.05, method="lower")
    step = float(np.median(gaps[gaps < 1.4 * smallest]))
    near = gaps[gaps < 20 * step]
    multiples = np.maximum(np.round(near / step), 1)
    fits = np.abs(near / step - multiples) < 0.1
    if step > _FINEST and fits.mean() > 0.9 and (repeats or near.size >= 8):
        return float(near[fits].sum() / multiples[fits].sum())
    # Steps blurred by later rounding, or by a slight tilt if only |a| was kept: the readings
    # still gather in evenly spaced clusters.
    return _spacing_of_clusters(readings, levels)


def _spacing_of_clusters(readings: Floats, levels: Floats) -> float | None:
    low, high = np.quantile(readings, [0.02, 0.98])
    core = levels[(levels >= low) & (levels <= high)]
    gaps = np.diff(core)
    if gaps.size < 3:
        return None
    wide = gaps > 0.45 * gaps.max()
    if wide.sum() < 3 or readings.size < 20 * wide.sum() or gaps[~wide].sum() > gaps[wide].sum():
        return None
    centres = np.array([cluster.mean() for cluster in np.split(core, np.flatnonzero(wide) + 1)])
    spacing = float(np.diff(centres).mean())
    coherence = abs(np.exp(2j * np.pi * centres / spacing).mean())
    return spacing if spacing > _FINEST and coherence > 0.6 else None
