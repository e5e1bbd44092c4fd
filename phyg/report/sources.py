"""What was read, as a line of text and as JSON."""

from collections.abc import Sequence
from typing import Any

from phyg.provenance import Provenance
from phyg.report.document import Paragraph, Source
from phyg.report.language import say
from phyg.report.numbers import as_typed

_MOST_NAMES = 3  # of files that were read alike; more would bury the columns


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
    if read.line:
        source = say("{source}, line {line}", source=source, line=read.line)
    parts = [", ".join(read.columns)]
    parts += [say("in {unit}", unit=read.unit)] if read.unit else []
    parts += [
        say("{name} = {value}, a constant", name=name, value=as_typed(value))
        for name, value in read.constants
    ]
    return say("Read from {source}: {columns}.", source=source, columns="; ".join(parts))


def read_data(sources: Sequence[Source]) -> list[dict[str, Any]]:
    return [
        {
            "source": source.name,
            "table": source.read.table,
            "columns": source.read.columns,
            "unit": source.read.unit,
            "constants": dict(source.read.constants),
        }
        for source in sources
        if source.read
    ]
