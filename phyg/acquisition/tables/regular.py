"""Parses regular rows in compiled code, which is many times faster than cell by cell.

Anything irregular gives None, and is left to the careful reader.
"""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from phyg.acquisition.tables.cells import Row, is_comment, is_plain
from phyg.acquisition.tables.dialect import Dialect
from phyg.acquisition.tables.head import Head
from phyg.acquisition.tables.table import RawColumn
from phyg.acquisition.tables.text import Member

_LARGE_FILE = 15_000_000  # bytes; from here on, the speed of pandas pays for its import
_HUGE_FILE = 500_000_000  # bytes; beyond this, reading in blocks saves memory and shows progress
_SCAN = 1 << 18  # bytes at a time, which stay in the processor's cache


@dataclass(frozen=True)
class Parser:
    """For rows of `width` cells. The `worded` columns are left as text."""

    delimiter: str | None  # None is any run of blanks
    mark: str
    width: int
    worded: frozenset[int]
    large: bool

    def block(self, text: str) -> list[RawColumn] | None:
        text = text.replace("−", "-")
        if "\0" in text:  # pandas would end the cell there
            return None
        if self.worded or self.large:
            return self._with_pandas(io.BytesIO(text.encode()), 0)
        return self._with_numpy(text)

    def whole_file(self, member: Member, start: int) -> list[RawColumn] | None:
        """From the line `start` on. Given a path, pandas uses several cores."""
        if not self.large or member.size > _HUGE_FILE or start > 1:
            return None
        with member.open() as stream:
            if any(b"\0" in data for data in iter(partial(stream.read, _SCAN), b"")):
                return None
        return self._with_pandas(member.path.absolute(), start)

    def _with_numpy(self, text: str) -> list[RawColumn] | None:
        if self.mark == ",":
            if "." in text:
                return None
            text = text.replace(",", ".")
        lines = text.removesuffix("\n").split("\n")
        if not all(map(str.strip, lines)):  # numpy would skip a blank line, and lose the count
            return None
        try:
            rows = np.loadtxt(lines, delimiter=self.delimiter, comments=None, ndmin=2)
        except ValueError:
            return None
        return list(rows.T) if rows.shape[1] == self.width else None

    def _with_pandas(self, source: Path | io.BytesIO, skip: int) -> list[RawColumn] | None:
        import pandas as pd

        try:
            frame = pd.read_csv(
                source,
                sep=self.delimiter or r"\s+",
                decimal=self.mark,
                header=None,
                skiprows=skip,
                dtype={i: object if i in self.worded else float for i in range(self.width)},
                keep_default_na=False,
                na_values=[""],
                skip_blank_lines=False,
                compression=None,
            )
        except ValueError:
            return None
        if frame.shape[1] != self.width:
            return None
        texts = {i: frame[i].to_numpy(na_value="").tolist() for i in self.worded}
        has_open_quote = any("\n" in "".join(cells) for cells in texts.values())
        if has_open_quote or any(is_comment([cell]) for cell in set(texts.get(0, ()))):
            return None
        return [texts[i] if i in texts else frame[i].to_numpy() for i in range(self.width)]


def parser_for(
    member: Member, dialect: Dialect, head: Head, sample: Sequence[Row]
) -> Parser | None:
    """None if the rows are in a form that only the careful reader knows."""
    if (
        dialect.wrapper
        or dialect.mended
        or len(dialect.delimiter) > 1
        or head.mark in (None, dialect.delimiter)
    ):
        return None
    width = len(head.headers)
    later_rows = sample[len(sample) // 2 : -1]  # a sensor's first rows often have gaps
    worded = {i for row in later_rows for i, cell in enumerate(row[:width]) if not is_plain(cell)}
    if worded and dialect.delimiter == " ":  # pandas would not notice a missing cell
        return None
    delimiter, large = dialect.delimiter.strip(" ") or None, member.size > _LARGE_FILE
    return Parser(delimiter, str(head.mark), width, frozenset(worded), large)
