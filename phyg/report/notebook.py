"""Shows a figure in a Jupyter notebook, with no magic and without pyplot.

pyplot is avoided because it keeps every figure for ever, and may open windows.
"""

import sys
from collections.abc import Callable

from phyg.report.style import Figure


def show_in_notebook(figure: Figure, as_png: Callable[[Figure], bytes]) -> None:
    """Once: as the value of the cell, or else when the cell ends. Elsewhere it does nothing."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    if ipython is None or shell is None or not hasattr(shell, "kernel"):
        return
    picture = _Picture(figure, as_png)
    figure._repr_mimebundle_ = picture  # type: ignore[attr-defined]

    def at_end_of_cell() -> None:
        shell.events.unregister("post_execute", at_end_of_cell)
        if not picture.was_shown:
            ipython.display.display(figure)

    shell.events.register("post_execute", at_end_of_cell)


class _Picture:
    """What Jupyter calls to display a figure. A class, so that the figure still pickles."""

    def __init__(self, figure: Figure, as_png: Callable[[Figure], bytes]) -> None:
        self._figure, self._as_png, self.was_shown = figure, as_png, False

    def __call__(self, **_: object) -> dict[str, bytes]:
        self.was_shown = True
        return {"image/png": self._as_png(self._figure)}
