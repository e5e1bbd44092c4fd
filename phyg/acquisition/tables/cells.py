"""One cell of a table: is it a number, and which? Decimal points and commas both occur."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from phyg.digits import place_of, typed

Cell = str | float
Row = Sequence[Cell]

_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "inf", "infinity", "∞"}
_SPELLINGS = str.maketrans(
    {"−": "-", "–": "-", "٫": ".", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "}
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u061c\x1a")  # invisible marks
)
_PLAIN = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 is about one, or about a thousand
PLUS_MINUS = r"(?:±|\+/?-)"
_WITH_SPREAD = re.compile(rf"\(?({_PLAIN.pattern}) *{PLUS_MINUS} *({_PLAIN.pattern}) *(%)?\)?")
_SPACED_SPREAD = re.compile(rf"(?<=\d) ?{PLUS_MINUS} ?(?=[\d.,])")
_LONGEST = 400
_STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d")
# #3 labels a row, and #N/A or #DIV/0! is a spreadsheet's error.
_COMMENT = re.compile(r"#(?!\d|N/[AD]|[A-Z/0]+[!?])|//|sep=")
_UNIT = re.compile(
    r"[(\[].*[)\]]|°C?|%|min|sec|deg|[Oo]hm"
    r"|[kcmµμun]?(?:s|m|g|A|V|N|J|W|K|Ω|Hz|Pa|rad)(?:[/·*^²³]\S*)?"
)


def _bare(cell: str) -> str:
    """The cell without padding, invisible marks, typographic signs or a spreadsheet's quoting."""
    if not cell.isascii() or "\x1a" in cell:
        cell = cell.translate(_SPELLINGS).replace("×10^", "E")
    return cell.strip().removeprefix("'").removeprefix('="').strip('"')


def _with_spread(text: str) -> re.Match[str] | None:
    return _WITH_SPREAD.fullmatch(text) if "±" in text or "+" in text else None


def tidy(cell: str) -> str:
    """The cell's text. Of `2.1 ± 0.1` it is the value alone; `spread_of` gives the rest."""
    text = _bare(cell)
    found = _with_spread(text)
    return found[1] if found else text


def spread_of(cell: Cell) -> float | None:
    """The uncertainty in a cell such as `2.1 ± 0.1` or `2.1 ± 5 %`."""
    found = _with_spread(_bare(cell)) if isinstance(cell, str) else None
    if not found:
        return None
    value, u = (float(number.replace(",", ".")) for number in found.group(1, 2))
    return abs(u * value / 100 if found[3] else u)


def join_spreads(line: str) -> str:
    """Without the blanks in `2.1 ± 0.1`, so that they do not divide it."""
    return _SPACED_SPREAD.sub("±", line) if "±" in line or "+" in line else line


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


def is_word(cell: Cell) -> bool:
    """Text that could be a name. `12x` is a mistyped number."""
    return is_text(cell) and not starts_as_number(cell)


def starts_as_number(cell: Cell) -> bool:
    return bool(_STARTS_AS_NUMBER.match(str(cell)))


def is_comment(row: Row) -> bool:
    return bool(row) and isinstance(row[0], str) and bool(_COMMENT.match(row[0]))


def looks_like_unit(cell: Cell) -> bool:
    return bool(_UNIT.fullmatch(str(cell).strip()))


def typed_place(cell: Cell) -> int:
    """The place of a number's last digit: −2 for 14,00."""
    if isinstance(cell, float):
        return place_of(cell)
    text = tidy(cell)
    if not _PLAIN.fullmatch(text) and (grouped := _GROUPED.fullmatch(text)):
        text = text.replace(grouped[1], "")
    return typed(text.replace(",", ".")).place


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
