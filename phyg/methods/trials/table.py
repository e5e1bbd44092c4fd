"""How well a table's columns follow the law that a swing and a fall share: t = c·√d."""

import math
from typing import TYPE_CHECKING

from phyg.acquisition.tables.shapes import Agreement

if TYPE_CHECKING:
    from phyg.acquisition.recording import Floats

ROUGH_G = 10.0  # m/s²; only its order of magnitude, which tells centimetres from metres
_LEAST_SPREAD = 0.01  # of ln √d; distances that differ less show no law
_FOLLOWS = 0.5  # of that spread; the scatter is as large as all of it for t², or for a constant
_ROUGHEST = 0.2  # of a time; even a fall that is timed by hand scatters less


def square_root_law(distance: "Floats", time: "Floats", factor: float, within: float) -> Agreement:
    """For g = `factor`·d/t². The size is right if that is `within` a factor of its order."""
    import numpy as np

    positive = (distance > 0) & (time > 0)
    if 2 * positive.sum() <= positive.size:
        return Agreement.POSSIBLE
    root, log_time = np.log(distance[positive]) / 2, np.log(time[positive])

    def middle_and_spread(values: "Floats") -> tuple[float, float]:
        """A mistyped number, or a row of means, changes neither."""
        middle = np.sort(values)[[(values.size - 1) // 2, values.size // 2]].mean()
        return float(middle), float(np.sort(np.abs(values - middle))[values.size * 3 // 4])

    offset, scatter = middle_and_spread(root - log_time)
    has_size = abs(math.log(factor / ROUGH_G) + 2 * offset) < math.log(within)
    spread = middle_and_spread(root)[1]
    if spread > _LEAST_SPREAD and scatter < min(_FOLLOWS * spread, _ROUGHEST):
        return Agreement.FULL if has_size else Agreement.TREND
    is_steady = spread < 10 * _LEAST_SPREAD
    return Agreement.SIZE if has_size and is_steady else Agreement.POSSIBLE
