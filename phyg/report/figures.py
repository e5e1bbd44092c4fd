"""Making and saving figures.

matplotlib is imported only when a figure is made, so any module may import this one.
"""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from phyg.errors import InputError, UsageError
from phyg.report.document import PLOT_SUFFIXES, SUBSCRIPT, View
from phyg.report.drawing import draw_panel, draw_panels
from phyg.report.notebook import show_in_notebook
from phyg.report.style import SETTINGS, SIZE, Axes, Figure
from phyg.report.terminal import printable
from phyg.saving import check_suffix, write_whole

if TYPE_CHECKING:
    from matplotlib.text import Text

_PANEL_SIZE = (6.5, 4.5)  # inches
_ROW_HEIGHT = 0.24  # inches
_NOTEBOOK_DPI = 90  # the widest figure then fits a notebook's column
_UNDATED: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def _styled() -> Iterator[None]:
    from matplotlib import rc_context

    with rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def plot(
    view: View, panel: str | None, path: str | PathLike[str] | None, axes: "Axes | None"
) -> "Figure | Axes":
    """What every public `plot` does. It returns the axes if there are any, or a new figure."""
    if path is not None:
        check_suffix(_as_path(path), PLOT_SUFFIXES)
    if axes is None:
        figure = make(view, panel)
        show_in_notebook(figure, partial(render, file_format="png", dpi=_NOTEBOOK_DPI))
    else:
        figure = _draw_into(axes, view, panel)
    if path is not None:
        save(figure, Path(path))
    return figure if axes is None else axes


def _as_path(path: object) -> Path:
    if not isinstance(path, str | PathLike):
        raise UsageError(
            "arguments",
            "The first argument of plot is the name of a file. To draw into axes, write "
            "plot(ax=ax).",
        )
    return Path(path)


def _draw_into(axes: Axes, view: View, panel: str | None) -> Figure:
    import matplotlib.axes

    if not isinstance(axes, matplotlib.axes.Axes):
        raise UsageError(
            "arguments",
            "`ax` takes one set of matplotlib axes, and this is of type {kind}. Give one "
            "at a time, and choose what it shows with {option.panel}.",
            kind=type(axes).__name__,
        )
    with _styled():
        _drawing_of(view, panel)(axes)
        _keep_text_plain(axes)
    return axes.figure.figure


def make(view: View, panel: str | None = None) -> Figure:
    import matplotlib.figure

    with _styled():
        figure = matplotlib.figure.Figure(SIZE)
        _draw(view, figure, panel)
    return figure


def _draw(view: View, figure: Figure, panel: str | None) -> None:
    if panel is not None:  # it fills the figure, at a size to paste into a report
        figure.set_size_inches(*_PANEL_SIZE)
        figure.set_layout_engine("constrained")
        axes = figure.add_subplot()
        _drawing_of(view, panel)(axes)
        figure.set_figheight(max(_PANEL_SIZE[1], _ROW_HEIGHT * len(axes.get_yticks())))
    elif view.by_hand:
        view.by_hand.whole(figure)
    else:
        draw_panels(figure, view.caption or view.title, view.panels())
    for axes in figure.axes:
        _set_subscripts(axes)
    for one in figure.legends:
        for text in one.get_texts():
            _lower_subscripts(text)


def _drawing_of(view: View, panel: str | None) -> Callable[[Axes], None]:
    """Of a panel by its name, or else of the main one."""
    if view.by_hand:
        drawings = view.by_hand.panels()
    else:
        panels = view.panels() if panel is None else view.all_panels()
        drawings = {one.name: partial(draw_panel, panel=one) for one in panels}
    if panel is not None and panel not in drawings:
        raise UsageError(
            "panel",
            "This figure has no panel {panel!r}. Choose one of: {known}.",
            panel=panel,
            known=", ".join(drawings),
        )
    return drawings[panel or next(iter(drawings))]


def _keep_text_plain(axes: Axes) -> None:
    """Axes that were made outside `_styled` would take a $ in a user's label for mathematics."""
    from matplotlib.text import Text

    for text in axes.findobj(Text):
        if "$" in text.get_text():
            text.set_parse_math(False)
    _set_subscripts(axes)


def _set_subscripts(axes: Axes) -> None:
    legend = axes.get_legend()
    labels = [axes.title, axes.xaxis.label, axes.yaxis.label]
    for text in [*labels, *(legend.get_texts() if legend else ())]:
        _lower_subscripts(text)


def _lower_subscripts(label: "Text") -> None:
    """Only text with no $ or backslash of its own is handed to matplotlib's mathematics."""
    text = label.get_text()
    if SUBSCRIPT.search(text) and not set(text) & set("$\\"):
        label.set(text=SUBSCRIPT.sub(r"\1$_\\mathregular{\2}$", text), parse_math=True)


def render(figure: Figure, file_format: str, dpi: int = 120) -> bytes:
    buffer = io.BytesIO()
    with _styled():
        figure.savefig(buffer, format=file_format, dpi=dpi, metadata=_UNDATED[file_format])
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
