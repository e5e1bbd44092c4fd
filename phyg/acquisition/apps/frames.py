"""A pandas DataFrame as a `Recording`, read by the same rules as a file."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from phyg.acquisition.apps.readings import reads_near_g, recordings_in
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.cells import Cell, decimal_mark
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.grid import MOST_ROWS, Grid
from phyg.acquisition.tables.head import SAMPLE_ROWS, Head, clock_columns, with_units
from phyg.acquisition.tables.table import Sheet, Table, TableBuilder, table_from_grid
from phyg.digits import PLAIN
from phyg.errors import InputError, Notice, UsageError

if TYPE_CHECKING:
    import pandas as pd

_NAME = "DataFrame"
_TWO_CELLS = re.compile(r"\d *[\t;]\s*-?\d|\.\d+ +-?\d")  # 98 700 is one number
_NUMBER = re.compile(rf" *{PLAIN.pattern}(?:\.\d+)? *")  # pandas renames a second 0.5 as 0.5.1


def from_frame(frame: "pd.DataFrame", choices: Choices) -> Recording:
    found = recordings_in(sheet_of(frame, choices).load(choices), "", None, choices)
    with_g = [one for one in found if one.sensor == "accelerometer"]
    return next((one for one in with_g if reads_near_g(one.values, 1.0)), (with_g or found)[0])


def sheet_of(frame: "pd.DataFrame", choices: Choices) -> Sheet:
    if choices != Choices(choices.unit, choices.columns, transpose=choices.transpose):
        raise UsageError(
            "already_read",
            "A DataFrame has no sheets, lines or decimal marks to choose. Select its rows with "
            "pandas.",
        )
    _require_split(frame)
    named_index = frame.index.name is not None and frame.index.name not in frame.columns
    if named_index or frame.index.dtype.kind in "mMO":
        frame = frame.reset_index(allow_duplicates=True)
    columns = [_named(place, name, cells) for place, (name, cells) in enumerate(frame.items())]
    if len(frame) >= MOST_ROWS:
        return Sheet(_NAME, lambda _: _long_table(columns), Path())
    headers = [header for header, _ in columns]
    rows = list(zip(*(map(_cell, cells) for _, cells in columns), strict=True))
    grid = Grid([headers, *rows] if any(headers) else rows)
    load = partial(_short_table, grid, any(headers), _doubts_about(list(frame.columns)))
    return Sheet(_NAME, load, Path(), lambda _: grid)


def _require_split(frame: "pd.DataFrame") -> None:
    """pandas splits a file at commas only, unless it is told otherwise."""
    if frame.shape[1] != 1 or frame.iloc[:, 0].dtype.kind in "mM":
        return
    unsplit = [cell for cell in frame.iloc[:SAMPLE_ROWS, 0] if _TWO_CELLS.search(str(cell))]
    # With decimal commas, the start of each row has gone into the index instead.
    unsplit += [label for label in frame.index[:SAMPLE_ROWS] if re.search(r"\d[\t;]", str(label))]
    if len(unsplit) > 1:
        raise InputError(
            "ambiguous_columns",
            "This DataFrame has one column, with whole rows in it: pandas did not split the file. "
            "Give phyg the path of the file, or give pandas the separator as sep.",
        )


def _doubts_about(labels: list[object]) -> tuple[Notice, ...]:
    """pandas takes the first row of a file as its header, even if it is a row of readings."""
    are_numbers = all(isinstance(one, str) and _NUMBER.fullmatch(one) for one in labels)
    return (Notice("numbers_as_names"),) if labels and are_numbers else ()


def _named(place: int, name: object, cells: "pd.Series[float]") -> tuple[str, "pd.Series[float]"]:
    """Without what pandas adds to a header that was blank or came twice."""
    header = "" if name == place else re.sub(r"^Unnamed: \d+$|(?<=\D)\.\d+$", "", str(name))
    if cells.dtype.kind not in "mM":
        return header, cells
    is_clock = cells.dtype.kind == "M" or header == "index" or cells.is_monotonic_increasing
    zero = cells.min() if cells.dtype.kind == "M" else np.timedelta64(0, "s")
    seconds = (cells - zero) / np.timedelta64(1, "s")  # type: ignore[operator]
    return ("Time (s)" if is_clock else f"{header} (s)"), seconds


def _cell(value: object) -> Cell:
    if isinstance(value, int | float | np.number) and not isinstance(value, bool):
        return "" if np.isnan(value) else float(value)
    return "" if str(value) in ("None", "<NA>") else str(value)


def _short_table(
    grid: Grid, has_header: bool, notices: tuple[Notice, ...], choices: Choices
) -> Table:
    header = None if choices.transpose else has_header
    table = table_from_grid(_NAME, grid, replace(choices, header=header))
    return replace(table, notices=(*table.notices, *notices))


def _long_table(columns: list[tuple[str, "pd.Series[float]"]]) -> Table:
    parts = [_column(*column) for column in columns]
    return Table(
        _NAME,
        tuple(part.headers[0] for part in parts),
        tuple(part.columns[0] for part in parts),
        {i: part.texts[0] for i, part in enumerate(parts) if part.texts},
        clocks={i: part.clocks[0] for i, part in enumerate(parts) if part.clocks},
    )


def _column(header: str, cells: "pd.Series[float]") -> Table:
    """One column as a table of its own."""
    if cells.dtype.kind in "fiu":
        builder = TableBuilder(_NAME, Head(0, (header,), "."))
        builder.add_columns([np.asarray(cells.astype(float), dtype=float)])
        return builder.finish()
    rows = [[str(cell)] for cell in cells.fillna("")]
    mark = decimal_mark((row[0] for row in rows), point_may_group=False)
    head = Head(0, (header,), mark, clocks=clock_columns(rows, 1))
    builder = TableBuilder(_NAME, with_units(head, rows[:SAMPLE_ROWS]))
    builder.add_rows(rows)
    return builder.finish()
