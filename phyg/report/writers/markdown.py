"""Blocks as Markdown, with GitHub's tables."""

import re
from collections.abc import Sequence
from html import escape

from phyg.report.document import Block, Heading, Paragraph, Table
from phyg.report.language import say
from phyg.report.terminal import printable
from phyg.report.writers.contents import FIGURE, Contents

# An underscore inside a word means nothing, and is left for the sake of those who read the source.
_MARKUP = re.compile(r"[\\`*\[\]|#~$]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|:(?=//)|(?<=www)\.")
_NUMBERED = re.compile(r"^(\d+)([.)]\s)")


def page(contents: Contents, image: str) -> str:
    figure = f"![{_text(say('Figure'))}]({image})"
    body = (figure if block == FIGURE else _block(block) for block in contents.blocks)
    parts = [f"# {_text(contents.title)}", _text(contents.byline), *filter(None, body)]
    return "\n\n".join(parts) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return f"## {_text(text)}"
        case Paragraph(text, "result"):
            return f"**{_text(text)}**"
        case Paragraph(text, "formula" | "warning"):
            return f"> {_text(text)}"
        case Paragraph(text):
            return _text(text)
        case Table(headers, rows, labels):
            rule = "".join("|:--" if i < labels else "|--:" for i in range(len(headers))) + "|"
            return "\n".join([_row(headers), rule, *map(_row, rows)])
    return ""


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(map(_text, cells))} |"


def _text(text: str) -> str:
    escaped = _MARKUP.sub(r"\\\g<0>", escape(printable(text).strip(), quote=False))
    return _NUMBERED.sub(r"\1\\\2", escaped)
