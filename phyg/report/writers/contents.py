"""What a written report holds, whatever its format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from phyg.report.document import Block, Heading, Paragraph, Sketch, Table, View
from phyg.report.language import number, say
from phyg.report.sources import read_lines
from phyg.version import __version__

# The subscripts of our own symbols, such as u_c and ν_eff, which print can set properly.
SUBSCRIPT = re.compile(
    r"(?<![A-Za-z0-9_./\\-])([A-Za-zα-ω])_(eff|ref|[xyz]{2}|[ABcxyzi012])(?![A-Za-z0-9_-]|\.\w)"
)


@dataclass(frozen=True)
class Contents:
    """The figure stands between the `body` and the `record` of where the data came from."""

    title: str
    body: Sequence[Block]
    record: Sequence[Block]


def contents_of(view: View) -> Contents:
    body: list[Block] = []
    for block in view.details():
        if isinstance(block, Table):
            body += _without_constant_columns(block)
        elif not isinstance(block, Sketch) and block.text:
            body.append(block)
    return Contents(view.title, body, list(_record(view)))


def _without_constant_columns(table: Table) -> list[Block]:
    """A column that says the same in every row is said once, under the table."""
    if len(table.rows) < 2:
        return [table]
    columns = list(zip(*table.rows, strict=True))
    varied = [i for i, column in enumerate(columns) if len(set(column)) > 1] or [0]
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
    return number(value, ".12g") if isinstance(value, float) else str(value)
