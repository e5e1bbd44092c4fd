"""A plot as data. `drawing` gives it to matplotlib, and a page's panels.js gives it to plotly."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, TypeAlias

from phyg.report.style import BLUE, INK

Numbers: TypeAlias = "Sequence[float] | Any"  # or an array
Symbol = Literal["circle", "circle-open", "dot", "square", "x", "triangle-up", "triangle-down"]
TableCell = tuple[str, int, int | None]  # a file's name, a line of it, and a column if one is meant


@dataclass(frozen=True, eq=False)
class Points:
    """Measured points. With no `label` they stay out of the legend, as every mark does."""

    x: Numbers
    y: Numbers
    label: str = ""
    colour: str = BLUE
    symbol: Symbol = "circle"
    u: "Numbers | None" = None  # the bar on each y
    u_x: "Numbers | None" = None
    cells: Sequence[Sequence[TableCell]] = ()  # where each point came from, for a tap on it


@dataclass(frozen=True, eq=False)
class Curve:
    """A model, drawn through these points."""

    x: Numbers
    y: Numbers
    label: str = ""
    colour: str = INK
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Band:
    """The area between two curves."""

    x: Numbers
    low: Numbers
    high: Numbers
    label: str = ""
    colour: str = BLUE


@dataclass(frozen=True, eq=False)
class Histogram:
    counts: Numbers
    edges: Numbers
    label: str = ""


@dataclass(frozen=True)
class Rule:
    """A line right across the panel, where one `axis` has this `value`."""

    axis: Literal["x", "y"]
    value: float
    label: str = ""
    colour: str = INK
    dashed: bool = False


@dataclass(frozen=True)
class Stretches:
    """Shaded ranges of x, each with a short `caption` if there are any."""

    spans: Sequence[tuple[float, float]]
    label: str
    colour: str
    captions: Sequence[str] = ()


@dataclass(frozen=True)
class Bars:
    """A horizontal bar for some of the panel's `rows`, by their places, with its size in words."""

    rows: Sequence[int]
    sizes: Sequence[float]
    texts: Sequence[str]
    label: str = ""
    colour: str = BLUE


Mark = Points | Curve | Band | Histogram | Rule | Stretches | Bars


@dataclass(frozen=True)
class Panel:
    """One plot. Its text is in the reader's language. A range that is not given fits the marks."""

    name: str  # stable; users choose a panel by it
    title: str
    x_label: str
    y_label: str
    marks: Sequence[Mark]
    _: KW_ONLY
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    log: Literal["", "x", "xy"] = ""
    counted: bool = False  # x takes whole numbers only
    rows: Sequence[str] = ()  # the names along y, for `Bars`
    wide: bool = False  # it takes a whole row of the figure
    trivial: bool = False  # it shows nothing, so it is drawn only if it is asked for by name
    window: bool = False  # a page lets the user drag along x, to choose the time to use


def panel_data(panel: Panel) -> dict[str, Any]:
    """For a page."""
    marks = [{"kind": type(mark).__name__, **vars(mark)} for mark in panel.marks]
    return {**vars(panel), "marks": marks}
