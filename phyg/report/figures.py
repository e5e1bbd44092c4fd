"""Making and saving figures, and the lab's rules for their axes.

matplotlib is imported only when a figure is made, so any module may import this one.
"""

import io
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from phyg.errors import InputError, UsageError
from phyg.gum import Budget
from phyg.gum.rounding import RAISE
from phyg.report import numbers
from phyg.report.budgets import label, with_unit
from phyg.report.document import PLOT_SUFFIXES, SUBSCRIPT, View
from phyg.report.language import number, say
from phyg.report.style import BLUE, ORANGE, SETTINGS, SIZE, Axes, Figure
from phyg.report.terminal import printable
from phyg.saving import check_suffix, write_whole

if TYPE_CHECKING:
    from matplotlib.text import Text

_PANEL_SIZE = (6.5, 4.5)  # inches
_ROW_HEIGHT, _LEGEND_ROW, _LEGEND_MARGIN = 0.24, 0.19, 0.12  # inches
_UNDATED: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def _styled() -> Iterator[None]:
    from matplotlib import rc_context

    with rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def make(view: View, panel: str | None = None) -> Figure:
    import matplotlib.figure

    with _styled():
        figure = matplotlib.figure.Figure(SIZE)
        _draw(view, figure, panel)
    return figure


def _draw(view: View, figure: Figure, panel: str | None) -> None:
    view.draw(figure)
    if panel is not None:
        _keep_only(figure, panel)
    for axes in figure.axes:
        legend = axes.get_legend()
        labels = [axes.title, axes.xaxis.label, axes.yaxis.label]
        for text in [*labels, *(legend.get_texts() if legend else ())]:
            _lower_subscripts(text)
    for one in figure.legends:
        for text in one.get_texts():
            _lower_subscripts(text)


def _lower_subscripts(label: "Text") -> None:
    """Only text with no $ or backslash of its own is handed to matplotlib's mathematics."""
    text = label.get_text()
    if SUBSCRIPT.search(text) and not set(text) & set("$\\"):
        label.set(text=SUBSCRIPT.sub(r"\1$_\\mathregular{\2}$", text), parse_math=True)


def panel_names(figure: Figure) -> list[str]:
    return [str(axes.get_label()) for axes in figure.axes]


def _keep_only(figure: Figure, panel: str) -> None:
    """One panel fills the figure, at a size to paste into a report."""
    names = panel_names(figure)
    if panel not in names:
        raise UsageError(
            "panel",
            "This figure has no panel {panel!r}. Choose one of: {known}.",
            panel=panel,
            known=", ".join(names),
        )
    kept = figure.axes[names.index(panel)]
    for axes in figure.axes:
        if axes is not kept:
            axes.remove()
    figure.suptitle("")
    kept.tick_params(labelleft=True)
    kept.set_subplotspec(figure.add_gridspec(1, 1)[0])
    figure.set_size_inches(
        _PANEL_SIZE[0], max(_PANEL_SIZE[1], _ROW_HEIGHT * len(kept.get_yticks()))
    )
    figure.set_layout_engine("constrained")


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


def render(figure: Figure, file_format: str) -> bytes:
    buffer = io.BytesIO()
    with _styled():
        figure.savefig(buffer, format=file_format, dpi=120, metadata=_UNDATED[file_format])
    return buffer.getvalue()


def save(figure: Figure, path: Path) -> None:
    write_whole({path: render(figure, check_suffix(path, PLOT_SUFFIXES))})


def show(view: View, panel: str | None = None) -> None:
    """Open the figure in a window, and wait until it is closed."""
    from matplotlib import pyplot

    with _styled():
        figure = pyplot.figure(view.title, SIZE)
        if figure.canvas.required_interactive_framework is None:
            pyplot.close(figure)
            raise InputError(
                "no_display",
                "No window can be opened here. Save the figure with {option.plot:FILE}.",
            )
        _draw(view, figure, panel)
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
    if scale == "log" and ticks[1] > 9 * ticks[0]:
        return ["10" + str(round(math.log10(tick))).translate(RAISE) for tick in ticks]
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
    smallest = min(
        (c.u for budget in budgets.values() for c in budget.components if c.u), default=0
    )
    if len(budgets) > 1 and smallest:  # on a linear scale the basic rows would not show
        axes.set_xscale("log")
        axes.set_xlim(smallest / 4, largest * 5)
    else:
        axes.set_xlim(0, 1.2 * largest or 1)
    axes.set_label("budget")
    axes.set_xlabel(with_unit("u", next(iter(budgets.values())).unit))
    axes.set_title(say("Budget: u_c² = Σ u²"))
    if len(budgets) > 1:
        axes.legend(loc="upper right")
    lab_ticks(axes, "x")
