"""The errors that timed results have in common, which no mean over them reduces."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy import special

from phyg.gum import fit_line
from phyg.methods.consensus.entry import Entry

_FEWEST_FOR_A_TREND = 4  # groups; fewer leave no test
_UNLIKELY = 0.02  # a trend with less chance than this is not chance


def common_error(entries: Sequence[Entry], weights: Sequence[float]) -> float:
    """The covariance terms of the mean (GUM 5.2.2), as a standard uncertainty."""
    parts: dict[tuple[str, str], list[float]] = defaultdict(list)
    for entry, weight in zip(entries, weights, strict=True):
        for name, fraction in entry.record.shared_errors.items() if entry.record else ():
            parts[entry.method, name].append(weight * fraction * entry.rows.get(name, 0.0))
    cross_terms = (
        sum(sizes) ** 2 - math.hypot(*sizes) ** 2 for sizes in parts.values() if len(sizes) > 1
    )
    return math.sqrt(max(0.0, sum(cross_terms)))


def _one_length(entry: Entry) -> float | None:
    """The length of a result that was measured at only one, if its method can show a trend."""
    keys = entry.record.trial_keys if entry.record else None
    lengths = {length for length, _ in entry.timings if length > 0}
    return lengths.pop() if keys and keys.shows_trend and len(lengths) == 1 else None


def length_trend(entries: Sequence[Entry], weights: Sequence[float]) -> tuple[float, float] | None:
    """An error e of all lengths shows as g·e/L. If it does: e, and what it does to the mean."""
    rows = [
        (1 / length, entry.full.value, weight)
        for entry, weight in zip(entries, weights, strict=True)
        if (length := _one_length(entry))
    ]
    if len(rows) < _FEWEST_FOR_A_TREND or len({row[0] for row in rows}) < 3:
        return None
    x, g, w = np.array(rows).T
    line = fit_line(x, g, uy=1 / np.sqrt(w), rescale=True)
    if abs(line.slope.value) <= line.slope.u * special.stdtrit(line.dof, 1 - _UNLIKELY / 2):
        return None
    return line.slope.value / float(g.mean()), abs(line.slope.value) * float(w @ x)
