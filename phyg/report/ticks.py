"""The lab's rules for the axes of a figure."""

import math
from collections.abc import Sequence
from typing import Any, Literal

from phyg.gum.rounding import RAISE
from phyg.report import numbers
from phyg.report.language import number
from phyg.report.style import Axes

_LEGEND_ROW, _LEGEND_MARGIN = 0.19, 0.12  # inches


def legend_above(axes: Axes, **settings: Any) -> None:
    """A legend in room that is made for it over everything drawn. Call it before `lab_ticks`."""
    count = len(axes.get_legend_handles_labels()[1])
    rows = math.ceil(count / settings.get("ncols", 1))
    inches = axes.bbox.height / axes.figure.dpi
    share = min(0.5, (_LEGEND_MARGIN + _LEGEND_ROW * rows) / inches)
    low, high = axes.get_ylim()
    axes.set_ylim(low, low + (high - low) / (1 - share))
    if count:
        axes.legend(loc="upper left", **settings)


def lab_ticks(axes: Axes, which: str = "xy") -> None:
    """Give each axis 5 to 10 ticks at multiples of 1, 2 or 5. Call it once all is drawn."""
    from matplotlib.ticker import FixedFormatter, FixedLocator, NullLocator

    for name in which:
        axis = getattr(axes, f"{name}axis")
        low, high = sorted(axis.get_view_interval())
        ticks = _log_ticks(low, high) if axis.get_scale() == "log" else _linear_ticks(low, high)
        # Not set_ticks, which first builds every tick that it is about to replace.
        axis.set_major_locator(FixedLocator(ticks))
        axis.set_major_formatter(FixedFormatter(_tick_labels(ticks, axis.get_scale())))
        axis.set_minor_locator(NullLocator())
        bounds = min(low, ticks[0]), max(high, ticks[-1])
        getattr(axes, f"set_{name}lim")(sorted(bounds, reverse=bool(axis.get_inverted())))


def _linear_ticks(low: float, high: float) -> list[float]:
    decade = 10.0 ** math.floor(math.log10((high - low) / 10))
    for step in (decade, 2 * decade, 5 * decade, 10 * decade, 20 * decade):
        first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
        if last - first < 9:
            break
    while last - first < 4:  # widen the axis, at the end where that costs least
        if (low - (first - 1) * step < (last + 1) * step - high) and first != 0:
            first -= 1
        else:
            last += 1
    return [i * step for i in range(first, last + 1)]


def _log_ticks(low: float, high: float) -> list[float]:
    decades = range(math.floor(math.log10(low)) - 2, math.ceil(math.log10(high)) + 3)
    for digits, stride in (((1, 2, 5), 1), ((1,), 1), ((1,), 2), ((1,), 5)):
        ladder = [digit * 10.0**power for power in decades[::stride] for digit in digits]
        if sum(low <= tick <= high for tick in ladder) <= 10:
            break
    outside = {tick: max(low / tick, tick / high, 1) for tick in ladder}
    count = max(5, sum(distance == 1 for distance in outside.values()))
    return sorted(sorted(ladder, key=outside.__getitem__)[:count])


def _tick_labels(ticks: Sequence[float], scale: Literal["linear", "log"]) -> list[str]:
    if scale == "log" and ticks[1] > 9 * ticks[0]:
        return ["10" + str(round(math.log10(tick))).translate(RAISE) for tick in ticks]
    if scale == "log":
        return [numbers.figures(tick, 1) for tick in ticks]
    place = math.floor(math.log10(ticks[1] - ticks[0]) + 1e-6)
    spec = f".{max(0, -place)}f" if -7 <= place <= 6 else ".12g"
    return [number(tick, spec).replace("-", "−") for tick in ticks]
