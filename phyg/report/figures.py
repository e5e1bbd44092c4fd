"""Making and saving figures, and the lab's rules for their axes.

matplotlib is imported only when a figure is made, so any module may import this one.
"""

import io
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import numpy as np

from phyg.errors import InputError
from phyg.gum import Budget
from phyg.report import numbers
from phyg.report.budgets import label, with_unit
from phyg.report.document import PLOT_SUFFIXES, View
from phyg.report.language import number, say
from phyg.report.style import BLUE, ORANGE, SETTINGS, SIZE, Axes, Figure
from phyg.report.terminal import printable
from phyg.saving import check_suffix, write_whole

_UNDATED: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def _styled() -> Iterator[None]:
    from matplotlib import rc_context

    with rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def make(view: View) -> Figure:
    import matplotlib.figure

    with _styled():
        figure = matplotlib.figure.Figure(SIZE)
        view.draw(figure)
    return figure


def render(figure: Figure, file_format: str) -> bytes:
    buffer = io.BytesIO()
    with _styled():
        figure.savefig(buffer, format=file_format, dpi=120, metadata=_UNDATED[file_format])
    return buffer.getvalue()


def save(figure: Figure, path: Path) -> None:
    write_whole({path: render(figure, check_suffix(path, PLOT_SUFFIXES))})


def show(view: View) -> None:
    """Open the figure in a window, and wait until it is closed."""
    from matplotlib import pyplot

    with _styled():
        figure = pyplot.figure(view.title, SIZE)
        if figure.canvas.required_interactive_framework is None:
            pyplot.close(figure)
            raise InputError(
                "no_display", "No window can be opened here. Save the figure with --plot FILE."
            )
        view.draw(figure)
        pyplot.show()


def caption(text: str, longest: int = 60) -> str:
    """A user's text, fit to stand in a figure."""
    text = printable(text)
    return text if len(text) <= longest else text[: longest - 1] + "…"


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
    if scale == "log":
        return [numbers.figures(tick, 1) for tick in ticks]
    place = math.floor(math.log10(ticks[1] - ticks[0]) + 1e-6)
    spec = f".{max(0, -place)}f" if -7 <= place <= 6 else ".12g"
    return [number(tick, spec).replace("-", "−") for tick in ticks]


def thinned(values: np.ndarray[Any, Any], most: int = 8000) -> np.ndarray[Any, Any]:
    """Indices of readings that look like all of them: a regular sample, and the extremes."""
    size = 2 * values.size // most
    if size < 8:
        return np.arange(values.size)
    groups = values[: values.size // size * size].reshape(-1, size)
    starts = np.arange(len(groups)) * size
    picks = [starts + groups.argmin(axis=1), starts + groups.argmax(axis=1)]
    return np.unique(np.concatenate([*picks, np.arange(0, values.size, size // 4)]))


def draw_budget(axes: Axes, budgets: Mapping[str, Budget], names: Mapping[str, str]) -> None:
    """Each component's u as a bar. With several budgets, the keys are their legend."""
    rows = list(dict.fromkeys(c.name for b in [*budgets.values()][::-1] for c in b.components))
    height = 0.8 / len(budgets)
    colours = (ORANGE, BLUE)[-len(budgets) :]
    for i, (legend, budget) in enumerate(budgets.items()):
        places = [rows.index(c.name) - 0.4 + (i + 0.5) * height for c in budget.components]
        sizes = [c.u for c in budget.components]
        bars = axes.barh(places, sizes, height, color=colours[i], label=legend)
        axes.bar_label(bars, [numbers.figures(u) for u in sizes], padding=3, fontsize=9)
    largest = max(c.u for budget in budgets.values() for c in budget.components)
    axes.set_yticks(range(len(rows)), [caption(label(name, names), 24) for name in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.set_xlim(0, 1.2 * largest or 1)
    axes.set_xlabel(with_unit("u", next(iter(budgets.values())).unit))
    axes.set_title(say("Budget: u_c² = Σ u²"))
    if len(budgets) > 1:
        axes.legend(loc="upper right")
    lab_ticks(axes, "x")
