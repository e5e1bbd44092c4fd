"""Finds the rows of a lab table that hold a mean or a total, and so are not readings."""

import re
from collections.abc import Sequence
from decimal import Decimal
from unicodedata import normalize

import numpy as np

from phyg.acquisition.tables.table import Table
from phyg.errors import Notice

_SUMMARY = re.compile(
    r"\b(?:means?|average|avg|totals?|subtotal|sum|median|variance|std|stdev|stddev|st dev|sd|sem"
    r"|deviation|uncertainty|result|medi[ao]|mediana|totale|tot|somma|varianza|dev st|devst|dev std"
    r"|deviazione|scarto|incertezza|risultato|mittel(?:wert)?|summe|gesamt|standardabweichung"
    r"|moyenne|somme|écart type|promedio|suma|soma|média|desviación)\b|^[σ∑]$"
)
# These could also name a sample or a setting, so they count only below the data.
_PERHAPS_SUMMARY = re.compile(
    r"(?:min|max|minim[ou]m?|maximum|massimo|range|count|n|s|u|err(?:ore?)?|sigma|σ|μ|x)\b.{0,12}"
)
_MEAN_SYMBOL = re.compile(r"\w[\u0304\u0305](?!\w)|[<⟨]\w+[>⟩]")  # x̄ or <x>
_LONGEST_LABEL = 5  # words
_LISTED = 8


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|∑", text.casefold()))


def find_summaries(table: Table, chosen: Sequence[int]) -> tuple[set[int], list[Notice]]:
    """The rows to leave out of the chosen columns, and a notice of each."""
    filled = np.any([np.isfinite(table.columns[i]) for i in chosen], axis=0)
    labels = {row: text for row, text in _labelled(table, chosen).items() if filled[row]}
    filled[sorted(labels)] = False
    notices = [
        Notice("summary_row", {"line": table.first_line + row, "text": labels[row][:40]})
        for row in sorted(labels)
    ]
    if len(notices) > _LISTED:
        notices = [Notice("summary_rows", {"count": len(notices), **notices[0].figures})]
    apart, more = _unlabelled(table, chosen, np.flatnonzero(filled))
    return set(labels) | apart, notices + more


def _labelled(table: Table, chosen: Sequence[int]) -> dict[int, str]:
    """Rows that a word such as "Mean" marks. It stands before the numbers, or beside the last."""
    labels: dict[int, str] = {}
    last = max((int(row) for i in chosen for row in _rows(table, i)[-1:]), default=0)
    for column, texts in table.texts.items():
        numbers = _rows(table, column)
        is_index = column <= min(chosen) and numbers.size > len(texts)
        named = {row for row, text in texts.items() if _is_summary(text)}
        is_category = not is_index and 2 * len(named) > len(table)  # "media" beside "alta"
        if is_category or _is_side_table(table, column, chosen):
            continue
        if column > max(chosen):  # a remark, unless nothing but such rows follows
            final = next((row for row in range(last, -1, -1) if row not in texts), -1)
            named = {row for row in named if row > final}
        for row, text in sorted(texts.items()):
            below = row - 1 in labels or (row > 0 and _is_blank(table, row - 1))
            outside_index = is_index and (row > numbers[-1] or not (row or any(table.headers)))
            if (
                row in named
                or (outside_index and not re.search(r"\d", text))
                or (below and _PERHAPS_SUMMARY.fullmatch(_words(text)))
            ):
                labels.setdefault(row, text)
        end = max([*texts, *numbers[-1:].tolist()], default=0)
        if end in labels and column < min(chosen):  # The rows under it have no label of their own.
            labels |= dict.fromkeys(range(end + 1, min(end + _LISTED, last) + 1), labels[end])
    return labels


def _is_side_table(table: Table, column: int, chosen: Sequence[int]) -> bool:
    """Whether these words label a few numbers of their own, in the margin of the readings."""
    if column + 1 in chosen or column + 1 == len(table.columns) or _rows(table, column).size:
        return False
    beside = _rows(table, column + 1)
    few = 0 < beside.size < _rows(table, chosen[0]).size
    return few and all(row in table.texts[column] for row in beside.tolist())


def _is_summary(text: str) -> bool:
    words = _words(text)
    is_label = words.count(" ") < _LONGEST_LABEL
    return is_label and bool(_SUMMARY.search(words) or _MEAN_SYMBOL.match(normalize("NFD", text)))


def _rows(table: Table, column: int) -> np.ndarray:
    return np.flatnonzero(np.isfinite(table.columns[column]))


def _is_blank(table: Table, row: int) -> bool:
    numbers = any(np.isfinite(column[row]) for column in table.columns)
    return not numbers and not any(row in texts for texts in table.texts.values())


def _unlabelled(
    table: Table, chosen: Sequence[int], rows: np.ndarray
) -> tuple[set[int], list[Notice]]:
    """One of the last rows that equals the sum or the mean of those above it.

    Set apart by an empty row or an empty first cell, it is left out with what follows. Otherwise
    it could be a reading, so it stays, with a notice.
    """
    for position in range(max(rows.size - 4, 3), rows.size):
        row, above = int(rows[position]), rows[:position]
        first = table.columns[0]
        apart = _is_blank(table, row - 1) and above[-1] - above[0] < position
        apart |= bool(np.isnan(first[row]) and np.isfinite(first[above]).all())
        columns = [table.columns[i] for i in chosen if np.isfinite(table.columns[i][row])]
        if all(_sums_up(column[row], column[above], apart) for column in columns):
            figures = {"line": table.first_line + row}
            if apart:
                return set(rows[position:].tolist()), [Notice("summary_unlabelled", figures)]
            return set(), [Notice("summary_suspected", figures)]
    return set(), []


def _sums_up(value: float, above: np.ndarray, apart: bool) -> bool:
    above = above[np.isfinite(above)]
    if above.size < 3 or above.min() == above.max() or np.abs(above).max() > 1e300:
        return False
    rounding = max(0.51 * 10.0 ** -_decimals(value), 1e-12 * abs(value))
    finer = _decimals(value) > max(map(_decimals, above[-100:]))
    is_mean = abs(value - above.mean()) <= rounding and (apart or finer)
    is_sum = abs(value - above.sum()) <= 1e-9 * abs(value) and abs(value) > np.abs(above).max()
    return bool(is_mean or is_sum)


def _decimals(value: float) -> int:
    return max(0, -int(Decimal(repr(float(value))).normalize().as_tuple().exponent))
