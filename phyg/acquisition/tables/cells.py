"""The cells of a table: which are numbers, and which decimal mark they use."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from phyg.digits import (
    EITHER,
    GROUPED,
    PLAIN,
    PLUS_MINUS,
    Typed,
    Written,
    place_of,
    plain_signs,
    read_number,
)
from phyg.units import is_unit, ratio

Cell = str | float
Row = Sequence[Cell]

_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "inf", "infinity", "∞"}
_SPACED_SPREAD = re.compile(rf"(?<=\d) ?{PLUS_MINUS} ?(?=[\d.,])")
_STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d")
# #3 labels a row, and #N/A or #DIV/0! is a spreadsheet's error.
_COMMENT = re.compile(r"#(?!\d|N/[AD]|[A-Z/0]+[!?])|//|sep=")


def tidy(cell: str) -> str:
    """The cell without padding, invisible marks, typographic signs or a spreadsheet's quoting."""
    return plain_signs(cell).strip().removeprefix("'").removeprefix('="').strip('"')


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split())


@lru_cache(maxsize=8192)  # finding a layout asks about the same cells many times
def number_in(cell: Cell) -> Written | None:
    """Only a unit may follow the number: `12x` is a typing error, and `2nd` is a word."""
    if isinstance(cell, float):
        return Written(Typed(cell, place_of(cell)), "") if math.isfinite(cell) else None
    found = read_number(tidy(cell))
    units = (found.unit, found.u_unit) if found else ()
    return found if all(is_unit(unit) for unit in units if unit) else None


def spread_of(number: Written) -> float | None:
    """The uncertainty in a cell such as `2.1 ± 0.1` or `2.1 ± 5 %`, in the unit of its value."""
    if number.u is None:
        return None
    if number.u_unit == "%":
        return abs(number.u * number.value / 100)
    factor = ratio(number.u_unit or number.unit, number.unit)
    return abs(number.u * factor) if factor else None


def join_spreads(line: str) -> str:
    """Without the blanks in `2.1 ± 0.1`, so that they do not divide it."""
    return _SPACED_SPREAD.sub("±", line) if "±" in line or "+" in line else line


def is_missing(cell: Cell) -> bool:
    if isinstance(cell, float):
        return not math.isfinite(cell)
    return tidy(cell).lstrip("+-").lower() in _MISSING


def is_plain(cell: Cell) -> bool:
    """Whether a cell holds a number and nothing else."""
    return math.isfinite(cell) if isinstance(cell, float) else bool(PLAIN.fullmatch(tidy(cell)))


@lru_cache(maxsize=8192)
def is_number(cell: Cell) -> bool:
    return is_plain(cell) or number_in(cell) is not None


def is_text(cell: Cell) -> bool:
    return not is_number(cell) and not is_missing(cell)


def is_word(cell: Cell) -> bool:
    """Text that could be a name. `12x` is a mistyped number, but `10 T (s)` is a name."""
    if not is_text(cell):
        return False
    return not starts_as_number(cell) or bool(re.match(r"\s*\d+\W*(T|[^\W\d]{2})", str(cell)))


def starts_as_number(cell: Cell) -> bool:
    return bool(_STARTS_AS_NUMBER.match(str(cell)))


def is_comment(row: Row) -> bool:
    return bool(row) and isinstance(row[0], str) and bool(_COMMENT.match(row[0]))


def looks_like_unit(cell: Cell) -> bool:
    text = str(cell).strip()
    return is_unit(text) or bool(re.fullmatch(r"[(\[].*[)\]]", text))


def decimal_mark(cells: Iterable[Cell], *, point_may_group: bool) -> str | None:
    """The decimal mark that these cells use; None if they leave it in doubt.

    Cells like 1,234 prove nothing. They are in doubt beside whole numbers like 987.
    """
    proof: Counter[str] = Counter()
    doubtful: set[str] = set()
    hundreds = False
    for text in (_numeral(cell) for cell in cells if isinstance(cell, str)):
        if EITHER.fullmatch(text):
            doubtful.add(text[-4])
        elif grouped := GROUPED.fullmatch(text):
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


def _numeral(cell: str) -> str:
    if is_plain(cell):
        return tidy(cell)
    return number.numeral if (number := number_in(cell)) else ""


def to_number(cell: Cell, mark: str | None, *, stated: bool = False) -> float | None:
    """The cell's value; NaN if it is empty; None if it is text or could mean two numbers.

    Only if the user has `stated` the decimal mark is the other mark taken to group thousands.
    """
    if isinstance(cell, float):
        return cell
    numeral = _numeral(cell)
    if EITHER.fullmatch(numeral) and numeral[-4] != mark:
        ungrouped = cell.replace(numeral.lstrip("-"), re.sub(r"\D", "", numeral), 1)
        return to_number(ungrouped, mark) if stated and ungrouped != cell else None
    if is_plain(cell):
        return float(numeral.replace(",", "."))
    if number := number_in(cell):
        return number.value
    return math.nan if is_missing(cell) else None
