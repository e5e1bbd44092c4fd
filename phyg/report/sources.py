"""What was read, as a line of text and as JSON."""

from collections.abc import Sequence
from typing import Any

from phyg.provenance import Provenance
from phyg.report.document import Paragraph, Source
from phyg.report.language import say
from phyg.report.numbers import as_typed

_MOST_NAMES = 3  # of files that were read alike; more would bury the columns
_MOST_UNUSED = 30  # columns, or ranges of lines; the JSON has them all


def read_lines(sources: Sequence[Source]) -> list[Paragraph]:
    """One line for all the sources that were read alike."""
    alike: dict[Provenance, list[str]] = {}
    for source in sources:
        if source.read:
            alike.setdefault(source.read, []).append(source.name)
    return [Paragraph(_line(names, read), "note") for read, names in alike.items()]


def _line(names: Sequence[str], read: Provenance) -> str:
    source = ", ".join(names) if len(names) <= _MOST_NAMES else say("{n} files", n=len(names))
    if read.table:
        source = say('{source}, table "{table}"', source=source, table=read.table)
    if read.turned:
        source = say("{source}, with rows and columns swapped", source=source)
    if read.line:
        source = say("{source}, line {line}", source=source, line=read.line)
    parts = [", ".join(read.columns)]
    parts += [say("in {unit}", unit=read.unit)] if read.unit else []
    parts += [
        say("{name} = {value}, a constant", name=name, value=as_typed(value))
        for name, value in read.constants
    ]
    text = say("Read from {source}: {columns}.", source=source, columns="; ".join(parts))
    unused = [_first(read.unused_columns)] if read.unused_columns else []
    unused += [say("line {line}", line=_first(read.unused_lines))] if read.unused_lines else []
    return f"{text} {say('Not used: {what}.', what='; '.join(unused))}" if unused else text


def _first(names: Sequence[str]) -> str:
    return ", ".join([*names[:_MOST_UNUSED], *["…"] * (len(names) > _MOST_UNUSED)])


def read_data(sources: Sequence[Source]) -> list[dict[str, Any]]:
    return [
        {
            "source": source.name,
            "table": source.read.table,
            "columns": source.read.columns,
            "unit": source.read.unit,
            "constants": dict(source.read.constants),
            "unused": [
                *source.read.unused_columns,
                *(f"line {lines}" for lines in source.read.unused_lines),
            ],
        }
        for source in sources
        if source.read
    ]
