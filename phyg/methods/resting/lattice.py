"""The sensor's step, from the lattice on which its readings fall."""

import numpy as np

from phyg.acquisition.recording import Floats

_SAMPLE = 50_000
_FINEST = 2e-5  # m/s²; anything finer is the rounding of a float, not the step of a sensor
_ONE_STEP = 1.4  # times the smallest gap; the next kind of gap is twice it
_MOST_STEPS = 20  # in a gap; over more, the error of the step adds up to hide a misfit
_ON_LATTICE = 0.1  # of a step; one gap in five comes so near a multiple by chance
_MOST_GAPS = 0.9  # the share of gaps that must be on the lattice
_FEWEST_GAPS = 8  # that rule chance out, where the readings do not repeat
_BETWEEN_CLUSTERS = 0.45  # of the widest gap; still so if that one skips a cluster
_READINGS_A_CLUSTER = 20  # fewer readings leave gaps by chance
_EVENLY_SPACED = 0.6  # the clusters' coherence, which is 1 on a lattice and near 0 at random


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
    step = float(np.median(gaps[gaps < _ONE_STEP * smallest]))
    near = gaps[gaps < _MOST_STEPS * step]
    multiples = np.maximum(np.round(near / step), 1)
    fits = np.abs(near / step - multiples) < _ON_LATTICE
    if step > _FINEST and fits.mean() > _MOST_GAPS and (repeats or near.size >= _FEWEST_GAPS):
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
    wide = gaps > _BETWEEN_CLUSTERS * gaps.max()
    crowded = readings.size >= _READINGS_A_CLUSTER * wide.sum()
    if wide.sum() < 3 or not crowded or gaps[~wide].sum() > gaps[wide].sum():
        return None
    centres = np.array([cluster.mean() for cluster in np.split(core, np.flatnonzero(wide) + 1)])
    spacing = float(np.diff(centres).mean())
    coherence = abs(np.exp(2j * np.pi * centres / spacing).mean())
    return spacing if spacing > _FINEST and coherence > _EVENLY_SPACED else None
