"""A pandas DataFrame as a `Recording`, read by the same rules as a file."""

from typing import TYPE_CHECKING

import numpy as np

from phyg.acquisition.apps.readings import reads_near_g, recordings_in
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.cells import decimal_mark
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.layout import SAMPLE_ROWS, Layout, clock_columns
from phyg.acquisition.tables.table import Table, TableBuilder
from phyg.errors import UsageError

if TYPE_CHECKING:
    import pandas as pd

_NAME = "DataFrame"


def from_frame(frame: "pd.DataFrame", choices: Choices) -> Recording:
    found = recordings_in(table_of(frame, choices), "", None, choices)
    with_g = [one for one in found if one.sensor == "accelerometer"]
    return next((one for one in with_g if reads_near_g(one.values, 1.0)), (with_g or found)[0])


def table_of(frame: "pd.DataFrame", choices: Choices) -> Table:
    if choices != Choices(choices.unit, choices.columns):
        raise UsageError(
            "already_read",
            "A DataFrame has no sheets, lines or decimal marks to choose. Select its rows with "
            "pandas.",
        )
    if frame.index.name is not None and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    parts = [_column(str(n) if isinstance(n, str) else "", cells) for n, cells in frame.items()]
    return Table(
        _NAME,
        tuple(part.headers[0] for part in parts),
        tuple(part.columns[0] for part in parts),
        {i: part.texts[0] for i, part in enumerate(parts) if part.texts},
        clocks={i: part.clocks[0] for i, part in enumerate(parts) if part.clocks},
        spreads={i: part.spreads[0] for i, part in enumerate(parts) if part.spreads},
    )


def _column(header: str, cells: "pd.Series[float]") -> Table:
    """One column as a table of its own."""
    if cells.dtype.kind in "mM":
        seconds = (cells - cells.min()) / np.timedelta64(1, "s")  # type: ignore[operator]
        return _column("Time (s)", seconds)
    builder = TableBuilder(_NAME, Layout(0, (header,), "."))
    if cells.dtype.kind in "fiu":
        builder.add_columns([np.asarray(cells.astype(float), dtype=float)])
    else:
        texts = [str(cell) for cell in cells.fillna("")]
        mark = decimal_mark(texts, point_may_group=False)
        clocks = clock_columns([[text] for text in texts[:SAMPLE_ROWS]], 1)
        builder = TableBuilder(_NAME, Layout(0, (header,), mark, clocks=clocks))
        builder.add_rows([text] for text in texts)
    return builder.finish()
