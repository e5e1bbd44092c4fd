"""One way in which the lines of a text table can divide into cells."""

import csv
import re
from dataclasses import dataclass

from phyg.acquisition.tables.cells import is_number, join_spreads, starts_as_number

_UNQUOTED_COMMA_SPACE = re.compile(r', (?=(?:[^"]*"[^"]*")*[^"]*$)')


@dataclass(frozen=True)
class Dialect:
    """A `delimiter` of " " stands for any run of blanks; `width` then helps to split a header.

    `wrapper` is the outer delimiter, if a spreadsheet has put each whole row in one cell.
    """

    delimiter: str
    wrapper: str | None = None
    width: int = 0

    def split(self, line: str) -> list[str]:
        if self.wrapper:
            line = next(iter(split_at(line, self.wrapper)), "")
        if self.delimiter == " " and '"' not in line:
            return self._split_at_blanks(join_spreads(line))
        cells = split_at(line, self.delimiter)
        if len(cells) == 1 and line.startswith('"') and not is_number(cells[0]):
            return split_at(cells[0], self.delimiter)  # this row alone is quoted whole
        return cells

    def _split_at_blanks(self, line: str) -> list[str]:
        """Names may hold blanks themselves, so a header is split to fit the rows below it."""
        words = line.split()
        if not words or (words[0][0] != "#" and any(map(starts_as_number, words))):
            return words
        text = re.sub(r"^# +", "#", line.strip())
        with_units = re.findall(r"\S*[(\[][^)\]]*[)\]]|\S+(?: ?[(\[][^)\]]*[)\]])?", text)
        ways = (
            with_units,
            re.split(r"\s{2,}|\t", text),
            re.split(r"(?<=[)\]])\s+", text),
        )
        return next((cells for cells in ways if len(cells) == self.width), with_units)


def split_at(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    if delimiter == ", ":  # the csv module would also split at a decimal comma
        return [cell.strip().strip('"') for cell in _UNQUOTED_COMMA_SPACE.split(line)]
    try:
        return next(
            csv.reader([line.strip(" ")], delimiter=delimiter[0], skipinitialspace=True), []
        )
    except csv.Error:
        return [line]
