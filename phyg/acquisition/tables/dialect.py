"""One way in which the lines of a text table can divide into cells."""

import csv
import re
from dataclasses import dataclass
from itertools import groupby, pairwise

from phyg.acquisition.tables.cells import is_number, is_plain, join_spreads, starts_as_number

_UNQUOTED_COMMA_SPACE = re.compile(r', (?=(?:[^"]*"[^"]*")*[^"]*$)')
_RULE = re.compile(r"[-:| +=]*---[-:| +=]*|\s*\\\w+(?:\{.*\})?\s*")  # of Markdown, or of LaTeX
_JOINS = {
    ",": re.compile(r"[-+−]?\d+,\d+"),
    " ": re.compile(
        r"[^\W\d]+ (?:[^\W\d]+|\d+)|[\d/.-]{8,10} \d\d?:\d\d\S*"
    ),  # also a date and its time
}
_SERIAL_STAMP = re.compile(r"^(\d\d:\d\d:\d\d\.\d+) -> ")  # Arduino's serial monitor adds it


@dataclass(frozen=True)
class Dialect:
    """A `delimiter` of " " stands for any run of blanks, and "  " for two or more."""

    delimiter: str
    wrapper: str | None = None  # the outer delimiter, if a spreadsheet put each row in one cell
    width: int = 0  # of the rows, which helps to split a header at blanks
    mended: bool = False  # cells hold the delimiter too, and are joined again to fit that width

    def split(self, line: str) -> list[str]:
        if quoted_header := re.match(r'# ?(?=")', line):
            first, *others = self.split(line[quoted_header.end() :])
            return [f"#{first}", *others]
        cells = self._split(line)
        return self._mend(cells) if self.mended and len(cells) > self.width else cells

    def _mend(self, cells: list[str]) -> list[str]:
        """Only if there is one way: `Run 1` among blanks, or `1,42` among commas."""
        may_join = _JOINS[self.delimiter].fullmatch
        joins = [i for i, pair in enumerate(pairwise(cells)) if may_join(self.delimiter.join(pair))]
        if self.delimiter == ",":  # a number has one decimal mark
            runs = [
                [i for _, i in run] for _, run in groupby(enumerate(joins), lambda p: p[1] - p[0])
            ]
            joins = [i for run in runs for i in run[::2]] if all(len(r) % 2 for r in runs) else []
        if len(cells) - len(joins) != self.width:
            return cells
        mended = cells[:1]
        for i, cell in enumerate(cells[1:]):
            if i in joins:
                mended[-1] += self.delimiter + cell
            else:
                mended.append(cell)
        return mended

    def _split(self, line: str) -> list[str]:
        if self.wrapper:
            line = next(iter(split_at(line, self.wrapper)), "")
        if self.delimiter in "|&":
            line = _without_frame(line)
        if " -> " in line:
            line = _SERIAL_STAMP.sub(rf"\1{self.delimiter}", line)
        if self.delimiter == "  ":
            return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", line.strip())]
        if self.delimiter == " " and not re.search(r'(?<!\d)"', line):
            return self._split_at_blanks(join_spreads(line))
        cells = split_at(line, self.delimiter)
        if len(cells) == 1 and line.startswith('"') and not is_number(cells[0]):
            return split_at(cells[0], self.delimiter)  # this row alone is quoted whole
        return cells

    def _split_at_blanks(self, line: str) -> list[str]:
        """Names may hold blanks themselves, so a header is split to fit the rows below it."""
        words = line.split()
        if not words or (words[0][0] != "#" and any(map(starts_as_number, words))):
            return with_units_joined(words)
        text = re.sub(r"^# +", "#", line.strip())
        with_units = re.findall(r"\S*[(\[][^)\]]*[)\]]|\S+(?: ?[(\[][^)\]]*[)\]])?", text)
        ways = (
            with_units,
            re.split(r"\s{2,}|\t", text),
            re.split(r"(?<=[)\]])\s+", text),
        )
        return next((cells for cells in ways if len(cells) == self.width), with_units)


def _without_frame(line: str) -> str:
    """A row of a table in Markdown or LaTeX, without what is drawn around its cells."""
    line = "" if _RULE.fullmatch(line) else re.sub(r"\\\\.*|\\hline|\$", "", line).strip()
    line = line.replace(r"\pm", "±")
    return line[1:-1] if line.startswith("|") and line.endswith("|") else line


def with_units_joined(words: list[str]) -> list[str]:
    """`975 g` is one cell."""
    cells: list[str] = []
    for word in words:
        if cells and not starts_as_number(word) and _is_unit_of(cells[-1], word):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _is_unit_of(number: str, word: str) -> bool:
    return (is_plain(number) or "±" in number) and is_number(f"{number} {word}")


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
