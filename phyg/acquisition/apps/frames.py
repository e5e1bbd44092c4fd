"""A pandas DataFrame as a `Recording`, read by the same rules as a file."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from phyg.acquisition.apps.columns import select_columns
from phyg.acquisition.apps.readings import to_recording, unit_factor
from phyg.acquisition.recording import Recording
from phyg.acquisition.tables.cells import decimal_mark
from phyg.acquisition.tables.table import Layout, Table, TableBuilder

if TYPE_CHECKING:
    import pandas as pd

_NAME = "DataFrame"


def from_frame(frame: "pd.DataFrame", unit: str | None = None) -> Recording:
    if frame.index.name is not None and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    parts = [_column(str(n) if isinstance(n, str) else "", cells) for n, cells in frame.items()]
    table = Table(
        _NAME,
        tuple(part.headers[0] for part in parts),
        tuple(part.columns[0] for part in parts),
        {i: part.texts[0] for i, part in enumerate(parts) if part.texts},
    )
    found = [to_recording(table, s, "", unit_factor(unit)) for s in select_columns(table)]
    return next((r for r in found if r.sensor == "accelerometer"), found[0])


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
        builder.layout = replace(builder.layout, mark=decimal_mark(texts, point_may_group=False))
        builder.add_rows([text] for text in texts)
    return builder.finish()
