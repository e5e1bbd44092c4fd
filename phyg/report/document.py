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
from phyg.report.style import Figure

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

    A medium that can typeset shows `maths` in place of the text. In a summary, each of the
    `glosses` says in words what the text means, and stands beside it.
    """

    text: str
    tone: Literal["plain", "result", "formula", "note", "warning"] = "plain"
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


Block = Heading | Paragraph | Table | Sketch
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
class View:
    """Every way of showing one result. The parts are functions: only those asked for are made.

    `summary` is for the terminal, `details` for a written report, `data` for JSON, and `draw`
    fills an empty figure. A written report adds the figure, `sources` and `options` itself.
    """

    title: str
    summary: Callable[[], Sequence[Block]]
    details: Callable[[], Sequence[Block]]
    data: Callable[[], dict[str, Any]]
    draw: Callable[[Figure], None]
    sources: Sequence[Source] = ()
    options: Mapping[str, object] = field(default_factory=dict)
    warnings: Sequence[dict[str, Any]] = ()
