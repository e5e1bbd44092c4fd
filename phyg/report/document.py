"""What a command has to show, apart from the medium that shows it.

Blocks hold plain text, never markup: each medium escapes it in its own way, so a user's
file name or label stays text everywhere.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from phyg.provenance import Provenance
from phyg.report.maths import Maths
from phyg.report.panels import Panel
from phyg.report.style import Axes, Figure

PLOT_SUFFIXES = (".png", ".svg", ".pdf")
REPORT_SUFFIXES = (".html", ".md", ".tex")
# The subscripts of our own symbols, such as u_c and ν_eff, which print can set properly.
SUBSCRIPT = re.compile(
    r"(?<![A-Za-z0-9_./\\-])([A-Za-zα-ω])_(eff|ref|eq|[xyz]{2}|[ABcxyzi012])(?![A-Za-z0-9_-]|\.\w)"
)


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    """`result` stands out, `formula` is a line of working, `note` is small print.
    `own` is what a student wrote, which is set exactly as it is.

    A medium that can typeset shows `maths` in place of the text. In a summary, each of the
    `glosses` says in words what the text means, and stands beside it.
    """

    text: str
    tone: Literal["plain", "result", "formula", "note", "warning", "own"] = "plain"
    maths: Maths | None = None
    glosses: Sequence[str] = ()


@dataclass(frozen=True)
class Table:
    """The first `labels` columns are text, set left; the others are numbers, set right."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1


@dataclass(frozen=True)
class Sketch:
    """A small bar chart, with a caption under each end. Only a terminal shows it."""

    heights: Sequence[float]
    left: str
    right: str


@dataclass(frozen=True)
class Place:
    """A place in a written report that is filled when it is written, or where a page ends.

    `figure` holds the first panel; without it, the whole figure comes last. `blank` is room to
    write by hand. The others are fields of `StudentText`.
    """

    kind: Literal[
        "aim", "apparatus", "procedure", "left_out", "conclusions", "figure", "blank", "new_page"
    ]


@dataclass(frozen=True)
class StudentText:
    """What only the student can write in a report. `left_out` pairs some data with the reason."""

    title: str = ""
    author: str = ""
    aim: str = ""
    apparatus: str = ""
    procedure: str = ""
    conclusions: str = ""
    left_out: Sequence[tuple[str, str]] = ()


Block = Heading | Paragraph | Table | Sketch | Place
GAP = Paragraph("")


def formula(text: str) -> Paragraph:
    return Paragraph(text, "formula")


def spaced(*groups: Sequence[Block]) -> list[Block]:
    """The groups that are not empty, with a gap between them."""
    return [block for group in groups if group for block in (GAP, *group)][1:]


@dataclass(frozen=True)
class Source:
    """Where data came from: a name, the SHA-256 of its bytes, and the phone, where known."""

    name: str
    sha256: str | None = None
    phone: str | None = None
    read: Provenance | None = None


@dataclass(frozen=True)
class ByHand:
    """A figure that is drawn with matplotlib itself, so that no page can show it."""

    whole: Callable[[Figure], None]
    panels: Callable[[], Mapping[str, Callable[[Axes], None]]]  # each alone; the main one first


@dataclass(frozen=True)
class View:
    """Every way of showing one result. The parts are functions: only those asked for are made.

    `summary` is for the terminal, `details` for a written report, and `data` for JSON. The figure
    has the panels under the `caption`, unless it is drawn `by_hand`.
    A written report adds the figure, `sources` and `options` itself.
    """

    title: str
    summary: Callable[[], Sequence[Block]]
    details: Callable[[], Sequence[Block]]
    data: Callable[[], dict[str, Any]]
    by_hand: ByHand | None = None
    sources: Sequence[Source] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    warnings: Sequence[dict[str, Any]] = ()
    all_panels: Callable[[], Sequence[Panel]] = tuple
    caption: str = ""

    def panels(self) -> list[Panel]:
        """Those that show something, the main one first."""
        return [panel for panel in self.all_panels() if not panel.trivial]
