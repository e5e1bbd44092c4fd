"""Reads a text table: quickly where it is regular, cell by cell where it is not."""

import re
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, islice

from phyg.acquisition import limits, refusals
from phyg.acquisition.tables import regular
from phyg.acquisition.tables.cells import is_number
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.dialect import Dialect
from phyg.acquisition.tables.grid import MOST_ROWS, Grid
from phyg.acquisition.tables.head import SAMPLE_ROWS, find_head
from phyg.acquisition.tables.sniffing import sniff
from phyg.acquisition.tables.table import Progress, Table, TableBuilder, table_from_grid
from phyg.acquisition.tables.text import Member, blocks_of_lines
from phyg.errors import InputError

_TAIL_ROWS = 21
_MOST_IN_RANGE = 1_000_000  # lines; with a range of rows, all their cells are held as text
_SMALL_BLOCK = 100_000  # characters; below this, going cell by cell costs less than a new try


def read_delimited(member: Member, progress: Progress | None, choices: Choices) -> Table:
    """The table in a CSV or similar file."""
    with closing(blocks_of_lines(member)) as blocks:  # a refusal must not leave the file open
        block, done = _first_block(member, blocks)
        if grid := _whole_grid(member.name, block, done, blocks, choices):
            if progress:
                progress(1.0)
            return table_from_grid(member.name, grid, choices)
        return _read_in_blocks(member, block, blocks, progress, choices)


def grid_of(member: Member, choices: Choices) -> Grid:
    """The cells of such a file, whether or not they make a table."""
    with closing(blocks_of_lines(member)) as blocks:
        block, done = _first_block(member, blocks)
        grid = _whole_grid(member.name, block, done, blocks, choices)
        return grid or _first_rows(member.name, block, choices)[0]


def _first_block(member: Member, blocks: Iterator[tuple[str, float]]) -> tuple[str, float]:
    block, done = next(blocks, ("", 1.0))
    if not block.strip():
        raise refusals.no_samples(member.name)
    if block.count("\n") > done * limits.MAX_ROWS / 2:  # it looks long: count before parsing
        limits.check_rows(member.name, _count_lines(member))
    sample = block.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]
    if "\0" in "".join(sample[:-1] or sample):
        raise refusals.not_a_table(member.name)
    widths = sorted(max(map(line.count, "\t;,")) + 1 for line in sample if line)
    limits.check_columns(member.name, widths[len(widths) // 2] if widths else 0)
    return _join_wrapped_header(block), done


def _whole_grid(
    name: str, block: str, done: float, blocks: Iterator[tuple[str, float]], choices: Choices
) -> Grid | None:
    """None for a long file of which no rows are chosen."""
    if not (choices.lines or choices.transpose or (done >= 1 and block.count("\n") < MOST_ROWS)):
        return None
    texts = chain([block], (text for text, _ in blocks))
    every_line = (line for text in texts for line in text.removesuffix("\n").split("\n"))
    needed = _MOST_IN_RANGE + 1 if choices.transpose else max(choices.stop, MOST_ROWS)
    lines = list(islice(every_line, min(needed, _MOST_IN_RANGE + 1)))
    if len(lines) > _MOST_IN_RANGE:
        raise InputError(
            "too_large",
            "{source} is too long for {option.rows}. Choose the readings with {option.start} and "
            "{option.end}.",
            source=name,
        )
    chosen = lines
    if choices.lines and not choices.transpose:  # other tables may stand around, in other dialects
        above = [line for line in lines[: choices.first] if not re.match(r"\W*(\d|$)", line)]
        chosen = above[-1:] + [line for i, line in enumerate(lines) if choices.takes(i)]
    dialect, cut_short = sniff(name, chosen[:SAMPLE_ROWS], choices.mark), False
    if done >= 1 and not choices.lines:
        text, cut_short = _trim_end(block, dialect)
        lines = text.split("\n")
    rows = [dialect.split(line) for line in lines]
    return Grid(rows, dialect.delimiter, cut_short=cut_short).folded()


def _first_rows(name: str, block: str, choices: Choices) -> tuple[Grid, Dialect]:
    sample = block.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]
    dialect = sniff(name, sample, choices.mark)
    return Grid([dialect.split(line) for line in sample], dialect.delimiter, whole=False), dialect


def _read_in_blocks(
    member: Member,
    block: str,
    blocks: Iterator[tuple[str, float]],
    progress: Progress | None,
    choices: Choices,
) -> Table:
    grid, dialect = _first_rows(member.name, block, choices)
    head = find_head(member.name, grid, choices)
    builder = TableBuilder(member.name, head, grid)
    parser = regular.parser_for(member, dialect, head, grid.rows[head.start :])
    if (
        parser
        and _ends_cleanly(member, dialect)
        and (columns := parser.whole_file(member, head.start))
    ):
        builder.add_columns(columns)
        blocks, block = iter(()), ""

    pending = "".join(block.split("\n", head.start)[head.start :])
    for following, done in chain(blocks, [("", 1.0)]):
        if not following:
            pending, cut_short = _trim_end(pending, dialect)
        _add(builder, pending, dialect, parser)
        pending = following
        if progress:
            progress(done)
    return builder.finish(cut_short=cut_short)


def _ends_cleanly(member: Member, dialect: Dialect) -> bool:
    """Whether this is a plain file on the disk, whose last line is a whole row of numbers."""
    if member.name != member.path.name or member.size != member.path.stat().st_size:
        return False
    with member.open() as stream:
        stream.seek(max(0, member.size - limits.MAX_LINE // 100))
        *lines, after = stream.read().decode("latin-1").replace("\r\n", "\n").split("\n")
    return bool(lines) and not after and any(map(is_number, dialect.split(lines[-1])))


def _count_lines(member: Member) -> int:
    lines = 0
    for block, _ in blocks_of_lines(member):
        lines += block.count("\n")
        if lines > limits.MAX_ROWS + 1:
            break
    return lines - 1


def _join_wrapped_header(block: str) -> str:
    """A spreadsheet lets a header break over two lines: "Time⏎(s)"."""
    head, wrapped = block[:2000], r'(?<![^\n,;\t])"([^"\n,;\t]+)\n([^"\n,;\t]+)"(?=[\n,;\t])'
    return re.sub(wrapped, r'"\1 \2"', head) + block[2000:]


def _add(builder: TableBuilder, text: str, dialect: Dialect, parser: regular.Parser | None) -> None:
    if parser and len(text) > _SMALL_BLOCK:
        if columns := parser.block(text):
            builder.add_columns(columns)
            return
        middle = text.find("\n", len(text) // 2) + 1
        if 0 < middle < len(text):  # close in on the irregular rows
            _add(builder, text[:middle], dialect, parser)
            _add(builder, text[middle:], dialect, parser)
            return
    lines = text.removesuffix("\n").split("\n") if text else []
    limits.check_rows(builder.name, builder.rows + len(lines), builder.width)
    builder.add_rows(map(dialect.split, lines))


def _trim_end(text: str, dialect: Dialect) -> tuple[str, bool]:
    """The text without its trailing empty rows, and without a last row that was cut short."""
    filled = len(text.rstrip("\n\t ,;\0\x1a"))
    end = text.find("\n", filled)
    if end >= 0 or not filled:
        return text[: end if filled else 0], False
    text = text.rstrip("\0\x1a")
    *before, last = (dialect.split(line) for line in text.rsplit("\n", _TAIL_ROWS)[-_TAIL_ROWS:])
    if _is_cut(last, [row for row in before if row and row[-1]], text.endswith('"')):
        return text[: text.rfind("\n")], True
    return text, False


def _is_cut(last: list[str], before: list[list[str]], closed: bool) -> bool:
    """Whether the unterminated last row stops short of the pattern of the rows before it.

    This matters: 1.008137846E1, cut anywhere, still reads as a number, ten times too small.
    A row that is `closed` by a quotation mark was written to its end.
    """
    if len(before) < 2 or not last or (closed and len(last) >= len(before[-1])):
        return False
    ends = [row[-1].strip() for row in before]
    if all("E" in cell and is_number(cell) for cell in ends):
        return len(last) < len(before[-1]) or not re.search(r"E[-+−]?\d|NaN|∞", last[-1])
    if len(before) < 10:  # a short table, typed by hand, has no pattern to break
        return False
    decimals = {len(re.split("[.,]", cell + ".")[1]) for cell in ends}
    fewest = min(decimals) if len(decimals) == 1 else min(decimals) - 2
    short = min(decimals) >= 4 and len(re.split("[.,]", last[-1].strip() + ".")[1]) < fewest
    return short or len(last) < min(map(len, before))
