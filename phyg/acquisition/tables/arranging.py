"""Which table of a sheet is meant, and whether it runs down or across."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from phyg.acquisition.tables.cells import is_word
from phyg.acquisition.tables.choices import Choices
from phyg.acquisition.tables.gathering import Labelled
from phyg.acquisition.tables.grid import MOST_ROWS, Grid
from phyg.acquisition.tables.search import MOST_COLUMNS, Outcome, search
from phyg.acquisition.tables.shapes import Agreement, Shape
from phyg.acquisition.tables.table import Sheet, Table, table_from_grid
from phyg.acquisition.tables.ways import Constants
from phyg.errors import ABOUT_THE_FILE, InputError

_MOST_SECTIONS = 12  # tables in one sheet that are tried


@dataclass(frozen=True)
class Arranged:
    """A table, the choices that lead to it, and the best way of reading it."""

    grid: Grid  # turned, if the table is
    choices: Choices
    table: Table | None
    outcome: Outcome
    turned_by_phyg: bool = False

    @property
    def agreement(self) -> Agreement:
        way = self.outcome.way
        return way.agreement if way and not way.lacks else Agreement.NO

    @property
    def is_complete(self) -> bool:
        return self.outcome.problem is None and self.agreement > Agreement.NO


def arrange(
    name: str, sheet: Sheet, choices: Choices, shapes: Sequence[Shape], constants: Constants
) -> Arranged:
    """The table as it stands, unless a part of it, or the turned table, fits where it does not."""

    def judged(one: Arranged) -> Arranged:
        if one.table is None:
            return one
        try:
            found = search(name, Labelled(one.table), shapes, constants, choices.columns)
        except InputError as error:
            found = Outcome(None, error)
        return replace(one, outcome=found)

    def best_part(whole: Arranged) -> Arranged:
        parts = [_table(name, whole.grid, one) for one in _sections(whole.grid, whole.choices)]
        return _best(judged(whole), [judged(part) for part in parts])

    whole = loaded(name, sheet, choices)
    if is_short := whole.grid.whole and len(whole.grid.rows) < MOST_ROWS:
        captioned = whole.grid.with_captions()
        whole = whole if captioned is whole.grid else _table(name, captioned, choices)
    down = best_part(whole)
    if choices.transpose is not None or choices.columns or _is_named(down) or not is_short:
        return down
    across = replace(choices, lines=(), transpose=True)
    turned = [best_part(_table(name, grid, across)) for grid in _turned_parts(whole.grid, choices)]
    fitting = [replace(one, turned_by_phyg=True) for one in turned if _runs_across(one, down)]
    return max(fitting, key=lambda one: one.agreement, default=down)


def loaded(name: str, sheet: Sheet, choices: Choices) -> Arranged:
    """A sheet as it stands. Its cells are there even if they make no table."""
    try:
        table = sheet.load(choices)
    except InputError as error:
        if error.code in ABOUT_THE_FILE or not sheet.grid:
            raise
        grid = sheet.grid(choices)
        return Arranged(
            grid.turned() if choices.transpose else grid, choices, None, Outcome(None, error)
        )
    return Arranged(table.grid, choices, table, Outcome(None))


def _table(name: str, grid: Grid, choices: Choices) -> Arranged:
    """From a grid that has been turned already, if it had to be."""
    try:
        table = table_from_grid(name, grid, replace(choices, transpose=False))
    except InputError as error:
        return Arranged(grid, choices, None, Outcome(None, error))
    return Arranged(grid, choices, table, Outcome(None))


def _turned_parts(grid: Grid, choices: Choices) -> Iterator[Grid]:
    for part in [choices, *_sections(grid, choices)]:
        rows = grid.without({i for i in range(len(grid.rows)) if not part.takes(i)})
        if sum(map(any, rows.rows)) <= MOST_COLUMNS:
            yield rows.turned()


def _sections(grid: Grid, choices: Choices) -> Iterator[Choices]:
    """For each table of a grid, if it has several."""
    sections = (
        [] if choices.lines or len(grid.rows) > MOST_ROWS or not grid.whole else grid.sections()
    )
    for lines in sections[:_MOST_SECTIONS] if len(sections) > 1 else ():
        yield replace(choices, lines=(lines,))


def _best(whole: Arranged, parts: Sequence[Arranged]) -> Arranged:
    """Among equals the whole, unless it runs over the header of another table."""
    starts_in_last = (
        whole.table is not None and parts and whole.table.first_line > parts[-1].choices.first
    )
    rivals = [whole, *parts] if starts_in_last or not parts else parts
    return max(rivals, key=lambda one: (one.agreement, one.is_complete, one.table is not None))


def _is_named(one: Arranged) -> bool:
    return one.is_complete and one.outcome.way is not None and not one.outcome.way.unnamed


def _runs_across(across: Arranged, down: Arranged) -> bool:
    """Among many rows some pair fits by chance, so unnamed ones must leave no doubt."""
    way = across.outcome.way
    if not (way and across.is_complete and across.table):
        return False
    uses_most = 2 * len(way.uses) >= len(across.table.numeric())
    down_fails = down.agreement < Agreement.SIZE or not down.is_complete
    headers = down.table.headers if down.table is not None else ()
    down_fails &= sum(map(is_word, headers)) < 2  # a row of names shows which way it runs
    return _is_named(across) or (uses_most and down_fails and way.agreement >= Agreement.SIZE)
