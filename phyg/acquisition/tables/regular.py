"""Parses blocks of regular rows in compiled code, which is many times faster than cell by cell.

A block that holds anything irregular gives None, and is left to the careful reader.
"""

import io
from collections.abc import Collection

import numpy as np

from phyg.acquisition.tables.table import RawColumn


def with_numpy(text: str, delimiter: str, mark: str, width: int) -> list[RawColumn] | None:
    """Only numbers. It saves the import of pandas, which takes longer than a small file."""
    if mark == ",":
        if "." in text or delimiter == ",":
            return None
        text = text.replace(",", ".")
    lines = text.replace("−", "-").removesuffix("\n").split("\n")
    if not all(map(str.strip, lines)):  # numpy would skip a blank line, and so lose the count
        return None
    try:
        rows = np.loadtxt(lines, delimiter=delimiter.strip(" ") or None, comments=None, ndmin=2)
    except ValueError:
        return None
    return list(rows.T) if rows.shape[1] == width else None


def with_pandas(
    text: str, delimiter: str, mark: str, width: int, worded: Collection[int]
) -> list[RawColumn] | None:
    """The `worded` columns are left as text."""
    import pandas as pd

    data = text.replace("−", "-").encode()
    if b"\0" in data or b"#" in data or b"//" in data:  # it knows neither NUL nor our comments
        return None
    try:
        frame = pd.read_csv(
            io.BytesIO(data),
            sep=delimiter.strip(" ") or r"\s+",
            decimal=mark,
            header=None,
            dtype={i: object if i in worded else float for i in range(width)},
            keep_default_na=False,
            na_values=[""],
            skip_blank_lines=False,
            low_memory=False,
        )
    except ValueError:
        return None
    if frame.shape != (data.count(b"\n") + (not data.endswith(b"\n")), width):
        return None
    return [frame[i].tolist() if i in worded else frame[i].to_numpy() for i in range(width)]
