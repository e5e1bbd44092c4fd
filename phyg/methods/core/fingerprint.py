"""Tells whether two results come from the same readings, in whatever form these arrived."""

from collections.abc import Sequence

import numpy as np

from phyg.acquisition.recording import Recording

_SAMPLES = 16
_ROUNDING = 1e-3  # m/s²; a copy with three decimals differs by less, and fresh noise by more


def fingerprint(recording: Recording) -> list[float]:
    """The number of readings, and |a| at a few evenly spaced places."""
    if not len(recording):  # a class lets go of the readings once it has their result
        return []
    places = np.linspace(0, len(recording) - 1, _SAMPLES).astype(int)
    return [len(recording), *recording.magnitude[places].round(6).tolist()]


def alike(one: Sequence[float], other: Sequence[float]) -> bool:
    if len(one) != len(other) or one[0] != other[0]:
        return False
    # A sensor so quiet that its noise is below the rounding has to match more closely.
    tolerance = min(_ROUNDING, max((max(one[1:]) - min(one[1:])) / 10, 1e-6))
    return all(abs(a - b) <= tolerance for a, b in zip(one, other, strict=True))
