"""Workbooks: .xls, .xlsx and .ods."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from phyg.acquisition import limits, refusals
from phyg.acquisition.tables.cells import Cell, is_text
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.delimited import grid_of, read_delimited
from phyg.acquisition.tables.grid import Grid
from phyg.acquisition.tables.table import Sheet, Table, table_from_grid
from phyg.acquisition.tables.text import Member
from phyg.errors import InputError

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CELL_ADDRESS = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{0,7})(\d{1,12})["']""")


def open_workbook(path: Path, aside: Sequence[str]) -> tuple[list[Sheet], list[list[list[Cell]]]]:
    """The sheets of a workbook, and apart from them the rows of each sheet named in `aside`."""
    from python_calamine import CalamineWorkbook

    limits.check_size(path.name, path.stat().st_size, limits.MAX_DOCUMENT_BYTES)
    with _failing_cleanly(path), path.open("rb") as stream:
        book = CalamineWorkbook.from_filelike(stream)  # by content, whatever the extension
    names = [name for name in book.sheet_names if name not in aside]
    sheets = [
        Sheet(name, partial(_table, book, name, path), path, partial(_grid, book, name, path))
        for name in names
    ]
    return sheets, [_rows(book, name, path) for name in aside]


def check_xlsx(source: str, archive: zipfile.ZipFile) -> None:
    """Refuse a workbook that would fill the memory: one far cell is enough to make a vast sheet."""
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_size(source, unpacked, limits.MAX_DOCUMENT_BYTES)
    for member in archive.infolist():
        rows, columns, unnumbered, cells, tail = 0, 1, 0, 0, b""
        with archive.open(member) as stream:
            while block := stream.read(1 << 22):
                text, tail = tail + block, block[-64:]
                if b"<!ENTITY" in text:
                    raise refusals.corrupt(source)
                found = _CELL_ADDRESS.findall(text)
                letters = {column.upper() for column, _ in found}
                columns = max([columns, *map(_column_number, letters)])
                rows = max([rows, *(int(row) for _, row in found)])
                unnumbered += block.count(b"<row")
                cells += block.count(b"<c")
                limits.check_rows(source, max(rows, unnumbered), columns, limits.MAX_SHEET_CELLS)
                limits.check_rows(source, 1, cells, limits.MAX_SHEET_CELLS)


def check_ods(source: str, archive: zipfile.ZipFile) -> None:
    """Likewise. In this format a row or a cell may stand for a million like it."""
    from defusedxml.ElementTree import ParseError, iterparse

    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_size(source, unpacked, limits.MAX_DOCUMENT_BYTES)
    row, column, widest, filled = 0, 0, 1, False
    try:
        with archive.open("content.xml") as stream:
            for _, element in iterparse(stream):
                tag = element.tag.removeprefix(_ODS_TABLE)
                if tag.endswith("table-cell"):
                    column += int(element.get(f"{_ODS_TABLE}number-columns-repeated", 1))
                    if len(element) or any(
                        "value" in key or "formula" in key for key in element.attrib
                    ):
                        widest, filled = max(widest, column), True
                elif tag == "table-row":
                    row += int(element.get(f"{_ODS_TABLE}number-rows-repeated", 1))
                    limits.check_rows(source, row * filled, widest, limits.MAX_SHEET_CELLS)
                    column, filled = 0, False
                    element.clear()
                elif tag == "table":
                    row, widest = 0, 1
    except InputError:
        raise
    except (ParseError, ValueError, LookupError) as error:
        raise refusals.corrupt(source) from error


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


@contextmanager
def _failing_cleanly(path: Path) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, PermissionError):
        raise
    except BaseException as error:  # calamine reports some faults as a Rust panic
        raise refusals.corrupt(path.name) from error


def _rows(book: "CalamineWorkbook", name: str, path: Path) -> list[list[Cell]]:
    if name not in book.sheet_names:
        return []
    with _failing_cleanly(path):
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    return [[_cell(value) for value in row] for row in rows]


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.time | datetime.timedelta) and "." in str(value):
        return str(value).rstrip("0")  # a stopwatch's hundredths come back as microseconds
    return str(value)


def _grid(book: "CalamineWorkbook", name: str, path: Path, choices: Choices) -> Grid:
    rows = _rows(book, name, path)
    text = _as_text_file(rows, path)
    return grid_of(text, choices) if text else Grid(rows)


def _table(book: "CalamineWorkbook", name: str, path: Path, choices: Choices) -> Table:
    rows = _rows(book, name, path)
    if text := _as_text_file(rows, path):
        return read_delimited(text, None, choices)
    return table_from_grid(path.name, Grid(rows), choices)


def _as_text_file(rows: list[list[Cell]], path: Path) -> Member | None:
    """A CSV that a spreadsheet opened with the wrong delimiter has a whole row in each cell."""
    filled = ([cell for cell in row if cell != ""] for row in rows)
    if not all(len(row) <= 1 and all(map(is_text, row)) for row in filled):
        return None
    data = "".join(f"{''.join(map(str, row))}\n" for row in rows).encode()
    return Member(path.name, len(data), lambda: io.BytesIO(data), path)
