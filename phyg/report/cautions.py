"""Warnings, as JSON and as paragraphs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from phyg.errors import Notice
from phyg.report.document import Block, Heading, Paragraph
from phyg.report.language import say
from phyg.sentences import Phrase

Caution = dict[str, Any]  # a stable `code`, a `message`, and the `figures` in it


def worded(notices: Iterable[Notice], sentences: Mapping[str, str]) -> list[Caution]:
    """Each notice with its sentence, in the reader's language."""
    return [
        {
            "code": notice.code,
            "message": say(sentences[notice.code], **notice.figures),
            "figures": {name: x for name, x in notice.figures.items() if not isinstance(x, Phrase)},
        }
        for notice in notices
    ]


def warning_lines(warnings: Iterable[Caution]) -> list[Paragraph]:
    return [Paragraph(warning["message"], "warning") for warning in warnings]


def warning_section(warnings: Sequence[Caution]) -> list[Block]:
    return [Heading(say("Warnings")), *warning_lines(warnings)] if warnings else []
