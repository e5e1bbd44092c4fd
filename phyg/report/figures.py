"""Making and saving figures.

matplotlib is imported only when a figure is made, so any module may import this one.
"""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from phyg.errors import InputError, UsageError
from phyg.report.document import PLOT_SUFFIXES, SUBSCRIPT, View
from phyg.report.drawing import draw_panels
from phyg.report.style import SETTINGS, SIZE, Figure
from phyg.report.terminal import printable
from phyg.saving import check_suffix, write_whole

if TYPE_CHECKING:
    from matplotlib.text import Text

_PANEL_SIZE = (6.5, 4.5)  # inches
_ROW_HEIGHT = 0.24  # inches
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
    if view.draw:
        view.draw(figure)
        if panel is not None:
            _keep_only(figure, panel)
    elif panel is None:
        draw_panels(figure, view.caption or view.title, view.panels())
    else:
        panels = {one.name: one for one in view.all_panels()}
        _require_panel(panel, list(panels))
        figure.set_size_inches(*_PANEL_SIZE)
        draw_panels(figure, "", [panels[panel]])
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


def _require_panel(panel: str, names: Sequence[str]) -> None:
    if panel not in names:
        raise UsageError(
            "panel",
            "This figure has no panel {panel!r}. Choose one of: {known}.",
            panel=panel,
            known=", ".join(names),
        )


def _keep_only(figure: Figure, panel: str) -> None:
    """One panel fills the figure, at a size to paste into a report."""
    names = panel_names(figure)
    _require_panel(panel, names)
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


def thinned(values: np.ndarray[Any, Any], most: int = 8000) -> np.ndarray[Any, Any]:
    """Indices of readings that look like all of them: a regular sample, and the extremes."""
    size = 2 * values.size // most
    if size < 8:
        return np.arange(values.size)
    groups = values[: values.size // size * size].reshape(-1, size)
    starts = np.arange(len(groups)) * size
    picks = [starts + groups.argmin(axis=1), starts + groups.argmax(axis=1)]
    return np.unique(np.concatenate([*picks, np.arange(0, values.size, size // 4)]))
