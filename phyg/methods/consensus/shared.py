"""The errors that timed results have in common, which no mean over them reduces."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import special

from phyg.gum import fit_line

# The part of each row's error that groups share. They were all told where to measure to, so a
# length is mostly wrong alike: 10 of the default 15 mm. They all take the same corrections.
_SHARED_PART = {"length": 2 / 3, "height": 2 / 3, "by_hand": 2 / 3, "amplitude": 2 / 3}
_SHARED_PART |= dict.fromkeys(("gyration", "air", "string", "support", "hinge"), 1.0)
_SHARED_PART |= dict.fromkeys(("trigger", "sound", "drag", "smoothing"), 1.0)
_FEWEST_FOR_A_TREND = 4  # groups; fewer leave no test
_UNLIKELY = 0.02  # a trend with less chance than this is not chance

Data = Mapping[str, Any]  # a result's JSON; a saved one may hold anything


def records(data: Data, key: str) -> list[dict[str, Any]]:
    listed = data.get(key)
    return [one for one in listed if isinstance(one, dict)] if type(listed) is list else []


def _size(value: object) -> float:
    return float(value) if isinstance(value, int | float) and 0 < value < 1e6 else 0.0


def common_error(results: Sequence[Data], weights: Sequence[float]) -> float:
    """The covariance terms of the mean (GUM 5.2.2), as a standard uncertainty."""
    parts: dict[tuple[str, str], list[float]] = defaultdict(list)
    for data, weight in zip(results, weights, strict=True):
        for row in records(data.get("full", {}), "components"):
            name = str(row.get("name"))
            if name in _SHARED_PART:
                parts[data["method"], name].append(
                    weight * _SHARED_PART[name] * _size(row.get("u"))
                )
    cross_terms = (
        sum(sizes) ** 2 - math.hypot(*sizes) ** 2 for sizes in parts.values() if len(sizes) > 1
    )
    return math.sqrt(max(0.0, sum(cross_terms)))


def one_length(data: Data) -> float | None:
    """The length of a pendulum that was measured at only one."""
    lengths = {_size(swing.get("length")) for swing in records(data, "swings")}
    return lengths.pop() or None if len(lengths) == 1 else None


def length_trend(results: Sequence[Data], weights: Sequence[float]) -> tuple[float, float] | None:
    """An error e of all lengths shows as g·e/L. If it does: e, and what it does to the mean."""
    rows = [
        (1 / length, data["full"]["value"], weight)
        for data, weight in zip(results, weights, strict=True)
        if (length := one_length(data))
    ]
    if len(rows) < _FEWEST_FOR_A_TREND or len({row[0] for row in rows}) < 3:
        return None
    x, g, w = np.array(rows).T
    line = fit_line(x, g, uy=1 / np.sqrt(w), rescale=True)
    if abs(line.slope.value) <= line.slope.u * special.stdtrit(line.dof, 1 - _UNLIKELY / 2):
        return None
    return line.slope.value / float(g.mean()), abs(line.slope.value) * float(w @ x)
