"""Finds the rows of a lab table that hold a mean or a total, and so are not readings."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from unicodedata import normalize

import numpy as np

from phyg.acquisition.tables.table import Table
from phyg.errors import Notice

_MEAN = re.compile(
    r"\b(?:means?|average|avg|median|result|medi[ao]|mediana|risultato|mittel(?:wert)?|moyenne"
    r"|promedio|média)\b"
)
_SUM = re.compile(r"\b(?:totals?|subtotal|sum|totale|tot|somma|summe|gesamt|somme|suma|soma)\b|^∑$")
_SPREAD = re.compile(
    r"\b(?:variance|std|stdev|stddev|st dev|sd|sem|deviation|uncertainty|varianza|dev st|devst"
    r"|dev std|deviazione|scarto|incertezza|semidispersione|standardabweichung|écart type"
    r"|desviación)\b|^σ$"
)
# These could also name a sample or a setting, so they count only below the data.
_PERHAPS_SUMMARY = re.compile(
    r"(?:min|max|minim[ou]m?|maximum|massimo|range|count|n|s|u|err(?:ore?)?|sigma|σ|μ|x)\b.{0,12}"
)
# Under a header, this marks the row that says how finely each column was measured.
_PRECISION = re.compile(
    r"(?:±|\+/?-|[δΔ]\W*$|sensibil|ri?esolu|risoluz|precisi|accura|err|incert|uncert|toleran).*",
    re.IGNORECASE,
)
_MEAN_SYMBOL = re.compile(r"\w[\u0304\u0305](?!\w)|[<⟨]\w+[>⟩]")  # x̄ or <x>
_LONGEST_LABEL = 5  # words
_LISTED = 8


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|∑", text.casefold()))


def find_summaries(table: Table, chosen: Sequence[int]) -> tuple[set[int], list[Notice]]:
    """The rows to leave out of the chosen columns, and a notice of each."""
    filled = np.any([np.isfinite(table.columns[i]) for i in chosen], axis=0)
    marked = {row: text for row, text in _labelled(table, chosen).items() if filled[row]}
    precisions = _precisions(table, chosen)
    filled[sorted({*marked, *precisions})] = False
    readings = np.flatnonzero(filled)
    labels = _confirmed(table, chosen, marked, readings) | precisions
    notices = [
        Notice("summary_row", {"line": table.first_line + row, "text": labels[row][:40]})
        for row in sorted(labels)
    ]
    if len(notices) > _LISTED:
        notices = [Notice("summary_rows", {"count": len(notices), **notices[0].figures})]
    last = readings[-1] if readings.size else -1
    notices += [
        Notice("label_kept", {"line": table.first_line + row, "text": marked[row][:40]})
        for row in sorted(marked.keys() - labels.keys())
        if row > last or not _names_the_rows(table, marked[row], readings)
    ][:_LISTED]
    first = min(labels.keys() - precisions.keys(), default=last)
    if first < last and _ends_unlabelled(table, chosen, first, last):
        notices.append(Notice("below_summary", {"line": table.first_line + first}))
    return set(labels), notices + _unlabelled(table, chosen, readings)


def _precisions(table: Table, chosen: Sequence[int]) -> dict[int, str]:
    """The rows that give the instruments' errors. Their label stands in the first column."""
    texts = table.texts.get(0, {})
    found = {row: text for row, text in texts.items() if _PRECISION.fullmatch(text)}
    has_number = [row for row in found if any(np.isfinite(table.columns[i][row]) for i in chosen)]
    return {row: found[row] for row in has_number} if 2 * len(found) < len(table) else {}


def _confirmed(
    table: Table, chosen: Sequence[int], marked: Mapping[int, str], readings: np.ndarray
) -> dict[int, str]:
    """The marked rows whose numbers fit their labels, and those that stand among such rows."""
    confirmed: dict[int, str] = {}
    for _, pairs in groupby(enumerate(sorted(marked)), lambda pair: pair[1] - pair[0]):
        run = {row: marked[row] for _, row in pairs}
        named = {_words(text) for text in run.values() if _is_summary(text)}
        first_rows = list(run)[:_LISTED]
        in_place_of_a_number = named and any(
            set(run) <= set(table.texts.get(i, ())) for i in chosen
        )
        if (
            len(named) > 1
            or in_place_of_a_number
            or any(_fits(table, chosen, r, run[r], readings) for r in first_rows)
        ):
            confirmed |= run
    labels = set(confirmed.values())  # the mean of each group has the same label
    return confirmed | {row: text for row, text in marked.items() if text in labels}


def _fits(table: Table, chosen: Sequence[int], row: int, label: str, readings: np.ndarray) -> bool:
    """Whether a row holds what its label says, of the readings above it or of their last group."""
    above = readings[readings < row]
    breaks = np.flatnonzero(np.diff(above) > 1)
    groups = (
        [above, above[breaks[-1] + 1 :] if breaks.size else above] if above.size else [readings]
    )

    def column_fits(column: int) -> bool:
        values, last_digit = table.columns[column], 10.0 ** min(table.place(column, row), 300)
        return any(
            abs(values[row] - statistic) < max(last_digit, 1e-9 * abs(statistic))
            for group in groups
            for statistic in _statistics(label, values[group])
        )

    return all(column_fits(i) for i in chosen if np.isfinite(table.columns[i][row]))


def _statistics(label: str, values: np.ndarray) -> list[float]:
    """What a label could stand for. One that phyg does not know could stand for any."""
    values = values[np.isfinite(values)]
    if values.size < 2 or np.abs(values).max() > 1e150:
        return []
    s, root_n, span = values.std(ddof=1), np.sqrt(values.size), np.ptp(values)
    kinds = {
        _SPREAD: [s, values.std(), s / root_n, values.std() / root_n, s**2, values.var(), span / 2],
        _SUM: [values.sum()],
        _MEAN: [values.mean(), np.median(values)],
    }
    named = [x for words, kind in kinds.items() if words.search(_words(label)) for x in kind]
    others = [values.min(), values.max(), span, values.size]
    return named or [*others, *(x for kind in kinds.values() for x in kind)]


def _names_the_rows(table: Table, label: str, readings: np.ndarray) -> bool:
    """Whether the label's column names the readings too, as sizes do: small, medium, large."""
    return any(
        label in texts.values() and 2 * len(texts.keys() & set(readings.tolist())) > readings.size
        for texts in table.texts.values()
    )


def _ends_unlabelled(table: Table, chosen: Sequence[int], first: int, last: int) -> bool:
    """Whether the last row lacks the label or counter that the rows above the summary have."""
    return (
        min(chosen) > 0
        and first > 0
        and not (np.isfinite(table.columns[0][last]) or last in table.texts.get(0, {}))
    )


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
            outside_index = is_index and (row > numbers[-1] or row < numbers[0])
            if (
                row in named
                or (outside_index and not re.search(r"\d", text))
                or (below and _PERHAPS_SUMMARY.fullmatch(_words(text)))
            ):
                labels.setdefault(row, text)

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
    named = any(kind.search(words) for kind in (_MEAN, _SUM, _SPREAD))
    return is_label and (named or bool(_MEAN_SYMBOL.match(normalize("NFD", text))))


def _rows(table: Table, column: int) -> np.ndarray:
    return np.flatnonzero(np.isfinite(table.columns[column]))


def _is_blank(table: Table, row: int) -> bool:
    numbers = any(np.isfinite(column[row]) for column in table.columns)
    return not numbers and not any(row in texts for texts in table.texts.values())


def _unlabelled(table: Table, chosen: Sequence[int], rows: np.ndarray) -> list[Notice]:
    """A notice if one of the last rows equals the sum or the mean of those above it.

    It could be a reading, so it stays. A blank row or an empty first cell sets it `apart`.
    """
    for position in range(max(rows.size - 4, 3), rows.size):
        row, above = int(rows[position]), rows[:position]
        first = table.columns[0]
        apart = _is_blank(table, row - 1) and above[-1] - above[0] < position
        apart |= bool(np.isnan(first[row]) and np.isfinite(first[above]).all())
        columns = [i for i in chosen if np.isfinite(table.columns[i][row])]
        if all(_sums_up(table, column, row, above, apart) for column in columns):
            code = "summary_unlabelled" if apart else "summary_suspected"
            return [Notice(code, {"line": table.first_line + row})]
    return []


def _sums_up(table: Table, column: int, row: int, rows_above: np.ndarray, apart: bool) -> bool:
    values, place = table.columns[column], table.place(column, row)
    rows_above = rows_above[np.isfinite(values[rows_above])]
    value, above = values[row], values[rows_above]
    if above.size < 3 or above.min() == above.max() or np.abs(above).max() > 1e300:
        return False
    rounding = max(0.51 * 10.0 ** min(place, 0), 1e-12 * abs(value))
    finer = place < min(table.place(column, int(i)) for i in rows_above[-100:])
    is_mean = abs(value - above.mean()) <= rounding and (apart or finer)
    is_sum = abs(value - above.sum()) <= 1e-9 * abs(value) and abs(value) > np.abs(above).max()
    return bool(is_mean or is_sum)
