"""What was read from a file. Every result shows it, so that a wrong choice can be seen."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Provenance:
    """`table` names the sheet or the file within, if the source holds several.

    `unit` is that of a recording's readings; a lab table's `columns` carry their own.
    `constants` are pairs of a name and a number that was given instead of a column.
    """

    table: str | None
    columns: tuple[str, ...]
    unit: str | None = None
    constants: tuple[tuple[str, float], ...] = ()
    line: int | None = None  # if only one line of the file was read
    turned: bool = False  # the table runs across, so its lines are the file's columns
    unused_columns: tuple[str, ...] = ()  # of numbers, that were passed over
    unused_lines: tuple[str, ...] = ()  # likewise, as ranges: 7, 9-12
