"""What a written report holds, whatever its format."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from phyg.digits import Typed
from phyg.gum.rounding import RAISE
from phyg.report.document import Block, Heading, Paragraph, Place, Sketch, StudentText, Table, View
from phyg.report.language import number, say
from phyg.report.numbers import as_typed
from phyg.report.sources import read_lines
from phyg.sentences import phrase
from phyg.version import __version__

_E_NOTATION = re.compile(r"([/√]?)(?<![\w.,])(\d+(?:[.,]\d+)?)e([-+]\d+)(²?)")


FIGURE = Place("figure")
_HEADINGS = {
    "aim": phrase("Aim"),
    "apparatus": phrase("Apparatus"),
    "procedure": phrase("Procedure"),
    "conclusions": phrase("Conclusions"),
}
_NO_TEXT = StudentText()


@dataclass(frozen=True)
class Contents:
    """A report's blocks. The `record` says where the data came from."""

    title: str
    body: Sequence[Block]
    record: Sequence[Block]
    byline: str = ""

    @property
    def blocks(self) -> list[Block]:
        """All of them in their order, with the place of the figure."""
        figure: list[Block] = [] if FIGURE in self.body else [Heading(say("Figure")), FIGURE]
        return [*self.body, *figure, *self.record]


def contents_of(view: View, text: StudentText = _NO_TEXT) -> Contents:
    """The report is dated today."""
    body: list[Block] = []
    for block in _with_own_words(view.details(), text):
        if isinstance(block, Table):
            rows = [
                [_with_powers(cell) if i >= block.labels else cell for i, cell in enumerate(row)]
                for row in block.rows
            ]
            body += _without_constant_columns(replace(block, rows=rows))
        elif isinstance(block, Paragraph) and block.tone == "formula":
            body.append(replace(block, text=_with_powers(block.text)))
        elif isinstance(block, Paragraph) and block.glosses:
            body.append(Paragraph(f"{block.text}, {' '.join(block.glosses)}", block.tone))
        elif isinstance(block, Place) or (not isinstance(block, Sketch) and block.text):
            body.append(block)
    now = datetime.date.today()
    today = say("{year}-{month:02}-{day:02}", year=now.year, month=now.month, day=now.day)
    byline = f"{text.author}, {today}" if text.author else today
    return Contents(text.title or view.title, body, list(_record(view)), byline)


def _with_own_words(blocks: Sequence[Block], text: StudentText) -> Iterator[Block]:
    """A report that has no places of its own gets what the student did write, around the rest."""
    if not any(isinstance(block, Place) for block in blocks):
        before = [Place(kind) for kind in ("aim", "apparatus", "procedure") if getattr(text, kind)]
        after = [Place("left_out"), *([Place("conclusions")] if text.conclusions else [])]
        blocks = [*before, *blocks, *after]
    for block in blocks:
        if isinstance(block, Place) and block.kind in _HEADINGS:
            lines = [line for line in getattr(text, block.kind).splitlines() if line.strip()]
            yield Heading(say(_HEADINGS[block.kind]))
            yield from (
                Paragraph(line, "own") if line else Place("blank") for line in lines or [""]
            )
        elif block == Place("left_out"):
            for data, reason in text.left_out:
                why = reason.strip() or say("none was given")
                yield Paragraph(say("Left out: {data}. Reason: {why}", data=data, why=why), "own")
        else:
            yield block


def _with_powers(text: str) -> str:
    """3.1e-19 as print has it. It gets brackets where an operator would split it."""

    def written(found: re.Match[str]) -> str:
        product = f"{found[2]} × 10{str(int(found[3])).translate(RAISE)}"
        return f"{found[1]}({product}){found[4]}" if found[1] or found[4] else product

    return _E_NOTATION.sub(written, text)


def _without_constant_columns(table: Table) -> list[Block]:
    """A column that says the same in every row is said once, under the table."""
    if len(table.rows) < 2:
        return [table]
    columns = list(zip(*table.rows, strict=True))
    varied = [i for i, column in enumerate(columns) if len(set(column)) > 1]
    if len(varied) < 2:  # what is left would not be a table
        return [table]
    shared = "; ".join(
        f"{table.headers[i]} = {column[0]}"
        for i, column in enumerate(columns)
        if i not in varied and column[0]
    )
    rest = Table(
        [table.headers[i] for i in varied],
        [[row[i] for i in varied] for row in table.rows],
        sum(i < table.labels for i in varied),
    )
    note = Paragraph(say("In every row: {shared}.", shared=shared), "note")
    return [rest, note] if shared else [rest]


def _record(view: View) -> Iterator[Block]:
    yield Heading(say("Record"))
    for source in view.sources:
        facts = [say("Source: {name}", name=source.name)]
        if source.phone:
            facts.append(say("phone: {phone}", phone=source.phone))
        if source.sha256:
            facts.append(f"SHA-256: {source.sha256}")
        yield Paragraph("; ".join(facts), "note")
    yield from read_lines(view.sources)
    options = "; ".join(f"{name} = {_shown(value)}" for name, value in view.options.items())
    yield Paragraph(say("Options: {options}", options=options or say("none")), "note")
    yield Paragraph(
        say("Computed by phyg {version}, following the GUM (JCGM 100).", version=__version__),
        "note",
    )


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if isinstance(value, list | tuple):
        return f"[{'; '.join(map(_shown, value))}]"
    if isinstance(value, Typed):
        return as_typed(value)
    return number(value, ".12g") if isinstance(value, float) else str(value)
