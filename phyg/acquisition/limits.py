"""How much phyg will read. Past a limit it refuses at once, before memory runs out."""

from phyg.errors import InputError

MAX_ROWS = 20_000_000
MAX_CELLS = 6 * MAX_ROWS
MAX_BYTES = 2_000_000_000  # unpacked
MAX_DOCUMENT_BYTES = 500_000_000  # a workbook or an XML state, which is held whole in memory
MAX_SHEET_CELLS = 20_000_000
MAX_COLUMNS = 1000
MAX_LINE = 1_000_000  # characters
MAX_MEMBERS = 1000  # files in a zip or folder


def check_size(source: str, size: int, limit: int = MAX_BYTES) -> None:
    if size > limit:
        raise InputError(
            "too_large",
            "{source} is {size:.0f} MB when unpacked, and the limit for such a file is {limit:.0f} "
            "MB. Export a shorter recording, as CSV.",
            source=source,
            size=size / 1e6,
            limit=limit / 1e6,
        )


def check_columns(source: str, columns: int, limit: int = MAX_COLUMNS) -> None:
    if columns > limit:
        raise InputError(
            "too_large",
            "{source} has {columns} columns, and the limit is {limit}. Copy the columns that you "
            "need to a separate file.",
            source=source,
            columns=columns,
            limit=limit,
        )


def check_rows(source: str, rows: int, columns: int = 1, cells: int = MAX_CELLS) -> None:
    if rows > MAX_ROWS or rows * columns > cells:
        raise InputError(
            "too_large",
            "{source} is too large: the limit is {rows:g} million rows and {cells:g} million "
            "cells. Export a shorter recording, as CSV.",
            source=source,
            rows=MAX_ROWS / 1e6,
            cells=cells / 1e6,
        )
