"""A comparison's table as CSV or xlsx. A name is always text, never a formula."""

import io
import math
import statistics
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import getitem
from typing import Any

from phyg.gum import Budget
from phyg.methods.consensus.entry import Entry
from phyg.methods.consensus.model import Consensus, Standing
from phyg.methods.consensus.words import remarks
from phyg.report.language import decimal_mark, explain, number, say
from phyg.report.terminal import printable
from phyg.sentences import phrase

Cell = str | float | None

SUFFIXES = (".csv", ".xlsx")
COLUMNS = {
    "name": phrase("name"),
    "phone": phrase("phone"),
    "method": phrase("method"),
    "n": "N",
    "s": "s (m/s²)",
    "u_a": "u_A (m/s²)",
    "basic_value": phrase("basic: g (m/s²)"),
    "basic_u": phrase("basic: u (m/s²)"),
    "full_value": phrase("full: g (m/s²)"),
    "full_u": phrase("full: u (m/s²)"),
    "full_dof": phrase("full: ν"),
    "full_k": phrase("full: k"),
    "full_U": phrase("full: U (m/s²)"),
    "weight": phrase("weight"),
    "note": phrase("note"),
}


def row_of(standing: Standing) -> dict[str, Cell]:
    entry, basic = standing.entry, standing.entry.basic
    return {
        **{key: getattr(entry, key) for key in ("name", "phone", "method", "n", "s", "u_a")},
        "basic_value": basic.value if basic else None,
        "basic_u": basic.u if basic else None,
        **_full(entry.full),
        "weight": standing.weight,
        "note": remarks(standing),
        **{key: cell for key, _, cell in _own_cells(entry)},
    }


def own_columns(standings: Iterable[Standing]) -> dict[str, str]:
    """The key and the header of each column that the methods of these results add."""
    return {key: header for one in standings for key, header, _ in _own_cells(one.entry)}


def _own_cells(entry: Entry) -> Iterator[tuple[str, str, Cell]]:
    """With their keys and headers. Trials give each distance, and the mean time at it."""
    if entry.record is None:
        return
    for column in entry.record.columns:
        yield column.key, say(column.header), _number_at(entry.data, column.path)
    if keys := entry.record.trial_keys:
        for n, distance in enumerate(dict.fromkeys(x for x, _ in entry.timings), start=1):
            mean = statistics.fmean(time for x, time in entry.timings if x == distance)
            yield f"{keys.distance}_{n}", say(keys.headers[0], n=n), distance
            yield f"{keys.time}_{n}", say(keys.headers[1], n=n), mean


def _number_at(data: Any, path: Sequence[str | int]) -> float | None:
    """A saved result may lack it, or hold anything there."""
    try:
        return float(reduce(getitem, path, data))
    except (LookupError, TypeError, ValueError, OverflowError):
        return None


def _full(budget: Budget) -> dict[str, Cell]:
    return {f"full_{key}": getattr(budget, key) for key in ("value", "u", "dof", "k", "U")}


def render(comparison: Consensus, file_format: str) -> bytes:
    """The methods' own columns come last, so that the others never move."""
    columns, found, standings = COLUMNS, list(_rows(comparison)), comparison.standings
    if len(comparison.rounds) > 1:
        columns = {**COLUMNS, "round": phrase("round")}
        found = [
            row | {"round": one.number} for one in comparison.rounds for row in _rows(one.outcome)
        ]
        standings = tuple(s for one in comparison.rounds for s in one.outcome.standings)
    headers = {key: say(header) for key, header in columns.items()} | own_columns(standings)
    rows: list[list[Cell]] = [list(headers.values())]
    rows += [[_tidy(row.get(key)) for key in headers] for row in found]
    return _xlsx(rows) if file_format == "xlsx" else _csv(rows)


def _rows(comparison: Consensus) -> Iterator[dict[str, Cell]]:
    yield from map(row_of, comparison.standings)
    for refusal in comparison.refused:
        yield {"name": refusal.name, "note": explain(refusal.error)}
    if comparison.consensus:
        yield {"name": say("consensus"), "method": "consensus", **_full(comparison.consensus)}


def _tidy(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return printable(cell).replace("\ufffe", "?").replace("\uffff", "?") or None
    return cell if cell is not None and math.isfinite(cell) else None


def _csv(rows: list[list[Cell]]) -> bytes:
    """With the mark and the separator that a spreadsheet in the reader's language expects."""

    def field(cell: Cell) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else number(cell, ".12g")
        guard = "'" if cell.lstrip().startswith(tuple("=+-@＝＋－＠")) else ""
        # Always quoted, so that neither separator can start a new cell inside a name.
        return '"' + guard + cell.replace('"', '""') + '"'

    delimiter = ";" if decimal_mark() == "," else ","
    return "".join(delimiter.join(map(field, row)) + "\r\n" for row in rows).encode("utf-8-sig")


def _xlsx(rows: list[list[Cell]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "g", "B2"
    for y, row in enumerate(rows, start=1):
        for x, value in enumerate(row, start=1):
            cell = sheet.cell(y, x, value)
            cell.font = Font(bold=y == 1)
            if isinstance(value, str):
                cell.data_type, cell.quotePrefix = "s", True
    for x, column in enumerate(zip(*rows, strict=True), start=1):
        longest = max(len(cell) for cell in column if isinstance(cell, str))
        sheet.column_dimensions[get_column_letter(x)].width = min(40, max(12, longest + 2))
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
