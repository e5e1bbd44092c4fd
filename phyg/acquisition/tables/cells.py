"""One cell of a table: is it a number, and which? Decimal points and commas both occur."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

Cell = str | float

_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "inf", "infinity", "∞"}
_SPELLINGS = str.maketrans(
    {"−": "-", "–": "-", "٫": ".", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "}
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u061c\x1a")  # invisible marks
)
_PLAIN = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 is about one, or about a thousand
_LONGEST = 400


def tidy(cell: str) -> str:
    """The cell without padding, invisible marks, typographic signs or a spreadsheet's quoting."""
    if not cell.isascii() or "\x1a" in cell:
        cell = cell.translate(_SPELLINGS).replace("×10^", "E")
    return cell.strip().removeprefix("'").removeprefix('="').strip('"')


def is_missing(cell: Cell) -> bool:
    if isinstance(cell, float):
        return not math.isfinite(cell)
    return tidy(cell).lstrip("+-").lower() in _MISSING


@lru_cache(maxsize=4096)  # finding a layout asks about the same cells many times
def is_number(cell: Cell) -> bool:
    if isinstance(cell, float):
        return math.isfinite(cell)
    text = tidy(cell)
    return len(text) < _LONGEST and bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def is_text(cell: Cell) -> bool:
    return not is_number(cell) and not is_missing(cell)


def decimal_mark(cells: Iterable[Cell], *, point_may_group: bool) -> str | None:
    """The decimal mark that these cells use; None if they leave it in doubt.

    Cells like 1,234 prove nothing. They are in doubt beside whole numbers like 987.
    """
    proof: Counter[str] = Counter()
    doubtful: set[str] = set()
    hundreds = False
    for text in (tidy(cell) for cell in cells if isinstance(cell, str) and is_number(cell)):
        if _EITHER.fullmatch(text):
            doubtful.add(text[-4])
        elif grouped := _GROUPED.fullmatch(text):
            proof.update(grouped[2] or {".": ",", ",": "."}.get(grouped[1], ""))
        else:
            proof.update(mark for mark in ".," if mark in text)
            hundreds |= text.isdigit() and len(text) == 3
    if proof:
        return proof.most_common(1)[0][0]
    if doubtful == {","}:
        return None if hundreds else ","
    if len(doubtful) == 2 or (doubtful and hundreds and point_may_group):
        return None
    return "."


def to_number(cell: Cell, mark: str | None) -> float | None:
    """The cell's value; NaN if it is empty; None if it is text or could mean two numbers."""
    if isinstance(cell, float):
        return cell
    text = tidy(cell)
    if len(text) >= _LONGEST or (_EITHER.fullmatch(text) and text[-4] != mark):
        return None
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped[1], "").replace(",", "."))
    return math.nan if is_missing(text) else None
